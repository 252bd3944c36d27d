"""A MIDI message as one word: its status in the lowest byte, then its two data bytes."""

from dsp.native.kernel import routine

NOTE_OFF, NOTE_ON, KEY_PRESSURE, CONTROL_CHANGE, PROGRAM_CHANGE, PRESSURE, BEND, SYSTEM = range(0x80, 0x100, 0x10)


@routine
def unpacked(word: int) -> tuple[int, int, int, int]:
    """The kind, the channel and the two data bytes."""
    return word & 0xF0, word & 0x0F, word >> 8 & 0x7F, word >> 16 & 0x7F


@routine
def is_press(word: int) -> bool:
    """A note-on with no velocity is a note-off."""
    return word & 0xF0 == NOTE_ON and word >> 16 & 0x7F != 0


@routine
def bend_position(fine: int, coarse: int) -> int:
    return 128 * coarse + fine - 8192


@routine
def bend_travel(position: int) -> float:
    """From -1 to 1."""
    return position / (8191 if position > 0 else 8192)
