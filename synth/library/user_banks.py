"""The user's own presets: saving, renaming, renumbering and removing them, their banks, and favourites.

A preset is given by its `catalog.Entry.name`, such as `user/stage/warm-pad`. A bank is given by its name, and "" is
the preset folder itself. Programs count from 0, as they are sent.

A name is only ever looked up among those that exist, or put behind a number in a new file's name. So none can be a
path, a hidden file, or one of Windows' devices.
"""

import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock

from synth.errors import SynthError
from synth.formats.text import read_text, replacing
from synth.formats.text_style import in_style_of
from synth.formats.yaml_reader import parse_yaml
from synth.formats.zyn.banks import title_of
from synth.library import catalog
from synth.library.catalog import PROGRAMS, Entry, UserBank
from synth.model.spelling import did_you_mean, quoted, slug

if TYPE_CHECKING:
    from synth.model.instrument import Instrument
    from synth.model.session import Session

LONGEST_NAME = 56  # characters of up to four bytes, so that a file's name fits in 255 even in the trash
TRASH = ".trash"

_FAVOURITES = ".favourites"
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\s]+')
_NAME_LINE = re.compile(r"^name:.*\n?", re.MULTILINE)
_LOCK_TIMEOUT_S = 10


class NameTakenError(SynthError):
    """The bank has a preset of that name. Ask the user, then save with `overwrite`."""


def bank_names() -> list[str]:
    """The names of the user's banks, empty ones too, with "" first."""
    return [bank.name for bank in catalog.user_banks()]


def create_bank(name: str) -> str:
    """Makes a bank's folder, and returns the bank's name as it is kept."""
    name = _for_file(_checked(name))
    with _changing():
        banks = catalog.user_banks()
        if any(slug(bank.name) == slug(name) for bank in banks):
            raise NameTakenError(f"there is already a bank named {quoted(name)}")
        number = _first_free({bank.number for bank in banks}, f"there are already {PROGRAMS} banks")
        (catalog.user_folder() / f"{number:03}-{name}").mkdir()
    return name


def save(model: "Instrument | Session", title: str, bank: str = "", *, overwrite: bool = False) -> Entry:
    """Saves a preset as `title`, at the first free program. A version that is overwritten goes to the trash."""
    from synth.formats import documents

    title = _checked(title)
    with _changing():
        home = _bank(bank)
        for part in getattr(model, "parts", ()):
            if isinstance(part.instrument, str):
                catalog.resolve(part.instrument, beside=home.folder)
        if (old := _namesake(home, title)) and not overwrite:
            raise NameTakenError(f"there is already a preset named {quoted(title)} in this bank")
        program = old.program if old else None
        if program is None:
            program = _first_free(set(home.slots().values()), f"the bank is full, with {PROGRAMS} presets")
        is_in_place = old is not None and old.path.suffix.lower() in catalog.YAML_SUFFIXES
        file = old.path if old and is_in_place else _vacant(home.folder / _file_name(program, title, ".yaml"))
        if old:
            shutil.copy2(_inside(old.path), _trash_place(old.path))
        documents.write(model.model_copy(update={"name": title}), file)
        if old and not is_in_place:
            old.path.unlink()
        return _entry(home, file)


def rename(preset: str, title: str) -> Entry:
    """Renames a preset, which keeps its program and stays a favourite."""
    title = _checked(title)
    with _changing():
        bank, entry = _find(preset)
        if _namesake(bank, title) not in (None, entry):
            raise NameTakenError(f"there is already a preset named {quoted(title)} in this bank")
        file = entry.path.with_name(_file_name(bank.slots()[entry.path], title, entry.path.suffix))
        if file.name.casefold() != entry.path.name.casefold():
            _vacant(file)
        if file.suffix.lower() in catalog.YAML_SUFFIXES:
            _retitle(entry.path, title)
        renamed = _entry(bank, entry.path.rename(file))
        _replace_favourite(preset, renamed.name)
        return renamed


def renumber(preset: str, program: int) -> Entry:
    """Gives a preset another program. One that has that program swaps places with it."""
    if type(program) is not int or not 0 <= program < PROGRAMS:
        raise SynthError(f"a program is a whole number from 0 to {PROGRAMS - 1}, not {quoted(program)}")
    with _changing():
        bank, entry = _find(preset)
        slots = bank.slots()
        wanted = {file: slots[entry.path] if slot == program else slot for file, slot in slots.items()}
        return _entry(bank, _arrange(bank, wanted | {entry.path: program})[entry.path])


def remove(preset: str) -> None:
    """Moves a preset to the trash. The others keep their programs."""
    with _changing():
        bank, entry = _find(preset)
        slots = bank.slots()
        entry.path.rename(_trash_place(entry.path))
        _arrange(bank, {file: slot for file, slot in slots.items() if file != entry.path and slot is not None})
        _replace_favourite(preset, None)


def favourites() -> list[str]:
    """Names of presets, the factory's and installed ones too."""
    file = catalog.user_folder() / _FAVOURITES
    return read_text(_inside(file)).split() if file.is_file() else []


