"""The hum and hiss of a recording, as they are heard in the pauses around its note."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

_HOP_S, _HOPS = 0.05, 4  # a frame lasts this many hops, which resolves the lines of 50 Hz hum
_MOST_FRAMES = 24  # the most frames that a spectrum is averaged over
_LEAD_FRAMES, _TAIL_FRAMES = 3, 12  # the fewest frames that a pause lasts
_STEADY = 10 ** (2 / 10)  # the most that the power of a pause's frames differs
_LEAD, _TAIL, _FAINTEST = (10 ** (db / 10) for db in (-10, -25, -90))  # its power, of the loudest frame's
_LINE = 10  # times the power around it
_LINE_REACH_BINS = 15  # the bins to each side that count as a line's surroundings
_HIGHEST_HUM_HZ = 4000
_CREST = 4.5
_MARGIN = 3  # so many times the hum's power is taken out, as it is never quite steady


class Cleaned(NamedTuple):
    """A recording without its background noise. The levels are 0 if it has no pause."""

    mono: np.ndarray  # without hum
    hiss_power: float = 0.0  # the hiss that is left
    floor_peak: float = 0.0  # the peak of hum and hiss. Right before an attack, which masks it, the hum is still there


def _powers(mono: np.ndarray, hop: int) -> np.ndarray:
    """The power spectrum of each frame."""
    hops = mono[: len(mono) // hop * hop].reshape(-1, hop)
    return sliding_window_view(np.einsum("ij,ij->i", hops, hops) / hop, _HOPS).mean(axis=1)


def _pause(powers: np.ndarray) -> np.ndarray:
    """Frames that hold the lowest level. After the note it takes more to be sure, as it may be dying away."""
    lead = powers[: np.argmax(powers > _LEAD * powers.max())]
    for among, fewest, loudest in ((lead, _LEAD_FRAMES, _LEAD), (powers, _TAIL_FRAMES, _TAIL)):
        if len(among) >= fewest and _FAINTEST < (floor := np.percentile(among, 5)) / powers.max() < loudest:
            frames = np.flatnonzero((among < _STEADY * floor) & (among > floor / _STEADY))
            if len(frames) >= fewest:
                return frames
    return np.zeros(0, int)


def _window(hop: int) -> np.ndarray:
    return np.hanning(_HOPS * hop + 1)[:-1]


def _spectrum(mono: np.ndarray, hop: int, frames: np.ndarray) -> np.ndarray:
    pieces = sliding_window_view(mono, _HOPS * hop)[hop * frames[:: 1 + len(frames) // _MOST_FRAMES]]
    return np.mean(np.abs(np.fft.rfft(pieces * _window(hop))) ** 2, axis=0)


def _without(mono: np.ndarray, hop: int, hum: np.ndarray) -> np.ndarray:
    """Spectral subtraction, which changes no bin by much more than its hum, and so leaves an attack sharp."""
    window, size = _window(hop), _HOPS * hop
    padded, taken = np.pad(mono, size), np.zeros(len(mono) + 2 * size)
    for start in range(0, len(mono) + size, hop):
        bins = np.fft.rfft(padded[start : start + size] * window)[: len(hum)]
        shares = np.minimum(_MARGIN * hum / (np.abs(bins) ** 2 + 1e-30), 1)
        taken[start : start + size] += np.fft.irfft(bins * shares, size) * window
    return mono - taken[size:-size] * (hop / np.sum(window**2))


def cleaned(mono: np.ndarray, sample_rate: int) -> Cleaned:
    """Hiss stays: under a note it cannot be told from breath."""
    hop = round(_HOP_S * sample_rate)
    if (
        len(mono) < (_HOPS + _LEAD_FRAMES) * hop
        or not mono.any()
        or not (pause := _pause(powers := _powers(mono, hop))).size
    ):
        return Cleaned(mono)
    quiet, loud = _spectrum(mono, hop, pause), _spectrum(mono, hop, np.array([powers.argmax()]))
    if quiet[loud > np.maximum(_LINE * quiet, 1e-3 * loud.max())].sum() > 0.5 * quiet.sum():
        return Cleaned(mono)  # no pause, but the note itself, played softly or dying away
    low = quiet[: round(_HIGHEST_HUM_HZ * _HOPS * _HOP_S)]
    around = sliding_window_view(np.pad(low, _LINE_REACH_BINS, "reflect"), 2 * _LINE_REACH_BINS + 1)
    hum = np.where(low > _LINE * np.percentile(around, 30, axis=1), low, 0)
    floor_peak = _CREST * float(np.median(powers[pause])) ** 0.5
    if hum.sum() > 0.1 * quiet.sum():
        mono = _without(mono, hop, hum)
    return Cleaned(mono, float(np.median(_powers(mono, hop)[pause])), floor_peak)
