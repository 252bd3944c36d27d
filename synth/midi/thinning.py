"""Catching up with a flood of MIDI, by dropping the moves that a later one overrules."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

from synth.midi.controls import DATA_ENTRY, Control

if TYPE_CHECKING:
    import mido

_SWITCHES = (*range(64, 70), *range(80, 84))
_VELOCITY_PREFIX = 88
_ORDERED = frozenset(
    (Control.BANK, Control.BANK_FINE, Control.GLIDE_FROM, _VELOCITY_PREFIX, *DATA_ENTRY, *_SWITCHES, *range(120, 128))
)
_KNOWN = frozenset(Control)
_TIMEKEEPING = ("clock", "active_sensing", "quarter_frame")


def _moved_control(message: "mido.Message") -> Hashable:
    """The continuous control that a message moves, if that is what it does."""
    match message.type:
        case "pitchwheel" | "aftertouch":
            return message.type, message.channel
        case "polytouch":
            return message.type, message.channel, message.note
        case "control_change" if message.control not in _ORDERED:
            return message.type, message.channel, message.control
    return None


def _may_be_footswitch(message: "mido.Message", later: "mido.Message") -> bool:
    """A free controller that jumps from end to end may be a learned footswitch."""
    return (
        message.type == "control_change" and message.control not in _KNOWN and abs(message.value - later.value) == 127
    )


def thinned(messages: Iterable["mido.Message"]) -> list["mido.Message"]:
    """Keeps only the last of each control's moves between two other messages, such as notes. The order stays."""
    kept: list[mido.Message] = []
    later: dict[Hashable, mido.Message] = {}
    for message in reversed(list(messages)):
        if control := _moved_control(message):
            if control in later and not _may_be_footswitch(message, later[control]):
                continue
            later[control] = message
        elif message.type not in _TIMEKEEPING:
            later.clear()
        kept.append(message)
    return kept[::-1]
