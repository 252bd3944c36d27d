import numpy as np
import pytest
from scipy import signal

from effects.reverb import Reverb
from tests.effects.bench import RATE, impulse, level_db, noise, sine, wet


def decay_time_s(response, rate=RATE):
    """Schroeder's backward integral, fitted from -5 to -35 dB."""
    remaining = np.cumsum(np.square(response).sum(axis=0)[::-1])[::-1]
    curve_db = 10 * np.log10(remaining / remaining[0] + 1e-30)
    fitted = np.flatnonzero((curve_db < -5) & (curve_db > -35))
    return -60 / np.polyfit(fitted / rate, curve_db[fitted], 1)[0]


def around(hz, audio):
    return signal.sosfilt(signal.butter(4, (hz / 1.1, hz * 1.1), "bandpass", fs=RATE, output="sos"), audio)


@pytest.mark.parametrize("rate", [22050, 48000, 96000])
@pytest.mark.parametrize("time_s", [0.3, 1, 3, 10])
def test_the_measured_decay_is_time_s(time_s, rate):
    response = wet(Reverb(time_s=time_s), impulse(1.2 * time_s, rate), rate)
    assert decay_time_s(response, rate) == pytest.approx(time_s, rel=0.1)


@pytest.mark.parametrize("settings", [{"size": 0.2}, {"size": 4}, {"room": "random"}, {"bandwidth_cents": 30}])
def test_the_room_does_not_change_the_time(settings):
    response = wet(Reverb(time_s=3, treble_ratio=1, **settings), impulse(4))
    assert decay_time_s(response) == pytest.approx(3, rel=0.03)


def test_treble_dies_by_its_ratio():
    response = wet(Reverb(time_s=3, treble_ratio=0.5), impulse(4))
    assert decay_time_s(around(8000, response)) == pytest.approx(1.5, rel=0.1)
    assert decay_time_s(around(400, response)) == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize("size", [0.5, 1, 2])
def test_the_wet_signal_is_about_as_loud_as_the_input(size):
    source = around(1000, noise(6)[0])
    assert level_db(wet(Reverb(size=size), source)[:, RATE:]) == pytest.approx(level_db(source), abs=1.5)


def test_predelay_shifts_the_response():
    early, late = (wet(Reverb(predelay_ms=ms), impulse(0.5)) for ms in (0, 100))
    assert not late[:, :4800].any()
    np.testing.assert_allclose(late[:, 4800:], early[:, :-4800], atol=1e-6)


def test_the_channels_differ():
    assert abs(np.corrcoef(wet(Reverb(), impulse(1)))[0, 1]) < 0.3


def test_bandwidth_widens_a_sine():
    def width_cents(effect):
        hz, power = signal.periodogram(wet(effect, sine(2000, 6))[0, 2 * RATE :], RATE, "hann")
        return np.sqrt(np.average((1200 * np.log2(hz[1:] / 2000)) ** 2, weights=power[1:]))

    assert width_cents(Reverb()) < 1
    assert 10 < width_cents(Reverb(bandwidth_cents=60)) < 30
