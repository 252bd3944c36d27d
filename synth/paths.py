"""Parameter paths, such as `parts.0.layers.0.filter.cutoff_hz`: reading a model's value, and making a changed copy."""

from collections.abc import Sequence
from typing import Any, TypeVar

from pydantic import BaseModel

from synth.errors import SynthError
from synth.formats.problems import validated
from synth.formats.spelling import did_you_mean
from synth.formats.yaml_writer import differences

Model = TypeVar("Model", bound=BaseModel)


def list_index(step: str, count: int, path: str) -> int:
    if not (step.isdecimal() and len(step) < 10 and int(step) < count):
        allowed = f"a number from 0 to {count - 1}" if count else "a number, and the list is empty"
        raise SynthError(f"{path}: `{step}` must be {allowed}")
    return int(step)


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
    for step in steps:
        if value is None:
            return None
        value = _child(value, step, path)
    return _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    return [_plain(item) for item in value] if isinstance(value, tuple) else value


def changed(model: Model, steps: Sequence[str], value: Any, path: str) -> Model:
    """A validated copy. A group that was absent appears with its defaults; a list can grow at its end."""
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
    # Another engine or type has other keys, so only those that were given come along.
    return (differences(old) if step in ("engine", "type") else dict(iter(old))) | {step: inner}
