"""Compares a resynthesis with its recording through a plain STFT. It shares no code with the analyser."""

import numpy as np
import soundfile

from synth import Synth
from tests.sound import control, on

HARMONICS = 20
ATTACK_S = 0.1

_HOP_S = 0.005
_ENDED_DB = -30  # from the loudest frame
FLOOR_DB = -90  # from the same, about a 16-bit file's range. The soft piano notes have no harmonics 12 to 20 above it


def read_mono(path):
    audio, rate = soundfile.read(path, always_2d=True)
    return audio.mean(axis=1), rate


def player(preset, rate):
    synth = Synth(rate, seed=1)
    synth.load(preset)

    def play(key, dynamics, seconds, wheel=0):
        synth.panic()
        synth.send(control(1, round(127 * wheel)))
        synth.render(0.3)
        synth.send(on(key, round(127 * dynamics)))
        return synth.render(seconds).mean(axis=1)

    return play


def from_onset(audio):
    return audio[np.argmax(np.abs(audio) > 0.05 * np.abs(audio).max()) :]


def _aligned(recording, resynthesis, rate):
    """From the recording's onset. A threshold alone may catch a different cycle in each, so the rises are matched."""
    size, span = round(0.01 * rate), round(ATTACK_S * rate)

    def rise(audio, before):
        start = len(audio) - len(from_onset(audio))
        audio = np.pad(audio, (before + size, before + span))[start:]
        return audio[size:], np.sqrt(np.convolve(audio[: span + 2 * before] ** 2, np.hanning(size), "valid"))

    (_, wanted), (resynthesis, got) = rise(recording, size), rise(resynthesis, 3 * size)
    rises = np.lib.stride_tricks.sliding_window_view(got, len(wanted))[::8]
    lag = 8 * np.argmax(rises @ wanted / np.linalg.norm(rises, axis=1))
    return from_onset(recording), resynthesis[size + lag : -3 * size - span]


def _places_hz(audio, rate, hz):
    """The strongest line near where the partials below it point, which follows a piano's stretch."""
    size = 1 << 17
    levels = np.abs(np.fft.rfft(audio[:rate] * np.hanning(len(audio[:rate])), size))
    places, gap_hz = [0.0], hz
    while len(places) <= HARMONICS and places[-1] + gap_hz + hz / 2 < min(0.45 * rate, 19000):
        low, high = (round((places[-1] + gap_hz + side * hz) * size / rate) for side in (-0.2, 0.2))
        is_clear = levels[low:high].max() > 10 * np.median(levels[low:high])
        places.append((low + levels[low:high].argmax()) * rate / size if is_clear else places[-1] + gap_hz)
        gap_hz = max((gap_hz + places[-1] - places[-2]) / 2, hz)
    return np.array(places[1:])


def harmonics_db(audio, rate, hz, places_hz):
    """By frame, from the first sample on, and by harmonic: the power within 0.4 of the pitch from its place."""
    size = round(max(0.03, 6 / hz) * rate)
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(audio, (size // 2, 0)), size)[:: round(_HOP_S * rate)]
    powers = np.abs(np.fft.rfft(frames * np.blackman(size), padded := 1 << size.bit_length()) / size) ** 2
    is_near = np.abs(np.fft.rfftfreq(padded, 1 / rate)[:, None] - places_hz) < 0.4 * hz
    return 10 * np.log10(powers @ is_near + 1e-20)


def differences_db(recording, resynthesis, rate, hz, tuning=1.0):
    """By frame and harmonic, after one gain for the whole note. The resynthesis is `tuning` times as high."""
    recording, resynthesis = _aligned(recording, resynthesis, rate)
    length = min(len(recording), len(resynthesis))
    places_hz = _places_hz(recording, rate, hz)
    wanted = harmonics_db(recording[:length], rate, hz, places_hz)
    got = harmonics_db(resynthesis[:length], rate, hz, places_hz * tuning)
    powers = np.sum(10 ** (wanted / 10), axis=1)
    end = np.flatnonzero(powers > powers.max() * 10 ** (_ENDED_DB / 10))[-1] + 1
    got -= 10 * np.log10(np.sum(10 ** (got[:end] / 10)) / powers[:end].sum())
    floor_db = 10 * np.log10(powers.max()) + FLOOR_DB
    return (np.maximum(got, floor_db) - np.maximum(wanted, floor_db))[:end]


def errors_db(*arguments):
    """The mean absolute difference in the attack, and in the rest."""
    sizes = np.abs(differences_db(*arguments))
    attack = min(round(ATTACK_S / _HOP_S), len(sizes) // 2)
    return float(sizes[:attack].mean()), float(sizes[attack:].mean())
