"""Which parameters of an instrument or a session cannot change the sound now, and why.

Each model says so in its `inactive`. This gathers those answers, and allows for what routes and controllers can move.
"""

import math
from collections.abc import Collection, Iterable, Iterator
from typing import Any, TypeVar

from dsp.parameter_info import live_number_at
from dsp.params import Inactive, Params, inside
from synth.model.instrument import Instrument
from synth.model.modulation import with_value
from synth.model.session import Part, Session

Model = TypeVar("Model", bound=Params)
Found = dict[str, Inactive]  # by the path of a parameter, or of a group for all inside it

_DEPTHS = ("depth", "depth_cents", "depth_octaves")


def reason_at(found: Found, steps: list[str]) -> str:
    """That of the outermost inactive group on the way, or the parameter's own. Empty if it is active."""
    paths = (".".join(steps[: count + 1]) for count in range(len(steps)))
    return next((found[path].reason for path in paths if path in found), "")


def inactive_in_session(session: Session, learned: Iterable[str]) -> Found:
    """All but the instruments. `learned` has the paths that controllers move."""
    wet = [f"system_effects.{index}.effect.mix" for index in range(len(session.system_effects))]  # whatever they say
    found: Found = {}
    _gather(_with_unknown(session, [*learned, *wet]), "", found, ())
    return found


def inactive_in_part(part: Part, instrument: Instrument, learned: Iterable[str]) -> Found:
    """All that depends on the instrument, by paths from the part. `learned` has paths in the instrument."""
    found: Found = {}
    own = [key for key in ("mode", "portamento", "controllers") if getattr(part, key)]
    _add(found, "instrument.", [Inactive(" ".join(own), "The part has its own")])
    controllers = part.controllers or instrument.controllers
    owner = "controllers." if part.controllers else "instrument.controllers."
    _add(found, owner, controllers.inactive_without(instrument.followed_offsets()))
    if instrument.drums:
        _add(found, "", [Inactive("transpose", "Drums keep their keys")])

    played = _with_unknown(instrument, learned)
    routes = [route for route in played.modulation if route.has_depth]
    sources = [f"instrument.{route.source}" for route in routes if "." in route.source]
    moved = [route.target for route in routes if route.amount != 0]  # octaves leave a 0 where it is
    moved += [route.target for route in routes if _number_at(played, route.target) != 0]
    moved += [f"{route.source}.{key}" for route in routes for key in _DEPTHS]  # a route takes an LFO at full depth
    if controllers.can_add_vibrato():
        moved += [f"layers.{index}.pitch_lfo.depth_cents" for index in range(len(instrument.layers))]
    _gather(_with_unknown(played, moved), "instrument.", found, sources)

    for index, route in enumerate(instrument.modulation):
        if reason := reason_at(found, ["instrument", *route.target.split(".")]):
            depths = inside(f"modulation.{index}", "amount octaves")
            _add(found, "instrument.", [Inactive(depths, f"Its target has no effect. {reason}")])
    return found


def _number_at(model: Params, path: str) -> float | None:
    number = live_number_at(model, path.split("."))
    return number and number[1]


def _with_unknown(model: Model, paths: Iterable[str]) -> Model:
    """A copy with NaN for the live numbers among `paths`."""
    for path in dict.fromkeys(paths):
        if _number_at(model, path) is not None:
            model = with_value(model, path.split("."), math.nan)
    return model


def _add(found: Found, prefix: str, reasons: Iterable[Inactive]) -> None:
    """The first reason for a path stands."""
    for inactive in reasons:
        for key in inactive.keys.split():
            found.setdefault(prefix + key, inactive)


def _members(group: Any) -> Iterator[tuple[Any, Any]]:
    return iter(group) if isinstance(group, Params) else enumerate(group)


def _gather(group: Params | tuple[Any, ...], prefix: str, found: Found, sources: Collection[str]) -> None:
    """`sources` are the layers' LFOs and envelopes that routes follow. Those act even if their layer does not."""
    if isinstance(group, Params):
        _add(found, prefix, group.inactive())
    for key, value in _members(group):
        is_group = isinstance(value, Params) or (isinstance(value, tuple) and value and not isinstance(value[0], float))
        if not is_group or isinstance(value, Instrument):
            continue
        path = f"{prefix}{key}"
        if path in found and any(f"{source}.".startswith(f"{path}.") for source in sources):
            keys = [str(inner) for inner, _ in _members(value) if path not in sources or inner in _DEPTHS]
            _add(found, f"{path}.", [found.pop(path)._replace(keys=" ".join(keys))])
        if path not in found:
            _gather(value, f"{path}.", found, sources)
