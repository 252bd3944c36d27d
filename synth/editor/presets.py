"""The page's commands for the preset library. The page gives names, which are only looked up, and never paths."""

import threading
from pathlib import Path

from synth.editor import autosave, data_files
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message, PartNumber, command
from synth.errors import SynthError
from synth.formats import documents
from synth.library import catalog, user_banks
from synth.model.instrument import Instrument
from synth.model.spelling import quoted, slug
from synth.studio.sounds import Sound
from synth.synthesizer import Synth


def _place(title: str, bank: str) -> Path:
    """The file that saving would replace, which a session cannot name; or else any file in that bank."""
    banks = catalog.user_banks()
    home = next((each for each in banks if slug(each.name) == slug(bank)), banks[0])
    return next((each.path for each in home.entries() if slug(each.title) == slug(title)), home.folder / ".new.yaml")


class Presets(Feature):
    """Its commands run on the thread of the edits."""

    def __init__(self, synth: Synth, history: History) -> None:
        self._synth, self._history = synth, history
        self._entries: dict[str, catalog.Entry] = {}
        self._by_file: dict[Path | None, tuple[str, str | None]] = {}
        self._looking = threading.Lock()  # two threads list, and the older view must not land last
        self.is_stale = True

    def listing(self) -> Message:
        with self._looking:
            self.is_stale = False
            autosaved = [entry for entry in autosave.entries() if entry.path != self._history.copy_file]
            entries = {entry.name: entry for entry in (*catalog.entries(), *autosaved)}
            banks = {bank.folder: bank.name for bank in catalog.user_banks()}
            self._by_file = {each.path.resolve(): (name, banks.get(each.path.parent)) for name, each in entries.items()}
            self._entries = entries
        rows = [
            {key: getattr(entry, key) for key in ("name", "title", "description", "program")}
            | {"category": entry.category.lower(), "bank": entry.bank_name, "is_own": entry.path.parent in banks}
            | {"is_unsaved": entry in autosaved}
            for entry in entries.values()
        ]
        files = {title: list(map(str, files)) for title, files in data_files.offered().items()}
        return {"entries": rows, "banks": list(banks.values()), "favourites": user_banks.favourites(), "files": files}

    def mark_stale(self) -> None:
        self.is_stale = True

    def status(self) -> Message:
        return {"parts": list(map(self._described, self._history.state.sounds))}

    def _described(self, sound: Sound | None) -> Message:
        """With the preset that it came from, and the user's bank that holds that."""
        preset, bank = self._by_file.get(sound and sound.file, (None, None))
        title = sound.title if sound else ""
        return {"title": title, "is_unsaved": self._history.is_unsaved(sound), "preset": preset, "bank": bank}

    def _file(self, name: str) -> Path:
        if name not in self._entries:
            self.listing()
            self.is_stale = True
        if name not in self._entries:
            raise SynthError(f"there is no preset named {quoted(name)}")
        return self._entries[name].path

    @command
    def load(self, name: str, part: PartNumber) -> None:
        file, history, studio = self._file(name), self._history, self._synth.studio
        is_autosaved, is_instrument = name.startswith(autosave.PREFIX), isinstance(documents.read(file), Instrument)
        self._synth.load(file, part)
        if is_instrument:
            history.record()
        else:
            history.session_loaded(is_saved=not is_autosaved)
        if is_autosaved:  # it is unsaved work again, and the running copy takes over from its file
            loose = {
                index: Sound(sound.instrument, None, is_chosen=True, is_edited=True)
                for index, sound in enumerate(studio.sounds)
                if sound and (index == part if is_instrument else sound.file is None)
            }
            studio.edit(None, loose, None)
            history.record_without_step()
            history.keep_copy()
            self.remove(name)

    @command
    def save(self, title: str, bank: str, part: PartNumber | None, overwrite: bool = False) -> str:
        """Saves one part's instrument or, with None, the session. Returns the preset's name."""
        state, studio = self._history.state, self._synth.studio
        if part is None:
            entry = user_banks.save(state.for_file(_place(title, bank)), title, bank, overwrite=overwrite)
            self._history.session_saved(state)
        else:
            instrument = studio.sound(part).instrument
            entry = user_banks.save(instrument, title, bank, overwrite=overwrite)
            saved = instrument.model_copy(update={"name": entry.title})
            with studio.editing:
                if studio.sound(part).instrument is instrument:  # or a knob has moved meanwhile, and that stays
                    studio.edit(None, {part: Sound(saved, entry.path.resolve(), is_chosen=True)}, None)
                    self._history.record_without_step()
        self._history.keep_copy()
        self.is_stale = True
        return entry.name

    @command
    def create_bank(self, name: str) -> None:
        user_banks.create_bank(name)
        self.is_stale = True

    @command
    def rename(self, name: str, title: str) -> None:
        old, entry = self._file(name).resolve(), user_banks.rename(name, title)

        def renamed(sound: Sound) -> Sound:
            if sound.file != old:
                return sound
            instrument = sound.instrument.model_copy(update={"name": entry.title})
            return sound._replace(instrument=instrument, file=entry.path.resolve())

        self._history.follow_files(renamed)
        self.is_stale = True

    @command
    def renumber(self, name: str, program: int) -> None:
        """Gives a preset another program number. Others in its bank may move too."""
        before = {each: file.resolve() for each, file in catalog.files_by_name().items()}
        user_banks.renumber(name, program)
        moves: dict[Path | None, Path] = {
            before[each]: file.resolve() for each, file in catalog.files_by_name().items() if each in before
        }
        self._history.follow_files(lambda sound: sound._replace(file=moves.get(sound.file, sound.file)))
        self.is_stale = True

    @command
    def remove(self, name: str) -> None:
        if name.startswith(autosave.PREFIX):
            file, trash = self._file(name), catalog.user_folder() / user_banks.TRASH
            trash.mkdir(exist_ok=True)
            file.replace(trash / file.name)
        elif any(sound.file == self._file(name).resolve() for sound in self._history.state.listed):
            raise SynthError(f"{quoted(name)} is in the set list, and the session would not load without it")
        else:
            user_banks.remove(name)
        self.is_stale = True

    @command
    def favourite(self, name: str, is_favourite: bool) -> None:
        user_banks.set_favourite(name, is_favourite)
        self.is_stale = True
