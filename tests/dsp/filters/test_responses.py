"""Measured responses of filters that stand still."""

import numpy as np
import pytest
from pydantic import ValidationError
from scipy import signal

from dsp.filters.filter import Filter
from tests.dsp.filters.bench import response_db, run

RATES = (22050, 44100, 48000, 96000, 192000)


def db(gain):
    return 20 * np.log10(gain)


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize(
    ("settings", "expected_db"),  # at 10 Hz, at the cutoff of 500 Hz, and at 8 kHz
    [
        ({"type": "lowpass", "q": 4}, (0, 12.04, None)),
        ({"type": "lowpass", "q": 4, "stages": 3, "gain_db": -6}, (-6, 6.04, None)),
        ({"type": "lowpass", "q": 0.5, "stages": 2}, (0, -12.04, None)),
        ({"type": "highpass", "q": 0.707}, (None, -3.01, 0)),
        ({"type": "bandpass", "q": 3}, (-37.5, 6.02, None)),
        ({"type": "peak", "q": 2, "gain_db": 9, "stages": 2}, (0, 9, 0)),
        ({"type": "low_shelf", "gain_db": -12}, (-12, -6, 0)),
        ({"type": "high_shelf", "gain_db": 12, "stages": 3}, (0, 6, 12)),
        ({"type": "lowpass_1pole"}, (0, -3.01, None)),
        ({"type": "highpass_1pole"}, (-33.98, -3.01, 0)),
        ({"type": "svf_lowpass", "q": 4}, (-6.02, 6.02, None)),
        ({"type": "svf_highpass", "q": 4}, (-73.98, 6.02, None)),
        ({"type": "svf_bandpass", "q": 4, "stages": 2}, (-73.98, 6.02, None)),
        ({"type": "ladder_lowpass", "q": 0.5}, (0, -12.04, None)),
        ({"type": "ladder_highpass", "q": 0.5}, (None, -12.04, 0)),
        ({"type": "ladder_bandpass", "q": 0.5}, (None, 0, None)),
    ],
)
def test_gains_are_the_settings(settings, expected_db, rate):
    found = response_db(settings | {"cutoff_hz": 500}, [10, 500, 8000], rate, seconds=0.1)
    for level, expected in zip(found, expected_db, strict=True):
        assert expected is None or level == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("kind", ["notch", "svf_notch"])
def test_a_notch_is_as_wide_as_its_q_says(kind):
    low, lower_edge, centre, upper_edge = response_db({"type": kind, "cutoff_hz": 200, "q": 2}, [5, 156.2, 200, 256.2])
    assert centre < low - 50
    assert (lower_edge - low, upper_edge - low) == pytest.approx((-3, -3), abs=0.1)


def test_single_precision_holds_a_sharp_resonance_at_ten_hertz():
    found = response_db({"cutoff_hz": 10, "q": 5}, [1, 10], 192000, seconds=1.5)
    assert found == pytest.approx([0.09, db(5)], abs=0.05)


@pytest.mark.parametrize("rate", RATES)
@pytest.mark.parametrize("kind", ["svf_lowpass", "svf_bandpass", "svf_highpass", "svf_notch"])
@pytest.mark.parametrize(("cutoff_hz", "q"), [(80, 1.2), (1500, 50), (4000, 2), (20000, 1.2), (20000, 8)])
def test_the_state_variable_filter_is_chamberlins_at_44100_at_every_rate(kind, cutoff_hz, q, rate):
    speed, damping = min(2 * np.pi * cutoff_hz / 44100, 1), 1 / q
    low, band, high = np.array([[0, speed**2, 0], [speed, -speed, 0], [1, -2, 1]])
    zeros = {"svf_lowpass": low, "svf_bandpass": band, "svf_highpass": high, "svf_notch": low + high}[kind]
    poles = [1, speed**2 + damping * speed - 2, 1 - damping * speed]
    frequencies = [100, 1000, 1490, 3000, 6000] if rate >= 44100 else [100, 1000, 1490]
    expected = db(abs(signal.freqz(zeros * damping**0.5, poles, frequencies, fs=44100)[1]))
    found = response_db({"type": kind, "cutoff_hz": cutoff_hz, "q": q}, frequencies, rate)
    assert found == pytest.approx(expected, abs={22050: 3, 44100: 0.02, 48000: 0.15}.get(rate, 0.8))


