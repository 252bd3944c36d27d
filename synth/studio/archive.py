"""The studio and its files: loading them, following them when they change, and saving."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from synth.errors import SynthError
from synth.formats import documents
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import Master, Part, Session
from synth.studio.sounds import Sound, read_sound, session_for_file, sounds_of
from synth.studio.studio import Studio


def _listed(session: Session, file: Path) -> list[Sound]:
    try:
        return [read_sound(catalog.resolve(name, beside=file), is_chosen=True) for name in session.set_list]
    except SynthError as error:
        raise SynthError(f"{file}: set_list: {error}") from None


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

    @property
    def files(self) -> frozenset[Path]:
        return self._studio.files | ({self._session_file} if self._session_file else set())

    def load(self, file: Path, parts: Iterable[int]) -> None:
        studio, document = self._studio, catalog.read(file)
        title = document.name or file.stem
        if isinstance(document, Instrument):
            studio.apply(None, dict.fromkeys(parts, Sound(document, file.resolve(), is_chosen=True)), title=title)
            return
        written, listed = sounds_of(document, file), _listed(document, file)
        openers = {part: listed[0] for part in document.set_list_parts if listed and not written[part]}
        with studio.editing:
            studio.apply(document, written | openers, listed=listed, title=title)
            self._session_file, self._session, self._written = file.resolve(), document, written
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
        written = sounds_of(session, file)
        changed = {part: sound for part, sound in written.items() if sound != self._written[part]}
        merged = _merged(self._session, session, self._studio.session)
        self._studio.edit(merged, changed, _listed(session, file) if merged.set_list == session.set_list else None)
        self._session, self._written = session, written

    def save_session(self, file: Path) -> None:
        studio = self._studio
        with studio.editing:
            session, sounds, listed = studio.session, list(studio.sounds), studio.set_list.sounds
        documents.write(session_for_file(session, sounds, listed, file), file)
