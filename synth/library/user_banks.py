"""The user's own presets: saving, renaming, renumbering, moving and removing them, and favourites.

A preset is given by its `catalog.Entry.name`, such as `user/stage/warm-pad`. A bank is given by its name, and "" is
the preset folder itself. Programs count from 0, as they are sent.

A name is only ever looked up among those that exist, or put behind a number in a new file's name. So none can be a
path, a hidden file, or one of Windows' devices.
"""

import re
import shutil
from contextlib import suppress
from os.path import relpath
from pathlib import Path
from typing import TYPE_CHECKING

from synth.errors import SynthError
from synth.formats.text import read_text, replacing
from synth.formats.text_style import in_style_of
from synth.formats.yaml_reader import parse_yaml
from synth.formats.zyn.banks import title_of
from synth.library import catalog
from synth.library.bank_folders import NameTakenError, bank_names, create_bank, find_bank
from synth.library.catalog import PROGRAMS, Entry, UserBank
from synth.library.moves import TRASH
from synth.library.names import LONGEST_NAME, checked, for_file, is_same
from synth.library.user_files import (
    Mover,
    changing,
    favourites,
    free_place,
    inside,
    moving,
    trash_place,
    write_favourites,
)
from synth.model.spelling import quoted

if TYPE_CHECKING:
    from synth.model.instrument import Instrument
    from synth.model.session import Session

__all__ = ["TRASH", "NameTakenError", "bank_names", "create_bank", "favourites"]

_NAME_LINE = re.compile(r"^name:.*\n?", re.MULTILINE)


def save(model: "Instrument | Session", title: str, bank: str = "", *, overwrite: bool = False) -> Entry:
    """Saves a preset as `title`, at the first free program. A version that is overwritten goes to the trash."""
    from synth.formats import documents

    title = checked(title)
    with changing():
        home = find_bank(bank)
        for part in getattr(model, "parts", ()):
            if isinstance(part.instrument, str):
                catalog.resolve(part.instrument, beside=home.folder)
        if (old := namesake(home, title)) and not overwrite:
            raise _taken(old)
        if not title.isascii() and (starred := favourites()):  # one that is stored without its marks may be this name
            write_favourites(starred)
        model = model.model_copy(update={"name": title})
        if old and old.path.suffix.lower() in catalog.YAML_SUFFIXES:
            shutil.copy2(inside(old.path), trash_place(old.path))
            documents.write(model, old.path)
            return _entry(home, old.path)
        if not old:
            documents.write(model, file := _place(home, _free_program(home), title, ".yaml"))
            return _entry(home, file)
    with moving() as mover:  # YAML takes the place of a ZynAddSubFX file
        place = trash_place(inside(old.path))
        documents.write(model, file := _place(home, old.program, title, ".yaml", old.path))
        old.path.rename(place)
        mover.targets[old.path] = file
    return _entry(home, file)


def namesake(bank: UserBank, title: str) -> Entry | None:
    """The bank's preset that lists show by this title. Of several, the one whose file has it too."""
    entries = sorted(bank.entries(), key=lambda entry: not is_same(entry.title, for_file(title)))
    return next((entry for entry in map(catalog.described, entries) if is_same(entry.title, title)), None)


def rename(preset: str, title: str) -> Entry:
    """Renames a preset, which keeps its program and stays a favourite."""
    title = checked(title)
    with moving() as mover:
        bank, entry = _find(preset)
        if (other := namesake(bank, title)) and other.path != entry.path:
            raise _taken(other)
        file = _place(bank, bank.slots()[entry.path], title, entry.path.suffix, entry.path)
        if file.suffix.lower() in catalog.YAML_SUFFIXES and not catalog.described(entry).is_broken:
            _retitle(entry.path, title)
        return _entry(bank, mover.move(entry.path, file))


def renumber(preset: str, program: int) -> Entry:
    """Gives a preset another program. One that has that program swaps places with it."""
    if type(program) is not int or not 0 <= program < PROGRAMS:
        raise SynthError(f"a program is a whole number from 0 to {PROGRAMS - 1}, not {quoted(program)}")
    with moving() as mover:
        bank, entry = _find(preset)
        slots = bank.slots()
        wanted = {file: slots[entry.path] if slot == program else slot for file, slot in slots.items()}
        return _entry(bank, _arrange(mover, bank, wanted | {entry.path: program})[entry.path])


