"""Tells a kernel when the inputs of something that it has derived, and keeps, have changed."""

from collections.abc import Sequence

from dsp.lanes import LANES, any_lane, load, store
from dsp.native.kernel import inlined
from dsp.native.records import Array


@inlined
def has_changed(values: Sequence[float], seen: Array) -> bool:
    """Whether the values differ from those of the last call, which `seen` remembers."""
    differs = False
    for index, value in enumerate(values):
        differs |= value != seen[index]
    if differs:
        for index, value in enumerate(values):
            seen[index] = value
    return differs


@inlined
def has_array_changed(values: Array, seen: Array) -> bool:
    """Like `has_changed`, but compares eight floats at a time. The array must hold at least eight."""
    last = len(values) - LANES
    differs = load(values, last) != load(seen, last)
    for first in range(0, last, LANES):
        differs |= load(values, first) != load(seen, first)
    if not any_lane(differs):
        return False
    for first in range(0, len(values), LANES):
        store(seen, min(first, last), load(values, min(first, last)))
    return True
