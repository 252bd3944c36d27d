"""Tracks the partials of one recorded note.

    pitch curve <-> places of the partials -> level and frequency of each, frame by frame -> what is left, as noise

The note is resampled so that its pitch stands still. Vibrato then smears no partial, however high, and each can be
measured at one fixed frequency. Where a partial is missing, what is measured is the noise in its place.
"""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from dsp.analysis.partials import (
    BAND_EDGES_HZ,
    BANDS,
    FINE_S,
    MOST_PARTIALS,
    SILENCE_DB,
    Partials,
    frame_at,
    frame_times_s,
    power_sum_db,
    stiff_ratios,
)
from dsp.analysis.periodicity import fast_size
from dsp.analysis.series import fit_series, with_strays

_TOP_HZ = 20000
_RUMBLE_HZ = 40  # short windows would spread what lies below, where nobody hears it, over the lowest band of noise
_NUTTALL = (0.355768, 0.487396, 0.144232, 0.012604)  # side lobes start at -93 dB and fall by 18 dB an octave
_FEWEST_CYCLES = 4  # with this many cycles in the window, its main lobe ends at the neighbouring partials
_SHORTEST_WINDOW_S, _LONGEST_WINDOW_S = 0.008, 0.028
_SHARPENED_S, _SHARPENINGS = 0.2, 2
_SERIES_CYCLES = 32  # the cycles in the window that finds the partials' places
_FARTHEST_PITCH_CENTS, _FARTHEST_WANDER_CENTS = 400, 40
_OFF_SERIES_CENTS = 60
_TAIL_DB = -80  # a note has ended this far below its loudest frame
_FAINT_DB = -85  # high partials that always stay this far below the loudest frame are left out
_FEWEST_PARTIALS = 24
_FINER = 4  # times as long is the window that tells tones from noise
_MEAN_OVER_MEDIAN = 2  # the ratio is 1.44 for the bins of white noise; this leaves room for a slope


class _Frames(NamedTuple):
    """Measurements, by frame and partial."""

    phasors: np.ndarray  # RMS level, and phase against a steady partial that starts at 0
    cents: np.ndarray  # the distance from where the partial was looked for


