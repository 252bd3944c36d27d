"""The pitch of a recorded note, or why it has none.

    loudest stretch -> vibrato straightened -> partials -> the harmonic series that explains them

The strongest partial is often not the pitch, and the lowest may be missing. A chord fits a series too, that of a
common subharmonic, but gives itself away: it has neither that fundamental nor its harmonics 5, 7, 11 and 13.
"""

from typing import NamedTuple

import numpy as np

from dsp.analysis.periodicity import HIGHEST_HZ, LOWEST_HZ, fast_size, pitch_track
from dsp.analysis.speech import HOP_S, gliding_pitch

_SILENCE = 10 ** (-80 / 20)
_SHORTEST_S = 0.04
_FEWEST_PERIODS = 5
_LONGEST_S = 1.5

_PROMINENCE = 10 ** (16 / 10)  # the least ratio of a partial's power over the noise around it
_FAINTEST = 10 ** (-36 / 20)  # a share of the strongest partial
_PARTIAL_CENTS = 40  # a partial's reach to each side: a section's players, or a piano's strings, make one partial
_SKIRT_CENTS = 78  # a weaker peak this near belongs to it too; a semitone away it is another note
_MOST_PARTIALS = 20
_LEAST_TONAL_SHARE = 0.3  # a share of the power

_TOLERANCE_CENTS, _PULLED_CENTS = 22, 50
_AUDIBLE_FUNDAMENTAL = 10 ** (-22 / 20)  # a share of the strongest partial
_PRIMES = np.array([5, 7, 11, 13, 17, 19])
_EMPHASIS = 1.3  # a partial counts by this power of its level, so that many faint knocks do not outvote it
_LEAST_EXPLAINED = 0.83
_RIVALS_UP_TO = 4.9  # times the fundamental
_WEAKEST_RIVAL = 10 ** (-16 / 20)
_OCTAVE_DOWN_GAIN = 0.05  # what a lower series must explain beyond a higher one


class NoPitchError(ValueError):
    """The sound is not one note. `kind` is "silence", "short", "noise" or "chord"."""

    def __init__(self, kind: str, message: str) -> None:
        super().__init__(message)
        self.kind = kind


class _Series(NamedTuple):
    hz: float
    explained: float  # its share of the partials
    is_unrivalled: bool  # its fundamental is strong, and no other note's could be near it, as in a struck bar


def note_pitch(mono: np.ndarray, sample_rate: float) -> float:
    """The pitch in Hz: the first partial, whether it sounds or not, in the middle of any vibrato or glide.

    Raises `NoPitchError`.
    """
    note = _loudest_stretch(np.asarray(mono, float), sample_rate)
    track_hz, periodicity = pitch_track(note, sample_rate, HOP_S)
    if track_hz.any() and len(note) / sample_rate * np.median(track_hz[track_hz > 0]) < _FEWEST_PERIODS:
        raise _too_short(len(note) / sample_rate)
    readings = [
        _partials(each, sample_rate) for each in (_straightened(note, sample_rate, track_hz, periodicity), note)
    ]
    tonal = [(hz, levels) for hz, levels, tonal_share in readings if tonal_share >= _LEAST_TONAL_SHARE]
    if not tonal:
        raise NoPitchError("noise", "it is noise, with no pitch")
    for hz, levels in tonal:
        series = _best_series(hz, levels)
        if series and (series.explained >= _LEAST_EXPLAINED or series.is_unrivalled):
            return gliding_pitch(track_hz) or series.hz  # a rough voice's subharmonics fit a series an octave low
    raise NoPitchError("chord", "it has several pitches, like a chord or a bell, and not one note")


def _too_short(length_s: float) -> NoPitchError:
    return NoPitchError("short", f"it is too short to have a pitch: it sounds for {1000 * length_s:.0f} ms")


