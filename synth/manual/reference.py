"""The parameter reference and the JSON Schema, both made from the models.

`python -m synth.manual.reference` rewrites docs/parameters.md.
"""

import inspect
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

from pydantic import BaseModel, TypeAdapter
from pydantic.fields import FieldInfo

from dsp.params import Params
from synth.formats.yaml_writer import differences, yaml_text
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import Session
from synth.validation.expected import Expected, expected_fields

PAGE = Path(__file__).parents[2] / "docs" / "parameters.md"

Model = type[BaseModel]

_LONGEST_DEFAULT = 48
_INTRODUCTION = """\
# Parameters

Every key of an [instrument](#instrument) and of a [session](#session). A key's unit is the end of its name, and its
path joins the keys and list positions that lead to it: `parts.0.layers.0.filter.cutoff_hz`.

A **live** number takes effect at once, and in a layer or an effect it can be [modulated](modulation.md). A change to a
**baked** key of a layer or an effect prepares that one anew. All inside a baked group is baked.

Keys that several groups share are listed once, and linked. Where a group lists such a key again, its own row counts.

This page is made from the models by `python -m synth.manual.reference`. `halosynth schema` prints the same as a JSON
Schema.
"""


def json_schema() -> dict[str, Any]:
    """Of a file, which holds an instrument or a session."""
    schema = TypeAdapter(Instrument | Session).json_schema()
    for model in _written_models():
        definition = schema["$defs"].get(model.__name__, {})
        for name, described in definition.get("properties", {}).items():
            if "default" in described:  # as a file would have it: a whole session's defaults would fill pages
                described["default"] = differences(model.model_fields[name].default)
        if _tags(model):  # it chooses the model, so it cannot be left out
            definition["required"] = list(_tags(model))
    # As in reading, only a key of its own makes a session. Else an editor would take each new file for one.
    marks = [{"required": [name]} for name in Session.model_fields if name not in Instrument.model_fields]
    schema["$defs"]["Session"]["anyOf"] = marks
    schema["$defs"]["Part"]["properties"]["instrument"]["examples"] = [each.name for each in catalog.factory_entries()]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "Halosynth preset", **schema}


def modeline(schema_file_name: str) -> str:
    """The comment that tells a text editor of a schema in the same folder."""
    return f"# yaml-language-server: $schema={quote(schema_file_name)}"


def page() -> str:
    models = _written_models()
    shared, live = _shared_bases(models), _live_models()
    ordered = list(dict.fromkeys(each for model in models for each in (model, *_bases(model, shared))))
    return "\n".join([_INTRODUCTION, *(_section(model, shared, live) for model in ordered)])


def _reachable(*, through_baked: bool) -> list[Model]:
    """Each once, with a group's members after it."""
    found: dict[Model, None] = {}

    def visit(model: Model) -> None:
        if model not in found:
            found[model] = None
            for name, expected in expected_fields(model).items():
                if through_baked or not model.model_fields[name].json_schema_extra:
                    for inner in expected.inner_models():
                        visit(inner)

    visit(Instrument)
    visit(Session)
    return list(found)


def _written_models() -> list[Model]:
    return _reachable(through_baked=True)


def _live_models() -> set[Model]:
    return {base for model in _reachable(through_baked=False) for base in model.__mro__}


def _ancestors(model: Model) -> list[Model]:
    return [base for base in model.__mro__[1:] if issubclass(base, Params) and base is not Params]


def _shared_bases(models: list[Model]) -> set[Model]:
    """The classes whose keys several groups have, and which so get a section of their own."""
    heirs = [base for model in models for base in (model, *_ancestors(model))]
    return {base for base in heirs if heirs.count(base) > 1}


def _bases(model: Model, shared: set[Model]) -> list[Model]:
    return [base for base in _ancestors(model) if base in shared]


def _tags(model: Model) -> dict[str, str]:
    """Such as `engine: pad`."""
    fields = expected_fields(model).items()
    return {name: each.choices[0] for name, each in fields if len(each.choices) == 1 and name in ("engine", "type")}


def _title(model: Model) -> str:
    words = re.sub(r"(?<!^)(?=[A-Z])", " ", model.__name__).capitalize()
    return re.sub(r"(?i)\b(lfo|eq|midi|mpe|osc|nrpn)\b", lambda match: match[0].upper(), words)


def _link(model: Model) -> str:
    return f"[{_title(model)}](#{_title(model).lower().replace(' ', '-')})"


def _section(model: Model, shared: set[Model], live: set[Model]) -> str:
    bases, tags = _bases(model, shared), _tags(model)
    opening = [f"`{name}: {value}`." for name, value in tags.items()]
    opening.append(" ".join(inspect.cleandoc(model.__doc__ or "").split("\n\n")[0].split()))
    if bases:
        opening.append(f"It also has the keys of {', '.join(map(_link, bases))}.")

    def row(owner: Model, name: str) -> str:
        return _row(name, owner.model_fields[name], expected_fields(owner)[name], model in live)

    def is_inherited(name: str) -> bool:
        owner = next((base for base in bases if name in base.model_fields), None)
        return owner is not None and row(owner, name) == row(model, name)

    rows = [row(model, name) for name in model.model_fields if name not in tags and not is_inherited(name)]
    table = ["| Key | Range | Default | Change | Meaning |", "|---|---|---|---|---|", *rows, ""] if rows else []
    return "\n".join([f"## {_title(model)}", "", " ".join(opening), "", *table])


def _row(name: str, field: FieldInfo, expected: Expected, is_in_live_group: bool) -> str:
    is_baked = bool(field.json_schema_extra) or not is_in_live_group
    if any(expected.inner_models()):
        change = "baked" if is_baked else ""
    elif str in expected.kinds and field.default == "":  # a label
        change = ""
    else:
        change = "live" if _holds_floats(expected) and not is_baked else "baked"
    cells = f"`{name}`", _range(expected), _default(field), change, field.description or ""
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _holds_floats(expected: Expected) -> bool:
    return float in expected.kinds or any(map(_holds_floats, expected.items))


def _range(expected: Expected) -> str:
    options, limits = [], expected.limits
    if expected.is_number:
        span = f"{limits['ge']:.10g} to {limits['le']:.10g}" if "ge" in limits and "le" in limits else "a number"
        options.append(span if float in expected.kinds else f"{span}, whole")
    options += [f"`{choice}`" for choice in (*expected.choices, *expected.numbered_choices)]
    options += ["`true`, `false`"] * (bool in expected.kinds) + ["file" if expected.is_file else "text"] * (
        str in expected.kinds
    )
    options += map(_link, expected.models)
    if expected.is_fixed:
        options.append(f"[{'; '.join(map(_range, expected.items))}]")
    elif expected.items:
        least, most = limits.get("min_length"), limits.get("max_length")
        count = f" of {least} to {most}" if least and most else f" of up to {most}" if most else ""
        options.append(f"list{count}: {_range(expected.items[0])}")
    if expected.entries:
        options.append(f"map: {_range(expected.entries)}")
    return ", ".join(options + ["`null`"] * (type(None) in expected.kinds))


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    text = yaml_text({"x": differences(field.default)}).removeprefix("x:").strip()
    return "built in" if len(text) > _LONGEST_DEFAULT or "\n" in text or text.startswith("- ") else f"`{text}`"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
