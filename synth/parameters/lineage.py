"""Which item of a list is which, from one version of a model to another.

Models are frozen, so an edit makes new objects. Objects that stand for the same item get the same mark, which lasts as
long as they do. An undo brings the old objects back, and their marks with them.
"""

import re
import weakref
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from pydantic import BaseModel

from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.modulation import Macro
from synth.model.session import Part, Session

Model = TypeVar("Model", bound=BaseModel)
Places = list[int | None]  # for each item of an old list, its index in the new one

_SEND = re.compile(r"(\w+\.\d+\.sends)\.(\d{1,3})")
_marks: dict[int, tuple[object, object]] = {}  # by a model's id: its mark, and a weak reference that clears the entry


class GoneError(SynthError):
    """A path led through `lost`, which has been removed or replaced."""

    def __init__(self, lost: object) -> None:
        super().__init__("what the path led to has been removed or replaced")
        self.lost = lost


def _mark_of(model: object) -> object | None:
    return _marks.get(id(model), (None,))[0]


def is_same(old: object, new: object) -> bool:
    return old is new or ((mark := _mark_of(old)) is not None and mark is _mark_of(new))


def link(old: BaseModel, new: BaseModel) -> bool:
    """Declares two models to be versions of one item. Returns False if they are known to be of two."""
    mark = _mark_of(old) or _mark_of(new) or object()
    for model in (old, new):
        if _mark_of(model) is None:
            _marks[id(model)] = mark, weakref.ref(model, _forgetting(id(model)))
    return is_same(old, new)


def _forgetting(key: int) -> Callable[[object], object]:
    marks = _marks  # a module's names may be gone when Python ends
    return lambda _: marks.pop(key, None)


def revised(model: Model, **changes: Any) -> Model:
    """The same item with other values, which are not validated."""
    if all(getattr(model, name) == value for name, value in changes.items()):
        return model
    link(model, new := model.model_copy(update=changes))
    return new


def is_list(value: object) -> bool:
    """Whether it has items that can move. Among numbers, and among the parts, the place is the meaning."""
    return isinstance(value, tuple) and not (value and isinstance(value[0], int | float | Part | None))


def _goes_on(old: object, new: object) -> bool:
    return type(old) is type(new) and (not isinstance(old, Instrument) or is_same(old, new))


def places(old: Sequence[Any], new: Sequence[Any]) -> Places:
    """Models are told by their marks. Plain items, such as an envelope's points, are told by their values."""
    are_models = bool(old) and isinstance(old[0], BaseModel)
    matches = is_same if are_models else lambda one, other: one == other
    found: Places = [at if at < len(new) and matches(item, new[at]) else None for at, item in enumerate(old)]
    free = sorted(set(range(len(new))) - set(found))
    for at, item in enumerate(old):
        if found[at] is None and (place := next((each for each in free if matches(item, new[each])), None)) is not None:
            found[at] = place
            free.remove(place)
    return list(range(len(old))) if not are_models and free and len(old) == len(new) else found


def _link_the_likest(old: Sequence[Any], new: Sequence[Any]) -> None:
    found = places(old, new)
    lost = {at: item for at, item in enumerate(old) if found[at] is None and isinstance(item, BaseModel)}
    fresh = {place: item for place, item in enumerate(new) if place not in found}
    pairs = [
        (sum(value != other.__dict__[name] for name, value in item.__dict__.items()), abs(at - place), at, place)
        for at, item in lost.items()
        for place, other in fresh.items()
        if type(item) is type(other)
    ]
    for *_, at, place in sorted(pairs):
        if at in lost and place in fresh and link(lost[at], fresh[place]):
            del lost[at], fresh[place]


def _changed_members(old: Any, new: Any) -> Iterator[tuple[str, Any, Any]]:
    """The step to each group or list that is another object now, with both versions. One that is gone is None."""
    if isinstance(old, BaseModel):
        members = [(name, value, new.__dict__[name]) for name, value in old.__dict__.items()]
    elif is_list(old):
        members = [(str(at), old[at], new[place]) for at, place in enumerate(places(old, new)) if place is not None]
    else:
        members = [(str(at), *pair) for at, pair in enumerate(zip(old, new, strict=False))]
    for step, before, now in members:
        if before is not now and isinstance(now if before is None else before, BaseModel | tuple):
            yield step, before, now


def follow(old: Any, new: Any) -> None:
    """Links the items of two successive versions. One that has no link yet gets the likest of its kind."""
    if is_list(old):
        _link_the_likest(old, new)
    for _, before, now in _changed_members(old, new):
        if _goes_on(before, now):
            follow(before, now)


def rearrangements(old: Any, new: Any, path: str = "") -> Iterator[tuple[str, Places]]:
    """The old path and the places of each list that has other items now. A group counts as a list of one or none."""
    if is_list(old) and is_list(new) and (found := places(old, new)) != list(range(len(new))):
        yield path[:-1], found
    for step, before, now in _changed_members(old, new):
        if _goes_on(before, now):
            yield from rearrangements(before, now, f"{path}{step}.")
        else:
            yield path + step, [] if before is None else [None]


def _index_of(step: str, items: Sequence[Any]) -> int | None:
    """A step into a list is an index, or the name of an item."""
    if step.isdecimal():
        return int(step) if len(step) < 10 and int(step) < len(items) else None
    return next((at for at, item in enumerate(items) if step and getattr(item, "name", "") == step), None)


def _by_name(items: Sequence[Any], place: int, is_last: bool) -> str:
    """Its name if that leads to it, or else its index. Only as a name does a macro stand for its value."""
    name = str(items[place].name)
    if "." not in name and not name.isdecimal() and _index_of(name, items) == place:
        return name
    return f"{place}.value" if is_last and isinstance(items[place], Macro) else str(place)


def carried(path: str, old: Any, new: Any) -> str:
    """The path in `new` to what `path` led to in `old`, spelt the same way. Raises GoneError if there is none.

    From where a path leads nowhere in `old`, it stays as it is.
    """
    if isinstance(old, Session) and (send := _SEND.fullmatch(path)):  # its place is that of the effect that it feeds
        effect = carried(f"system_effects.{send[2]}", old, new)
        return f"{carried(send[1], old, new)}.{effect.rpartition('.')[2]}"
    steps = path.split(".")
    for at, step in enumerate(steps):
        if isinstance(old, Part) and step not in Part.model_fields:  # the step to its instrument may be left out
            old, new = old.instrument, new.instrument
            _check_goes_on(old, new)
        if old is new or not isinstance(old, BaseModel | tuple):
            break
        if isinstance(old, BaseModel):
            old, new = old.__dict__.get(step), new.__dict__.get(step)
        elif (index := _index_of(step, old)) is None or isinstance(old[index], int | float):
            break
        elif (place := places(old, new)[index] if is_list(old) else index) is None:
            raise GoneError(old[index])
        else:
            steps[at] = str(place) if step.isdecimal() else _by_name(new, place, is_last=at == len(steps) - 1)
            old, new = old[index], new[place]
        if at < len(steps) - 1 or new is not None:
            _check_goes_on(old, new)
    return ".".join(steps)


def _check_goes_on(old: object, new: object) -> None:
    if isinstance(old, BaseModel | tuple) and not _goes_on(old, new):
        raise GoneError(old)
