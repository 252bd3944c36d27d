import numpy as np
import pytest

from dsp.waveshapers import Shaper, shape_samples
from effects.distortion import Distortion
from tests.effects.bench import RATE, gains_db, impulse, level_db, noise, sine, wet
from tests.sound import play

PLAIN = {"output_db": 0, "highpass_hz": None}


def folded_db(effect, hz):
    """All that is audible and no harmonic, against the harmonics."""
    power = abs(np.fft.rfft(wet(effect, sine(hz, 2))[0, RATE:])[:18000]) ** 2
    harmonics = power[::hz].sum()
    return 10 * np.log10(power.sum() / harmonics - 1)


def test_antialiasing_removes_what_would_fold_back():
    assert folded_db(Distortion(antialias=False), 3001) > -45
    assert folded_db(Distortion(), 3001) < -70


def test_without_it_the_output_is_the_curve():
    source, shaper = noise(0.1), Shaper(type="sine", offset=0.2)
    distorted = wet(Distortion(shaper=shaper, antialias=False, input_db=20, invert=True, **PLAIN), source)
    np.testing.assert_allclose(distorted, shape_samples(shaper, -10 * source), atol=1e-5)


@pytest.mark.parametrize("antialias", [False, True])
def test_the_mix_does_not_comb(antialias):
    effect = Distortion(shaper=Shaper(drive=0), mix=0.5, antialias=antialias, **PLAIN)
    mixed = (1 - effect.outer_mix()) * impulse(0.01) + effect.outer_mix() * wet(effect, impulse(0.01))[0]
    assert gains_db(mixed, np.arange(100, 19000, 100)) == pytest.approx(0, abs=0.05)


def test_the_mixer_adds_no_early_dry_signal():
    """32 frames are half a cycle of key 78."""
    clean = {"type": "distortion", "shaper": {"drive": 0}, "mix": 0.5, **PLAIN}
    dry, mixed = (play({"engine": "add"}, key=78, effects=effects)[RATE // 2 :] for effects in ([], [clean]))
    assert level_db(mixed) == pytest.approx(level_db(dry), abs=0.05)


def test_mono_distorts_the_mean_of_the_channels():
    source = noise(0.1)
    np.testing.assert_allclose(wet(Distortion(stereo=False), source), wet(Distortion(), source.mean(axis=0)), atol=1e-5)


def test_a_low_pass_tames_the_harmonics_only_after_the_curve():
    def fifth_db(tone_first):
        spectrum = abs(np.fft.rfft(wet(Distortion(lowpass_hz=1000, tone_first=tone_first), sine(500, 1))[0]))
        return 20 * np.log10(spectrum[2500] / spectrum[500])

    assert fifth_db(True) - fifth_db(False) == pytest.approx(16, abs=1)
