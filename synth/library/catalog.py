"""The presets on this machine, by name and by bank and program. It imports nothing heavy, so `list` answers at once."""

import os
from collections.abc import Iterator
from functools import cache
from itertools import filterfalse
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import platformdirs

from synth.errors import SynthError
from synth.formats.text import read_text
from synth.formats.yaml_reader import parse_yaml
from synth.formats.zyn import banks
from synth.model.banks import DRUM_BANK, GENERAL_MIDI_BANK, MELODIC_BANK, SIGNATURE_BANK, USER_BANK
from synth.model.spelling import closest, did_you_mean, quoted, slug
from synth.places import factory_folder, settings_file

if TYPE_CHECKING:
    from synth.model.instrument import Instrument
    from synth.model.session import Session

_FACTORY_BANKS = {  # each one's folder and name
    GENERAL_MIDI_BANK: ("general-midi", "General MIDI"),
    SIGNATURE_BANK: ("signature", "Signature"),
    DRUM_BANK: ("drums", "Drums"),
}
_FROM_SETTINGS = "banks"  # in place of a maker: the folders that the settings file lists
# Controller 32 picks the folder, and the next bank holds its slots from 128.
INSTALLED_BANKS = {"zynaddsubfx": 110, "yoshimi": 112, _FROM_SETTINGS: 114}
_MAKERS = {"zynaddsubfx": "ZynAddSubFX", "yoshimi": "Yoshimi"}
PROGRAMS = 128
# Before a name in a session: the part got this sound by a program change, and not by the user's choice.
PROGRAM_PREFIX = "program:"

YAML_SUFFIXES = (".yaml", ".yml")
ZYN_SUFFIXES = banks.SUFFIXES
SUFFIXES = (*YAML_SUFFIXES, *ZYN_SUFFIXES)
_FAMILY_SIZE = 8  # General MIDI's pianos, organs and so on


class Entry(NamedTuple):
    """A preset. One that no program change reaches has no `bank_number` and no `program`."""

    name: str  # what `resolve` takes
    title: str
    category: str
    description: str
    bank_name: str
    bank_number: tuple[int, int] | None  # controllers 0 and 32
    program: int | None  # from 0, as it is sent
    path: Path


class UserBank(NamedTuple):
    name: str  # "" for the user's folder itself
    number: int | None  # controller 32
    folder: Path

    def slots(self) -> dict[Path, int | None]:
        """Its files, and their programs."""
        files = (file for file in banks.listing(self.folder) if file.suffix.lower() in SUFFIXES)
        return banks.slots(list(filterfalse(os.path.isdir, files)), range(PROGRAMS))

    def entries(self) -> Iterator[Entry]:
        prefix = f"user/{slug(self.name)}" if self.name else "user"
        for entry in _bank_entries(
            self.slots(), prefix, f"User {self.name}".strip(), "", (USER_BANK, self.number or 0)
        ):
            yield entry._replace(bank_number=None, program=None) if self.number is None else entry


def user_folder() -> Path:
    return platformdirs.user_data_path("halosynth", appauthor=False) / "presets"


def user_banks() -> list[UserBank]:
    """The user's folder, then the folders in it. `001-Stage` is bank 1, and those with no number take the free ones."""
    found = {"": UserBank("", 0, user_folder())}
    folders = list(filter(os.path.isdir, banks.listing(user_folder())))
    for folder, slot in banks.slots(folders, range(PROGRAMS - 1)).items():
        name = banks.title_of(Path(f"{folder.name}.bank"))  # a point in a folder's name starts no suffix
        name = folder.name if slug(name) in found else name
        while slug(name) in found:
            name += " 2"
        found[slug(name)] = UserBank(name, None if slot is None else slot + 1, folder)
    return list(found.values())


def entries() -> list[Entry]:
    """The factory's presets, the user's, and those of installed ZynAddSubFX and Yoshimi banks."""
    return [described(entry) for entry in (*factory_entries(), *_other_entries())]


def files_by_name() -> dict[str, Path]:
    """The files of all `entries`, found without reading any of them."""
    return {entry.name: entry.path for entry in (*factory_entries(), *_other_entries())}


def names() -> list[str]:
    return list(files_by_name())


