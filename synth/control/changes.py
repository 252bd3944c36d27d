"""A change has two steps. Preparing may take seconds and disturbs nothing; its `Commit` only posts events.

So a failed load leaves the sound as it was, and notes are never held up.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from effects.effect import Effect
from synth.control.core import Core
from synth.control.unit import Unit
from synth.control.workshop import Prepared
from synth.realtime.event import Event, Kind

Commit = Callable[[], None]


def together(commits: list[Commit]) -> Commit:
    def commit() -> None:
        for each in commits:
            each()

    return commit


class EffectChange(NamedTuple):
    unit: Unit
    prepared: Prepared
    commit: Commit


def store_prepared(core: Core, prepared: Prepared, outdated: object = None) -> None:
    for field, value in prepared.fields:
        core.store(field, value)
    core.keeper.keep(outdated)


def prepare_effect(
    core: Core, old: Unit | None, slot: np.ndarray, effect: Effect | None, part: int, build: Callable[[], Unit]
) -> EffectChange:
    """`part` is the one whose sound passes the slot, or MASTER."""
    if old and old.fits(effect):
        prepared = old.prepare(effect)

        def adjust() -> None:
            store_prepared(core, prepared, outdated=old.prepared)
            old.prepared, old.effect = prepared, effect

        return EffectChange(old, prepared, adjust)

    unit = build()

    def replace() -> None:
        core.post(Event(Kind.INSTALL_UNIT, part, slot.ctypes.data, unit.record.ctypes.data))
        if old:
            core.keeper.retire(old)

    return EffectChange(unit, unit.prepared, replace)
