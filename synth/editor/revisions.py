"""Makes a command mean what its sender saw, however late it runs and whatever has changed the session since.

A revision is one arrangement of the session: which sound each part has, and which items each list. A command comes
with the revision that the page showed, and its paths are carried from that one to the present.
"""

import random
import re
import threading
from contextlib import suppress
from typing import Any, NamedTuple

from pydantic import BaseModel

from synth.editor.protocol import Message, StaleError
from synth.editor.references import REFERENCES, source_after
from synth.editor.schema import schema
from synth.editor.state import State, group_at
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Session
from synth.model.spelling import quoted
from synth.parameters import lineage
from synth.parameters.lineage import GoneError, carried
from synth.studio.studio import Studio

_MOST_KEPT = 2000
_LISTS = {key: each.items for each in REFERENCES for key in each.keys}
_ROUTE = re.compile(r"(parts\.\d+\.instrument)\.modulation(?:\.\d+(?:\.(source|target))?)?")
_REMOVAL = re.compile(r"remove\.(\d{1,4})")  # a picture's action


class Present(NamedTuple):
    revision: int
    state: State
    whole: Session


class Revisions:
    """Any thread may use it."""

    def __init__(self, studio: Studio) -> None:
        self._studio, self._lock = studio, threading.Lock()
        state = State.of(studio)
        # A page may outlive the program, and must not take another run's revisions for this one's.
        self._present = Present(random.SystemRandom().getrandbits(48), state, state.whole())
        self._step_revision = self._present.revision  # the first of the set list's session that plays
        self._wholes = {self._present.revision: self._present.whole}

    def present(self) -> Present:
        with self._lock:
            (revision, old, before), state = self._present, State.of(self._studio)
            changed = [pair for pair in zip(old.sounds, state.sounds, strict=True) if pair[0] is not pair[1]]
            if changed or state.session is not old.session:
                for was, now in changed:
                    if was and now and now.continues(was):
                        lineage.link(was.instrument, now.instrument)
                lineage.follow(before, whole := state.whole())
                has_stepped = (old.gig and old.playing.file) != (state.gig and state.playing.file)
                revision += has_stepped or any(lineage.rearrangements(before, whole))
                self._step_revision = revision if has_stepped else self._step_revision
                self._present, self._wholes[revision] = Present(revision, state, whole), whole
                self._wholes.pop(revision - _MOST_KEPT, None)
            return self._present

    def updated(self, arguments: Message, revision: int, checks_part: bool = False) -> Message:
        """A command's arguments for the present session. Raises StaleError."""
        present, old = self.present(), self._wholes.get(revision)
        if revision == present.revision or not (checks_part or {"path", "changes"} & arguments.keys()):
            return arguments
        if old is None:
            raise StaleError("Nothing was done: the synthesizer has been restarted since this was opened.")
        if revision < self._step_revision:
            raise StaleError("Nothing was done: the set list has moved on in the meantime.")
        try:
            if checks_part:
                _check_sounds(arguments.get("part"), old, present)
            return _Update(old, present.whole).arguments(arguments)
        except GoneError as error:
            raise StaleError(f"Nothing was done: {_fate_of(error.lost)} in the meantime.") from None


def _check_sounds(part: object, old: Session, present: Present) -> None:
    """None stands for the session, which holds the sounds that the user has chosen."""
    for index, sound in zip(range(PARTS), present.state.sounds, strict=True):
        before = old.parts[index].instrument
        is_meant = index == part or (part is None and sound and sound.is_chosen)
        if is_meant and before and not (sound and lineage.is_same(before, sound.instrument)):
            raise GoneError(before)


def _fate_of(lost: object) -> str:
    if isinstance(lost, Instrument):
        return f"{quoted(lost.name) if lost.name else 'that sound'} was replaced by another sound"
    if name := getattr(lost, "name", ""):
        return f"{quoted(name)} was removed"
    title = schema()["models"].get(type(lost).__name__, {}).get("title")
    return f"{f'that {title}' if title else 'that item'} was removed or replaced"


class _Update:
    def __init__(self, old: Session, new: Session) -> None:
        self._old, self._new = old, new

    def arguments(self, given: Message) -> Message:
        result = dict(given)
        if isinstance(changes := given.get("changes"), dict):
            for path in changes:
                self._check_whole_list(path)
            result["changes"] = {self._path(path): self._value(path, value) for path, value in changes.items()}
        if isinstance(path := given.get("path"), str):
            result["path"] = self._path(path)
            if "item" in given:
                result["item"] = self._value(path, given["item"])
            if removal := _REMOVAL.fullmatch(str(given.get("name"))):
                key = "bands" if group_at(self._old, f"{path}.bands") else "points"
                result["name"] = f"remove.{self._index(f'{path}.{key}', int(removal[1]))}"
        return result

    def _path(self, path: str) -> str:
        owner, _, last = path.rpartition(".")
        if (items := self._items(owner)) is not None and last == str(len(items[0])):
            return f"{carried(owner, self._old, self._new)}.{len(items[1])}"  # the end of a list is still its end
        return carried(path, self._old, self._new)

    def _items(self, path: str) -> tuple[Any, Any] | None:
        """Both versions of a list of groups."""
        if not isinstance(old := group_at(self._old, path), tuple):
            return None
        new = group_at(self._new, carried(path, self._old, self._new))
        return (old, new) if any(isinstance(item, BaseModel) for item in (*old, *new)) else None

    def _index(self, items: str, index: int) -> int:
        """A place beyond the end of the list stays beyond it."""
        if (both := self._items(items)) and index >= len(both[0]):
            return max(index, len(both[1]))
        path = carried(f"{items}.{index}", self._old, self._new)
        if group_at(self._new, path) is None and (lost := group_at(self._old, f"{items}.{index}")) is not None:
            raise GoneError(lost)
        return int(path.rpartition(".")[2])

    def _check_whole_list(self, path: str) -> None:
        """A list that is set as a whole would take back what has been added to it or removed from it."""
        if (both := self._items(path)) and lineage.places(*both) != list(range(len(both[1]))):
            raise StaleError("Nothing was done: that list was changed in the meantime.")

    def _value(self, path: str, value: Any) -> Any:
        """A value may be a position, a route, or one end of a route."""
        steps = path.split(".")
        if route := _ROUTE.fullmatch(path):
            old, new = group_at(self._old, route[1]), group_at(self._new, route[1])
            if route[2]:
                return _route_end(route[2], value, old, new)
            if isinstance(value, dict):
                return {key: _route_end(key, each, old, new) for key, each in value.items()}
        elif steps[-1] in _LISTS and type(value) is int and value >= (steps[-1] == "to_effect"):
            lists = (".".join([*steps[:end], _LISTS[steps[-1]]]) for end in reversed(range(len(steps))))
            with suppress(StopIteration):
                return self._index(next(each for each in lists if group_at(self._old, each)), value)
        return value


def _route_end(key: str, value: Any, old: Instrument, new: Instrument) -> Any:
    if key not in ("source", "target") or not isinstance(value, str) or not (old and new):
        return value
    return source_after(value, old, new) if key == "source" else carried(value, old, new)