@pytest.mark.parametrize("rate", RATES)
def test_a_comb_peaks_or_dips_at_odd_multiples_of_its_cutoff(rate):
    settings = {"cutoff_hz": 150, "q": 2}  # a loop gain of 0.5375
    frequencies = [150, 300, 450]
    fed_back = response_db(settings | {"type": "comb_feedback"}, frequencies, rate)
    fed_forward = response_db(settings | {"type": "comb_feedforward"}, frequencies, rate)
    assert fed_back == pytest.approx([6.7, -3.74, 6.7], abs=0.05)
    assert fed_forward == pytest.approx([-6.7, 3.74, -6.7], abs=0.05)


@pytest.mark.parametrize("rate", [44100, 96000])
def test_a_ladder_at_full_resonance_sings_at_its_cutoff(rate):
    audio = run({"type": "ladder_lowpass", "cutoff_hz": 1000, "q": 1000}, np.eye(1, 32768)[0], rate)[0, 0, 16384:]
    assert audio.std() > 0.1
    assert abs(np.fft.rfft(audio)).argmax() * rate / len(audio) == pytest.approx(1000, rel=0.02)


def test_drive_adds_harmonics_to_a_ladder():
    def third_harmonic_db(drive_db):
        sine = np.sin(2 * np.pi * np.arange(8192) / 256)
        spectrum = abs(np.fft.rfft(run({"type": "ladder_lowpass", "drive_db": drive_db}, sine)[0, 0, 4096:]))
        return db(spectrum[48] / spectrum[16])

    assert third_harmonic_db(-20) < -70
    assert third_harmonic_db(20) > -20


def strongest_hz(settings):
    frequencies = np.arange(200, 3000, 10)
    return frequencies[response_db(settings | {"type": "formant"}, frequencies, seconds=0.05).argmax()]


@pytest.mark.parametrize(
    ("cutoff_hz", "expected_hz"), [(1000, 400), (2000, 1600), (1414.2, 1000), (4000, 800), (8000, 400)]
)
def test_the_cutoff_walks_round_the_vowels(cutoff_hz, expected_hz):
    vowels = {"vowels": [[{"hz": 400}], [{"hz": 800}], [{"hz": 1600}]], "sequence": [0, 2, 1]}
    assert strongest_hz({"cutoff_hz": cutoff_hz, "formant": vowels}) == expected_hz


def test_a_clear_vowel_holds_until_half_way():
    vowels = {"vowels": [[{"hz": 400}], [{"hz": 1600}]]}
    assert strongest_hz({"cutoff_hz": 1189.2, "formant": vowels | {"clearness": 0.01}}) == 700
    assert strongest_hz({"cutoff_hz": 1189.2, "formant": vowels | {"clearness": 100}}) == 400


def test_formants_have_their_levels_and_one_that_a_vowel_lacks_is_silent():
    vowels = {"vowels": [[{"hz": 300, "q": 15}, {"hz": 6000, "q": 15, "gain_db": -10}], [{"hz": 300, "q": 15}]]}
    settings = {"type": "formant", "q": 1, "formant": vowels}
    assert response_db(settings | {"cutoff_hz": 1000}, [300, 6000]) == pytest.approx([12.04, 2.04], abs=0.05)
    assert response_db(settings | {"cutoff_hz": 2000}, [6000])[0] < -35


def test_vowels_go_by_name():
    assert strongest_hz({"cutoff_hz": 1000, "formant": {"vowels": ["a"]}}) == pytest.approx(730, abs=10)
    with pytest.raises(ValidationError, match="one of a, e, i, o, u"):
        Filter(formant={"vowels": ["y"]})
    with pytest.raises(ValidationError, match="from 0 to 1"):
        Filter(formant={"vowels": ["a", "o"], "sequence": [0, 2]})
