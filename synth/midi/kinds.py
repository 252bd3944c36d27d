"""What a message is for, where its type alone does not say."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import mido


def is_press(message: "mido.Message") -> bool:
    """A note-on with no velocity is a note-off."""
    return bool(message.type == "note_on" and message.velocity)
