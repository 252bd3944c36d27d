"""Hot reload: a file that is saved while it plays changes the sound.

The few files in use are polled by name. That costs next to nothing, and sees the same whether an editor writes in
place or renames a new file over the old, on any file system.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Self

from synth.studio.jobs import explained

if TYPE_CHECKING:
    from synth.synthesizer import Synth

_PERIOD_S = 0.1

Stamp = tuple[int, ...] | None

_running: set["Reloader"] = set()


def stamp_of(file: Path) -> Stamp:
    try:
        status = file.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


@contextmanager
def own_writes(synth: "Synth") -> Iterator[None]:
    """Files that change inside the block are not reloaded into this synthesizer. Others that play them follow."""
    with ExitStack() as stack:
        for reloader in _running.copy():
            if reloader.synth is synth:
                stack.enter_context(reloader.looking_away())
        yield


class Reloader:
    """While it is entered, follows `Synth.files`. `on_report` gets a line for each reload or failure, on its thread."""

    def __init__(self, synth: "Synth", on_report: Callable[[str], object]) -> None:
        self.synth, self._on_report = synth, on_report
        self._loaded: dict[Path, Stamp] = {}
        self._seen: dict[Path, Stamp] = {}
        self._pauses = 0
        self._lock = threading.Lock()
        self._stopping = threading.Event()

    def __enter__(self) -> Self:
        self._unwatch = self.synth.watch(self._update_files)
        self._update_files()
        self._stopping.clear()
        self._thread = threading.Thread(target=self._poll, name="halosynth-reload", daemon=True)
        self._thread.start()
        _running.add(self)
        return self

    def __exit__(self, *_: object) -> None:
        _running.discard(self)
        self._unwatch()
        self._stopping.set()
        self._thread.join(timeout=1)  # it may be waiting for a kernel to compile

    @contextmanager
    def looking_away(self) -> Iterator[None]:
        with self._lock:
            self._pauses += 1
            before = {file: stamp_of(file) for file in self._loaded}
        try:
            yield
        finally:
            with self._lock:
                self._pauses -= 1
                now = {file: stamp_of(file) for file in self._loaded}
                self._loaded = self._loaded | {file: each for file, each in now.items() if each != before.get(file)}

    def _update_files(self) -> None:
        with self._lock:
            known = self._loaded
            self._loaded = {file: known[file] if file in known else stamp_of(file) for file in self.synth.files}

    def _poll(self) -> None:
        while not self._stopping.wait(_PERIOD_S):
            before, self._seen = self._seen, {file: stamp_of(file) for file in self._loaded}
            for file, stamp in self._seen.items():
                # A file that is missing, or has changed since the last look, is still being saved.
                if stamp and stamp == before.get(file) and stamp != self._loaded.get(file, stamp):
                    self._reload(file, stamp)

    def _reload(self, file: Path, stamp: Stamp) -> None:
        with self._lock:
            if self._pauses or stamp != stamp_of(file) or stamp == self._loaded.get(file, stamp):
                return
            self._loaded = self._loaded | {file: stamp}
        try:
            self.synth.reload(file)
        except Exception as error:
            self._on_report(f"{explained(error)}\nkeeping the old sound")
        else:
            self._on_report(f"reloaded {file.name}")
