"""A change has two steps. Preparing may take seconds and disturbs nothing; its `Commit` only posts events.

So a failed load leaves the sound as it was, and notes are never held up.
"""

from collections.abc import Callable

import numpy as np

from dsp.live_numbers import moved_numbers
from dsp.params import Params
from synth.control.core import Core
from synth.control.unit import Unit
from synth.realtime.event import Event, Kind

Commit = Callable[[], None]


def together(commits: list[Commit]) -> Commit:
    def commit() -> None:
        for each in commits:
            each()

    return commit


def store_moved(core: Core, old: Params | None, new: Params | None, find: Callable[[str], list[int] | None]) -> None:
    """Only what differs is stored, since a controller may have moved a number that Python has not heard of yet."""
    for path, value in moved_numbers(old, new):
        core.store_number(find(path) or [], value)


def replace_unit(core: Core, slot: np.ndarray, is_sounding: np.ndarray, new: Unit) -> None:
    """The old one rings out. `is_sounding` is that field of the part or the scene whose sound passes the slot."""
    core.post(Event(Kind.INSTALL_UNIT, is_sounding.ctypes.data, slot.ctypes.data, new.record.ctypes.data))
