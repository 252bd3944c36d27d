"""What a message is for, where its type alone does not say."""

from typing import TYPE_CHECKING

from synth.midi.controls import Control

if TYPE_CHECKING:
    import mido


def is_press(message: "mido.Message") -> bool:
    """A note-on with no velocity is a note-off."""
    return bool(message.type == "note_on" and message.velocity)


def chooses_sound(message: "mido.Message") -> bool:
    return message.type == "program_change" or getattr(message, "control", None) in (Control.BANK, Control.BANK_FINE)
