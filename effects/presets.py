"""Named settings of the effects, from `presets.yaml`, and how other keys are laid over them."""

from functools import cache
from importlib import resources
from typing import Any, Literal

import yaml
from pydantic.fields import FieldInfo

from dsp.params import setting


@cache
def _every_preset() -> dict[str, dict[str, Any]]:
    text = resources.files("effects").joinpath("presets.yaml").read_text(encoding="utf-8")
    return dict(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


def presets_of(kind: str) -> dict[str, Any]:
    """The settings under each name, for the effect whose `type` is `kind`."""
    return _every_preset().get(kind, {})


def preset_field(kind: str, meaning: str) -> FieldInfo:
    """A choice among one effect's presets, so that messages, the schema and the editor all know their names."""
    names = tuple(presets_of(kind))
    choices: Any = Literal[names] | None if names else Literal[None]
    return FieldInfo.from_annotated_attribute(choices, setting(None, meaning, "Preset", front=True))


def with_preset(kind: str, given: Any) -> Any:
    """An effect's keys, and those of the preset that they name. A wrong name is left for validation to refuse."""
    name = given.get("preset") if isinstance(given, dict) else None
    return _overlaid(presets_of(kind).get(name), given) if isinstance(name, str) else given


def _overlaid(under: Any, over: Any) -> Any:
    """Groups join key by key. A list has the length of `over`, and its items join those in the same places."""
    if isinstance(under, dict) and isinstance(over, dict):
        return under | {key: _overlaid(under.get(key), value) for key, value in over.items()}
    if isinstance(under, list) and isinstance(over, list | tuple):
        return [*map(_overlaid, under, over), *over[len(under) :]]
    return over
