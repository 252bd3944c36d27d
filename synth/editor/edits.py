"""The page's changes to the session. They may take a while, and run in their order on one thread."""

import copy
import re
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import Any, Literal, NamedTuple

from pydantic import BaseModel

from dsp.params import Params
from engines.sample.model import SampleLayer
from engines.sample.zone import Recording
from synth import pictures
from synth.editor import data_files, references, zones
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message, command
from synth.editor.references import SOURCE_LISTS, Arrangement
from synth.editor.revisions import Present, Revisions
from synth.editor.state import group_at
from synth.editor.uploads import Uploads
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Part
from synth.model.spelling import quoted
from synth.parameters import lineage, paths
from synth.studio.entries import STEPS
from synth.studio.scene import Scene
from synth.studio.sounds import session_holding
from synth.synthesizer import Synth

# Whole parts, whole instruments and the set list are left out: their values can name files.
_EDITABLE = re.compile(
    r"parts\.\d+\.(?!instrument$)\w[^\n]*|(insertion_effects|system_effects|tuning|master|midi_learn)(\.[^\n]+)?"
)
_IN_INSTRUMENT = re.compile(rf"parts\.(\d+)\.(?:instrument\.|(?!(?:{'|'.join(Part.model_fields)})\b))(.+)")
_CALLED_BY_NAME = (*SOURCE_LISTS, "own_vowels")
_MIDDLE_C = 60

Item = dict[str, Any] | list[Any]


def _checked(path: str) -> str:
    if not _EDITABLE.fullmatch(path):
        raise SynthError(f"{quoted(path)} cannot be set from the editor")
    return path


class _Place(NamedTuple):
    """Where a path leads: into a part's instrument or, with None, into the session."""

    path: str
    part: int | None
    model: Any
    steps: list[str]
    present: Present
    scene: Scene

    def at(self, steps: Sequence[str]) -> Any:
        return group_at(self.model, ".".join(steps)) if steps else self.model


def _order_of(place: _Place, steps: Sequence[str]) -> list[int]:
    if not lineage.is_list(items := place.at(steps)):
        raise SynthError(f"{quoted(place.path)} is no list of items")
    return list(range(len(items)))


def _order_around(place: _Place) -> tuple[list[int], int]:
    """The indexes in an item's list, and its own."""
    order = _order_of(place, place.steps[:-1])
    return order, paths.list_index(place.steps[-1], len(order), place.path)


def _name_of(item: object) -> str:
    name = item.get("name") if isinstance(item, dict) else getattr(item, "name", None)
    return name if isinstance(name, str) else ""


def _named_apart(item: Any, group: Any, key: str) -> Any:
    """A second `air` is `air 2`, since routes and paths tell items by their names."""
    if not isinstance(group, BaseModel) or not isinstance(item, BaseModel | dict):
        return item
    lists = SOURCE_LISTS if key in SOURCE_LISTS else (key,)
    taken = {_name_of(each) for name in lists for each in getattr(group, name)}
    name = _name_of(item) if _name_of(item).strip() else key.removesuffix("s") * (key in _CALLED_BY_NAME)
    if name and name in taken:
        stem = re.sub(r" \d+$", "", name)
        name = next(free for number in count(2) if (free := f"{stem} {number}") not in taken)
    if not name:
        return item
    return item | {"name": name} if isinstance(item, dict) else item.model_copy(update={"name": name})


