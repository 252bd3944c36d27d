import json

import numpy as np
import pytest

from dsp.envelope import AmpEnvelope, OctaveEnvelope, PitchEnvelope
from dsp.filters.filter import Filter
from dsp.lfo import AmpLfo, FilterLfo, PitchLfo
from dsp.oscillator.resonance import Resonance
from dsp.params import Params
from dsp.waveshapers import Shaper
from effects.eq import Eq
from effects.reverb import Reverb
from engines.add.voice import Modulator, Voice
from engines.pad.model import PadLayer
from engines.sub.model import SubLayer
from synth.errors import SynthError
from synth.formats import documents
from synth.library import catalog
from synth.model.modulation import SourceEnvelope, SourceLfo
from synth.parameters import paths
from synth.pictures import act, dragged, pictures_for

FREE = PitchEnvelope(points=[[0, 0], [0.1, 300], [0.2, -100], [0.3, 0], [0.2, 100]], sustain_point=3)
DENSE = Resonance(points=[[100 * 1.02**n, -20 * (n % 2)] for n in range(256)])
USUAL = [
    AmpEnvelope(sustain=0.5),
    OctaveEnvelope(attack_s=1, peak_octaves=2),
    SourceEnvelope(points=[[0, 0], [1, 1]]),
    FREE,
    AmpLfo(depth=0.3),
    PitchLfo(sync="1/8", depth_cents=10),
    FilterLfo(depth_octaves=1),
    SourceLfo(shape="random"),
    Filter(cutoff_hz=800, gain_db=3),
    Filter(type="low_shelf", cutoff_hz=200),
    Eq(bands=[{"type": "lowpass", "stages": 2}, {"enabled": False}, {"type": "notch"}, {"gain_db": 4}]),
    Reverb(),
    Resonance(),
    DENSE,
    PadLayer(),
    SubLayer(engine="sub"),
    Voice(harmonics=[1, -3]),
    Modulator(),
    Shaper(),
]
EXTREME = [
    AmpEnvelope(attack_s=0, decay_s=0, release_s=0, sustain=0),
    AmpEnvelope(points=[[3600, 1]] * 64, sustain_point=63, loop=True),
    OctaveEnvelope(points=[[0, 12]] * 64, sustain_point=5),
    AmpLfo(rate_hz=0, depth=2),
    PitchLfo(rate_hz=1000, delay_s=60, depth_cents=4800),
    Filter(cutoff_hz=1e6, q=10000, gain_db=120, stages=6),
    Filter(type="ladder_lowpass", cutoff_hz=0.1, q=0.001, gain_db=-120),
    Filter(type="comb_both", q=10000, drive_db=60, cutoff_hz=100),
    Eq(bands=[]),
    Eq(bands=[{"gain_db": 60, "q": 100, "frequency_hz": 30000}] * 8),
    Resonance(points=[[0.1, -200], [1e6, 200]]),
    PadLayer(harmonics=[0], bandwidth_cents=0),
    PadLayer(harmonics=[1] * 511, bandwidth_cents=12000, profile={"reach": 64}),
    PadLayer(mode="continuous"),
    SubLayer(engine="sub", harmonics=[0]),
    SubLayer(engine="sub", harmonics=[1000] * 256, bandwidth_cents=0.01, stages=8),
    Voice(harmonics=[0]),
]


def each_of(groups):
    return pytest.mark.parametrize("group", groups, ids=lambda group: type(group).__name__)


def edited(group, changes):
    for path, value in json.loads(json.dumps(changes)).items():
        group = paths.changed(group, path.split("."), value, path)
    return group


def assert_well_formed(picture):
    json.dumps(picture, allow_nan=False)
    assert picture["x"]["low"] < picture["x"]["high"] and picture["y"]["low"] < picture["y"]["high"]
    assert picture["curves"] or picture["bars"]
    for curve in picture["curves"]:
        assert 2 <= len(curve["x"]) == len(curve["y"]) < 1500
        assert np.all(np.diff(curve["x"]) >= 0)


@each_of(USUAL + EXTREME)
@pytest.mark.parametrize("rate", [22050, 192000])
def test_pictures_are_well_formed(group, rate):
    pictures = pictures_for(group, rate)
    assert len({picture["id"] for picture in pictures}) == len(pictures) > 0
    for picture in pictures:
        assert_well_formed(picture)


def test_every_group_of_the_factory_presets_can_be_asked():
    def groups(value):
        if isinstance(value, Params):
            yield value
            value = tuple(member for _, member in value)
        for member in value if isinstance(value, tuple) else ():
            yield from groups(member)

    files = [entry.path for entry in catalog.factory_entries()][::7]
    pictures = [each for file in files for group in groups(documents.read(file)) for each in pictures_for(group, 48000)]
    assert len(pictures) > len(files)
    for picture in pictures:
        assert_well_formed(picture)


@each_of([Voice(wave="pink_noise"), Voice(waveform_of=0), Modulator(from_voice=0), Params()])
def test_what_has_no_picture(group):
    assert pictures_for(group, 48000) == []


def links(group):
    for number, picture in enumerate(pictures_for(group, 48000)):
        for index, handle in enumerate(picture["handles"]):
            for key in "xy":
                if link := handle["sets"][key]:
                    yield (number, index, key), picture[key], handle[key], link


