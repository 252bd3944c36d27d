"""All that can be edited, at one moment, and what differs between two moments."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple, Self

from pydantic import BaseModel

from dsp.data_file import DataFile
from synth.model.session import Session
from synth.studio.entries import Entry, LoadedSession, with_each_sound
from synth.studio.snapshot import Snapshot
from synth.studio.sounds import Sound, session_holding
from synth.studio.studio import Studio

Steps = tuple[str | int, ...]


class State(NamedTuple):
    """The models are frozen and shared between states, so one costs next to nothing."""

    session: Session
    sounds: tuple[Sound | None, ...]
    listed: tuple[Entry, ...]
    set_list_position: int | None
    gig: LoadedSession | None
    file: Path | None = None  # that the session was loaded from, or saved to
    load: int = 0  # the states that go back to one loading of a session have the same number

    @classmethod
    def of(cls, studio: Studio, file: Path | None = None) -> Self:
        return cls.from_snapshot(studio.snapshot(), file)

    @classmethod
    def from_snapshot(cls, snapshot: Snapshot, file: Path | None) -> Self:
        return cls(**{name: getattr(snapshot, name) for name in _IN_SNAPSHOT}, file=file)

    def snapshot(self, title: str = "") -> Snapshot:
        return Snapshot(0, title, True, **{name: getattr(self, name) for name in _IN_SNAPSHOT})

    def restore(self, studio: Studio) -> None:
        studio.return_to(self.snapshot())

    @property
    def playing(self) -> LoadedSession:
        return self.snapshot().playing

    @property
    def own(self) -> LoadedSession:
        """The session that `file` is to hold, also while a session of its set list plays."""
        return self.gig or self.playing

    @property
    def has_edited_entry(self) -> bool:
        """Whether a session of the set list plays with edits, or plays on after it has left the list."""
        return bool(self.gig and self.set_list_position is None) or self.snapshot().has_edited_entry

    def plays_the_entry_of(self, other: "State") -> bool:
        has_stepped = self.listed == other.listed and self.set_list_position != other.set_list_position
        return bool(self.gig and other.gig) and self.playing.file == other.playing.file and not has_stepped

    @property
    def edits(self) -> tuple[object, ...]:
        """All but the instruments that program changes have loaded."""
        return self.session, self.playing.choices, self.listed, self.own.session, self.own.choices

    def with_programs_of(self, present: "State") -> Self:
        """Each part that follows programs in both has the instrument that it has in `present`."""
        if self.load != present.load or ((self.gig or present.gig) and not self.plays_the_entry_of(present)):
            return self
        rows = zip(self.sounds, present.sounds, self.playing.choices, present.playing.choices, strict=True)
        return self._replace(sounds=tuple(own if any(choices) else now for own, now, *choices in rows))

    def whole(self) -> Session:
        """The session with every instrument in its part."""
        return session_holding(self.session, [sound and sound.instrument for sound in self.sounds])

    def with_sound(self, part: int, sound: Sound) -> Self:
        return self._replace(sounds=(*self.sounds[:part], sound, *self.sounds[part + 1 :]))

    def with_each_sound(self, changed: Callable[[Sound], Sound]) -> Self:
        sounds = tuple(sound and changed(sound) for sound in self.sounds)
        listed = tuple(with_each_sound(entry, changed) for entry in self.listed)
        gig = self.gig and self.gig._replace(sounds=tuple(sound and changed(sound) for sound in self.gig.sounds))
        return self._replace(sounds=sounds, listed=listed, gig=gig)

    def with_sessions_moved(self, moves: Mapping[Path, Path], titles: Mapping[Path, str]) -> Self:
        def named(session: Session, file: Path | None) -> Session:
            return session.model_copy(update={"name": titles[file]}) if file and file in titles else session

        def moved(entry: Entry) -> Entry:
            if isinstance(entry, Sound) or not entry.file or entry.file not in moves:
                return entry
            return entry._replace(session=named(entry.session, entry.file), file=moves[entry.file])

        return self._replace(
            session=named(self.session, self.playing.file if self.gig else self.file),
            listed=tuple(map(moved, self.listed)),
            gig=self.gig and self.gig._replace(session=named(self.gig.session, self.file)),
            file=self.file and moves.get(self.file, self.file),
        )


_IN_SNAPSHOT = [name for name in State._fields if name in Snapshot._fields]


def titled(sound: Sound, title: str) -> Sound:
    return sound._replace(instrument=sound.instrument.model_copy(update={"name": title}))


def following_moves(moves: Mapping[Path, Path], titles: Mapping[Path, str]) -> Callable[[State], State]:
    """Gives states the new files and titles, which go by the old files. Those that share a sound go on sharing it."""
    known: dict[int, tuple[Sound, Sound]] = {}

    def moved(old: Sound) -> Sound:
        if not old.file or (old.file not in moves and old.file not in titles):
            return old
        if id(old) not in known:
            new = titled(old, titles[old.file]) if old.file in titles else old
            known[id(old)] = old, new._replace(file=moves.get(old.file, old.file))
        return known[id(old)][1]

    return lambda state: state.with_each_sound(moved).with_sessions_moved(moves, titles)


def differences(old: Any, new: Any, steps: Steps = ()) -> Iterator[tuple[Steps, Any]]:
    """The smallest values that make `old` into `new`. A list of plain values counts as one."""
    if old is new:
        return
    if isinstance(new, BaseModel) and type(old) is type(new):
        for name, value in new.__dict__.items():
            if value is not getattr(old, name):
                yield from differences(getattr(old, name), value, (*steps, name))
    elif isinstance(new, tuple) and old and len(old) == len(new) and isinstance(new[0], BaseModel):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(pair[0], pair[1], (*steps, index))
    elif old != new:
        yield steps, new


def for_page(value: Any) -> Any:
    """Plain data, in which a file is its path."""
    if isinstance(value, BaseModel):
        return {name: for_page(item) for name, item in value.__dict__.items()}
    if isinstance(value, tuple | list):
        return [for_page(item) for item in value]
    return str(value) if isinstance(value, DataFile) else value


def group_at(model: Any, path: str) -> Any:
    """What lies at a path, or None if the path leads nowhere."""
    for step in path.split("."):
        if isinstance(model, tuple):
            model = {str(index): item for index, item in enumerate(model)}.get(step)
        else:
            model = model.__dict__.get(step) if isinstance(model, BaseModel) else None
    return model
