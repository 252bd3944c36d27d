"""A model to YAML as a person would write it: only what differs from the defaults, and small things on one line."""

import json
import re
from typing import Any

from pydantic import BaseModel

from dsp.oscillator.oscillator import Oscillator
from effects.effect import Effect
from synth.validation.written import plain_value

_COLUMNS = 120
_INDENT = "  "
_ALWAYS_SHOWN = ("engine", "type")
_FIRST = ("format", *_ALWAYS_SHOWN, "preset", "name", *Oscillator.model_fields)
_PLAIN_TEXT = re.compile(r"[^\W\d_][\w./()+'-]*( [\w./()+'-]+)*")
_OLD_SWITCHES = ("y", "n", "yes", "no", "on", "off")  # which other readers would not take for text


def differences(value: Any, preset: Any = None) -> Any:
    """Plain data that validates to an equal model. `preset` is what an effect's preset has in this place."""
    if isinstance(value, Effect) and value.preset:
        preset = type(value).model_validate({"preset": value.preset})
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        given = {name: getattr(preset, name) for name in preset.model_fields_set - {"preset"}} if preset else {}
        names = sorted(fields, key=lambda name: _FIRST.index(name) if name in _FIRST else len(_FIRST))
        return {
            name: differences(getattr(value, name), given.get(name))
            for name in names
            if name in _ALWAYS_SHOWN or getattr(value, name) != given.get(name, fields[name].default)
        }
    if isinstance(value, dict):
        return {key: differences(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [differences(item, dict(enumerate(preset or ())).get(index)) for index, item in enumerate(value)]
    return value


def yaml_text(data: dict[str, Any]) -> str:
    return "".join(f"{line}\n" for line in _map_lines(data, ""))


def _map_lines(data: dict[str, Any], indent: str) -> list[str]:
    return [line for key, value in data.items() for line in _lines(f"{indent}{_scalar(key)}:", value, indent + _INDENT)]


def _lines(head: str, value: Any, indent: str) -> list[str]:
    """The lines of a value after its `head`, a key or a dash. `indent` is that of the value's own lines."""
    if not _holds_maps(value) and (len(line := f"{head} {_flow(value)}") <= _COLUMNS or not _is_group(value)):
        return [line]
    if isinstance(value, dict):
        first, *rest = _map_lines(value, indent)
        return [f"{head} {first.lstrip()}", *rest] if head.lstrip() == "-" else [head, first, *rest]
    if _holds_maps(value):
        return [head, *(line for item in value for line in _lines(f"{indent}-", item, indent + _INDENT))]
    lines = [f"{head} ["]
    for index, item in enumerate(value):
        piece = _flow(item) + ("," if index < len(value) - 1 else "]")
        if index and len(lines[-1]) + 1 + len(piece) > _COLUMNS:
            lines.append(indent + piece)
        else:
            lines[-1] += f" {piece}" if index else piece
    return lines


def _is_group(value: Any) -> bool:
    return isinstance(value, dict | list) and bool(value)


def _holds_maps(value: Any) -> bool:
    members = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return any(isinstance(member, dict) or _holds_maps(member) for member in members)


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_scalar(key)}: {_flow(item)}" for key, item in value.items()) + "}"
    return "[" + ", ".join(map(_flow, value)) + "]" if isinstance(value, list) else _scalar(value)


def _scalar(value: Any) -> str:
    if isinstance(value, str):
        if _PLAIN_TEXT.fullmatch(value) and plain_value(value) == value and value.lower() not in _OLD_SWITCHES:
            return value
        escaped = json.dumps(value, ensure_ascii=False)  # JSON's strings are YAML's
        return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in escaped)
    if isinstance(value, float):
        digits, _, exponent = repr(value).partition("e")
        # YAML 1.1 takes an exponent only after a point.
        return f"{digits if '.' in digits else digits + '.0'}e{exponent}" if exponent else digits.removesuffix(".0")
    return json.dumps(value)
