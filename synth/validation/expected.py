"""What a model's annotation expects at one place, for reading data and for saying what is allowed."""

from collections.abc import Iterator
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from dsp.data_file import DataFile

_LIMITS = ("ge", "le", "min_length", "max_length")


class Expected:
    """An annotation taken apart: the kinds of value that it allows, and its limits."""

    def __init__(self, annotation: Any, field: FieldInfo | None = None) -> None:
        self.kinds: list[Any] = []
        self.limits: dict[str, Any] = {}
        self.choices: list[str] = []
        self.numbered_choices: list[int] = []
        self.models: list[type[BaseModel]] = []
        self.items: list[Expected] = []  # of a list; one for each place if it `is_fixed`
        self.is_fixed = False
        self.is_file = False
        self.entries: Expected | None = None  # of a map whose keys are free
        self._add(annotation)
        self._note(field)
        self.is_number = float in self.kinds or int in self.kinds

    def _add(self, kind: Any) -> None:
        origin, arguments = get_origin(kind), get_args(kind)
        if origin is Annotated:
            self._add(arguments[0])
            for note in arguments[1:]:
                self._note(note)
        elif origin in (Union, UnionType):
            for member in arguments:
                self._add(member)
        elif origin is Literal:
            self.choices += [choice for choice in arguments if isinstance(choice, str)]
            self.numbered_choices += [choice for choice in arguments if isinstance(choice, int)]
        elif origin is tuple:
            self.items = [Expected(item) for item in arguments if item is not ...]
            self.is_fixed = ... not in arguments
        elif origin is dict:
            self.entries = Expected(arguments[1])
        elif isinstance(kind, type) and issubclass(kind, BaseModel):
            self.models.append(kind)
        elif isinstance(kind, type) and issubclass(kind, DataFile):
            self.kinds.append(str)
            self.is_file = True
        else:
            self.kinds.append(kind)

    def _note(self, note: Any) -> None:
        for limit in note.metadata if isinstance(note, FieldInfo) else [note]:
            self.limits |= {name: getattr(limit, name) for name in _LIMITS if hasattr(limit, name)}

    def inner_models(self) -> Iterator[type[BaseModel]]:
        """Its own, and those of its items and entries."""
        yield from self.models
        for inner in [*self.items, *([self.entries] if self.entries else [])]:
            yield from inner.inner_models()

    def describe(self) -> str:
        options = []
        if self.is_number:
            noun = "a number" if float in self.kinds else "a whole number"
            has_range = "ge" in self.limits and "le" in self.limits
            options.append(f"{noun} from {self.limits['ge']:.10g} to {self.limits['le']:.10g}" if has_range else noun)
        if self.choices:
            options.append(("one of " if len(self.choices) > 1 else "") + ", ".join(self.choices))
        if bool in self.kinds:
            options.append("true or false")
        if str in self.kinds:
            options.append("the path of a file" if self.is_file else "text")
        if self.items:
            least, most = self.limits.get("min_length", 0), self.limits.get("max_length")
            count = f" of {len(self.items)} items" if self.is_fixed else f" of {least} to {most} items" if most else ""
            options.append(f"a list{count}")
        if self.models or self.entries:
            options.append("a map of `key: value` pairs")
        return " or ".join(options)


@cache
def expected_fields(model: type[BaseModel]) -> dict[str, Expected]:
    return {name: Expected(field.annotation, field) for name, field in model.model_fields.items()}


@cache
def file_keys(model: type[BaseModel]) -> frozenset[str]:
    """Those that name a file, at any depth."""
    fields = expected_fields(model)
    inner = (file_keys(each) for expected in fields.values() for each in expected.inner_models())
    return frozenset(name for name, expected in fields.items() if expected.is_file).union(*inner)
