"""Tells what is saved and what is not, by comparing a state with the files themselves."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple, Self

from synth.editor.state import State
from synth.errors import SynthError
from synth.formats import documents
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Session
from synth.remote.reload import Stamp, stamp_of
from synth.studio.entries import LoadedSession, sounds_in
from synth.studio.left_out import spelt_out_defaults
from synth.studio.sounds import Sound, session_holding

_MOST_REMEMBERED = 256

Choice = Path | Instrument | None  # a preset's file, an instrument that is written out, or a part that follows programs


class Setup(NamedTuple):
    """What a session's file settles, without the names by which it refers to other files."""

    settings: Session
    choices: tuple[Choice, ...]
    listed: tuple[Path | None, ...]

    @classmethod
    def of(cls, state: State) -> Self:
        sounds = state.own.choices
        choices = (None if not sound or sound.is_edited else sound.file or sound.instrument for sound in sounds)
        return cls(_settings(state.own.session), tuple(choices), tuple(entry.file for entry in state.listed))

    @classmethod
    def written(cls, session: Session, file: Path) -> Self:
        def found(name: str) -> Path:
            return catalog.resolve(name, beside=file).resolve()

        def choice(given: str | Instrument | None) -> Choice:
            if isinstance(given, str):
                return None if given.startswith(catalog.PROGRAM_PREFIX) else found(given)
            return given

        defaults = spelt_out_defaults(session)
        choices = (None if index in defaults else choice(part.instrument) for index, part in enumerate(session.parts))
        settings = _settings(session_holding(session, [None] * PARTS))
        return cls(settings, tuple(choices), tuple(map(found, session.set_list)))

    def matches(self, state: State, ignored: Iterable[int] = ()) -> bool:
        """Edits of a preset that it names are no difference here, and nor is the place in the set list."""
        session, sounds = state.own.session, state.own.choices

        def has_its_choice(part: int) -> bool:
            if not (sound := sounds[part]):
                return self.choices[part] is None
            is_listed = part in session.set_list_parts and sound.file in self.listed
            return is_listed or (
                self.choices[part] is not None and self.choices[part] in (sound.file, sound.instrument)
            )

        return (
            self.listed == tuple(entry.file for entry in state.listed)
            and all(map(has_its_choice, set(range(PARTS)) - set(ignored)))
            and self.settings == _settings(session)
        )


def _settings(session: Session) -> Session:
    return session.model_copy(update={"name": "", "set_list": ()})


class SavedFiles:
    """Reads a file again only when it has changed. A session that has no file is compared with `start`."""

    def __init__(self, start: State) -> None:
        self.start = start
        self._contents: dict[Path, tuple[Stamp, Instrument | Setup | None]] = {}
        self._verdicts: dict[tuple[int, Path, Stamp], tuple[Instrument, bool]] = {}  # by the instrument's id

    def forget_sessions(self) -> None:
        """The names in a session may lead elsewhere once presets have moved."""
        self._contents = {file: each for file, each in self._contents.items() if isinstance(each[1], Instrument)}

    def unsaved_sounds(self, state: State) -> tuple[Sound, ...]:
        setup = self.setup_of(state)
        written = [each for each in (setup.choices if setup else ()) if isinstance(each, Instrument)]
        sessions = (entry for entry in state.listed if isinstance(entry, LoadedSession))
        written += [sound.instrument for sound in sounds_in(sessions) if not sound.file]
        chosen = (sound for sound in sounds_in((state.playing, state.gig)) if sound.is_chosen)
        return tuple(sound for sound in chosen if not self._is_on_file(sound) and sound.instrument not in written)

    def is_setup_saved(self, state: State, ignored: Iterable[int] = ()) -> bool:
        """Whether all but the instruments' own settings is saved. The parts in `ignored` may have any instrument."""
        if not state.file:  # a part that follows programs needs no file
            ignored = [*ignored, *(part for part, sound in enumerate(state.own.choices) if not sound)]
        setup = self.setup_of(state)
        return bool(setup and setup.matches(state, ignored)) and not state.has_edited_entry

    def setup_of(self, state: State) -> Setup | None:
        content = self._content(state.file) if state.file else Setup.of(self.start)
        return content if isinstance(content, Setup) else None

    def _is_on_file(self, sound: Sound) -> bool:
        file, instrument = sound.file, sound.instrument
        if not file or not (stamp := stamp_of(file)):
            return False
        key = id(instrument), file, stamp
        if key not in self._verdicts:
            _make_room(self._verdicts)
            self._verdicts[key] = instrument, self._holds(file, stamp, sound)
        return self._verdicts[key][1]

    def _holds(self, file: Path, stamp: Stamp, sound: Sound) -> bool:
        if sound.is_edited:
            return self._content(file) == sound.instrument
        is_fixed = file.suffix.lower() not in catalog.YAML_SUFFIXES or catalog.factory_name(file)
        if is_fixed and file not in self._contents:  # the editor never writes it, so it need not be read twice
            self._contents[file] = stamp, sound.instrument
        elif self._contents.get(file) != (stamp, sound.instrument):  # a recording that it names may be newer
            self._contents.pop(file, None)
        return self._content(file) == sound.instrument

    def _content(self, file: Path) -> Instrument | Setup | None:
        stamp = stamp_of(file)
        if file not in self._contents or self._contents[file][0] != stamp:
            content: Instrument | Setup | None = None
            with suppress(SynthError):
                model = documents.read(file)
                content = model if isinstance(model, Instrument) else Setup.written(model, file)
            _make_room(self._contents)
            self._contents[file] = stamp, content
        return self._contents[file][1]


def _make_room(remembered: dict[Any, Any]) -> None:
    while len(remembered) >= _MOST_REMEMBERED:
        del remembered[next(iter(remembered))]
