"""The laws that turn the original's filters and SUBsynth into real units."""

import pytest

from dsp.filters.filter import Filter
from engines.sub.model import SubLayer
from synth.errors import SynthWarning
from synth.formats.zyn.filters import IN_EFFECT, IN_VOICE, filter_settings
from synth.formats.zyn.sub import sub_layer
from synth.formats.zyn.tree import parse_tree


def element(tag, *children, id=None, **entries):
    kinds = {bool: "par_bool", int: "par", float: "par_real"}
    words = {name: ("yes" if value else "no") if isinstance(value, bool) else value for name, value in entries.items()}
    body = "".join(f'<{kinds[type(entries[name])]} name="{name}" value="{word}"/>' for name, word in words.items())
    return f"<{tag}{'' if id is None else f' id={chr(34)}{id}{chr(34)}'}>{body}{''.join(children)}</{tag}>"


def branch(*children, **entries):
    version = 'version-major="2" version-minor="4" version-revision="4"'
    return parse_tree(f"<ZynAddSubFX-data {version}>{element('X', *children, **entries)}</ZynAddSubFX-data>").branch(
        "X"
    )


def imported_filter(*children, **entries):
    neutral = {"freq": 64, "q": 64, "gain": 64, "freq_track": 64}
    return Filter(**filter_settings(branch(*children, **neutral | entries)))


def assert_holds(model, expected):
    for name, value in expected.items():
        assert getattr(model, name) == (value if isinstance(value, str | bool) else pytest.approx(value, rel=1e-3)), (
            name
        )


@pytest.mark.parametrize(
    ("entries", "expected"),
    [
        ({}, {"type": "lowpass", "cutoff_hz": 1000, "q": 4.879, "q_scale": 1, "glide_s": 0.005, "latch_q": True}),
        ({"freq": 127, "q": 40, "freq_track": 96}, {"cutoff_hz": 30313, "q": 1.084, "key_tracking": 0.5}),
        ({"type": 0, "gain": 32, "stages": 9}, {"type": "lowpass_1pole", "gain_db": -15, "stages": 6}),
        ({"type": 5}, {"type": "notch", "q": 2.209, "q_scale": 0.5}),
        ({"type": 6, "gain": 80, "stages": 1}, {"type": "peak", "q": 6.627, "gain_db": 15}),
        ({"type": 8, "gain": 48, "q": 0}, {"type": "high_shelf", "q": 0.3162, "gain_db": -15}),
        (
            {"category": 2, "type": 0, "gain": 96},
            {"type": "svf_lowpass", "cutoff_hz": 636.6, "q": 3.695, "gain_db": 7.5},
        ),
        ({"category": 2, "type": 3, "gain": 32}, {"type": "svf_notch", "gain_db": -15, "glide_from_hz": 636.6}),
        ({"category": 3, "gain": 96}, {"type": "ladder_lowpass", "q": 0.838, "gain_db": 15, "drive_db": 15}),
        ({"category": 4, "type": 1}, {"type": "comb_feedforward", "cutoff_hz": 500, "q": 0.7448, "glide_s": 0}),
        ({"category": 4, "type": 0, "gain": 96}, {"q": 0.7448, "gain_db": 30, "drive_db": 15}),
        ({"category": 4, "type": 1, "gain": 96}, {"q": 0.5338, "gain_db": 30}),
        ({"category": 9}, {"type": "lowpass"}),
        ({"basefreq": 440.0, "baseq": 2.0, "freq_tracking": 100.0}, {"cutoff_hz": 440, "q": 2, "key_tracking": 1}),
        ({"basefreq": 1e30, "baseq": -1.0, "gain": 1e9}, {"cutoff_hz": 1e6, "q": 0.001, "gain_db": 120}),
    ],
)
def test_filter_laws(entries, expected):
    assert_holds(imported_filter(**entries), expected)


