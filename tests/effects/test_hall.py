import numpy as np
import pytest
from scipy import signal

from effects.hall import Hall
from effects.reverb import Reverb
from tests.effects.bench import RATE, Bench, around, decay_time_s, echo_density, impulse, level_db, noise, sine, wet

UNDAMPED = {"treble_ratio": 1, "lowpass_hz": None, "predelay_ms": 0}


@pytest.mark.parametrize("rate", [22050, 48000, 96000])
@pytest.mark.parametrize("time_s", [0.3, 1, 3, 10])
def test_the_measured_decay_is_time_s(time_s, rate):
    response = wet(Hall(time_s=time_s), impulse(time_s + 0.2, rate), rate)
    assert decay_time_s(around(1000, response, rate, octaves=1), rate) == pytest.approx(time_s, rel=0.05)
    assert decay_time_s(response, rate) == pytest.approx(time_s, rel=0.1)


@pytest.mark.parametrize("settings", [{"size": 0.2}, {"size": 3}, {"rate_hz": 0}, {"rate_hz": 4}, {"early": 0}])
def test_room_and_movement_do_not_change_the_time(settings):
    response = wet(Hall(time_s=3, **UNDAMPED, **settings), impulse(4))
    assert decay_time_s(response) == pytest.approx(3, rel=0.02)
    assert decay_time_s(around(15000, response)) == pytest.approx(3, rel=0.03)


@pytest.mark.parametrize(("bass_ratio", "treble_ratio"), [(1.5, 0.4), (0.5, 0.7)])
def test_bass_and_treble_die_by_their_ratios(bass_ratio, treble_ratio):
    response = wet(Hall(time_s=4, bass_ratio=bass_ratio, treble_ratio=treble_ratio, highpass_hz=None), impulse(6))
    assert decay_time_s(around(40, response, octaves=1)) == pytest.approx(4 * bass_ratio, rel=0.1)
    assert decay_time_s(around(1000, response)) == pytest.approx(4, rel=0.05)
    assert decay_time_s(around(8000, response)) == pytest.approx(4 * treble_ratio, rel=0.05)


@pytest.mark.parametrize("rate", [8000, 11025, 16000])
def test_a_file_with_no_treble_has_the_same_decay(rate):
    hall = Hall(time_s=8, treble_ratio=0.4)
    response, usual = wet(hall, impulse(8, rate), rate), wet(hall, impulse(8))
    for hz in (400, 2000):
        usual_s = decay_time_s(around(hz, usual, octaves=0.5))
        assert decay_time_s(around(hz, response, rate, octaves=0.5), rate) == pytest.approx(usual_s, rel=0.05)


@pytest.mark.parametrize("size", [0.2, 3])
def test_the_longest_and_most_tilted_tail_still_falls(size):
    hall = Hall(time_s=60, size=size, bass_ratio=3, treble_ratio=0.2, rate_hz=4, highpass_hz=None)
    levels_db = [level_db(part) for part in np.split(wet(hall, impulse(24, 22050), 22050), 4, axis=1)]
    assert np.diff(levels_db).max() < -2


@pytest.mark.parametrize(
    "settings", [{}, {"time_s": 0.3}, {"time_s": 20}, {"size": 0.2}, {"size": 3}, {"early": 2}, {"width": 0}]
)
def test_the_wet_signal_has_the_power_of_the_input(settings):
    hall = Hall(**UNDAMPED, **settings)
    assert 10 * np.log10(np.square(wet(hall, impulse(hall.time_s / 2 + 0.5))).sum(axis=1)) == pytest.approx(0, abs=0.5)


def test_echoes_are_as_dense_as_noise_after_a_tenth_of_a_second():
    def least_density(effect):
        return echo_density(wet(effect, impulse(1))[0, RATE // 10 :]).min()

    assert least_density(Hall(**UNDAMPED)) > 0.85 > least_density(Reverb(**UNDAMPED))


def test_the_decay_has_no_gap_or_flutter():
    response = wet(Hall(**UNDAMPED), impulse(1.04))[:, RATE // 25 :]
    levels_db = np.array([level_db(part) for part in np.split(response, 40, axis=1)])
    assert np.ptp(levels_db + 60 * np.arange(40) / 40 / Hall().time_s) < 3


def test_the_tail_does_not_ring():
    """Ringing is a tail that repeats itself, and whose power lies in a few frequencies."""

    def likeness_and_peakiness(model, **settings):
        tail = wet(model(time_s=3, **UNDAMPED, **settings), impulse(3))[0] * 10 ** np.linspace(0, 3, 3 * RATE)
        tail = tail[RATE // 2 :]
        repeats = signal.correlate(tail, tail)[len(tail) - 1 :]
        power = abs(np.fft.rfft(tail * np.hanning(len(tail)))[500:20000]) ** 2
        return np.array([abs(repeats[50:]).max() / repeats[0], np.mean(power**2) / power.mean() ** 2])

    moving, still = likeness_and_peakiness(Hall), likeness_and_peakiness(Hall, rate_hz=0)
    assert (moving < (0.06, 2.7)).all()  # noise has 0.015 and 2
    assert (moving < still).all()
    assert (still < likeness_and_peakiness(Reverb)).all()


def test_the_movement_keeps_the_pitch():
    hz, power = signal.periodogram(wet(Hall(), sine(440, 12))[:, 2 * RATE :], RATE, "hann")
    cents, weights = 1200 * np.log2(hz[1:] / 440), power.sum(axis=0)[1:]
    assert np.sqrt(np.average(cents**2, weights=weights)) < 4


@pytest.mark.parametrize(("width", "correlation"), [(1, 0), (0.5, 0.6), (0, 1)])
def test_the_channels_are_as_unrelated_as_width_says(width, correlation):
    response = wet(Hall(width=width), impulse(2))
    for band in (response, around(250, response, octaves=2), around(4000, response, octaves=1)):
        assert np.corrcoef(band)[0, 1] == pytest.approx(correlation, abs=0.1)


@pytest.mark.parametrize("sides", [(1, 0), (0, 1), (1, -1)])
def test_any_input_fills_both_sides(sides):
    source = np.outer(sides, impulse(2))
    assert [level_db(side) for side in wet(Hall(**UNDAMPED), source)] == pytest.approx([level_db(source)] * 2, abs=0.5)


def test_predelay_shifts_the_response():
    early, late = (wet(Hall(predelay_ms=ms, rate_hz=0), impulse(0.8)) for ms in (0, 500))
    assert not late[:, :24000].any()
    np.testing.assert_allclose(late[:, 24000:], early[:, :-24000], atol=1e-6)


def test_a_shorter_time_cuts_the_tail_that_is_sounding():
    bench = Bench(Hall(time_s=30, **UNDAMPED))
    bench.run(noise(1))
    bench.change(Hall(time_s=1, **UNDAMPED))
    assert decay_time_s(bench.run(np.zeros(2 * RATE))[:, RATE // 4 :]) == pytest.approx(1, rel=0.05)
