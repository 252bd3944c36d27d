"""Parameter paths, such as `parts.0.layers.0.filter.cutoff_hz`: reading a model's value, and making a changed copy."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple, TypeVar, get_args, get_origin

from pydantic import BaseModel

from dsp.data_file import DataFile
from effects.effect import Effect
from synth.errors import SynthError
from synth.formats.yaml_writer import differences
from synth.model.modulation import Macro
from synth.model.spelling import did_you_mean
from synth.validation.problems import validated

Model = TypeVar("Model", bound=BaseModel)


def list_index(step: str, count: int, path: str) -> int:
    if not (step.isdecimal() and len(step) < 10 and int(step) < count):
        allowed = f"a number from 0 to {count - 1}" if count else "a number, and the list is empty"
        raise SynthError(f"{path}: `{step}` must be {allowed}")
    return int(step)


def _numbered(model: BaseModel, steps: Sequence[str], path: str, *, wants_group: bool = False) -> list[str]:
    """With an index in place of each list item's name. A macro's name stands for its value."""
    numbered = list(steps)
    value: Any = model
    for at, step in enumerate(steps):
        if not isinstance(value, tuple):
            value = getattr(value, step, None)
            continue
        names = [getattr(item, "name", "") for item in value]
        if not step.isdecimal() and any(names):
            if not step or step not in names:
                raise SynthError(f"{path}: nothing here is named `{step}`{did_you_mean(step, names)}")
            numbered[at] = str(names.index(step))
        value = {str(index): item for index, item in enumerate(value)}.get(numbered[at])
        if isinstance(value, Macro) and at == len(steps) - 1 and not step.isdecimal() and not wants_group:
            numbered.append("value")
    return numbered


def _child(value: Any, step: str, path: str) -> Any:
    if isinstance(value, tuple):
        return value[list_index(step, len(value), path)]
    names = type(value).model_fields if isinstance(value, BaseModel) else ()
    if step not in names:
        raise SynthError(f"{path}: there is no parameter `{step}` here{did_you_mean(step, names)}")
    return getattr(value, step)


def value_at(model: BaseModel, steps: Sequence[str], path: str) -> Any:
    """As plain data. All inside a group that is absent, such as a layer's filter, is None."""
    value: Any = model
    for step in _numbered(model, steps, path):
        if value is None:
            return None
        value = _child(value, step, path)
    return _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if isinstance(value, DataFile):
        return str(value)
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


class Knob(NamedTuple):
    """What a parameter can be set to. With `choices`, the numbers count through those."""

    low: float
    high: float
    is_whole: bool
    choices: tuple[Any, ...] = ()


def _parts_of(annotation: Any) -> Iterator[Any]:
    """A type or a field, and all the types and limits inside it."""
    yield annotation
    for inner in (*get_args(annotation), *getattr(annotation, "metadata", ())):
        yield from _parts_of(inner)


def knob_at(model: BaseModel, steps: Sequence[str], path: str) -> Knob:
    value: Any = model
    kinds: list[Any] = []
    steps = _numbered(model, steps, path)
    for at, step in enumerate(steps):
        if value is None:
            raise SynthError(f"{path}: `{steps[at - 1]}` must be set first")
        is_item = isinstance(value, tuple) and at == len(steps) - 1 and step.isdecimal()
        owner, value = (
            value,
            None if is_item and len(step) < 4 and int(step) >= len(value) else _child(value, step, path),
        )
        if isinstance(owner, BaseModel):
            field = type(owner).model_fields[step]
            kinds = [*_parts_of(field), *_parts_of(field.annotation)]
    if not isinstance(value, tuple | BaseModel):
        lows, highs = ([getattr(kind, end) for kind in kinds if hasattr(kind, end)] for end in ("ge", "le"))
        if lows and highs:
            return Knob(lows[0], highs[0], is_whole=float not in kinds)
        named = tuple(name for kind in kinds if get_origin(kind) is Literal for name in get_args(kind))
        if len(choices := (False, True) if bool in kinds else named) > 1:
            return Knob(0, len(choices) - 1, True, choices)
    raise SynthError(f"{path}: a controller can move a number, a switch or a choice, and this is none")


def changed(model: Model, steps: Sequence[str], value: Any, path: str) -> Model:
    """A validated copy. A group that was absent appears with its defaults; a list can grow at its end."""
    steps = _numbered(model, steps, path, wants_group=isinstance(value, dict | BaseModel))
    return validated(type(model), _with(model, steps, value, path), f"cannot set {path}")


def _with(old: Any, steps: Sequence[str], value: Any, path: str) -> Any:
    if not steps:
        return value
    step, rest = steps[0], steps[1:]
    if isinstance(old, tuple) or (old is None and step.isdecimal()):
        items = list(old or ())
        if isinstance(value, int | float) and not rest and step.isdecimal() and len(step) < 4:
            items += [0] * (int(step) - len(items))  # harmonics and sends that were left out are 0
        index = list_index(step, len(items) + 1, path)
        items[index : index + 1] = [_with(items[index] if index < len(items) else None, rest, value, path)]
        return items
    if old is None:
        return {step: _with(None, rest, value, path)}
    inner = _with(_child(old, step, path), rest, value, path)
    if isinstance(old, Effect) and step == "preset":  # of all that was given, only its place in the mix outlasts that
        return {name: kept for name, kept in differences(old).items() if name in Effect.model_fields} | {step: inner}
    if isinstance(old, Effect) and step == "type" and inner != old.type:
        return differences(old) | {step: inner, "preset": None}
    # Another engine or type has other keys, so only those that were given come along.
    return (differences(old) if step in ("engine", "type") else dict(iter(old))) | {step: inner}
