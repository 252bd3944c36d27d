"""Events that wait for their frame: a binary heap, in which those of one frame keep the order of their coming."""

from dsp.native.kernel import routine
from dsp.native.records import LONG, SPAN, Record, items, record
from synth.realtime.event import EVENT

QUEUE = record(room=SPAN, count=LONG, arrivals=LONG, spare=EVENT)


@routine
def _is_before(event: Record, other: Record) -> bool:
    return bool(event.frame < other.frame if event.frame != other.frame else event.order < other.order)


@routine
def has_room(queue: Record) -> bool:
    return bool(queue.count < queue.room.count)


@routine
def earliest(queue: Record) -> Record:
    return items(queue.room, EVENT)[0]


@routine
def push(queue: Record, event: Record) -> None:
    """The queue must have room."""
    heap, at = items(queue.room, EVENT), queue.count
    event.order = queue.arrivals = queue.arrivals + 1
    while at and _is_before(event, heap[(at - 1) // 2]):
        heap[at], at = heap[(at - 1) // 2], (at - 1) // 2
    heap[at] = event
    queue.count += 1


@routine
def drop_earliest(queue: Record) -> None:
    heap, at = items(queue.room, EVENT), 0
    queue.count -= 1
    queue.spare = heap[queue.count]
    while 2 * at + 1 < queue.count:
        child = 2 * at + 1
        if child + 1 < queue.count and _is_before(heap[child + 1], heap[child]):
            child += 1
        if not _is_before(heap[child], queue.spare):
            break
        heap[at], at = heap[child], child
    heap[at] = queue.spare


@routine
def move_queue(queue: Record, address: int, count: int) -> None:
    """Into a larger room."""
    old = items(queue.room, EVENT)
    queue.room.address, queue.room.count = address, count
    for index in range(queue.count):
        items(queue.room, EVENT)[index] = old[index]
