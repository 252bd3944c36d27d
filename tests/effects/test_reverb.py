import numpy as np
import pytest
from scipy import signal

from effects.lowpass_reverb import LowpassReverb
from effects.reverb import Reverb
from effects.schroeder import Schroeder
from tests.effects.bench import RATE, around, decay_time_s, echo_density, impulse, level_db, noise, sine, wet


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


@pytest.mark.parametrize("model", [Reverb, Schroeder])
@pytest.mark.parametrize("size", [0.5, 1, 2])
def test_the_wet_signal_is_about_as_loud_as_the_input(size, model):
    source = around(1000, noise(6)[0])
    assert level_db(wet(model(size=size), source)[:, RATE:]) == pytest.approx(level_db(source), abs=1.5)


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


@pytest.mark.parametrize("time_s", [0.7, 4])
def test_schroeders_reverb_takes_its_time_at_every_frequency(time_s):
    response = wet(Schroeder(time_s=time_s), impulse(1.2 * time_s))
    times_s = [decay_time_s(around(hz, response, octaves=1)) for hz in (500, 4000, 15000)]
    assert times_s == pytest.approx([time_s] * 3, rel=0.05)


def test_it_is_four_combs_and_then_all_passes():
    bare = wet(Schroeder(diffusion=0, highpass_hz=None), impulse(0.06, 44100), 44100)[0]
    assert list(np.flatnonzero(bare) - sum(Schroeder.allpass_frames)) == [1318, 1622, 1814, 1966]
    sparse, smeared = (wet(Schroeder(diffusion=gain), impulse(2.5))[0] for gain in (0, 0.7))
    assert level_db(smeared) == pytest.approx(level_db(sparse), abs=0.01)
    assert echo_density(smeared[RATE // 4 : RATE]).mean() > 3 * echo_density(sparse[RATE // 4 : RATE]).mean()


@pytest.mark.parametrize("rate", [44100, 96000])
def test_the_low_pass_reverb_loses_what_a_mean_of_two_samples_would(rate):
    def comb(frames):
        """y(n) = x(n) + g / 2 * (y(n - M) + y(n - M - 1)), at 44.1 kHz."""
        y, gain = np.zeros(4 * 44100), 0.001 ** (frames / (3 * 44100))
        y[1] = 1
        for at in range(frames + 1, len(y) - frames, frames):
            y[at : at + frames] = gain / 2 * (y[at - frames : at] + y[at - frames - 1 : at - 1])
        return y[frames:][: 3 * 44100]

    expected, response = [*map(comb, LowpassReverb.comb_frames)], wet(LowpassReverb(time_s=3), impulse(3, rate), rate)
    for hz in (500, 3000, 6000):
        time_s = decay_time_s(around(hz, expected, 44100), 44100)
        assert decay_time_s(around(hz, response, rate), rate) == pytest.approx(time_s, rel=0.05)
