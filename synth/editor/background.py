"""Work that outlasts a command, such as playing or exporting."""

import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress

from synth.editor.protocol import reply_of


class StoppedError(Exception):
    """Work raises this to end without a result, and without an error."""


class Background:
    """One piece of work at a time, on a thread of its own. `on_error` gets the text of its error."""

    def __init__(self, name: str, on_error: Callable[[str], None]) -> None:
        self._name, self._on_error = f"halosynth-{name}", on_error
        self._running = ExitStack()

    def start(self, work: Callable[[threading.Event], None]) -> None:
        """Stops the work before it. `work` must end soon after its event is set."""
        stopping = threading.Event()

        def until_stopped() -> None:
            with suppress(StoppedError):
                work(stopping)

        def run() -> None:
            if error := reply_of(until_stopped, {}).get("error"):
                self._on_error(error)

        self.stop()
        thread = threading.Thread(target=run, name=self._name, daemon=True)
        thread.start()
        self._running.callback(thread.join)
        self._running.callback(stopping.set)

    def stop(self) -> None:
        self._running.close()
