"""The bytes of a state: plain data, and the files that it names.

    mark | version | length of the JSON | its SHA-256 | JSON | the content of each file that is carried

The JSON has `files`, each with its own SHA-256, and `data`, in which `{"$file": 0}` stands for the first of them.
A state in a file may also have a `note`, which restoring passes over.
Nothing is compressed, so a state is quick to make, and the same content gives the same bytes with any library.
"""

import hashlib
import json
import struct
from pathlib import Path
from typing import Any

from pydantic import NonNegativeInt, TypeAdapter

from dsp.data_file import DataFile
from synth.errors import SynthError
from synth.formats.carried_files import MOST_CARRIED_BYTES, Carried, CarriedFiles
from synth.formats.text import open_regular, read_bytes

VERSION = 1
DAMAGED = "this state is damaged"
MARK = b"Halosynth state\0"

_HEAD = struct.Struct(f"<{len(MARK)}sIQ32s")
_FILE_KEY = "$file"
_LARGEST_BYTES = 8 * MOST_CARRIED_BYTES


def encoded(data: Any, files: CarriedFiles) -> bytes:
    """The bytes of a state, from `data` that has only what JSON can hold, and `DataFile`s."""
    numbers: dict[DataFile, int] = {}
    data_text = _json(data, lambda file: {_FILE_KEY: numbers.setdefault(file, len(numbers))})
    carried = files.pack(numbers)
    files_text = _json([(each.place, each.size, each.sha256, each.content is not None) for each in carried])
    text = f'{{"files":{files_text},"data":{data_text}}}'.encode()
    contents = {each.sha256: each.content for each in carried if each.content is not None}
    return _joined(text, *contents.values())


def _joined(text: bytes, *contents: bytes | memoryview) -> bytes:
    return b"".join([_HEAD.pack(MARK, VERSION, len(text), hashlib.sha256(text).digest()), text, *contents])


def with_note(state: bytes, note: dict[str, Any]) -> bytes:
    text, rest = _sections(state)
    return _joined(text[:-1] + f',"note":{_json(note)}}}'.encode(), rest)


def is_state_file(path: Path) -> bool:
    return _start_of(path, len(MARK)) == MARK


def read(path: Path) -> bytes:
    return read_bytes(path, _LARGEST_BYTES)


def note_in(path: Path) -> Any:
    """The note of a state's file, or None. It reads none of the recordings."""
    head = _start_of(path, _HEAD.size)
    length = _HEAD.unpack(head)[2] if len(head) == _HEAD.size else 0
    text, _ = _sections(_start_of(path, min(_HEAD.size + length, _LARGEST_BYTES)))
    try:
        return json.loads(text).get("note")
    except (AttributeError, RecursionError, ValueError):
        raise SynthError(DAMAGED) from None


def _start_of(path: Path, size: int) -> bytes:
    """Nothing if the file cannot be read."""
    try:
        with open_regular(path) as stream:
            return stream.read(size)
    except (OSError, SynthError):
        return b""


def _json(data: Any, default: Any = None) -> str:
    return json.dumps(data, separators=(",", ":"), default=default)


def decoded(state: bytes, files: CarriedFiles) -> Any:
    """The data, with a path for each file. No file is unpacked until all the bytes have been checked."""
    text, rest = _sections(state)
    try:
        carried = _carried(json.loads(text)["files"], rest)
        paths = dict(enumerate(str(files.unpack(each)) for each in carried))
        return json.loads(text, object_hook=lambda item: paths[item[_FILE_KEY]] if _FILE_KEY in item else item)["data"]
    except SynthError:
        raise
    except (KeyError, RecursionError, TypeError, ValueError):
        raise SynthError(DAMAGED) from None


def _sections(state: bytes) -> tuple[bytes, memoryview]:
    """The JSON, and what follows it."""
    if not state.startswith(MARK):
        raise SynthError("these bytes are not a state that `Synth.state` made")
    if len(state) < _HEAD.size:
        raise SynthError(f"{DAMAGED}: it is cut short")
    _, version, length, digest = _HEAD.unpack_from(state)
    if version > VERSION:
        raise SynthError(f"this state has version {version}, but this Halosynth reads {VERSION}; update Halosynth")
    text = state[_HEAD.size : _HEAD.size + length]
    if len(text) < length:
        raise SynthError(f"{DAMAGED}: it is cut short")
    if not version or hashlib.sha256(text).digest() != digest:
        raise SynthError(DAMAGED)
    return text, memoryview(state)[_HEAD.size + length :]


def _carried(listing: Any, rest: memoryview) -> list[Carried]:
    rows = TypeAdapter(list[tuple[str, NonNegativeInt, str, bool]]).validate_python(listing)
    contents: dict[str, bytes] = {}
    for _, size, sha256, is_inside in rows:
        if is_inside and sha256 not in contents:
            if len(rest) < size:
                raise SynthError(f"{DAMAGED}: it is cut short")
            contents[sha256], rest = bytes(rest[:size]), rest[size:]
    if rest or any(hashlib.sha256(content).hexdigest() != sha256 for sha256, content in contents.items()):
        raise SynthError(DAMAGED)
    return [Carried(place, size, sha256, contents.get(sha256)) for place, size, sha256, _ in rows]
