"""Where in a recording its note lies: among hiss, a knock on the stand, or other takes."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dsp.analysis.background import Cleaned

_HOP_S = 0.001
_CYCLE_HOPS = 41  # a cycle of the lowest note
_NOTE_HOPS = 201  # averaged over this many hops, a note is louder than a knock
_GAP_HOPS = 100  # a tremolo's or a beat's dips are shorter
_GAP = 10 ** (-25 / 10)  # a gap's share of the power of the sound beyond it
_OVER_HISS = 2  # a note ends at this multiple of the hiss's power, where it is as loud as the hiss
_OTHER_NOTE = 10 ** (-12 / 10)  # another note has at least this share of this one's power


class Extent(NamedTuple):
    start: int
    end: int
    has_others: bool  # outside it, something is about as loud


def _means(powers: np.ndarray, hops: int) -> np.ndarray:
    return sliding_window_view(np.pad(powers, hops // 2), hops).mean(axis=1)


def _reach(powers: np.ndarray, hiss_power: float) -> int:
    """How many hops a note goes on from its loudest: until it is lost in hiss, or another sound begins."""
    highest = sliding_window_view(np.pad(powers, (0, _GAP_HOPS - 1), constant_values=np.inf), _GAP_HOPS).max(axis=1)
    beyond = np.maximum.accumulate(powers[::-1])[::-1]
    end = int(np.argmax(np.append(highest <= _OVER_HISS * hiss_power, True)))
    if not (gaps := np.flatnonzero((highest < _GAP * beyond)[:end])).size:
        return end
    rise = gaps[0] + np.argmax(powers[gaps[0] :] > 10 * _GAP * beyond[gaps[0]])
    return min(int(gaps[0] + powers[gaps[0] : rise].argmin()), end)


def _onset(peaks: np.ndarray, floor_peak: float) -> int:
    """The hop in which the note rises out of the silence or noise before it."""
    # Over 25 ms, so that the lull within a low note's cycle is not taken for silence.
    held = sliding_window_view(np.pad(peaks, (24, 0)), 25).max(axis=1)
    floor_peak = min(floor_peak, 0.5 * peaks.max())
    loud = int(np.argmax(peaks >= max(0.2 * peaks.max(), floor_peak)))
    noise = np.percentile(held[:loud], 20) if loud > 50 else 0.0
    threshold = max(np.clip(2 * noise, 0.003 * peaks.max(), 0.05 * peaks.max()), floor_peak)
    quiet = np.flatnonzero(held[:loud] < threshold)
    return int(quiet[-1]) if quiet.size else 0


def loudest_note(recording: Cleaned, sample_rate: int) -> Extent:
    """The extent of the loudest note, in samples."""
    mono, hiss_power = recording.mono, recording.hiss_power
    hop = max(round(_HOP_S * sample_rate), 1)
    hops = np.pad(mono, (0, -len(mono) % hop)).reshape(-1, hop)
    powers = np.einsum("ij,ij->i", hops, hops) / hop
    quick, slow = _means(powers, _CYCLE_HOPS), _means(powers, _NOTE_HOPS)
    near = max(int(slow.argmax()) - _NOTE_HOPS // 2, 0)
    loudest = near + int(quick[near : near + _NOTE_HOPS].argmax())
    first = max(loudest - _reach(quick[loudest::-1], hiss_power), 0)
    end = loudest + max(_reach(quick[loudest:], hiss_power), 1)
    first += _onset(np.abs(hops[first:end]).max(axis=1), recording.floor_peak)
    powers[first:end] = 0
    return Extent(first * hop, end * hop, bool(_means(powers, _NOTE_HOPS).max() > _OTHER_NOTE * slow.max()))
