"""`ParameterInfo`: all that a model declares about one of its keys.

`dsp/params.py` writes the rows, and packs plain fields into records. All else that needs a row reads it through this.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from dsp.data_file import DataFile
from dsp.params import Params, Row
from dsp.scales import Curve
from dsp.tempo import NoteValue

TAGS = ("engine", "type")  # the keys that tell the members of a union of models apart


@dataclass(frozen=True, slots=True)
class ParameterInfo:
    """A parameter, or a group or list of them. The four ends are None for all but numbers."""

    path: str
    label: str
    unit: str
    default: Any
    is_live: bool  # whether it takes effect at once, with nothing prepared anew
    choices: tuple[Any, ...]  # (False, True) for a switch
    low: float | None  # what is legal
    high: float | None
    useful_low: float | None  # what a knob covers
    useful_high: float | None
    curve: Curve

    meaning: str = field(repr=False)
    is_required: bool = field(repr=False)
    is_baked: bool = field(repr=False)  # by its own row, or by that of a group around it
    kinds: tuple[type, ...] = field(repr=False)  # of float, int, bool, str and NoneType
    is_note_value: bool = field(repr=False)
    file_type: type[DataFile] | None = field(repr=False)
    models: tuple[type[Params], ...] = field(repr=False)  # what a group can be
    items: tuple["ParameterInfo", ...] = field(repr=False)  # of a list: one for all, or one for each if it `is_fixed`
    is_fixed: bool = field(repr=False)
    min_length: int = field(repr=False)
    max_length: int | None = field(repr=False)
    is_front: bool = field(repr=False)  # whether the editor shows it before anything is unfolded

    inactive_reason: str = ""  # why it cannot change the sound now; only `Synth.parameters` fills it in

    @property
    def is_number(self) -> bool:
        return float in self.kinds or int in self.kinds

    @property
    def is_whole(self) -> bool:
        return int in self.kinds and float not in self.kinds

    @property
    def is_optional(self) -> bool:
        return NoneType in self.kinds

    @property
    def limits(self) -> tuple[float, float]:
        """`low` and `high`, for a caller that knows this to be a number."""
        if self.low is None or self.high is None:
            raise TypeError(f"{self.path} is not a number with limits")
        return self.low, self.high

    @property
    def names(self) -> list[str]:
        """Those of its choices that are words."""
        return [choice for choice in self.choices if isinstance(choice, str)]

    def item(self, index: int) -> "ParameterInfo":
        return self.items[min(index, len(self.items) - 1)]

    def with_items(self) -> Iterator["ParameterInfo"]:
        """This row, then those of its items, at any depth."""
        yield self
        for item in self.items:
            yield from item.with_items()

    def inner_models(self) -> list[type[Params]]:
        """The models that this group, or an item of this list, can be."""
        return [model for each in self.with_items() for model in each.models]

    def inside(self, owner: "ParameterInfo", step: str, value: Any) -> "ParameterInfo":
        """This row as it applies one `step` below `owner`, where it holds `value`. An absent number is not live."""
        default, is_baked = self.default, self.is_baked or owner.is_baked
        if isinstance(owner.default, BaseModel):
            default = getattr(owner.default, step, default)
        elif isinstance(owner.default, tuple) and int(step) < len(owner.default):
            default = owner.default[int(step)]
        if isinstance(default, BaseModel) and type(default) is not type(value):
            default = None
        path = f"{owner.path}.{step}" if owner.path else step
        is_live = self.is_live and not is_baked and value is not None
        return replace(self, path=path, default=default, is_baked=is_baked, is_live=is_live)


@cache
def parameters_of(model: type[BaseModel]) -> dict[str, ParameterInfo]:
    """A model's rows by key. The path of each is its key."""
    return {name: _info(name, each.annotation, each) for name, each in model.model_fields.items()}


@cache
def info_of(annotation: Any) -> ParameterInfo:
    """The row of a type that is no model's key, such as the model of a whole file."""
    return _info("", annotation)


def tags_of(model: type[BaseModel]) -> dict[str, str]:
    """The key and value that tell a model from the others of its union, such as `engine: pad`."""
    return {key: info.names[0] for key, info in parameters_of(model).items() if key in TAGS and len(info.names) == 1}


