"""The spectra that Puckette's paper gives for each carrier and modulator, worked out here in the frequency domain."""

from typing import get_args

import numpy as np
import pytest
from scipy import special

from engines.formant.vowels import named_vowel
from engines.formant.waves import Carrier, Modulator
from tests.engines.formant.listening import assert_same_shape, fixed, harmonic_levels, steady, stray_db
from tests.sound import control, db, hz_of, on, rms, synth_with

HZ, COUNT = 100, 100
OFFSETS = np.arange(-2 * COUNT, 2 * COUNT + 1)
EVERY_PAIR = [(carrier, modulator) for carrier in get_args(Carrier) for modulator in get_args(Modulator)]


def window_transform(terms, bins):
    return sum(term / 2 * (np.sinc(bins - at) + np.sinc(bins + at)) for at, term in enumerate(terms))


def carrier_lines(carrier, centre):
    if carrier == "cosines":
        return np.maximum(1 - np.abs(OFFSETS - centre), 0)
    return window_transform((0.5, 0.5), OFFSETS - centre)


def modulator_lines(modulator, width):
    if modulator == "cauchy":  # a straight line in dB, through -6 at half the width
        return 0.5 ** (np.abs(OFFSETS) / (width / 2))
    if modulator == "gaussian":  # Bessel's I
        return special.ive(OFFSETS, (width / 2) ** 2 / (2 * np.log(2)))
    if modulator == "fm":  # Bessel's J
        return 1j**OFFSETS * special.jv(OFFSETS, width / 2)
    if modulator == "pulse":
        return window_transform((0.5, 0.5), OFFSETS / max(width / 2, 1 / 2))
    return window_transform((0.40897, 0.5, 0.09103), OFFSETS / max(width / 2.36, 1 / 3))


def levels_of(formants, **layer):
    return harmonic_levels(steady(fixed(HZ, formants=formants, **layer), 0.2), HZ, COUNT)


@pytest.mark.parametrize(("centre", "width"), [(30, 8), (20.3, 1.5), (24.75, 0.4), (3.5, 6)])
@pytest.mark.parametrize(("carrier", "modulator"), EVERY_PAIR)
def test_a_formant_is_its_carrier_spread_by_its_modulator(carrier, modulator, centre, width):
    lines = np.convolve(carrier_lines(carrier, centre), modulator_lines(modulator, width), "same")
    folded = (lines + lines[::-1].conj())[(OFFSETS >= 1) & (OFFSETS <= COUNT)]
    levels = levels_of([{"hz": centre * HZ, "bandwidth_hz": width * HZ}], carrier=carrier, modulator=modulator)
    assert_same_shape(levels, folded)


@pytest.mark.parametrize("hz", [2000, 2030, 2075])
@pytest.mark.parametrize("modulator", ["cauchy", "gaussian", "pulse", "smooth_pulse"])
def test_the_centre_of_mass_is_the_centre_even_between_harmonics(modulator, hz):
    levels = levels_of([{"hz": hz, "bandwidth_hz": 300}], modulator=modulator)
    assert np.average(np.arange(1, COUNT + 1) * HZ, weights=levels) == pytest.approx(hz, abs=2)


@pytest.mark.parametrize("modulator", ["cauchy", "gaussian", "pulse", "smooth_pulse"])
def test_the_bandwidth_lies_between_the_points_of_half_height(modulator):
    levels = levels_of([{"hz": 4000, "bandwidth_hz": 600}], modulator=modulator, bandwidth_factor=2)
    assert db(levels[[33, 45]] / levels[39]) == pytest.approx([-6.02, -6.02], abs=0.15)


@pytest.mark.parametrize("modulator", ["pulse", "smooth_pulse"])
def test_overlapping_pulses_reach_a_bandwidth_of_nothing(modulator):
    levels = levels_of([{"hz": 1000, "bandwidth_hz": 0}], modulator=modulator)
    assert db(np.delete(levels, 9).max() / levels[9]) < -100


@pytest.mark.parametrize(("modulator", "within_db"), [("cauchy", 0.1), ("gaussian", 0.3), ("pulse", 0.1), ("fm", 1.5)])
def test_gain_is_a_formants_height_whatever_its_width(modulator, within_db):
    formants = [{"hz": 1500, "bandwidth_hz": 200}, {"hz": 6000, "bandwidth_hz": 900, "gain_db": -12}]
    levels = levels_of(formants, modulator=modulator)
    assert db(levels[40:].max() / levels[:40].max()) == pytest.approx(-12, abs=within_db)


def test_the_highest_formant_sets_the_level_and_tilt_only_the_balance():
    layer = fixed(HZ, formants=[{"hz": 1000, "gain_db": -6}, {"hz": 4000, "gain_db": -20}], tilt_db=4)
    audio = steady(layer)
    levels = harmonic_levels(audio, HZ, COUNT)
    assert db(levels[39] / levels[9]) == pytest.approx(-14 + 2 * 4, abs=0.05)
    assert db(rms(audio) / 0.1) == pytest.approx(-6, abs=0.05)


@pytest.mark.parametrize("rate", [22050, 96000])
@pytest.mark.parametrize(("carrier", "modulator"), EVERY_PAIR)
def test_every_key_is_as_loud_with_no_aliases_and_no_dc(carrier, modulator, rate):
    formants = [{"hz": 0, "bandwidth_hz": 2000}, {"hz": 3100, "bandwidth_hz": 5000}, {"hz": 9700, "bandwidth_hz": 900}]
    layer = {"engine": "formant", "carrier": carrier, "modulator": modulator, "formants": formants}
    synth = synth_with(layer, rate=rate)
    for key in (33, 58, 77, 91, 103, 117):
        synth.send(control(120, 0))
        synth.send(on(key))
        audio = synth.render(0.45)[rate // 20 :]
        assert db(rms(audio) / 0.1) == pytest.approx(0, abs=0.2)
        assert stray_db(audio, hz_of(key), rate) < -60


def test_formants_beyond_hearing_are_silent():
    assert not steady(fixed(HZ, formants=[{"hz": 12000}]), rate=22050).any()


@pytest.mark.parametrize("rate", [22050, 44100, 192000])
def test_a_vowel_is_the_same_at_every_rate(rate):
    """But for its broad fifth formant at the lowest rate, where that is narrowed so as not to alias."""
    peaks = [each.model_dump() for each in named_vowel("e", "tenor") if rate > 22050 or each.hz < 4000]
    layer = fixed(130, formants=peaks)
    expected = harmonic_levels(steady(layer), 130, 50)
    assert_same_shape(harmonic_levels(steady(layer, rate=rate), 130, 50, rate), expected)
