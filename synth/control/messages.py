"""The events that a MIDI message becomes."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from synth.midi import sysex
from synth.realtime.event import Event, Kind

if TYPE_CHECKING:
    import mido

_SENT_AS_THEY_ARE = frozenset(
    ("note_on", "note_off", "polytouch", "control_change", "pitchwheel", "aftertouch", "program_change")
) | frozenset(("clock", "start", "continue", "stop", "songpos"))


def events_of(message: "mido.Message", flags: int = 0) -> list[Event]:
    """None for a message that means nothing here."""
    kind = message.type
    if kind in _SENT_AS_THEY_ARE:
        return [Event(Kind.MESSAGE, 0, flags, int.from_bytes(message.bytes(), "little"))]
    if kind == "sysex":
        return [event for command in sysex.commands(message.data) for event in _events_of_command(command)]
    if kind == "set_tempo" and message.tempo:
        return [Event(Kind.TEMPO, value=60e6 / message.tempo)]
    return [Event(Kind.RESET)] if kind == "reset" else []


def _events_of_command(command: sysex.Command) -> Iterator[Event]:
    match command:
        case sysex.Reset(is_xg):
            yield Event(Kind.RESET, word=is_xg)
        case sysex.MasterVolume(travel):
            yield Event(Kind.MASTER_VOLUME, value=travel)
        case sysex.FineTuning(cents):
            yield Event(Kind.FINE_TUNING, value=cents)
        case sysex.CoarseTuning(semitones):
            yield Event(Kind.COARSE_TUNING, word=semitones)
        case sysex.DrumPart(channel, is_drums):
            yield Event(Kind.DRUM_PART, channel, word=is_drums)
        case sysex.OctaveTuning(channels, cents_by_step, is_real_time):
            bits = sum(1 << channel for channel in channels)
            for step, cents in cents_by_step.items():
                yield Event(Kind.OCTAVE_TUNING, step, bits, is_real_time, cents)
        case sysex.KeyTuning((bank, program), hz_by_key, is_real_time):
            for key, hz in hz_by_key.items():
                yield Event(Kind.KEY_TUNING, key & 0x7F, 128 * bank + program, is_real_time, hz)
