"""What lists show of each preset's file. A file is read once, and again when it has changed."""

import json
import os
import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from synth.errors import SynthError
from synth.formats.text import read_text, replacing
from synth.formats.yaml_reader import parse_yaml
from synth.validation.written import Node

# Any of these makes a file a session, unless it has `layers`. They are spelt out, as the models are slow to import.
SESSION_KEYS = ("parts", "insertion_effects", "system_effects", "tuning", "master", "midi_learn", "set_list")

_INDEX_VERSION = 1
_FEWEST_INDEXED = 500  # fewer files are read in a moment
_SETTLED_NS = 50_000_000  # a file that is younger could be written again with the same time

Stamp = tuple[int, int, int]


class Description(NamedTuple):
    title: str = ""
    category: str = ""
    text: str = ""
    is_session: bool = False
    is_broken: bool = False  # then `text` says why
    presets: tuple[str, ...] = ()  # those that a session names, as it writes them


def stamp_of(status: os.stat_result) -> Stamp:
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size


class Descriptions:
    """Remembers descriptions, and keeps those of a large library in an index file from one run to the next."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[Stamp, Description]] = {}
        self._index: Path | None = None
        self._has_news = False

    def of(self, file: Path, stamp: Stamp | None = None) -> Description:
        """A caller that has just taken the file's stamp may give it."""
        try:
            stamp = stamp or stamp_of(file.stat())
        except OSError:
            return _read(file)
        if (known := self._known.get(str(file))) and known[0] == stamp:
            return known[1]
        is_settled, description = abs(time.time_ns() - stamp[0]) > _SETTLED_NS, _read(file)
        if is_settled:
            self._known[str(file)], self._has_news = (stamp, description), True
        return description

    def read_index(self, index: Path) -> None:
        """An index that is missing or damaged only costs the time to read the files."""
        if index == self._index:
            return
        self._index = index
        with suppress(OSError, ValueError, TypeError, RecursionError):
            version, rows = json.loads(index.read_bytes())
            for file, stamp, title, category, text, is_session, is_broken, presets in rows:
                if version == _INDEX_VERSION and type(title) is type(category) is type(text) is str:
                    description = Description(title, category, text, is_session, is_broken, tuple(map(str, presets)))
                    self._known.setdefault(file, (tuple(stamp), description))

    def write_index(self, files: Iterable[Path]) -> None:
        """Keeps the descriptions of these files, if there are many and some are new."""
        if not self._has_news or self._index is None:
            return
        self._has_news = False
        rows = [(file, known[0], *known[1]) for file in map(str, files) if (known := self._known.get(file))]
        if len(rows) >= _FEWEST_INDEXED and not self._index.is_symlink():
            with suppress(OSError, SynthError):
                self._index.parent.mkdir(parents=True, exist_ok=True)
                with replacing(self._index) as temporary:
                    temporary.write_text(json.dumps([_INDEX_VERSION, rows]), encoding="ascii")


def _read(file: Path) -> Description:
    try:
        root = parse_yaml(read_text(file), file.name)
    except SynthError as error:
        return Description(text=str(error), is_broken=True)
    if not isinstance(root.value, dict):
        return Description(text=f"{file.name}: this is not an instrument or a session", is_broken=True)
    title, category, text = ((root.child(key).text or "").strip() for key in ("name", "category", "description"))
    if root.child("layers").value is not None or all(root.child(key).value is None for key in SESSION_KEYS):
        return Description(title, category, text)
    sounds = [part.child("instrument") for part in _items(root.child("parts"))] + _items(root.child("set_list"))
    presets = tuple(dict.fromkeys(sound.text for sound in sounds if sound.text and sound.value is not None))
    return Description(title, category, text, is_session=True, presets=presets)


def _items(node: Node) -> list[Node]:
    return [node.child(index) for index in range(len(node.value))] if isinstance(node.value, list) else []
