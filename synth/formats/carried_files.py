"""The recordings and analyses that a state carries: reading each only once, and making files of them again."""

import atexit
import functools
import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from dsp.data_file import FACTORY_PREFIX, DataFile
from dsp.native import object_cache
from synth.errors import SynthError
from synth.formats.text import MEGABYTE, open_regular, read_bytes, replacing
from synth.places import factory_data_folder

MOST_CARRIED_BYTES = 32 * MEGABYTE

_UNPACKED = "unpacked-from-states"
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"|?*\x00-\x1f]')


class Carried(NamedTuple):
    """A file as a state has it."""

    place: str  # where it was loaded from: an absolute path, or `factory:NAME`
    size: int  # in bytes
    sha256: str  # empty for a file that was gone before it could be read
    content: bytes | None = None  # None if the state had no room for it


class CarriedFiles:
    """Remembers the files of one synthesizer's latest state, so that the next state reads only those that are new.

    If it `is_lenient`, a file that has changed since it was loaded is taken as it is now, and one that has gone is
    only named. Otherwise either is an error.
    """

    def __init__(self, is_lenient: bool = False) -> None:
        self._is_lenient = is_lenient
        self._known: dict[DataFile, Carried] = {}

    def copy(self) -> "CarriedFiles":
        """For a state on the side, which must not make this one forget."""
        other = CarriedFiles(self._is_lenient)
        other._known = dict(self._known)
        return other

    def pack(self, files: Iterable[DataFile]) -> list[Carried]:
        """Describes each file, with the contents of as many as fit, smallest first. Equal contents count once."""
        keys = [key if key in self._known or not self._is_lenient else _as_now(key) for key in map(_key, files)]
        known = {file: self._known.get(file) or self._described(file) for file in keys}
        contents: dict[str, bytes] = {}
        room_bytes = MOST_CARRIED_BYTES
        for file, each in sorted(known.items(), key=lambda pair: (pair[1].size, pair[1].sha256, not pair[1].content)):
            if each.sha256 and each.sha256 not in contents and each.size <= room_bytes:
                contents[each.sha256] = each.content or _content(file)
                room_bytes -= each.size
        known = {file: each._replace(content=contents.get(each.sha256)) for file, each in known.items()}
        self._known = {file: each for file, each in known.items() if each.sha256}
        return [known[file] for file in keys]

    def _described(self, file: DataFile) -> Carried:
        place = factory_place(file.path) or str(file.path)
        if self._is_lenient and not os.access(file.path, os.R_OK):
            return Carried(place, 0, "")
        _check_unchanged(file)
        sha256 = _sha256(file.path)
        _check_unchanged(file)
        return Carried(place, file.stamp[0], sha256)

    def unpack(self, carried: Carried) -> Path:
        """The file where it was, if that is still the same, or else a copy in the cache folder."""
        path = Path(carried.place)
        if carried.place.startswith(FACTORY_PREFIX):
            path = factory_data_folder() / carried.place.removeprefix(FACTORY_PREFIX)
        if not carried.sha256 or (self._is_lenient and carried.content is None):
            if not os.path.isfile(path):  # noqa: PTH113 (`Path.is_file` raises on a name that is too long)
                raise SynthError(f"{path}: this file is missing, and the state has no copy of it; put it back")
            return path
        if not _holds(path, carried.size, carried.sha256):
            if carried.content is None:
                fault = "has changed" if os.path.lexists(path) else "is missing"
                limit = f"a state holds only {MOST_CARRIED_BYTES // MEGABYTE} MB of recordings"
                raise SynthError(f"{path}: this file {fault}, and the state has no copy of it, as {limit}")
            path = _unpacked(carried, carried.content)
        file = DataFile.at(path)
        self._known[file] = carried
        return file.path

    def find(self, file: DataFile) -> Path:
        """The file's own path or, if it was deleted after a state carried it, that of a copy."""
        carried = self._known.get(_key(file))
        is_gone = not os.path.lexists(file.path)
        return _unpacked(carried, carried.content) if carried and carried.content and is_gone else file.path


def is_unpacked(file: Path) -> bool:
    """Whether a file is a copy that a restore put in a cache, which no saved file may rely on."""
    return file.parent.parent.name == _UNPACKED


def keep_in(folder: Path, name: str, content: bytes) -> Path:
    """Finds or writes a file with this content in `folder`. If another file has the name, it gets a number."""
    stem, dot, ending = name.partition(".")
    files = (folder / f"{stem}{f'-{number}' if number > 1 else ''}{dot}{ending}" for number in count(1))
    sha256 = hashlib.sha256(content).hexdigest()
    file = next(each for each in files if not os.path.lexists(each) or _holds(each, len(content), sha256))
    if not file.exists():
        with replacing(file) as temporary:
            temporary.write_bytes(content)
    return file


def _key(file: DataFile) -> DataFile:
    """A key that is the same whether the file was named as a recording or as an analysis."""
    return DataFile(file.path, file.stamp)


def _check_unchanged(file: DataFile) -> None:
    try:
        file.check_unchanged()
    except ValueError as error:
        raise SynthError(f"cannot make a state: {error}") from None


def _as_now(file: DataFile) -> DataFile:
    with suppress(ValueError):
        return DataFile.at(file.path)
    return file


def factory_place(file: Path) -> str | None:
    """`factory:NAME`, if the file comes with Halosynth."""
    folder = factory_data_folder().resolve()
    return FACTORY_PREFIX + file.relative_to(folder).as_posix() if file.is_relative_to(folder) else None


def _content(file: DataFile) -> bytes:
    content = read_bytes(file.path, MOST_CARRIED_BYTES)
    _check_unchanged(file)
    return content


def _sha256(path: Path) -> str:
    try:
        with open_regular(path) as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()  # type: ignore[call-overload]
    except OSError as error:
        raise SynthError(f"{path}: cannot read it: {error.strerror}") from None


def _holds(path: Path, size: int, sha256: str) -> bool:
    with suppress(OSError, ValueError, SynthError):
        return path.stat().st_size == size and _sha256(path) == sha256
    return False


def _unpacked(carried: Carried, content: bytes) -> Path:
    # Windows' rules take either kind of slash, and the state may come from any system.
    name = PureWindowsPath(carried.place.removeprefix(FACTORY_PREFIX)).name
    name = _NOT_IN_FILE_NAMES.sub("-", name).strip(" .") or "file"
    own_folder = hashlib.sha256(ascii((carried.place, carried.sha256)).encode()).hexdigest()[:20]
    for cache in _caches():
        with suppress(OSError, SynthError):
            (folder := cache / _UNPACKED / own_folder).mkdir(parents=True, exist_ok=True)
            return keep_in(folder, name, content)
    raise SynthError(f"cannot unpack {name}: neither {object_cache.folder().parent} nor a temporary folder takes it")


def _caches() -> Iterator[Path]:
    yield object_cache.folder().parent
    with suppress(OSError):
        yield _temporary_cache()


@functools.cache
def _temporary_cache() -> Path:
    """A folder that lasts as long as the process that made it."""
    folder, maker = tempfile.mkdtemp(prefix="halosynth-"), os.getpid()

    @atexit.register
    def remove() -> None:
        if os.getpid() == maker:
            shutil.rmtree(folder, ignore_errors=True)

    return Path(folder)
