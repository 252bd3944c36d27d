"""What a layer plays without an analysis: a reed, soft and loud, and a string to morph it into. All are made up."""

import functools

import numpy as np

from dsp.analysis.envelopes import Formants
from dsp.analysis.partials import BANDS, SILENCE_DB, Partials, frame_at, frame_times_s, stiff_ratios

_PITCH_HZ = 220
_RANKS = np.arange(1, 65)
_BORE = Formants(np.array([0.0, 1400, 2900]), np.array([1100.0, 500, 800]), np.array([0.0, -8, -11]))


def _note(levels_db: np.ndarray, stiffness: float = 0) -> Partials:
    ratios, still = stiff_ratios(len(_RANKS), stiffness), np.zeros(levels_db.shape)
    phases = _RANKS**2 / 16 % 1  # spread out, or the partials would pile up into a spike
    levels_db, noise_db = np.maximum(levels_db, SILENCE_DB), np.full((len(levels_db), BANDS), SILENCE_DB)
    return Partials(_PITCH_HZ, stiffness, ratios, phases, still[:, 0], still, levels_db, noise_db)


def _reed(slope_db: float) -> Partials:
    """Higher partials speak later."""
    times_s = frame_times_s(round(frame_at(0.5)))[:, None]
    rise_db = -20 * np.exp(-times_s / (0.006 * _RANKS**0.4))
    return _note(_BORE.levels_db(_RANKS * _PITCH_HZ) + slope_db * np.log2(_RANKS) + rise_db)


def _string() -> Partials:
    """Plucked near one end. Higher partials die sooner."""
    times_s = frame_times_s(round(frame_at(3)))[:, None]
    pluck_db = 20 * np.log10(np.hypot(np.sin(np.pi * _RANKS / 6.5), 0.1) / _RANKS**1.3)
    return _note(pluck_db - times_s * (7 + 1.2 * _RANKS), stiffness=2e-4)


@functools.cache
def built_in_recordings() -> dict[str, Partials]:
    return {"loud-reed": _reed(-2), "soft-reed": _reed(-9), "string": _string()}
