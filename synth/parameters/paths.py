"""Parameter paths, such as `parts.0.layers.0.filter.cutoff_hz`: reading a model's value, and making a changed copy."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np
from pydantic import BaseModel

from dsp.data_file import DataFile
from dsp.parameter_info import TAGS, ParameterInfo, info_of, live_number_at, parameters_of
from effects.effect import Effect
from synth.errors import SynthError
from synth.formats.yaml_writer import differences
from synth.model.modulation import Macro, with_value
from synth.model.session import Session
from synth.model.spelling import did_you_mean
from synth.validation.problems import validated

Model = TypeVar("Model", bound=BaseModel)


def list_index(step: str, count: int, path: str) -> int:
    if not (step.isdecimal() and len(step) < 10 and int(step) < count):
        allowed = f"a number from 0 to {count - 1}" if count else "a number, and the list is empty"
        raise SynthError(f"{path}: `{step}` must be {allowed}")
    return int(step)


def numbered(model: BaseModel, steps: Sequence[str], path: str, *, wants_group: bool = False) -> list[str]:
    """The steps with an index in place of each list item's name. A macro's name stands for its value."""
    result = list(steps)
    value: Any = model
    for at, step in enumerate(steps):
        if not isinstance(value, tuple):
            value = getattr(value, step, None)
        elif step.isdecimal():
            value = value[int(step)] if len(step) < 10 and int(step) < len(value) else None
        elif any(names := [getattr(item, "name", "") for item in value]):
            if not step or step not in names:
                raise SynthError(f"{path}: nothing here is named `{step}`{did_you_mean(step, names)}")
            result[at], value = str(names.index(step)), value[names.index(step)]
            if isinstance(value, Macro) and at == len(steps) - 1 and not wants_group:
                result.append("value")
        else:
            break
    return result


def _child(value: Any, step: str, path: str) -> Any:
    if isinstance(value, tuple):
        return value[list_index(step, len(value), path)]
    names = type(value).model_fields if isinstance(value, BaseModel) else ()
    if step not in names:
        raise SynthError(f"{path}: there is no parameter `{step}` here{did_you_mean(step, names)}")
    return getattr(value, step)


def value_at(model: BaseModel, steps: Sequence[str], path: str) -> Any:
    """The value at a path as plain data. All inside a group that is absent, such as a layer's filter, is None."""
    value: Any = model
    for step in numbered(model, steps, path):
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


def located(model: BaseModel, steps: Sequence[str], path: str) -> tuple[ParameterInfo, Any]:
    """What lies at a path, and its value. A list of numbers can grow, so a place beyond its end holds 0."""
    info = info_of(type(model))
    value: Any = model
    steps = numbered(model, steps, path)
    for at, step in enumerate(steps):
        if value is None:
            raise SynthError(f"{path}: `{steps[at - 1]}` must be set first")
        if isinstance(value, tuple):
            can_grow = not info.is_fixed and info.item(0).is_number and step.isdecimal() and len(step) < 4
            value = 0 if can_grow and int(step) >= len(value) else _child(value, step, path)
            info = info.item(int(step)).inside(info, step, value)
        else:
            group: BaseModel = value
            value = _child(group, step, path)
            info = parameters_of(type(group))[step].inside(info, step, value)
    return replace(info, path=path), value


def parameter_at(model: BaseModel, steps: Sequence[str], path: str) -> ParameterInfo:
    return located(model, steps, path)[0]


def changed(model: Model, steps: Sequence[str], value: Any, path: str) -> Model:
    """A validated copy. A group that was absent appears with its defaults; a list can grow at its end."""
    steps = numbered(model, steps, path, wants_group=isinstance(value, dict | BaseModel))
    return with_live_number(model, steps, value) or validated(
        type(model), _with(model, steps, value, path), f"cannot set {path}"
    )


def with_live_number(model: Model, steps: Sequence[str], value: Any) -> Model | None:
    """A copy of only the groups on the way to a live number. None if it is none, or the value is no legal number.

    A route may move a live number anywhere within its limits, so no validator in an instrument or an effect may read
    one. Only a session's own validators do, and they run again.
    """
    if isinstance(value, np.generic):
        value = value.item()
    if type(value) not in (int, float) or not (found := live_number_at(model, steps)):
        return None
    low, high = found[0].low, found[0].high
    if low is None or high is None or not low <= value <= high:
        return None
    copy: Model = with_value(model, steps, float(value))
    if isinstance(copy, Session):
        try:
            for validator in Session.__pydantic_decorators__.model_validators.values():
                validator.func(copy)
        except ValueError:
            return None
    return copy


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
    return (differences(old) if step in TAGS else dict(iter(old))) | {step: inner}
