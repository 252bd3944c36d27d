"""The studio and its files and states: loading them, following files when they change, and saving."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from synth.errors import SynthError
from synth.formats import documents, state_bytes
from synth.formats.carried_files import CarriedFiles
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Session
from synth.model.spelling import slug
from synth.studio import entries
from synth.studio.entries import Entry, LoadedSession
from synth.studio.left_out import with_choices_kept
from synth.studio.snapshot import Snapshot, without_defaults
from synth.studio.sounds import Sound, read_sound, session_for_file, session_holding
from synth.studio.studio import Studio


def session_to_save(session: Session, sounds: Iterable[Sound | None], listed: Iterable[Entry], file: Path) -> Session:
    """The session for its file: without the parts' defaults, and with a mark on what a program change has loaded."""
    listed = [entry for entry in listed if entry.file]
    if any(entry.file == file.resolve() and not _is_gig(entry) for entry in listed):
        raise SynthError(f"{file}: this file is in the set list, so the session cannot take its place")
    sounds = without_defaults(session, sounds)
    session = session_for_file(session, sounds, (entry.file for entry in listed if entry.file), file)

    def marked(choice: str | Instrument | None, sound: Sound | None) -> str | Instrument | None:
        is_program = sound and not sound.is_chosen
        return catalog.PROGRAM_PREFIX + choice if is_program and isinstance(choice, str) else choice

    return with_choices_kept(session_holding(session, map(marked, (part.instrument for part in session.parts), sounds)))


def entry_to_save(snapshot: Snapshot) -> LoadedSession:
    """What plays, as a session of its own: without the gig's set list and footswitches."""
    gig, position = snapshot.gig or snapshot.playing, snapshot.set_list_position
    entry = None if position is None else snapshot.listed[position]
    source = entry.session if isinstance(entry, LoadedSession) else Session.model_construct()
    session = entries.apart_from_gig(snapshot.session, gig.session, source)
    return snapshot.playing._replace(session=session.model_copy(update={"set_list": ()}))


def _is_gig(entry: Entry) -> bool:
    return isinstance(entry, LoadedSession) and bool(entry.session.set_list)


