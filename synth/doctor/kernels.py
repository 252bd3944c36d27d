"""Is every kernel compiled, and can the cache keep them?"""

import importlib
import tempfile
from collections.abc import Iterator
from pathlib import Path

from dsp.native import object_cache
from dsp.native.kernel import Kernel, load_all
from synth.doctor import remedies
from synth.doctor.findings import Finding, ok, problem, warning

_ROOT = Path(__file__).parents[2]
_PACKAGES = ("dsp", "effects", "engines", "synth")
_TRIAL_BYTES = 1 << 16  # about one kernel, so that a full disk shows


def every_kernel() -> list[Kernel]:
    """Finds the kernels in the modules themselves, so that a new one needs no line here."""
    found: dict[str, Kernel] = {}
    for file in sorted(file for package in _PACKAGES for file in (_ROOT / package).rglob("*.py")):
        if "dsp.native.kernel" in file.read_text(encoding="utf-8"):
            module = importlib.import_module(".".join(file.relative_to(_ROOT).with_suffix("").parts))
            found |= {each.name: each for each in vars(module).values() if isinstance(each, Kernel)}
    return list(found.values())


KERNELS = every_kernel()


def check(compiles: bool) -> Iterator[Finding]:
    folder = object_cache.folder()
    refusal = _refusal(folder)
    if compiles and not refusal:
        load_all(KERNELS)
        for kernel in _missing():  # damaged files, which only loading replaces
            object_cache.load(kernel.name)
    missing = len(_missing())
    count = f"{len(KERNELS) - missing} of {len(KERNELS)} kernels are compiled"
    if refusal and missing:
        text = f"{count}, and {folder} cannot be written ({refusal}), so every start compiles the rest again"
        yield problem(text, remedies.move_cache())
    elif refusal:
        yield ok(f"{count}, in {folder}, which is read-only")
    elif missing:
        text = f"{count}, in {folder}; each of the rest delays the first sound that needs it by some seconds"
        yield problem(text, remedies.move_cache()) if compiles else warning(text, "halosynth doctor --compile")
    else:
        yield ok(f"{count}, in {folder}")


def _missing() -> list[Kernel]:
    """The kernels with no good file. `Kernel.is_compiled` also counts a damaged one, and code only in memory."""
    return [kernel for kernel in KERNELS if not object_cache._read(object_cache._path(kernel.name))]


def _refusal(folder: Path) -> str:
    """Why nothing can be written there; empty if it can."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder) as file:
            file.write(bytes(_TRIAL_BYTES))
    except OSError as error:
        return (error.strerror or str(error)).lower()
    return ""
