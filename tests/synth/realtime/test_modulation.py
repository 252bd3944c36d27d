from typing import get_args

import numpy as np
import pytest
from mido import Message, MetaMessage
from scipy.signal import hilbert

from dsp.params import Params
from effects import EFFECTS
from engines import ENGINES
from synth import SynthError
from synth.model.instrument import Instrument
from synth.model.modulation import target_at
from tests.sound import RATE, band_rms, cents, click, control, db, hz_of, off, on, pitch_hz, rms, synth_with

SINE = {"engine": "add", "velocity_sensing": 0}
HIGH = SINE | {"key_tracking": 0, "reference_hz": 4000}
DETUNE = "layers.0.detune_cents"


def route(source, target=DETUNE, **amounts):
    return {"source": source, "target": target, **amounts}


def heard_cents(synth, key=69):
    return cents(pitch_hz(synth.render(0.5)[4800:]), hz_of(key))


@pytest.mark.parametrize(
    ("source", "message", "expected"),
    [
        ("velocity", None, 100 * 64 / 127),
        ("key", None, 100),
        ("wheel", control(1, 127), 100),
        ("breath", control(2, 127), 100),
        ("cc21", control(21, 64), 100 * 64 / 127),
        ("pressure", Message("aftertouch", value=127), 100),
        ("pressure", Message("polytouch", note=81, value=127), 100),
        ("bend", Message("pitchwheel", pitch=-8192), -100),
        ("release_velocity", Message("note_off", note=81, velocity=127), 100),
        ("knob", None, 25),
        ("slow", None, -100),
        ("swell", None, 50),
        ("layers.0.amp_envelope", None, 100),
    ],
)
def test_every_source_moves_its_target(source, message, expected):
    silent = {"vibrato_cents": 0}
    synth = synth_with(
        SINE | {"amp_envelope": {"release_s": 5}},
        controllers={"mod_wheel": silent, "channel_pressure": silent, "key_pressure": silent, "bend_cents": 0},
        macros=[{"name": "knob", "value": 0.25}],
        lfos=[{"name": "slow", "shape": "square", "rate_hz": 0.1}],
        envelopes=[{"name": "swell", "decay_s": 0.01, "sustain": 0.5}],
        modulation=[route(source, amount=100)],
    )
    synth.send(on(81, 64))
    if message:
        synth.render(0.05)  # a note that is released before its attack has no sound
        synth.send(message)
    assert heard_cents(synth, 81) == pytest.approx(expected, abs=0.3)


@pytest.mark.parametrize("target", ["layers.0.volume_db", "layers.0.voices.0.volume_db"])
def test_each_note_has_its_own_value(target):
    synth = synth_with(SINE, modulation=[route("velocity", target, amount=-40)])
    for key in range(60, 84, 2):
        synth.send(on(key, key * 3 - 150))
    audio = synth.render(1)[4800:]
    for key in range(60, 84, 2):
        level_db = db(band_rms(audio, hz_of(key) - 9, hz_of(key) + 9) / 0.1)
        assert level_db == pytest.approx(-40 * (key * 3 - 150) / 127, abs=0.05)


def test_routes_add_up_double_and_stop_at_the_range():
    routes = [
        route("knob", "layers.0.reference_hz", amount=60),
        route("knob", "layers.0.reference_hz", octaves=1),
        route("knob", "layers.0.pan", amount=5),
    ]
    synth = synth_with(SINE, macros=[{"name": "knob", "value": 1}], modulation=routes)
    synth.send(on(69))
    audio = synth.render(0.5)
    assert pitch_hz(audio[:, 1]) == pytest.approx(1000, abs=0.1)
    assert rms(audio[:, 0]) < 1e-5


def test_a_held_note_follows_macros_and_edits_of_its_routes():
    synth = synth_with(SINE, macros=[{"name": "knob"}], modulation=[route("knob", amount=100)])
    synth.send(on(69))
    for path, value, expected in (
        ("macros.0.value", 0.5, 50),
        ("modulation.0.amount", -400, -200),
        ("layers.0.detune_cents", 300, 100),
        ("modulation", [], 300),
    ):
        synth.set(f"parts.0.{path}", value)
        assert heard_cents(synth) == pytest.approx(expected, abs=0.3)


def live_paths(instrument, group, prefix):
    for name, value in group.items() if isinstance(group, dict) else enumerate(group[:2]):
        path = f"{prefix}.{name}"
        if isinstance(value, dict | tuple):
            yield from live_paths(instrument, value, path)
        elif value is not None and not isinstance(value, str):
            try:
                yield path, target_at(instrument, path)
            except ValueError:
                continue


def with_groups(model):
    """Settings in which the model's own optional groups are present."""
    groups = {name: get_args(field.annotation) for name, field in model.model_fields.items() if field.default is None}
    return {name: {} for name, kinds in groups.items() if type(kinds[0]) is type(Params) and name.endswith(KEPT)}


KEPT = ("envelope", "lfo", "filter", "punch")
SAW = {"engine": "add", "voices": [{"wave": "saw"}]}
SUBJECTS = [
    *({"layers": [{"engine": get_args(each.model_fields["engine"].annotation)[0]}]} for each in ENGINES),
    {"layers": [SAW | with_groups(ENGINES[0]) | {"voices": [{"unison": 2, "modulator": {}}]}]},
    *({"layers": [SAW], "effects": [{"type": each.model_fields["type"].default}]} for each in EFFECTS),
]


