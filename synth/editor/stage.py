"""The Stage view's commands: the set list and its edits. The page names presets and entries, never paths or places."""

import itertools
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message, command, command_in
from synth.errors import SynthError
from synth.library import catalog, user_banks
from synth.parameters import paths
from synth.studio.archive import entry_to_save, session_to_save
from synth.studio.entries import Entry, LoadedSession, read_entry
from synth.studio.snapshot import Snapshot
from synth.synthesizer import Synth

_Row = tuple[str, Entry]  # with its name in the session


def _savable_file(snapshot: Snapshot) -> Path | None:
    """That of the session entry which plays, if it is plain YAML and has no set list of its own."""
    entry = None if snapshot.set_list_position is None else snapshot.listed[snapshot.set_list_position]
    is_plain = isinstance(entry, LoadedSession) and not entry.session.set_list
    return (
        entry.file if entry and is_plain and entry.file and entry.file.suffix.lower() in catalog.YAML_SUFFIXES else None
    )


def _instruments_of(entry: Entry) -> str:
    titles = (sound.title for sound in entry.choices if sound) if isinstance(entry, LoadedSession) else ()
    return " + ".join(dict.fromkeys(titles))


class Stage(Feature):
    """An entry has a key for as long as it stays in the list, so a late command cannot reach its neighbour."""

    def __init__(self, synth: Synth, history: History, find_file: Callable[[str], Path]) -> None:
        self._synth, self._studio, self._history, self._find_file = synth, synth.studio, history, find_file
        self._entries: Sequence[Entry] = ()
        self._rows: list[Message] = []
        self._keys, self._keying = itertools.count(), threading.Lock()

    def messages(self) -> dict[str, Message]:
        snapshot = self._studio.snapshot()
        is_edited = snapshot.has_edited_entry
        body = {
            "entries": self._rows_of(snapshot.listed),
            "position": snapshot.set_list_position,
            "title": snapshot.title,
            "is_own_parts": snapshot.gig is None,
            "is_edited": is_edited,
            "can_save": is_edited and bool(_savable_file(snapshot)),
        }
        return {"stage": body}

    def _rows_of(self, entries: Sequence[Entry]) -> list[Message]:
        with self._keying:
            if entries is not self._entries:
                old = [(entry, row["key"]) for entry, row in zip(self._entries, self._rows, strict=True)]
                rows = []
                for entry in entries:
                    at = next((at for at, (each, _) in enumerate(old) if each is entry), None)
                    key = next(self._keys) if at is None else old.pop(at)[1]
                    rows.append({"key": key, "title": entry.title, "instruments": _instruments_of(entry)})
                self._entries, self._rows = entries, rows
            return self._rows

    def _position_of(self, key: int) -> int:
        for position, row in enumerate(self._rows_of(self._studio.set_list.entries)):
            if row["key"] == key:
                return position
        raise SynthError("That entry is no longer in the set list.")

    def _edit(self, change: Callable[[list[_Row]], object]) -> None:
        """One undo step. What plays goes on playing."""
        studio = self._studio
        with studio.editing:
            rows = list(zip(studio.gig.session.set_list, studio.set_list.entries, strict=True))
            change(rows)
            session = paths.changed(studio.gig.session, ["set_list"], [name for name, _ in rows], "set_list")
            studio.edit(session, {}, [entry for _, entry in rows], studio.gig)
        self._history.record()
        self._history.end_step()

    def _append(self, file: Path) -> None:
        row = catalog.factory_name(file) or str(file.resolve()), read_entry(file)
        self._edit(lambda rows: rows.append(row))

    @command
    def add_to_set_list(self, name: str) -> None:
        self._append(self._find_file(name))

    @command
    def add_playing_to_set_list(self, title: str) -> None:
        """Saves all that plays as a new session among the user's presets, and lists that."""
        playing, place = entry_to_save(self._studio.snapshot()), catalog.user_folder() / ".new.yaml"
        with self._history.changing_files():
            saved = user_banks.save(session_to_save(playing.session, playing.sounds, (), place), title)
        self._append(saved.path)

    @command
    def remove_from_set_list(self, key: int) -> None:
        self._edit(lambda rows: rows.pop(self._position_of(key)))

    @command
    def move_in_set_list(self, key: int, step: Literal[-1, 1]) -> None:
        def move(rows: list[_Row]) -> None:
            position = self._position_of(key)
            rows.insert(max(position + step, 0), rows.pop(position))

        self._edit(move)

    @command
    def save_entry(self, key: int) -> None:
        """Writes the edits of the session that plays into its own file."""
        snapshot = self._studio.snapshot()
        file = _savable_file(snapshot)
        if not file or snapshot.set_list_position != self._position_of(key):
            raise SynthError("That entry is no longer the one that plays.")
        with self._history.changing_files(replaced=file):
            self._synth.save(file)
        self._history.record_without_step()

    @command_in("stage")
    def go_to_entry(self, key: int | None) -> None:
        """With None, to the session's own parts."""
        self._synth.go_to(None if key is None else self._position_of(key))

    @command_in("stage")
    def step_set_list(self, step: Literal[-1, 1]) -> None:
        if self._studio.set_list.entries:
            self._synth.next_sound(step)
