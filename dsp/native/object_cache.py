"""Machine code of kernels, kept in the user's cache folder.

numba's own cache misses edits in imported files, and loading from it starts the whole compiler, which holds
the GIL for a long time. A plain object file loads in a millisecond, so a sound can be loaded while others play.
"""

import contextlib
import functools
import hashlib
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numba
import platformdirs

from dsp.native import sources

BUILD_KEY_VARIABLE = "HALOSYNTH_BUILD_KEY"  # tells the worker which source its code must fit
_DIGEST_BYTES = 32
_LONGEST_WAIT_S = 120
_BUILDS_KEPT = 6  # of each kernel: enough for several installations and processor settings

_linking = threading.Lock()

# Each is told a kernel's name, and True when its compilation begins or False when it has ended.
compile_listeners: list[Callable[[str, bool], None]] = []


def folder() -> Path:
    return Path(os.environ.get("HALOSYNTH_CACHE_DIR") or platformdirs.user_cache_dir("halosynth")) / "kernels"


def holds(name: str) -> bool:
    return os.access(_path(name), os.R_OK)


def load(name: str) -> int:
    """The address of a kernel's code, compiled now if the cache has no sound copy."""
    code = _read(_path(name)) or _build(name)
    with _linking:
        linker = _linker()
        linker.add_object_file(llvm.ObjectFileRef.from_data(code))
        linker.finalize_object()
        return int(linker.get_function_address(name))


@functools.cache
def processor() -> tuple[str, str]:
    """The name and features to compile for. numba's settings, such as NUMBA_CPU_NAME, override the host's."""
    features = numba.config.CPU_FEATURES
    if features is None:
        features = numba.core.codegen.get_host_cpu_features()
    return numba.config.CPU_NAME or llvm.get_host_cpu_name(), features


def target_machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "default"
    return target.create_target_machine(*processor(), opt=3, reloc=relocation, codemodel="jitdefault", jit=True)


@functools.cache
def _linker() -> Any:
    if numba.config.BOUNDSCHECK:  # a failed check reports through numba's helpers, which this registers
        numba.core.registry.cpu_target.target_context.refresh()
    return llvm.create_mcjit_compiler(llvm.parse_assembly(""), target_machine())


def build_key(name: str) -> str:
    """A hash of the compiler, the processor, and the source that the kernel was imported from."""
    build = (numba.__version__, llvm.get_process_triple(), processor(), bool(numba.config.BOUNDSCHECK))
    return _digest(repr(build), *sources.imported(name.rpartition(".")[0]))


@functools.cache
def _digest(*texts: str) -> str:
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:20]


def _path(name: str) -> Path:
    return folder() / f"{name}-{build_key(name)}.o"


def _read(path: Path) -> bytes:
    """The code in a cache file; empty if it is missing or damaged, since linking that would crash."""
    try:
        stored = path.read_bytes()
    except OSError:
        return b""
    digest, code = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
    return code if hashlib.sha256(code).digest() == digest else b""


def _build(name: str) -> bytes:
    """Compiles a kernel into the cache, or waits for another process that is doing so."""
    import filelock  # slow to import, and rarely needed

    path = _path(name)
    with contextlib.ExitStack() as stack:
        _announce(name, True)
        stack.callback(_announce, name, False)
        with contextlib.suppress(OSError):  # with no writable cache, every start compiles
            path.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(filelock.FileLock(path.parent / f"{name}.lock", timeout=_LONGEST_WAIT_S))
        if code := _read(path):
            return code
        code = _compile(name)
        with contextlib.suppress(OSError):
            _write(path, code)
            builds = sorted(path.parent.glob(f"{name}-*.o"), key=lambda build: build.stat().st_mtime)
            for stale in builds[:-_BUILDS_KEPT]:
                stale.unlink()
        return code


def _compile(name: str) -> bytes:
    # The worker optimises the whole kernel once, so numba need not optimise each routine.
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(sources.ROOT), *sys.path]), "NUMBA_OPT": "0"}
    environment[BUILD_KEY_VARIABLE] = build_key(name)
    command = [sys.executable, "-P", "-m", "dsp.native.compiler", name]
    worker = subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, capture_output=True)
    if worker.returncode:
        raise RuntimeError(f"could not compile {name}:\n{worker.stderr.decode(errors='replace')}")
    return worker.stdout


def _announce(name: str, is_starting: bool) -> None:
    for listener in tuple(compile_listeners):
        listener(name, is_starting)


def _write(path: Path, code: bytes) -> None:
    with tempfile.NamedTemporaryFile(dir=path.parent, suffix=".partial", delete=False) as partial:
        partial.write(hashlib.sha256(code).digest() + code)
    Path(partial.name).replace(path)
