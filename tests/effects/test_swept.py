"""Chorus, phaser, AlienWah and the dynamic filter."""

import numpy as np
import pytest

from dsp.filters.filter import Filter
from effects.alienwah import AlienWah
from effects.chorus import Chorus
from effects.dynamic_filter import DynamicFilter
from effects.phaser import AnalogCircuit, Phaser
from tests.effects.bench import RATE, gains_db, impulse, level_db, sine, wet

HZ = np.arange(20, 6000, 2.0)


def delays_ms(chorus, time_s=2):
    """A delayed ramp lies below the ramp by its delay."""
    times_s = np.arange(time_s * RATE) / RATE
    return 1000 * (times_s - wet(chorus, times_s))


def test_the_chorus_sweeps_from_its_delay_through_its_depth():
    times_s = np.arange(2 * RATE) / RATE
    expected = 10 + 5 * (1 + np.cos(2 * np.pi * (1.5 * times_s + [[0], [0.25]]))) / 2
    measured = delays_ms(Chorus(rate_hz=1.5, delay_ms=10, depth_ms=5, stereo_phase=0.25))
    np.testing.assert_allclose(measured[:, 1000:], expected[:, 1000:], atol=0.005)


def test_the_triangle_has_one_speed():
    measured = delays_ms(Chorus(rate_hz=1, depth_ms=5, shape="triangle"))[0]
    assert measured[[6000, 12000, 24000, 30000, 36000]] == pytest.approx([15.75, 17, 14.5, 13.25, 12], abs=0.02)


def test_a_random_start_ends_after_two_cycles():
    steady, starting = (delays_ms(Chorus(rate_hz=2, random_start=is_random)) for is_random in (False, True))
    assert abs(starting - steady)[:, : RATE // 2].max() > 0.2
    np.testing.assert_allclose(starting[:, RATE + 64 :], steady[:, RATE + 64 :], atol=0.005)


def test_the_cubic_keeps_the_treble_that_linear_interpolation_loses():
    tone = sine(8000, 1)
    cubic, linear = (level_db(wet(Chorus(interpolation=way), tone)[:, 2000:]) for way in ("cubic", "linear"))
    assert cubic > level_db(tone) - 0.2
    assert linear < level_db(tone) - 0.7


@pytest.mark.parametrize("frames", [2, 5, 24])
def test_a_flanger_resonates_at_multiples_of_its_delay(frames):
    response = wet(Chorus(delay_ms=frames / 48, depth_ms=0, feedback=0.9), impulse(0.1))[0]
    assert gains_db(response, [RATE / frames, RATE / frames / 2]) == pytest.approx([20, -5.575], abs=0.05)


@pytest.mark.parametrize("rate", [22050, 96000])
@pytest.mark.parametrize(("stages", "notches_hz"), [(2, [1000]), (4, [414, 2400])])
def test_the_phaser_makes_a_notch_for_each_two_stages(stages, notches_hz, rate):
    response = wet(Phaser(stages=stages, low_hz=1000, high_hz=1000, feedback=0), impulse(0.02, rate), rate)[0]
    assert gains_db(response, HZ, rate) == pytest.approx(0, abs=0.01)
    mixed = gains_db(response + impulse(0.02, rate), HZ, rate)
    assert HZ[1:-1][np.diff(np.sign(np.diff(mixed))) > 0] == pytest.approx(notches_hz, rel=0.03)


@pytest.mark.parametrize(("stereo_phase", "notch_hz"), [(0, 3000), (0.5, 300)])
def test_the_phaser_sweeps_between_its_two_frequencies(stereo_phase, notch_hz):
    phaser = Phaser(stages=2, low_hz=300, high_hz=3000, feedback=0, rate_hz=0, stereo_phase=stereo_phase)
    mixed = gains_db(wet(phaser, impulse(0.05))[1] + impulse(0.05), HZ)
    assert HZ[mixed.argmin()] == pytest.approx(notch_hz, rel=0.01)


@pytest.mark.parametrize(("bias", "notch_hz"), [(0, 145), (1, 5000)])
def test_the_analog_phaser_spans_the_range_it_states(bias, notch_hz):
    phaser = Phaser(stages=2, feedback=0, analog=AnalogCircuit(bias=bias, width=0, mismatch=0))
    mixed = gains_db(wet(phaser, impulse(0.05))[0] + impulse(0.05), HZ)
    assert HZ[mixed.argmin()] == pytest.approx(notch_hz, rel=0.03)


@pytest.mark.parametrize("rate", [44100, 48000, 96000])
def test_alienwah_peaks_lie_on_both_sides_of_the_combs(rate):
    response = wet(AlienWah(delay_ms=0.4, phase=0.2, depth=0, feedback=0.95), impulse(0.1, rate), rate)[0]
    gains = gains_db(response, HZ, rate)
    peaks_hz = HZ[1:-1][np.diff(np.sign(np.diff(gains))) < 0]
    assert peaks_hz == pytest.approx([500, 2000, 3000, 4500, 5500], rel=0.01)


@pytest.mark.parametrize(("sensing_octaves", "level", "centre_hz"), [(4, 0.25, 4000), (4, 1 / 16, 2000), (-2, 1, 250)])
def test_the_dynamic_filter_follows_the_root_of_the_level(sensing_octaves, level, centre_hz):
    band = Filter(type="bandpass", cutoff_hz=1000, q=10, gain_db=-10.41)
    tone = sine(centre_hz, 1, level=level * np.pi / 2)  # a sine's mean size is 2 / pi of its peak
    filtered = wet(DynamicFilter(filter=band, sensing_octaves=sensing_octaves), tone)
    assert level_db(filtered[:, RATE // 2 :]) == pytest.approx(level_db(tone), abs=0.5)


def test_the_dynamic_filter_sweeps_each_channel_by_itself():
    band = Filter(type="bandpass", cutoff_hz=500, q=10, gain_db=-10.41)
    effect = DynamicFilter(filter=band, sensing_octaves=0, depth_octaves=2, rate_hz=0, stereo_phase=0.5)
    tones = np.array([sine(2000, 0.5), sine(500, 0.5)])
    assert level_db(wet(effect, tones)) == pytest.approx(level_db(tones), abs=0.2)
    assert level_db(wet(effect, tones[::-1])) < level_db(tones) - 25
