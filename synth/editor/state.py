"""All that can be edited, at one moment, and what differs between two moments."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple, Self

from pydantic import BaseModel

from dsp.data_file import DataFile
from synth.model.session import Session
from synth.studio.archive import session_to_save
from synth.studio.entries import Entry, LoadedSession, with_each_sound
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

    @classmethod
    def of(cls, studio: Studio) -> Self:
        snapshot = studio.snapshot()
        return cls(*(getattr(snapshot, name) for name in cls._fields))

    def restore(self, studio: Studio) -> None:
        studio.return_to(studio.snapshot()._replace(**self._asdict()))

    def whole(self) -> Session:
        """The session with every instrument in its part."""
        return session_holding(self.session, [sound and sound.instrument for sound in self.sounds])

    def for_file(self, file: Path) -> Session:
        gig = self.gig or self
        return session_to_save(gig.session, gig.sounds, self.listed, file)

    def with_each_sound(self, changed: Callable[[Sound], Sound]) -> Self:
        sounds = tuple(sound and changed(sound) for sound in self.sounds)
        listed = tuple(with_each_sound(entry, changed) for entry in self.listed)
        gig = self.gig and self.gig._replace(sounds=tuple(sound and changed(sound) for sound in self.gig.sounds))
        return self._replace(sounds=sounds, listed=listed, gig=gig)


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