class Archive:
    """Remembers what the session's file said, so that saving it again changes only what was changed in it."""

    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self.session_file: Path | None = None
        self.loads, self.is_loading = 0, False  # of whole sessions and states
        self._session = studio.session
        self._written: dict[int, Sound | None] = {}
        self._carried = CarriedFiles()
        self._restored: tuple[Entry, ...] = ()  # the set list of the last state

    @property
    def files(self) -> frozenset[Path]:
        return self._studio.files | ({self.session_file} if self.session_file else set())

    def load(self, source: Path | Mapping[str, Any], parts: Iterable[int]) -> None:
        """Loads a file, or a dict with a file's keys. An instrument goes into `parts`."""
        if isinstance(source, Path) and state_bytes.is_state_file(source):
            self.return_to(Snapshot.from_data(state_bytes.decoded(state_bytes.read(source), CarriedFiles())), None)
            return
        if isinstance(source, Path):
            file, document = source, catalog.read(source)
        else:
            file, document = None, documents.from_data(source, catalog.resolve)
        studio, real_file = self._studio, file and file.resolve()
        title = document.name or (file.stem if file else "untitled")
        if isinstance(document, Instrument):
            studio.apply(None, dict.fromkeys(parts, Sound(document, real_file, is_chosen=True)), title=title)
            return
        written, listed = entries.written_sounds(document, file), entries.read_set_list(document, file)
        first = next(iter(listed), None)
        with self._loading():
            gig = studio.gig
            studio.apply(document, written | entries.openers(document, written, first), {}, listed, title, gig)
            self.session_file, self._session, self._written = real_file, document, written
            self._start(isinstance(first, LoadedSession) and not any(written[part] for part in document.set_list_parts))
        studio.watchers.tell()  # that the session has a file now

    @contextmanager
    def _loading(self) -> Iterator[None]:
        with self._studio.editing:
            self.is_loading = True
            try:
                yield
                self.loads += 1
            finally:
                self.is_loading = False

    def return_to(self, snapshot: Snapshot, file: Path | None) -> None:
        """Loads a snapshot as it would a session, with no reset. `file` is the one that its session came from."""
        with self._loading():
            self._studio.return_to(snapshot)
            self._studio.title, self._restored = snapshot.title, snapshot.listed
            self.follow(file)

    def follow(self, file: Path | None) -> None:
        """Makes this the session's file, as it is now. What plays stays as it is."""
        self.session_file = file
        with suppress(SynthError):
            if file and isinstance(session := catalog.read(file), Session):
                self._session, self._written = session, entries.written_sounds(session, file)
        self._studio.watchers.tell()

    def _start(self, is_on_first_entry: bool) -> None:
        """Plays a gig that has just been loaded, with its entries as they are in their files."""
        studio, gig, set_list = self._studio, self._studio.gig, self._studio.set_list
        for scene in set_list.scenes.values():
            if (source := scene.source) and scene.is_edited(gig.session):
                studio.apply(
                    entries.within_gig(source.session, gig.session), dict(enumerate(source.sounds)), scene=scene
                )
        with studio.lock:
            set_list.start_at(gig.sounds[gig.session.set_list_parts[0]])
            set_list.position = 0 if is_on_first_entry else set_list.position
            studio.enter(set_list.scenes[0] if is_on_first_entry else gig, None)
        if studio.core.is_live:
            studio.load_defaults(range(PARTS))

    def reload(self, file: Path) -> None:
        file, studio = file.resolve(), self._studio
        with studio.editing:
            listed = studio.set_list.entries
            if file == self.session_file:
                self._reload_session(file)
            elif any(isinstance(entry, LoadedSession) and entry.file == file for entry in listed):
                if not isinstance(new := entries.read_entry(file), LoadedSession):
                    raise SynthError(f"{file}: this was a session, and now it is an instrument")
                studio.edit(None, {}, [new._replace() if old.file == file else old for old in listed], studio.gig)
            elif file in studio.files:
                self._reload_instrument(read_sound(file, is_chosen=True))
            else:
                raise SynthError(f"{file}: this file is not playing")
            if studio.core.is_live:
                studio.load_defaults(range(PARTS))

    def _reload_instrument(self, new: Sound) -> None:
        studio = self._studio

        def renewed(old: Sound) -> Sound:
            return new._replace(is_chosen=old.is_chosen) if old.shares_file(new) else old

        listed = [entries.with_each_sound(entry, renewed) for entry in studio.set_list.entries]
        for scene in dict.fromkeys((studio.gig, studio.scene)):
            sounds = {part: renewed(old) for part, old in enumerate(scene.sounds) if old}
            studio.edit(None, sounds, listed, scene)
        self._written = {part: old and renewed(old) for part, old in self._written.items()}

    def _reload_session(self, file: Path) -> None:
        session, gig = catalog.read(file), self._studio.gig
        if not isinstance(session, Session):
            raise SynthError(f"{file}: this was a session, and now it is an instrument")
        written = entries.written_sounds(session, file)
        changed = {part: sound for part, sound in written.items() if sound != self._written.get(part)}
        merged = entries.merged(self._session, session, gig.session)
        listed = entries.read_set_list(session, file) if merged.set_list == session.set_list else None
        self._studio.edit(merged, changed, listed, gig)
        self._session, self._written = session, written

    def save_instrument(self, part: int, file: Path) -> None:
        documents.write(self._studio.sound(part).instrument, file, self._carried.find)

    def save_session(self, file: Path) -> None:
        """The gig. A session of its list that plays with edits goes beside it, or alone into its own file."""
        with self._studio.editing:
            snapshot = self._studio.snapshot()
        gig, position, listed = snapshot.gig or snapshot.playing, snapshot.set_list_position, list(snapshot.listed)
        if snapshot.gig and position is not None:
            if listed[position].file == file.resolve() and not _is_gig(listed[position]):
                entry = entry_to_save(snapshot)
                documents.write(session_to_save(entry.session, entry.sounds, (), file), file, self._carried.find)
                self.reload(file)
                return
            if snapshot.has_edited_entry:
                listed[position] = self._written_beside(entry_to_save(snapshot), file)
        kept = {entry: self.on_file(entry, file) for entry in listed}
        sounds = [each if isinstance(each := sound and kept.get(sound, sound), Sound) else None for sound in gig.sounds]
        session = session_to_save(gig.session, sounds, [kept[each] for each in listed], file)
        documents.write(session, file, self._carried.find)

    def on_file(self, entry: Entry, session_file: Path) -> Entry:
        """A set list can only name files, so an entry that has lost its file gets a new one beside the session."""
        if entry.file and entry.file.is_file():
            if entry not in self._restored or entry.file == session_file.resolve():
                return entry
            with suppress(SynthError):
                if entries.read_entry(entry.file) == entry:
                    return entry
        return self._written_beside(entry, session_file)

    def _written_beside(self, entry: Entry, session_file: Path) -> Entry:
        place = session_file.resolve().with_name(f"{slug(session_file.stem)[:40]}-{slug(entry.title)[:40]}.yaml")
        if isinstance(entry, Sound):
            return entries.read_entry(documents.write_new(entry.instrument, place, self._carried.find))
        session = session_to_save(entry.session.model_copy(update={"name": entry.title}), entry.sounds, (), place)
        return entries.read_entry(documents.write_new(session, place, self._carried.find))

    def state(self) -> bytes:
        return state_bytes.encoded(self._studio.snapshot().as_data(), self._carried)

    def restore(self, state: bytes, reset_to: Callable[[Snapshot], None]) -> None:
        """Checks and unpacks a state, and has `reset_to` install it. If either fails, nothing has changed."""
        carried = CarriedFiles()
        snapshot = Snapshot.from_data(state_bytes.decoded(state, carried))
        with self._loading():
            reset_to(snapshot)
            self.session_file, self._carried, self._restored = None, carried, snapshot.listed
        self._studio.watchers.tell()  # that the session has no file now
