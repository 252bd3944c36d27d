"""Finds a second note beside one whose partials are known: takes those out, and listens to what is left."""

import numpy as np

from dsp.analysis.partials import MOST_PARTIALS, stiff_ratios
from dsp.analysis.periodicity import fast_size
from dsp.analysis.pitch import NoPitchError, note_pitch

_LONGEST_S = 2
_REACH_CENTS = 40  # the reach to each side of a partial
_VIBRATO_CENTS = 80  # so near a partial, what is left is that partial's own
_LEAST_REACH_HZ = 6
_LEAST_SHARE = 0.04  # a share of the energy. Open strings that ring along have less
_HUM_HZ = np.array([50, 60, 100, 120])
_LEAST_LINE = 0.01  # a share of the energy that is left


def second_pitch_hz(mono: np.ndarray, sample_rate: int, pitch_hz: float, stiffness: float) -> float | None:
    mono = mono[: _LONGEST_S * sample_rate]
    bins = np.fft.rfft(mono, size := fast_size(len(mono)))
    hz, energy = np.fft.rfftfreq(size, 1 / sample_rate), np.sum(np.abs(bins) ** 2)
    partials_hz = pitch_hz * stiff_ratios(MOST_PARTIALS, stiffness)
    for partial_hz in partials_hz:
        reach_hz = max(partial_hz * (2 ** (_REACH_CENTS / 1200) - 1), _LEAST_REACH_HZ)
        bins[slice(*np.searchsorted(hz, (partial_hz - reach_hz, partial_hz + reach_hz)))] = 0
    powers = np.abs(bins) ** 2
    if powers.sum() < _LEAST_SHARE * energy:
        return None
    try:
        found_hz = note_pitch(np.fft.irfft(bins, size)[: len(mono)], sample_rate)
    except NoPitchError:
        return None
    if np.abs(np.log2(found_hz / partials_hz)).min() < _VIBRATO_CENTS / 1200:
        return None
    if np.abs(found_hz / _HUM_HZ - 1).min() < 0.008:  # the nearest keys lie 2 % off
        return None
    # A lone line is a resonance of the body, or a bar's mode.
    lines = [powers[np.abs(hz / (rank * found_hz) - 1) < 0.015].sum() for rank in range(1, 6)]
    return found_hz if sorted(lines)[-2] > _LEAST_LINE * powers.sum() else None
