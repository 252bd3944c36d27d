"""The lock under which a change is prepared, and the live numbers that other threads turn meanwhile.

A change is made from the models as they were when it began, so its commit would take those numbers back. They are
noted, and set again in the same commit.
"""

import threading
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any


@dataclass
class Turns:
    """Of one part's sound, or of a session."""

    versions: list[Any]  # what it was before the first turn, and after each
    numbers: dict[str, float] = field(default_factory=dict)  # by path

    def has_been(self, version: object) -> bool:
        return any(each is version for each in self.versions)


TurnsByPart = dict[int | None, Turns]  # None is for the session


class EditingLock:
    """A re-entrant lock. `posting` is the lock under which numbers are turned."""

    def __init__(self, posting: AbstractContextManager[object]) -> None:
        self._lock, self._posting = threading.RLock(), posting
        self._holder: int | None = None
        self._depth = 0
        self._notes: dict[int, TurnsByPart] = {}

    def acquire(self, blocking: bool = True) -> bool:
        if not self._lock.acquire(blocking):
            return False
        self._depth += 1
        try:
            if self._depth == 1:
                with self._posting:
                    self._holder = threading.get_ident()
        except BaseException:
            self.release()
            raise
        return True

    def release(self) -> None:
        try:
            self._depth -= 1
            if not self._depth and self._holder:
                with self._posting:
                    self._holder = None
                    while self._notes:
                        self._notes.popitem()[1].clear()
        finally:
            self._lock.release()

    def __enter__(self) -> None:
        self.acquire()

    def __exit__(self, *_: object) -> None:
        self.release()

    @property
    def is_held_elsewhere(self) -> bool:
        return self._holder not in (None, threading.get_ident())

    def note(self, turns: TurnsByPart, part: int | None, old: object, new: object, path: str, value: float) -> None:
        """Under `posting`, for each number that is turned. `turns` is emptied when the lock is next free."""
        if self.is_held_elsewhere:
            if part not in turns or turns[part].versions[-1] is not old:
                turns[part] = Turns([old])
            turns[part].versions.append(new)
            turns[part].numbers[path] = value
            self._notes[id(turns)] = turns
