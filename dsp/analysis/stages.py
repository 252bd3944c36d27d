"""The stages of a note: how long its attack is, and whether it dies away or can be looped."""

import numpy as np

from dsp.analysis.partials import COARSE_HOP_S, FINE_HOP_S, Partials

_BODY_DB = -15  # the part of a note down to this far from its loudest tells whether it decays
_SLOWEST_DECAY_DB_PER_S = 1.2  # a wind player's breath runs out more slowly, and a piano's bass dies faster
_SLOWEST_STRIKE_S = 0.12  # a note that rises for longer is blown or bowed
_SLOWEST_FADE_DB_PER_S = 8  # the slowest fade that counts as intended
_SMOOTHING_S = 0.05
_MATCH_S = 0.15  # the two ends of a loop must be alike for this long before them: about a cycle of vibrato


def _course_db(partials: Partials, smoothing_s: float) -> tuple[np.ndarray, np.ndarray]:
    """Even times, and the level at each."""
    times_s = np.arange(0, partials.times_s[-1], FINE_HOP_S)
    powers = np.interp(times_s, partials.times_s, 10 ** (partials.total_db / 10))
    reach = min(round(smoothing_s / FINE_HOP_S / 2), len(powers) // 8)
    return times_s, 10 * np.log10(np.convolve(np.pad(powers, reach, "edge"), np.ones(2 * reach + 1), "valid"))


def _body(partials: Partials, smoothing_s: float) -> tuple[np.ndarray, np.ndarray]:
    times_s, levels_db = _course_db(partials, smoothing_s)
    end = max(np.flatnonzero(levels_db >= levels_db.max() + _BODY_DB)[-1] + 1, 2)
    return times_s[:end], levels_db[:end]


def attack_s(partials: Partials) -> float:
    """How long it takes to come within 3 dB of the level that it reaches, or that it mostly holds."""
    times_s, levels_db = _body(partials, 0)
    reached_db = levels_db.max() if decays(partials) else np.median(levels_db)
    return float(max(times_s[np.argmax(levels_db >= reached_db - 3)], FINE_HOP_S))


def decays(partials: Partials) -> bool:
    """Whether it is loudest near its start and falls from there, as a struck or plucked note does."""
    times_s, levels_db = _body(partials, _SMOOTHING_S)
    peak = int(levels_db.argmax())
    if times_s[peak] > max(0.4 * times_s[-1], _SMOOTHING_S) or peak > 0.8 * len(times_s):
        return False
    swells = times_s[np.argmax(levels_db > levels_db[peak] - 3)] > _SLOWEST_STRIKE_S
    levels_db = np.maximum.accumulate(levels_db[::-1])[::-1]  # the dips of a tremolo are no decay
    # The median of the slopes between all pairs of points, which a release at the end cannot sway.
    points = np.unique(np.linspace(peak, max(0.85 * (len(times_s) - 1), peak + 1), 60).astype(int))
    early, late = (points[each] for each in np.triu_indices(len(points), 1))
    slope = np.median((levels_db[early] - levels_db[late]) / (times_s[late] - times_s[early]))
    least_slope = _SLOWEST_FADE_DB_PER_S if swells else _SLOWEST_DECAY_DB_PER_S
    return bool(slope > least_slope and slope * (times_s[points[-1]] - times_s[peak]) > 1)


def flutter_db(partials: Partials) -> float:
    """The RMS of the level's departures from a smooth course, between attack and release."""
    levels_db = _body(partials, 0)[1]
    levels_db = levels_db[len(levels_db) // 10 : len(levels_db) - len(levels_db) // 10]
    powers = np.vander(np.linspace(-1, 1, len(levels_db)), 3)
    return float(np.std(levels_db - powers @ np.linalg.lstsq(powers, levels_db, rcond=None)[0]))


def _steady_s(partials: Partials) -> tuple[float, float]:
    """The steady part of a note: from well after the attack to shortly before the release."""
    times_s, levels_db = _body(partials, 0.15)
    held_db = np.median(levels_db[len(levels_db) // 3 :])
    end_s = times_s[np.flatnonzero(levels_db >= held_db - 1)[-1]]
    start_s = min(attack_s(partials), end_s / 2)
    return start_s + 0.2 * (end_s - start_s), end_s - min(0.05, 0.1 * end_s)


def find_loop_s(partials: Partials) -> tuple[float, float]:
    """Two times in the sustain at which colour, level and vibrato are most alike.

    The second is late, so that a held note is the recording for as long as possible.
    """
    start_s, end_s = _steady_s(partials)
    times_s = partials.times_s
    frames = np.flatnonzero((times_s >= start_s) & (times_s <= end_s))
    if len(frames) < 4:
        return float(times_s[len(times_s) // 2 - 1]), float(times_s[-1])
    weights = 10 ** (partials.spectrum_db() / 80)  # softer partials count too, as they make the colour
    colour = partials.levels_db * np.sqrt(weights / weights.sum())
    features = np.column_stack([colour, 2 * partials.total_db, partials.pitch_cents / 4])
    lags = range(0, round(_MATCH_S / COARSE_HOP_S), 3)
    pasts = np.hstack([features[np.maximum(frames - lag, 0)] for lag in lags])
    squares = np.sum(pasts**2, axis=1)
    distances_db = np.sqrt(np.maximum(squares[:, None] + squares - 2 * pasts @ pasts.T, 0) / len(lags))

    shares = (times_s[frames] - times_s[frames[0]]) / (times_s[frames[-1]] - times_s[frames[0]])
    lengths = shares - shares[:, None]
    costs = np.where((lengths >= 0.3) & (shares >= 0.85), (distances_db + 0.5) * (2 - lengths), np.inf)
    first, last = np.unravel_index(costs.argmin(), costs.shape)
    return float(times_s[frames[first]]), float(times_s[frames[last]])
