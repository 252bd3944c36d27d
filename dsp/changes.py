"""Tells a kernel when the inputs of something that it has derived, and keeps, have changed."""

from collections.abc import Sequence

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
