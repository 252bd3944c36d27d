"""The user's banks as wholes: making, renaming, renumbering and removing them.

A bank is given by its name, and "" is the preset folder itself.
"""

from contextlib import suppress
from pathlib import Path

from synth.errors import SynthError
from synth.formats.zyn.banks import title_of
from synth.library import catalog
from synth.library.catalog import PROGRAMS, UserBank
from synth.library.names import checked, for_file, is_same, short_name
from synth.library.user_files import Mover, changing, free_place, inside, moving
from synth.model.spelling import did_you_mean, quoted


class NameTakenError(SynthError):
    """A preset or a bank has that name. For a preset, ask the user, then save with `overwrite`."""


def bank_names() -> list[str]:
    """The names of the user's banks, empty ones too, with "" first."""
    return [bank.name for bank in catalog.user_banks()]


def find_bank(name: str) -> UserBank:
    """The bank of that very name, or else of that short name."""
    banks, text = catalog.user_banks(), str(name)
    found = [bank for bank in banks if bank.name == text] or [bank for bank in banks if is_same(bank.name, text)]
    if found := found or [bank for bank in banks[1:] if bank.short_name == short_name(text)]:
        inside(found[0].folder)
        return found[0]
    raise SynthError(f"there is no bank named {quoted(name)}{did_you_mean(text, bank_names()[1:])}")


def create_bank(name: str) -> str:
    """Makes a bank's folder, and returns the bank's name as it is kept."""
    name = for_file(checked(name))
    with changing():
        numbers = {bank.number for bank in catalog.user_banks()}
        if (number := next((each for each in range(PROGRAMS) if each not in numbers), None)) is None:
            raise SynthError(f"there are already {PROGRAMS} banks")
        _place(name, number, None).mkdir()
    return name


def find_or_create_bank(name: str) -> UserBank:
    with suppress(NameTakenError):
        create_bank(name)
    return find_bank(for_file(name))


def rename_bank(name: str, new_name: str) -> str:
    """Renames a bank, which keeps its number. Returns the name as it is kept."""
    new_name = for_file(checked(new_name))
    with moving() as mover:
        bank = _changeable(name)
        mover.move(bank.folder, _place(new_name, bank.number, bank.folder))
    return new_name


def renumber_bank(name: str, number: int) -> None:
    """Gives a bank another number for controller 32. One that has that number swaps places with it."""
    if type(number) is not int or not 0 < number < PROGRAMS:
        raise SynthError(f"a bank's number is a whole number from 1 to {PROGRAMS - 1}, not {quoted(number)}")
    with moving() as mover:
        bank = _changeable(name)
        wanted = {folder: bank.number if each == number else each for folder, each in _numbers().items()}
        _arrange(mover, wanted | {bank.folder: number})


def remove_bank(name: str) -> None:
    """Moves a bank to the trash, with its presets. The other banks keep their numbers."""
    with moving() as mover:
        bank, numbers = _changeable(name), _numbers()
        mover.remove(bank.folder)
        _arrange(mover, {folder: each for folder, each in numbers.items() if folder != bank.folder and each})


def _changeable(name: str) -> UserBank:
    if not (bank := find_bank(name)).name:
        raise SynthError("the bank User is your preset folder itself, so it stays as it is")
    return bank


def _numbers() -> dict[Path, int | None]:
    return {bank.folder: bank.number for bank in catalog.user_banks()[1:]}


def _place(name: str, number: int | None, folder: Path | None) -> Path:
    others = [bank for bank in catalog.user_banks() if bank.folder != folder]
    if any(is_same(bank.name, name) for bank in others):
        raise NameTakenError(f"there is already a bank named {quoted(name)}")
    return free_place(catalog.user_folder(), number or 0, name, "", (bank.short_name for bank in others), folder)


def _arrange(mover: Mover, wanted: dict[Path, int | None]) -> None:
    def numbered(folder: Path, number: int | None) -> Path:
        title = title_of(Path(f"{folder.name}.bank"))
        return free_place(folder.parent, number or 0, title, "", mover=folder)

    mover.arrange(wanted, _numbers, numbered)