def test_a_missing_filter_depends_on_its_place():
    missing = branch().branch("FILTER")
    assert_holds(Filter(**filter_settings(missing, IN_VOICE)), {"type": "lowpass", "cutoff_hz": 30313, "q": 3.773})
    assert_holds(Filter(**filter_settings(missing, IN_EFFECT)), {"type": "lowpass_1pole", "cutoff_hz": 1000})


def test_an_unknown_filter_type_is_named():
    with pytest.warns(SynthWarning, match="filter type 20"):
        assert imported_filter(type=20).type == "lowpass"


def test_vowels_begin_with_the_last_slot():
    vowels = [
        element("VOWEL", element("FORMANT", id=0, freq=code, amp=100, q=96), id=id) for id, code in enumerate((0, 127))
    ]
    slots = [element("SEQUENCE_POS", id=slot, vowel_id=vowel) for slot, vowel in enumerate((0, 0, 1))]
    found = imported_filter(
        element("FORMANT_FILTER", *vowels, *slots, num_formants=1, sequence_reversed=True), category=1
    )
    assert [vowel[0].hz for vowel in found.formant.circle()] == pytest.approx([6368, 162.8, 162.8], rel=1e-3)
    assert_holds(found.formant.vowels[0][0], {"gain_db": -17.01, "q": 25})
    assert_holds(found.formant, {"vowels_per_octave": -2.044, "clearness": 4.642, "slowness_s": 0.04347})


@pytest.mark.filterwarnings("ignore:.*comb filter")
@pytest.mark.parametrize("code", [0, 127])
@pytest.mark.parametrize("category", range(5))
def test_extreme_codes_are_in_range(category, code):
    names = "num_formants formant_slowness vowel_clearness center_freq octaves_freq sequence_size sequence_stretch"
    vowels = [element("VOWEL", element("FORMANT", id=0, freq=code, amp=code, q=code), id=id) for id in range(6)]
    formants = element("FORMANT_FILTER", *vowels, **dict.fromkeys(names.split(), code))
    codes = dict.fromkeys(("freq", "q", "gain", "freq_track", "stages"), code)
    assert imported_filter(formants, category=category, **codes).stages in (1, 6)


def imported_sub(harmonics=None, frequency=(), **entries):
    children = [element("FREQUENCY_PARAMETERS", **dict(frequency))]
    if harmonics is not None:
        children.append(element("HARMONICS", *(element("HARMONIC", id=id, **each) for id, each in harmonics.items())))
    return SubLayer(**sub_layer(branch(*children, **entries)))


def test_the_default_sub_settles_at_an_rms_of_0_111():
    layer = imported_sub()
    assert_holds(layer, {"volume_db": 0.9149, "bandwidth_cents": 2.810, "stages": 2, "start": "random"})
    assert (layer.harmonics, layer.shared_noise, layer.steady_level) == ((1,), True, False)


def test_the_original_divides_by_the_sum_of_its_harmonics():
    layer = imported_sub({id: {"mag": 127} for id in (1, 2, 4, 5)}, num_stages=1, start=5)
    assert layer.harmonics == (0, 1, 1, 0, 1, 1)
    assert_holds(layer, {"volume_db": 3.925 - 6.021, "start": "full"})


def test_sub_magnitudes_and_widths():
    harmonics = {0: {"mag": 127, "relbw": 96}, 1: {"mag": 64}, 2: {"mag": 0, "relbw": 0}}
    layer = imported_sub(harmonics, {"bandwidth_scale": 96}, harmonic_mag_type=2)
    assert layer.harmonics == pytest.approx((1, 0.03249), rel=1e-3)
    assert (layer.bandwidth_factors, layer.bandwidth_scale) == ((10,), -1.5)


def test_a_width_beyond_two_octaves_goes_into_the_factors():
    layer = imported_sub(frequency={"bandwidth": 127}, num_stages=5)
    assert layer.bandwidth_cents == 2400
    assert layer.bandwidth_factors == pytest.approx((5 / 4.0918,), rel=1e-3)


def test_a_sub_with_no_harmonics_is_silent():
    assert imported_sub({0: {"mag": 0}}).harmonics == (0,)
