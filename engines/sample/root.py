"""The pitch at which a recording is heard, be it a note, a word or a tune."""

import numpy as np

from dsp.analysis.pitch import NoPitchError, note_pitch, pitch_track

_SYLLABLE_S = 0.15
_LONGEST_PHRASE_S = 20
_LONGEST_WORD_S = 3
_HOP_S = 0.01
_FASTEST_GLIDE_OCTAVES = 0.08  # in a hop; more is a jump, as between the notes of a chord
_LEAST_GLIDE_OCTAVES = 0.05
_SLOWEST_VIBRATO_HZ = 4


def root_pitch(mono: np.ndarray, rate: int) -> float:
    """Raises `NoPitchError`."""
    try:
        return spoken_pitch(mono, rate) or note_pitch(mono / np.abs(mono).max(), rate)
    except NoPitchError:
        if usual_hz := _phrase_pitch(mono[: _LONGEST_PHRASE_S * rate], rate):
            return usual_hz
        raise


def spoken_pitch(mono: np.ndarray, rate: int) -> float | None:
    """The median pitch of a sound that glides and never settles, as a word does."""
    if len(loud := np.flatnonzero(np.abs(mono) > 0.1 * np.abs(mono).max())) == 0:
        return None
    hz, _ = pitch_track(mono[loud[0] : loud[-1]][: _LONGEST_WORD_S * rate], rate, _HOP_S)
    voiced_hz = hz[hz > 0]
    if len(voiced_hz) < max(0.5 * len(hz), 10):
        return None
    steps = np.diff(np.log2(voiced_hz))
    is_glide = np.abs(steps) < _FASTEST_GLIDE_OCTAVES
    octaves = np.cumsum(steps * is_glide)
    travel = np.ptp([np.median(third) for third in np.array_split(octaves, 3)])
    is_spoken = is_glide.mean() > 0.85 and travel > _LEAST_GLIDE_OCTAVES and not _is_vibrato(octaves)
    return float(np.median(voiced_hz)) if is_spoken else None


def _is_vibrato(octaves: np.ndarray) -> bool:
    """It swings from one side of its middle to the other more often than speech does."""
    away = octaves - np.median(octaves)
    swings = np.count_nonzero(np.diff(away[np.abs(away) > _LEAST_GLIDE_OCTAVES / 2] > 0))
    return bool(swings >= max(3, 2 * _SLOWEST_VIBRATO_HZ * len(octaves) * _HOP_S - 1))


def _phrase_pitch(mono: np.ndarray, rate: int) -> float | None:
    """The median pitch of speech or a tune: unlike a chord, that is one note at a time."""
    hz, periodicity = pitch_track(mono, rate, _SYLLABLE_S / 10)
    clear = np.flatnonzero((hz > 0) & (periodicity > 0.8))
    if len(clear) < max(0.2 * len(hz), 10):
        return None
    agreed, tried = 0, clear[np.linspace(0, len(clear) - 1, 11).astype(int)[1:-1]]
    for hop in tried:
        start = max(round((hop / 10 - 0.5) * _SYLLABLE_S * rate), 0)
        try:
            agreed += abs(np.log2(note_pitch(mono[start : start + round(_SYLLABLE_S * rate)], rate) / hz[hop])) < 0.1
        except NoPitchError:
            continue
    return float(np.median(hz[clear])) if agreed > len(tried) / 2 else None
