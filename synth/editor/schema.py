"""The parameter models, described for the page, which builds every control from this."""

import re
from functools import cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from dsp.data_file import AudioFile, DataFile
from dsp.params import Params
from dsp.tempo import NoteValue
from effects import EFFECTS
from effects.effect import Effect
from engines import ENGINES
from engines.common.layer import Layer
from engines.morph.mesh import Note
from synth import pictures
from synth.editor.travel import label_of, travel_of
from synth.model.instrument import Instrument
from synth.model.modulation import NOTE_SOURCES
from synth.model.session import Session

Spec = dict[str, Any]

# Up front in any model that has them.
_FRONT = re.compile(
    "volume_db|return_db|mix|type|preset|wave|mode|cutoff_hz|q|frequency_hz|feedback|unison(_spread_cents)?|"
    "(attack|decay|release|time)_m?s|makeup_db|(sustain|start|peak|end)_(cents|octaves)|sustain|"
    "rate_hz|sync|depth(_cents|_octaves|_ms)?|ratio|"
    "transpose.*|keys|velocities|channel|scale|reference_key|enabled|amp_envelope|voices|zones|notes|formants|bands|shaper|filter"
)
_ALSO_FRONT = {
    "Layer": "pan velocity_sensing detune_cents bandwidth_cents pitch_lfo",
    "AddLayer": "voices",
    "SubLayer": "bandwidth_scale stages",
    "PadLayer": "wave mode",
    "Distortion": "input_db output_db",
    "DynamicFilter": "sensing_octaves",
    "Recording": "root_key loop",
    "Voice": "detune_cents pan stereo_spread",
    "Filter": "drive_db",
    "Lfo": "shape",
    "Shaper": "drive",
    "Vowels": "vowels vowels_per_octave clearness",
    "Band": "gain_db",
    "Modulator": "index_rad",
    "Tuning": "reference_hz",
    "Master": "tempo_bpm",
}
_FIRST_OF_ENGINE, _FIRST_OF_EFFECT = 8, 3  # of their own controls are up front too, unless they are listed above
_TOO_FEW_TO_FOLD = 4
_TITLES = {"AddLayer": "ADsynth", "SubLayer": "SUBsynth", "PadLayer": "PADsynth", "Eq": "Equaliser"}
_STAGES = {
    "filter": "filter.*",
    "pitch": "pitch_.*|transpose_.*|detune_.*|key_tracking|.*_hz|bend_scale",
    "amplifier": "amp_.*|volume_db|velocity_sensing|pan.*|punch|fade_in_s",
    "keys": ".*",
}
_COURSE = ("attack", "decay", "sustain", "release", "start", "peak", "end", "sync")
_NOTE_VALUES = ["4", "2", "1", *(f"1/{part}{kind}" for part in (2, 4, 8, 16, 32) for kind in (".", "", "t"))]


@cache
def schema() -> Spec:
    models: dict[str, Spec] = {}
    for model in (Instrument, Session):
        _describe(model, models)
    return {"models": models, "sources": ["wheel", *NOTE_SOURCES, "breath", "foot", "expression"]}


def _describe(model: type[Params], models: dict[str, Spec]) -> str:
    name = model.__name__
    if name not in models:
        words = " ".join(re.findall("[A-Z][^A-Z]*", name.removesuffix("Layer"))).capitalize()
        title = _TITLES.get(name) or getattr(model, "title", words)
        models[name] = {"title": title, "has_pictures": pictures.has_pictures(model)}
        fields = [_field(key, field, models) for key, field in model.model_fields.items() if key != "format"]
        if model is Note:  # the names to choose from come with the status
            fields = [field | {"kind": "recording"} if field["name"] == "recording" else field for field in fields]
        models[name]["fields"] = _arranged(model, [field for field in fields if field["kind"] != "tag"])
    return name


def _field(name: str, field: FieldInfo, models: dict[str, Spec]) -> Spec:
    default = None if field.is_required() else to_jsonable_python(field.default)
    spec: Spec = {"name": name, "label": label_of(name), "about": (field.description or "").replace("`", "")}
    spec |= {"default": default, "baked": bool(field.json_schema_extra), "in_header": name in ("muted", "bypass")}
    return _kind(spec, field.annotation, field.metadata, models)


def _limit(metadata: list[Any], name: str, otherwise: Any = None) -> Any:
    limits = (limit for each in metadata for limit in getattr(each, "metadata", [each]))
    return next((getattr(limit, name) for limit in limits if hasattr(limit, name)), otherwise)


def _bare(annotation: Any) -> Any:
    return get_args(annotation)[0] if get_origin(annotation) is Annotated else annotation


def _is_model(annotation: Any) -> bool:
    return isinstance(annotation, type) and issubclass(annotation, Params)


def _holds_models(annotation: Any) -> bool:
    return _is_model(annotation) or any(map(_holds_models, get_args(annotation)))


