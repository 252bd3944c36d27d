"""Where the user's presets have gone when they were renamed, renumbered or moved.

Sessions name presets by path or by name, and may be stored anywhere, so they cannot be rewritten. Instead a file in
the preset folder leads from each former path and name to the present file.
"""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from synth.formats.text import replacing

MOVES_FILE = ".moves"
TRASH = ".trash"


class Moves:
    """Reads the moves of one preset folder. Paths are kept from that folder, so that it can move as a whole."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._real_folder = folder, Path(os.path.realpath(folder))
        self._files: dict[str, str] = {}
        self._names: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
            kept = json.loads((folder / MOVES_FILE).read_text(encoding="utf-8-sig"))
            self._files, self._names = (_within_folder(kept[key]) for key in ("files", "names"))

    def target_of(self, former: Path) -> Path | None:
        """Where the file has gone that was at this path. It may have been removed since."""
        target = self._files.get(self._key(former)) if self._files else None
        return self._folder / target if target else None

    def targets(self) -> dict[Path, Path]:
        """By former path. All paths are resolved."""
        return {self._real_folder / old: self._real_folder / new for old, new in self._files.items()}

    def files_by_former_name(self) -> dict[str, Path]:
        return {name: self._folder / target for name, target in self._names.items()}

    def in_trash(self, former: Path) -> Path | None:
        """A removed file that was at this path."""
        key, trash = self._key(self.target_of(former) or former), self._folder / TRASH
        days = sorted(trash.iterdir(), reverse=True) if key and os.path.isdir(trash) else []  # noqa: PTH112
        return next(filter(os.path.isfile, (day / key for day in days)), None)

    def add(self, files: Mapping[Path, Path], names: Mapping[str, Path]) -> None:
        """Records that files have moved, and the names that they have lost."""
        moved = {self._key(old): self._key(new) for old, new in files.items()}
        earlier = {old: moved.get(new, new) for old, new in self._files.items()}
        places = ((*old.partition("/"), new) for old, new in earlier.items())
        # A session in a bank that has moved names its neighbours' former files from the bank's new folder.
        from_new_folders = {f"{moved[bank]}/{name}": new for bank, _, name, new in places if name and bank in moved}
        every_file = earlier | from_new_folders | moved
        self._files = {old: new for old, new in every_file.items() if old != new}
        self._names = {name: moved.get(file, file) for name, file in self._names.items()}
        self._names |= {name: self._key(file) for name, file in names.items()}
        with replacing(self._folder / MOVES_FILE) as temporary:
            temporary.write_text(json.dumps({"files": self._files, "names": self._names}, indent=1), encoding="ascii")

    def _key(self, file: Path) -> str:
        """A file's path from the preset folder, or "" if it lies elsewhere."""
        if "\0" in str(file):
            return ""
        real = Path(os.path.realpath(file.parent)) / file.name
        return real.relative_to(self._real_folder).as_posix() if real.is_relative_to(self._real_folder) else ""


def _within_folder(targets: dict[str, str]) -> dict[str, str]:
    return {key: path for key, path in targets.items() if not Path(path).anchor and ".." not in Path(path).parts}