def _loudest_stretch(mono: np.ndarray, sample_rate: float) -> np.ndarray:
    if mono.ndim != 1:
        raise TypeError("the pitch is that of one channel")
    if not np.isfinite(mono).all():
        raise NoPitchError("noise", "it is broken noise: some of its samples are not numbers")
    if not len(mono):
        raise _too_short(0)
    mono = mono - np.median(mono)
    if np.abs(mono).max() < _SILENCE:
        raise NoPitchError("silence", "it holds only silence")
    mono = mono[slice(*np.flatnonzero(np.abs(mono) > 0.01 * np.abs(mono).max())[[0, -1]])]
    if len(mono) < _SHORTEST_S * sample_rate:
        raise _too_short(len(mono) / sample_rate)
    size, sums = min(round(_LONGEST_S * sample_rate), len(mono)), np.cumsum(np.abs(np.append(0, mono)))
    start = np.argmax(sums[size:] - sums[:-size])
    return mono[start : start + size]


def _straightened(note: np.ndarray, sample_rate: float, track_hz: np.ndarray, periodicity: np.ndarray) -> np.ndarray:
    """Played faster where it is flat and slower where it is sharp, so that each partial is one line."""
    steps = np.diff(np.log2(np.maximum(track_hz, 1)))
    is_glide = (np.abs(steps) < 0.05) & (np.minimum(periodicity[1:], periodicity[:-1]) > 0.7)
    octaves = np.append(0, np.cumsum(steps * is_glide))
    frames = np.arange(len(note))
    octaves = np.interp(frames / (sample_rate * HOP_S), np.arange(len(octaves)), octaves)
    clock = np.cumsum(2 ** (octaves - np.average(octaves, weights=(note * np.hanning(len(note))) ** 2)))
    return np.interp(np.arange(clock[0], clock[-1]), clock, note)


def _partials(note: np.ndarray, sample_rate: float) -> tuple[np.ndarray, np.ndarray, float]:
    """The frequencies and relative levels of the lowest clear partials, and all partials' share of the power."""
    size = fast_size(2 * len(note))
    rise = np.linspace(0, 1, len(note))
    window = np.sin(np.pi * rise**0.7) ** 2  # leans to the start, where a struck note is
    powers = np.abs(np.fft.rfft((note - np.average(note, weights=window)) * window, size)) ** 2
    hz = np.arange(len(powers)) * (sample_rate / size)
    lobe_hz = 2.5 * sample_rate / len(note)
    powers[hz < 0.8 * LOWEST_HZ] = 0

    anchors_hz = np.geomspace(LOWEST_HZ, sample_rate / 2, 60)
    around = [
        powers[slice(*np.searchsorted(hz, (at / 1.3 - 6 * lobe_hz, at * 1.3 + 6 * lobe_hz)))] for at in anchors_hz
    ]
    floor = np.interp(hz, anchors_hz, [np.median(each) for each in around])
    is_peak = (powers > np.roll(powers, 1)) & (powers >= np.roll(powers, -1)) & (powers > _PROMINENCE * floor)
    peaks = np.flatnonzero(is_peak & (powers > 0.1 * _FAINTEST**2 * powers.max()))

    found, free = [], powers.copy()
    for peak in peaks[np.argsort(-powers[peaks])]:
        reach_hz = max(hz[peak] * (2 ** (_PARTIAL_CENTS / 1200) - 1), lobe_hz)
        band = slice(*np.searchsorted(hz, (hz[peak] - reach_hz, hz[peak] + reach_hz)))
        if free[peak] and free[band].sum() > 0.5 * powers[band].sum():
            found.append((np.average(hz[band], weights=free[band]), free[band].sum()))
            free[band] = 0
    if not found:
        return np.zeros(0), np.zeros(0), 0.0
    partials_hz, partial_powers = np.array(sorted(found)).T
    is_near = np.abs(np.log2(partials_hz[:, None] / partials_hz)) < _SKIRT_CENTS / 1200
    is_crest = partial_powers >= (is_near * partial_powers).max(axis=1)
    kept = np.flatnonzero(is_crest & (partial_powers > _FAINTEST**2 * partial_powers.max()))[:_MOST_PARTIALS]
    return partials_hz[kept], np.sqrt(partial_powers[kept] / partial_powers.max()), partial_powers.sum() / powers.sum()


def _best_series(hz: np.ndarray, levels: np.ndarray) -> _Series | None:
    """The highest fundamental that explains about as much as any."""
    guesses_hz = (hz[np.argsort(-levels)[:4], None] / np.arange(1, 17)).ravel()
    guesses_hz = guesses_hz[(guesses_hz >= LOWEST_HZ) & (guesses_hz <= HIGHEST_HZ)]
    fitted = [series for guess_hz in guesses_hz if (series := _fit(guess_hz, hz, levels))]
    return max(fitted, key=_merit, default=None)


