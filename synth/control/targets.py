"""The table by which the audio thread moves live numbers itself: for learned controllers, and a `set` with a frame."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from dsp.native.records import ADDRESS
from dsp.native.setup import Setup
from synth.control.core import Core
from synth.model.session import Binding
from synth.realtime.midi.records import ABSENT
from synth.realtime.targets import BINDING, TARGET, TARGETS


class Target(NamedTuple):
    """Where a parameter lies now. One that is no live number has no addresses, and is left to Python."""

    addresses: Sequence[int] = ()
    low: float = 0
    high: float = 0


class Targets:
    """A path keeps its index for good, so an event that has waited finds the number wherever it lies by then."""

    def __init__(self, core: Core) -> None:
        self._core = core
        self.indexes: dict[str, int] = {}  # by path
        self._lent: Setup | None = None

    def add(self, path: str) -> int:
        """A new one must be lent before it is used."""
        return self.indexes.setdefault(path, len(self.indexes))

    def lend(self, bindings: Iterable[tuple[Binding, Sequence[float]]], find: Callable[[str], Target]) -> None:
        """Each binding comes with its value for each of the controller's 128 positions."""
        setup = Setup(self._core.sample_rate)
        rows = [
            (each.controller, ABSENT if each.channel is None else each.channel - 1, self.add(each.path), values)
            for each, values in bindings
        ]
        if not self.indexes:
            return
        targets = [(setup.span(np.array(at, ADDRESS)), low, high) for at, low, high in map(find, self.indexes)]
        spans = setup.span(np.array(targets, TARGET)), setup.span(np.array(rows, BINDING))
        self._core.store(self._core.mixer["targets"], setup.address(np.array(spans, TARGETS)))
        self._core.keeper.keep(self._lent)
        self._lent = setup
