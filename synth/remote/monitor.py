"""One readable line for a MIDI message."""

from typing import TYPE_CHECKING

from synth.midi.controls import Control

if TYPE_CHECKING:
    import mido

_PITCH_CLASSES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")
_CONTROL_NAMES = {control.value: control.name.lower().replace("_", " ") for control in Control} | {
    4: "foot",
    Control.Q: "resonance",
    Control.CUTOFF: "cutoff, timbre",
    Control.NRPN_FINE: "NRPN fine",
    Control.NRPN: "NRPN",
    Control.RPN_FINE: "RPN fine",
    Control.RPN: "RPN",
    Control.RESET: "reset controllers",
}
_MOST_BYTES_SHOWN = 16


def note_name(key: int) -> str:
    """Key 60 is C4."""
    return f"{_PITCH_CLASSES[key % 12]}{key // 12 - 1}"


def describe(message: "mido.Message") -> str:
    """Such as `ch  1  note on        C4 (60)  velocity 100`. Channels count from 1."""
    kind, details = _kind_and_details(message)
    place = f"ch {message.channel + 1:2}" if hasattr(message, "channel") else ""
    return f"{place:5}  {kind:14} {details}".rstrip()


def _kind_and_details(message: "mido.Message") -> tuple[str, str]:
    match message.type:
        case "note_on" | "note_off":
            kind = "note on" if message.type == "note_on" and message.velocity else "note off"
            return kind, f"{note_name(message.note)} ({message.note})  velocity {message.velocity}"
        case "polytouch":
            return "key pressure", f"{note_name(message.note)} ({message.note})  {message.value}"
        case "control_change":
            name = f" ({_CONTROL_NAMES[message.control]})" if message.control in _CONTROL_NAMES else ""
            return "controller", f"{message.control}{name}  {message.value}"
        case "aftertouch":
            return "pressure", str(message.value)
        case "pitchwheel":
            return "bend", f"{message.pitch:+}"
        case "program_change":
            return "program", str(message.program)
        case "songpos":
            return "song position", f"beat {message.pos / 4:g}"
        case "set_tempo" if message.tempo:
            return "tempo", f"{60e6 / message.tempo:.5g} bpm"
        case "sysex":
            rest = f" ... ({len(message.data)} bytes)" if len(message.data) > _MOST_BYTES_SHOWN else ""
            return "sysex", bytes(message.data[:_MOST_BYTES_SHOWN]).hex(" ").upper() + rest
    return message.type.replace("_", " "), ""
