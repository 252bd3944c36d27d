"""`halosynth new`"""

import os
import shlex
import subprocess
from pathlib import Path
from typing import Annotated

import typer

from synth.cli import console
from synth.cli.completion import engine_names
from synth.errors import SynthError


def new(
    file: Annotated[Path, typer.Argument(help="The .yaml file to make. One that exists is never replaced.")] = Path(
        "my-sound.yaml"
    ),
    engine: Annotated[
        str,
        typer.Option(
            "--engine",
            "-e",
            metavar="NAME",
            help="The engine to start from, such as add, sub or pad.",
            autocompletion=engine_names,
        ),
    ] = "add",
) -> None:
    """Write a starting preset that plays at once, with a comment on each of its keys."""
    from synth.library.catalog import YAML_SUFFIXES
    from synth.manual.starter import SCHEMA_FILE, starting_preset

    if os.path.isdir(file):  # noqa: PTH112 (`Path.is_dir` raises on a name that is too long)
        raise SynthError(f"{file}: this is a folder; name the file to make, such as {file / 'my-sound.yaml'}")
    file = file if file.suffix else file.with_name(f"{file.name}.yaml")
    if file.suffix.lower() not in YAML_SUFFIXES:
        raise SynthError(f"{file}: the name must end in .yaml")
    _create(file, starting_preset(engine, file.stem, os.path.isfile(file.with_name(SCHEMA_FILE))))  # noqa: PTH113
    argument = subprocess.list2cmdline([file]) if os.name == "nt" else shlex.quote(str(file))
    console.say(f"Wrote {file}. Play it, and save your changes to hear them: halosynth play {argument}")


def _create(file: Path, text: str) -> None:
    try:
        stream = file.open("x", encoding="utf-8", newline="\n")
    except FileExistsError:
        raise SynthError(f"{file}: this file exists already; choose another name") from None
    except FileNotFoundError:
        raise SynthError(f"{file}: cannot write it: there is no folder {file.parent}") from None
    try:
        with stream:
            stream.write(text)
    except BaseException:
        file.unlink()
        raise
