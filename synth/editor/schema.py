"""The parameter models, described for the page, which builds every control from this."""

import re
from dataclasses import replace
from functools import cache
from typing import Any

from pydantic_core import to_jsonable_python

from dsp.data_file import AudioFile
from dsp.parameter_info import ParameterInfo, parameters_of, tags_of
from dsp.params import Params
from effects import EFFECTS
from effects.effect import Effect
from engines.common.layer import Layer
from engines.morph.mesh import Note
from synth import pictures
from synth.model.instrument import Instrument
from synth.model.modulation import NOTE_SOURCES
from synth.model.session import Session
from synth.parameters.bindings import POWERS

Spec = dict[str, Any]

# An engine or effect that marks none of its own rows as `front` shows so many of them.
_FIRST_OF_ENGINE, _FIRST_OF_EFFECT = 8, 3
_TOO_FEW_TO_FOLD = 4
_LONGEST_LIST = 999
_TITLES = {"AddLayer": "ADsynth", "SubLayer": "SUBsynth", "PadLayer": "PADsynth", "Eq": "Equaliser"}
_STAGES = {
    "filter": "filter.*",
    "pitch": "pitch_.*|transpose_.*|detune_.*|key_tracking|.*_hz|bend_scale",
    "amplifier": "amp_.*|volume_db|velocity_sensing|pan.*|punch|fade_in_s|instant_onset",
    "keys": ".*",
}
_ENVELOPE_ORDER = ("attack", "decay", "sustain", "release", "start", "peak", "end", "sync")
_NOTE_VALUES = ["4", "2", "1", *(f"1/{part}{kind}" for part in (2, 4, 8, 16, 32) for kind in (".", "", "t"))]


@cache
def schema() -> Spec:
    models: dict[str, Spec] = {}
    for model in (Instrument, Session):
        _describe(model, models)
    return {"models": models, "sources": ["wheel", *NOTE_SOURCES, "breath", "foot", "expression"]}


def _describe(model: type[Params], models: dict[str, Spec]) -> str:
    """Adds a model, and those inside it, to `models`. Returns its name there."""
    name = model.__name__
    if name not in models:
        words = " ".join(re.findall("[A-Z][^A-Z]*", name.removesuffix("Layer"))).capitalize()
        title = _TITLES.get(name) or getattr(model, "title", words)
        models[name] = {"title": title, "has_pictures": pictures.has_pictures(model)}
        hidden = {"format", *tags_of(model)}
        fields = [_field(info, models) for key, info in parameters_of(model).items() if key not in hidden]
        if model is Note:  # the names to choose from come with the status
            fields = [field | {"kind": "recording"} if field["name"] == "recording" else field for field in fields]
        models[name]["fields"] = _arranged(model, fields)
    return name


def _field(info: ParameterInfo, models: dict[str, Spec]) -> Spec:
    return {
        "name": info.path,
        "label": info.label,
        "about": info.meaning.replace("`", ""),
        "default": to_jsonable_python(info.default),
        "optional": info.is_optional,
        "baked": info.is_baked,
        "front": info.is_front,
        "in_header": info.path in ("muted", "bypass"),
    } | _control(info, models)


def _control(info: ParameterInfo, models: dict[str, Spec]) -> Spec:
    """The `kind` of control that a parameter has, and what the page needs to build it."""
    if info.items:
        return _list_control(info, models)
    if len(info.models) > 1:
        tags = {_describe(model, models): tags_of(model) for model in info.models}
        (key,) = {key for tag in tags.values() for key in tag}
        return {"kind": "group", "key": key, "models": {tag[key]: name for name, tag in tags.items()}}
    if info.models:
        return {"kind": "group", "model": _describe(info.models[0], models), "fresh": info.models[0].starting_values}
    if info.file_type:
        return {"kind": "file", "is_audio": issubclass(info.file_type, AudioFile)}
    if info.is_note_value:
        return {"kind": "choice", "options": _NOTE_VALUES}
    if info.low is not None:
        travel = {"low": info.useful_low, "high": info.useful_high, "log": info.curve == "log"}
        number = {"low": info.low, "high": info.high, "whole": info.is_whole, "live": info.is_live, "unit": info.unit}
        return {"kind": "number", **number, "travel": travel | {"power": POWERS[info.curve]}}
    if bool in info.kinds and not info.is_optional:
        return {"kind": "switch"}
    return {"kind": "choice", "options": info.choices} if info.choices else {"kind": "text"}


def _list_control(info: ParameterInfo, models: dict[str, Spec]) -> Spec:
    item = _field(info.item(0), models)
    if info.inner_models():
        return {"kind": "list", "item": item, "least": info.min_length, "most": info.max_length or _LONGEST_LIST}
    if len(info.items) == 2 and all(end.is_whole for end in info.items) and info.default:
        ends = [_field(replace(end, default=at), models) for end, at in zip(info.items, info.default, strict=True)]
        return {"kind": "span", "ends": [end | {"label": f"{info.label}: {end['label'].lower()}"} for end in ends]}
    return {"kind": "values", "item": item}


def _arranged(model: type[Params], fields: list[Spec]) -> list[Spec]:
    """Says which fields are up front and, in a layer, at which stage of the signal."""
    is_layer = issubclass(model, Layer)
    if issubclass(model, Layer | Effect) and not any(field["front"] for field in _own(model, fields)):
        for field in _own(model, fields)[: _FIRST_OF_ENGINE if is_layer else _FIRST_OF_EFFECT]:
            field["front"] = True
    for field in fields:
        name = field["name"]
        field["front"] |= field["kind"] in ("file", "recording") or len(fields) <= _TOO_FEW_TO_FOLD
        if is_layer:
            stages = (stage for stage, names in _STAGES.items() if re.fullmatch(names, name))
            field["stage"] = next(stages) if name in Layer.model_fields else "source"
        elif field["kind"] == "group" and field["default"] is None:  # it stays folded away until it is added
            field["front"] = False
    if not any(field["front"] for field in fields):
        fields[:_TOO_FEW_TO_FOLD] = [field | {"front": True} for field in fields[:_TOO_FEW_TO_FOLD]]
    return sorted(fields, key=lambda field: _place(field, by_stage=not is_layer))


def _own(model: type[Params], fields: list[Spec]) -> list[Spec]:
    """An engine's or effect's fields, without those that it shares with other kinds."""
    families = [Layer] if issubclass(model, Layer) else (base for base in model.__mro__[1:] if base not in EFFECTS)
    common = {name for base in families for name in getattr(base, "model_fields", ())}
    return [field for field in fields if field["name"] not in common]


def _place(field: Spec, by_stage: bool) -> tuple[bool, int]:
    """Controls are sorted by this: a wave or type comes first, and an envelope's stages come in their order."""
    stem = field["name"].partition("_")[0]
    is_kind = field["kind"] == "choice" and stem in ("wave", "type", "preset", "shape")
    return not is_kind, _ENVELOPE_ORDER.index(stem) if by_stage and stem in _ENVELOPE_ORDER else -1