class _Steadied:
    """A note, resampled to a whole number of samples in each cycle of its moving pitch."""

    def __init__(self, mono: np.ndarray, sample_rate: int, pitch_hz: float) -> None:
        self.pitch_hz = pitch_hz
        self.top_ratio = min(min(0.475 * sample_rate, _TOP_HZ) / pitch_hz, 2 * MOST_PARTIALS)
        self._per_cycle = math.ceil(2.5 * self.top_ratio)
        low_hz = min(_RUMBLE_HZ, 0.75 * pitch_hz)
        self._dense, self._dense_rate = _oversampled(mono, sample_rate, low_hz, self.top_ratio * pitch_hz)
        self._length_s = len(mono) / sample_rate
        margin_s = max(_FEWEST_CYCLES / pitch_hz, min(_LONGEST_WINDOW_S, self._length_s / 2)) / 2
        self.times_s = frame_times_s(int(frame_at(self._length_s - margin_s)) + 1)
        self.follow(np.zeros(len(self.times_s)))

    def follow(self, pitch_cents: np.ndarray) -> None:
        self.pitch_cents = pitch_cents
        clock_s = np.arange(0, self._length_s, 1e-4)
        hz = self.pitch_hz * 2 ** (np.interp(clock_s, self.times_s, pitch_cents) / 1200)
        samples = (np.cumsum(hz) - hz[0]) * 1e-4 * self._per_cycle
        self._centres = np.interp(self.times_s, clock_s, samples).round().astype(int)
        self._samples = _cubic(self._dense, np.interp(np.arange(samples[-1]), samples, clock_s) * self._dense_rate)

    def _window_cycles(self, longest_s: float, fewest_cycles: float) -> np.ndarray:
        return np.maximum((2 * self.times_s).clip(_SHORTEST_WINDOW_S, longest_s) * self.pitch_hz, fewest_cycles)

    def sharpened(self, levels: np.ndarray, fewest_cycles: float) -> np.ndarray:
        """Undoes some of the windows' blur in the attack, by Gold's iteration. Low notes have most."""
        times_s = self.times_s[self.times_s < 2 * _SHARPENED_S]
        windows_s = self._window_cycles(_LONGEST_WINDOW_S, fewest_cycles) / self.pitch_hz
        places, blur = np.linspace(-0.5, 0.5, 65), np.zeros((len(times_s), len(times_s)))
        weights, frames = _window(places) / _window(places).sum(), np.arange(len(times_s))
        for frame, time_s in enumerate(times_s):
            seen = np.interp(time_s + places * windows_s[frame], times_s, frames, left=-2)
            blur[frame] = weights @ np.maximum(1 - np.abs(seen[:, None] - frames), 0)
        blurred = sharp = levels[: len(times_s)]
        shares = (2 - 2 * times_s[:, None] / _SHARPENED_S).clip(0, 1)
        for _ in range(_SHARPENINGS):
            sharp = sharp * ((blurred + 1e-20) / (blur @ sharp + 1e-20)).clip(0.5, 2) ** shares
        return np.vstack([sharp, levels[len(times_s) :]])

    def _windowed(self, longest_s: float, fewest_cycles: float) -> Iterator[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Yields, for each size of window, which frames have it, the samples around each of those, and the window.

        Windows grow with the time since the onset, so that they do not blur the attack.
        """
        sizes = self._window_cycles(longest_s, fewest_cycles) * self._per_cycle
        reach = int(sizes.max() / 2)
        pieces = sliding_window_view(np.pad(self._samples, (reach, reach + 1)), 2 * reach + 1)
        for size in np.unique(sizes):
            yield sizes == size, pieces[self._centres[sizes == size]], _window(np.arange(-reach, reach + 1) / size)

    def _waves(self, offsets: np.ndarray, ratios: np.ndarray) -> np.ndarray:
        return np.exp(2j * np.pi / self._per_cycle * np.outer(offsets, ratios))

    def frames(self, ratios: np.ndarray, longest_window_s: float) -> _Frames:
        sums, waves = np.empty((2, len(self.times_s), len(ratios)), complex), None
        for chosen, pieces, window in self._windowed(longest_window_s, _FEWEST_CYCLES):
            if waves is None:
                waves = self._waves(len(window) // 2 - np.arange(len(window)), ratios).view(float)
            pieces *= math.sqrt(2) / window.sum()
            sums[:, chosen] = [((pieces * each) @ waves).view(complex) for each in (window, np.gradient(window))]
        # Against the window's own, its slope's transform tells how far off a partial lies.
        slip = -(sums[1] * sums[0].conj()).imag / (np.abs(sums[0]) ** 2 + 1e-30) * self._per_cycle / (2 * np.pi)
        phasors = sums[0] * self._waves(-self._centres, ratios)
        return _Frames(phasors, 1200 * np.log2((1 + slip / ratios).clip(0.5, 2)))

    def remove(self, ratios: np.ndarray) -> None:
        """Subtracts these partials, each fading from one frame to the next."""
        phasors = math.sqrt(2) * self.frames(ratios, _LONGEST_WINDOW_S).phasors
        waves = self._waves(np.arange(np.diff(self._centres).max()), ratios)
        for frame, turns in enumerate(self._waves(self._centres[:-1], ratios)):
            span = self._samples[self._centres[frame] : self._centres[frame + 1]]
            early, late = ((phasors[frame : frame + 2] * turns) @ waves[: len(span)].T).real
            span -= early + (late - early) * np.linspace(0, 1, len(span), endpoint=False)
        self._samples[self._centres[-1] :] = 0

    def _band_powers(self, longest_window_s: float, padding: int) -> np.ndarray:
        powers = np.empty((len(self.times_s), BANDS))
        for chosen, pieces, window in self._windowed(longest_window_s, 0):
            size = fast_size(padding * len(window))
            bins = np.abs(np.fft.rfft(pieces * window, size)) ** 2 * (2 / size / np.sum(window**2))
            edges = np.ceil(BAND_EDGES_HZ * size / (self._per_cycle * self.pitch_hz)).astype(int)
            powers[chosen] = np.transpose([_noise_power(bins[:, low:high]) for low, high in itertools.pairwise(edges)])
        return powers

    def band_levels_db(self) -> np.ndarray:
        """The noise's levels, by frame and band."""
        # A longer window sees between the tones that are left. It also thins a knock, by no more than it is longer.
        ceilings = _FINER * self._band_powers(_FINER * _LONGEST_WINDOW_S, padding=1)
        powers = np.minimum(self._band_powers(_LONGEST_WINDOW_S, padding=2), ceilings)
        # Noise flickers by itself, and would do so twice over if its levels did too.
        calm = sliding_window_view(np.pad(powers, ((2, 2), (0, 0)), "edge"), 5, axis=0) @ np.array([1, 2, 3, 2, 1]) / 9
        levels = np.sqrt(np.where(self.times_s[:, None] < FINE_S, powers, calm))  # but a knock must stay short
        return np.maximum(20 * np.log10(self.sharpened(levels, 0) + 1e-20), SILENCE_DB)

    def _early_spectra(self) -> tuple[np.ndarray, float]:
        """The first two seconds' levels by frame and bin, while all partials are alive, and the bins per ratio."""
        samples = self._samples[: int(max(2 * self.pitch_hz, 2 * _SERIES_CYCLES) * self._per_cycle)]
        size = min(int(max(_SERIES_CYCLES, 0.1 * self.pitch_hz) * self._per_cycle), len(samples))
        pieces = sliding_window_view(samples, size)[:: size // 4] * _window(np.linspace(-0.5, 0.5, size))
        padded = fast_size(4 * size)
        return np.abs(np.fft.rfft(pieces, padded)) + 1e-20, padded / self._per_cycle

    def series(self, top_ratio: float) -> tuple[np.ndarray, float, float]:
        """Levels are averaged and not powers, or the thump of an attack would hide what follows."""
        levels, bins_per_ratio = self._early_spectra()
        return fit_series(20 * np.log10(levels.mean(axis=0)), bins_per_ratio, min(top_ratio, self.top_ratio))

    def with_strays(self, ratios: np.ndarray) -> np.ndarray:
        levels, bins_per_ratio = self._early_spectra()
        return with_strays(ratios, 10 * np.log10(np.sum(levels**2, axis=0)), bins_per_ratio)


def _window(places: np.ndarray) -> np.ndarray:
    """The analysis window, at places from -0.5 to 0.5."""
    waves = np.cos(2 * np.pi * np.outer(places.clip(-0.5, 0.5), range(len(_NUTTALL))))
    return waves @ _NUTTALL


def _oversampled(mono: np.ndarray, sample_rate: int, low_hz: float, top_hz: float) -> tuple[np.ndarray, float]:
    """What lies from `low_hz` to `top_hz`, at least four times as dense as that needs. With its new rate."""
    size = 64 * fast_size((len(mono) + sample_rate // 5) // 64)
    bins, hz = np.fft.rfft(mono - mono.mean(), size), np.fft.rfftfreq(size, 1 / sample_rate)
    bins *= np.sin(np.pi / 2 * np.minimum(2 * hz / low_hz - 1, (1.05 - hz / top_hz) / 0.05).clip(0, 1)) ** 2
    factor = 2.0 ** math.ceil(math.log2(8 * top_hz / sample_rate))
    return np.fft.irfft(bins, int(size * factor)) * factor, sample_rate * factor


def _cubic(samples: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """Lagrange's interpolation."""
    whole = positions.astype(int)
    x = positions - whole
    a, b, c, d = (samples[whole + offset] for offset in range(-1, 3))
    return (x - 1) * (x - 2) * (b * (x + 1) / 2 - a * x / 6) + x * (x + 1) * (d * (x - 1) / 6 - c * (x - 2) / 2)


def _noise_power(bins: np.ndarray) -> np.ndarray:
    """The noise power of each row.

    The median keeps a tone, such as a piano's phantom partial, from counting as noise.
    """
    if not bins.size:
        return np.zeros(len(bins))
    return np.minimum(bins.sum(axis=1), np.median(bins, axis=1) * (_MEAN_OVER_MEDIAN * bins.shape[1]))


def _weighted_median(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The weighted median of each row."""
    order = np.argsort(values)
    totals = np.take_along_axis(weights, order, -1).cumsum(-1)
    middle = (totals < totals[:, -1:] / 2).sum(-1, keepdims=True)
    return np.take_along_axis(values, np.take_along_axis(order, middle, -1), -1)


def _refine_pitch(note: _Steadied, ratios: np.ndarray, longest_window_s: float) -> None:
    """Moves the pitch curve by what the partials agree on. In noise they do not, and it stays."""
    phasors, cents = note.frames(ratios, longest_window_s)
    weights = np.abs(phasors) * ratios  # a higher partial tells the pitch more exactly
    errors_cents = _weighted_median(cents, weights)
    discord_cents = _weighted_median(np.abs(cents - errors_cents), weights)[:, 0]
    powers = np.sum(np.abs(phasors) ** 2, axis=1)
    trust = powers / (powers + 1e-5 * powers.max()) / (1 + (discord_cents / 20) ** 2)
    pitch_cents = (note.pitch_cents + trust * errors_cents[:, 0]).clip(-_FARTHEST_PITCH_CENTS, _FARTHEST_PITCH_CENTS)
    note.follow(np.convolve(np.pad(pitch_cents, 1, "edge"), [0.25, 0.5, 0.25], "valid"))


def _follow_lowest_partials(note: _Steadied) -> None:
    """High ones would leave their bands under a wide vibrato, so the first curve comes from the lowest that sound."""
    ranks = np.arange(1.0, min(int(note.top_ratio), 16) + 1)
    energies = np.sum(np.abs(note.frames(ranks, _SHORTEST_WINDOW_S).phasors) ** 2, axis=0).cumsum()
    count = max(int(np.searchsorted(energies, 0.5 * energies[-1])) + 1, 4)
    _refine_pitch(note, ranks[:count], _SHORTEST_WINDOW_S)


def _start_phases(note: _Steadied, ratios: np.ndarray, frames: _Frames, wander_cents: np.ndarray) -> np.ndarray:
    """The phases from which the partials, moving as they will be played, best meet the recording's early phases."""
    drift_hz = note.pitch_hz * ratios * (2 ** (wander_cents / 1200) - 1)
    steps = np.diff(note.times_s)[:, None] * (drift_hz[1:] + drift_hz[:-1]) / 2
    drift = np.vstack([np.zeros(len(ratios)), steps.cumsum(axis=0)])
    early = slice(int(frame_at(0.25)))
    return np.angle(np.sum((frames.phasors * np.exp(-2j * np.pi * drift))[early], axis=0)) / (2 * np.pi)


def track_partials(mono: np.ndarray, sample_rate: int, pitch_hz: float) -> Partials:
    """Tracks the partials of a note that starts at once, and whose pitch is about `pitch_hz`."""
    if pitch_hz > min(0.4 * sample_rate, 0.8 * _TOP_HZ):
        raise ValueError(f"its pitch of {pitch_hz:.0f} Hz is too high to analyse")
    if len(mono) / sample_rate < (shortest_s := max(2 * _FEWEST_CYCLES / pitch_hz, 0.03)):
        raise ValueError(f"the note is too short to analyse: at this pitch it must last {1000 * shortest_s:.0f} ms")
    note = _Steadied(mono, sample_rate, pitch_hz)
    _follow_lowest_partials(note)
    for window_s in (_LONGEST_WINDOW_S / 2, _LONGEST_WINDOW_S):
        _refine_pitch(note, note.series(_FEWEST_PARTIALS + 0.5)[0], window_s)
    in_series, first_ratio, stiffness = note.series(note.top_ratio)
    ratios = note.with_strays(in_series)

    frames = note.frames(ratios, _LONGEST_WINDOW_S)
    levels_db = np.maximum(20 * np.log10(note.sharpened(np.abs(frames.phasors), _FEWEST_CYCLES) + 1e-20), SILENCE_DB)
    total_db = power_sum_db(levels_db)
    clearness = ((levels_db - total_db[:, None] + 60) / 20).clip(0, 1)  # a faint partial's frequency is the noise's
    wander_cents = frames.cents.clip(-_FARTHEST_WANDER_CENTS, _FARTHEST_WANDER_CENTS) * clearness

    # The pitch is where the low partials lie on average, each against its place in the series.
    series_cents = 1200 * np.log2(in_series / stiff_ratios(len(ratios), stiffness) / first_ratio)
    weights = (np.abs(frames.phasors) * np.gradient(note.times_s)[:, None] * (ratios == in_series))[:, :8]
    centre_cents = np.average((note.pitch_cents[:, None] + wander_cents)[:, :8], weights=weights)
    first_ratio *= 2 ** (_weighted_median(series_cents[None, :8], weights.sum(axis=0)[None]).item() / 1200)
    if abs(math.log2(ratios[0] / first_ratio)) > _OFF_SERIES_CENTS / 1200 and weights[:, 0].sum() > 0.1 * weights.sum():
        first_ratio = ratios[0]  # a bar's modes fit no series, and its lowest is the note

    length = max(np.flatnonzero(total_db > total_db.max() + _TAIL_DB)[-1] + 1, 4)
    count = max(np.flatnonzero(levels_db.max(axis=0) > total_db.max() + _FAINT_DB)[-1] + 1, _FEWEST_PARTIALS)
    for _ in range(2):  # the second time takes what the windows blurred, which is no noise
        note.remove(ratios[:count])
    return Partials(
        pitch_hz=float(pitch_hz * first_ratio * 2 ** (centre_cents / 1200)),
        stiffness=stiffness,
        ratios=ratios[:count] / first_ratio,
        phases=_start_phases(note, ratios, frames, wander_cents)[:count],
        pitch_cents=note.pitch_cents[:length] - centre_cents,
        wander_cents=wander_cents[:length, :count],
        levels_db=levels_db[:length, :count],
        noise_db=note.band_levels_db()[:length],
    )
