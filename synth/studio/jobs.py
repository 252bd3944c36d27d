"""Slow work that a message asks for, kept off the thread that plays the notes."""

import threading
from collections.abc import Callable, Hashable

from synth.errors import SynthError

_MOST_WAITING = 4096


def explained(error: Exception) -> str:
    return str(error) if isinstance(error, SynthError) else f"unexpected {type(error).__name__}: {error}"


class JobQueue:
    """Runs jobs at once or, after `start`, in order on a thread of its own. A job that fails is reported."""

    def __init__(self, report: Callable[[str], None]) -> None:
        self._report = report
        self._waiting: dict[Hashable, Callable[[], object]] = {}
        self._changed = threading.Condition()
        self._worker: threading.Thread | None = None

    def start(self, name: str) -> None:
        with self._changed:
            self._worker = threading.Thread(target=self._work, name=name, daemon=True)
            self._worker.start()

    def drop_waiting(self) -> None:
        with self._changed:
            self._waiting.clear()

    def stop(self) -> threading.Thread | None:
        """Drops the jobs that have not begun. Returns the thread, which ends with its job in hand."""
        with self._changed:
            worker, self._worker = self._worker, None
            self._waiting.clear()
            self._changed.notify_all()
        return worker

    def add(self, topic: Hashable, job: Callable[[], object]) -> None:
        """Replaces a job on the same topic that is still waiting, so that a fast knob never builds a queue."""
        with self._changed:
            if self._worker:
                self._waiting.pop(topic, None)
                if len(self._waiting) < _MOST_WAITING:
                    self._waiting[topic] = job
                    self._changed.notify_all()
                else:
                    self._report(f"more than {_MOST_WAITING} changes are waiting, so one was dropped")
                return
        self._run(job)

    def _run(self, job: Callable[[], object]) -> None:
        try:
            job()
        except Exception as error:
            self._report(explained(error))

    def _work(self) -> None:
        me = threading.current_thread()
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self._worker is not me)
                if self._worker is not me:
                    return
                job = self._waiting.pop(next(iter(self._waiting)))
            self._run(job)
