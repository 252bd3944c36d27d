"""MIDI files made byte by byte."""

import struct

END = b"\xff\x2f\x00"
TICKS_PER_S = 960  # at the default division and tempo


def number(value):
    """A variable-length quantity."""
    groups = [value & 0x7F]
    while value := value >> 7:
        groups.append(value & 0x7F | 0x80)
    return bytes(reversed(groups))


def chunk(name, content):
    return name + struct.pack(">I", len(content)) + content


def track(*events, end=0):
    """Events are (ticks since the last, hexadecimal bytes)."""
    return chunk(b"MTrk", b"".join(number(ticks) + bytes.fromhex(data) for ticks, data in events) + number(end) + END)


def midi_file(*tracks, file_format=1, division=480):
    return chunk(b"MThd", struct.pack(">HHH", file_format, len(tracks), division)) + b"".join(tracks)
