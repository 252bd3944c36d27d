"""One description of each parameter: validation, documentation and the kernels' records all derive from it."""

from collections import namedtuple
from collections.abc import Hashable
from typing import Any, Literal, get_args, get_origin

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from dsp.native.records import FLOAT, INT, VECTOR_BYTES, alignment_bytes, record
from dsp.native.setup import aligned_zeros


class Params(BaseModel):
    """A frozen, validated group of parameters. The unit is the end of each name."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)


def number(default: float | None, low: float, high: float, meaning: str, *, baked: bool = False) -> Any:
    """A number from `low` to `high`. A float is live, so that sounding notes follow it, unless it is `baked`."""
    return Field(default, ge=low, le=high, description=meaning, json_schema_extra={"baked": True} if baked else None)


def setting(default: Any, meaning: str, *, baked: bool = False, **limits: Any) -> Any:
    """A choice, switch, text, list or nested group. `baked` covers every number inside it."""
    return Field(default, description=meaning, json_schema_extra={"baked": True} if baked else None, **limits)


def within(low: float, high: float) -> Any:
    """The range of a list's items: `tuple[Annotated[float, within(0, 1)], ...]`."""
    return Field(ge=low, le=high)


def codes(choices: Any) -> Any:
    """The numbers that a `Literal`'s names have in a record: a kernel tests `patch.shape == SHAPE.sine`."""
    names = get_args(choices)
    return namedtuple("Codes", names)(*range(len(names)))


def layout(model: type[Params], **extra: Any) -> np.dtype:
    """The record that holds a model's floats, integers, switches and choices, and the `extra` fields."""
    fields: dict[str, Any] = {}
    for name, field in model.model_fields.items():
        if field.annotation is float:
            fields[name] = FLOAT
        elif field.annotation in (int, bool) or get_origin(field.annotation) is Literal:
            fields[name] = INT
    return record(**fields | extra)


def pack(params: Params, dtype: np.dtype, **extra: Any) -> np.ndarray:
    """A `dtype` record filled from `extra`, then from the parameters of the same names. Other fields are 0."""
    packed = aligned_zeros(1, dtype).reshape(()) if alignment_bytes(dtype) == VECTOR_BYTES else np.zeros((), dtype)
    fields = type(params).model_fields
    for name in dtype.names or ():
        if name in fields and name not in extra:
            value = getattr(params, name)
            packed[name] = get_args(fields[name].annotation).index(value) if isinstance(value, str) else value
    for name, value in extra.items():
        packed[name] = value
    return packed


def structure(value: Any) -> Hashable:
    """Everything but the live numbers. Parameters of equal structure can share one running state."""
    if isinstance(value, Params):
        return type(value), *(
            getattr(value, name)
            if field.json_schema_extra
            else _field_structure(getattr(value, name), field.annotation)
            for name, field in type(value).model_fields.items()
        )
    if isinstance(value, tuple):
        return tuple(structure(item) for item in value)
    return float if isinstance(value, float) else value


def _field_structure(value: Any, annotation: Any) -> Hashable:
    # A default such as 0 is not validated, so it stays an int in a float's field.
    is_live_number = isinstance(value, int) and (annotation is float or float in get_args(annotation))
    return float if is_live_number else structure(value)
