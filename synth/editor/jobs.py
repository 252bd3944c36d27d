"""The commands that wait for their turn, and which of them may pass the others."""

import asyncio
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from synth.editor.protocol import Message, Page

EDITS = "edits"  # the queue of the commands that name no other


@dataclass(eq=False)
class Job:
    call: Callable[..., Any]
    arguments: Message = field(default_factory=dict)
    waiting: list[tuple[Page, Any]] = field(default_factory=list)  # with the id of each request
    revision: int | None = None  # without one, its paths mean what is there when it runs
    passed: set[str] = field(default_factory=set)  # the paths of its numbers that were set ahead of their turn

    @property
    def queue(self) -> str:
        return getattr(self.call, "queue", EDITS)

    @property
    def is_undo(self) -> bool:
        """If a number passed it before it had begun, it would take back that number in place of what was meant."""
        return self.call.__name__ in ("undo", "redo")

    @property
    def changes(self) -> Message:
        changes = self.arguments.get("changes")
        return changes if self.call.__name__ == "set" and isinstance(changes, dict) else {}

    @property
    def changes_left(self) -> Message:
        return {path: value for path, value in self.changes.items() if path not in self.passed}

    @property
    def sets_only_numbers(self) -> bool:
        return bool(self.changes) and all(type(value) in (int, float) for value in self.changes.values())

    def supersedes(self, other: "Job") -> bool:
        """Of a drag's moves that are still waiting, only the latest matters."""
        is_same_move = bool(self.changes) and (self.changes.keys(), self.revision) == (
            other.changes.keys(),
            other.revision,
        )
        return is_same_move and self.arguments.get("gesture") == other.arguments.get("gesture")


class Queue:
    def __init__(self, name: str) -> None:
        self.jobs: deque[Job] = deque()
        self.has_jobs = asyncio.Event()
        self.thread = ThreadPoolExecutor(1, f"halosynth-{name}")
        self.slow_job: Job | None = None  # the one that is running, once it has taken a while

    def add(self, job: Job) -> None:
        for other in reversed(self.jobs):
            if job.supersedes(other):
                self.jobs.remove(other)
                job.waiting[:0] = other.waiting
                break
            if not other.sets_only_numbers:  # a move must not be taken past a change of structure
                break
        self.jobs.append(job)
        self.has_jobs.set()

    def may_pass(self, is_preparing: bool) -> Iterator[tuple[Job, str]]:
        """Each waiting number that can be set now with the same outcome as in its turn, with its job."""
        if not self.slow_job or (self.slow_job.is_undo and not is_preparing):
            return
        ahead = [self.slow_job]
        for job in list(self.jobs):
            if job.is_undo:
                return
            if job.sets_only_numbers and (job.revision is not None or all(each.sets_only_numbers for each in ahead)):
                taken = [f"{path}." for each in ahead for path in each.changes_left]
                yield from ((job, path) for path in job.changes_left if not f"{path}.".startswith(tuple(taken)))
            ahead.append(job)
