"""Keeps memory alive for as long as the audio thread may use it."""

from collections import deque
from collections.abc import Collection
from typing import Protocol

import numpy as np


class Lent(Protocol):
    """A scene, a rack, a unit or a track: the audio thread sets its record's `is_finished` when it lets go."""

    record: np.ndarray


class Keeper:
    def __init__(self) -> None:
        self._unstamped: list[tuple[object, Lent | None]] = []
        self._outdated: deque[tuple[int, list[tuple[object, Lent | None]]]] = deque()  # until so many events are taken
        self.retired: list[Lent] = []

    def __bool__(self) -> bool:
        return bool(self._unstamped or self._outdated or self.retired)

    def keep(self, memory: object) -> None:
        """Until the change that is being posted has been applied."""
        self._unstamped.append((memory, None))

    def retire(self, lent: Lent) -> None:
        """Until then, and after that until the audio thread has let go of it."""
        self._unstamped.append((None, lent))

    def forget(self, retired: Collection[Lent]) -> None:
        """The caller keeps these from now on."""
        self.retired = [lent for lent in self.retired if lent not in retired]
        for entries in self._unstamped, *(entries for _, entries in self._outdated):
            entries[:] = [entry for entry in entries if entry[1] not in retired]

    def tidy(self, events_posted: int, events_taken: int) -> None:
        """Call it when a change has been posted whole."""
        if self._unstamped:
            self._outdated.append((events_posted, self._unstamped))
            self._unstamped = []
        while self._outdated and self._outdated[0][0] <= events_taken:
            self.retired += [lent for _, lent in self._outdated.popleft()[1] if lent]
        if self.retired:
            self.retired = [lent for lent in self.retired if not lent.record["is_finished"][0]]
