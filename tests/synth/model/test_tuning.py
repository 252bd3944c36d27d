import pytest
from pydantic import ValidationError
from pytest import approx

from synth.model.tuning import Tuning

JUST_MAJOR = ["9/8", "5/4", "4/3", "3/2", "5/3", "15/8", "2/1"]
WHITE_KEYS = [0, "x", 1, "x", 2, 3, "x", 4, "x", 5, "x", 6]


def test_the_default_is_equal_temperament():
    assert Tuning.model_construct().frequencies() == approx([440 * 2 ** ((key - 69) / 12) for key in range(128)])


def test_a_just_scale_on_the_white_keys():
    hz = Tuning(scale=JUST_MAJOR, root_key=60, keymap={"degrees": WHITE_KEYS, "keys": [48, 72]}).frequencies()
    assert hz[60:73] == approx([264, None, 297, None, 330, 352, None, 396, None, 440, None, 495, 528])
    assert (hz[47], hz[48], hz[74]) == (None, approx(132), None)


def test_a_shift_plays_a_mode_from_the_same_reference():
    assert Tuning(scale=JUST_MAJOR, scale_shift=5).frequencies()[69:72] == approx([440, 495, 528])


def test_transposition_moves_the_whole_scale_by_an_interval():
    assert Tuning(scale=JUST_MAJOR).frequencies(4)[69:71] == approx([660, 742.5])
    assert Tuning(scale=JUST_MAJOR).frequencies(-7)[69] == approx(220)


def test_inverted_keys_fall_to_the_right():
    hz = Tuning(mirror_key=63, reference_hz=400, detune_cents=1200).frequencies()
    assert (hz[57], hz[69]) == approx((800, 400))


def test_keys_far_out_of_hearing_are_silent():
    hz = Tuning(scale=[120_000]).frequencies()
    assert [key for key in range(128) if hz[key]] == [69]


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"scale": ["3:2"]}, "neither cents"),
        ({"scale": ["3/0"]}, "has a 0"),
        ({"scale": [float("nan")]}, "octaves"),
        ({"scale": ["3/2", 2]}, "write 2/1"),
        ({"keymap": {"degrees": [0, "y"]}}, "nor x"),
        ({"keymap": {"degrees": WHITE_KEYS}, "root_key": 59}, "reference key, 69, is unmapped"),
    ],
)
def test_mistakes_are_named(fields, reason):
    with pytest.raises(ValidationError, match=reason):
        Tuning(**fields)
