"""What a command shows while it works: bars on a terminal, and a plain line or two in a log."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn, TimeElapsedColumn

from synth.cli.console import plain, remarks, results


class ProgressDisplay:
    def __init__(self, bars: Progress) -> None:
        self._bars = bars
        self._compiling: dict[str, TaskID] = {}
        self._is_explained = False
        self._explaining = threading.Lock()  # kernels compile side by side

    def bar(self, title: str, total: float) -> Callable[[float], None]:
        """Adds a bar. Returns the function that sets how much is done."""
        task = self._bars.add_task(plain(title), total=total)
        return lambda done: self._bars.update(task, completed=done)

    def say(self, text: str) -> None:
        """A line of results, above the bars if they share its terminal."""
        (remarks if remarks.is_terminal and results.is_terminal else results).print(plain(text))

    def show_compiling(self, kernel: str, is_starting: bool) -> None:
        if not is_starting:
            self._bars.remove_task(self._compiling.pop(kernel))
            return
        with self._explaining:
            if not self._is_explained:
                remarks.print("Compiling for this processor. The result is kept, so this happens once.", style="dim")
            self._is_explained = True
        self._compiling[kernel] = self._bars.add_task(f"Compiling {kernel}", total=None)
        if not remarks.is_terminal:
            remarks.print(f"  {kernel}")


@contextmanager
def working() -> Iterator[ProgressDisplay]:
    """A place for bars, cleared when the work is done."""
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    with Progress(
        *columns, console=remarks, transient=True, disable=not remarks.is_terminal, redirect_stdout=False
    ) as bars:
        yield ProgressDisplay(bars)


@contextmanager
def compiling() -> Iterator[ProgressDisplay]:
    """As `working`, and shows each kernel that is compiled meanwhile."""
    from dsp.native.object_cache import compile_listeners

    with working() as display:
        compile_listeners.append(display.show_compiling)
        try:
            yield display
        finally:
            compile_listeners.remove(display.show_compiling)
