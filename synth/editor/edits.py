"""The page's changes to the session. They may take a while, and run in their order on one thread."""

import re
from collections.abc import Callable, Iterator
from typing import Any

from pydantic import NonNegativeInt

from dsp.params import Params
from synth import pictures
from synth.editor import data_files
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message, command
from synth.editor.state import group_at
from synth.editor.uploads import Uploads
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.modulation import Route, source_named, target_at
from synth.model.session import PARTS, Part, SystemEffect
from synth.model.spelling import quoted
from synth.parameters import paths
from synth.studio.sounds import Sound
from synth.synthesizer import Synth

# Whole parts, whole instruments and the set list are left out: their values can name files.
_EDITABLE = re.compile(
    r"parts\.\d+\.(?!instrument$)\w[^\n]*|(insertion_effects|system_effects|tuning|master|midi_learn)(\.[^\n]+)?"
)
_IN_INSTRUMENT = re.compile(rf"parts\.(\d+)\.(?:instrument\.|(?!(?:{'|'.join(Part.model_fields)})\b))(.+)")
_ITEM_NAME = re.compile(r"(parts\.\d+\..+)\.\d+\.name")


def _checked(path: str) -> str:
    if not _EDITABLE.fullmatch(path):
        raise SynthError(f"{quoted(path)} cannot be set from the editor")
    return path


def _short(path: str) -> str:
    """A path may leave out the step from a part to its instrument."""
    return path.replace(".instrument.", ".")


def _followed(path: str, moves: dict[str, str | None]) -> str | None:
    """Where a path or a name leads after the moves; None if that is gone."""
    for old, new in moves.items():
        if path == old or path.startswith(f"{old}."):
            return new and new + path[len(old) :]
    return path


def _surviving(routes: tuple[Route, ...], instrument: Instrument, moves: dict[str, str | None]) -> list[Route]:
    kept = []
    for route in routes:
        source, target = _followed(route.source, moves) or "", _followed(route.target, moves) or ""
        try:
            source_named(instrument, source)
            target_at(instrument, target)
        except ValueError:
            continue
        kept.append(route.model_copy(update={"source": source, "target": target}))
    return kept


