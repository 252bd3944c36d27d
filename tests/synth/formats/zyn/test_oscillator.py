"""The importers of oscillators, resonance curves and overtone positions."""

import numpy as np
import pytest
from pytest import approx

from dsp.oscillator.oscillator import Oscillator
from dsp.oscillator.overtones import Overtones
from dsp.oscillator.resonance import Resonance
from dsp.oscillator.spectral import HarmonicFilter
from dsp.oscillator.warp import Warp
from synth.errors import SynthWarning
from synth.formats.zyn.oscillator import oscillator, overtones, resonance
from tests.synth.formats.zyn.test_playing import branch, entries

K = np.arange(1, 512)


def imported(xml="", **values):
    return Oscillator(**oscillator(branch(entries(**values) + xml)))


def listed(tag, items):
    return "".join(f'<{tag} id="{id}">{entries(**values)}</{tag}>' for id, values in items.items())


def harmonics(items):
    return f"<HARMONICS>{listed('HARMONIC', items)}</HARMONICS>"


def test_the_default_is_a_sine_that_starts_downwards():
    assert imported().waveform_key() == Oscillator(harmonics=[-1]).waveform_key()


def test_listed_harmonics_replace_the_first():
    result = imported(harmonics({2: {"mag": 96, "phase": 96}, 3: {"mag": 48}}), base_function=2, base_function_par=31)
    assert (result.wave, result.shape) == ("pulse", approx(31.5 / 128, abs=1e-6))
    assert (result.harmonics, result.harmonic_phases) == ((0, 1, -0.5), (0, 0.25))


def test_levels_on_a_decibel_scale():
    result = imported(harmonics({1: {"mag": 0}, 2: {"mag": 96}, 3: {"mag": 64}}), harmonic_mag_type=3)
    assert result.harmonics == (1, -0.01)


def test_a_sine_ignores_harmonic_128():
    xml = harmonics({128: {"mag": 127}})
    assert not imported(xml).spectrum().any()
    assert imported(xml, base_function=1).spectrum().any()


def test_a_user_wave_keeps_its_complex_spectrum():
    xml = """<BASE_FUNCTION>
        <BF_HARMONIC id="1"><par_real name="cos" value="3"/><par_real name="sin" value="4"/></BF_HARMONIC>
        <BF_HARMONIC id="3"><par_real name="sin" value="-1"/></BF_HARMONIC></BASE_FUNCTION>"""
    assert imported(xml, base_function=127).spectrum()[:5] == approx([0, 0.6 + 0.8j, 0, -0.2j, 0], abs=1e-5)


def test_an_unknown_base_function_is_named():
    with pytest.warns(SynthWarning, match="base function 50"):
        assert imported(base_function=50).wave == "sine"