class Edits(Feature):
    def __init__(
        self, synth: Synth, history: History, revisions: Revisions, uploads: Uploads, on_new_file: Callable[[], None]
    ) -> None:
        self._synth, self._history, self._revisions = synth, history, revisions
        self._uploads, self._on_new_file = uploads, on_new_file

    def status(self) -> Message:
        state = self._revisions.present().state
        return {
            "learning": self._synth.learning,
            "learned": {each.path: f"CC {each.controller}" for each in state.session.midi_learn},
            "recordings": data_files.recording_names(state.sounds),
        }

    # Values

    @command
    def set(self, changes: dict[str, Any], gesture: str | None = None) -> None:
        """Changes with the same `gesture` are undone together."""
        try:
            for path in [_checked(path) for path in changes]:
                self._set(path, changes[path])
        finally:
            self._history.record(gesture)

    def turn(self, path: str, value: float) -> bool:
        """Sets a live number, on any thread and without waiting. Returns False for anything else."""
        return bool(_EDITABLE.fullmatch(path)) and self._synth.studio.turn(path, value)

    def _set(self, path: str, value: Any) -> None:
        if isinstance(value, int | float):
            self._synth.set(path, value)
            return
        with self._editing(path) as place:
            steps = place.steps
            if len(steps) >= 3 and steps[-3] in _CALLED_BY_NAME and steps[-1] == "name" and place.at(steps[:-1]):
                self._rename(place, value)
            else:
                self._install(place, steps, value)

    def _rename(self, place: _Place, name: Any) -> None:
        if not isinstance(name, str) or not (name := name.strip()):
            raise SynthError("it needs a name, since others refer to it by that")
        *steps, key, index, _ = place.steps
        group = place.at(steps)
        items = list(getattr(group, key))
        changes = references.renamed(group, key, items[int(index)].name, name)
        items[int(index)] = lineage.revised(items[int(index)], name=name)
        self._install(place, steps, dict(iter(group)) | changes | {key: items})

    @contextmanager
    def _editing(self, path: str) -> Iterator[_Place]:
        inside, studio = _IN_INSTRUMENT.fullmatch(_checked(path)), self._synth.studio
        with studio.editing:
            part = paths.list_index(inside[1], PARTS, path) if inside else None
            scene = studio.scene
            if part is not None:
                studio.sound(part)  # it may have none yet
            present = self._revisions.present()
            model: Any = present.state.session if part is None else present.whole.parts[part].instrument
            steps = paths.numbered(model, (inside[2] if inside else path).split("."), path, wants_group=True)
            yield _Place(path, part, model, steps, present, scene)

    def _install(self, place: _Place, steps: list[str], value: Any, copied: tuple[str, str] | None = None) -> None:
        """Sets a value. Routes and learned controllers follow what it moves or renames, and go with what it removes."""
        state, whole, part = place.present.state, place.present.whole, place.part
        session, sounds = state.session, list(state.sounds)
        if part is None:
            session = paths.changed(session, steps, value, place.path)
            lineage.follow(state.session, session)
        elif (new := self._changed_instrument(place, steps, value, copied)) != place.model and (old := sounds[part]):
            sounds[part] = old._replace(instrument=new, is_chosen=True, is_edited=True)
        after = session_holding(session, [sound and sound.instrument for sound in sounds])
        if place.steps[0] != "midi_learn":
            session = lineage.revised(session, midi_learn=tuple(references.bindings_after(whole, after)))
        olds = {index: old for index, old in enumerate(state.sounds) if old is not sounds[index]}
        news = {index: sounds[index] for index in olds}
        self._synth.studio.apply(None if session is state.session else session, news, olds, scene=place.scene)
        if (learning := self._synth.learning) and not references.stays(learning, whole, after):
            self._synth.learn(None)

    def _changed_instrument(
        self, place: _Place, steps: list[str], value: Any, copied: tuple[str, str] | None
    ) -> Instrument:
        old: Instrument = place.model
        if place.steps[0] == "modulation":
            new = paths.changed(old, steps, value, place.path)
        else:
            bare: Message = {"modulation": ()}
            new = paths.changed(old.model_copy(update=bare), steps, value if steps else value | bare, place.path)
            data_files.check_allowed(new, self._instruments_seen(old))
            lineage.follow(old, new)
            if routes := list(references.routes_after(old, new)):
                routes += list(references.routes_of_copy(routes, *copied)) if copied else []
                new = paths.changed(new, ["modulation"], routes, place.path)
        lineage.link(old, new)
        lineage.follow(old, new)
        return new

    def _instruments_seen(self, present: Instrument) -> Iterator[Instrument]:
        """The instruments of the whole history, since a pasted layer may have been copied from any of them."""
        yield present
        history = self._history
        for state in (history.state, *reversed(history.past), *history.future):
            yield from (sound.instrument for sound in state.sounds if sound)

    @command
    def act(self, path: str, name: str, at: tuple[float, float] | None = None) -> None:
        """Runs one of a picture's actions, such as inserting a point."""
        changes = pictures.act(group_at(self._revisions.present().whole, path), name, at)
        self._history.end_step()
        self.set({f"{path}.{key}": value for key, value in changes.items()})

    # Lists. Each command returns the index that its item has afterwards.

    @command
    def add_item(self, path: str, item: Item, gesture: str | None = None) -> int:
        """At the end of the list."""
        with self._editing(path) as place:
            order = _order_of(place, place.steps)
            self._rearrange(place, place.steps, [*order, item], gesture)
        return len(order)

    @command
    def add_item_after(self, path: str, item: Item) -> int:
        with self._editing(path) as place:
            order, index = _order_around(place)
            self._rearrange(place, place.steps[:-1], [*order[: index + 1], item, *order[index + 1 :]])
        return index + 1

    @command
    def duplicate_item(self, path: str) -> int:
        with self._editing(path) as place:
            order, index = _order_around(place)
            self._rearrange(place, place.steps[:-1], [*order[: index + 1], *order[index:]])
        return index + 1

    @command
    def move_item(self, path: str, step: Literal[-1, 1]) -> int:
        with self._editing(path) as place:
            order, index = _order_around(place)
            if not 0 <= index + step < len(order):
                return index
            order.insert(index + step, order.pop(index))
            self._rearrange(place, place.steps[:-1], order)
        return index + step

    @command
    def remove_item(self, path: str, gesture: str | None = None) -> int:
        with self._editing(path) as place:
            order, index = _order_around(place)
            self._rearrange(place, place.steps[:-1], [*order[:index], *order[index + 1 :]], gesture)
        return index

    def _rearrange(self, place: _Place, steps: list[str], order: Sequence[Any], gesture: str | None = None) -> None:
        """Each of `order` is the index of an old item, or a new item. An index that comes again makes a duplicate."""
        *owner, key = steps
        group, old, new, copied = place.at(owner), place.at(steps), [], None
        for index, each in enumerate(order):
            if not isinstance(each, int):
                new.append(_named_apart(each, group, key))
            elif each in order[:index]:
                new.append(_named_apart(copy.copy(old[each]), group, key))
                copied = ".".join([*steps, str(each)]), ".".join([*steps, str(index)])
            else:
                new.append(old[each])
        if isinstance(group, BaseModel):
            arrangement = Arrangement(old, new, [each if isinstance(each, int) else None for each in order])
            self._install(place, owner, dict(iter(group)) | references.rearranged(group, key, arrangement), copied)
        else:  # a list in a list
            self._install(place, steps, new, copied)
        self._record_step(gesture)

    def _record_step(self, gesture: str | None = None) -> None:
        """Without a gesture, no change before or after it joins the undo step."""
        self._history.record(gesture or uuid.uuid4().hex)

    # Files

    @command
    def choose_file(self, path: str, file: str | None) -> str | None:
        """Sets a file or, at a sample layer's `zones`, adds a zone with it. Returns what the user should know."""
        remark = None
        with self._editing(path) as place:
            *steps, key = place.steps
            group = place.at(steps)
            if key in ("file", "zones") and isinstance(group, Recording):
                remark = self._choose_recording(place, file)
            else:
                self._choose_other_file(place, file)
        self._record_step()
        return remark

    def _choose_recording(self, place: _Place, file: str | None) -> str | None:
        layer: SampleLayer = place.at(place.steps[:2])
        zone = None if place.steps[2] == "file" else int(place.steps[3]) if place.steps[3:] else len(layer.zones)
        if file == str(place.at(place.steps)):
            return None
        try:
            self._install(place, place.steps[:2], zones.with_file(layer, zone, file=file))
        except SynthError as error:
            try:
                self._install(place, place.steps[:2], zones.with_file(layer, zone, file=file, root_key=_MIDDLE_C))
            except SynthError:
                raise error from None
            return "No pitch was found in that recording, so middle C plays it as it is. Set its root key."
        return None

    def _choose_other_file(self, place: _Place, file: str | None) -> None:
        """A list that names things in the old file, as a morph's notes do, is emptied."""
        try:
            self._install(place, place.steps, file)
        except SynthError as error:
            *steps, key = place.steps
            values = dict(iter(group)) if isinstance(group := place.at(steps), Params) else {}
            stale = {name: () for name, old in values.items() if isinstance(old, tuple) and f" {name}." in str(error)}
            if not stale:
                raise
            self._install(place, steps, values | stale | {key: file})

    @command
    def set_file(self, path: str, upload: int) -> str | None:
        """Keeps an upload in the user's data folder and chooses it, unless the layer refuses it."""
        given = self._uploads.take(upload)
        try:
            file, is_new = data_files.keep(given)
        finally:
            given.file.unlink()
        try:
            remark = self.choose_file(path, str(file))
        except SynthError as error:
            if is_new:
                file.unlink()
            raise SynthError(str(error).replace(str(file), given.name)) from None
        self._on_new_file()
        return remark

    # History and MIDI learn

    @command
    def undo(self) -> None:
        self._history.step(is_back=True)

    @command
    def redo(self) -> None:
        self._history.step(is_back=False)

    @command
    def learn(self, path: str | None, low: float | None = None, high: float | None = None) -> None:
        self._synth.learn(path if path is None or path in STEPS else _checked(path), low, high)

    @command
    def forget(self, path: str) -> None:
        self.set({"midi_learn": [each for each in self._history.state.session.midi_learn if each.path != path]})
