import numpy as np
import pytest

from effects.common.bands import Band
from effects.eq import Eq
from tests.effects.bench import gains_db, impulse, level_db, noise, sine, wet

# Where a band with a Q of 2 at 1 kHz is halfway: 500 Hz apart, and 1 kHz is their geometric mean.
EDGES_HZ = (780.8, 1280.8)


@pytest.mark.parametrize("rate", [44100, 96000])
@pytest.mark.parametrize(
    ("band", "expected_db"),
    [
        (Band(gain_db=12, q=2), {10: 0, EDGES_HZ[0]: 6, 1000: 12, EDGES_HZ[1]: 6, 20000: 0}),
        (Band(gain_db=-18, stages=3), {10: 0, 1000: -18}),
        (Band(type="low_shelf", gain_db=9), {10: 9, 1000: 4.5, 20000: 0}),
        (Band(type="high_shelf", gain_db=-9), {10: 0, 1000: -4.5, 20000: -9}),
        (Band(type="lowpass", q=4), {10: 0, 1000: 12.04}),
        (Band(type="highpass", stages=2), {250: -48.2, 1000: -6.02, 20000: 0}),
        (Band(type="bandpass", q=2), {EDGES_HZ[0]: -3.01, 1000: 0, EDGES_HZ[1]: -3.01}),
        (Band(type="notch", q=2), {10: 0, EDGES_HZ[0]: -3.01, EDGES_HZ[1]: -3.01}),
        (Band(type="lowpass_1pole"), {10: 0, 1000: -3.01}),
        (Band(type="highpass_1pole"), {1000: -3.01, 20000: 0}),
        (Band(gain_db=12, enabled=False), {1000: 0}),
    ],
)
def test_the_measured_response_is_the_settings(band, expected_db, rate):
    for channel in wet(Eq(bands=[band]), impulse(0.1, rate), rate):
        assert gains_db(channel, list(expected_db), rate) == pytest.approx(list(expected_db.values()), abs=0.1)


def test_bands_add_in_decibels():
    response = wet(Eq(bands=[Band(gain_db=gain_db) for gain_db in range(-3, 5)]), impulse(0.1))[0]
    assert gains_db(response, [1000]) == pytest.approx([4], abs=0.01)


def test_a_deep_band_is_accurate_and_quiet_at_the_highest_rate():
    tone = sine(20, 2, 192000)
    boosted = wet(Eq(bands=[Band(frequency_hz=20, gain_db=6)]), tone, 192000)[0]
    assert level_db((boosted - tone * 10 ** (6 / 20))[192000:]) < level_db(tone) - 80


def test_a_deep_high_pass_adds_no_rumble():
    treble = sine(15000, 1, 192000)
    spectrum = abs(
        np.fft.rfft(wet(Eq(bands=[Band(type="highpass", frequency_hz=10)]), np.tile(treble, 2), 192000)[0, 192000:])
    )
    assert spectrum[:100].max() < 1e-6 * spectrum[15000]


@pytest.mark.parametrize("rate", [22050, 192000])
@pytest.mark.parametrize("frequency_hz", [10, 10000, 30000])
@pytest.mark.parametrize("kind", ["peak", "low_shelf", "high_shelf", "lowpass"])
def test_the_sharpest_bands_do_not_ring_up(kind, frequency_hz, rate):
    band = Band(type=kind, frequency_hz=frequency_hz, gain_db=60, q=100)
    ringing = wet(Eq(bands=[band]), np.pad(noise(0.01, rate)[0], (0, 8 * rate)), rate)[0, rate // 50 :]
    assert abs(ringing[-2 * rate :]).max() <= abs(ringing[: 2 * rate]).max()
