"""Data to a model, or to one message that names the place, the key and what is allowed there.

The data is first read along the model's parameters. That forgives what is unambiguous (another case, a quoted
number, `off`), and notes what each place expects. pydantic then does the validating.
"""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from dsp.data_file import Folders
from dsp.parameter_info import TAGS, ParameterInfo, info_of, parameters_of
from synth.errors import SynthError
from synth.model.spelling import closest, did_you_mean, quoted, slug
from synth.places import factory_data_folder
from synth.validation.expected import described
from synth.validation.written import Node, plain_value

Model = TypeVar("Model", bound=BaseModel)
KeyPath = tuple[str | int, ...]

_MOST_SHOWN = 5
_MOST_KEYS = 200  # more than any model has, so a larger map is refused by these alone
_SWITCHES = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_ABSENT = ("none", "off", "no", "false")
_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+")


def validated(
    model_class: type[Model], data: Any, where: str = "", *, written: Node | None = None, folder: Path = Path()
) -> Model:
    """The model of `data`, whose paths start from `folder`.

    A SynthError starts with `where`, and has the lines if it knows how the data was written.
    """
    reading = _Reading()
    data = reading.value(info_of(model_class), data, (), written or Node(None))
    try:
        if len(reading.problems) <= _MOST_SHOWN:
            model = model_class.model_validate(data, context=Folders(folder, factory_data_folder()))
            if not reading.problems:
                return model
    except ValidationError as error:
        for details in error.errors(include_url=False)[:1000]:
            reading.explain(details)
    except UnicodeEncodeError as error:  # pydantic cannot hold a message that names a file whose name is no text
        reading.problems[()] = 0, error.object
    problems = sorted(reading.problems.items(), key=lambda problem: problem[1][0])
    messages = [located(where, line, path, text) for path, (line, text) in problems[:_MOST_SHOWN]]
    raise SynthError("\n".join(messages + ["and more"] * (len(problems) > _MOST_SHOWN)))


def located(where: str, line: int, path: KeyPath, problem: str) -> str:
    place = ", ".join(filter(None, (where, f"line {line}" if line else "")))
    return ": ".join(filter(None, (place, ".".join(map(str, path)), problem)))


