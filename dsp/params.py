"""One description of each parameter: validation, documentation and the kernels' records all derive from it."""

from collections import namedtuple
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Literal, NamedTuple, get_args, get_origin

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from dsp.native.records import FLOAT, INT, VECTOR_BYTES, alignment_bytes, record
from dsp.native.setup import aligned_zeros
from dsp.scales import PLAIN, Scale


class Inactive(NamedTuple):
    """Parameters or groups that cannot change the sound as their model stands, and why."""

    keys: str  # paths from the model, with spaces between them
    reason: str  # in the words of the labels
    is_hidden: bool = False  # the editor leaves them out, since they belong to another way of setting it up


Reasons = Iterator[Inactive]


class Params(BaseModel):
    """A frozen, validated group of parameters. The unit is the end of each name."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    # What the editor gives a group that is added, where the defaults would change nothing.
    starting_values: ClassVar[dict[str, float]] = {}

    def inactive(self) -> Reasons:
        """What has no effect now, here or in the groups inside. An override also yields what its bases do.

        A number that a route or a controller can move is NaN here, so compare numbers with `==` alone.
        """
        yield from ()


def keys_of(model: type[Params], but: str = "") -> str:
    """A model's keys, as `Inactive` takes them."""
    return " ".join(key for key in model.model_fields if key not in but.split())


def inside(group: str, keys: str) -> str:
    """The paths of a group's keys, from the model that holds the group."""
    return " ".join(f"{group}.{key}" for key in keys.split())


@dataclass(frozen=True)
class Row:
    """How a parameter is shown. It lies among its field's metadata, beside the limits."""

    label: str = ""
    scale: Scale = PLAIN
    is_front: bool = False  # the editor shows it at once, and folds the others away


def _described(field: Any, label: str, scale: Scale = PLAIN, is_front: bool = False) -> Any:
    field.metadata.append(Row(label, scale, is_front))
    return field


def number(
    default: float | None,
    low: float,
    high: float,
    meaning: str,
    label: str = "",
    scale: Scale = PLAIN,
    *,
    baked: bool = False,
    front: bool = False,
) -> Any:
    """A number from `low` to `high`. A float is live, so that sounding notes follow it, unless it is `baked`."""
    field = Field(default, ge=low, le=high, description=meaning, json_schema_extra={"baked": True} if baked else None)
    return _described(field, label, scale, front)


def setting(
    default: Any, meaning: str, label: str = "", *, baked: bool = False, front: bool = False, **limits: Any
) -> Any:
    """A choice, switch, text, list or nested group. `baked` covers every number inside it."""
    field = Field(default, description=meaning, json_schema_extra={"baked": True} if baked else None, **limits)
    return _described(field, label, is_front=front)


def within(low: float, high: float, label: str = "", scale: Scale = PLAIN) -> Any:
    """The range of a list's items: `tuple[Annotated[float, within(0, 1, "Level", SHARE)], ...]`."""
    return _described(Field(ge=low, le=high), label, scale)


def inherited(model: type[Params], name: str, default: float | None) -> Any:
    """One of `model`'s numbers, with the same row but another default."""
    field = model.model_fields[name]
    low, high, row = field.metadata
    meaning, is_baked = field.description or "", bool(field.json_schema_extra)
    return number(default, low.ge, high.le, meaning, row.label, row.scale, baked=is_baked, front=row.is_front)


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
