"""What a set list holds, instruments and whole sessions, and what such a session takes over from the gig."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from synth.errors import SynthError
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import MOST_BINDINGS, PARTS, Binding, Master, Part, Session
from synth.studio.left_out import spelt_out_defaults
from synth.studio.sounds import Sound, session_holding, sounds_of

STEPS = {"next_sound": 1, "previous_sound": -1}  # the paths of the footswitches


class LoadedSession(NamedTuple):
    """A session, with the instruments that it names read."""

    session: Session  # but for its instruments
    sounds: tuple[Sound | None, ...]
    file: Path | None = None

    @property
    def title(self) -> str:
        return self.session.name or (self.file.stem if self.file else "untitled")

    @property
    def choices(self) -> tuple[Sound | None, ...]:
        """Without the sounds that program changes or defaults have loaded."""
        return tuple(sound if sound and sound.is_chosen else None for sound in self.sounds)

    def differs_from(self, entry: "LoadedSession", gig: Session) -> bool:
        """Whether it has been edited since it began to play as that entry of the gig."""
        return (self.choices, self.session) != (entry.choices, within_gig(entry.session, gig))


Entry = Sound | LoadedSession


def sounds_in(entries: Iterable[Entry | None]) -> Iterator[Sound]:
    for entry in entries:
        yield from filter(None, entry.sounds if isinstance(entry, LoadedSession) else [entry])


def with_each_sound(entry: Entry, changed: Callable[[Sound], Sound]) -> Entry:
    if isinstance(entry, Sound):
        return changed(entry)
    return entry._replace(sounds=tuple(sound and changed(sound) for sound in entry.sounds))


def written_sounds(session: Session, file: Path | None) -> dict[int, Sound | None]:
    """Each part's instrument, and whether the user chose it."""
    sounds = sounds_of(session, file)
    for index, part in enumerate(session.parts):
        if (sound := sounds[index]) and isinstance(name := part.instrument, str):
            sounds[index] = sound._replace(is_chosen=not name.startswith(catalog.PROGRAM_PREFIX))
    return sounds | dict.fromkeys(spelt_out_defaults(session))


def openers(session: Session, written: dict[int, Sound | None], first: Entry | None) -> dict[int, Sound | None]:
    """The parts that start on the set list's first entry, as they have no instrument of their own."""
    return {part: first for part in session.set_list_parts if isinstance(first, Sound) and not written[part]}


def read_entry(file: Path) -> Entry:
    """Of a session's own set list, only an instrument that it starts on is read. So it may list itself."""
    document = catalog.read(file)
    if isinstance(document, Instrument):
        return Sound(document, file.resolve(), is_chosen=True)
    sounds = written_sounds(document, file)
    for name in document.set_list[:1]:
        if isinstance(first := catalog.read(found := catalog.resolve(name, beside=file)), Instrument):
            sounds |= openers(document, sounds, Sound(first, found.resolve(), is_chosen=True))
    return LoadedSession(session_holding(document, [None] * PARTS), tuple(sounds.values()), file.resolve())


def read_set_list(session: Session, file: Path | None) -> list[Entry]:
    try:
        return [read_entry(catalog.resolve(name, beside=file)) for name in session.set_list]
    except SynthError as error:
        raise SynthError(f"{f'{file}: ' if file else ''}set_list: {error}") from None


def merged(before: Any, after: Any, playing: Any) -> Any:
    """A session that is playing, with the changes that turned its file's `before` into `after`."""
    if isinstance(after, Session | Master | Part):
        names = type(after).model_fields
        versions = {name: [getattr(each, name) for each in (before, after, playing)] for name in names}
        return after.model_copy(update={name: merged(*values) for name, values in versions.items()})
    if isinstance(after, tuple) and after and isinstance(after[0], Part):
        return tuple(map(merged, before, after, playing))
    return playing if after == before else after


# The gig is the session that has the set list. Its list and its footswitches hold whichever entry plays.


def footswitches(session: Session) -> tuple[Binding, ...]:
    return tuple(binding for binding in session.midi_learn if binding.path in STEPS)


def share_the_same(gig: Session, other: Session) -> bool:
    """Whether their entries take over the same from both."""
    return (gig.set_list, gig.set_list_parts, footswitches(gig)) == (
        other.set_list,
        other.set_list_parts,
        footswitches(other),
    )


def _with_list_of(other: Session, session: Session, bindings: Iterable[Binding]) -> Session:
    shared = {"set_list": other.set_list, "set_list_parts": other.set_list_parts}
    return session.model_copy(update=shared | {"midi_learn": tuple(bindings)[-MOST_BINDINGS:]})


def _clash(one: Binding, other: Binding) -> bool:
    return one.controller == other.controller and (one.channel == other.channel or None in (one.channel, other.channel))


def within_gig(session: Session, gig: Session) -> Session:
    """An entry's session as it plays: with the gig's set list, and the gig's footswitches before its own knobs."""
    switches = footswitches(gig)
    own = [binding for binding in session.midi_learn if not any(_clash(binding, each) for each in switches)]
    return _with_list_of(gig, session, (*own, *switches))


def apart_from_gig(session: Session, gig: Session, source: Session) -> Session:
    """The reverse, for an entry that was read as `source`."""
    switches = footswitches(gig)
    hidden = [binding for binding in source.midi_learn if any(_clash(binding, each) for each in switches)]
    return _with_list_of(source, session, (*(each for each in session.midi_learn if each not in switches), *hidden))


def gig_after_edit(gig: Session, before: Session, after: Session) -> Session:
    """The gig takes what an edit of the playing entry has done to the set list and the footswitches."""
    removed = set(footswitches(before)) - set(after.midi_learn)
    added = [binding for binding in footswitches(after) if binding not in before.midi_learn]
    kept = [old for old in gig.midi_learn if old not in removed and not any(_clash(old, new) for new in added)]
    return _with_list_of(after, gig, (*kept, *added))
