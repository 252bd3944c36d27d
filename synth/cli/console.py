"""All that commands show. Names come from users' files, so no text is ever read as markup or as a terminal's escape."""

import functools
import io
import sys
import unicodedata
from collections.abc import Sequence

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

_UNPRINTABLE_CATEGORIES = ("Cc", "Cs", "Zl", "Zp")  # controls, undecodable bytes of a path, line breaks
_REORDERING_CLASSES = ("LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI")

results = Console(markup=False, emoji=False, highlight=False, soft_wrap=True)
remarks = Console(markup=False, emoji=False, highlight=False, soft_wrap=True, stderr=True)


def never_fail_to_encode() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def plain(text: object) -> str:
    """One line, with whatever would act on the terminal spelt out."""

    def acts(character: str) -> bool:
        category, direction = unicodedata.category(character), unicodedata.bidirectional(character)
        return category in _UNPRINTABLE_CATEGORIES or direction in _REORDERING_CLASSES

    return "".join(ascii(each)[1:-1] if acts(each) else each for each in str(text))


def say(text: str = "", style: str = "") -> None:
    results.print(Text(plain(text), style))


def say_table(rows: Sequence[Sequence[str]]) -> None:
    """One line a row, never wrapped or cut, so that grep finds it and any name can be copied."""
    cells = [[plain(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    padded = ([cell + " " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)] for row in cells)
    results.out("\n".join("  " + "  ".join(row).rstrip() for row in padded))


@functools.lru_cache(maxsize=4096)  # each is shown once
def warn(text: str) -> None:
    remarks.print(Text.assemble(("warning: ", "yellow"), plain(text)))


def show_error(error: Exception) -> None:
    is_about_a_file = isinstance(error, OSError) and error.filename
    text = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) and is_about_a_file else str(error)
    remarks.print(Text.assemble(("error: ", "bold red"), "\n".join(map(plain, text.split("\n")))))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def minutes(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))