class Edits(Feature):
    def __init__(self, synth: Synth, history: History, uploads: Uploads, on_new_file: Callable[[], None]) -> None:
        self._synth, self._history, self._uploads, self._on_new_file = synth, history, uploads, on_new_file

    def status(self) -> Message:
        state = self._history.state
        return {
            "learning": self._synth.learning,
            "learned": {each.path: f"CC {each.controller}" for each in state.session.midi_learn},
            "recordings": data_files.recording_names(state.sounds),
        }

    @command
    def set(self, changes: dict[str, Any], gesture: str | None = None) -> None:
        """Changes with the same `gesture` are undone together."""
        try:
            for path in [_checked(path) for path in changes]:
                self._set_followed(path, changes[path])
        finally:
            self._history.record(gesture)

    def _set_followed(self, path: str, value: Any) -> None:
        """If the path renames a list's item, the routes and bindings that name the item follow."""
        if not (item := _ITEM_NAME.fullmatch(path)):
            self._set(path, value, {})
            return
        old, items = self._synth.get(path), item[1]
        self._set(path, value, {old: str(value)} if items.endswith((".macros", ".lfos", ".envelopes")) else {})
        if not (str(old).isdecimal() or str(value).isdecimal()):  # in a path, digits are a place in the list
            self._move_bindings({f"{items}.{old}": f"{items}.{value}"})

    def _set(self, path: str, value: Any, moves: dict[str, str | None]) -> None:
        """Modulation routes follow what is moved or renamed, and go with what is removed."""
        inside, studio = _IN_INSTRUMENT.fullmatch(path), self._synth.studio
        if not inside or isinstance(value, int | float) or inside[2].startswith("modulation"):
            self._synth.set(path, value)
            return
        with studio.editing:
            part = paths.list_index(inside[1], PARTS, path)
            old = studio.sound(part)
            new = paths.changed(old.instrument.model_copy(update={"modulation": ()}), inside[2].split("."), value, path)
            data_files.check_allowed(new, self._instruments_seen(old.instrument))
            if routes := _surviving(old.instrument.modulation, new, moves):
                new = paths.changed(new, ["modulation"], routes, path)
            if new != old.instrument:
                studio.edit(None, {part: Sound(new, old.file, is_chosen=True, is_edited=True)}, None)

    def _instruments_seen(self, present: Instrument) -> Iterator[Instrument]:
        """The instruments of the whole history, since a pasted layer may have been copied from any of them."""
        yield present
        history = self._history
        for state in (history.state, *reversed(history.past), *history.future):
            yield from (sound.instrument for sound in state.sounds if sound)

    @command
    def choose_file(self, path: str, file: str | None) -> None:
        """Sets a layer's file. A list that names things in the old file, as a morph's notes do, is emptied."""
        self._history.end_step()
        try:
            self.set({path: file})
        except SynthError as error:
            owner, _, key = path.rpartition(".")
            group = group_at(self._history.state.whole(), owner)
            values = dict(iter(group)) if isinstance(group, Params) else {}
            stale = {name: () for name, old in values.items() if isinstance(old, tuple) and f" {name}." in str(error)}
            if not stale:
                raise
            self.set({owner: values | stale | {key: file}})

    @command
    def set_file(self, path: str, upload: int) -> None:
        """Keeps an upload in the user's data folder and sets `path` to it, unless the layer refuses it."""
        given = self._uploads.take(upload)
        try:
            file, is_new = data_files.keep(given)
        finally:
            given.file.unlink()
        try:
            self.choose_file(path, str(file))
        except SynthError as error:
            if is_new:
                file.unlink()
            raise SynthError(str(error).replace(str(file), given.name)) from None
        self._on_new_file()

    @command
    def rearrange(self, path: str, order: list[NonNegativeInt | dict[str, Any] | list[Any]]) -> None:
        """Makes a list anew. Each of `order` is the index of one of its items, or a new item."""
        items = group_at(self._history.state.whole(), _checked(path))
        if not isinstance(items, tuple) or any(isinstance(each, int) and each >= len(items) for each in order):
            raise SynthError(f"{path}: this list has changed in the meantime")
        places = {old: order.index(old) if old in order else None for old in range(len(items))}

        def moved(prefix: str) -> dict[str, str | None]:
            return {f"{prefix}.{old}": None if new is None else f"{prefix}.{new}" for old, new in places.items()}

        arranged = [items[each] if isinstance(each, int) else each for each in order]
        if path == "system_effects":
            self._rearrange_system_effects(arranged, [each if isinstance(each, int) else None for each in order])
        else:
            self._set(path, arranged, moved(path.partition(".instrument.")[2]))
        self._move_bindings(moved(path))
        self._history.end_step()
        self._history.record()
        self._history.end_step()

    def _rearrange_system_effects(self, slots: list[Any], origins: list[int | None]) -> None:
        """Each send stays with its effect, but for one that would now lead backwards."""

        def sends(old: tuple[float, ...], first: int = 0) -> list[float]:
            gains = dict[int | None, float](enumerate(old))
            return [gains.get(origin, 0) * (place >= first) for place, origin in enumerate(origins)] if old else []

        slots = [
            dict(slot) | {"sends": sends(slot.sends, place + 1)} if isinstance(slot, SystemEffect) else slot
            for place, slot in enumerate(slots)
        ]
        self._synth.set("system_effects", slots)
        for index, part in enumerate(self._history.state.session.parts):
            if part.sends:
                self._synth.set(f"parts.{index}.sends", sends(part.sends))

    def _move_bindings(self, moves: dict[str, str | None]) -> None:
        moves = moves | {_short(old): new and _short(new) for old, new in moves.items()}
        old = self._synth.studio.session.midi_learn
        new = tuple(each.model_copy(update={"path": path}) for each in old if (path := _followed(each.path, moves)))
        if new != old:
            self._synth.set("midi_learn", new)

    @command
    def act(self, path: str, name: str, at: tuple[float, float] | None = None) -> None:
        """Runs one of a picture's actions, such as inserting a point."""
        changes = pictures.act(group_at(self._history.state.whole(), path), name, at)
        self._history.end_step()
        self.set({f"{path}.{key}": value for key, value in changes.items()})

    @command
    def undo(self) -> None:
        self._history.step(is_back=True)

    @command
    def redo(self) -> None:
        self._history.step(is_back=False)

    @command
    def learn(self, path: str | None, low: float | None = None, high: float | None = None) -> None:
        self._synth.learn(path and _checked(path), low, high)

    @command
    def forget(self, path: str) -> None:
        self.set({"midi_learn": [each for each in self._history.state.session.midi_learn if each.path != path]})
