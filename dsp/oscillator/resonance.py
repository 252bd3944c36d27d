"""A body's resonance: a curve over frequency that weights the harmonics when a table is made."""

from itertools import pairwise
from typing import Annotated

import numpy as np
from pydantic import AfterValidator

from dsp.lane_math import clamp, exp2, log2
from dsp.lanes import LANES, Lanes, gather_pairs, lane_numbers, load, spread, store, to_float, to_word, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, INT, Array, Record, record
from dsp.params import Params, setting, within
from dsp.scales import AUDIO_HZ, GAIN_DB

_STEPS = 1020  # the table's steps from the first point to the last: under 12 cents each, even across all of hearing
_OCTAVES_PER_DB = 1 / (20 * np.log10(2))

RESONANCE = record(
    is_on=INT,
    protects_fundamental=INT,
    low_octaves=FLOAT,  # log2 of the first point's frequency
    steps_per_octave=FLOAT,
    log2_gains=(FLOAT, _STEPS + 2),
)

Point = tuple[
    Annotated[float, within(0.1, 1e6, "Frequency", AUDIO_HZ)],
    Annotated[float, within(-200, 200, "Gain", GAIN_DB.over(-60, 30))],
]


def _rising(points: tuple[Point, ...]) -> tuple[Point, ...]:
    for (before_hz, _), (hz, _) in pairwise(points):
        if hz <= before_hz:
            raise ValueError(f"frequencies must rise, but {hz:g} Hz follows {before_hz:g} Hz")
    return points


class Resonance(Params):
    """Peaks and dips that stay at their frequencies whatever the key. They change the colour, not the level."""

    points: Annotated[tuple[Point, ...], AfterValidator(_rising)] = setting(
        ((300.0, -20.0), (1000.0, 0.0), (3000.0, -20.0)),
        "Pairs of frequency in Hz and gain in dB, joined by straight lines. Beyond the ends the curve is flat.",
        "Points",
        baked=True,
        min_length=2,
        max_length=1024,
    )
    protect_fundamental: bool = setting(
        False, "Gives the fundamental the gain of the highest point.", "Protect fundamental"
    )

    def gains(self, partials_hz: np.ndarray) -> np.ndarray:
        """The curve's gains for partials from the fundamental up. The highest point has a gain of 1."""
        gains = np.exp2(self._log2_gains(np.log2(partials_hz)))
        if self.protect_fundamental:
            gains[:1] = 1
        return gains

    def packed(self) -> np.ndarray:
        """A RESONANCE record."""
        low, high = np.log2([self.points[0][0], self.points[-1][0]])
        step = max(high - low, 1e-6) / _STEPS
        log2_gains = self._log2_gains(low + step * np.arange(_STEPS + 2))
        return np.array((True, self.protect_fundamental, low, 1 / step, log2_gains), RESONANCE)

    def _log2_gains(self, octaves: np.ndarray) -> np.ndarray:
        hz, gains_db = np.array(self.points).T
        return np.interp(octaves, np.log2(hz), (gains_db - gains_db.max()) * _OCTAVES_PER_DB)


@inlined
def scale_bins(bins: Array, first: int, gains: Array) -> None:
    """Weights eight harmonics of a spectrum whose rows are its real and imaginary parts."""
    store(bins, (0, first), load(bins, (0, first)) * gains)
    store(bins, (1, first), load(bins, (1, first)) * gains)


@inlined
def curve_at(resonance: Record, steps: Lanes) -> Lanes:
    """log2 of the gains at so many steps from the curve's low end."""
    position = clamp(steps, 0.0, _STEPS)
    step = to_word(position)
    below, above = gather_pairs(resonance.log2_gains, step)
    return below + (above - below) * (position - to_float(step))


@routine
def resonate(resonance: Record, bins: Array, top: int, hz: float, center_octaves: float, width_octaves: float) -> None:
    """Weights the harmonics of `hz` up to `top`. The curve moves by `center_octaves`, and widens from its low end."""
    origin = resonance.low_octaves + center_octaves
    steps_per_octave = resonance.steps_per_octave * exp2(spread(-width_octaves))
    for first in range(0, top + 1, LANES):
        harmonics = lane_numbers() + first
        gains = exp2(curve_at(resonance, (log2(harmonics * hz) - origin) * steps_per_octave))
        scale_bins(bins, first, where(harmonics <= resonance.protects_fundamental, 1.0, gains))
