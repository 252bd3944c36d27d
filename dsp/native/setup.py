"""What a unit is prepared with: the sample rate, repeatable randomness, and memory that kernels may point to."""

import mmap
from collections.abc import Callable, Hashable, MutableMapping
from typing import Any, TypeAlias

import numpy as np

from dsp.native.records import FLOAT

Span: TypeAlias = tuple[int, int]  # the value of a SPAN field: address and count

_CACHE_LINE_BYTES = 64
_MAPPED_FROM_BYTES = 1 << 16


def aligned_zeros(count: int, dtype: np.dtype, resident_share: float = 1.0) -> np.ndarray:
    """Zeros that start on a cache line. The first `resident_share` of them is in RAM, so using it cannot stall."""
    size_bytes = count * dtype.itemsize
    if size_bytes >= _MAPPED_FROM_BYTES:
        raw = np.frombuffer(mmap.mmap(-1, size_bytes, access=mmap.ACCESS_COPY), np.uint8)
        raw[: int(size_bytes * resident_share) : mmap.PAGESIZE] = 0
    else:
        raw = np.zeros(size_bytes + _CACHE_LINE_BYTES, np.uint8)
        raw = raw[-raw.ctypes.data % _CACHE_LINE_BYTES :][:size_bytes]
    return raw.view(dtype)


def span_of(array: np.ndarray) -> Span:
    """Of a contiguous array that the caller keeps, flattened: its dtype must be the one that the kernel reads."""
    return array.ctypes.data, array.size


class Setup:
    """Owns all memory whose address it gave out: keep it for as long as a kernel may use any of that."""

    def __init__(self, sample_rate: int, seed: int = 0, tables: MutableMapping[Hashable, Any] | None = None) -> None:
        self.sample_rate = sample_rate
        self.seed = seed
        self.memories: list[Span] = []  # in bytes
        self.lent: list[np.ndarray] = []
        self._tables = {} if tables is None else tables
        self._kept: list[Any] = []

    def random(self) -> np.random.Generator:
        """A generator that gives the same numbers whenever this unit is prepared."""
        return np.random.default_rng(self.seed)

    def span(self, array: np.ndarray) -> Span:
        """Lends an array to the kernels, flattened."""
        array = np.ascontiguousarray(array)
        self.lent.append(array)
        return span_of(array)

    def address(self, record: np.ndarray) -> int:
        return self.span(record)[0]

    def zeros(self, count: int, dtype: np.dtype = FLOAT, resident_share: float = 1.0) -> Span:
        return self.span(aligned_zeros(count, dtype, resident_share))

    def note_zeros(self, count: int, dtype: np.dtype = FLOAT) -> Span:
        """Zeros that are ordered by slot. Notes take the lowest free slots, so RAM is spent on the first ones only."""
        return self.zeros(count, dtype, resident_share=1 / 12)

    def memory(self, count: int, dtype: np.dtype = FLOAT) -> Span:
        """Zeros for what an effect remembers of its input. Silencing the effect sets them to zero again."""
        address, _ = self.zeros(count, dtype)
        self.memories.append((address, count * dtype.itemsize))
        return address, count

    def table(self, recipe: Hashable, build: Callable[[], Any]) -> Any:
        """What `build` returns, shared by all units of one synthesizer that ask for the same `recipe`.

        It is held weakly, so it must be an array or an instance of a class, and is freed with its last user.
        """
        table = self._tables.get(recipe)
        if table is None:
            table = self._tables[recipe] = build()
        self._kept.append(table)
        return table
