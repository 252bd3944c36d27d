"""One message that reaches us by two routes must sound once.

A DAW's port may be opened as an input and also be connected to our virtual port, or to ALSA's Midi Through, and a
keyboard may appear under both ALSA and JACK. No driver says where a message came from. But a port never echoes
itself, and the copies on other ports follow within moments.

The filter keeps the recent originals in a hash table, each with the ports that have brought it. On JACK the audio
thread runs it, and otherwise the MIDI thread does, through `EchoFilter`.
"""

import numpy as np

from dsp.native.kernel import kernel, routine
from dsp.native.records import BYTE, DOUBLE, LONG, SPAN, Array, Record, clear, items, record
from dsp.native.setup import aligned_zeros, span_of
from synth.live.midi_ports import MOST_PORTS

_PORT_NUMBERS = 2 * MOST_PORTS  # for JACK's ports and rtmidi's
_LONGEST_ECHO_S = 0.015  # how much later than the original a copy may come, beyond the buffers that it passes through
_ORIGINALS = 16384
_BUCKETS = 4093
_HASH_MODULUS = 2**53 - 111  # a prime. No two messages of up to six bytes share a hash

# Originals are numbered from 1 as they come. `earlier` is the number of the one before it in the same bucket.
_ORIGINAL = record(hash=LONG, time_s=DOUBLE, earlier=LONG, port_bits=(BYTE, _PORT_NUMBERS // 8))
ECHOES = record(originals=(_ORIGINAL, (_ORIGINALS,)), latest=(LONG, _BUCKETS), count=LONG, forgotten_before_s=DOUBLE)
_QUERY = record(port=LONG, data=SPAN, now_s=DOUBLE, read_at_s=DOUBLE, buffer_s=DOUBLE, is_new=LONG)


@routine
def forget_originals(echoes: Record, read_at_s: float, buffer_s: float) -> None:
    """Takes the time at which every port was last read, so that the echoes that wait for a stalled reader are known.

    A route through an audio server may take two of its buffers longer.
    """
    echoes.forgotten_before_s = read_at_s - _LONGEST_ECHO_S - 2 * buffer_s


@routine
def is_original(echoes: Record, port: int, data: Array, now_s: float) -> bool:
    """False if another port has lately brought this message more often than this port has."""
    code = 0
    for byte in data:
        code = (257 * code + byte + 1) % _HASH_MODULUS
    number, oldest_unmatched = echoes.latest[code % _BUCKETS], 0
    while number > max(echoes.count - _ORIGINALS, 0):
        original = echoes.originals[number % _ORIGINALS]
        if original.time_s < echoes.forgotten_before_s:
            break
        if original.hash == code:
            if original.port_bits[port // 8] >> port % 8 & 1:  # then the port has brought all before it too
                break
            oldest_unmatched = number
        number = original.earlier

    if not oldest_unmatched:
        echoes.count += 1
        original = echoes.originals[echoes.count % _ORIGINALS]
        clear(original)
        original.hash, original.time_s, original.earlier = code, now_s, echoes.latest[code % _BUCKETS]
        echoes.latest[code % _BUCKETS] = echoes.count
    echoes.originals[(oldest_unmatched or echoes.count) % _ORIGINALS].port_bits[port // 8] |= 1 << port % 8
    return not oldest_unmatched


@kernel(ECHOES, _QUERY, _QUERY)
def filter_echo(echoes: Record, query: Record, _: Record) -> None:
    forget_originals(echoes, query.read_at_s, query.buffer_s)
    query.is_new = is_original(echoes, query.port, items(query.data, BYTE), query.now_s)


class EchoFilter:
    def __init__(self) -> None:
        self._echoes, self._query = aligned_zeros(1, ECHOES), np.zeros((), _QUERY)
        self._filter = filter_echo.function_pointer(keep_gil=True)
        self._last_read = 0.0, 0.0

    def is_new(self, port: int, message: bytes, now_s: float) -> bool:
        self._query[()] = port, span_of(np.frombuffer(message, BYTE)), now_s, *self._last_read, False
        self._filter(self._echoes.ctypes.data, self._query.ctypes.data, 0)
        return bool(self._query["is_new"])

    def note_read(self, started_s: float, buffer_s: float) -> None:
        """Call it when every port has been read, with the time at which that began."""
        self._last_read = started_s, buffer_s
