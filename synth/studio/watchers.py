"""Callbacks that want to hear of something."""

import warnings
from collections.abc import Callable

from synth.errors import SynthError, SynthWarning
from synth.studio.jobs import explained


class Watchers:
    """Any thread may add, remove or tell. One that raises is warned of, and stops neither the others nor the sound."""

    def __init__(self) -> None:
        self._callbacks: dict[object, Callable[..., object]] = {}

    def __bool__(self) -> bool:
        return bool(self._callbacks)

    def add(self, callback: Callable[..., object]) -> Callable[[], None]:
        """Returns the way to remove it."""
        if not callable(callback):
            raise SynthError(f"a callback must be a function, not {callback!r}")
        ticket, callbacks = object(), self._callbacks
        callbacks[ticket] = callback

        def remove() -> None:
            callbacks.pop(ticket, None)

        return remove

    def tell(self, *news: object) -> None:
        for callback in self._callbacks.copy().values():
            try:
                callback(*news)
            except Exception as error:
                warnings.warn(f"a watcher failed: {explained(error)}", SynthWarning, stacklevel=2)
