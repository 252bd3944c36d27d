"""Filters whose cutoff moves, and lanes that come and go."""

from typing import get_args

import numpy as np
import pytest
from scipy import signal

from dsp.filters.filter import FilterType
from dsp.quantum import QUANTUM
from tests.dsp.filters.bench import run

TYPES = get_args(FilterType)
CIRCUITS = ("lowpass", "svf_lowpass", "ladder_lowpass", "comb_both", "formant")
NOISE = np.random.default_rng(1).uniform(-1.7, 1.7, (2, 8, 200 * QUANTUM))


def cutoff_course(settings, cutoffs, rate):
    """Reads the cutoff off a low-pass far below a tone, whose gain is the cutoff over the tone's frequency."""
    angle = np.pi / 2 * np.arange(len(cutoffs) * QUANTUM)
    tone = np.array([np.cos(angle), np.sin(angle)])[:, None]
    steps = np.diff(run(settings | {"type": "lowpass_1pole"}, tone, rate, np.array(cutoffs)[:, None])[:, 0])
    return np.hypot(*steps) * rate / (2 * np.pi)


@pytest.mark.parametrize("rate", [22050, 44100, 192000])
def test_a_glide_is_even_in_hertz_and_takes_the_same_time_at_every_rate(rate):
    course = cutoff_course({"glide_s": 0.005}, [110] + [10] * (rate // 1000), rate)[QUANTUM:]
    times_s = [np.argmax(course < hz) / rate for hz in (60, 20, 11)]
    assert times_s == pytest.approx([0.008, 0.018, 0.029], abs=0.001)


@pytest.mark.parametrize("glide_s", [0, 0.0001, 0.0002, 0.0004, 0.001])
def test_a_quick_glide_does_not_overshoot(glide_s):
    course = cutoff_course({"glide_s": glide_s}, [10] + [100] * 20, 44100)
    assert course.max() < 101.5
    assert course[-1] == pytest.approx(100, rel=0.01)


def test_a_note_can_glide_in_from_elsewhere():
    course = cutoff_course({"glide_s": 0.005, "glide_from_hz": 100}, [20] * 50, 44100)
    assert (course[2], course[-1]) == pytest.approx((100, 20), rel=0.02)


def test_a_low_resonant_filter_is_right_from_the_first_sample():
    poles = signal.bilinear([1], [1, 1 / 8, 1], 0.5 / np.tan(np.pi * 60 / 44100))
    found = run({"cutoff_hz": 60, "q": 8}, NOISE)
    np.testing.assert_allclose(found, signal.lfilter(*poles, NOISE), atol=1e-4)


def test_the_cutoff_stops_at_the_ceiling():
    np.testing.assert_array_equal(run({"cutoff_hz": 9000, "ceiling_hz": 700}, NOISE), run({"cutoff_hz": 700}, NOISE))


def test_a_latched_q_waits_for_the_cutoff_to_move():
    qs = np.repeat([1, 10], 100)[:, None]
    settings = {"cutoff_hz": 500.5, "q": 1, "latch_q": True}
    np.testing.assert_array_equal(run(settings, NOISE, qs=qs), run(settings, NOISE))
    nudged = run(settings, NOISE, cutoffs=np.repeat([500.5, 501.5], [120, 80])[:, None], qs=qs)
    free = run(settings | {"latch_q": False}, NOISE, qs=qs)
    assert nudged[..., -2000:].std() == pytest.approx(free[..., -2000:].std(), rel=0.02)
    assert free[..., -2000:].std() > 2 * free[..., :6000].std()


@pytest.mark.parametrize("rate", [44100, 96000])
def test_formants_follow_with_their_slowness(rate):
    vowels = {"vowels": [[{"hz": 1000, "q": 1}], [{"hz": 1000, "q": 1, "gain_db": -120}]], "slowness_s": 0.05}
    angle = 2 * np.pi * 1000 / rate * np.arange(200 * QUANTUM)
    tone = np.array([np.cos(angle), np.sin(angle)])[:, None]
    cutoffs = np.repeat([1000, 2000], [20, 180])[:, None]
    level = np.hypot(*run({"type": "formant", "glide_s": 0, "formant": vowels}, tone, rate, cutoffs)[:, 0])
    assert level[20 * QUANTUM + rate // 20] / level[19 * QUANTUM] == pytest.approx(1 / np.e, rel=0.03)


@pytest.mark.parametrize("kind", CIRCUITS)
def test_a_new_note_forgets_the_last_one_even_if_that_was_nan(kind):
    settings = {"type": kind, "cutoff_hz": 300, "q": 6, "stages": 2, "latch_q": True}
    spoilt, cutoffs, qs = NOISE.copy(), np.full((200, 8), 300.0), np.full((200, 8), 6.0)
    spoilt[:, :4, 90 * QUANTUM : 100 * QUANTUM] = np.nan
    cutoffs[:100], qs[:100] = [0, 5000, np.nan, np.inf] * 2, [np.nan, 0, 1, 100] * 2
    found = run(settings, spoilt, cutoffs=cutoffs, qs=qs, starts=(0, 100))
    np.testing.assert_array_equal(found[..., 100 * QUANTUM :], run(settings, NOISE[..., 100 * QUANTUM :]))


@pytest.mark.parametrize("kind", CIRCUITS)
def test_lanes_and_channels_keep_to_themselves(kind):
    cutoffs = np.random.default_rng(2).uniform(100, 5000, (200, 8))
    cutoffs[:, 3] = 700
    alone = np.zeros_like(NOISE)
    alone[1, 3] = NOISE[1, 3]
    settings = {"type": kind, "cutoff_hz": 700, "q": 3}
    expected = run(settings, alone)
    np.testing.assert_array_equal(run(settings, NOISE, cutoffs=cutoffs)[1, 3], expected[1, 3])
    assert np.count_nonzero(expected.any(axis=-1)) == 1


@pytest.mark.parametrize("rate", [22050, 192000])
@pytest.mark.parametrize("glide_s", [0, 0.001])
@pytest.mark.parametrize("kind", TYPES)
def test_wild_sweeps_stay_finite(kind, glide_s, rate):
    random = np.random.default_rng(3)
    cutoffs = random.choice([0, 0.1, 30, 1000, 11000, 1e9, np.inf], (200, 8))
    cutoffs[:, 0] = np.tile([0, 1e9], 100)
    qs = [1e6, 0, 1e-9, 1e6, 0.7, 100, 1e9, 1e4]
    for gain_db in (-120, 120):
        extremes = {"stages": 6, "gain_db": gain_db, "drive_db": gain_db / 2, "ceiling_hz": 1e6}
        assert np.isfinite(run({"type": kind, "glide_s": glide_s} | extremes, NOISE, rate, cutoffs, qs)).all()