def _kind(spec: Spec, annotation: Any, metadata: list[Any], models: dict[str, Spec]) -> Spec:
    origin, inner = get_origin(annotation), get_args(annotation)
    if annotation == NoteValue:
        return spec | {"kind": "choice", "options": _NOTE_VALUES}
    if origin is Annotated:
        return _kind(spec, inner[0], [*metadata, *inner[1:]], models)
    if origin in (Union, UnionType):
        members = [member for member in inner if member is not NoneType]
        spec = spec | {"optional": spec.get("optional") or NoneType in inner}
        if len(members) == 1:
            return _kind(spec, members[0], metadata, models)
        if key := next((each.discriminator for each in metadata if isinstance(each, FieldInfo)), None):
            named = {get_args(each.model_fields[key].annotation)[0]: _describe(each, models) for each in members}
            return spec | {"kind": "group", "key": key, "models": named}
    if origin is Literal:
        return spec | {"kind": "choice" if len(inner) > 1 else "tag", "options": inner}
    if origin is tuple:
        return _sequence(spec, inner, metadata, models)
    if _is_model(annotation):
        return spec | {"kind": "group", "model": _describe(annotation, models)}
    if isinstance(annotation, type) and issubclass(annotation, DataFile):
        return spec | {"kind": "file", "is_audio": issubclass(annotation, AudioFile)}
    if annotation in (int, float):
        low, high, is_whole = _limit(metadata, "ge", -1e6), _limit(metadata, "le", 1e6), annotation is int
        number = {
            "kind": "number",
            "low": low,
            "high": high,
            "whole": is_whole,
            "live": not (is_whole or spec["baked"]),
        }
        return spec | number | travel_of(spec["name"], low, high, spec["default"], is_whole)
    if annotation is bool and spec.get("optional"):
        return spec | {"kind": "choice", "options": (True, False)}
    return spec | {"kind": "switch" if annotation is bool else "text"}


def _sequence(spec: Spec, items: tuple[Any, ...], metadata: list[Any], models: dict[str, Spec]) -> Spec:
    if _holds_models(items[0]):
        item = _kind(spec | {"default": None}, items[0], [], models)
        sizes = {"least": _limit(metadata, "min_length", 0), "most": _limit(metadata, "max_length", 999)}
        return spec | {"kind": "list", "item": item, **sizes}
    if [_bare(item) for item in items] == [int, int] and spec["default"]:
        noun = spec["label"].lower().replace("ies", "y").removesuffix("s")
        ends = zip(("Low", "High"), spec["default"], items, strict=True)
        knobs = [_kind(spec | {"label": f"{end} {noun}", "default": at}, item, [], models) for end, at, item in ends]
        return spec | {"kind": "span", "ends": knobs}
    return spec | {"kind": "values"}


def _arranged(model: type[Params], fields: list[Spec]) -> list[Spec]:
    """Says which fields are up front and, in a layer, at which stage of the signal."""
    is_layer = issubclass(model, Layer)
    also = {name for base in model.__mro__ for name in _ALSO_FRONT.get(base.__name__, "").split()}
    shared = Layer.model_fields if is_layer else Effect.model_fields if issubclass(model, Effect) else {}
    for field in fields:
        name = field["name"]
        is_absent = field["kind"] == "group" and field["default"] is None
        is_named = name in also or bool(_FRONT.fullmatch(name))
        field["front"] = is_named or field["kind"] in ("file", "recording") or len(fields) <= _TOO_FEW_TO_FOLD
        if is_layer:
            stages = (stage for stage, names in _STAGES.items() if name in shared and re.fullmatch(names, name))
            field["stage"] = next(stages, "source")
        if is_absent:  # a layer's are offered at once, and others' once they are there
            field["front"] = is_layer and (name in shared or name in model.__annotations__ or name == "resonance")
    if shared and model.__name__ not in _ALSO_FRONT:
        for field in _first_own(model, fields):
            field["front"] = True
    if not any(field["front"] for field in fields):
        fields[:_TOO_FEW_TO_FOLD] = [field | {"front": True} for field in fields[:_TOO_FEW_TO_FOLD]]
    return sorted(fields, key=lambda field: _place(field, has_course=not is_layer))


def _first_own(model: type[Params], fields: list[Spec]) -> list[Spec]:
    """An engine or effect declares first what matters most. What it shares with other kinds does not count."""
    is_layer = issubclass(model, Layer)
    families = (base for base in model.__mro__ if _is_model(base) and base not in (*ENGINES, *EFFECTS))
    common = {name for base in families for name in getattr(base, "model_fields", ())}

    def is_plain(field: Spec) -> bool:
        return field["kind"] == "number" or (is_layer and field["kind"] in ("choice", "values") and field["default"])

    own = [field for field in fields if field["name"] not in common and is_plain(field)]
    return own[: _FIRST_OF_ENGINE if is_layer else _FIRST_OF_EFFECT]


def _place(field: Spec, has_course: bool) -> tuple[bool, int]:
    """What a thing is comes first, and an envelope's stages come in their order."""
    stem = field["name"].partition("_")[0]
    is_kind = field["kind"] == "choice" and stem in ("wave", "type", "preset", "shape")
    return not is_kind, _COURSE.index(stem) if has_course and stem in _COURSE else -1
