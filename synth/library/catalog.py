"""The presets on this machine, by name and by bank and program. It imports nothing heavy, so `list` answers at once."""

import os
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import count, filterfalse
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import platformdirs

from synth.errors import SynthError
from synth.formats.zyn import banks
from synth.library.descriptions import Descriptions, Stamp
from synth.library.kinds import kind_in, kind_of
from synth.library.moves import Moves
from synth.library.names import is_same, short_name, without_copy_mark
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
NO_BANK_MARK = ".no-bank"  # a folder that holds this file has only the recordings of a bank that has moved
DESCRIPTIONS = Descriptions()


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
    is_session: bool = False  # of a YAML file, only `described` knows this
    is_broken: bool = False  # it is no YAML, and `description` says why


class FactoryBank(NamedTuple):
    number: int  # controller 0
    folder: Path

    def entries(self) -> tuple[Entry, ...]:
        bank = _FACTORY_BANKS[self.number][1], (self.number, 0)
        programs = sorted(_factory_banks()[self.number].items())
        titled = ((banks.title_of(file), number, file) for number, file in programs)
        return tuple(Entry(name, name, "", "", *bank, number, file) for name, number, file in titled)


class UserBank(NamedTuple):
    name: str  # "" for the user's folder itself
    number: int | None  # controller 32
    folder: Path
    short_name: str = ""  # in the names of its presets

    def slots(self) -> dict[Path, int | None]:
        """Its files, and their programs."""
        files = (file for file in banks.listing(self.folder) if file.suffix.lower() in SUFFIXES)
        return banks.slots(list(filterfalse(os.path.isdir, files)), range(PROGRAMS))

    def entries(self) -> tuple[Entry, ...]:
        return _remembered(self, _file_names(self.folder))

    def find_entries(self) -> Iterator[Entry]:
        prefix, title = f"user/{self.short_name}" if self.name else "user", f"User {self.name}".strip()
        for entry in _bank_entries(self.slots(), prefix, title, "", (USER_BANK, self.number or 0)):
            yield entry._replace(bank_number=None, program=None) if self.number is None else entry


class InstalledBank(NamedTuple):
    maker: str
    number: int  # controller 32
    folder: Path

    def entries(self) -> tuple[Entry, ...]:
        return _remembered(self, _file_names(self.folder))

    def find_entries(self) -> Iterator[Entry]:
        name, numbers = self.folder.name, (INSTALLED_BANKS[self.maker], self.number)
        prefix, title = f"{self.maker}/{short_name(name)}", f"{_MAKERS.get(self.maker, 'Bank')} {name}"
        return _bank_entries(banks.bank_slots(self.folder), prefix, title.replace("_", " "), kind_in(name), numbers)


Bank = FactoryBank | UserBank | InstalledBank


def _file_names(folder: Path) -> frozenset[str]:
    try:
        return frozenset(os.listdir(folder))  # noqa: PTH208 (paths take ten times as long)
    except OSError:
        return frozenset()


@lru_cache(maxsize=512)
def _remembered(bank: UserBank | InstalledBank, _files: frozenset[str]) -> tuple[Entry, ...]:
    """A bank's entries follow from the names of its files."""
    return tuple(bank.find_entries())


def user_folder() -> Path:
    return platformdirs.user_data_path("halosynth", appauthor=False) / "presets"


def user_banks() -> list[UserBank]:
    """The user's folder, then the folders in it. `001-Stage` is bank 1, and those with no number take the free ones."""
    found = {"": UserBank("", 0, user_folder())}
    try:
        with os.scandir(user_folder()) as items:
            names = sorted(item.name for item in items if not item.name.startswith(".") and _is_bank(item))
    except OSError:
        names = []
    for folder, slot in banks.slots([user_folder() / name for name in names], range(PROGRAMS - 1)).items():
        title = banks.title_of(Path(f"{folder.name}.bank"))  # a point in a folder's name starts no suffix
        marked = folder.name if short_name(title) in found else title
        while short_name(marked) in found:
            marked += " 2"
        is_repeated = any(bank.name == without_copy_mark(title) for bank in found.values())
        name = marked if is_repeated or not title else without_copy_mark(title)
        found[short_name(marked)] = UserBank(name, None if slot is None else slot + 1, folder, short_name(marked))
    return list(found.values())