@pytest.mark.parametrize("subject", SUBJECTS, ids=lambda each: str(each.get("effects", each["layers"])[0])[:30])
def test_moving_any_live_parameter_sounds_like_setting_it(subject):
    instrument = Instrument.model_validate(subject)
    key = "effects" if instrument.effects else "layers"
    checked = 0
    for path, (value, low, high) in live_paths(instrument, instrument.model_dump()[key][0], f"{key}.0"):
        step = min(abs(value) / 2 or 0.1, (high - low) / 4) * (1 if value < (low + high) / 2 else -1)
        takes = []
        for is_routed in (True, False):
            synth = synth_with(*subject["layers"], rate=22050, effects=subject.get("effects", []))
            routed = route("knob", path, amount=step if is_routed else 0)
            synth.set(
                "parts.0.instrument", subject | {"macros": [{"name": "knob", "value": 1}], "modulation": [routed]}
            )
            if not is_routed:
                synth.set(f"parts.0.instrument.{path}", value + step)
            synth.send(on(58))
            takes.append(synth.render(0.2))
        assert rms(takes[0] - takes[1]) < 0.01 * rms(takes[1]), path
        checked += 1
    assert checked >= 3


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (route("whell"), "modulation.0.source.*did you mean `wheel`"),
        (route("wheel", "layers.0.detune_cent"), "did you mean `detune_cents`"),
        (route("wheel", "layers.0.filter.q"), "needs `filter` to be set"),
        (route("wheel", "layers.0.voices.0.unison"), "not a live number"),
        (route("wheel", "layers.0.voices.0.harmonics.0"), "not a live number"),
        (route("wheel", "portamento.time_s"), "must be in `layers` or `effects`"),
    ],
)
def test_a_route_that_leads_nowhere_is_explained(settings, message):
    with pytest.raises(SynthError, match=message):
        synth_with(SINE, modulation=[settings])


def at_tempo(synth, bpm):
    synth.send(MetaMessage("set_tempo", tempo=round(60e6 / bpm)))
    return synth


@pytest.mark.parametrize(("sync", "bpm", "hz"), [("1/8", 120, 4), ("1/4.", 90, 1), ("1/8t", 100, 5), ("1", 240, 1)])
def test_an_lfo_in_note_values_follows_the_tempo(sync, bpm, hz):
    synth = at_tempo(synth_with(HIGH | {"amp_lfo": {"sync": sync, "depth": 0.5}}), bpm)
    synth.send(on(69))
    level = np.abs(hilbert(synth.render(8)[:, 0]))
    assert pitch_hz(level - level.mean()) == pytest.approx(hz, rel=0.002)


def test_a_free_lfo_keeps_its_place_in_the_bar():
    synth = synth_with(HIGH | {"amp_lfo": {"sync": "1/2", "start": "free", "depth": 1}})
    synth.render(0.25)
    at_tempo(synth, 60).render(0.5)  # now at the second beat
    synth.send(on(69))
    assert np.abs(hilbert(synth.render(1)[:, 0]))[4800:].argmin() + 4800 == pytest.approx(RATE / 2, abs=600)


def test_an_echo_and_a_sweep_in_note_values_follow_the_tempo():
    blip = SINE | {"amp_envelope": {"attack_s": 0, "decay_s": 0.01, "sustain": 0}}
    synth = synth_with(blip, effects=[{"type": "echo", "sync": "1/8.", "mix": 1, "feedback": 0}])
    for bpm in (150, 60):
        at_tempo(synth, bpm).send(on(69))
        assert np.flatnonzero(np.abs(synth.render(2)[:, 0]) > 1e-3)[0] / RATE == pytest.approx(45 / bpm, abs=0.002)

    def swept(**rate):
        synth = at_tempo(synth_with(SAW, effects=[{"type": "phaser", **rate}]), 90)
        synth.send(on(57))
        return synth.render(1)

    assert rms(swept(sync="1/4") - swept(rate_hz=1.5)) < 1e-4


def test_a_note_value_is_checked():
    with pytest.raises(SynthError, match="must be a note value"):
        synth_with(SINE | {"amp_lfo": {"sync": "1/0"}})


def test_a_held_note_crosses_over_to_a_rebuilt_layer_without_a_new_attack():
    synth = synth_with(SINE | {"amp_envelope": {"attack_s": 2}, "punch": {"time_s": 0.2}})
    synth.send(on(45))
    before = synth.render(1)[-4800:]
    synth.set("parts.0.layers.0.voices.0.harmonics", [0, 1])
    after = synth.render(0.3)
    assert click(np.concatenate([before, after])) < 0.001
    assert min(rms(after[at : at + 480]) for at in range(0, 4800, 240)) > 0.025
    assert band_rms(after[2400:], 200, 240) == pytest.approx(0.1 * 1.175 / 2, rel=0.03)
    assert band_rms(after[2400:], 90, 130) < 1e-4
    synth.send(off(45))
    synth.render(0.3)
    assert synth.is_silent


def test_expression_is_at_its_top_until_it_moves_and_after_a_reset():
    def cents_after(*messages):
        synth = synth_with(SINE, modulation=[route("expression", "layers.0.detune_cents") | {"amount": 100}])
        for message in (*messages, on(69)):
            synth.send(message)
        return cents(pitch_hz(synth.render(0.5)), 440)

    assert cents_after() == pytest.approx(100, abs=1)
    assert cents_after(control(11, 64)) == pytest.approx(50, abs=1)
    assert cents_after(control(11, 64), control(121, 0)) == pytest.approx(100, abs=1)
