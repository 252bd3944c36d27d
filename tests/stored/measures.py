"""What is measured of a stored file. It uses only what every release has, so that each can measure its own files."""

from pathlib import PurePath

import mido
import numpy as np

from synth import Synth

RATE = 48000
KEYS = 42, 57, 64  # the first is a hi-hat in a kit, and the bass of a split

_HELD_S, _TAIL_S = 0.6, 0.6
_WINDOWS_S = (0.01, 0.2), (0.2, 0.6), (0.65, 1.2)  # tapered, so that an onset may move by a few milliseconds
_BAND_EDGES_HZ = 62.5 * 2 ** (np.arange(17) / 2)
_FLOOR_DB = 50  # below the loudest band


def opened(file, seed=1):
    synth = Synth(RATE, seed)
    synth.load(file)
    return synth


def values(synth, is_session):
    """All parameters, with their defaults. A recording goes by its name alone."""
    paths = ["parts.0.instrument"]
    if is_session:
        paths += ["parts.1.instrument", "parts.2.instrument", "parts", "insertion_effects", "system_effects"]
        paths += ["name", "tuning", "master", "midi_learn", "set_list", "set_list_parts"]
    return {path: _without_folders(synth.get(path)) for path in paths}


def _without_folders(value):
    if isinstance(value, dict):
        return {key: _without_folders(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_without_folders, value))
    return PurePath(value).name if isinstance(value, str) and PurePath(value).is_absolute() else value


def fingerprint(synth, late_frames=0):
    """Of a chord with the wheel and a knob up, all in dB: bands and width by time, flutter, and how pure it is."""
    synth.send(mido.Message("control_change", control=1, value=90))
    synth.send(mido.Message("control_change", control=21, value=100))
    synth.render(0.1)
    for kind, after_frames in ("note_on", late_frames), ("note_off", round(_HELD_S * RATE)):
        for key in KEYS:
            synth.send(mido.Message(kind, note=key, velocity=100), frame=synth.frame + after_frames)
    audio = synth.render(_HELD_S + _TAIL_S).astype(float)
    levels = []
    for start_s, end_s in _WINDOWS_S:
        left, right = audio[round(start_s * RATE) : round(end_s * RATE)].T
        hz, power = _spectrum(left, right)
        levels += [*np.histogram(hz, _BAND_EDGES_HZ, weights=power)[0], power.sum(), _spectrum(left - right)[1].sum()]
    levels_db = 10 * np.log10(np.maximum(levels, max(levels) * 10 ** (-_FLOOR_DB / 10)))

    held = audio[round(0.1 * RATE) : round(_HELD_S * RATE)]
    envelope_db = 10 * np.log10(np.square(held).reshape(20, -1).mean(axis=1) + 1e-9)
    hz, power = _spectrum(*held.T)
    offsets_hz = [(hz + pitch / 2) % pitch - pitch / 2 for pitch in 440 * 2 ** ((np.array(KEYS) - 69) / 12)]
    stray_share = power[np.abs(offsets_hz).min(axis=0) > 6].sum() / power.sum()  # off the keys' harmonics
    return np.array([*levels_db, np.ptp(envelope_db), 10 * np.log10(stray_share + 1e-4)])


def _spectrum(*channels):
    window = np.hanning(len(channels[0]))
    power = sum(np.abs(np.fft.rfft(channel * window) / len(window)) ** 2 for channel in channels)
    return np.fft.rfftfreq(len(window), 1 / RATE), power