def _is_bank(item: os.DirEntry[str]) -> bool:
    is_folder = os.path.isdir(item) if item.is_symlink() else item.is_dir()  # noqa: PTH112 (a link may loop)
    return is_folder and not os.path.lexists(Path(item, NO_BANK_MARK))


def all_banks() -> list[Bank]:
    """The factory's, the user's, and the installed ones of ZynAddSubFX and Yoshimi."""
    return [*_factory(), *_other_banks()]


def _factory() -> list[FactoryBank]:
    return [FactoryBank(number, factory_folder() / folder) for number, (folder, _) in _FACTORY_BANKS.items()]


def _other_banks() -> Iterator[UserBank | InstalledBank]:
    yield from user_banks()
    for maker in INSTALLED_BANKS:
        for number, folder in sorted(_installed_banks(maker).items(), key=lambda bank: bank[1].name.casefold()):
            yield InstalledBank(maker, number, folder)


def index_file() -> Path:
    return user_folder() / ".index"


def entries() -> list[Entry]:
    """The presets of `all_banks`, described."""
    DESCRIPTIONS.read_index(index_file())
    found = [described(entry) for bank in all_banks() for entry in bank.entries()]
    DESCRIPTIONS.write_index(entry.path for entry in found)
    return found


def files_by_name() -> dict[str, Path]:
    """The files of all `entries`, found without reading any of them. Names that they have had count too."""
    files = {entry.name: entry.path for bank in all_banks() for entry in bank.entries()}
    unmarked = {_unmarked(name): file for name, file in files.items() if not name.isascii()}
    return {entry.name: entry.path for entry in _former_entries()} | unmarked | files


def names() -> list[str]:
    return [entry.name for bank in all_banks() for entry in bank.entries()]


def respelt(stored: list[str]) -> list[str]:
    """Names as they are spelt today. Release 0.1.0 left the marks off letters of every script."""
    if all(map(str.isascii, stored)):
        return stored
    present = [name for name in names() if not name.isascii()]
    spellings = {_unmarked(name): name for name in present} | {name: name for name in present}
    return [spellings.get(name, name) for name in stored]


def _unmarked(name: str) -> str:
    return name if name.isascii() else "/".join(map(slug, name.split("/")))


def search(text: str) -> list[Entry]:
    """The entries that have every word of `text` in their name, title, category, description or bank."""
    words = short_name(text).split("-")
    texts = ((entry, short_name(" ".join(entry[:5]) + " sessions" * entry.is_session)) for entry in entries())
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
    if found := _moved(path) if path.suffix.lower() in SUFFIXES else _named(text, path):
        return found
    if os.path.isdir(path) and text.strip():  # noqa: PTH112 (`Path.is_dir` raises on a name that is too long)
        raise SynthError(f"{path}: this is a folder, not a file")
    if path.suffix.lower() in SUFFIXES:
        if removed := Moves(user_folder()).in_trash(path):
            raise SynthError(f"{path}: there is no such file; it was removed, and lies in {removed.parent}")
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
    return (entry for bank in _factory() for entry in bank.entries())


def factory_name(file: Path) -> str | None:
    """The name of the factory preset in this file, or None if it is no such file."""
    return banks.title_of(file) if file.resolve().parent.parent == factory_folder().resolve() else None


def _other_entries() -> Iterator[Entry]:
    return (entry for bank in _other_banks() for entry in bank.entries())


def _former_entries() -> list[Entry]:
    """The user's presets under the names that they have had."""
    files = Moves(user_folder()).files_by_former_name().items()
    return [Entry(name, "", "", "", "", None, None, found) for name, file in files if (found := _present(file))]