class _Reading:
    """One pass over the data."""

    def __init__(self) -> None:
        self.places: dict[KeyPath, tuple[ParameterInfo, Any, int]] = {}
        self.problems: dict[KeyPath, tuple[int, str]] = {}

    def value(self, expected: ParameterInfo, value: Any, path: KeyPath, node: Node) -> Any:
        if len(self.problems) > _MOST_SHOWN:
            return value
        self.places[path] = expected, value, node.line
        if hasattr(value, "tolist"):  # numpy's arrays and numbers
            value = value.tolist()
        if isinstance(value, Mapping):
            if expected.models:
                return self.model(expected.models, dict(islice(value.items(), _MOST_KEYS)), path, node)
        elif isinstance(value, list | tuple):
            if expected.max_length is not None and len(value) > expected.max_length:
                self.mismatch(path)
                return []
            if expected.items:
                return [self.value(expected.item(i), x, (*path, i), node.child(i)) for i, x in enumerate(value)]
        elif value is not None and not isinstance(value, BaseModel):
            return self.scalar(expected, value, path, node)
        return value

    def scalar(self, expected: ParameterInfo, value: Any, path: KeyPath, node: Node) -> Any:
        if expected.is_number and type(value) in (int, float):
            return value
        word = str(value).strip().lower()
        if expected.is_number and type(number := plain_value(word.replace("\N{MINUS SIGN}", "-"))) in (int, float):
            return number
        if str in expected.kinds:
            if node.text is not None:
                return node.text
            is_whole = type(value) is int or (type(value) is float and value.is_integer())  # such as a `sync` of 2
            return str(int(value)) if is_whole else value
        for choice in expected.names:
            if _squeezed(choice) == _squeezed(word):
                return choice
        if bool in expected.kinds:
            return _SWITCHES.get(word, value)
        if expected.is_optional and word in _ABSENT:
            return None
        if expected.is_number and isinstance(value, bool | str):  # pydantic would take a switch for 0 or 1
            self.mismatch(path)
        return value

    def model(self, models: Sequence[type[BaseModel]], given: Mapping[Any, Any], path: KeyPath, node: Node) -> Any:
        model = models[0] if len(models) == 1 else self.choose(models, given, path, node)
        if model is None:
            return given
        fields, data = parameters_of(model), {}
        for key, value in given.items():
            name = key if key in fields else slug(str(key)).replace("-", "_")
            if name not in fields:
                self.problems[*path, quoted(key)[1:-1]] = node.child(key).line, _unknown_key(str(key), model)
                continue
            expected = fields[name]
            is_left_empty = value is None and not expected.is_optional
            if not (is_left_empty and (expected.models or expected.items or str in expected.kinds)):
                data[name] = self.value(expected, value, (*path, name), node.child(key))
        if len(self.problems) > _MOST_SHOWN:  # and not all keys may have been read
            return data
        missing = [name for name, info in fields.items() if info.is_required and name not in data]
        for name in missing:
            if not any(
                closest(str(key), fields) == name for key in given if key not in data and given[key] is not None
            ):
                self.problems[*path, name] = node.line, f"this is missing; it must be {described(fields[name])}"
        return data

    def choose(self, models: Sequence[type[BaseModel]], given: Mapping[Any, Any], path: KeyPath, node: Node) -> Any:
        """The model that the data's `engine` or `type` names."""
        kind_key = next((key for key in TAGS if all(key in model.model_fields for model in models)), None)
        if kind_key is None:
            return None
        kinds = {choice: model for model in models for choice in parameters_of(model)[kind_key].names}
        expected = info_of(Literal[tuple(kinds)])
        key = next((key for key in given if slug(str(key)) == kind_key), None)
        if key is None:
            misspelt = next((key for key in given if closest(str(key), [kind_key])), None)
            hint = f"; did you mean it by {quoted(misspelt)}?" if misspelt else ""
            self.problems[*path, kind_key] = node.line, f"this is missing; it must be {described(expected)}{hint}"
            return None
        kind = self.value(expected, given[key], (*path, kind_key), node.child(key))
        if isinstance(kind, str) and kind in kinds:
            return kinds[kind]
        self.mismatch((*path, kind_key))
        return None

    def mismatch(self, path: KeyPath) -> None:
        expected, value, line = self.places[path]
        problem = f"must be {described(expected)}, not {_shown(value)}"
        if isinstance(value, str):
            problem += did_you_mean(value, expected.names)
            if expected.is_number and _DECIMAL_COMMA.fullmatch(value.strip()):
                problem += f"; for a decimal comma write {quoted(value.replace(',', '.'))}"
        self.problems.setdefault(path, (line, problem))

    def explain(self, details: ErrorDetails) -> None:
        path: KeyPath = ()
        for step in details["loc"]:  # it also holds the names of a union's members
            if (*path, step) in self.places:
                path = (*path, step)
        if any(known[: len(path)] == path or path[: len(known)] == known for known in self.problems):
            return  # the same fault, or one that follows from it
        if details["type"] not in ("value_error", "assertion_error"):
            self.mismatch(path)
            return
        # A model's own check may begin with the path of the key that it is about.
        problem = details["msg"].partition(", ")[2]
        steps = re.split(r"[:\s]", problem, maxsplit=1)[0].split(".")
        inner = (*path, *(int(step) if step.isdecimal() else step for step in steps))
        self.problems[path] = self.places.get(inner, self.places[path])[2], problem


def _squeezed(name: str) -> str:
    return slug(name).replace("-", "")


def _shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if isinstance(value, Mapping | BaseModel):
        return "a map"
    return "empty" if value is None else quoted(str(value).lower() if isinstance(value, bool) else value)


def _unknown_key(key: str, model: type[BaseModel]) -> str:
    if ":" in key:
        return "there is no such key; put a space after the colon"
    return "there is no such key" + (did_you_mean(key, model.model_fields) or f"; use {', '.join(model.model_fields)}")