def _merit(series: _Series) -> float:
    explained = max(series.explained, _LEAST_EXPLAINED * series.is_unrivalled)
    return explained + _OCTAVE_DOWN_GAIN * np.log2(series.hz)


def _fit(guess_hz: float, hz: np.ndarray, levels: np.ndarray) -> _Series | None:
    """The series near a guess, as stretched as a piano's string of that pitch may be, if one note could make it."""
    stiffest = min(5e-4 * max(guess_hz / 180, 1) ** 1.5, 0.03)
    stiffness = stiffest * np.linspace(0, 1, 9)[:, None, None] ** 2
    first_hz = guess_hz * 2 ** (np.arange(-30, 11, 5)[:, None] / 1200)
    squares = (hz / first_hz) ** 2 * (1 + stiffness)
    places = np.sqrt(2 * squares / (1 + np.sqrt(1 + 4 * stiffness * squares)))  # n, of f = n f0 sqrt(1 + B n^2)
    numbers = np.maximum(np.round(places), 1)
    misses = np.abs(places - numbers) / np.minimum(numbers * (2 ** (_TOLERANCE_CENTS / 1200) - 1), 0.15)
    closeness = np.maximum(1 - misses**2, 0) @ levels
    best = np.unravel_index(closeness.argmax(), closeness.shape)
    is_member = misses[best] < 1
    numbers, member_hz, member_levels = numbers[best][is_member].astype(int), hz[is_member], levels[is_member]
    if not is_member.any() or not _is_one_note(numbers, member_levels):
        return None
    rival = levels[~is_member & (hz < _RIVALS_UP_TO * guess_hz)].max(initial=0)
    if rival > max(0.6 * member_levels[numbers <= 2].max(initial=0), _WEAKEST_RIVAL) and numbers.min() == 1:
        return None  # another note, however loud the partials are that the two share
    fundamental = member_levels[numbers == 1].sum()
    first_partial_hz = _first_partial(numbers, member_hz, member_levels)
    # A resonance of the body or the room may pull the fundamental aside.
    is_pulled = (np.abs(np.log2(hz / first_partial_hz)) < _PULLED_CENTS / 1200) & (numbers.min() == 2)
    return _Series(
        first_partial_hz,
        (levels[is_member | is_pulled] ** _EMPHASIS).sum() / (levels**_EMPHASIS).sum(),
        fundamental > 0.3 and rival < _WEAKEST_RIVAL * fundamental,
    )


def _is_one_note(numbers: np.ndarray, levels: np.ndarray) -> bool:
    """Whether these harmonics belong to their own fundamental, rather than to several higher ones."""
    by_number = np.bincount(numbers, levels, _PRIMES[-1] + 2)
    if by_number[1] >= _AUDIBLE_FUNDAMENTAL and by_number[:5].max() > 0.3:  # else it is a thump or hum
        return True
    lowest = numbers[levels >= 0.2 * levels.max()].min()
    primes = _PRIMES[(numbers.min() <= _PRIMES) & (min(numbers.max(), max(3 * lowest + 1, 11)) >= _PRIMES)]
    is_there = by_number[primes] > 0.1 * np.maximum(by_number[primes - 1], by_number[primes + 1])
    run = np.count_nonzero(by_number[lowest : 3 * lowest + 1])  # the higher they start, the more it takes
    return run >= lowest + 1 and len(numbers) >= 4 and is_there.sum() > len(primes) / 2


def _first_partial(numbers: np.ndarray, hz: np.ndarray, levels: np.ndarray) -> float:
    """(f / n)^2 is a straight line over n^2, which is followed back to n = 1."""
    squares, weights = (hz / numbers) ** 2, levels / np.sqrt(numbers)
    if len(set(numbers)) < 3:
        return float(np.sqrt(np.average(squares, weights=(weights / numbers) ** 2)))
    return float(np.sqrt(np.polyval(np.polyfit(numbers**2, squares, 1, w=weights), 1)))
