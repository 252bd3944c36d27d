"""Pictures of groups of parameters, computed by the code that makes the sound, in one form that one widget can draw.

A picture is plain data, ready for JSON. Every key is always there, and every number is finite. Paths are relative to
the group, such as `cutoff_hz` or `points.2.0`.

    id       unique among the group's pictures, and the same after an edit
    title
    x, y     axes: {label, unit, low, high, log}. They hold every handle, but a curve may leave them, so clip it.
             They follow the values, so keep those from the start of a drag until its end.
    curves   [{label, style, x: [...], y: [...]}]. The style is `line`; `fill`, a line shaded down to the bottom;
             or `guide`, faint and dashed.
    bars     null, or {path, x: [...], values: [...], pairs}: bar i stands at x[i] and reaches from 0 to values[i].
             Drawing over them sets `path` to the whole list of values, each within the y axis; or, with `pairs`, to
             the list of [x[i], values[i]]. Zeros at the end of a plain list may be left out, but for the first.
    handles  [{label, x, y, sets: {x, y, wheel}, remove}]. Each of `sets` is null or a link,
             {path, value, unit, scale, offset, exponential, low, high}, where `value` is the present one, which the
             handle reads as in `unit`. A drag to the position p, in the axis's unit, sets `path` to p * scale + offset,
             or to 10 to that power if `exponential`, kept from `low` to `high`: see `dragged`. The wheel multiplies
             `value`, within the same limits. `remove` is null, or the action that deletes this handle.
    insert   null, or the action that adds a handle at a position.
    actions  [{name, label}], for buttons.

`act` turns an action into changes, {path: value}, which are valid when made in their order.
"""

import math
from collections.abc import Callable
from typing import Any

from dsp.envelope import Envelope
from dsp.filters.filter import Filter
from dsp.lfo import Lfo
from dsp.native.kernel import load_all
from dsp.oscillator.oscillator import Waveform
from dsp.oscillator.resonance import Resonance
from dsp.params import Params
from dsp.waveshapers import Shaper
from effects.common.bands import TonedEffect
from effects.eq import Eq
from engines.add.model import AddLayer
from engines.common.layer import Layer
from engines.pad.tables import Tabled
from engines.sub.model import SubLayer
from synth.errors import SynthError
from synth.model.spelling import quoted
from synth.pictures import modulators, probes, rendered, resonance, responses, spectra
from synth.pictures.picture import Action, Data, dragged

__all__ = ["act", "dragged", "has_pictures", "load_kernels", "pictures_for"]

Painter = Callable[[Any, int], list[Data]]

_PAINTERS: dict[type[Params], Painter] = {
    Waveform: spectra.waveform_pictures,
    Tabled: spectra.pad_pictures,
    SubLayer: spectra.sub_pictures,
    Shaper: spectra.shaper_pictures,
    Envelope: modulators.envelope_pictures,
    Lfo: modulators.lfo_pictures,
    Filter: responses.filter_pictures,
    Eq: responses.eq_pictures,
    TonedEffect: responses.tone_pictures,
    Resonance: resonance.resonance_pictures,
}
_ACTIONS: dict[type[Params], Callable[[Any], dict[str, Action]]] = {
    Envelope: modulators.envelope_actions,
    Eq: responses.eq_actions,
    Resonance: resonance.resonance_actions,
}


def _painters(model: type[Params]) -> list[Painter]:
    own = [painter for kind, painter in _PAINTERS.items() if issubclass(model, kind)]
    needs_rendering = issubclass(model, Layer) and not own and model is not AddLayer  # whose voices have the pictures
    return [rendered.layer_pictures] if needs_rendering else own


def has_pictures(model: type[Params]) -> bool:
    return bool(_painters(model))


def pictures_for(group: Params, sample_rate: float) -> list[Data]:
    """The pictures of the group itself, not of the groups inside it. Most groups have none."""
    return [picture for painter in _painters(type(group)) for picture in painter(group, round(sample_rate))]


def act(group: Params, name: str, at: tuple[float, float] | None = None) -> Data:
    """The changes that an action makes. A picture's `insert` needs the position `at`."""
    actions = next((actions(group) for kind, actions in _ACTIONS.items() if isinstance(group, kind)), {})
    if not isinstance(name, str) or name not in actions:
        raise SynthError(f"there is no action {quoted(name)} here")
    match at:
        case (int() | float() as x, int() | float() as y) if max(abs(x), abs(y)) < 1e30 and not math.isnan(x + y):
            return actions[name].changes((x, y))
    if name == "insert":
        raise SynthError(f"a new point needs a position of two numbers, not {quoted(at)}")
    return actions[name].changes((0, 0))


def load_kernels() -> None:
    """Compiles the pictures' own kernels ahead of their first use, which would otherwise wait for that."""
    load_all((probes.trace_envelope, probes.run_unit, probes.trace_lfo, probes.sum_bands))