def search(text: str) -> list[Entry]:
    """The entries that have every word of `text` in their name, title, category, description or bank."""
    words = slug(text).split("-")
    texts = ((entry, slug(" ".join(entry[:5]))) for entry in entries())
    return [entry for entry, about in texts if all(word in about for word in words)]


def resolve(source: str | Path, beside: str | Path | None = None) -> Path:
    """The file of a preset's name or of a path. A relative path starts from the file or folder `beside`."""
    folder, text = Path() if beside is None else _folder_of(Path(beside)), str(source)
    paths = [folder / os.path.expanduser(form) for form in (text, text.replace("\\", "/"))]  # noqa: PTH111
    if found := next(filter(os.path.isfile, paths), None):
        return found
    if text.startswith(PROGRAM_PREFIX):
        return resolve(text.replace(PROGRAM_PREFIX, ""), beside)
    path = paths[-1]
    if found := _renumbered(path) if path.suffix.lower() in SUFFIXES else _named(text, path):
        return found
    if os.path.isdir(path) and text.strip():  # noqa: PTH112 (`Path.is_dir` raises on a name that is too long)
        raise SynthError(f"{path}: this is a folder, not a file")
    if path.suffix.lower() in SUFFIXES:
        neighbours = [file.name for file in banks.listing(path.parent) if file.suffix.lower() in SUFFIXES]
        hint = did_you_mean(path.name, neighbours) or did_you_mean(path.stem, _factory_files())
        raise SynthError(f"{path}: there is no such file{hint}")
    others = {entry.name.rpartition("/")[2]: entry.name for entry in reversed(list(_other_entries()))}
    guess = closest(text, _factory_files()) or others.get(closest(text.rpartition("/")[2], others) or "")
    hint = f"did you mean `{guess}`?" if guess else "`halosynth list` shows the presets"
    raise SynthError(f"there is no preset or file named {quoted(text)}; {hint}")


def read(file: Path) -> "Instrument | Session":
    """What a file describes. Instruments that a session names must exist, and stay names for `resolve`."""
    from synth.formats import documents

    return documents.read(file, check_name=lambda name: resolve(name, beside=file))


def _folder_of(path: Path) -> Path:
    """A link's paths start where its file lies, as they were written from there."""
    return path if path.is_dir() else (path.resolve() if path.is_symlink() else path).parent


def program(bank_msb: int, bank_lsb: int, number: int, is_drums: bool = False) -> tuple[Path | None, bool]:
    """The file for a program change, and whether it is the very one asked for rather than a stand-in."""
    is_standard = bank_msb in (GENERAL_MIDI_BANK, MELODIC_BANK, DRUM_BANK)
    if not is_standard and (path := _bank(bank_msb, bank_lsb).get(number)):
        return path, True
    wants_drums = bank_msb == DRUM_BANK or (is_drums and bank_msb != MELODIC_BANK)
    programs = _factory_banks().get(DRUM_BANK if wants_drums else GENERAL_MIDI_BANK)
    if not programs:
        return None, False

    def remoteness(other: int) -> tuple[bool, int, int]:
        is_foreign = other // _FAMILY_SIZE != number // _FAMILY_SIZE
        return is_foreign, other if wants_drums and is_foreign else abs(other - number), other  # the standard kit is 0

    nearest = min(programs, key=remoteness)
    return programs[nearest], is_standard and bank_lsb == 0 and nearest == number


def _bank(msb: int, lsb: int) -> dict[int, Path]:
    if msb == USER_BANK:
        slots = next((bank.slots() for bank in user_banks() if bank.number == lsb), {}).items()
        return {slot: file for file, slot in slots if slot is not None}
    for maker, first in INSTALLED_BANKS.items():
        if msb in (first, first + 1) and (folder := _installed_banks(maker).get(lsb)):
            slots = banks.bank_slots(folder).items()
            return {slot - 128 * (msb - first): file for file, slot in slots if slot is not None}
    return _factory_banks().get(msb, {})


def _installed_banks(maker: str) -> dict[int, Path]:
    if maker != _FROM_SETTINGS:
        return banks.banks_in(banks.bank_roots(maker))
    if not os.path.exists(settings_file()):  # noqa: PTH110 (`Path.exists` raises where it may not look)
        return {}
    from synth.library.settings import read_settings  # pydantic is slow to import

    return banks.banks_in(read_settings().bank_paths(), may_be_banks=True)


