"""Instruments and sessions, to and from their files."""

import functools
import os
import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from dsp.data_file import FACTORY_PREFIX, DataFile
from synth.errors import SynthError, SynthWarning
from synth.formats.carried_files import MOST_CARRIED_BYTES, factory_place, is_unpacked, keep_in
from synth.formats.state_bytes import MARK
from synth.formats.text import LARGEST_TEXT_BYTES, MEGABYTE, decoded, is_unicode, read_bytes, replacing
from synth.formats.yaml_reader import parse_yaml
from synth.formats.yaml_writer import differences, yaml_text
from synth.formats.zyn import banks, tree
from synth.formats.zyn.extras import warn_of_extras
from synth.formats.zyn.instrument import lone_instrument
from synth.formats.zyn.session import session
from synth.model.instrument import FORMAT, Instrument
from synth.model.session import Session
from synth.model.spelling import closest
from synth.validation.problems import located, validated
from synth.validation.written import Node, plain_value

Finder = Callable[[DataFile], Path]

_OTHER_FILES = {b"MThd": "a MIDI file", b"RIFF": "an audio or MIDI file", b"PK\3\4": "a zip archive"}


def _own_path(file: DataFile) -> Path:
    return file.path


def read(path: str | Path, check_name: Callable[[str], object] = str) -> Instrument | Session:
    """What a YAML, ZynAddSubFX or Yoshimi file describes. Its content decides, not its name.

    Instruments that a session only names stay names. `check_name` may refuse one, with a SynthError.
    """
    content = read_bytes(path, tree.LARGEST_BYTES)
    if content.startswith(tree.GZIP_MARK):
        return _imported(tree.parse_tree(content, str(path)), path)
    if content.startswith(MARK):
        raise SynthError(f"{path}: this is a state, such as unsaved work; open it with `halosynth edit`, and save it")
    if kind := _OTHER_FILES.get(content[:4]):
        raise SynthError(f"{path}: this is {kind}, not an instrument or a session")
    text = decoded(content, path)
    if text.lstrip().startswith("<"):
        return _imported(tree.parse_tree(text, str(path)), path)
    try:
        root = _parsed(text, path)
    except SynthError:
        if Path(path).suffix.lower() in banks.SUFFIXES:
            raise SynthError(f"{path}: this is not a ZynAddSubFX or Yoshimi file") from None
        raise
    if not is_unicode(content):
        guess = "the file is not UTF-8, so its names are read as Western European (Windows-1252)"
        warnings.warn(f"{path}: {guess}", SynthWarning, stacklevel=2)
    return _described(root, str(path), Path(path).resolve().parent, check_name)


def from_data(data: Mapping[str, Any], check_name: Callable[[str], object] = str) -> Instrument | Session:
    """The model of a dict that has the keys of a YAML file. Its paths start from the current folder."""
    return _described(Node(dict(data)), "", Path(), check_name)


def _described(root: Node, where: str, folder: Path, check_name: Callable[[str], object]) -> Instrument | Session:
    _check_format(root, where)
    if not _is_session(root.value):
        return validated(Instrument, root.value, where, written=root, folder=folder)
    model = validated(Session, root.value, where, written=root, folder=folder)
    _check_names(model, root, where, check_name)
    return model


def write(model: Instrument | Session, path: str | Path, find: Finder = _own_path) -> None:
    """Saves YAML that reads back equal. If that fails, a file that was there is untouched.

    Recordings that came out of a state are copied beside it. `find` gives a recording's present path.
    """
    with replacing(path) as temporary:
        temporary.write_text(_text_to_keep(model, Path(path).resolve().parent, find), encoding="utf-8", newline="\n")


def write_new(model: Instrument | Session, path: Path, find: Finder = _own_path) -> Path:
    """Saves an instrument as `write` does, but under a numbered name if another file has this one."""
    return keep_in(path.parent, path.name, _text_to_keep(model, path.parent.resolve(), find).encode())


