"""The library as the pages show it. It is kept up bank by bank, so that a change costs little in a large one."""

import os
import threading
import time
from collections.abc import Collection
from contextlib import suppress
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from synth.editor import data_files
from synth.editor.protocol import Message
from synth.errors import SynthError
from synth.library import catalog, user_banks
from synth.library.catalog import Bank, Entry, UserBank
from synth.library.descriptions import stamp_of

ROW = ("name", "title", "category", "description", "program", "is_session", "is_broken")

_MOST_CHANGED_ROWS = 1000  # with more, all rows are sent anew
_SHORTEST_PAUSE_S, _LONGEST_PAUSE_S = 1, 5
_PAUSE_PER_LOOK = 25  # the pause between two looks, as a multiple of the time that one takes
_LONGEST_UNSHOWN_S = 2  # a large library that has no index yet is shown as it is read


class _ListedBank(NamedTuple):
    stamps: dict[str, object]  # of its files
    entries: dict[str, Entry]  # by name
    by_file: dict[str, Entry]  # by resolved path
    rows: list[tuple[Any, ...]]


def _stamps(folder: Path) -> dict[str, object]:
    """By file name. A link's stamp is the path that it leads to, and that file's times."""
    stamps: dict[str, object] = {}
    with suppress(OSError), os.scandir(folder) as items:
        for item in items:
            if not item.name.startswith(".") and item.name.lower().endswith(catalog.SUFFIXES):
                stamps[item.name] = None
                with suppress(OSError):
                    stamp = stamp_of(item.stat()) if item.name.lower().endswith(catalog.YAML_SUFFIXES) else None
                    stamps[item.name] = [os.path.realpath(item), stamp] if item.is_symlink() else stamp
    return stamps


def _listed(bank: Bank, stamps: dict[str, object]) -> _ListedBank:
    def described(entry: Entry) -> Entry:
        return catalog.described(entry, stamp if isinstance(stamp := stamps.get(entry.path.name), tuple) else None)

    def real_path(name: str) -> str:
        return link[0] if isinstance(link := stamps.get(name), list) else f"{folder}{os.sep}{name}"

    entries, folder = list(map(described, bank.entries())), os.path.realpath(bank.folder)
    rows = list(map(attrgetter(*ROW), entries))
    by_file = {real_path(entry.path.name): entry for entry in entries}
    return _ListedBank(stamps, {entry.name: entry for entry in entries}, by_file, rows)


class Listing:
    """Any thread may use it. The pages get all rows once, and after that only the banks that differ from those."""

    def __init__(self) -> None:
        self.messages: dict[str, Message] = {}
        self._lock = threading.Lock()  # held for one bank at a time, so that a save need not wait for a whole look
        self._banks: dict[Bank, _ListedBank] = {}
        self._by_file: dict[str, Entry] = {}
        self._sent_rows: dict[str, list[tuple[Any, ...]]] = {}
        self._is_stale, self._next_look_s = True, 0.0

    def mark_stale(self) -> None:
        self._is_stale = True

    def is_due(self, is_watched: bool) -> bool:
        return self._is_stale or (is_watched and time.monotonic() > self._next_look_s)

    def look(self) -> None:
        """Looks at all banks, for what has changed outside the editor."""
        self._is_stale, self._next_look_s = False, time.monotonic() + _LONGEST_PAUSE_S
        start_s, shown_s = time.thread_time(), time.monotonic()
        catalog.DESCRIPTIONS.read_index(catalog.index_file())
        for bank in catalog.all_banks():
            self._update(bank)
            if time.monotonic() - shown_s > _LONGEST_UNSHOWN_S:
                self._publish()
                shown_s = time.monotonic()
        self._publish()
        catalog.DESCRIPTIONS.write_index(entry.path for entry in self._by_file.values())
        pause_s = _PAUSE_PER_LOOK * (time.thread_time() - start_s)
        self._next_look_s = time.monotonic() + min(max(pause_s, _SHORTEST_PAUSE_S), _LONGEST_PAUSE_S)

    def look_in(self, folders: Collection[Path]) -> None:
        """Looks at the user's banks in these folders, and at any that is new."""
        has_looked = bool(self.messages)
        for bank in catalog.user_banks():
            if bank.folder in folders or (has_looked and bank not in self._banks):
                self._update(bank)
        self._publish()

    def entry_of(self, file: Path | None) -> Entry | None:
        """`file` is a resolved path."""
        return self._by_file.get(str(file))

    def named(self, name: str) -> Entry | None:
        return next((bank.entries[name] for bank in list(self._banks.values()) if name in bank.entries), None)

    def sessions(self) -> list[Path]:
        return [entry.path for entry in self._by_file.values() if entry.is_session]

    def _update(self, bank: Bank) -> None:
        with self._lock:
            stamps = _stamps(bank.folder)
            if bank not in self._banks or self._banks[bank].stamps != stamps:
                self._banks[bank] = _listed(bank, stamps)

    def _publish(self) -> None:
        with self._lock:
            self._banks = {bank: self._banks[bank] for bank in catalog.all_banks() if bank in self._banks}
            by_file: dict[str, Entry] = {}
            for listed in reversed(self._banks.values()):
                by_file |= listed.by_file
            banks = [(_heading(bank, listed), listed.rows) for bank, listed in self._banks.items()]
            rows = {heading["key"]: each for heading, each in banks}
            changed = {key: each for key, each in rows.items() if self._sent_rows.get(key) != each}
            if not self._sent_rows or sum(map(len, changed.values())) > _MOST_CHANGED_ROWS:
                self._sent_rows, changed = rows, {}
            favourites = []
            with suppress(SynthError):  # starring a preset tells what is wrong with their file
                favourites = user_banks.favourites()
            files = {title: list(map(str, files)) for title, files in data_files.offered().items()}
            library = {"banks": [heading for heading, _ in banks], "changed": changed, "favourites": favourites}
            self._by_file = by_file
            self.messages = {
                "library_rows": {"columns": ROW, "rows": self._sent_rows},
                "library": library | {"files": files},
            }


def _heading(bank: Bank, listed: _ListedBank) -> Message:
    """One of the user's banks has a `name`, by which commands take it."""
    if isinstance(bank, UserBank):
        title = f"User {bank.name}".strip()
        return {"key": f"user/{bank.short_name}", "title": title, "name": bank.name, "number": bank.number}
    title = next((entry.bank_name for entry in listed.entries.values()), "")
    return {"key": f"{getattr(bank, 'maker', 'factory')}/{bank.number}", "title": title}
