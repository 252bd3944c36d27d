"""Notes of a song that overlap on one key.

A note-off ends every note on its key, so that none can hang. But songs often strike a key again just before they let
it go, and the new note would end at once. In a song we can look ahead, and see that it has a note-off of its own.
"""

from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import mido

from synth.midi.kinds import is_press

Timed = tuple[float, mido.Message]  # with its time in seconds

LOOK_AHEAD_S = 20
_TOGETHER_S = 0.03  # strikes this close are one note doubled, as by two tracks


@dataclass(slots=True)
class _Run:
    """A key, from its first strike until each strike has had a note-off."""

    struck_s: float
    open_notes: int = 1


def _with_runs(events: Iterable[Timed]) -> Iterator[tuple[Timed, _Run | None]]:
    """Marks each new strike of a key that is down, and each note-off but its last."""
    runs: dict[tuple[int, int], _Run] = {}
    for event in events:
        time_s, message = event
        if message.type not in ("note_on", "note_off"):
            yield event, None
        elif not (run := runs.get(key := (message.channel, message.note))):
            if is_press(message):
                runs[key] = _Run(time_s)
            yield event, None
        elif is_press(message):
            is_repeat = time_s > run.struck_s + _TOGETHER_S
            run.struck_s, run.open_notes = time_s, run.open_notes + 1
            yield event, run if is_repeat else None
        else:
            run.open_notes -= 1
            if not run.open_notes:
                del runs[key]
            yield event, run if run.open_notes else None


def _settled(event: Timed, run: _Run | None) -> Iterator[Timed]:
    time_s, message = event
    if not run or run.open_notes:
        yield event
    elif is_press(message):
        yield time_s, message.copy(velocity=0)
        yield event


def untangled(events: Iterable[Timed]) -> Iterator[Timed]:
    """A new strike ends the note before it, and the key stays down until its last note-off.

    Where the note-offs do not add up within the look-ahead, the events stay as they are.
    """
    waiting: deque[tuple[Timed, _Run | None]] = deque()
    for marked in _with_runs(events):
        waiting.append(marked)
        while waiting:
            event, run = waiting[0]
            if run and run.open_notes and event[0] + LOOK_AHEAD_S > marked[0][0]:
                break
            yield from _settled(*waiting.popleft())
    for marked in waiting:
        yield from _settled(*marked)
