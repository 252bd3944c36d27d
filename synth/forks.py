"""Makes `os.fork` wait until no other thread is loading or preparing a sound.

A forked process has none of its parent's other threads, so whatever they had locked stays locked in it. Loading takes
locks that all synthesizers share, and most belong to others: to Python's importer, to LLVM and to libsndfile's wrapper.
"""

import importlib
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from synth.errors import SynthError

_LONGEST_WAIT_S = 120  # of a fork: enough to compile an instrument's kernels
# New work lets a waiting fork go first, but not for ever, as the work that the fork waits for may depend on it.
_LONGEST_YIELD_S = 1


class _Gate:
    def __init__(self, workers: list[int], is_broken: bool) -> None:
        self.changed = threading.Condition()
        self.workers = workers  # a thread's id, for each `delaying_forks` that it is inside
        self.waiting_forks = 0
        self.is_broken = is_broken  # this process was forked off all the same


_gate = _Gate([], is_broken=False)


@contextmanager
def delaying_forks() -> Iterator[None]:
    """Also a decorator. Any number of threads may be inside at once."""
    thread = threading.get_ident()
    with _gate.changed:
        if _gate.is_broken:
            raise SynthError("this process was forked while another thread loaded a sound; start it with `spawn`")
        if _gate.waiting_forks and thread not in _gate.workers:
            _gate.changed.wait_for(lambda: not _gate.waiting_forks, _LONGEST_YIELD_S)
        _gate.workers.append(thread)
    try:
        yield
    finally:
        with _gate.changed:
            _gate.workers.remove(thread)
            if _gate.waiting_forks:
                _gate.changed.notify_all()


def _is_alone() -> bool:
    return set(_gate.workers) <= {threading.get_ident()}


def _close_gate() -> None:
    _gate.changed.acquire()
    _gate.waiting_forks += 1
    _gate.changed.wait_for(_is_alone, _LONGEST_WAIT_S)


def _open_gate() -> None:
    _gate.waiting_forks -= 1
    _gate.changed.notify_all()
    _gate.changed.release()


def _renew_gate() -> None:
    global _gate
    own = [thread for thread in _gate.workers if thread == threading.get_ident()]
    _gate = _Gate(own, is_broken=_gate.is_broken or own != _gate.workers)


if hasattr(os, "register_at_fork"):
    # These take a lock before a fork, and loading needs those locks to finish. The hook registered last runs first.
    for module in ("concurrent.futures.thread", "filelock", "logging"):
        importlib.import_module(module)
    os.register_at_fork(before=_close_gate, after_in_parent=_open_gate, after_in_child=_renew_gate)
