"""Instruments and sessions, to and from their files."""

import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from dsp.data_file import FACTORY_PREFIX, DataFile
from synth.errors import SynthError, SynthWarning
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
from synth.places import factory_data_folder
from synth.validation.problems import located, validated
from synth.validation.written import Node, plain_value

_OTHER_FILES = {b"MThd": "a MIDI file", b"RIFF": "an audio or MIDI file", b"PK\3\4": "a zip archive"}


def read(path: str | Path, check_name: Callable[[str], object] = str) -> Instrument | Session:
    """What a YAML, ZynAddSubFX or Yoshimi file describes. Its content decides, not its name.

    Instruments that a session only names stay names. `check_name` may refuse one, with a SynthError.
    """
    content = read_bytes(path, tree.LARGEST_BYTES)
    if content.startswith(tree.GZIP_MARK):
        return _imported(tree.parse_tree(content, str(path)), path)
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
    _check_format(root, path)
    if not _is_session(root.value):
        return validated(Instrument, root.value, str(path), written=root, folder=Path(path).resolve().parent)
    model = validated(Session, root.value, str(path), written=root, folder=Path(path).resolve().parent)
    _check_names(model, root, path, check_name)
    return model


def write(model: Instrument | Session, path: str | Path) -> None:
    """Saves YAML that reads back equal. If that fails, a file that was there is untouched."""
    with replacing(path) as temporary:
        temporary.write_text(as_yaml(model, Path(path).resolve().parent), encoding="utf-8", newline="\n")


def as_yaml(model: Instrument | Session, folder: Path | None = None) -> str:
    """`folder` is where the text will be kept, for the paths of the files that it names."""
    data = {"format": FORMAT} | _with_paths(differences(model), folder)
    if isinstance(model, Session):
        parts = data.setdefault("parts", [])  # even if empty, as it marks a session
        while parts and not parts[-1]:
            parts.pop()
    return yaml_text(data)


def _with_paths(data: Any, folder: Path | None) -> Any:
    if isinstance(data, dict):
        return {key: _with_paths(item, folder) for key, item in data.items()}
    if isinstance(data, list):
        return [_with_paths(item, folder) for item in data]
    return _path_from(folder, data.path) if isinstance(data, DataFile) else data


def _path_from(folder: Path | None, file: Path) -> str:
    """Relative if the file is near, so that the two can move together."""
    if file.is_relative_to(factory := factory_data_folder().resolve()):
        return FACTORY_PREFIX + file.relative_to(factory).as_posix()
    if folder is None or not file.is_relative_to(folder.parent):
        return str(file)
    text = Path(os.path.relpath(file, folder)).as_posix()
    return f"./{text}" if text.startswith(("~", FACTORY_PREFIX)) else text


def _imported(root: tree.Branch, path: str | Path) -> Instrument | Session:
    if master := root.branch("MASTER"):
        model: Instrument | Session = validated(Session, session(master) | {"name": Path(path).stem}, str(path))
    elif root.branch("INSTRUMENT"):
        settings = lone_instrument(root)
        model = validated(Instrument, settings | {"name": settings["name"] or banks.title_of(Path(path))}, str(path))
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


def _check_format(root: Node, path: str | Path) -> None:
    """Before all else, as a newer file's other keys would only confuse."""
    node = root.child("format")
    version = plain_value(node.text or "")
    if isinstance(version, int | float) and version > FORMAT:
        problem = f"{version:g} is newer than this Halosynth, which reads format {FORMAT}; update Halosynth"
        raise SynthError(located(str(path), node.line, ("format",), problem))


def _is_session(data: dict[str, Any]) -> bool:
    """By the keys that only one of the two has, even if they are misspelt."""
    instrument_keys, session_keys = Instrument.model_fields, Session.model_fields
    known = [*instrument_keys, *session_keys]
    meant = {key if key in known else closest(key, known) for key in list(data)[: len(known)]}
    return "layers" not in meant and any(key in session_keys and key not in instrument_keys for key in meant)


def _check_names(model: Session, root: Node, path: str | Path, check_name: Callable[[str], object]) -> None:
    for index, part in enumerate(model.parts):
        if isinstance(part.instrument, str):
            try:
                check_name(part.instrument)
            except SynthError as error:
                line = root.child("parts").child(index).child("instrument").line
                raise SynthError(located(str(path), line, ("parts", index, "instrument"), str(error))) from None
