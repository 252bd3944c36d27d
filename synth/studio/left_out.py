"""The parts that a session leaves out. They play General MIDI, follow programs, and give way to those that it lists."""

from collections.abc import Sequence

from synth.control.settings import channel_of
from synth.midi.controls import DRUM_CHANNEL
from synth.model.session import Part, Session
from synth.studio.sounds import Sound, session_holding

_UNTOUCHED = Part.model_construct()
_PIANO, _KIT = "grand-piano", "drum-kit"
_NUMBERED = {_PIANO: "001-grand-piano", _KIT: "001-drum-kit"}  # the same presets, by their files' names


def listed_parts(session: Session) -> list[int]:
    """Those that have a setting of their own."""
    return [index for index, part in enumerate(session.parts) if part != _UNTOUCHED]


def silent_parts(session: Session, sounds: Sequence[Sound | None]) -> frozenset[int]:
    """Those that are left out, and whose channel a listed part uses."""
    taken = {part.channel - 1 for part in session.parts if part.enabled and part.channel}
    return frozenset(
        index
        for index in taken
        if not ((sound := sounds[index]) and sound.is_chosen) and session.parts[index] == _UNTOUCHED
    )


def spelt_out_defaults(session: Session) -> list[int]:
    """Release 0.1.0 saved all 16 parts, and named the default of each that nobody had touched. Which parts those are.

    A piano on the drum channel shows that it was chosen for all parts. One that a later part is layered on was heard.
    """
    parts = session.parts
    if not all(part.instrument for part in parts) or parts[DRUM_CHANNEL] == Part.model_construct(instrument=_PIANO):
        return []
    return [
        index
        for index, part in enumerate(parts)
        if part == Part.model_construct(instrument=_KIT if index == DRUM_CHANNEL else _PIANO)
        and not any(later.enabled and channel_of(later, at) == index for at, later in enumerate(parts) if at > index)
    ]


def with_choices_kept(session: Session) -> Session:
    """For a file: a chosen preset that would be taken for a spelt-out default goes by its other name."""
    names = [part.instrument for part in session.parts]
    for index in spelt_out_defaults(session):
        names[index] = _NUMBERED[str(names[index])]
    return session_holding(session, names)
