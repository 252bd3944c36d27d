"""A preset to start from, for any engine. Its keys, their ranges and their comments come from the models."""

import inspect
import textwrap
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from dsp.filters.filter import Filter
from dsp.parameter_info import parameters_of, tags_of
from effects import EFFECTS
from effects.reverb import Reverb
from engines import ENGINES
from engines.common.layer import Layer
from synth.errors import SynthError
from synth.formats.yaml_writer import differences, yaml_text
from synth.manual.reference import modeline
from synth.model.instrument import Instrument
from synth.model.modulation import Route
from synth.model.spelling import did_you_mean, quoted, slug
from synth.validation.expected import described

SCHEMA_FILE = "halosynth.schema.json"

Model = type[BaseModel]
Keys = dict[str, Any]  # in which a `Group` stands for a nested group, and a list of them for a list
Group = tuple[Model, Keys]

_COLUMNS = 120
_KEYS_OF_A_LAYER, _KEYS_OF_AN_ITEM = 10, 4
_ESSENTIAL = ("wave", "harmonics", "unison", "unison_spread_cents")  # shown first, in any engine that has them
_LONGEST_VALUE = 40
# A sine leaves a filter nothing to shape. So the first of these keys that has this default gets the richer value.
_RICHER = {"wave": ("sine", "saw"), "harmonics": ((1.0,), [1, 0.6, 0.4, 0.3, 0.2, 0.15])}
_STAGES = ("attack_s", "decay_s", "sustain", "release_s")
_FILTER = {"type": "lowpass", "cutoff_hz": 2500, "q": 0.9, "key_tracking": 0.5, "velocity_octaves": 2}

_OPENING = """\
# A Halosynth preset. While `halosynth play` plays this file, each save changes the sound.
# A key's unit is the end of its name. Delete any key but `layers`, `engine` and `type`, and it takes its default.
"""
_SCHEMA_ADVICE = f"# For completion in a text editor, run `halosynth schema -o {SCHEMA_FILE}`, which says how.\n"


def engines_by_name() -> dict[str, type[Layer]]:
    return {tags_of(engine)["engine"]: engine for engine in ENGINES}


def starting_preset(engine_name: str, file_stem: str, has_schema_beside: bool = False) -> str:
    engines, name = engines_by_name(), slug(engine_name)
    if name not in engines:
        hint = did_you_mean(name, engines) or "."
        raise SynthError(f"there is no engine {quoted(engine_name)}{hint} The engines are {', '.join(engines)}")
    title = " ".join(file_stem.encode(errors="replace").decode().replace("-", " ").replace("_", " ").split())
    labels = {"name": title[:1].upper() + title[1:], "category": "synth", "description": f"My sound on {name}"}
    sound = {
        "layers": [_layer(name, engines[name])],
        "effects": [(Reverb, {"type": "reverb", "time_s": 1.8, "mix": 0.15})],
        "modulation": [(Route, {"source": "wheel", "target": "layers.0.filter.cutoff_hz", "octaves": 1.5})],
    }
    effects = ", ".join(tags_of(effect)["type"] for effect in EFFECTS)
    paragraphs = [_lines(Instrument, labels), *(_lines(Instrument, {key: value}) for key, value in sound.items())]
    paragraphs[1] += _comment(f"Add more layers here, on any of the engines: {', '.join(engines)}.", "  ")
    paragraphs[2] += _comment(f"Add more effects here, of any type: {effects}.", "  ")
    paragraphs.append(_others(Instrument, {"format", *labels, *sound}, ""))
    opening = f"{modeline(SCHEMA_FILE)}\n{_OPENING}" if has_schema_beside else _OPENING + _SCHEMA_ADVICE
    return opening + "".join("\n" + "\n".join(lines) + "\n" for lines in paragraphs)