def _text_to_keep(model: Instrument | Session, folder: Path, find: Finder) -> str:
    @functools.cache
    def lasting(file: DataFile) -> Path:
        path = find(file)
        return keep_in(folder, path.name, read_bytes(path, MOST_CARRIED_BYTES)) if is_unpacked(path) else path

    return as_yaml(model, folder, lasting)


def as_yaml(model: Instrument | Session, folder: Path | None = None, find: Finder = _own_path) -> str:
    """A model's YAML text. The paths in it start from `folder`, where it will be kept."""
    data = {"format": FORMAT} | _with_paths(differences(model), lambda file: _path_from(folder, find(file)))
    if isinstance(model, Session):
        parts = data.setdefault("parts", [])  # even if empty, as it marks a session
        while parts and not parts[-1]:
            parts.pop()
    return yaml_text(data)


def _with_paths(data: Any, path_of: Callable[[DataFile], str]) -> Any:
    if isinstance(data, dict):
        return {key: _with_paths(item, path_of) for key, item in data.items()}
    if isinstance(data, list):
        return [_with_paths(item, path_of) for item in data]
    return path_of(data) if isinstance(data, DataFile) else data


def _path_from(folder: Path | None, file: Path) -> str:
    """A file's path, relative if it is near `folder`, so that the two can move together."""
    if place := factory_place(file):
        return place
    if folder is None or not file.is_relative_to(folder.parent):
        return str(file)
    text = Path(os.path.relpath(file, folder)).as_posix()
    return f"./{text}" if text.startswith(("~", FACTORY_PREFIX)) else text


def _imported(root: tree.Branch, path: str | Path) -> Instrument | Session:
    if master := root.branch("MASTER"):
        model: Instrument | Session = validated(Session, session(master) | {"name": Path(path).stem}, str(path))
    elif root.branch("INSTRUMENT"):
        settings = lone_instrument(root)
        model = validated(
            Instrument, settings | {"name": banks.instrument_name(Path(path), settings["name"])}, str(path)
        )
    else:
        content = (
            "a tuning, not an instrument or a session" if root.branch("MICROTONAL") else "no instrument or session"
        )
        root.refuse(f"the file holds {content}")
    warn_of_extras(root)
    return model


def _parsed(text: str, path: str | Path) -> Node:
    if len(text) > LARGEST_TEXT_BYTES:
        raise SynthError(f"{path}: the file is larger than the limit of {LARGEST_TEXT_BYTES // MEGABYTE} MB for YAML")
    root = parse_yaml(text, str(path))
    if not isinstance(root.value, dict):
        fault = "the file is empty" if root.value is None else "this is not an instrument or a session"
        raise SynthError(f"{path}: {fault}; the smallest instrument is `layers: [{{engine: add}}]`")
    return root


def _check_format(root: Node, where: str) -> None:
    """Refuses a newer format. This comes first, as errors about such a file's other keys would only confuse."""
    node = root.child("format")
    version = plain_value(node.text or str(root.value.get("format")))
    if isinstance(version, int | float) and version > FORMAT:
        problem = f"{version:g} is newer than this Halosynth, which reads format {FORMAT}; update Halosynth"
        raise SynthError(located(where, node.line, ("format",), problem))


def _is_session(data: dict[str, Any]) -> bool:
    """Tells a session from an instrument by the keys that only one of them has, even if those are misspelt."""
    instrument_keys, session_keys = Instrument.model_fields, Session.model_fields
    known = [*instrument_keys, *session_keys]
    meant = {key if key in known else closest(str(key), known) for key in list(data)[: len(known)]}
    return "layers" not in meant and any(key in session_keys and key not in instrument_keys for key in meant)


def _check_names(model: Session, root: Node, where: str, check_name: Callable[[str], object]) -> None:
    for index, part in enumerate(model.parts):
        if isinstance(part.instrument, str):
            try:
                check_name(part.instrument)
            except SynthError as error:
                line = root.child("parts").child(index).child("instrument").line
                raise SynthError(located(where, line, ("parts", index, "instrument"), str(error))) from None
