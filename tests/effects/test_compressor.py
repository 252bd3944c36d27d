import numpy as np
import pytest

from effects.compressor import Compressor
from tests.effects.bench import RATE, Bench, level_db, noise, sine, wet

HARD = {"threshold_db": -30, "ratio": 4, "knee_db": 0}


def steady(*levels_db, time_s=0.5, rate=RATE):
    """Each level in turn, with no crests for the detector to follow."""
    return np.repeat(10 ** (np.array(levels_db) / 20), round(time_s * rate))


def gains_db(compressor, source, rate=RATE):
    return 20 * np.log10(wet(compressor, source, rate) / source)


@pytest.mark.parametrize(
    ("settings", "curve_db"),
    [
        ({}, {-60: -60, -30: -30, -26: -29, -10: -25, 10: -20}),
        ({"knee_db": 12}, {-40: -40, -36: -36, -33: -33.281, -30: -31.125, -24: -28.5, -10: -25}),
        ({"ratio": 1}, {-40: -40, 0: 0}),
        ({"ratio": 100, "makeup_db": 9}, {-60: -51, 0: -20.7}),
    ],
)
def test_the_curve(settings, curve_db):
    output = wet(Compressor(**HARD | settings), steady(*curve_db))[0]
    assert 20 * np.log10(output[RATE // 2 - 1 :: RATE // 2]) == pytest.approx(list(curve_db.values()), abs=0.01)


@pytest.mark.parametrize("hz", [100, 1000, 9001])
@pytest.mark.parametrize(("averaging_ms", "detected_db"), [(0, -10), (30, -13.01)])
def test_a_tone_is_judged_by_its_peak_or_its_rms(averaging_ms, detected_db, hz):
    tone = sine(hz, 1, level=10 ** (-10 / 20))
    gain_db = level_db(wet(Compressor(**HARD, averaging_ms=averaging_ms), tone)[:, RATE // 2 :]) - level_db(tone)
    assert gain_db == pytest.approx(-0.75 * (detected_db + 30), abs=0.25)


@pytest.mark.parametrize("rate", [22050, 192000])
@pytest.mark.parametrize(("attack_ms", "release_ms"), [(1, 40), (10, 150), (50, 800)])
def test_attack_and_release_take_their_times(attack_ms, release_ms, rate):
    compressor = Compressor(**HARD, attack_ms=attack_ms, release_ms=release_ms)
    shares = gains_db(compressor, steady(-10, -50, time_s=1, rate=rate), rate)[0] / -15
    assert 1000 * np.argmax(shares > 1 - 1 / np.e) / rate == pytest.approx(attack_ms, rel=0.03)
    assert 1000 * np.argmax(shares[rate:] < 1 / np.e) / rate == pytest.approx(attack_ms + release_ms, rel=0.03)


@pytest.mark.parametrize(("link", "quiet_side_db"), [(1, -15), (0.4, -6), (0, 0)])
def test_the_quiet_side_shares_the_loud_ones_reduction(link, quiet_side_db):
    source, compressor = np.array([steady(-10), steady(-50)]), Compressor(**HARD, link=link)
    assert gains_db(compressor, source)[:, -1] == pytest.approx([-15, quiet_side_db], abs=0.01)
    assert gains_db(compressor, source[::-1])[:, -1] == pytest.approx([quiet_side_db, -15], abs=0.01)


def test_it_hardly_distorts_the_bass():
    power = abs(np.fft.rfft(wet(Compressor(**HARD), sine(50, 2))[0, RATE:])) ** 2
    assert 10 * np.log10(power[51:].sum() / power[50]) < -50


def test_with_no_attack_no_peak_gets_past():
    assert abs(wet(Compressor(preset="limiter"), noise(1, level=3))).max() < 10 ** (-2.7 / 20)


def test_it_has_let_go_before_it_sleeps():
    bench = Bench(Compressor(**HARD, release_ms=400))
    bench.run(steady(0))
    bench.run(np.zeros(round(bench.longest_silence_s * RATE)))
    assert level_db(bench.run(steady(-50, time_s=0.01))) == pytest.approx(-50, abs=0.01)
