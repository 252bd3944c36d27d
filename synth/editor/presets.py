"""The page's commands for the preset library. The page gives names, which are only looked up, and never paths."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.listing import Listing
from synth.editor.protocol import Message, PartNumber, ShownPart, command, command_in
from synth.errors import SynthError
from synth.library import bank_folders, catalog, user_banks
from synth.library.moves import Moves
from synth.library.names import checked
from synth.library.usage import sessions_using
from synth.model.instrument import Instrument
from synth.model.session import Session
from synth.model.spelling import quoted
from synth.studio.sounds import Sound
from synth.synthesizer import Synth

_MOST_NAMED = 5


def _some(titles: list[str]) -> str:
    more = len(titles) - _MOST_NAMED
    return ", ".join(map(quoted, titles[:_MOST_NAMED])) + (f" and {more} more" if more > 0 else "")


class Presets(Feature):
    def __init__(self, synth: Synth, history: History) -> None:
        self._synth, self._history = synth, history
        self.listing = Listing()

    def status(self) -> Message:
        session = self.listing.entry_of(self._history.session_file)
        return {
            "parts": list(map(self._described, self._history.state.sounds)),
            "session_preset": session.name if session and session.is_session else None,
            "session_load": self._history.state.load,
        }

    def messages(self) -> dict[str, Message]:
        return self.listing.messages

    def _described(self, sound: Sound | None) -> Message:
        """With the preset that it came from."""
        entry, title = self.listing.entry_of(sound.file if sound else None), sound.title if sound else ""
        return {"title": title, "is_unsaved": self._history.is_unsaved(sound), "preset": entry and entry.name}

    def file_of(self, name: str) -> Path:
        if (entry := self.listing.named(name)) and entry.path.exists():
            return entry.path
        self.listing.mark_stale()
        if not (file := catalog.files_by_name().get(name)):
            raise SynthError(f"there is no preset named {quoted(name)}")
        return file

    def _files(self, name: str | None, bank: str | None) -> list[Path]:
        """A preset's file, or those of a bank."""
        if name is not None:
            return [self.file_of(name)]
        return [entry.path for entry in bank_folders.find_bank(bank or "").entries()]

    def _sessions_using(self, files: Collection[Path]) -> list[str]:
        """Those in the library, and the one that is open with those of its set list, wherever they are stored."""
        self.listing.look()
        listed = (entry.file for entry in self._history.state.listed if not isinstance(entry, Sound))
        return sessions_using(files, filter(None, [*self.listing.sessions(), self._history.session_file, *listed]))

    def _check_unused(self, files: Collection[Path], even_if_saved_sessions_do: bool) -> None:
        real_files = {file.resolve() for file in files}
        if titles := [entry.title for entry in self._history.state.listed if entry.file in real_files]:
            raise SynthError(f"{_some(titles[:1])} is in the set list, and the session would not load without it")
        if not even_if_saved_sessions_do and (titles := self._sessions_using(files)):
            raise SynthError(f"saved sessions need it, and would no longer load: {_some(titles)}")

    @contextmanager
    def _moving(self, *folders: Path) -> Iterator[dict[Path, str]]:
        """What is playing, undo and the list follow the files that the block moves. It may give those new titles."""
        before = Moves(catalog.user_folder()).targets()
        titles: dict[Path, str] = {}
        with self._history.changing_files():
            try:
                yield titles
            finally:
                after = Moves(catalog.user_folder()).targets()
                moves = {old: new for old, new in after.items() if before.get(old) != new}
                if moves or titles:
                    self._history.files_moved(moves, titles)
                self.listing.look_in(folders)

    # Presets

    @command
    def load(self, name: str, part: PartNumber) -> None:
        self._synth.load(self.file_of(name), part)
        self._history.loaded()

    @command
    def save(
        self,
        title: str,
        bank: str,
        part: ShownPart | None,
        overwrite: bool = False,
        is_new_bank: bool = False,
        category: str | None = None,
        description: str | None = None,
    ) -> str:
        """Saves one part's instrument or, with None, the session. Returns the preset's name.

        An instrument keeps its own `category` and `description` unless they are given.
        """
        title = checked(title)
        home = bank_folders.find_or_create_bank(bank) if is_new_bank else bank_folders.find_bank(bank)
        old = user_banks.namesake(home, title)
        model: Instrument | Session
        if part is None:
            model = self._history.session_for(old.path if old and overwrite else home.folder / ".new.yaml")
        else:
            given = {"category": category, "description": description}
            texts = {key: text.strip() for key, text in given.items() if text is not None}
            model = self._synth.studio.sound(part).instrument.model_copy(update=texts)
        if old and overwrite and part is None and not old.is_session:  # no part can hold a session
            self._check_unused([old.path], even_if_saved_sessions_do=False)
        with self._history.changing_files(replaced=old.path if old and overwrite else None):
            entry = user_banks.save(model, title, home.name, overwrite=overwrite)
            self._history.saved(entry.path, part)
        self.listing.look_in([home.folder])
        return entry.name

    @command
    def rename(self, name: str, title: str) -> None:
        file = self.file_of(name)
        with self._moving(file.parent) as titles:
            old = file.resolve()
            titles[old] = user_banks.rename(name, title).title

    @command
    def renumber(self, name: str, program: int) -> None:
        """Gives a preset another program number. Others in its bank may move too."""
        with self._moving(self.file_of(name).parent):
            user_banks.renumber(name, program)

    @command
    def move_preset(self, name: str, bank: str, is_new_bank: bool = False) -> None:
        file = self.file_of(name)
        home = bank_folders.find_or_create_bank(bank) if is_new_bank else bank_folders.find_bank(bank)
        with self._moving(file.parent, home.folder):
            user_banks.move(name, home.name)

    @command_in("library")
    def sessions_using(self, name: str | None = None, bank: str | None = None) -> list[str]:
        """The titles of the saved sessions that need a preset, or any of a bank."""
        return self._sessions_using(self._files(name, bank))

    @command
    def remove(self, name: str, even_if_used: bool = False) -> None:
        file = self.file_of(name)
        self._check_unused([file], even_if_used)
        with self._moving(file.parent):
            user_banks.remove(name)

    @command_in("library")
    def favourite(self, name: str, is_favourite: bool) -> None:
        user_banks.set_favourite(name, is_favourite)
        self.listing.look_in(())

    # Banks

    @command
    def create_bank(self, name: str) -> None:
        bank_folders.create_bank(name)
        self.listing.look_in(())

    @command
    def rename_bank(self, bank: str, name: str) -> str:
        with self._moving():
            return bank_folders.rename_bank(bank, name)

    @command
    def renumber_bank(self, bank: str, number: int) -> None:
        with self._moving():
            bank_folders.renumber_bank(bank, number)

    @command
    def remove_bank(self, bank: str, even_if_used: bool = False) -> None:
        self._check_unused(self._files(None, bank), even_if_used)
        with self._moving():
            bank_folders.remove_bank(bank)
