"""The user's own presets: saving, renaming, renumbering and removing them, their banks, and favourites.

A preset is given by its `library.Entry.name`, such as `user/stage/warm-pad`. A bank is given by its name, and "" is
the preset folder itself. Programs count from 0, as they are sent.
"""

from typing import TYPE_CHECKING

from synth.errors import SynthError
from synth.library import Entry

if TYPE_CHECKING:
    from synth.model.instrument import Instrument
    from synth.model.session import Session


class NameTakenError(SynthError):
    """The bank has a preset of that name. Ask the user, then save with `overwrite`."""


def bank_names() -> list[str]:
    """Empty ones too, and "" first."""
    raise NotImplementedError


def bank_of(preset: str) -> str | None:
    """The user's bank that holds a preset; None for a factory or installed one, which cannot be changed."""
    raise NotImplementedError


def create_bank(name: str) -> str:
    """Its name as kept."""
    raise NotImplementedError


def save(model: "Instrument | Session", title: str, bank: str = "", *, overwrite: bool = False) -> Entry:
    """Under the name `title`, at the first free program. A version that is overwritten goes to the trash."""
    raise NotImplementedError


def rename(preset: str, title: str) -> Entry:
    """It keeps its program, and stays a favourite."""
    raise NotImplementedError


def renumber(preset: str, program: int) -> Entry:
    """A preset that has that program swaps places with it."""
    raise NotImplementedError


def remove(preset: str) -> None:
    """Moves it to the trash."""
    raise NotImplementedError


def favourites() -> list[str]:
    """Names of presets, the factory's and installed ones too."""
    raise NotImplementedError


def set_favourite(preset: str, is_favourite: bool) -> None:
    raise NotImplementedError
