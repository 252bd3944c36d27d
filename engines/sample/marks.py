"""Pitch marks for TD-PSOLA: one in each period, at the same place in the wave, where its energy is.

Picking peaks would hop between rivals, and every hop is heard. So the marks come from adding up the pitch track,
and are only pulled towards the peaks: slowly in a steady note, and quickly in speech, whose track is less exact.
"""

import itertools

import numpy as np

from dsp.analysis.periodicity import pitch_track
from engines.sample.records import MARK

_HOP_S = 0.005
_NOTE_OCTAVES = 2 / 12  # how far from its usual pitch a single note strays
_HISS_OCTAVES = 2  # so far above that, a voice's "pitch" is the whistle of a consonant
_VOWEL_HZ = 1500  # the highest RMS frequency of one
_WIDEST_GAP_S = 0.08
_QUIET = 10 ** (-40 / 10)  # a share of the highest power
_STEADY_PULL = 0.0004  # periods in a period: less than a cent
_SMOOTHED_PERIODS = 7


def pitch_marks(mono: np.ndarray, rate: int) -> np.ndarray:
    """MARK records, in order."""
    hz = _contour(mono, rate)
    edges = np.flatnonzero(np.diff(hz > 0, prepend=hz[0] <= 0, append=hz[-1] <= 0))
    marks: list[tuple[float, float]] = []
    hop_frames = np.arange(len(hz)) * (_HOP_S * rate)
    for first, last in itertools.pairwise(edges):
        start, end = (min(max(round((edge - 0.5) * _HOP_S * rate), 0), len(mono)) for edge in (first, last))
        frames = np.zeros(0)
        if hz[first]:
            cycles = np.cumsum(np.interp(np.arange(start, end), hop_frames[first:last], hz[first:last] / rate))
            frames = start + _voiced_marks(mono[start:end], cycles)
        if len(frames) > 1:
            marks += zip(frames, np.append(np.diff(frames), frames[-1] - frames[-2]), strict=True)
        else:
            marks += [(frame, 0.0) for frame in hop_frames[first:last]]
    return np.sort(np.array(marks, MARK), order="frame")


def close_loop(marks: np.ndarray, turn: float, loop_length: int) -> None:
    """Spreads over the loop what the marks have drifted in it, so that they fall alike at `turn` and a loop before."""
    frames = marks["frame"]
    early, late = (np.abs(frames - at).argmin() for at in (turn - loop_length, turn))
    if early != late and (period := marks["period"][late]) and marks["period"][early]:
        drift = (frames[late] - loop_length - frames[early] + period / 2) % period - period / 2
        frames -= drift * np.clip((np.arange(len(marks)) - early) / (late - early), 0, 1)


def _contour(mono: np.ndarray, rate: int) -> np.ndarray:
    """The pitch track. A single note has a pitch throughout, lest its attack or its tail stay behind on the root."""
    hz, _ = pitch_track(mono, rate, _HOP_S)
    if not hz.any():
        return hz
    starts = np.minimum((np.arange(len(hz)) * (_HOP_S * rate)).astype(int), len(mono) - 1)
    powers = np.add.reduceat(np.square(mono), starts)
    is_heard = powers > _QUIET * powers.max()
    usual_hz = np.median(hz[hz > 0])
    octaves = np.log2(np.maximum(hz, 1) / usual_hz)
    is_usual = np.abs(octaves) < _NOTE_OCTAVES
    is_slip = (hz > 0) & (np.abs(octaves) > 0.9)
    if not is_usual.any() or np.mean((is_usual | is_slip)[is_heard]) < 0.93 or np.mean(is_usual[is_heard]) < 0.7:
        slopes = np.add.reduceat(np.square(np.gradient(mono)), starts)
        is_dark = slopes < powers * (2 * np.pi * _VOWEL_HZ / rate) ** 2
        return _widened(hz * (octaves < _HISS_OCTAVES), is_heard & is_dark)
    return np.interp(np.arange(len(hz)), np.flatnonzero(is_usual), hz[is_usual])


def _widened(hz: np.ndarray, is_like_vowel: np.ndarray) -> np.ndarray:
    """While the mouth moves fast, one period is unlike the next, but the voice goes on at about its pitch."""
    for _ in range(round(_WIDEST_GAP_S / _HOP_S)):
        padded = np.pad(hz, 1)
        hz = np.where(is_like_vowel & (hz == 0), np.maximum(padded[:-2], padded[2:]), hz)
    return hz


def _voiced_marks(sound: np.ndarray, cycles: np.ndarray) -> np.ndarray:
    """The frames of the marks in a pitched stretch, given how many periods have passed at each frame."""
    if not len(cycles) or cycles[-1] < 2:
        return np.zeros(0)
    numbers, frames = np.arange(int(cycles[-1]) + 1), np.arange(len(sound))
    starts = np.searchsorted(cycles, numbers)
    crests = np.maximum(sound * (1 if np.sum(sound**3) >= 0 else -1), 0) ** 2
    pointers = np.add.reduceat(crests * np.exp(2j * np.pi * cycles), starts)
    pointers = _smoothed(pointers)
    wanted = np.angle(pointers) / (2 * np.pi)
    periods = 1 / np.gradient(cycles)[starts]
    pulls = _STEADY_PULL + _smoothed(np.abs(np.gradient(periods)) / periods)

    offsets, anchor = wanted.copy(), int(np.abs(pointers).argmax())
    for order, step in ((range(anchor + 1, len(numbers)), 1), (range(anchor - 1, -1, -1), -1)):
        for number in order:
            gap = (wanted[number] - offsets[number - step] + 0.5) % 1 - 0.5
            offsets[number] = offsets[number - step] + min(max(gap / 4, -pulls[number]), pulls[number])
    marks = np.interp(numbers + offsets, cycles, frames, left=-1, right=-1)
    return marks[marks >= 0]


def _smoothed(values: np.ndarray) -> np.ndarray:
    window = np.hanning(_SMOOTHED_PERIODS + 2)[1:-1]
    return np.convolve(values, window / window.sum())[_SMOOTHED_PERIODS // 2 :][: len(values)]
