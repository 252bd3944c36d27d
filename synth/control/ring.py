"""Python's ends of the two lock-free rings: events to the audio thread, and reports back. Callers share a lock."""

from collections import deque
from typing import NamedTuple

import numpy as np

from dsp.native.records import LONG
from dsp.native.setup import aligned_zeros, span_of
from synth.realtime.event import EVENT, REPORT, RING_CAPACITY, Event
from synth.realtime.publishing import publish_word


class Reported(NamedTuple):
    frame: int
    kind: int
    index: int  # type: ignore[assignment]
    word: int


def publish_count(field: np.ndarray, count: int) -> None:
    """Sets a LONG field after all that this thread wrote before."""
    source = np.array(count, LONG)
    publish_word.function_pointer(keep_gil=True)(field.ctypes.data, source.ctypes.data, 0)


class SharedCount:
    """A ring's count. What one thread wrote before it set the count, the other sees once it has got the count."""

    def __init__(self, field: np.ndarray) -> None:
        self._copy = np.zeros(1, LONG)
        self._addresses = field.ctypes.data, self._copy.ctypes.data
        self._publish = publish_word.function_pointer(keep_gil=True)

    def get(self) -> int:
        self._publish(self._addresses[1], self._addresses[0], 0)
        return int(self._copy[0])

    def set(self, count: int) -> None:
        self._copy[0] = count
        self._publish(*self._addresses, 0)


class EventWriter:
    """Events wait here until `flush`, so that a change arrives whole. What does not fit waits on: none is lost."""

    def __init__(self, ring: np.ndarray) -> None:
        self._entries = aligned_zeros(RING_CAPACITY, EVENT)
        ring["entries"] = span_of(self._entries)
        self._shared_written, self._read = SharedCount(ring["written"]), ring["read"]
        self._written = 0
        self._waiting: deque[tuple[float, ...]] = deque()

    @property
    def posted(self) -> int:
        return self._written + len(self._waiting)

    @property
    def taken(self) -> int:
        """How many the audio thread has applied or queued."""
        # A plain read will do: all that follows from it is writes, which no processor makes before it knows the value.
        return int(self._read)

    @property
    def has_backlog(self) -> bool:
        return bool(self._waiting)

    def post(self, event: Event, frame: int) -> None:
        self._waiting.append((frame, 0, *event))

    def flush(self) -> None:
        if self._waiting:
            for _ in range(min(len(self._waiting), RING_CAPACITY - self._written + self.taken)):
                self._entries[self._written % RING_CAPACITY] = self._waiting.popleft()
                self._written += 1
            self._shared_written.set(self._written)


class ReportReader:
    def __init__(self, ring: np.ndarray) -> None:
        self._entries = aligned_zeros(RING_CAPACITY, REPORT)
        ring["entries"] = span_of(self._entries)
        self._shared_written, self._shared_read = SharedCount(ring["written"]), SharedCount(ring["read"])
        self._written, self._read = ring["written"], 0

    @property
    def has_unread(self) -> bool:
        """It needs no lock."""
        return int(self._written) > self._read

    def take(self) -> Reported | None:
        if self._shared_written.get() == self._read:
            return None
        reported = Reported(*self._entries[self._read % RING_CAPACITY].item())
        self._read += 1
        self._shared_read.set(self._read)
        return reported
