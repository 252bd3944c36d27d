"""A note as partials: the level and frequency of each, frame by frame, and the noise that is left over.

Frames lie closer during the attack.
"""

from dataclasses import dataclass

import numpy as np

MOST_PARTIALS = 128
LONGEST_S = 20.0
SILENCE_DB = -180.0

FINE_HOP_S, COARSE_HOP_S = 0.0025, 0.01
FINE_S = 0.08  # how long the frames stay close

_VIBRATO_S = 0.5  # a window so long averages it out

BANDS = 24  # the number of bands of noise, evenly spaced on the mel scale
BAND_EDGES_HZ = np.geomspace(700 + 30, 700 + 20000, BANDS + 1) - 700


def frame_at(time_s: float) -> float:
    """The position of a time, counted in frames."""
    return min(time_s / FINE_HOP_S, FINE_S / FINE_HOP_S + (time_s - FINE_S) / COARSE_HOP_S)


def frame_times_s(count: int) -> np.ndarray:
    frames = np.arange(count)
    return np.maximum(frames * FINE_HOP_S, FINE_S + (frames - FINE_S / FINE_HOP_S) * COARSE_HOP_S)


def stiff_ratios(count: int, stiffness: float) -> np.ndarray:
    """The partials of a string with this inharmonicity coefficient, as multiples of its first."""
    ranks = np.arange(1, count + 1)
    return ranks * np.sqrt((1 + stiffness * ranks**2) / (1 + stiffness))


def power_sum_db(levels_db: np.ndarray) -> np.ndarray:
    """Adds levels as powers, over the last axis."""
    return 10 * np.log10(np.sum(10 ** (levels_db / 10), axis=-1))


@dataclass(frozen=True, eq=False)
class Partials:
    """A partial's frequency is `pitch_hz` times its ratio, moved by `pitch_cents` and by its own `wander_cents`."""

    pitch_hz: float
    stiffness: float  # says where the partials beyond the last would lie
    ratios: np.ndarray  # one for each partial
    phases: np.ndarray  # each partial's cosine phase at the start, in cycles
    pitch_cents: np.ndarray  # one for each frame
    wander_cents: np.ndarray  # one for each frame and partial
    levels_db: np.ndarray  # one for each frame and partial: RMS, in dB from full scale
    noise_db: np.ndarray  # one for each frame and band: RMS, in dB from full scale

    @property
    def key(self) -> float:
        return float(69 + 12 * np.log2(self.pitch_hz / 440))

    @property
    def times_s(self) -> np.ndarray:
        return frame_times_s(len(self.levels_db))

    @property
    def total_db(self) -> np.ndarray:
        """The total level of each frame."""
        return power_sum_db(self.levels_db)

    def loudest_db(self, span_s: float = 0.2) -> float:
        """The RMS level of its loudest stretch."""
        times_s = self.times_s
        powers = np.interp(np.arange(0, times_s[-1], FINE_HOP_S), times_s, 10 ** (self.total_db / 10))
        count = round(span_s / FINE_HOP_S)
        return float(10 * np.log10(np.convolve(powers, np.ones(count)).max() / min(count, len(powers))))

    def movement_cents(self) -> float:
        """The RMS of the pitch's departures from its middle, while the note is loud."""
        weights = np.gradient(self.times_s) * 10 ** (self.total_db / 20)
        return float(np.sqrt(np.average(self.pitch_cents**2, weights=weights)))

    def drift_cents(self) -> float:
        """Vibrato aside, how far the highest fifth of the note lies from its lowest."""
        times_s = np.arange(0, self.times_s[-1], FINE_HOP_S)
        weights = np.interp(times_s, self.times_s, 10 ** (self.total_db / 20))
        window, cents = np.hanning(round(_VIBRATO_S / FINE_HOP_S)), np.interp(times_s, self.times_s, self.pitch_cents)
        sums, totals = np.convolve(cents * weights, window), np.convolve(weights, window) + 1e-30
        order = np.argsort(slow_cents := sums / totals)
        return float(np.ptp(np.interp([0.2, 0.8], totals[order].cumsum() / totals.sum(), slow_cents[order])))

    def spectrum_db(self, from_s: float = 0) -> np.ndarray:
        """Each partial's share of the note's energy from then on."""
        energies_db = 10 * np.log10(
            (np.gradient(self.times_s) * (self.times_s >= from_s)) @ 10 ** (self.levels_db / 10)
        )
        return energies_db - power_sum_db(energies_db)
