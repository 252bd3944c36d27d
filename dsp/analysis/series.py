"""Finds a note's partials in its spectrum, from the lowest up: those found so far say where to look for the next.

A stiff string's partial n lies at n sqrt(1 + B n^2) times a constant. With B = 0 that is the harmonic series.
"""

import numpy as np

from dsp.analysis.partials import MOST_PARTIALS

_REACH = 0.3  # how far from its expected place a partial may lie, as a share of the pitch
_PROMINENCE_DB = 9  # a peak must stand this far over the spectrum around it to count as a partial
_STRAY_DB = 30  # what a peak at the edge of the reach must have over one at the expected place
_STIFFEST = 0.05
_TAKEOVER_DB, _LINE_DB = 4, 12  # what a stray needs over the partial, and over the spectrum around it


def _peak_near(levels_db: np.ndarray, expected: float, bins_per_ratio: float) -> tuple[float, float]:
    """Returns the peak's ratio, and its prominence in dB, which is 0 if there is no peak."""
    low, high = (min(round((expected + side) * bins_per_ratio), len(levels_db) - 1) for side in (-0.5, 0.5))
    bins = np.arange(low + 1, high)
    left, middle, right = levels_db[bins - 1], levels_db[bins], levels_db[bins + 1]
    strays = np.abs(bins / bins_per_ratio - expected) / _REACH
    is_peak = (middle > left) & (middle >= right) & (strays <= 1)
    if not is_peak.any():
        return expected, 0.0
    best = np.where(is_peak, middle - _STRAY_DB * strays, -np.inf).argmax()
    vertex = (left[best] - right[best]) / (left[best] - 2 * middle[best] + right[best]) / 2
    return (bins[best] + vertex) / bins_per_ratio, middle[best] - np.median(middle)


def _fit(ranks: np.ndarray, ratios: np.ndarray, prominences_db: np.ndarray) -> tuple[float, float]:
    """The constant and B. (ratio / n)^2 is a straight line over n^2; peaks that lie off it lose their say."""
    x, y = ranks**2, (ratios / ranks) ** 2
    weights = trust = (prominences_db * ranks) ** 2
    for _ in range(4):
        mean_x, mean_y = np.average(x, weights=weights), np.average(y, weights=weights)
        spread = np.sum(weights * (x - mean_x) ** 2)
        slope = np.clip(np.sum(weights * (x - mean_x) * (y - mean_y)) / spread, 0, _STIFFEST) if len(x) > 1 else 0.0
        intercept = max(mean_y - slope * mean_x, 0.5)
        weights = trust / (1 + ((ratios - ranks * np.sqrt(intercept + slope * x)) / 0.01) ** 2)
    return float(np.sqrt(intercept)), float(min(slope / intercept, _STIFFEST))


def fit_series(levels_db: np.ndarray, bins_per_ratio: float, top_ratio: float) -> tuple[np.ndarray, float, float]:
    """Each partial's ratio to the supposed pitch, the ratio at which the fitted series begins, and its B.

    A partial that is missing gets its place in the series.
    """
    found: dict[int, tuple[float, float]] = {}
    scale, stiffness = 1.0, 0.0

    def place(rank: int) -> float:
        return float(scale * rank * np.sqrt(1 + stiffness * rank**2))

    for rank in range(1, MOST_PARTIALS + 1):
        if place(rank) > top_ratio:
            break
        ratio, prominence_db = _peak_near(levels_db, place(rank), bins_per_ratio)
        # Far from their places, faint peaks are more often hum or the body's resonances than partials.
        if prominence_db > _PROMINENCE_DB + _STRAY_DB * abs(ratio - place(rank)) / _REACH:
            found[rank] = ratio, prominence_db
            scale, stiffness = _fit(np.array([*found], float), *np.array([*found.values()]).T)
    ratios = np.array([found[rank][0] if rank in found else place(rank) for rank in range(1, MOST_PARTIALS + 1)])
    return ratios[: max(np.count_nonzero(ratios <= top_ratio), 1)], place(1), stiffness


def with_strays(ratios: np.ndarray, energies_db: np.ndarray, bins_per_ratio: float) -> np.ndarray:
    """A line off the series, such as a marimba's third mode, takes the rank of a weaker partial near it."""
    ratios, above = ratios.copy(), np.append(ratios[1:], ratios[-1] + 1)
    for index in range(1, len(ratios)):
        low, high = (
            max((ratios[index - 1] + ratios[index]) / 2, ratios[index - 1] + 0.4),
            (ratios[index] + above[index]) / 2,
        )
        first = int(low * bins_per_ratio)
        around_db = energies_db[first : int(high * bins_per_ratio) + 2]
        if len(around_db) < 3 or not 0 < (peak := int(around_db.argmax())) < len(around_db) - 1:
            continue
        own_db = energies_db[round(ratios[index] * bins_per_ratio)]
        if around_db[peak] > max(own_db + _TAKEOVER_DB, float(np.median(around_db)) + _LINE_DB):
            ratios[index] = (first + peak) / bins_per_ratio
    return ratios
