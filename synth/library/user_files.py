"""Changing the files in the user's preset folder, so that nothing is lost and whatever names them still finds them."""

import os
import shutil
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from filelock import FileLock

from synth.errors import SynthError
from synth.formats.text import read_text, replacing
from synth.library import catalog
from synth.library.moves import MOVES_FILE, TRASH, Moves
from synth.library.names import short_name, with_copy_mark

_FAVOURITES = ".favourites"
_LOCK_TIMEOUT_S = 10


@contextmanager
def changing() -> Iterator[None]:
    """Locks the user's banks for one change at a time, even with two editors open."""
    folder = catalog.user_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(inside(folder / ".lock"), timeout=_LOCK_TIMEOUT_S):
            yield
    except OSError as error:
        raise SynthError(f"{error.filename or folder}: cannot change it: {error.strerror or error}") from None


def inside(path: Path) -> Path:
    if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(catalog.user_folder())):
        raise SynthError(f"{path}: this is a link out of the preset folder, so it is left alone")
    return path


def trash_place(path: Path) -> Path:
    """A place in the trash: under the day and its bank, with its own name, so that it can be moved back."""
    day, source = time.strftime("%Y-%m-%d"), path.relative_to(catalog.user_folder())
    places = (catalog.user_folder() / TRASH / f"{day}-{number}" / source for number in count(1))
    place = inside(next(place for place in places if not os.path.lexists(place)))
    place.parent.mkdir(parents=True, exist_ok=True)
    return place


def free_place(
    folder: Path, number: int, title: str, suffix: str, taken_names: Iterable[str] = (), mover: Path | None = None
) -> Path:
    """A path such as `001-Title.yaml`, for a new file or folder or for the one at `mover`.

    Its short name is none of `taken_names`, and no session can mean another preset by it: if one has moved away from
    that path, the number gets a fourth digit.
    """
    moves, taken = Moves(catalog.user_folder()), set(taken_names)

    def is_free(place: Path) -> bool:
        if os.path.lexists(place):  # a file system may ignore letter case and normal forms
            return mover is not None and place.name not in set(os.listdir(folder)) - {mover.name} and _is(place, mover)  # noqa: PTH208
        return moves.target_of(place) in (None, mover)

    titles = (with_copy_mark(title, copy) for copy in count(1))
    stems = (f"{number:0{digits}}-{each}" for each in titles if short_name(each) not in taken for digits in (3, 4))
    return next(filter(is_free, (folder / f"{stem}{suffix}" for stem in stems)))


def _is(path: Path, other: Path) -> bool:
    return os.path.samestat(path.lstat(), other.lstat())


def favourites() -> list[str]:
    file = catalog.user_folder() / _FAVOURITES
    return catalog.respelt(read_text(inside(file)).split()) if file.is_file() else []


def write_favourites(names: Iterable[str]) -> None:
    with replacing(inside(catalog.user_folder() / _FAVOURITES)) as temporary:
        temporary.write_text("".join(f"{name}\n" for name in names), encoding="utf-8")


class Mover:
    """Moves presets and banks, and knows where each has gone."""

    def __init__(self) -> None:
        self.targets: dict[Path, Path] = {}  # by the path that each had at first
        self.removed: set[Path] = set()

    def move(self, path: Path, target: Path) -> Path:
        if target != path:
            within = [file.name for file in path.iterdir()] if path.is_dir() else []
            path.rename(target)
            self.targets |= {path / name: target / name for name in within} | {path: target}
            _leave_recordings(path, target)
        return target

    def remove(self, path: Path) -> None:
        within, place = list(path.iterdir()) if path.is_dir() else [], trash_place(path)
        path.rename(place)
        self.removed.update([path, *within])
        _leave_recordings(path, place)

    def arrange(
        self,
        wanted: Mapping[Path, int | None],
        numbers: Callable[[], Mapping[Path, int | None]],
        numbered: Callable[[Path, int | None], Path],
    ) -> dict[Path, Path]:
        """Numbers the files or folders that would not otherwise have the wanted numbers. Gives each one's new path."""
        paths = {path: path for path in wanted}
        for _ in wanted:  # numbering one can move another that has no number
            present = numbers()
            misplaced = [path for path in wanted if paths[path] == path and present[path] != wanted[path]]
            if not misplaced:
                break
            for path in misplaced:
                paths[path] = self.move(path, numbered(path, wanted[path]))
        return paths


def _leave_recordings(old: Path, new: Path) -> None:
    """Instruments name recordings by path, so those in a bank that moves stay at the old path too."""
    if not new.is_dir() or new.is_symlink() or os.path.lexists(old):
        return
    others = [file for file in new.rglob("[!.]*") if file.is_file() and file.suffix.lower() not in catalog.SUFFIXES]
    for file in others:
        copy = old / file.relative_to(new)
        copy.parent.mkdir(parents=True, exist_ok=True)
        (old / catalog.NO_BANK_MARK).touch()
        try:
            copy.hardlink_to(file)
        except OSError:
            shutil.copy2(file, copy)


def _own_names() -> dict[Path, str]:
    return {entry.path: entry.name for bank in catalog.user_banks() for entry in bank.entries()}


@contextmanager
def moving() -> Iterator[Mover]:
    """As `changing`. Sessions and favourites follow whatever the mover has moved, even if the block then fails."""
    with changing():
        moves_file = inside(catalog.user_folder() / MOVES_FILE)
        if moves_file.exists() and not os.access(moves_file, os.W_OK):
            raise SynthError(f"{moves_file}: cannot write it: the file is read-only")
        before, starred, mover = _own_names(), favourites(), Mover()
        try:
            yield mover
        finally:
            after = _own_names()
            files = {name: mover.targets.get(path, path) for path, name in before.items() if path not in mover.removed}
            names = dict.fromkeys(before.values()) | {name: after.get(file) for name, file in files.items()}
            if mover.targets:
                lost = {name: file for name, file in files.items() if names[name] != name}
                Moves(catalog.user_folder()).add(mover.targets, lost)
            if (kept := [new for name in starred if (new := names.get(name, name))]) != starred:
                write_favourites(kept)
