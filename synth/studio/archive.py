"""The studio and its files and states: loading them, following files when they change, and saving."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from synth.errors import SynthError
from synth.formats import documents, state_bytes
from synth.formats.carried_files import CarriedFiles
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import Master, Part, Session
from synth.model.spelling import slug
from synth.studio.left_out import spelt_out_defaults, with_choices_kept
from synth.studio.snapshot import Snapshot, without_defaults
from synth.studio.sounds import Sound, read_sound, session_for_file, session_holding, sounds_of
from synth.studio.studio import Studio


def _listed(session: Session, file: Path | None) -> list[Sound]:
    try:
        return [read_sound(catalog.resolve(name, beside=file), is_chosen=True) for name in session.set_list]
    except SynthError as error:
        raise SynthError(f"{f'{file}: ' if file else ''}set_list: {error}") from None


def _written(session: Session, file: Path | None) -> dict[int, Sound | None]:
    """Each part's instrument, and whether the user chose it."""
    sounds = sounds_of(session, file)
    for index, part in enumerate(session.parts):
        if (sound := sounds[index]) and isinstance(name := part.instrument, str):
            sounds[index] = sound._replace(is_chosen=not name.startswith(catalog.PROGRAM_PREFIX))
    return sounds | dict.fromkeys(spelt_out_defaults(session))


def session_to_save(session: Session, sounds: Iterable[Sound | None], listed: Sequence[Sound], file: Path) -> Session:
    """The session for its file: without the parts' defaults, and with a mark on what a program change has loaded."""
    sounds = without_defaults(session, sounds)
    session = session_for_file(session, sounds, listed, file)

    def marked(choice: str | Instrument | None, sound: Sound | None) -> str | Instrument | None:
        is_program = sound and not sound.is_chosen
        return catalog.PROGRAM_PREFIX + choice if is_program and isinstance(choice, str) else choice

    return with_choices_kept(session_holding(session, map(marked, (part.instrument for part in session.parts), sounds)))


def _merged(before: Any, after: Any, playing: Any) -> Any:
    """What is playing, with the changes that turned the file's `before` into `after`."""
    if isinstance(after, Session | Master | Part):
        names = type(after).model_fields
        versions = {name: [getattr(each, name) for each in (before, after, playing)] for name in names}
        return after.model_copy(update={name: _merged(*values) for name, values in versions.items()})
    if isinstance(after, tuple) and after and isinstance(after[0], Part):
        return tuple(map(_merged, before, after, playing))
    return playing if after == before else after


class Archive:
    """Remembers what the session's file said, so that saving it again changes only what was changed in it."""

    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self._session_file: Path | None = None
        self._session = studio.session
        self._written: dict[int, Sound | None] = {}
        self._carried = CarriedFiles()
        self._restored: tuple[Sound, ...] = ()  # the set list of the last state

    @property
    def files(self) -> frozenset[Path]:
        return self._studio.files | ({self._session_file} if self._session_file else set())

    def load(self, source: Path | Mapping[str, Any], parts: Iterable[int]) -> None:
        """Loads a file, or a dict with a file's keys. An instrument goes into `parts`."""
        if isinstance(source, Path):
            file, document = source, catalog.read(source)
        else:
            file, document = None, documents.from_data(source, catalog.resolve)
        studio, real_file = self._studio, file and file.resolve()
        title = document.name or (file.stem if file else "untitled")
        if isinstance(document, Instrument):
            studio.apply(None, dict.fromkeys(parts, Sound(document, real_file, is_chosen=True)), title=title)
            return
        written, listed = _written(document, file), _listed(document, file)
        openers = {part: listed[0] for part in document.set_list_parts if listed and not written[part]}
        with studio.editing:
            studio.apply(document, written | openers, listed=listed, title=title)
            self._session_file, self._session, self._written = real_file, document, written
            studio.set_list.start_at(studio.sounds[document.set_list_parts[0]])
        studio.watchers.tell()  # of the file

    def reload(self, file: Path) -> None:
        file, studio = file.resolve(), self._studio
        with studio.editing:
            if file == self._session_file:
                self._reload_session(file)
            elif file in studio.files:
                self._reload_instrument(read_sound(file, is_chosen=True))
            else:
                raise SynthError(f"{file}: this file is not playing")

    def _reload_instrument(self, new: Sound) -> None:
        studio = self._studio
        sounds = {
            part: new._replace(is_chosen=old.is_chosen)
            for part, old in enumerate(studio.sounds)
            if old and old.shares_file(new)
        }
        studio.edit(None, sounds, [new if old.shares_file(new) else old for old in studio.set_list.sounds])
        self._written = {part: new if old and old.shares_file(new) else old for part, old in self._written.items()}

    def _reload_session(self, file: Path) -> None:
        session = catalog.read(file)
        if not isinstance(session, Session):
            raise SynthError(f"{file}: this was a session, and now it is an instrument")
        written = _written(session, file)
        changed = {part: sound for part, sound in written.items() if sound != self._written[part]}
        merged = _merged(self._session, session, self._studio.session)
        self._studio.edit(merged, changed, _listed(session, file) if merged.set_list == session.set_list else None)
        self._session, self._written = session, written

    def save_instrument(self, part: int, file: Path) -> None:
        documents.write(self._studio.sound(part).instrument, file, self._carried.find)

    def save_session(self, file: Path) -> None:
        studio = self._studio
        with studio.editing:
            session, sounds, listed = studio.session, list(studio.sounds), studio.set_list.sounds
        kept = {sound: self._on_file(sound, file) for sound in listed}
        sounds = [sound and kept.get(sound, sound) for sound in sounds]
        session = session_to_save(session, sounds, [kept[each] for each in listed], file)
        documents.write(session, file, self._carried.find)

    def _on_file(self, sound: Sound, session_file: Path) -> Sound:
        """A set list can only name files, so a sound that has lost its file gets a new one beside the session."""
        if sound.file and sound.file.is_file():
            is_restored = sound in self._restored and sound.file != session_file.resolve()
            if not is_restored or isinstance(sound.reference(session_file), str):
                return sound
        place = session_file.resolve().with_name(f"{slug(session_file.stem)[:40]}-{slug(sound.title)[:40]}.yaml")
        return read_sound(documents.write_new(sound.instrument, place, self._carried.find), is_chosen=True)

    def state(self) -> bytes:
        return state_bytes.encoded(self._studio.snapshot().as_data(), self._carried)

    def restore(self, state: bytes, reset_to: Callable[[Snapshot], None]) -> None:
        """Checks and unpacks a state, and has `reset_to` install it. If either fails, nothing has changed."""
        carried = CarriedFiles()
        snapshot = Snapshot.from_data(state_bytes.decoded(state, carried))
        with self._studio.editing:
            reset_to(snapshot)
            self._session_file, self._carried, self._restored = None, carried, snapshot.listed
        self._studio.watchers.tell()  # that the session has no file now
