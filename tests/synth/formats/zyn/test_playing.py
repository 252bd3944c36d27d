"""The importers of controllers, portamento and tunings."""

import pytest
from pytest import approx

from synth.errors import SynthWarning
from synth.formats.zyn.controllers import playing
from synth.formats.zyn.tree import parse_tree
from synth.formats.zyn.tuning import tuning
from synth.model.playing import Controllers, Portamento
from synth.model.tuning import Tuning

DEPTHS = ("mod_wheel", "panning", "filter_q", "filter_cutoff", "bandwidth", "resonance_center", "resonance_bandwidth")
PORTAMENTO = ("time", "updowntimestretch", "pitchthresh", "pitchthreshtype", "proportional", "proprate", "propdepth")


def entries(**values):
    return "".join(
        f'<par_bool name="{name}" value="{"yes" if value else "no"}"/>'
        if isinstance(value, bool)
        else f'<par name="{name}" value="{value}"/>'
        for name, value in values.items()
    )


def branch(xml):
    return parse_tree(f"<ZynAddSubFX-data>{xml}</ZynAddSubFX-data>")


def imported(**values):
    fields = playing(branch(entries(**values)))
    return Portamento(**fields["portamento"]), Controllers(**fields["controllers"])


def test_the_defaults_glide_over_three_semitones_or_more():
    portamento, _ = imported()
    assert (portamento.enabled, portamento.min_semitones, portamento.time_s) == (False, 3, approx(0.204, abs=0.001))


@pytest.mark.parametrize(("code", "stretches"), [(0, (0, 1)), (32, (0.316, 1)), (64, (1, 1)), (127, (1, 0))])
def test_up_and_down_stretch(code, stretches):
    portamento, _ = imported(portamento_updowntimestretch=code)
    assert (portamento.up_stretch, portamento.down_stretch) == approx(stretches, abs=0.001)


def test_switches_and_a_split_wheel():
    _, laws = imported(volume_receive=False, pitchwheel_split=True, pitchwheel_bendrange_down=-1200)
    assert (7 in laws.ignore, 11 in laws.ignore, laws.bend_down_cents) == (True, False, -1200)


@pytest.mark.parametrize("is_exponential", [False, True])
def test_every_code_is_within_the_models_ranges(is_exponential):
    names = [f"{name}_depth" for name in DEPTHS] + [f"portamento_{name}" for name in PORTAMENTO]
    highs = [
        imported(mod_wheel_exponential=is_exponential, **dict.fromkeys(names, code))[1].vibrato_scaling.high
        for code in range(128)
    ]
    assert highs == sorted(highs)
    assert highs[80] == approx(25 if is_exponential else 2, abs=0.001)


def pentatonic(degrees=None, inverted=False, **scale):
    ratios = [(9, 8), (5, 4), (3, 2), (5, 3), (2, 1)]
    octave = entries(octave_size=5) + "".join(
        f'<DEGREE id="{index}">{entries(numerator=above, denominator=below)}</DEGREE>'
        for index, (above, below) in enumerate(ratios)
    )
    mapping = entries(mapping_enabled=int(degrees is not None), map_size=len(degrees or ())) + "".join(
        f'<KEYMAP id="{index}">{entries(degree=degree)}</KEYMAP>' for index, degree in enumerate(degrees or ())
    )
    inside = f"{entries(**scale)}<OCTAVE>{octave}</OCTAVE><KEYBOARD_MAPPING>{mapping}</KEYBOARD_MAPPING>"
    xml = f"{entries(enabled=True, a_note=62, invert_up_down=inverted)}<SCALE>{inside}</SCALE>"
    return Tuning(**tuning(branch(xml))).frequencies()


@pytest.mark.parametrize(
    ("settings", "from_key_60"),
    [
        ({}, [330, 366.667, 440, 495]),
        ({"scale_shift": 65}, [325.926, 391.111, 440, 488.889]),
        ({"inverted": True}, [330, 275, 247.5, 220]),
        ({"degrees": [0, -1, 3]}, [352, 352, 528, 704]),
        ({"degrees": [0, 1, 3], "inverted": True}, [586.667, 528, 396, 293.333]),
        ({"degrees": [0, 1, 2], "first_key": 61, "last_key": 62}, [None, 396, 440, None]),
    ],
)
def test_a_scale_has_the_originals_pitches(settings, from_key_60):
    assert pentatonic(**settings)[60:64] == approx(from_key_60, abs=0.001)


def test_an_empty_map_is_left_out_with_a_warning():
    with pytest.warns(SynthWarning, match="map is empty"):
        assert pentatonic(degrees=[]) == pentatonic()


def test_an_empty_branch_is_equal_temperament():
    assert Tuning(**tuning(branch(""))) == Tuning()
