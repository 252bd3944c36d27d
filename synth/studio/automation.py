"""Changes that the audio thread times: a `set` with a frame, and the moves of learned controllers.

It moves a live number itself, and the model follows when Python hears of it. Python makes all other changes.
"""

import copy
import functools
import itertools
import numbers
import time
from collections.abc import Callable
from typing import Any

from synth.realtime.event import Event, Kind
from synth.realtime.midi.records import ABSENT
from synth.studio.parameter_paths import target_at
from synth.studio.scene import Scene
from synth.studio.studio import Studio

_SETTLE_S = 0.1


class Automation:
    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self._tickets = itertools.count()
        self.scheduled: dict[int, tuple[str, Any]] = {}  # by ticket
        self.unsettled: dict[str, float] = {}  # by path: when it was last moved

    def schedule(self, path: str, value: Any, frame: int) -> None:
        """The value is checked now, and again when it is due."""
        studio = self._studio
        with studio.editing:
            studio.changed(path, value)
            with studio.lock:
                ticket, index, number = next(self._tickets), ABSENT, 0.0
                self.scheduled[ticket] = path, copy.deepcopy(value)
                if isinstance(value, numbers.Real) and not isinstance(value, bool):
                    indexes, is_new = studio.scheduled_paths, path not in studio.scheduled_paths
                    index, number = indexes.setdefault(path, len(indexes)), float(value)
                    if is_new:
                        studio.hand_over()
                studio.core.post(Event(Kind.SET, index, word=ticket, value=number), frame)
                studio.core.flush()

    def follow_set(self, ticket: int) -> None:
        if due := self.scheduled.pop(ticket, None):
            self.follow(due[0], lambda _: due[1])

    def follow(self, path: str, value_in: Callable[[Scene], Any]) -> None:
        """In the scene that plays now, even if the set list moves on before there is time for it."""
        studio, scene, is_live = self._studio, self._studio.scene, self._studio.core.is_live
        self.unsettled[path] = time.monotonic()
        if is_live:
            scene.heard[path] = value_in

        def set_in_model() -> None:
            with studio.lock:
                if scene.heard.get(path) is value_in:
                    del scene.heard[path]
            studio.set(path, value_in(scene), is_heard=is_live, scene=scene)

        studio.soon((path, scene), set_in_model)

    def settle(self) -> None:
        """Once a number has come to rest, the model's value is stored.

        That mends whatever an edit, or a value that the model refused, has made the two disagree on.
        """
        rested_s = time.monotonic() - _SETTLE_S * self._studio.core.is_live
        for path in [path for path, moved_s in self.unsettled.items() if moved_s <= rested_s]:
            del self.unsettled[path]
            self._studio.soon(("settle", path), functools.partial(self._store, path))

    def _store(self, path: str) -> None:
        studio = self._studio
        with studio.lock:
            if path not in self.unsettled and (addresses := target_at(studio.scene, path).addresses):
                studio.core.store_number(list(addresses), studio.get(path))
                studio.core.flush()
