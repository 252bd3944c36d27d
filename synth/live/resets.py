"""The system messages that the audio thread reads itself: resets, and the switch that makes a part play drums.

Each undoes what came before it, so it would wipe the messages that follow it if it had to wait for Python. They are
read as `synth/midi/sysex.py` reads them, and a test holds the two together.
"""

from dsp.native.kernel import routine
from dsp.native.records import Array, Record
from synth.midi.controls import CHANNELS, DRUM_CHANNEL
from synth.realtime.event import Kind

OBEYED_KINDS = (Kind.RESET, Kind.DRUM_PART)

_SYSEX_START, _SYSEX_END, _SYSTEM_RESET = 0xF0, 0xF7, 0xFF
_NOT_WRITTEN = -1


@routine
def _fill(event: Record, kind: Kind, channel: int, is_set: bool) -> bool:
    event.kind, event.index, event.word = kind.value, channel, is_set
    return True


@routine
def _written(block: Array, address: int) -> int:
    """A GS or XG block is three bytes of address, and the values to write from there on."""
    return int(block[3 + address - block[2]]) if 0 <= address - block[2] < len(block) - 3 else _NOT_WRITTEN


@routine
def _read_gs(block: Array, event: Record) -> bool:
    high, middle, part = block[0], block[1], block[1] & 15
    if (high == 0x00 or high == 0x40) and middle == 0 and _written(block, 0x7F) != _NOT_WRITTEN:
        return _fill(event, Kind.RESET, 0, False)
    if high == 0x40 and middle >> 4 == 1 and _written(block, 0x15) != _NOT_WRITTEN:
        channel = DRUM_CHANNEL if part == 0 else part - (part <= DRUM_CHANNEL)  # GS counts its parts from the drums
        return _fill(event, Kind.DRUM_PART, channel, _written(block, 0x15) != 0)
    return False


@routine
def _read_xg(block: Array, event: Record) -> bool:
    high, middle = block[0], block[1]
    if high == 0 and middle == 0 and max(_written(block, 0x7E), _written(block, 0x7F)) != _NOT_WRITTEN:
        return _fill(event, Kind.RESET, 0, True)
    if high == 0x08 and middle < CHANNELS and _written(block, 0x07) != _NOT_WRITTEN:
        return _fill(event, Kind.DRUM_PART, middle, _written(block, 0x07) != 0)
    return False


@routine
def has_only_data_bytes(data: Array) -> bool:
    bits = 0
    for byte in data:
        bits |= byte
    return bits < 0x80


@routine
def read_reset(data: Array, event: Record) -> bool:
    """If the message holds one of OBEYED_KINDS, fills in the event's kind, index and word, and returns True."""
    if len(data) == 1 and data[0] == _SYSTEM_RESET:
        return _fill(event, Kind.RESET, 0, False)
    if len(data) < 6 or data[0] != _SYSEX_START or data[-1] != _SYSEX_END or not has_only_data_bytes(data[1:-1]):
        return False
    maker, device, model, command = data[1], data[2], data[3], data[4]
    if maker == 0x7E and model == 0x09 and (command == 0x01 or command == 0x03):  # General MIDI 1 or 2
        return _fill(event, Kind.RESET, 0, False)
    if maker == 0x41 and model == 0x42 and command == 0x12 and len(data) >= 10:
        return _read_gs(data[5:-2], event)  # without its checksum
    if maker == 0x43 and device >> 4 == 1 and model == 0x4C and len(data) >= 8:
        return _read_xg(data[4:-1], event)
    return False