def set_favourite(preset: str, is_favourite: bool) -> None:
    if is_favourite and preset not in catalog.names():
        raise SynthError(f"there is no preset named {quoted(preset)}")
    with _changing():
        _write_favourites([name for name in favourites() if name != preset] + ([preset] if is_favourite else []))


def _replace_favourite(old: str, new: str | None) -> None:
    if old in (names := favourites()):
        _write_favourites([kept for name in names if (kept := new if name == old else name)])


def _write_favourites(names: list[str]) -> None:
    with replacing(_inside(catalog.user_folder() / _FAVOURITES)) as temporary:
        temporary.write_text("".join(f"{name}\n" for name in names), encoding="utf-8")


@contextmanager
def _changing() -> Iterator[None]:
    """Locks the user's banks for one change at a time, even with two editors open."""
    folder = catalog.user_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(_inside(folder / ".lock"), timeout=_LOCK_TIMEOUT_S):
            yield
    except OSError as error:
        raise SynthError(f"{error.filename or folder}: cannot change it: {error.strerror or error}") from None


def _checked(name: str) -> str:
    tidy = " ".join(name.split()) if isinstance(name, str) else ""
    if not slug(tidy) or not tidy.isprintable():
        raise SynthError(f"a name needs a letter or a digit, and no control characters: {quoted(name)} will not do")
    if len(tidy) > LONGEST_NAME:
        raise SynthError(f"a name can have {LONGEST_NAME} characters, and this one has {len(tidy)}")
    return tidy


def _for_file(name: str) -> str:
    return _NOT_IN_FILE_NAMES.sub(" ", name).strip(" .")


def _file_name(program: int | None, title: str, suffix: str) -> str:
    return f"{0 if program is None else program + 1:03}-{_for_file(title)}{suffix}"


def _inside(path: Path) -> Path:
    if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(catalog.user_folder())):
        raise SynthError(f"{path}: this is a link out of the preset folder, so it is left alone")
    return path


def _vacant(path: Path) -> Path:
    if os.path.lexists(path):
        raise SynthError(f"{path}: something of that name is in the way")
    return path


def _first_free(taken: set[int | None], otherwise: str) -> int:
    if (free := next((number for number in range(PROGRAMS) if number not in taken), None)) is None:
        raise SynthError(otherwise)
    return free


def _presets() -> Iterator[tuple[UserBank, Entry]]:
    return ((bank, entry) for bank in catalog.user_banks() for entry in bank.entries())


def _find(preset: str) -> tuple[UserBank, Entry]:
    for bank, entry in _presets():
        if entry.name == preset:
            _inside(bank.folder)
            _inside(entry.path)
            return bank, entry
    raise SynthError(f"{quoted(preset)} is not one of your own presets")


def _bank(name: str) -> UserBank:
    for bank in catalog.user_banks():
        if name == bank.name or (bank.name and slug(str(name)) == slug(bank.name)):
            _inside(bank.folder)
            return bank
    raise SynthError(f"there is no bank named {quoted(name)}{did_you_mean(str(name), bank_names()[1:])}")


def _namesake(bank: UserBank, title: str) -> Entry | None:
    return next((entry for entry in bank.entries() if slug(entry.title) == slug(title)), None)


def _entry(bank: UserBank, file: Path) -> Entry:
    return catalog.described(next(entry for entry in bank.entries() if entry.path == file))


def _trash_place(file: Path) -> Path:
    """A file's place in the trash: under the day and its bank, with its own name, so that it can be moved back."""
    day, source = time.strftime("%Y-%m-%d"), file.relative_to(catalog.user_folder())
    places = (catalog.user_folder() / TRASH / f"{day}-{number}" / source for number in count(1))
    place = _inside(next(place for place in places if not os.path.lexists(place)))
    place.parent.mkdir(parents=True, exist_ok=True)
    return place


def _arrange(bank: UserBank, wanted: dict[Path, int | None]) -> dict[Path, Path]:
    """Numbers the files that would not otherwise have the wanted programs. Gives each file's new path."""
    paths = {file: file for file in wanted}
    for _ in wanted:  # numbering one file can move another that has no number
        slots = bank.slots()
        misplaced = [file for file, slot in wanted.items() if slots[paths[file]] != slot]
        if not misplaced:
            break
        for file in misplaced:
            target = file.with_name(_file_name(wanted[file], title_of(file), file.suffix))
            if target != paths[file]:
                paths[file] = paths[file].rename(_vacant(target))
    return paths


def _retitle(file: Path, title: str) -> None:
    """Changes one line, so that comments stay. A file that is laid out otherwise is written anew."""
    from synth.formats import documents
    from synth.formats.yaml_writer import yaml_text

    text, line = read_text(file), yaml_text({"name": title})
    edited = _NAME_LINE.sub(lambda _: line, text, count=1) if _NAME_LINE.search(text) else line + text
    try:
        before, after = (parse_yaml(each, str(file)).value for each in (text, edited))
        is_sound = isinstance(before, dict) and after == before | parse_yaml(line, str(file)).value
    except SynthError:
        is_sound = False
    if not is_sound:
        edited = documents.as_yaml(documents.read(file).model_copy(update={"name": title}), file.resolve().parent)
        shutil.copy2(file, _trash_place(file))
    with replacing(file) as temporary:
        temporary.write_bytes(in_style_of(file, edited))
