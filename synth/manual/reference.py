"""The parameter reference and the JSON Schema, both made from the models.

`python -m synth.manual.reference` rewrites docs/parameters.md.
"""

import inspect
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote

from pydantic import BaseModel, TypeAdapter

from dsp.parameter_info import ParameterInfo, parameters_of, reachable_models, tags_of
from dsp.params import Params
from synth.formats.yaml_writer import differences, yaml_text
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import Session

PAGE = Path(__file__).parents[2] / "docs" / "parameters.md"

Model = type[BaseModel]

_LONGEST_DEFAULT = 48
_TABLE_HEAD = "| Key | Range | Default | Change | Knob | Meaning |", "|---|---|---|---|---|---|"
_INTRODUCTION = """\
# Parameters

Every key of an [instrument](#instrument) and of a [session](#session). A key's unit is the end of its name, and its
path joins the keys and list positions that lead to it: `parts.0.layers.0.filter.cutoff_hz`.

A **live** number takes effect at once, and in a layer or an effect it can be [modulated](modulation.md). A change to a
**baked** key of a layer or an effect prepares that one anew. All inside a baked group is baked.

**Knob** is the useful range, which the editor's knob and a [learned controller](live-control.md#midi-learn) cover, and
its curve. Where it is empty, they cover the whole range linearly.

Keys that several groups share are listed once, and linked. Where a group lists such a key again, its own row counts.

This page is made from the models by `python -m synth.manual.reference`. `halosynth schema` prints the same as a JSON
Schema.
"""


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a file, which holds an instrument or a session."""
    schema = TypeAdapter(Instrument | Session).json_schema()
    for model in reachable_models(Instrument, Session):
        definition = schema["$defs"].get(model.__name__, {})
        for name, described in definition.get("properties", {}).items():
            described |= _schema_notes(parameters_of(model)[name])
        if tags_of(model):  # it chooses the model, so it cannot be left out
            definition["required"] = list(tags_of(model))
    # As in reading, only a key of its own makes a session. Else an editor would take each new file for one.
    marks = [{"required": [name]} for name in Session.model_fields if name not in Instrument.model_fields]
    schema["$defs"]["Session"]["anyOf"] = marks
    schema["$defs"]["Part"]["properties"]["instrument"]["examples"] = [each.name for each in catalog.factory_entries()]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "Halosynth preset", **schema}


def _schema_notes(info: ParameterInfo) -> dict[str, Any]:
    notes: dict[str, Any] = {"title": info.label} if info.label else {}
    if not info.is_required:  # as a file would have it: a whole session's defaults would fill pages
        notes["default"] = differences(info.default)
    if info.low is not None:
        notes |= {"unit": info.unit, "useful_range": [info.useful_low, info.useful_high], "curve": info.curve}
    return notes


def modeline(schema_file_name: str) -> str:
    """The comment that tells a text editor of a schema in the same folder."""
    return f"# yaml-language-server: $schema={quote(schema_file_name)}"


def page() -> str:
    models = reachable_models(Instrument, Session)
    shared, live = _shared_bases(models), _live_models()
    ordered = list(dict.fromkeys(each for model in models for each in (model, *_bases(model, shared))))
    return "\n".join([_INTRODUCTION, *(_section(model, shared, live) for model in ordered)])


def _live_models() -> set[Model]:
    return {base for model in reachable_models(Instrument, Session, through_baked=False) for base in model.__mro__}


def _ancestors(model: Model) -> list[Model]:
    return [base for base in model.__mro__[1:] if issubclass(base, Params) and base is not Params]


def _shared_bases(models: list[Model]) -> set[Model]:
    """The classes whose keys several groups have, and which so get a section of their own."""
    heirs = [base for model in models for base in (model, *_ancestors(model))]
    return {base for base in heirs if heirs.count(base) > 1}


def _bases(model: Model, shared: set[Model]) -> list[Model]:
    return [base for base in _ancestors(model) if base in shared]


def _title(model: Model) -> str:
    words = re.sub(r"(?<!^)(?=[A-Z])", " ", model.__name__).capitalize()
    return re.sub(r"(?i)\b(lfo|eq|midi|mpe|osc|nrpn)\b", lambda match: match[0].upper(), words)


def _link(model: Model) -> str:
    return f"[{_title(model)}](#{_title(model).lower().replace(' ', '-')})"


def _section(model: Model, shared: set[Model], live: set[Model]) -> str:
    bases, tags = _bases(model, shared), tags_of(model)
    opening = [f"`{name}: {value}`." for name, value in tags.items()]
    opening.append(" ".join(inspect.cleandoc(model.__doc__ or "").split("\n\n")[0].split()))
    if bases:
        opening.append(f"It also has the keys of {', '.join(map(_link, bases))}.")

    def row(owner: Model, name: str) -> str:
        return _row(parameters_of(owner)[name], model in live)

    def is_inherited(name: str) -> bool:
        owner = next((base for base in bases if name in base.model_fields), None)
        return owner is not None and row(owner, name) == row(model, name)

    rows = [row(model, name) for name in model.model_fields if name not in tags and not is_inherited(name)]
    table = [*_TABLE_HEAD, *rows, ""] if rows else []
    return "\n".join([f"## {_title(model)}", "", " ".join(opening), "", *table])


def _row(info: ParameterInfo, is_in_live_group: bool) -> str:
    if info.inner_models():
        change = "" if is_in_live_group and not info.is_baked else "baked"
    elif str in info.kinds and info.default == "":  # a label
        change = ""
    else:
        change = "live" if is_in_live_group and any(each.is_live for each in info.with_items()) else "baked"
    cells = f"`{info.path}`", _range(info), _default(info), change, _knob(info), info.meaning
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _range(info: ParameterInfo) -> str:
    options = []
    if info.is_number:
        span = "a number" if info.low is None else f"{info.low:.10g} to {info.high:.10g}"
        options.append(f"{span}, whole" if info.is_whole else span)
    options += [f"`{choice}`" for choice in (("true", "false") if bool in info.kinds else info.choices)]
    if str in info.kinds:
        options.append("file" if info.file_type else "text")
    options += map(_link, info.models)
    if info.is_fixed:
        options.append(f"[{'; '.join(map(_range, info.items))}]")
    elif info.items:
        least, most = info.min_length, info.max_length
        count = f" of {least} to {most}" if least and most else f" of up to {most}" if most else ""
        options.append(f"list{count}: {_range(info.item(0))}")
    return ", ".join(options + ["`null`"] * info.is_optional)


def _knob(info: ParameterInfo) -> str:
    """The useful range and the curve, in words. It is empty for a knob that is linear over the whole range."""
    if info.curve == "linear" and (info.useful_low, info.useful_high) == (info.low, info.high):
        return ""
    return f"{info.useful_low:.10g} to {info.useful_high:.10g}" + ("" if info.curve == "linear" else f", {info.curve}")


def _default(info: ParameterInfo) -> str:
    if info.is_required:
        return "required"
    text = yaml_text({"x": differences(info.default)}).removeprefix("x:").strip()
    return "built in" if len(text) > _LONGEST_DEFAULT or "\n" in text or text.startswith("- ") else f"`{text}`"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
