import numpy as np
import pytest

from dsp.native.setup import Setup
from dsp.oscillator.oscillator import Oscillator
from dsp.oscillator.resonance import Resonance
from dsp.oscillator.wavetable import TABLE_REQUEST, TABLE_SCRATCH, build_table, pack_wave, top_harmonic, wavetable

FLAT = [1] * 64
PEAK = Resonance(points=[[250, -40], [1000, 0], [4000, -40]])


def table(hz=100, count=511, resonance=None, seed=0, **fields):
    return wavetable(pack_wave(Oscillator(**fields), resonance, Setup(48000)), hz, count, seed)


def spectrum(samples):
    return np.fft.rfft(samples[:-1], norm="forward") * 2


def request_table(room, resonance=None, center_octaves=0, width_octaves=0, hz=125, **fields):
    """The table, and the room that it left."""
    samples = np.full(room + 16, 7, np.float32)
    request = np.array((hz, 511, center_octaves, width_octaves, (0,), (samples.ctypes.data, room), 0), TABLE_REQUEST)
    build_table(pack_wave(Oscillator(**fields), resonance, Setup(48000)), np.zeros((), TABLE_SCRATCH), request)
    return np.split(samples, [2 ** request["size_bits"] + 1])


def test_a_sine_is_small_and_exact():
    assert table() == pytest.approx(np.sin(2 * np.pi * np.arange(129) / 128), abs=1e-6)


@pytest.mark.parametrize("count", [2, 7, 8, 63, 64, 65, 300, 511])
def test_it_is_the_band_limited_spectrum_at_the_level_of_a_sine(count):
    samples = table(count=count, wave="chirp", shape=0.7)
    wanted = Oscillator(wave="chirp", shape=0.7).spectrum()[: count + 1]
    ideal = np.fft.irfft(wanted.astype(complex), len(samples) - 1)
    assert samples[:-1] == pytest.approx(ideal * 0.5**0.5 / ideal.std(), abs=3e-5)
    assert samples[-1] == samples[0]


@pytest.mark.parametrize("count", [3, 20, 100, 511])
def test_its_size_is_the_smallest_that_interpolates_cleanly(count):
    def noise_db(samples):
        fine = np.interp(np.arange(0, len(samples) - 1, 1 / 32), np.arange(len(samples)), samples)
        powers = np.abs(np.fft.rfft(fine)) ** 2
        return 10 * np.log10(powers[count + 1 :].sum() / powers.sum())

    samples = table(count=count, wave="saw")
    assert noise_db(samples) < -76.5
    assert noise_db(samples[::2]) > -77.5


@pytest.mark.parametrize(("room", "size"), [(129, 128), (1024, 512), (1025, 1024), (20000, 8192)])
def test_it_stays_within_its_room(room, size):
    samples, rest = request_table(room, wave="saw")
    assert len(samples) == size + 1
    assert samples[:-1].std() == pytest.approx(0.5**0.5, rel=1e-4)
    assert (rest == 7).all()


def test_what_a_band_limit_leaves_is_not_turned_up():
    assert np.abs(table(count=1, harmonics=[0.0001, 1])).max() == pytest.approx(0.00005, rel=0.01)
    assert not table(count=0).any()


@pytest.mark.parametrize("hz", [50, 100, 250, 500])
def test_adaptive_harmonics_hold_a_peak_at_its_frequency(hz):
    samples = table(hz, harmonics=[0] * 9 + [1], adaptive={"base_hz": 200})
    assert np.abs(spectrum(samples)).argmax() * hz == 2000


@pytest.mark.parametrize(
    ("emphasis", "expected"),
    [("odd", [1, 0.25, 1, 0.25]), ("multiples", [0.25, 0.25, 1, 0.25]), ("transposed", [0.25, 0.25, 1, 0.25, 0, 0.75])],
)
def test_adaptive_emphasis(emphasis, expected):
    adaptive = {"base_hz": 100, "emphasis": emphasis, "multiple": 3, "amount": 0.75}
    found = np.abs(spectrum(table(harmonics=[1] * 4, adaptive=adaptive)))[1 : len(expected) + 1]
    assert found / found.max() == pytest.approx(expected, abs=1e-4)


def test_phase_randomness_keeps_the_levels_and_its_bounds():
    plain, turned = (spectrum(table(harmonics=FLAT, phase_randomness=amount))[1:65] for amount in (0, 0.005))
    assert np.abs(turned) == pytest.approx(np.abs(plain), rel=1e-4)
    shares = np.angle(turned / plain) / (2 * np.pi * 0.005 * np.arange(1, 65))
    assert 0 <= shares.min() < 0.1 < 0.9 < shares.max() <= 1.001


@pytest.mark.parametrize("pattern", ["scatter", "comb"])
def test_level_randomness_varies_the_colour_and_not_the_level(pattern):
    first, again, other = (table(seed=n, harmonics=FLAT, level_randomness=2, level_pattern=pattern) for n in (1, 1, 2))
    assert np.array_equal(first, again)
    assert np.abs(np.abs(spectrum(first)[:65]) - np.abs(spectrum(other)[:65])).max() > 0.1
    assert other[:-1].std() == pytest.approx(0.5**0.5, rel=1e-4)


def test_resonance_follows_its_points_and_is_flat_beyond_them():
    found_db = 20 * np.log10(np.abs(spectrum(table(125, resonance=PEAK, harmonics=FLAT)))[[1, 2, 4, 8, 16, 32, 64]])
    assert found_db - found_db.max() == pytest.approx([-40, -40, -20, 0, -20, -40, -40], abs=0.05)


def test_a_protected_fundamental_is_as_strong_as_the_peak():
    found = np.abs(
        spectrum(table(125, resonance=PEAK.model_copy(update={"protect_fundamental": True}), harmonics=FLAT))
    )
    assert found[1] == pytest.approx(found[8], rel=0.01)


@pytest.mark.parametrize(("center_octaves", "width_octaves", "peak_hz"), [(1, 0, 2000), (0, 1, 4000), (-1, -1, 250)])
def test_controllers_move_the_resonance(center_octaves, width_octaves, peak_hz):
    samples, _ = request_table(8193, PEAK, center_octaves, width_octaves, harmonics=FLAT)
    assert np.abs(spectrum(samples)).argmax() * 125 == peak_hz


@pytest.mark.parametrize("hz", [0, -5, 1e-20, 1e30, np.inf, np.nan])
def test_any_pitch_gives_a_finite_table(hz):
    samples, _ = request_table(8193, PEAK, hz=hz, wave="saw", adaptive={"strength": 2}, level_randomness=64)
    assert np.isfinite(samples).all()


def test_top_harmonic_ignores_rounding_noise():
    assert top_harmonic(Oscillator(harmonics=[1, 0, 0.001, 0])) == 3
    assert top_harmonic(Oscillator(wave="stretched_sine")) == 1
    assert top_harmonic(Oscillator(adaptive={})) == 511
