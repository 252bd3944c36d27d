"""What preparing an effect or an instrument for the audio thread starts from."""

from collections.abc import Hashable, MutableMapping
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import numpy as np

from dsp.native.setup import Setup


def gain_from_db(level_db: float) -> float:
    return float(10 ** (level_db / 20))


class Prepared(NamedTuple):
    """All that follows one unit's live parameters."""

    setup: Setup
    fields: list[
        tuple[np.ndarray, float]
    ]  # outside its patch, such as the one that points to it, each with the value that it is to have


class Workshop:
    """What all of one synthesizer's units are prepared with."""

    def __init__(self, sample_rate: int, seed: int, tables: MutableMapping[Hashable, Any] | None = None) -> None:
        self.sample_rate = sample_rate
        self._seed = seed
        self._tables = WeakValueDictionary[Hashable, Any]() if tables is None else tables

    def setup(self, *place: int) -> Setup:
        """The same `place` has the same randomness, and so can share tables."""
        return Setup(self.sample_rate, hash((self._seed, *place)) % 2**63, self._tables)
