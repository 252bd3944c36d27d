"""What preparing an effect or an instrument for the audio thread starts from."""

from collections.abc import Hashable, MutableMapping
from typing import Any
from weakref import WeakValueDictionary

from dsp.native.setup import Setup


class Workshop:
    """What all of one synthesizer's units are prepared with."""

    def __init__(self, sample_rate: int, seed: int, tables: MutableMapping[Hashable, Any] | None = None) -> None:
        self.sample_rate = sample_rate
        self._seed = seed
        self._tables = WeakValueDictionary[Hashable, Any]() if tables is None else tables

    def setup(self, *place: int) -> Setup:
        """The same `place` has the same randomness, and so can share tables."""
        return Setup(self.sample_rate, hash((self._seed, *place)) % 2**63, self._tables)