def _bank_entries(
    slots: dict[Path, int | None], prefix: str, bank_name: str, category: str, bank: tuple[int, int]
) -> Iterator[Entry]:
    taken = set()
    for file, slot in slots.items():
        title = banks.title_of(file)
        name = next(name for name in _short_names(title, file) if name and name not in taken)
        taken.add(name)
        bank_number, number = (None, None) if slot is None else ((bank[0] + slot // 128, bank[1]), slot % 128)
        title, is_session = without_copy_mark(title), file.name.lower().endswith(".xmz")
        yield Entry(f"{prefix}/{name}", title, category, "", bank_name, bank_number, number, file, is_session)


def _short_names(title: str, file: Path) -> Iterator[str]:
    """The names that a file may have, for as long as earlier files of its bank have taken them."""
    yield short_name(title)
    yield short_name(file.stem)
    yield short_name(file.name)
    yield from (short_name(f"{file.name} {number}") for number in count(2))


def described(entry: Entry, stamp: Stamp | None = None) -> Entry:
    """The entry with what its file says of itself. A session without a description lists the presets that it names."""
    if not entry.path.name.lower().endswith(YAML_SUFFIXES):
        return entry
    about = DESCRIPTIONS.of(entry.path, stamp)
    text = about.text or ", ".join(dict.fromkeys(map(_title_in_session, about.presets)))
    title, kind = about.title or entry.title, kind_of(about.category)
    return Entry(entry.name, title, kind, text, *entry[4:8], about.is_session, about.is_broken)


def _title_in_session(name: str) -> str:
    file = Path(name.removeprefix(PROGRAM_PREFIX))
    return without_copy_mark(banks.title_of(file)) if file.suffix.lower() in SUFFIXES else file.name


def _moved(path: Path) -> Path | None:
    """The user's preset that was at `path`, so that sessions still find it."""
    return _present(Moves(user_folder()).target_of(path) or path)


def _present(path: Path) -> Path | None:
    """The user's preset at `path`, even if a file manager has changed its number, or a copy its normal form."""
    if "\0" in str(path) or not Path(os.path.realpath(path.parent)).is_relative_to(os.path.realpath(user_folder())):
        return None
    if os.path.isfile(path):  # noqa: PTH113
        return path

    def unnumbered(file: Path) -> str:
        return unicodedata.normalize("NFC", banks.title_of(file) + file.suffix)

    matches = [file for file in banks.listing(path.parent) if unnumbered(file) == unnumbered(path)]
    return matches[0] if len(matches) == 1 and os.path.isfile(matches[0]) else None  # noqa: PTH113


def _named(name: str, path: Path) -> Path | None:
    """A factory preset; a file whose suffix was left off; or the one other preset whose name ends so."""
    if found := next((file for key, file in _factory_files().items() if slug(name) in (key, file.stem)), None):
        return found
    files, moves = [Path(f"{path}{suffix}") for suffix in SUFFIXES], Moves(user_folder())
    if found := next(filter(os.path.isfile, files + [moves.target_of(file) or file for file in files]), None):
        return found
    others = list(_other_entries())
    if found := next((entry.path for entry in others if entry.name == name), None):
        return found
    matches = next(filter(None, _matches(name, others)), [])
    matches = [entry for entry in matches if entry.name.count("/") == 1] or matches
    if len({entry.path for entry in matches}) > 1:
        raise SynthError(f"{quoted(name)} may be any of {', '.join(entry.name for entry in matches[:8])}")
    return matches[0].path if matches else None


def _matches(name: str, others: list[Entry]) -> Iterator[list[Entry]]:
    """The presets that a name may mean, in groups from the likeliest on."""
    *steps, title = name.split("/")
    own_banks = user_banks()[1:] if steps else []
    steps = [next((bank.short_name for bank in own_banks if is_same(bank.name, step)), step) for step in steps]
    home, last = "".join(f"/{short_name(step)}" for step in steps), short_name(title)

    def named(entries: Iterable[Entry]) -> list[Entry]:
        return [entry for entry in entries if f"/{entry.name}".endswith(f"{home}/{last}")]

    at_home = [entry for entry in others if f"/{entry.name}".rpartition("/")[0].endswith(home)]
    alike = [entry for entry in at_home if last and short_name(entry.title) == last]
    titled = [entry for entry in alike if is_same(entry.title, title) or is_same(described(entry).title, title)]

    def exact(entry: Entry) -> Entry:
        """`C# lead` and `C lead` have one short name, so within a bank the very title decides."""
        rivals = [each for each in titled if each.path.parent == entry.path.parent]
        rivals = [each for each in rivals if is_same(described(each).title, title)] or rivals
        return entry if entry in rivals or not rivals else rivals[0]

    own = [entry for entry in at_home if entry.name.startswith("user/")]
    yield list(map(exact, named(own)))
    yield [entry for entry in titled if entry.name.startswith("user/")]
    yield named(_former_entries())
    yield list(map(exact, named(at_home)))
    ending = "".join(f"/{slug(step)}" for step in name.split("/"))
    for entry in others if not name.isascii() else ():  # as release 0.1.0 spelt it
        bank = _unmarked(entry.name).rpartition("/")[0]
        if any(f"/{bank}/{slug(each)}".endswith(ending) for each in (entry.title, entry.path.stem)):
            yield [entry]
