"""The resonance curve. A few points are handles; many, as in imported instruments, are bars to draw over."""

import bisect
import math

import numpy as np

from dsp.oscillator.resonance import Resonance
from synth.pictures.picture import Action, Data, Position, axis, bars, curve, decibels, handle, link, picture

_MOST_HANDLES = 32
_HZ, _DB = (0.1, 1e6), (-200.0, 200.0)
_NEAREST = 1.001  # the ratio of two neighbours' frequencies
_RANDOM_POINTS = 24
_RANDOM_DEPTH_DB = 24


def _gains_db(resonance: Resonance, hz: np.ndarray) -> np.ndarray:
    """The curve's gains at `hz`, on the same scale as its points."""
    gains = resonance.gains(np.concatenate(([1], hz)))[1:]  # the first would count as the fundamental
    return decibels(gains**2) + max(gain_db for _, gain_db in resonance.points)


def resonance_pictures(resonance: Resonance, sample_rate: int) -> list[Data]:
    points_hz, gains_db = (list(column) for column in zip(*resonance.points, strict=True))
    x = axis("Frequency", "Hz", min(20, points_hz[0]), max(20000, points_hz[-1]), log=True)
    low_db, high_db = 12 * math.floor(min(*gains_db, -30) / 12 - 0.25), 12 * math.ceil(max(*gains_db, 0) / 12 + 0.25)
    y = axis("Gain", "dB", max(low_db, _DB[0]), min(high_db, _DB[1]))
    hz = np.unique([x["low"], *points_hz, x["high"]])
    curves, actions = [curve("Resonance", hz, _gains_db(resonance, hz))], resonance_actions(resonance)
    if len(points_hz) > _MOST_HANDLES:
        drawn = bars("points", points_hz, gains_db, pairs=True)
        return [picture("resonance", "Resonance", x, y, curves, bars=drawn, actions=actions)]

    lows, highs = [_HZ[0], *(each * _NEAREST for each in points_hz)], [*(each / _NEAREST for each in points_hz), _HZ[1]]
    handles = [
        handle(
            f"Point {index}",
            link(f"points.{index}.0", point_hz, "Hz", (min(lows[index], point_hz), max(highs[index + 1], point_hz))),
            link(f"points.{index}.1", gain_db, "dB", _DB),
            remove=f"remove.{index}" if f"remove.{index}" in actions else None,
        )
        for index, (point_hz, gain_db) in enumerate(resonance.points)
    ]
    return [picture("resonance", "Resonance", x, y, curves, handles=handles, actions=actions)]


def _smoothed(resonance: Resonance) -> Data:
    """Each point takes the curve's mean around it: over a sixth of an octave, or more where points are few."""
    hz, gains_db = np.array(resonance.points).T
    octaves, offsets = np.log2(hz), np.linspace(-2.5, 2.5, 41)
    width_octaves = max(1 / 12, float(np.median(np.diff(octaves))) / 3)
    around = np.interp(octaves[:, None] + width_octaves * offsets, octaves, gains_db)
    means_db = np.average(around, axis=1, weights=np.exp(-(offsets**2) / 2))
    return {"points": np.column_stack((hz, means_db.round(2))).tolist()}


def _randomised() -> Data:
    """Peaks and dips in turn, unevenly spaced, as a wooden body has them."""
    random, numbers = np.random.default_rng(), np.arange(_RANDOM_POINTS)
    hz = 100 * 100 ** ((numbers + random.uniform(0, 0.8, _RANDOM_POINTS)) / _RANDOM_POINTS)
    gains_db = -_RANDOM_DEPTH_DB * (0.4 * (numbers % 2 == 0) + random.uniform(0, 0.6, _RANDOM_POINTS))
    return {"points": np.column_stack((hz.round(), gains_db.round(1))).tolist()}


def resonance_actions(resonance: Resonance) -> dict[str, Action]:
    points = [list(point) for point in resonance.points]

    def inserted(at: Position) -> Data:
        point = [round(min(max(at[0], _HZ[0]), _HZ[1]), 1), round(min(max(at[1], _DB[0]), _DB[1]), 1)]
        others = [other for other in points if other[0] != point[0]]
        bisect.insort(others, point)
        return {"points": others}

    def removal(index: int) -> Action:
        return Action("", lambda _: {"points": points[:index] + points[index + 1 :]})

    actions = {
        "smooth": Action("Smooth", lambda _: _smoothed(resonance)),
        "randomise": Action("Randomise", lambda _: _randomised()),
    }
    if len(points) < _MOST_HANDLES:
        actions["insert"] = Action("", inserted)
    if 2 < len(points) <= _MOST_HANDLES:
        actions |= {f"remove.{index}": removal(index) for index in range(len(points))}
    return actions
