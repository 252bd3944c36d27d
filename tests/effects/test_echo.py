import numpy as np
import pytest

from effects.echo import Echo
from tests.effects.bench import gains_db, impulse, noise, wet


def repeats(channel):
    return {int(frame): round(channel[frame], 4) for frame in np.flatnonzero(abs(channel) > 1e-4)}


@pytest.mark.parametrize("rate", [22050, 48000, 192000])
def test_repeats_come_on_time_and_fall_by_the_feedback(rate):
    left, right = wet(Echo(delay_s=0.3, offset_ms=100, feedback=-0.5, damping_hz=None), impulse(0.7, rate), rate)
    assert repeats(left) == {rate // 5: 1, 2 * rate // 5: -0.5, 3 * rate // 5: 0.25}
    assert repeats(right) == {2 * rate // 5: 1}


def test_the_longest_delay_fits():
    assert repeats(wet(Echo(delay_s=2, offset_ms=512, damping_hz=None), impulse(3))[1]) == {120576: 1}


def test_ping_pong():
    left, right = wet(Echo(delay_s=0.1, feedback=0.5, cross=1, pan=-1, damping_hz=None), impulse(0.35))
    assert repeats(right) == {4800: 1.4142, 14400: 0.3536}
    assert repeats(left) == {9600: 0.7071}


@pytest.mark.parametrize("rate", [44100, 192000])
def test_damping_is_a_low_pass_at_its_frequency(rate):
    response = wet(Echo(delay_s=0.01, feedback=0, damping_hz=2000), impulse(0.05, rate), rate)[0]
    assert gains_db(response, [20, 2000], rate) == pytest.approx([0, -3.01], abs=0.05)


@pytest.mark.parametrize("frames", [1, 3, 7, 8, 9, 63, 64, 65])
def test_delays_shorter_than_a_quantum_feed_back_exactly(frames):
    source, expected = noise(0.02)[0], np.zeros(960)
    for frame in range(frames, 960):
        expected[frame] = source[frame - frames] + 0.8 * expected[frame - frames]
    echoed = wet(Echo(delay_s=frames / 48000, feedback=0.8, damping_hz=None), source)[0]
    np.testing.assert_allclose(echoed, expected, atol=1e-6)
