"""The ranges and curves of MIDI learn: what a controller sets its parameter to, at each of its 128 positions."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from dsp.parameter_info import ParameterInfo
from dsp.scales import Curve
from synth.errors import SynthError
from synth.model.session import Binding
from synth.parameters import paths

POWERS = {"linear": 1, "log": 1, "square": 2, "cube": 3}  # by curve: what a knob's travel is raised to
_LAST = 127  # a controller's highest position
_SPAN_FROM_ZERO = 1000  # the ratio that a logarithmic knob covers if one of its ends is 0

# A binding without a `curve` goes by the end of its path. Stored sessions depend on these tables, so they are frozen.
_LOGARITHMIC_ENDINGS = ("_hz", "_s", "_ms", ".q")
_RANGES_BY_ENDING = {
    "volume_db": (-60, 6),
    "return_db": (-60, 6),
    "_db": (-24, 24),
    "cutoff_hz": (20, 20000),
    "rate_hz": (0.02, 20),
    ".q": (0.3, 30),
    "_s": (0.001, 20),
}


class _Range(NamedTuple):
    """The range of a number, or of the indices of a parameter's choices."""

    low: float
    high: float

    def clamp(self, value: float) -> float:
        return min(max(value, self.low), self.high)


def new_binding(model: BaseModel, steps: Sequence[str], path: str, low: float | None, high: float | None) -> Binding:
    """A binding that waits for its controller. It states its ends and curve, so it keeps them if a row changes."""
    info = paths.parameter_at(model, steps, path)
    legal = _legal(info)
    low, high = _ends(_useful(info), low, high)
    if not legal.low <= min(low, high) <= max(low, high) <= legal.high:
        raise SynthError(f"{path}: a controller's range must lie within {legal.low:g} to {legal.high:g}")
    return Binding(controller=0, path=path, low=low, high=high, curve=info.curve)


def binding_values(model: BaseModel, steps: Sequence[str], binding: Binding) -> list[Any]:
    """The value for each position from 0 to 127, all within the parameter's limits. `steps` lead to it in `model`."""
    info = paths.parameter_at(model, steps, binding.path)
    legal = reach = _legal(info)
    if binding.curve:
        usual, curve = _useful(info), binding.curve
    else:
        if steps[-1].isdecimal():  # such a binding takes the limits of a pair's first number for the second too
            reach = _legal(paths.parameter_at(model, [*steps[:-1], "0"], binding.path))
        usual, curve = _by_ending(binding.path, reach)
    low, high = _ends(usual, binding.low, binding.high)
    values = [legal.clamp(reach.clamp(_value_at(at, low, high, curve))) for at in range(_LAST + 1)]
    if info.is_number:
        return [round(value) if info.is_whole else float(value) for value in values]
    return [info.choices[round(value)] for value in values]


def _legal(info: ParameterInfo) -> _Range:
    if info.low is not None and info.high is not None:
        return _Range(info.low, info.high)
    if len(info.choices) > 1:
        return _Range(0, len(info.choices) - 1)
    raise SynthError(f"{info.path}: a controller can move a number, a switch or a choice, and this is none")


def _useful(info: ParameterInfo) -> _Range:
    if info.useful_low is None or info.useful_high is None:
        return _legal(info)
    return _Range(info.useful_low, info.useful_high)


def _by_ending(path: str, legal: _Range) -> tuple[_Range, Curve]:
    ends = next((ends for ending, ends in _RANGES_BY_ENDING.items() if path.endswith(ending)), legal)
    return _Range(*map(legal.clamp, ends)), "log" if path.endswith(_LOGARITHMIC_ENDINGS) else "linear"


def _ends(usual: _Range, low: float | None, high: float | None) -> tuple[float, float]:
    return usual.low if low is None else low, usual.high if high is None else high


def _value_at(position: int, low: float, high: float, curve: Curve) -> float:
    """The ends are met exactly. Where a logarithm cannot span them, the curve is linear."""
    if position in (0, _LAST) or low == high:
        return high if position else low
    if curve == "log" and min(low, high) >= 0:
        low, high = low or high / _SPAN_FROM_ZERO, high or low / _SPAN_FROM_ZERO
        return low * math.pow(high / low, position / _LAST)
    power = POWERS[curve]
    start, end = _raised(low, 1 / power), _raised(high, 1 / power)
    return _raised(start + (end - start) * position / _LAST, power)


def _raised(value: float, power: float) -> float:
    return math.copysign(abs(value) ** power, value)
