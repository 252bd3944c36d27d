"""`halosynth list`"""

from typing import TYPE_CHECKING, Annotated

import typer

from synth.cli import console
from synth.errors import SynthError
from synth.library.names import is_same

if TYPE_CHECKING:
    from synth.library.catalog import Entry


def list_presets(
    search: Annotated[
        list[str] | None, typer.Argument(help="Words to find in the name, category, description or bank, or `session`.")
    ] = None,
) -> None:
    """List the presets with their bank and program numbers, and those of installed ZynAddSubFX and Yoshimi banks."""
    from synth.library import catalog

    entries = catalog.search(" ".join(search)) if search else catalog.entries()
    if search and not entries:
        raise SynthError(f"no preset matches '{' '.join(search)}'; `halosynth list` shows them all")
    banks: dict[str, list[list[str]]] = {}
    for entry in entries:
        banks.setdefault(_heading(entry), []).append(_row(entry))
    is_ours = {_heading(entry): entry.path.suffix.lower() in catalog.YAML_SUFFIXES for entry in entries}
    for heading in sorted(banks, key=is_ours.__getitem__):  # ours last, where a long list leaves the screen
        console.say(heading, "bold")
        console.say_table(banks[heading])


def _heading(entry: "Entry") -> str:
    if entry.bank_number is None:
        return f"{entry.bank_name} (by name only)"
    return "{} (bank {}:{})".format(entry.bank_name, *entry.bank_number)


def _row(entry: "Entry") -> list[str]:
    program = "" if entry.program is None else entry.program
    about = " ".join(entry.description.split())
    if entry.is_session:
        about = f"session: {entry.title}" + (f" ({about})" if about else "")
    elif (
        about
        and entry.name.startswith("user/")
        and not is_same(entry.title, entry.name.split("/")[-1].replace("-", " "))
    ):
        about = f"{entry.title}: {about}"  # the name does not tell `C# lead` from `C lead`
    return [f"{program:>3}", entry.name, about or entry.title]
