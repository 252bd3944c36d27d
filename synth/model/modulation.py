"""Modulation: any source moves any live parameter of an instrument, by an amount in that parameter's unit."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from dsp.envelope import AmpEnvelope, Envelope
from dsp.lfo import Lfo
from dsp.parameter_info import info_of, live_number_at, member
from dsp.params import Params, number, setting
from dsp.scales import (
    OCTAVES,
    PLAIN,
    SHARE,
)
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

    name: str = setting("macro", "What routes and parameter paths call it.", "Name")
    value: float = number(0, 0, 1, "Where it stands.", "Value", SHARE)


class SourceLfo(Lfo):
    """An LFO for routes to follow, from -1 to 1. Each note has its own."""

    name: str = setting("lfo", "What routes call it.", "Name")

    def swing(self) -> float:
        return 1


class SourceEnvelope(AmpEnvelope):
    """An envelope for routes to follow, from 0 to 1. Each note has its own."""

    name: str = setting("envelope", "What routes call it.", "Name")


class Route(Params):
    """Moves one parameter. Several routes to the same one add up, and it stays within its range."""

    source: str = setting(
        "wheel",
        "velocity, release_velocity, key, pressure, timbre, bend, wheel, breath, foot, expression, cc0 to cc127; the "
        "name of a macro, LFO or envelope; or the path of a layer's LFO or envelope.",
        "Source",
    )
    target: str = setting("volume_db", "The path of a live parameter, such as layers.0.filter.cutoff_hz.", "Target")
    amount: float = number(
        0, -1e6, 1e6, "Added to the target, in its unit, when the source is at 1.", "Amount", PLAIN.over(-100, 100)
    )
    octaves: float = number(
        0, -16, 16, "Doublings of the target when the source is at 1: for frequencies and times.", "Octaves", OCTAVES
    )

    @property
    def has_depth(self) -> bool:
        return self.amount != 0 or self.octaves != 0


class Target(NamedTuple):
    value: float
    low: float
    high: float


def controller_number(source: str) -> int | None:
    match = re.fullmatch(r"cc(\d{1,3})", source)
    return int(match[1]) if match and int(match[1]) < 128 else _CONTROLLER_NAMES.get(source)


def _follow(model: Params, path: str) -> Any:
    """What lies at a path."""
    info, value = info_of(type(model)), model
    for step in path.split("."):
        if not (found := member(info, value, step)):
            names = type(value).model_fields if isinstance(value, Params) else ()
            raise ValueError(f"`{path}` has no `{step}`{did_you_mean(step, names)}")
        info, value = found
        if value is None:
            raise ValueError(f"`{path}` needs `{step}` to be set")
    return value


def target_at(model: Params, path: str) -> Target:
    steps = path.split(".")
    if not (found := live_number_at(model, steps)):
        _follow(model, path)  # raises if the path leads nowhere
    if steps[0] not in ("layers", "effects", "volume_db"):
        raise ValueError(f"`{path}` must be in `layers` or `effects`, or be `volume_db`")
    if not found:
        raise ValueError(f"`{path}` is not a live number, so it cannot move while notes sound")
    info, value = found
    return Target(value, *info.limits)


def source_named(model: Any, name: str) -> Macro | Lfo | Envelope | None:
    """None for a source that is built in."""
    if name in NOTE_SOURCES or controller_number(name) is not None:
        return None
    named = {each.name: each for each in (*model.macros, *model.lfos, *model.envelopes)}
    source = named.get(name) or ("." in name and _follow(model, name))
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
