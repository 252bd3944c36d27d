"""The pitch at which a recording is heard, be it a note, a word or a tune."""

import numpy as np

from dsp.analysis.periodicity import pitch_track
from dsp.analysis.pitch import NoPitchError, note_pitch
from dsp.analysis.speech import HOP_S, gliding_pitch

_SYLLABLE_S = 0.15
_LONGEST_PHRASE_S = 20
_LONGEST_WORD_S = 3


def root_pitch(mono: np.ndarray, rate: int) -> float:
    """Raises `NoPitchError`."""
    try:
        return note_pitch(mono / np.abs(mono).max(), rate)
    except NoPitchError:
        if usual_hz := spoken_pitch(mono, rate) or _phrase_pitch(mono[: _LONGEST_PHRASE_S * rate], rate):
            return usual_hz
        raise


def spoken_pitch(mono: np.ndarray, rate: int) -> float | None:
    """The median pitch of a sound that glides and never settles, as a word does."""
    if len(loud := np.flatnonzero(np.abs(mono) > 0.1 * np.abs(mono).max())) == 0:
        return None
    hz, _ = pitch_track(mono[loud[0] : loud[-1]][: _LONGEST_WORD_S * rate], rate, HOP_S)
    return gliding_pitch(hz)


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
