"""The table by which the audio thread moves live numbers itself: for learned controllers, and a `set` with a frame."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dsp.native.records import ADDRESS
from dsp.native.setup import Setup
from synth.control.core import Core
from synth.model.session import Binding
from synth.realtime.midi.bindings import BINDING, TARGET, TARGETS
from synth.realtime.midi.records import ABSENT


class Target(NamedTuple):
    """Where a parameter lies now. One that is no live number has no addresses, and is left to Python."""

    addresses: Sequence[int] = ()
    low: float = 0
    high: float = 0


class Knob(NamedTuple):
    binding: Binding
    target: Target = Target()
    values: Sequence[float] = (0,) * 128  # by position
    pick_up: tuple[int, int] = (0, 127)  # the positions at which it takes hold after a switch


class Targets:
    """One scene's table."""

    def __init__(self, core: Core, scene: np.ndarray) -> None:
        self._core, self._address = core, scene["targets"]
        self._lent: Setup | None = None

    def lend(self, scheduled: Sequence[Target], knobs: Sequence[Knob]) -> None:
        """A `set` with a frame names its target by its index in `scheduled`."""
        if not (scheduled or knobs or self._lent):
            return
        setup = Setup(self._core.sample_rate)

        def packed(target: Target) -> tuple[object, ...]:
            return setup.span(np.array(target.addresses, ADDRESS)), target.low, target.high

        rows = [
            (binding.controller, binding.channel - 1 if binding.channel else ABSENT, packed(target), values, pick_up)
            for binding, target, values, pick_up in knobs
        ]
        spans = setup.span(np.array(list(map(packed, scheduled)), TARGET)), setup.span(np.array(rows, BINDING))
        self._core.store(self._address, setup.address(np.array(spans, TARGETS)))
        self._core.keeper.keep(self._lent)
        self._lent = setup
