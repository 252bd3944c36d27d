"""All that a state holds of a synthesizer, as models and as plain data."""

import functools
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt

from synth.control.settings import channel_of
from synth.errors import SynthError
from synth.formats.state_bytes import DAMAGED
from synth.formats.yaml_writer import differences
from synth.library import catalog
from synth.midi.controls import DRUM_CHANNEL
from synth.model.banks import GENERAL_MIDI_BANK
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Session
from synth.studio.entries import Entry, LoadedSession
from synth.studio.sounds import Sound, read_sound
from synth.validation.problems import validated

_WHERE = "cannot restore this state"


class _Stored(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


class _StoredSound(_Stored):
    instrument: NonNegativeInt  # its index in `instruments`
    origin: str | None  # a factory preset's name, or an absolute path
    is_chosen: bool
    is_edited: bool


_StoredParts = Annotated[list[_StoredSound | None], Field(min_length=PARTS, max_length=PARTS)]


class _StoredSession(_Stored):
    session: dict[str, Any]
    parts: _StoredParts
    origin: str | None


class _StoredSnapshot(_Stored):
    seed: Annotated[int, Field(ge=-(2**64), le=2**64)]
    title: str
    follows_programs: bool
    session: dict[str, Any]
    instruments: list[dict[str, Any]]
    parts: _StoredParts
    set_list: list[_StoredSound | _StoredSession]
    set_list_position: NonNegativeInt | None
    gig: _StoredSession | None = None


class Snapshot(NamedTuple):
    seed: int
    title: str
    follows_programs: bool
    session: Session  # the one that plays, but for its instruments
    sounds: tuple[Sound | None, ...]  # None for a part that loads its default on first use
    listed: tuple[Entry, ...]
    set_list_position: int | None
    gig: LoadedSession | None = None  # the session that has the set list, while a session of that list plays

    @property
    def playing(self) -> LoadedSession:
        position = self.set_list_position
        return LoadedSession(
            self.session, self.sounds, self.listed[position].file if self.gig and position is not None else None
        )

    @property
    def has_edited_entry(self) -> bool:
        """Whether a session of the set list plays, and has changed from its entry."""
        entry = self.listed[self.set_list_position] if self.set_list_position is not None else None
        return bool(
            self.gig and isinstance(entry, LoadedSession) and self.playing.differs_from(entry, self.gig.session)
        )

    def starting_sessions(self, is_live: bool) -> tuple[LoadedSession, LoadedSession]:
        """The gig and what plays, after a reset. Offline, a default loads on first use, even if it had been before."""
        starting = with_defaults if is_live else without_defaults
        gig, playing = (
            each._replace(sounds=tuple(starting(each.session, each.sounds)))
            for each in (self.gig or self.playing, self.playing)
        )
        return gig, playing

    def as_data(self) -> dict[str, Any]:
        """The snapshot as plain data. Defaults are written out too, so it is the same whether they have been loaded."""
        numbers: dict[Instrument, int] = {}

        @functools.cache
        def origin(file: Path | None) -> str | None:
            return (catalog.factory_name(file) or str(file)) if file else None

        def stored(sound: Sound) -> dict[str, Any]:
            number = numbers.setdefault(sound.instrument, len(numbers))
            flags = {"is_chosen": sound.is_chosen, "is_edited": sound.is_edited}
            return {"instrument": number, "origin": origin(sound.file), **flags}

        def stored_session(loaded: LoadedSession) -> dict[str, Any]:
            session = _whole_numbers(differences(loaded.session)) | {"tuning": differences(loaded.session.tuning)}
            parts = [sound and stored(sound) for sound in loaded.sounds]
            return {"session": session, "parts": parts, "origin": origin(loaded.file)}

        gig, playing = map(stored_session, self.starting_sessions(is_live=True))
        listed = [stored(each) if isinstance(each, Sound) else stored_session(each) for each in self.listed]
        return {
            "seed": self.seed,
            "title": self.title,
            "follows_programs": self.follows_programs,
            "session": playing["session"],
            "instruments": [_whole_numbers(differences(instrument)) for instrument in numbers],
            "parts": playing["parts"],
            "set_list": listed,
            "set_list_position": self.set_list_position,
        } | ({"gig": gig} if self.gig else {})

    @classmethod
    def from_data(cls, data: Any) -> Self:
        try:
            stored = _StoredSnapshot.model_validate(data)
        except ValueError:
            raise SynthError(DAMAGED) from None
        instruments = [validated(Instrument, each, _WHERE) for each in stored.instruments]

        def sound(entry: _StoredSound) -> Sound:
            if entry.instrument >= len(instruments) or "\0" in (entry.origin or ""):
                raise SynthError(DAMAGED)
            return Sound(instruments[entry.instrument], _file_of(entry.origin), entry.is_chosen, entry.is_edited)

        def loaded(data: dict[str, Any], parts: list[_StoredSound | None], origin: str | None) -> LoadedSession:
            session = validated(Session, data, _WHERE)
            if any(part.instrument for part in session.parts) or "\0" in (origin or ""):
                raise SynthError(DAMAGED)
            return LoadedSession(session, tuple(sound(entry) if entry else None for entry in parts), _file_of(origin))

        playing, position = loaded(stored.session, stored.parts, None), stored.set_list_position
        gig = loaded(stored.gig.session, stored.gig.parts, None) if stored.gig else None
        listed = tuple(
            sound(each) if isinstance(each, _StoredSound) else loaded(each.session, each.parts, each.origin)
            for each in stored.set_list
        )
        if any(len(listed) != len(each.session.set_list) for each in (playing, gig or playing)):
            raise SynthError(DAMAGED)
        if position is not None and (position >= len(listed) or isinstance(listed[position], Sound) == bool(gig)):
            raise SynthError(DAMAGED)
        return cls(
            stored.seed, stored.title, stored.follows_programs, playing.session, playing.sounds, listed, position, gig
        )


def default_sound(session: Session, part: int) -> Sound | None:
    """What a part plays until it is given something else: General MIDI's first program, or its drum kit."""
    return _default_sound(channel_of(session.parts[part], part) == DRUM_CHANNEL)


@functools.cache
def _default_sound(is_drums: bool) -> Sound | None:
    file, _ = catalog.program(GENERAL_MIDI_BANK, 0, 0, is_drums)
    return read_sound(file, is_chosen=False) if file else None


def with_defaults(session: Session, sounds: Iterable[Sound | None]) -> list[Sound | None]:
    return [sound or default_sound(session, part) for part, sound in enumerate(sounds)]


def without_defaults(session: Session, sounds: Iterable[Sound | None]) -> list[Sound | None]:
    return [None if sound == default_sound(session, part) else sound for part, sound in enumerate(sounds)]


def _file_of(origin: str | None) -> Path | None:
    """The file that a sound came from. None for another kind of system's path, or a preset that the factory lacks."""
    if origin and Path(origin).is_absolute():
        return Path(origin)
    return next((entry.path.resolve() for entry in catalog.factory_entries() if entry.name == origin), None)


def _whole_numbers(data: Any) -> Any:
    """The data with 1 for 1.0, as a model may hold either. Not for a tuning, which refuses 2 and takes 2.0 as cents."""
    if isinstance(data, dict):
        return {key: _whole_numbers(item) for key, item in data.items()}
    if isinstance(data, list):
        return list(map(_whole_numbers, data))
    return int(data) if isinstance(data, float) and data.is_integer() else data