def move(preset: str, bank: str) -> Entry:
    """Moves a preset to the first free program of another bank. The others keep their programs."""
    from synth.formats import documents

    with moving() as mover:
        (old_home, entry), home = _find(preset), find_bank(bank)
        entry, slots = catalog.described(entry), old_home.slots()
        if home == old_home:
            return entry
        if other := namesake(home, entry.title):
            raise _taken(other)
        title = for_file(entry.title)[:LONGEST_NAME] or title_of(entry.path)
        file = _place(home, _free_program(home), title, entry.path.suffix, entry.path)
        if model := _with_paths_from(home.folder, entry.path):
            place = trash_place(entry.path)
            documents.write(model, file)
            entry.path.rename(place)
            mover.targets[entry.path] = file
        else:
            mover.move(entry.path, file)
        _keep_programs(mover, old_home, slots, entry.path)
        return _entry(home, file)


def remove(preset: str) -> None:
    """Moves a preset to the trash. The others keep their programs."""
    with moving() as mover:
        bank, entry = _find(preset)
        slots = bank.slots()
        mover.remove(entry.path)
        _keep_programs(mover, bank, slots, entry.path)


def set_favourite(preset: str, is_favourite: bool) -> None:
    """Any preset can be one, the factory's and installed ones too."""
    if is_favourite and preset not in catalog.names():
        raise SynthError(f"there is no preset named {quoted(preset)}")
    with changing():
        write_favourites([name for name in favourites() if name != preset] + ([preset] if is_favourite else []))


def _taken(entry: Entry) -> NameTakenError:
    what = "session" if entry.is_session else "preset"
    return NameTakenError(f"there is already a {what} named {quoted(entry.title)} in this bank")


def _place(bank: UserBank, program: int | None, title: str, suffix: str, mover: Path | None = None) -> Path:
    taken = (entry.name.rpartition("/")[2] for entry in bank.entries() if entry.path != mover)
    return free_place(bank.folder, 0 if program is None else program + 1, for_file(title), suffix, taken, mover)


def _free_program(bank: UserBank) -> int:
    taken = set(bank.slots().values())
    if (free := next((number for number in range(PROGRAMS) if number not in taken), None)) is None:
        raise SynthError(f"the bank is full, with {PROGRAMS} presets")
    return free


def _find(preset: str) -> tuple[UserBank, Entry]:
    for bank in catalog.user_banks():
        for entry in bank.entries():
            if entry.name == preset:
                inside(bank.folder)
                inside(entry.path)
                return bank, entry
    raise SynthError(f"{quoted(preset)} is not one of your own presets")


def _entry(bank: UserBank, file: Path) -> Entry:
    """A file system may list a file in another normal form than it was given."""
    entries = sorted(bank.entries(), key=lambda entry: entry.path != file)
    return catalog.described(next(entry for entry in entries if is_same(entry.path.name, file.name)))


def _arrange(mover: Mover, bank: UserBank, wanted: dict[Path, int | None]) -> dict[Path, Path]:
    def numbered(file: Path, program: int | None) -> Path:
        return free_place(bank.folder, 0 if program is None else program + 1, title_of(file), file.suffix, mover=file)

    return mover.arrange(wanted, bank.slots, numbered)


def _keep_programs(mover: Mover, bank: UserBank, slots: dict[Path, int | None], gone: Path) -> None:
    _arrange(mover, bank, {file: slot for file, slot in slots.items() if file != gone and slot is not None})


def _with_paths_from(folder: Path, file: Path) -> "Instrument | Session | None":
    """What to write in place of a file that moves to `folder`. None if it names no file, and can move as it is."""
    from synth.formats import documents
    from synth.model.session import Session

    def moved(name: str) -> str:
        target = catalog.resolve(name, beside=file).resolve()
        with suppress(SynthError):
            if catalog.resolve(name, beside=folder).resolve() == target:
                return name
        mark = catalog.PROGRAM_PREFIX if name.startswith(catalog.PROGRAM_PREFIX) else ""
        return mark + Path(relpath(target, folder.resolve())).as_posix()

    if file.suffix.lower() not in catalog.YAML_SUFFIXES or catalog.DESCRIPTIONS.of(file).is_broken:
        return None
    new = old = documents.read(file)
    if isinstance(old, Session):
        parts = tuple(
            part.model_copy(update={"instrument": moved(part.instrument)}) if isinstance(part.instrument, str) else part
            for part in old.parts
        )
        new = old.model_copy(update={"parts": parts, "set_list": tuple(map(moved, old.set_list))})
    names_recordings = documents.as_yaml(old) != documents.as_yaml(old, find=lambda _: Path("elsewhere"))
    return new if new != old or names_recordings else None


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
        shutil.copy2(file, trash_place(file))
    with replacing(file) as temporary:
        temporary.write_bytes(in_style_of(file, edited))
