"""`halosynth completion`, and the names that the shell is offered."""

import os
import re
from pathlib import Path
from typing import Annotated, Literal

import typer
from typer.completion import completion_init, get_completion_script

from synth.errors import SynthError

# The shells paste a candidate in as it is. Other names are left to their own completion of files, which quotes them.
_NEEDS_NO_QUOTES = re.compile(r"\w[\w./+-]*")

# typer's own flags would do this too, but they rewrite the shell's profile and lift PowerShell's execution policy.
completion_init()


def completion(
    shell: Annotated[Literal["bash", "zsh", "fish", "powershell"], typer.Argument(help="The shell that is to run it.")],
) -> None:
    """Print the script that makes Tab complete commands, options and preset names.

    bash, in ~/.bashrc:  eval "$(halosynth completion bash)"
    zsh, in ~/.zshrc after compinit:  eval "$(halosynth completion zsh)"
    fish, in config.fish:  halosynth completion fish | source
    PowerShell, in $PROFILE:  halosynth completion powershell | Out-String | Invoke-Expression
    """
    print(get_completion_script(prog_name="halosynth", complete_var="_HALOSYNTH_COMPLETE", shell=shell))


def preset_names(incomplete: str) -> list[str]:
    """The names include the current folder's preset files: a shell offers no files beside other candidates."""
    from synth.formats.zyn.banks import listing
    from synth.library import catalog

    try:
        names = catalog.names()
    except SynthError:  # broken settings, which the command itself will explain
        names = [entry.name for entry in catalog.factory_entries()]
    names += [file.name for file in listing(Path()) if file.suffix.lower() in catalog.SUFFIXES]
    names = [name for name in names if name.startswith(incomplete) and _NEEDS_NO_QUOTES.fullmatch(name)]
    # Banks hold thousands, so like folders they open one level at a time.
    agreed = len(os.path.commonprefix(names))  # noqa: RUF071 (of letters, not of folders)
    return sorted({name[: name.find("/", agreed) + 1] or name for name in names})


def engine_names() -> list[str]:
    from synth.manual.starter import engines_by_name

    return list(engines_by_name())
