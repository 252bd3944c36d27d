"""Where commands write: never over what they read, and never twice to one file."""

from collections.abc import Iterable
from pathlib import Path

from synth.errors import SynthError


def protect(inputs: Iterable[Path | str | None], outputs: Iterable[Path]) -> None:
    """Refuses an output that is one of the inputs, under any name or link."""
    read = {_identity(Path(path)) for path in inputs if path} - {None}
    for output in outputs:
        if _identity(output) in read:
            raise SynthError(f"{output}: this file is an input too; choose another name for the output")


def refuse_clashes(pairs: Iterable[tuple[Path, Path]]) -> None:
    """Takes inputs with their outputs. Case is no difference, as many file systems see none."""
    sources: dict[str, Path] = {}
    for source, output in pairs:
        if (earlier := sources.setdefault(str(output).casefold(), source)) != source:
            raise SynthError(f"{earlier} and {source} would both be written to {output}")


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise SynthError(f"{folder}: this is a file, and a folder is needed") from None
    except OSError as error:
        raise SynthError(f"{folder}: cannot make this folder: {error.strerror}") from None


def _identity(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_dev, status.st_ino