def _layer(name: str, engine: type[Layer]) -> Group:
    envelope = engine.model_fields["amp_envelope"].default
    keys = {"engine": name, **_own_keys(engine, _KEYS_OF_A_LAYER)}
    keys["amp_envelope"] = type(envelope), {stage: getattr(envelope, stage) for stage in _STAGES}
    keys["amp_envelope"][1].update(differences(envelope))
    keys["filter"] = Filter, _FILTER
    return engine, keys


def _own_keys(model: Model, most: int) -> Keys:
    """A model's files, its essential keys, and the first few that it does not inherit from shared parts."""
    values = {name: _start(field.default) for name, field in model.model_fields.items()}
    shared = [Layer, *(base for base in model.__mro__[1:] if base.__module__.startswith("dsp."))]
    inherited = {name for base in shared for name in getattr(base, "model_fields", ())}
    usable = [name for name, value in values.items() if value is not None]
    essential = [name for name in _ESSENTIAL if name in usable]
    own = [name for name in usable if name not in inherited and name not in essential]
    files = {name: None for name, each in parameters_of(model).items() if each.file_type and each.is_optional}
    keys = files | {name: values[name] for name in [*essential, *own][:most]}
    for name, (plain, richer) in _RICHER.items():
        if name in keys and model.model_fields[name].default == plain:
            return keys | {name: richer}
    return keys


def _start(default: Any) -> Any:
    """A key's starting value. It is None for what a beginner can do without: an empty or long list, or a group."""
    if isinstance(default, tuple) and len(default) == 1 and isinstance(default[0], BaseModel):
        return [(type(default[0]), keys)] if (keys := _own_keys(type(default[0]), _KEYS_OF_AN_ITEM)) else None
    is_simple = isinstance(default, str | int | float) or (
        isinstance(default, tuple) and default and all(isinstance(item, str | int | float) for item in default)
    )
    return differences(default) if is_simple and len(str(default)) <= _LONGEST_VALUE else None


def _lines(model: Model, keys: Keys, indent: str = "") -> list[str]:
    return [line for name, value in keys.items() for line in _key_lines(model, name, value, indent)]


def _key_lines(model: Model, name: str, value: Any, indent: str) -> Iterator[str]:
    meaning, inner = model.model_fields[name].description or "", indent + "  "
    if isinstance(value, tuple):
        yield from _commented(f"{name}:", meaning, indent)
        yield from _lines(value[0], value[1], inner)
        yield from _others(value[0], set(value[1]), inner)
    elif isinstance(value, list) and value and isinstance(value[0], tuple):
        yield from _commented(f"{name}:", meaning, indent)
        for item_model, keys in value:
            yield from _item_lines(item_model, keys, inner)
    else:
        info = parameters_of(model)[name]
        if len(info.names) == 1:  # `engine` or `type`
            meaning = " ".join(inspect.cleandoc(model.__doc__ or meaning).split("\n\n")[0].split())
        elif info.names or info.is_number or info.file_type:
            meaning += f" ({described(info).removeprefix('a number ').removeprefix('from ')})"
        yield from _commented(yaml_text({name: value}).strip(), meaning, indent)


def _item_lines(model: Model, keys: Keys, indent: str) -> list[str]:
    inner = indent + "  "
    lines = _lines(model, keys, inner)
    first = next(index for index, line in enumerate(lines) if not line.lstrip().startswith("#"))
    opening = [*(line.replace(inner, indent, 1) for line in lines[:first]), f"{indent}- {lines[first].lstrip()}"]
    return opening + lines[first + 1 :] + _others(model, set(keys), inner)


def _others(model: Model, shown: set[str], indent: str) -> list[str]:
    others = [name for name in model.model_fields if name not in shown]
    return _comment(f"Other keys here: {', '.join(others)}.", indent) if others else []


def _commented(line: str, meaning: str, indent: str) -> list[str]:
    beside = f"{indent}{line}  # {meaning}"
    return [beside] if len(beside) <= _COLUMNS else [*_comment(meaning, indent), indent + line]


def _comment(text: str, indent: str) -> list[str]:
    return textwrap.wrap(text, _COLUMNS, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# ")
