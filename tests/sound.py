"""Playing instruments and measuring sound, for all tests."""

import mido
import numpy as np

from synth import Synth

RATE = 48000


def on(key, velocity=127, channel=0):
    return mido.Message("note_on", note=key, velocity=velocity, channel=channel)


def off(key, channel=0):
    return mido.Message("note_off", note=key, channel=channel)


def control(number, value, channel=0):
    return mido.Message("control_change", control=number, value=value, channel=channel)


def hz_of(key):
    return 440 * 2 ** ((key - 69) / 12)


def synth_with(*layers, rate=RATE, seed=1, **instrument):
    """A synthesizer whose first part has these layers."""
    synth = Synth(rate, seed)
    synth.set("parts.0.instrument", {"layers": list(layers), **instrument})
    return synth


def play(*layers, key=69, velocity=127, seconds=1.0, **settings):
    """One held note."""
    synth = synth_with(*layers, **settings)
    synth.send(on(key, velocity))
    return synth.render(seconds)


def rms(audio):
    return float(np.sqrt(np.mean(np.square(audio, dtype=float))))


def db(gain):
    return 20 * np.log10(np.maximum(gain, 1e-20))


def cents(hz, reference_hz):
    return 1200 * np.log2(hz / reference_hz)


def spectrum(audio, rate=RATE):
    """Frequencies, and the power at each: they add up to the mean square. Stereo gives its left channel's."""
    mono = audio[:, 0] if audio.ndim == 2 else audio
    window = np.kaiser(len(mono), 14)
    power = np.abs(np.fft.rfft(mono * window)) ** 2 * 2 / (len(mono) * np.sum(window**2))
    return np.fft.rfftfreq(len(mono), 1 / rate), power


def band_rms(audio, low_hz, high_hz, rate=RATE):
    hz, power = spectrum(audio, rate)
    return float(np.sqrt(power[(hz >= low_hz) & (hz <= high_hz)].sum()))


def pitch_hz(audio, rate=RATE):
    """The centre of the power around the strongest partial."""
    hz, power = spectrum(audio, rate)
    strongest = hz[power.argmax()]
    near = np.abs(hz - strongest) <= max(0.03 * strongest, 6 * hz[1])
    return float(np.average(hz[near], weights=power[near]))


def click(audio):
    """The largest third difference. A smooth, low sound has next to none; a jump has twice its size."""
    return float(np.abs(np.diff(audio.astype(float), 3, axis=0)).max())
