"""Lock-free rings of MIDI messages of any length, between Python and JACK's audio thread.

A packet is a header and the message's bytes, in one piece: one that begins near the ring's end runs on into spare room.
"""

from typing import NamedTuple

import numpy as np

from dsp.native.kernel import routine
from dsp.native.records import BYTE, LONG, Array, Record, acquire, address_of, publish, record, view
from synth.control.ring import SharedCount

RING_BYTES = 1 << 18

_HEADER = record(frame=LONG, port=LONG, size=LONG, is_obeyed=LONG)
_HEADER_BYTES = _HEADER.itemsize
# The counts are of bytes, and only grow. A packet's position is `written` as it stood before the packet.
PACKET_RING = record(written=LONG, read=LONG, room=(BYTE, 2 * RING_BYTES))


class Packet(NamedTuple):
    frame: int
    port: int
    data: bytes
    is_obeyed: bool = False  # the audio thread has acted on the part of it that cannot wait for Python


def _packet_bytes(size: int) -> int:
    """A packet's length with its header, in whole words."""
    return _HEADER_BYTES + (size + 7) // 8 * 8


_compiled_packet_bytes = routine(_packet_bytes)


@routine
def write_packet(ring: Record, frame: int, port: int, data: Array, is_obeyed: bool) -> bool:
    """Returns False if the ring has no room."""
    start, end = ring.written % RING_BYTES, ring.written + _compiled_packet_bytes(len(data))
    if end - acquire(ring, "read") > RING_BYTES:
        return False
    header = view(address_of(ring.room) + start, _HEADER)
    header.frame, header.port, header.size, header.is_obeyed = frame, port, len(data), is_obeyed
    for index in range(len(data)):
        ring.room[start + _HEADER_BYTES + index] = data[index]
    publish(ring, "written", end)
    return True


@routine
def first_header(ring: Record) -> Record:
    """The oldest packet's header. The ring must hold one."""
    return view(address_of(ring.room) + ring.read % RING_BYTES, _HEADER)


@routine
def point_at_first_data(ring: Record, span: Record) -> None:
    header = first_header(ring)
    span.address, span.count = address_of(header) + _HEADER_BYTES, header.size


@routine
def drop_first_packet(ring: Record) -> None:
    publish(ring, "read", ring.read + _compiled_packet_bytes(first_header(ring).size))


class PacketRing:
    """Python's end of a ring. While the audio thread runs, it may either write or read."""

    def __init__(self, ring: np.ndarray) -> None:
        self._room = ring["room"]
        self._written, self._read = SharedCount(ring["written"]), SharedCount(ring["read"])

    def write(self, packet: Packet) -> bool:
        """Returns False if the ring has no room."""
        position = self._written.get()
        end = position + _packet_bytes(len(packet.data))
        if end - self._read.get() > RING_BYTES:
            return False
        header = np.array((packet.frame, packet.port, len(packet.data), packet.is_obeyed), _HEADER)
        whole, start = np.frombuffer(header.tobytes() + packet.data, BYTE), position % RING_BYTES
        self._room[start : start + len(whole)] = whole
        self._written.set(end)
        return True

    def read(self) -> dict[int, Packet]:
        """Takes all that have been written, by their positions."""
        packets, position, end = {}, self._read.get(), self._written.get()
        while position < end:
            rest = self._room[position % RING_BYTES :]
            frame, port, size, is_obeyed = rest[:_HEADER_BYTES].view(_HEADER).item()
            packets[position] = Packet(frame, port, rest[_HEADER_BYTES:][:size].tobytes(), bool(is_obeyed))
            position += _packet_bytes(size)
        self._read.set(position)
        return packets