def reachable_models(*roots: type[BaseModel], through_baked: bool = True) -> list[type[BaseModel]]:
    """The models in and below `roots`, each once, with a group's members after it."""
    found: dict[type[BaseModel], None] = {}

    def visit(model: type[BaseModel]) -> None:
        if model not in found:
            found[model] = None
            for info in parameters_of(model).values():
                for inner in info.inner_models() if through_baked or not info.is_baked else ():
                    visit(inner)

    for root in roots:
        visit(root)
    return list(found)


@cache
def file_keys(model: type[BaseModel]) -> frozenset[str]:
    """The keys that name a file, at any depth."""
    groups = map(parameters_of, reachable_models(model))
    return frozenset(key for group in groups for key, info in group.items() if info.file_type)


def member(owner: ParameterInfo, group: Any, step: str) -> tuple[ParameterInfo, Any] | None:
    """The row and the value one step inside `group`, which `owner` describes. None if there is no such step."""
    if isinstance(group, tuple):
        is_index = step.isdecimal() and len(step) < 10 and int(step) < len(group)
        return (owner.item(int(step)), group[int(step)]) if is_index else None
    info = parameters_of(type(group)).get(step) if isinstance(group, BaseModel) else None
    return (info, getattr(group, step)) if info else None


def live_number_at(model: BaseModel, steps: Sequence[str]) -> tuple[ParameterInfo, float] | None:
    """The row and the value of a live number. None if the steps lead to anything else."""
    info, value = info_of(type(model)), model
    for step in steps:
        if info.is_baked or not (found := member(info, value, step)):
            return None
        info, value = found
    return (info, value) if info.is_live and isinstance(value, int | float) else None


def _alternatives(annotation: Any, notes: list[Any]) -> Iterator[Any]:
    """The types that an annotation allows. What is attached to them is added to `notes`."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        for note in arguments[1:]:
            notes += note.metadata if isinstance(note, FieldInfo) else [note]
        yield from _alternatives(arguments[0], notes)
    elif origin in (Union, UnionType):
        for alternative in arguments:
            yield from _alternatives(alternative, notes)
    else:
        yield annotation


def _info(
    name: str, annotation: Any, key: FieldInfo | None = None, owner: ParameterInfo | None = None
) -> ParameterInfo:
    """`key` is a model's field. A list's item has none, and takes what its own row lacks from its `owner`."""
    notes = list(key.metadata) if key else []
    types = list(_alternatives(annotation, notes))

    def noted(attribute: str) -> Any:
        return next((getattr(note, attribute) for note in notes if hasattr(note, attribute)), None)

    def subclasses(base: type) -> list[Any]:
        return [each for each in types if isinstance(each, type) and issubclass(each, base)]

    literals = [choice for each in types if get_origin(each) is Literal for choice in get_args(each)]
    places = next((get_args(each) for each in types if get_origin(each) is tuple), ())
    files = subclasses(DataFile)
    types += [str] * bool(files) + [NoneType] * (None in literals)
    row = next((note for note in notes if isinstance(note, Row)), Row())
    low, high = noted("ge"), noted("le")
    is_baked = bool(key.json_schema_extra) if key else bool(owner and owner.is_baked)
    info = ParameterInfo(
        path=name,
        label=row.label or (owner.label if owner else name),
        unit=row.scale.unit,
        default=key.default if key and not key.is_required() else None,
        is_live=float in types and not is_baked,
        choices=(False, True) if bool in types else tuple(choice for choice in literals if choice is not None),
        low=low,
        high=high,
        useful_low=None if low is None else max(low, row.scale.low),
        useful_high=None if high is None else min(high, row.scale.high),
        curve=row.scale.curve,
        meaning=(key.description or "") if key else owner.meaning if owner else "",
        is_required=bool(key and key.is_required()),
        is_baked=is_baked,
        kinds=tuple(kind for kind in (float, int, bool, str, NoneType) if kind in types),
        is_note_value=get_args(NoteValue)[1] in notes,
        file_type=files[0] if files else None,
        models=tuple(subclasses(Params)),
        items=(),
        is_fixed=bool(places) and ... not in places,
        min_length=noted("min_length") or 0,
        max_length=noted("max_length"),
        is_front=row.is_front,
    )
    return replace(info, items=tuple(_info(name, place, owner=info) for place in places if place is not ...))
