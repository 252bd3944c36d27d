"""A forked process inherits a synthesizer's memory but none of its threads, so a lock that one held stays locked."""

import os
from typing import Any, Protocol
from weakref import WeakSet

from synth.control.core import Core
from synth.errors import SynthError


class _Locked(Protocol):
    core: Core
    editing: Any


class _Refusal:
    """Stands in for the locks of a synthesizer that was forked in the middle of something."""

    def __enter__(self) -> None:
        raise SynthError(
            "this synthesizer was playing live, or in use on another thread, when the process forked; "
            "make a new one here, and give it the old one's `state()` from before the fork"
        )

    def __exit__(self, *_: object) -> None:
        pass


_guarded: WeakSet[_Locked] = WeakSet()


def guard_across_forks(studio: _Locked) -> None:
    _guarded.add(studio)


def _is_free(lock: Any) -> bool:
    if is_free := not isinstance(lock, _Refusal) and lock.acquire(blocking=False):
        lock.release()
    return bool(is_free)


def _refuse_the_busy() -> None:
    for studio in _guarded:
        if studio.core.is_live or not (_is_free(studio.core.lock) and _is_free(studio.editing)):
            studio.editing = studio.core.lock = _Refusal()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_refuse_the_busy)
