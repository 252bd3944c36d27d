"""Builds the plain data of a picture, as the package's docstring describes it."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from dsp.parameter_info import parameters_of
from dsp.params import Params

Data = dict[str, Any]
Position = tuple[float, float]

MIDDLE_C_HZ = 261.6256  # the key for all that depends on one
_DIGITS = 5


class Action(NamedTuple):
    label: str  # of its button; none for those that handles and `insert` use
    changes: Callable[[Position], Data]


def axis(label: str, unit: str, low: float, high: float, *, log: bool = False) -> Data:
    return {"label": label, "unit": unit, "low": float(low), "high": float(high), "log": log}


def frequency_axis(sample_rate: float) -> Data:
    return axis("Frequency", "Hz", 20, min(20000, sample_rate / 2), log=True)


def curve(label: str, x: ArrayLike, y: ArrayLike, style: str = "fill") -> Data:
    return {"label": label, "style": style, "x": _short(x), "y": _short(y)}


def _short(values: ArrayLike) -> list[float]:
    """Few digits keep a message small."""
    finite = np.nan_to_num(np.asarray(values, float), posinf=1e9, neginf=-1e9)
    scale = 10.0 ** np.clip(_DIGITS - 1 - np.floor(np.log10(abs(finite) + 1e-30)), 0, 7)
    return list((np.round(finite * scale) / scale).tolist())


def decibels(power: np.ndarray) -> np.ndarray:
    return 10 * np.log10(np.maximum(power, 1e-20))


def peaks_over(values: np.ndarray, step_hz: float, x: Data, count: int = 600) -> tuple[np.ndarray, np.ndarray]:
    """Thins evenly spaced bins out for a logarithmic axis. Each stretch keeps its highest, so no peak is lost."""
    edges = np.geomspace(math.floor(x["low"] / step_hz) or 1, min(x["high"] / step_hz + 2, len(values)), count)
    edges = np.unique(np.round(edges).astype(int))
    return (edges[:-1] + edges[1:] - 1) * (step_hz / 2), np.maximum.reduceat(values[: edges[-1]], edges[:-1])


def bars(path: str, x: Iterable[float], values: Iterable[float], *, pairs: bool = False) -> Data:
    return {"path": path, "x": list(x), "values": list(values), "pairs": pairs}


def limits(group: Params, name: str) -> tuple[float, float]:
    return parameters_of(type(group))[name].limits


def link(
    path: str,
    value: float,
    unit: str,
    bounds: Position,
    *,
    scale: float = 1,
    offset: float = 0,
    exponential: bool = False,
) -> Data:
    law = {"scale": scale, "offset": offset, "exponential": exponential}
    return {"path": path, "value": value, "unit": unit, **law, "low": bounds[0], "high": bounds[1]}


def link_to(group: Params, name: str, prefix: str = "", **law: Any) -> Data:
    """A link to one of a group's own numbers. It covers what the knob does: the useful range, and the present value."""
    info, value = parameters_of(type(group))[name], getattr(group, name)
    ends = [end for end in (info.useful_low, info.useful_high, value) if end is not None]
    return link(prefix + name, value, info.unit, (min(ends), max(ends)), **law)


def dragged(link: Data, position: float) -> float:
    """What a link's parameter becomes when its handle is at `position`."""
    value = position * link["scale"] + link["offset"]
    return float(min(max(10**value if link["exponential"] else value, link["low"]), link["high"]))


def _position(link: Data) -> float:
    value = math.log10(link["value"]) if link["exponential"] else link["value"]
    return float((value - link["offset"]) / link["scale"])


def handle(label: str, x: Data | float, y: Data | float, wheel: Data | None = None, remove: str | None = None) -> Data:
    """Along an axis with a link it stands where that link's value puts it; along another, at the given number."""
    place = {name: _position(each) if isinstance(each, dict) else float(each) for name, each in (("x", x), ("y", y))}
    sets = {name: each if isinstance(each, dict) else None for name, each in (("x", x), ("y", y), ("wheel", wheel))}
    return {"label": label, **place, "sets": sets, "remove": remove}


def picture(
    name: str,
    title: str,
    x: Data,
    y: Data,
    curves: Iterable[Data],
    *,
    bars: Data | None = None,
    handles: Iterable[Data] = (),
    actions: Mapping[str, Action] | None = None,
) -> Data:
    """The axes grow to hold the handles."""
    actions, handles = actions or {}, list(handles)

    def holding(span: Data, key: str) -> Data:
        places = [span["low"], span["high"], *(each[key] for each in handles)]
        return span | {"low": min(places), "high": max(places)}

    return {
        "id": name,
        "title": title,
        "x": holding(x, "x"),
        "y": holding(y, "y"),
        "curves": list(curves),
        "bars": bars,
        "handles": handles,
        "insert": "insert" if "insert" in actions else None,
        "actions": [{"name": key, "label": action.label} for key, action in actions.items() if action.label],
    }
