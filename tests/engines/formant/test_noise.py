"""The noise stage."""

import numpy as np
import pytest
from scipy import signal, stats

from tests.engines.formant.listening import assert_same_shape, fixed, harmonic_levels, steady, stray_db
from tests.sound import RATE, band_rms, control, db, on, rms, spectrum, synth_with

BROAD = [{"hz": 3000, "bandwidth_hz": 3000}]


@pytest.mark.parametrize("rate", [22050, 48000, 96000])
@pytest.mark.parametrize("share", [0.01, 0.3, 1])
def test_noise_is_a_share_of_a_power_that_stays_the_same(share, rate):
    audio = steady(fixed(400, formants=BROAD, noise=share), 4, rate)
    assert stray_db(audio, 400, rate) == pytest.approx(10 * np.log10(share), abs=0.4)
    assert db(rms(audio) / 0.1) == pytest.approx(0, abs=0.2)


def test_a_whisper_has_the_vowels_envelope_and_no_rumble():
    clean, whisper = (steady(fixed(60, vowels=["e"], noise=share), 10) for share in (0, 1))
    assert_same_shape(harmonic_levels(whisper, 60, 60), harmonic_levels(clean, 60, 60), within_db=1.3)
    assert db(band_rms(whisper, 0, 12) / rms(whisper)) < -70


def test_the_bands_fill_the_spectrum_evenly():
    hz, power = spectrum(steady(fixed(200, formants=BROAD, noise=1), 10))
    by_place = np.bincount((hz % 200 // 20).astype(int), power)
    assert np.ptp(db(by_place) / 2) < 1


def test_the_harmonics_move_independently():
    """With one noise for all, their envelopes would be the same. Four leave a likeness of about a quarter."""
    audio = steady(fixed(200, formants=BROAD, noise=1), 4)[:, 0]
    turns = np.arange(len(audio)) * (200 / RATE)
    slow = [signal.resample_poly(audio * np.exp(-2j * np.pi * number * turns), 1, 240) for number in range(10, 20)]
    likeness = np.corrcoef(np.abs(slow))[np.triu_indices(10, 1)]
    assert likeness.mean() < 0.4


def test_a_low_whisper_does_not_crackle():
    """Gaussian noise has a kurtosis of 3, and the clean pulses many times that."""
    clean, whisper = (steady(fixed(100, formants=BROAD, noise=share), 2)[:, 0] for share in (0, 1))
    assert stats.kurtosis(whisper, fisher=False) < 7 < 30 < stats.kurtosis(clean, fisher=False)


@pytest.mark.parametrize(("stereo", "likeness"), [(True, 0), (False, 1)])
def test_each_channel_can_have_its_own_noise(stereo, likeness):
    audio = steady(fixed(200, formants=BROAD, noise=1, stereo=stereo), 2)
    assert np.corrcoef(audio.T)[0, 1] == pytest.approx(likeness, abs=0.1)


def test_breath_leaves_the_low_formants_clean():
    audio = steady(fixed(200, formants=[{"hz": 400}, {"hz": 6000}], noise=1, noise_above_hz=2000), 2)
    low, high = (signal.sosfilt(signal.butter(8, 2000, kind, fs=RATE, output="sos"), audio[:, 0]) for kind in "lh")
    assert stray_db(low, 200) < -25
    assert stray_db(high, 200) > -1


def test_a_note_inherits_no_noise_from_the_one_before():
    def second_note(first_key):
        synth = synth_with({"engine": "formant", "noise": 1})
        synth.send(on(first_key))
        synth.render(0.1)
        synth.send(control(120, 0))
        synth.render(0.1)
        synth.send(on(60))
        return synth.render(0.05)

    np.testing.assert_array_equal(second_note(40), second_note(80))