@each_of(USUAL)
def test_a_handle_lands_where_it_is_dragged(group):
    for (number, index, key), axis, position, link in links(group):
        assert link["value"] == paths.value_at(group, link["path"].split("."), "")
        assert dragged(link, position) == pytest.approx(link["value"], abs=1e-9)
        step = 0.1 * position if axis["log"] else 0.02 * (axis["high"] - axis["low"])
        goal = position + step if position + step <= axis["high"] else position - step
        moved = pictures_for(edited(group, {link["path"]: dragged(link, goal)}), 48000)[number]["handles"][index]
        if moved["sets"][key]["offset"] == link["offset"]:
            assert moved[key] == pytest.approx(goal)
        else:  # a longer release is drawn after a longer sustain
            assert moved["sets"][key]["value"] == pytest.approx(link["value"] + step)


@each_of(USUAL + EXTREME[3:])
def test_no_drag_and_no_action_is_refused(group):
    for _, axis, _, link in links(group):
        for end in "low", "high":
            edited(group, {link["path"]: dragged(link, axis[end])})
    for picture in pictures_for(group, 48000):
        x, y = picture["x"], picture["y"]
        for name in filter(None, [each["name"] for each in picture["actions"]]):
            assert edited(group, act(group, name)) != group or name == "smooth"
        for handle in filter(lambda handle: handle["remove"], picture["handles"]):
            assert edited(group, act(group, handle["remove"])) != group
        for corner in [(x["low"], y["low"]), (x["high"], y["high"])] * bool(picture["insert"]):
            edited(group, act(group, picture["insert"], corner))


@each_of([Voice(harmonics=[1, -3]), PadLayer(), SubLayer(engine="sub"), DENSE])
def test_a_drawn_bar_comes_back(group):
    bars = pictures_for(group, 48000)[0]["bars"]
    bars["values"][6] = 0.5
    value = list(zip(bars["x"], bars["values"], strict=True)) if bars["pairs"] else bars["values"]
    redrawn = pictures_for(edited(group, {bars["path"]: value}), 48000)[0]["bars"]
    assert redrawn["values"][: len(bars["values"])] == bars["values"]


def test_a_new_point_leaves_the_others_where_they_were():
    stages = AmpEnvelope(attack_s=0.2, decay_s=1, sustain=0.5, release_s=2)
    free = edited(stages, act(stages, "insert", (0.5, 0.25)))
    assert free.course() == (((0, 0), (0.2, 1), (0.3, 0.25), (0.7, 0.5), (2, 0)), 3)
    assert edited(free, act(free, "remove.2")).course() == stages.course()


def test_smoothing_evens_out_a_resonance_and_randomising_never_repeats():
    hz, gains_db = np.array(edited(DENSE, act(DENSE, "smooth")).points).T
    assert list(hz) == [point[0] for point in DENSE.points]
    assert gains_db[10:-10] == pytest.approx(-10, abs=1)
    assert act(DENSE, "randomise") != act(DENSE, "randomise")


@pytest.mark.parametrize(
    ("name", "at"), [("melt", None), ([], None), ("remove.9", None), ("insert", None), ("insert", (1, float("nan")))]
)
def test_refuses(name, at):
    with pytest.raises(SynthError):
        act(FREE, name, at)


@each_of(USUAL + EXTREME)
def test_a_handle_stands_at_its_value_however_far_out_that_is(group):
    for _, axis, position, link in links(group):
        assert axis["low"] <= position <= axis["high"]
        assert dragged(link, position) == pytest.approx(link["value"], abs=1e-9)


def test_a_drag_past_the_edge_ends_where_the_knob_does():
    (handle,) = pictures_for(Filter(cutoff_hz=900), 48000)[0]["handles"]
    assert [dragged(handle["sets"]["x"], hz) for hz in (1, 1e7)] == [20, 20000]


@each_of(
    [
        AmpEnvelope(attack_s=0.2, decay_s=1, sustain=0.5, release_s=2),
        OctaveEnvelope(attack_s=0.1, decay_s=0.3, release_s=1, start_octaves=3, peak_octaves=1, end_octaves=-2),
    ]
)
def test_four_stages_come_back_from_free_points(group):
    free = edited(type(group)(), act(group, "free"))
    assert edited(free, act(free, "stages")) == group


@pytest.mark.parametrize(
    ("free", "stages"),
    [
        (
            AmpEnvelope(points=[[0, 0], [0.1, 0.3], [0.1, 0.8], [0.5, 0.4], [1, 0.1], [1, 0]], sustain_point=3),
            AmpEnvelope(attack_s=0.2, decay_s=0.5, sustain=0.5, release_s=2),
        ),
        (AmpEnvelope(points=[[0, 1], [0.4, 0]]), AmpEnvelope(attack_s=0, decay_s=0.4, sustain=0, release_s=0.4)),
        (
            OctaveEnvelope(points=[[0, 0], [0.1, -1], [0.2, -3], [0.3, 1], [1, 2]], sustain_point=3),
            OctaveEnvelope(attack_s=0.3, decay_s=0.3, release_s=1, peak_octaves=-3, sustain_octaves=1, end_octaves=2),
        ),
    ],
)
def test_four_stages_keep_the_outline_of_more_or_fewer_points(free, stages):
    assert edited(free, act(free, "stages")) == stages
