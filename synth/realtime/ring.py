"""The lock-free ring that carries events from one producer to the audio thread."""

from collections import deque
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from dsp.native.kernel import kernel
from dsp.native.records import FLOAT, LONG, SPAN, Record, publish, record
from dsp.native.setup import Setup, aligned_zeros

CAPACITY = 4096


class Kind(IntEnum):
    START = 0
    SLUR = 1
    RELEASE = 2
    FADE = 3
    SET_VELOCITY = 4
    SET_NOTE_OFFSET = 5  # `word` is the offset's position in its record
    SILENCE_PART = 6
    INSTALL_RACK = 7
    INSTALL_UNIT = 8  # the unit at `word`, into the slot at `target`
    STORE_WORD = 9  # at `target`
    STORE_VALUE = 10
    HAND_OVER = 11  # a note, from a replaced rack to the current one


class Event(NamedTuple):
    kind: int
    part: int = 0
    target: int = 0  # a note's name, or an address
    word: int = 0  # for a note that starts: its layers
    value: float = 0  # for a note that starts: its velocity
    hz: float = 0
    glide_cents: float = 0
    glide_s: float = 0


EVENT = record(frame=LONG, **{name: FLOAT if kind is float else LONG for name, kind in Event.__annotations__.items()})
RING = record(events=SPAN, written=LONG, read=LONG)  # the counts only grow
_COUNT = record(count=LONG)


@kernel(_COUNT, _COUNT, _COUNT)
def publish_word(target: Record, source: Record, _: Record) -> None:
    publish(target, "count", source.count)


def publish_count(field: np.ndarray, count: int) -> None:
    """Sets a LONG field after all that this thread wrote before."""
    source = np.array(count, LONG)
    publish_word.function_pointer(keep_gil=True)(field.ctypes.data, source.ctypes.data, 0)


class RingWriter:
    """The producer's end. Its callers share a lock. What does not fit waits here, so no event is ever lost."""

    def __init__(self, ring: np.ndarray, setup: Setup) -> None:
        self._events = aligned_zeros(CAPACITY, EVENT)
        ring["events"] = setup.span(self._events)
        self._written_address = ring["written"].ctypes.data
        self._read = ring["read"]
        self._written = 0
        self._count = np.zeros(1, LONG)
        self._count_address = self._count.ctypes.data
        self._publish = publish_word.function_pointer(keep_gil=True)
        self._backlog: deque[tuple[float, ...]] = deque()

    @property
    def posted(self) -> int:
        return self._written + len(self._backlog)

    @property
    def applied(self) -> int:
        # A plain read will do: all that follows from it is writes, which no processor makes before it knows the value.
        return int(self._read)

    @property
    def has_backlog(self) -> bool:
        return bool(self._backlog)

    def post(self, event: Event, frame: int) -> None:
        self._backlog.append((frame, *event))
        self.flush()

    def flush(self) -> None:
        if self._backlog:
            for _ in range(min(len(self._backlog), CAPACITY - self._written + self.applied)):
                self._events[self._written % CAPACITY] = self._backlog.popleft()
                self._written += 1
            self._count[0] = self._written
            self._publish(self._written_address, self._count_address, 0)
