from typing import get_args

import numpy as np
import pytest
from pydantic import ValidationError

from dsp.oscillator.oscillator import Oscillator
from dsp.oscillator.overtones import Overtones, Spacing
from dsp.oscillator.resonance import Resonance
from dsp.oscillator.spectral import FilterType
from dsp.oscillator.waves import FAMILIES

TIMES = np.arange(1024) / 1024


def cycle(**fields):
    samples = np.fft.irfft(Oscillator(**fields).spectrum(), 1024)
    return samples / samples.std()


def levels(count, **fields):
    """Of the first harmonics, over the strongest."""
    magnitudes = np.abs(Oscillator(**fields).spectrum()[1:])
    return magnitudes[:count] / magnitudes.max()


@pytest.mark.parametrize(
    ("wave", "ideal"),
    [
        ("sine", np.sin(2 * np.pi * TIMES)),
        ("saw", (TIMES + 0.5) % 1 - 0.5),
        ("square", np.sign(0.5 - TIMES)),
        ("triangle", np.arcsin(np.sin(2 * np.pi * TIMES))),
    ],
)
def test_plain_waves_start_at_zero_and_rise(wave, ideal):
    assert np.median(np.abs(cycle(wave=wave) - ideal / ideal.std())) < 0.005


def test_harmonics_have_signs_and_phases():
    ideal = np.sin(2 * np.pi * TIMES) - 0.5 * np.cos(6 * np.pi * TIMES)
    assert cycle(harmonics=[2, 0, -1], harmonic_phases=[0, 0, 0.25]) == pytest.approx(ideal / ideal.std(), abs=1e-5)


def test_a_harmonic_of_a_rich_wave_is_that_wave_played_faster():
    assert levels(6, wave="saw", harmonics=[0, 1]) == pytest.approx([0, 1, 0, 1 / 2, 0, 1 / 3])


def test_a_custom_wave_is_mixed_like_any_other():
    assert levels(4, wave="custom", custom_levels=[1, 0.5], harmonics=[1, 1]) == pytest.approx([2 / 3, 1, 0, 1 / 3])


def test_a_pulse_lacks_the_harmonics_that_fit_its_width():
    assert levels(8, wave="pulse", shape=0.25)[[3, 7]] == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize(("shape", "twin"), [(0.25, "sine"), (0.5, "triangle")])
def test_power_sine_passes_through_plain_waves(shape, twin):
    assert cycle(wave="power_sine", shape=shape) == pytest.approx(cycle(wave=twin), abs=0.003)


@pytest.mark.parametrize("wave", FAMILIES)
@pytest.mark.parametrize("shape", [0, 0.3, 1])
def test_every_family_is_finite_and_sounds(wave, shape):
    assert 0.01 < np.abs(Oscillator(wave=wave, shape=shape).spectrum()).max() < np.inf


@pytest.mark.parametrize("kind", get_args(FilterType))
def test_harmonic_filters_are_finite_at_their_extremes(kind):
    for harmonic in 0, 1e7:
        for amount in 0, 1:
            settings = {"type": kind, "harmonic": harmonic, "amount": amount}
            assert np.isfinite(Oscillator(wave="saw", harmonic_filter=settings).spectrum()).all()


def test_the_order_of_shaper_and_filter_matters():
    fields = {"shaper": {}, "harmonic_filter": {"type": "step_lowpass", "harmonic": 2, "amount": 1}}
    assert levels(3, **fields)[2] == 0
    assert levels(3, **fields, filter_before_shaper=True)[2] > 0.2


def test_shifting_first_feeds_the_shaper_the_moved_harmonic():
    assert list(np.flatnonzero(levels(6, shaper={}, harmonic_shift=1) > 0.01) + 1) == [2, 4, 6]
    assert list(np.flatnonzero(levels(6, shaper={}, harmonic_shift=1, shift_first=True) > 0.01) + 1) == [2, 6]


def test_shifting_down_discards_the_lowest():
    assert levels(3, harmonics=[1, 0.5, 0.25], harmonic_shift=-1) == pytest.approx([1, 0.5, 0])


@pytest.mark.parametrize("place", ["warp", "wave_warp"])
def test_a_warp_is_phase_modulation(place):
    ideal = np.sin(2 * np.pi * (TIMES + 0.2 * np.sin(4 * np.pi * TIMES)))
    assert cycle(**{place: {"depth": 0.2, "ripples": 2}}) == pytest.approx(ideal / ideal.std(), abs=1e-4)


@pytest.mark.parametrize(
    ("adjustment", "expected"),
    [
        ({"type": "power", "power": 2}, [1, 0.25, 0.0001]),
        ({"type": "gate", "threshold_db": -20}, [1, 0.5, 0]),
        ({"type": "limit", "threshold_db": -20}, [1, 1, 0.1]),
    ],
)
def test_spectrum_adjustment(adjustment, expected):
    assert levels(3, harmonics=[1, 0.5, 0.01], spectrum_adjustment=adjustment) == pytest.approx(expected, rel=1e-5)


def test_the_key_tells_oscillators_apart():
    assert Oscillator(wave="saw").waveform_key() == Oscillator(wave="saw", shape=0.5).waveform_key()
    assert Oscillator().waveform_key() != Oscillator(phase_randomness=0.1).waveform_key()


@pytest.mark.parametrize("kind", get_args(Spacing))
def test_overtones_leave_the_fundamental_and_stay_positive(kind):
    for amount in 0, 1:
        for shape in 0, 0.7, 1:
            ratios = Overtones(type=kind, amount=amount, shape=shape).ratios(511)
            assert ratios[0] == 1
            assert ratios.min() > 0
            assert np.isfinite(ratios).all()


def test_overtones_snap_to_whole_multiples():
    assert Overtones(type="wider", amount=0.05, snap=0.5).ratios(3) == pytest.approx([1, 2.2, 3.9])


def test_a_resonance_needs_rising_frequencies():
    with pytest.raises(ValidationError, match="200 Hz follows 500 Hz"):
        Resonance(points=[[500, 0], [200, 3]])
