"""Spreads partials over the bins of a table's spectrum.

A profile is a staircase, so a partial is written as the 512 changes at its steps, and one running sum then draws
all partials at once. The cost does not grow with their width.
"""

import numpy as np

from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, Array, Record, items, record
from dsp.native.setup import span_of
from engines.pad.profile import STEPS

_PROFILE = record(steps=(DOUBLE, STEPS + 2), is_power=INT)  # `steps` has a 0 before the first step and after the last
_PARTIAL = record(centre=DOUBLE, span=DOUBLE, level=DOUBLE)  # `centre` and `span` are in bins
_PARTIALS = record(partials=SPAN)
_BINS = record(changes=SPAN, powers=SPAN)

_SPARE_CHANGES = 3
_NARROWEST_BINS = 0.01  # far inside one bin, yet its steep changes still cancel in the running sum
_ROUNDING_SHARE = 1e-13  # the rounding that such cancelling leaves, as a share of the highest sum so far


@inlined
def _change_at(changes: Array, position: float, change: float) -> None:
    """A change part of the way through a bin counts for the rest of that bin, and fully from the next."""
    position = min(max(position, 0.0), len(changes) - 2)
    below = int(position)
    changes[below] += change * (below + 1 - position)
    changes[below + 1] += change * (position - below)


@routine
def _add_power(steps: Array, centre: float, span: float, level: float, changes: Array) -> None:
    """Each bin gets exactly the power that lies within half a bin of it."""
    span = max(span, _NARROWEST_BINS)
    start, density = centre + 0.5 - span / 2, level * level / span
    for step in range(STEPS + 1):
        _change_at(changes, start + step * (span / STEPS), (steps[step + 1] - steps[step]) * density)


@routine
def _add_magnitude(steps: Array, centre: float, span: float, level: float, changes: Array) -> None:
    """Samples the profile at whole bins. Details finer than a bin are averaged, which costs them some power."""
    width = int(span) + 1
    if width > STEPS:
        start, height = int(centre) - width // 2, level * np.sqrt(STEPS / width)
        for step in range(STEPS + 1):
            _change_at(changes, start + (step * width + STEPS - 1) // STEPS, (steps[step + 1] - steps[step]) * height)
        return
    height = level * np.sqrt(width / STEPS)
    for step in range(STEPS):
        position = centre + (step / STEPS - 0.5) * width
        _change_at(changes, position, steps[step + 1] * height)
        _change_at(changes, position + 1, -steps[step + 1] * height)


@kernel(_PROFILE, _PARTIALS, _BINS)
def spread_partials(profile: Record, given: Record, bins: Record) -> None:
    partials, is_power = items(given.partials, _PARTIAL), profile.is_power
    changes, powers = items(bins.changes, DOUBLE), items(bins.powers, FLOAT)
    for index in range(len(partials)):
        partial = partials[index]
        if is_power:
            _add_power(profile.steps, partial.centre, partial.span, partial.level, changes)
        else:
            _add_magnitude(profile.steps, partial.centre, partial.span, partial.level, changes)
    height, floor = 0.0, 0.0
    for index in range(len(powers)):
        height += changes[index]
        floor = max(floor, height * _ROUNDING_SHARE)
        powers[index] = (height if is_power else height * height) if height > floor else 0.0


def spread(
    profile: np.ndarray, centres: np.ndarray, spans: np.ndarray, levels: np.ndarray, count: int, *, exact: bool
) -> np.ndarray:
    """The power in each of `count` bins. If `exact`, a partial's is its level squared, and overlaps add as power."""
    steps = profile**2 / (np.mean(profile**2) or 1) if exact else profile
    partials = np.stack((centres, spans, levels), axis=1, dtype=DOUBLE).view(_PARTIAL)
    changes, powers = np.zeros(count + _SPARE_CHANGES, DOUBLE), np.empty(count, FLOAT)
    spread_partials(
        np.array((np.concatenate(([0], steps, [0])), exact), _PROFILE),
        np.array((span_of(partials),), _PARTIALS),
        np.array((span_of(changes), span_of(powers)), _BINS),
    )
    return powers