def original_gains(number, c, q):
    """Each filter's law in the original's own terms."""
    p = 1 - c
    low, knee = (1 - 0.99 * p**3) ** K, 0.5 * q**4 + 0.0001
    s, distance = 0.25 * p + 0.15 if p < 0.2 else p, K + 1 - 2 ** (7.5 * c)
    comb, z = np.pi * p**2 * 16 * (K / 32) ** 5 ** (2 * q - 1), K / (64 * (c + 0.05))
    return [
        np.where(low < knee, low**10 / knee**9, low),
        (1 - (1 - p**2) ** (K + 1)) ** (2 * q + 0.1),
        (1 - (1.001 - 0.999 * s**2) ** (0.05 * K**2 + 1)) ** 25**q,
        np.maximum((1 + distance**2 / (K + 1)) ** -(25**q), 1e-5),
        (np.abs(np.arctan(distance / (K / 10 + 1))) / 1.57) ** (6 * (3.9 * q**2 + 0.1)),
        np.where(2 ** (10 * c) >= K + 1, 1, 1 - q),
        np.where(2 ** (7 * c) < K + 1, 1, 1 - q),
        np.where(np.abs(2 ** (7 * c) - K) <= K // 2 + 1, 1, 1 - q),
        np.where(np.abs(2 ** (7 * c) - K) < K // 2 + 1, 1 - q, 1),
        np.cos(comb) ** 2,
        np.sin(comb) ** 2,
        (1 - (1 - q) ** 2) * np.cos(np.pi * np.minimum(K / (64 * (c + 0.2) ** 2), 1)) + 1.01 + (1 - q) ** 2,
        np.where(int(2 ** (7.2 * c)) == K, 2 ** (8 * q**2), 1),
        ((1 - z**2) ** 2 + (z / (q + 2 * p * q + 0.5)) ** 2) ** -1.5,
    ][number - 1]


@pytest.mark.parametrize("number", range(1, 15))
@pytest.mark.parametrize(("first", "second"), [(0, 20), (40, 70), (64, 0), (110, 100), (127, 126)])
def test_harmonic_filters(number, first, second):
    result = imported(filter_type=number, filter_par1=first, filter_par2=second).harmonic_filter
    wanted = original_gains(number, first / 128, second / 127)[:100]
    found = result.apply(np.append(0, K <= 100)).real[1:101]
    assert found == approx(wanted / wanted.max(), abs=0.005)


def test_a_comb_at_its_middle_is_even():
    assert imported(filter_type=10).harmonic_filter == HarmonicFilter(type="cosine_comb", harmonic=4, amount=0.5)


@pytest.mark.parametrize(
    ("name", "codes", "expected"),
    [
        ("base_function_modulation", (1, 127, 127, 0), Warp(depth=3.1, phase=1, speed=-1)),
        ("base_function_modulation", (2, 0, 0, 127), Warp(depth=0, phase=0, ripples=32)),
        ("base_function_modulation", (3, 127, 0, 0), Warp(curve="bump", depth=12.7, phase=0, sharpness=0.01)),
        ("base_function_modulation", (4, 64, 0, 127), Warp(depth=0, speed=4, offset=1)),
        ("modulation", (1, 127, 127, 127), Warp(depth=1.27, phase=-0.5, speed=31)),
        ("modulation", (3, 127, 0, 127), Warp(curve="bump", depth=5.11, phase=0.5, sharpness=6553.51)),
    ],
)
def test_warps(name, codes, expected):
    result = imported(base_function=1, **dict(zip((name, *(f"{name}_par{n}" for n in "123")), codes, strict=True)))
    assert (result.warp if name == "modulation" else result.wave_warp).model_dump() == expected.model_dump()


def test_a_sine_ignores_the_warp_of_its_wave():
    assert imported(base_function_modulation=1).wave_warp is None


def test_adjustment_and_shift():
    assert imported(spectrum_adjust_type=1, spectrum_adjust_par=0).spectrum_adjustment.power == 5
    assert imported(spectrum_adjust_type=1, spectrum_adjust_par=127).spectrum_adjustment.power == 0.125
    assert imported(spectrum_adjust_type=2, spectrum_adjust_par=127).spectrum_adjustment.threshold_db == -60
    assert imported(harmonic_shift=3).harmonic_shift == -3


@pytest.mark.parametrize(
    ("mode", "emphasis", "multiple"),
    [(1, "none", 2), (2, "odd", 2), (3, "multiples", 2), (6, "transposed", 3), (7, "multiples", 4)],
)
def test_adaptive_modes(mode, emphasis, multiple):
    adaptive = imported(adaptive_harmonics=mode).adaptive
    assert (adaptive.base_hz, adaptive.strength, adaptive.emphasis, adaptive.multiple) == (300, 1, emphasis, multiple)


def test_randomness():
    assert imported(rand=32).start_randomness == 0.5
    assert imported(rand=96).phase_randomness == 0.125
    assert imported(amp_rand_type=2, amp_rand_power=127).level_randomness == approx(15**1.5, rel=1e-5)


def test_every_code_at_its_extremes_is_in_range():
    names = ["base_function_par", "wave_shaping", "filter_par1", "filter_par2", "spectrum_adjust_par", "rand"]
    names += [f"adaptive_harmonics_{name}" for name in ("base_frequency", "power", "par")] + ["amp_rand_power"]
    kinds = {"filter_type": 1, "spectrum_adjust_type": 1, "adaptive_harmonics": 8, "amp_rand_type": 1}
    for code in 0, 255:
        assert np.isfinite(imported(base_function=4, **kinds, **dict.fromkeys(names, code)).spectrum()).all()


def curve(codes, **values):
    xml = entries(enabled=True, **values) + listed("RESPOINT", {id: {"val": code} for id, code in enumerate(codes)})
    return resonance(branch(xml))


def test_a_resonance_of_straight_lines_needs_only_its_corners():
    result = curve([*range(128), *[127] * 128], max_db=127, center_freq=0, octaves_freq=127)
    low_hz, step = 100 * 2**-5.125, 2 ** (10.25 / 256)
    wanted = [[low_hz, -127], [low_hz * step**127, 0], [low_hz * step**255, 0]]
    assert np.array(result["points"]) == approx(np.array(wanted), rel=1e-5)


def test_a_simplified_resonance_stays_within_a_tenth_of_a_decibel():
    codes = np.round(64 + 63 * np.sin(np.arange(256) / 15)).astype(int)
    result = curve(codes)
    hz = np.geomspace(result["points"][0][0], result["points"][-1][0], 256)
    assert 20 * np.log10(Resonance(**result).gains(hz)) == approx((codes - 127) * 20 / 127, abs=0.101)
    assert len(result["points"]) < 100
    assert resonance(branch("")) is None


@pytest.mark.parametrize(
    ("codes", "third_ratio"),
    [
        ((0, 255, 255, 0), 3),
        ((1, 255, 0, 0), 19),
        ((2, 255, 0, 0), 1.2),
        ((3, 0, 255, 0), 2.23971),
        ((4, 255, 255, 0), 1.016),
        ((5, 255, 128, 0), 4.99989),
        ((6, 170, 0, 0), 3.02003),
        ((7, 255, 0, 0), 2),
        ((2, 255, 0, 255), 1),
    ],
)
def test_overtone_positions(codes, third_ratio):
    assert Overtones(**overtones(*codes)).ratios(3)[2] == approx(third_ratio, abs=1e-4)


def test_subsynth_takes_the_amount_of_power_linearly():
    assert overtones(6, 51, 0, 0, linear_power=True)["amount"] == 0.2
