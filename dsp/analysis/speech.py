"""Tells a word from a note by its pitch, which glides and never settles."""

import numpy as np

HOP_S = 0.01

_FASTEST_GLIDE_OCTAVES = 0.08  # the most in a hop; more is a jump, as between the notes of a chord
_LEAST_GLIDE_OCTAVES = 0.05
_SLOWEST_VIBRATO_HZ = 4


def gliding_pitch(track_hz: np.ndarray) -> float | None:
    """The median of a pitch track with hops of `HOP_S`, if it is like a word's."""
    voiced_hz = track_hz[track_hz > 0]
    if len(voiced_hz) < max(0.5 * len(track_hz), 10):
        return None
    steps = np.diff(np.log2(voiced_hz))
    is_glide = np.abs(steps) < _FASTEST_GLIDE_OCTAVES
    octaves = np.cumsum(steps * is_glide)
    travel = np.ptp([np.median(third) for third in np.array_split(octaves, 3)])
    is_spoken = is_glide.mean() > 0.85 and travel > _LEAST_GLIDE_OCTAVES and not _is_vibrato(octaves)
    return float(np.median(voiced_hz)) if is_spoken else None


def _is_vibrato(octaves: np.ndarray) -> bool:
    """Whether the pitch swings from one side of its middle to the other more often than in speech."""
    away = octaves - np.median(octaves)
    swings = np.count_nonzero(np.diff(away[np.abs(away) > _LEAST_GLIDE_OCTAVES / 2] > 0))
    return bool(swings >= max(3, 2 * _SLOWEST_VIBRATO_HZ * len(octaves) * HOP_S - 1))
