"""The page's commands for the preset library. The page gives names, which are only looked up, and never paths."""

import threading
from pathlib import Path

from synth.editor import data_files
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message, PartNumber, ShownPart, command
from synth.errors import SynthError
from synth.library import catalog, user_banks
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
            entries = {entry.name: entry for entry in catalog.entries()}
            banks = {bank.folder: bank.name for bank in catalog.user_banks()}
            self._by_file = {each.path.resolve(): (name, banks.get(each.path.parent)) for name, each in entries.items()}
            self._entries = entries
        rows = [
            {key: getattr(entry, key) for key in ("name", "title", "description", "program")}
            | {"category": entry.category.lower(), "bank": entry.bank_name, "is_own": entry.path.parent in banks}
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
        self._synth.load(self._file(name), part)
        self._history.loaded()

    @command
    def save(self, title: str, bank: str, part: ShownPart | None, overwrite: bool = False) -> str:
        """Saves one part's instrument or, with None, the session. Returns the preset's name."""
        place = _place(title, bank)
        model = self._history.state.for_file(place) if part is None else self._synth.studio.sound(part).instrument
        with self._history.changing_files(replaced=place if overwrite else None):
            entry = user_banks.save(model, title, bank, overwrite=overwrite)
            self._history.saved(entry.path, part)
        self.is_stale = True
        return entry.name

    @command
    def create_bank(self, name: str) -> None:
        user_banks.create_bank(name)
        self.is_stale = True

    @command
    def rename(self, name: str, title: str) -> None:
        with self._history.changing_files():
            old, entry = self._file(name).resolve(), user_banks.rename(name, title)
            self._history.files_moved({old: entry.path.resolve()}, {old: entry.title})
        self.is_stale = True

    @command
    def renumber(self, name: str, program: int) -> None:
        """Gives a preset another program number. Others in its bank may move too."""
        before = {each: file.resolve() for each, file in catalog.files_by_name().items()}
        with self._history.changing_files():
            user_banks.renumber(name, program)
            after = catalog.files_by_name().items()
            self._history.files_moved({before[each]: file.resolve() for each, file in after if each in before})
        self.is_stale = True

    @command
    def remove(self, name: str) -> None:
        if any(sound.file == self._file(name).resolve() for sound in self._history.state.listed):
            raise SynthError(f"{quoted(name)} is in the set list, and the session would not load without it")
        with self._history.changing_files():
            user_banks.remove(name)
        self.is_stale = True

    @command
    def favourite(self, name: str, is_favourite: bool) -> None:
        user_banks.set_favourite(name, is_favourite)
        self.is_stale = True