def _factory_files() -> dict[str, Path]:
    return {entry.name: entry.path for entry in factory_entries()}


@cache
def _factory_banks() -> dict[int, dict[int, Path]]:
    def programs(folder: str) -> dict[int, Path]:
        files = [file for file in banks.listing(factory_folder() / folder) if file.suffix == ".yaml"]
        return {slot: file for file, slot in banks.slots(files, range(PROGRAMS)).items() if slot is not None}

    return {bank: programs(folder) for bank, (folder, _) in _FACTORY_BANKS.items()}


def factory_entries() -> Iterator[Entry]:
    """The factory's presets, in order of bank and program."""
    for bank, programs in _factory_banks().items():
        for number, path in sorted(programs.items()):
            name = banks.title_of(path)
            yield Entry(name, name, "", "", _FACTORY_BANKS[bank][1], (bank, 0), number, path)


def factory_name(file: Path) -> str | None:
    """The name of the factory preset in this file, or None if it is no such file."""
    return banks.title_of(file) if file.resolve().parent.parent == factory_folder().resolve() else None


def _other_entries() -> Iterator[Entry]:
    for bank in user_banks():
        yield from bank.entries()
    for maker, msb in INSTALLED_BANKS.items():
        for lsb, folder in sorted(_installed_banks(maker).items(), key=lambda bank: bank[1].name.casefold()):
            prefix, category = f"{maker}/{slug(folder.name)}", folder.name.replace("_", " ")
            bank_name = f"{_MAKERS.get(maker, 'Bank')} {category}"
            yield from _bank_entries(banks.bank_slots(folder), prefix, bank_name, category, (msb, lsb))


def _bank_entries(
    slots: dict[Path, int | None], prefix: str, bank_name: str, category: str, bank: tuple[int, int]
) -> Iterator[Entry]:
    taken = set()
    for file, slot in slots.items():
        title = banks.title_of(file)
        name = next((name for name in (slug(title), slug(file.stem)) if name and name not in taken), slug(file.name))
        taken.add(name)
        bank_number, number = (None, None) if slot is None else ((bank[0] + slot // 128, bank[1]), slot % 128)
        yield Entry(f"{prefix}/{name}", title, category, "", bank_name, bank_number, number, file)


def described(entry: Entry) -> Entry:
    """The entry with the title, category and description that its file gives."""
    if entry.path.suffix.lower() not in YAML_SUFFIXES:
        return entry
    try:
        root = parse_yaml(read_text(entry.path), entry.path.name)
    except SynthError as error:
        return entry._replace(description=str(error))
    title, category, description = (root.child(key).text or "" for key in ("name", "category", "description"))
    return entry._replace(title=title or entry.title, category=category, description=description.strip())


def _renumbered(path: Path) -> Path | None:
    """The user's preset that was at `path` before it got another program, so that sessions still find it."""
    if "\0" in str(path) or not Path(os.path.realpath(path.parent)).is_relative_to(os.path.realpath(user_folder())):
        return None
    wanted = banks.title_of(path), path.suffix
    matches = [file for file in banks.listing(path.parent) if (banks.title_of(file), file.suffix) == wanted]
    return matches[0] if len(matches) == 1 and os.path.isfile(matches[0]) else None  # noqa: PTH113


def _named(name: str, path: Path) -> Path | None:
    """A factory preset; a file whose suffix was left off; or the one other preset whose name ends so."""
    if found := next((file for key, file in _factory_files().items() if slug(name) in (key, file.stem)), None):
        return found
    if found := next(filter(os.path.isfile, (Path(f"{path}{suffix}") for suffix in SUFFIXES)), None):
        return found
    ending = "".join(f"/{slug(step)}" for step in name.split("/"))
    matches = [entry for entry in _other_entries() if f"/{entry.name}".endswith(ending)]
    own = [entry for entry in matches if entry.name.startswith("user/")]
    matches = [entry for entry in own if entry.name.count("/") == 1] or own or matches
    if len(matches) > 1:
        raise SynthError(f"{quoted(name)} may be any of {', '.join(entry.name for entry in matches[:8])}")
    return matches[0].path if matches else None
