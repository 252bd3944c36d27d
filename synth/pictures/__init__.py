"""Pictures of groups of parameters, computed by the code that makes the sound, in one form that one widget can draw.

A picture is plain data, ready for JSON. Every key is always there, and every number is finite. Paths are relative to
the group, such as `cutoff_hz` or `points.2.0`.

    id       unique among the group's pictures, and the same after an edit
    title
    x, y     axes: {label, unit, low, high, log}. A curve may leave them, so clip it. They follow the values, so keep
             those from the start of a drag until its end.
    curves   [{label, style, x: [...], y: [...]}]. The style is `line`; `fill`, a line shaded down to the bottom;
             `stems`, an upright line from the bottom to each point; or `guide`, faint and dashed.
    bars     null, or {path, x: [...], values: [...], pairs}: bar i stands at x[i] and reaches from 0 to values[i].
             Drawing over them sets `path` to the whole list of values, each within the y axis; or, with `pairs`, to
             the list of [x[i], values[i]]. Zeros at the end of a plain list may be left out, but for the first.
    handles  [{label, x, y, sets: {x, y, wheel}, remove}]. Each of `sets` is null or a link,
             {path, value, scale, offset, exponential, low, high}, where `value` is the present one. A drag to the
             position p, in the axis's unit, sets `path` to p * scale + offset, or to 10 to that power if
             `exponential`, kept from `low` to `high`: see `dragged`. The wheel multiplies `value`, within the same
             limits. `remove` is null, or the action that deletes this handle.
    insert   null, or the action that adds a handle at a position.
    actions  [{name, label}], for buttons.

`act` turns an action into changes, {path: value}, which are valid when made in their order.
"""

from typing import Any

from dsp.params import Params
from synth.errors import SynthError


def pictures_for(group: Params, sample_rate: float) -> list[dict[str, Any]]:
    """Those of the group itself, not of the groups inside it. Most groups have none."""
    return []


def act(group: Params, name: str, at: tuple[float, float] | None = None) -> dict[str, Any]:
    """The changes that an action makes. A picture's `insert` needs the position `at`."""
    raise SynthError(f"there is no action `{name}` here")
