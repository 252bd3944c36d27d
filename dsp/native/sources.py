"""The source text that each kernel was imported from.

Record layouts are fixed when their modules are imported. Machine code that was compiled from any other text would
read those records wrongly, so the text is taken when a kernel is defined, and not when it is first used.
"""

import functools
import os
import re
import sys
import time
from pathlib import Path

import dsp

ROOT = Path(__file__).resolve().parents[2]
CHANGED = "Halosynth's source has changed since this program imported it; start the program again"

_PACKAGES = ("dsp", "effects", "engines", "synth", "tests")
_IMPORT = re.compile(r"\nfrom ([\w.]+) import (\([^)]*\)|.*)")

_imported: dict[str, tuple[str, ...] | None] = {}  # by a kernel's module; None if its text is no longer known


def remember(module: str) -> None:
    """Takes the text of a module that is being imported, of all that it imports of the project, and of the compiler."""
    modules, pending = set(), {module, "dsp.native.compiler"}
    while pending:
        modules |= pending
        pending = {imported for each in pending for imported in _imports(each)} - modules
    _imported[module] = None if any(map(_has_changed, modules)) else tuple(map(_text, sorted(modules)))


def imported(module: str) -> tuple[str, ...]:
    """What `remember` took."""
    if (texts := _imported[module]) is None:
        raise RuntimeError(CHANGED)
    return texts


@functools.cache
def _file(module: str) -> str:
    return f"{ROOT}{os.sep}{module.replace('.', os.sep)}.py"


@functools.cache
def _text(module: str) -> str:
    """A project module's text as it was first read; empty for a package or a library."""
    if module.partition(".")[0] not in _PACKAGES:
        return ""
    try:
        with open(_file(module), "rb", buffering=0) as file:  # noqa: PTH123 (pathlib would double the time)
            return file.read().decode()
    except (FileNotFoundError, NotADirectoryError):
        return ""


@functools.cache
def _imports(module: str) -> frozenset[str]:
    found = set()
    for origin, names in _IMPORT.findall("\n" + _text(module)):
        found |= {origin} if _text(origin) else {f"{origin}.{name}" for name in re.findall(r"\w+", names)}
    return frozenset(filter(_text, found))


def _has_changed(module: str) -> bool:
    """Whether its file was written after its package was imported, so that Python may have read another text."""
    try:
        status = os.stat(_file(module))  # noqa: PTH116
    except OSError:
        return bool(_text(module))
    imported_ns = getattr(sys.modules.get(module.partition(".")[0]), "IMPORTED_NS", dsp.IMPORTED_NS)
    # A time in the future comes from another machine's clock, and says nothing.
    return any(imported_ns < written_ns <= time.time_ns() for written_ns in (status.st_mtime_ns, status.st_ctime_ns))
