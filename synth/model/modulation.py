"""Modulation: any source moves any live parameter of an instrument, by an amount in that parameter's unit."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple, get_args, get_origin

from dsp.envelope import AmpEnvelope, Envelope
from dsp.lfo import Lfo
from dsp.params import Params, number, setting
from synth.model.spelling import did_you_mean

MOST_ROUTES = 64
MOST_SOURCES = 16  # of each kind

# Each with the range that it moves in. `key` is in octaves from key 69.
NOTE_SOURCES = {
    "velocity": (0, 1),
    "release_velocity": (0, 1),
    "key": (-6, 6),
    "pressure": (0, 1),
    "timbre": (0, 1),
    "bend": (-1, 1),
}
_CONTROLLER_NAMES = {"wheel": 1, "breath": 2, "foot": 4, "expression": 11}


class Macro(Params):
    """A knob of the instrument's own, for routes to follow."""

    name: str = setting("macro", "What routes and parameter paths call it.")
    value: float = number(0, 0, 1, "Where it stands.")


class SourceLfo(Lfo):
    """An LFO for routes to follow, from -1 to 1. Each note has its own."""

    name: str = setting("lfo", "What routes call it.")

    def swing(self) -> float:
        return 1


class SourceEnvelope(AmpEnvelope):
    """An envelope for routes to follow, from 0 to 1. Each note has its own."""

    name: str = setting("envelope", "What routes call it.")


class Route(Params):
    """Moves one parameter. Several routes to the same one add up, and it stays within its range."""

    source: str = setting(
        "wheel",
        "velocity, release_velocity, key, pressure, timbre, bend, wheel, breath, foot, expression, cc0 to cc127; the "
        "name of a macro, LFO or envelope; or the path of a layer's LFO or envelope.",
    )
    target: str = setting("volume_db", "The path of a live parameter, such as layers.0.filter.cutoff_hz.")
    amount: float = number(0, -1e6, 1e6, "Added to the target, in its unit, when the source is at 1.")
    octaves: float = number(0, -16, 16, "Doublings of the target when the source is at 1: for frequencies and times.")


class Target(NamedTuple):
    value: float
    low: float
    high: float


def controller_number(source: str) -> int | None:
    match = re.fullmatch(r"cc(\d{1,3})", source)
    return int(match[1]) if match and int(match[1]) < 128 else _CONTROLLER_NAMES.get(source)


def _follow(model: Params, path: str) -> tuple[Any, Any, bool]:
    """What lies at a path, the pydantic field that describes it, and whether it is baked."""
    value: Any = model
    annotation = field = None
    is_baked = False
    for step in path.split("."):
        if isinstance(value, Params) and step in type(value).model_fields:
            field = type(value).model_fields[step]
            value, annotation = getattr(value, step), field.annotation
            is_baked |= bool(field.json_schema_extra)
        elif isinstance(value, tuple) and step.isdecimal() and int(step) < len(value):
            sequence = next((kind for kind in (annotation, *get_args(annotation)) if get_origin(kind) is tuple), None)
            kinds = [kind for kind in get_args(sequence) if kind is not ...] or [None]
            value, annotation = value[int(step)], kinds[min(int(step), len(kinds) - 1)]
            field = next(iter(getattr(annotation, "__metadata__", ())), None)
            annotation = annotation.__origin__ if field else annotation
        else:
            names = type(value).model_fields if isinstance(value, Params) else ()
            raise ValueError(f"`{path}` has no `{step}`{did_you_mean(step, names)}")
        if value is None:
            raise ValueError(f"`{path}` needs `{step}` to be set")
    return value, (field if annotation is float or float in get_args(annotation) else None), is_baked


def target_at(model: Params, path: str) -> Target:
    value, field, is_baked = _follow(model, path)
    if path.split(".")[0] not in ("layers", "effects", "volume_db"):
        raise ValueError(f"`{path}` must be in `layers` or `effects`, or be `volume_db`")
    if field is None or is_baked or not isinstance(value, int | float):
        raise ValueError(f"`{path}` is not a live number, so it cannot move while notes sound")
    low, high = (next(getattr(limit, end) for limit in field.metadata if hasattr(limit, end)) for end in ("ge", "le"))
    return Target(value, low, high)


def source_named(model: Any, name: str) -> Macro | Lfo | Envelope | None:
    """None for a source that is built in."""
    if name in NOTE_SOURCES or controller_number(name) is not None:
        return None
    named = {each.name: each for each in (*model.macros, *model.lfos, *model.envelopes)}
    source = named.get(name) or ("." in name and _follow(model, name)[0])
    if not isinstance(source, Macro | Lfo | Envelope):
        hint = did_you_mean(name, [*named, *NOTE_SOURCES, *_CONTROLLER_NAMES])
        raise ValueError(f"there is no source `{name}`{hint}")
    return source


def check_modulation(model: Any) -> None:
    """Each message begins with the path of the key that it is about."""
    taken = set(NOTE_SOURCES)
    for key in ("macros", "lfos", "envelopes"):
        for index, source in enumerate(getattr(model, key)):
            if source.name in taken or controller_number(source.name) is not None:
                raise ValueError(f"{key}.{index}.name: another source is called `{source.name}`")
            taken.add(source.name)
    for index, route in enumerate(model.modulation):
        for key, find in (("source", source_named), ("target", target_at)):
            try:
                find(model, getattr(route, key))
            except ValueError as error:
                raise ValueError(f"modulation.{index}.{key}: {error}") from None


def with_value(group: Any, steps: Sequence[str], value: float) -> Any:
    """A copy with one number changed, which is not validated."""
    if not steps:
        return value
    if isinstance(group, tuple):
        index = int(steps[0])
        return *group[:index], with_value(group[index], steps[1:], value), *group[index + 1 :]
    return group.model_copy(update={steps[0]: with_value(getattr(group, steps[0]), steps[1:], value)})
