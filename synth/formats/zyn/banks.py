"""Where ZynAddSubFX and Yoshimi keep their banks, and which slot of a bank each file has."""

import os
import re
import sys
import zlib
from pathlib import Path

from synth.model.spelling import slug

SLOTS = 160
SUFFIXES = (".xiz", ".xiy", ".xmz")
_NUMBERED = re.compile(r"([0-9]{1,4})-(.+)")


def bank_roots(program: str) -> list[Path]:
    """The usual folders of banks of `zynaddsubfx` or `yoshimi`, whether they exist or not."""
    home = Path(os.path.expanduser("~"))  # noqa: PTH111 (`Path.home` raises for a user who has none)
    shares = [Path(os.environ.get("XDG_DATA_HOME") or home / ".local/share")]
    if sys.platform == "win32":
        shares = [
            Path(os.environ[name]) for name in ("ProgramFiles", "ProgramFiles(x86)", "APPDATA") if name in os.environ
        ]
    elif sys.platform == "darwin":
        shares += [home / "Library/Application Support", Path("/Library/Application Support")]
        shares += [Path("/opt/homebrew/share"), Path("/opt/local/share")]
    if sys.platform != "win32":
        shares += [Path(folder) for folder in os.environ.get("XDG_DATA_DIRS", "").split(":") if folder]
        shares += [Path("/usr/local/share"), Path("/usr/share")]
    roots = [share / program / "banks" for share in shares]
    if program == "yoshimi":
        roots += [shares[0] / program / "found" / program / "banks"] if shares else []
    else:
        roots += [share / "Zyn-Fusion" / "banks" for share in shares]
        roots += [home / "banks", Path("/Applications/ZynAddSubFX.app/Contents/Resources/banks")]
    return roots


def listing(folder: Path) -> list[Path]:
    """What is in a folder and not hidden, by name. Nothing if it cannot be read."""
    try:
        return sorted((path for path in folder.iterdir() if not path.name.startswith(".")), key=lambda path: path.name)
    except OSError:
        return []


def banks_in(roots: list[Path], *, may_be_banks: bool = False) -> dict[int, Path]:
    """Folders by a number from 0 to 127 that comes from their name, so that it is the same on every machine.

    Of two with one name the first root's counts. Of two with one number, the later name takes the next free one.
    With `may_be_banks`, a root that holds instruments is a bank itself.
    """
    folders: dict[str, Path] = {}
    for root in roots:
        is_bank_too = may_be_banks and bank_slots(root)
        for folder in [root, *listing(root)] if is_bank_too else listing(root):
            if os.path.isdir(folder):  # noqa: PTH112 (`Path.is_dir` raises where it may not look)
                folders.setdefault(folder.name, folder)
    wishes = {name: zlib.crc32(os.fsencode(name)) % 128 for name in sorted(folders)}
    banks: dict[int, Path] = {}
    for name, wish in wishes.items():
        banks.setdefault(wish, folders[name])
    for name, wish in wishes.items():
        if banks[wish] != folders[name] and len(banks) < 128:
            banks[next(n % 128 for n in range(wish, wish + 128) if n % 128 not in banks)] = folders[name]
    return banks


def title_of(file: Path) -> str:
    """Its name without the slot's number."""
    numbered = _NUMBERED.fullmatch(file.stem)
    return (numbered[2] if numbered else file.stem).strip()


def instrument_name(file: Path, inner_name: str) -> str:
    """In a bank the file's name counts, as lists show it. The name inside is often left from another instrument."""
    title = title_of(file)
    is_in_bank = _NUMBERED.fullmatch(file.stem) is not None
    return title if not inner_name or (is_in_bank and slug(title) != slug(inner_name)) else inner_name


def slots(files: list[Path], free_order: range) -> dict[Path, int | None]:
    """`0001-Name` has slot 0. The others take the free slots in the given order, while there are any."""
    taken: dict[int, Path] = {}
    for file in files:
        if (numbered := _NUMBERED.fullmatch(file.stem)) and int(numbered[1]) - 1 in free_order:
            taken.setdefault(int(numbered[1]) - 1, file)
    placed = {file: slot for slot, file in taken.items()}
    free = (slot for slot in free_order if slot not in taken)
    return {file: placed[file] if file in placed else next(free, None) for file in files}


def bank_slots(folder: Path) -> dict[Path, int | None]:
    """A bank's instruments. Yoshimi may save one in both formats: then its own, which holds more, counts."""
    files, suffixes = listing(folder), (".xiz", ".xiy", ".yml", ".yaml")
    by_stem = {file.stem: file for suffix in suffixes for file in files if file.suffix.lower() == suffix}
    return slots([by_stem[stem] for stem in sorted(by_stem)], range(SLOTS - 1, -1, -1))
