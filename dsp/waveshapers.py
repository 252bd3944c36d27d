"""Waveshapers: curves that map each sample to another, for the distortion effect and the oscillator generator.

The drive sets one `amount` for each curve: a gain before it, a threshold or a step. Most curves are then scaled so
that a full-scale input stays near full scale. All pass through the origin, so silence stays silent.
"""

import math
from typing import Literal

import numpy as np

from dsp.lane_math import atan, clamp, exp2, power, sin_cycles
from dsp.lanes import LANES, Lanes, floor, load, maximum, minimum, nearest, spread, store, where
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, Array, Record, items, record
from dsp.native.setup import span_of
from dsp.params import Inactive, Params, Reasons, codes, layout, number, pack, setting
from dsp.scales import SHARE

ShaperType = Literal[
    "arctangent",
    "asymmetric",
    "power",
    "sine",
    "quantise",
    "zigzag",
    "limiter",
    "upper_limiter",
    "lower_limiter",
    "inverse_limiter",
    "wrap",
    "asymmetric_2",
    "power_2",
    "sigmoid",
    "soft_limiter",
    "cubic",
    "square",
]
_TYPE = codes(ShaperType)

CURVE = record(type=INT, amount=FLOAT, scale=FLOAT, offset=FLOAT, knee=FLOAT)


class Shaper(Params):
    """A curve that bends the wave, and so adds harmonics."""

    type: ShaperType = setting("arctangent", "The curve.", "Type")
    drive: float = number(0.65, 0, 1, "How hard the wave is bent.", "Drive", SHARE)
    offset: float = number(
        0,
        -1,
        1,
        "Bias, for even harmonics, in arctangent, sigmoid, cubic, square and the two-sided limiters.",
        "Offset",
        SHARE,
    )
    softness: float = number(
        0,
        0,
        1,
        "Rounds the corners of `limiter` and `inverse_limiter`; in `soft_limiter`, 0 is the softest.",
        "Softness",
        SHARE,
    )

    def inactive(self) -> Reasons:
        has_softness = self.type in ("limiter", "inverse_limiter", "soft_limiter")
        if not has_softness:
            yield Inactive("softness", "Not for this type")
            if self.type not in ("arctangent", "sigmoid", "cubic", "square"):
                yield Inactive("offset", "Not for this type")


@routine
def _amount_and_full_scale(kind: int, drive: float) -> tuple[float, float]:
    """Each law starts just above 0, where a curve divided by its full scale becomes a straight line."""
    if kind == _TYPE.arctangent:
        gain = 10 ** (3 * drive**2) - 0.999
        return gain, math.atan(gain)
    if kind == _TYPE.asymmetric:
        gain = 32 * drive**2 + 1e-4
        return gain, (math.sin(gain) if gain < 1 else 1.0) + 0.1
    if kind == _TYPE.power:
        gain = 20 * drive**3 + 1e-4
        return gain, min(gain, 1.0) / 3
    if kind in (_TYPE.sine, _TYPE.zigzag):
        gain = 32 * drive**3 + 1e-4
        return gain, math.sin(gain) if gain < (1.57 if kind == _TYPE.sine else 1.0) else 1.0
    if kind == _TYPE.quantise:
        return drive**2 + 1e-6, 1.0
    if kind in (_TYPE.limiter, _TYPE.upper_limiter, _TYPE.lower_limiter):
        threshold = 2 ** (-8 * drive**2)
        return threshold, threshold if kind == _TYPE.limiter else 0.5
    if kind == _TYPE.inverse_limiter:
        return (2 ** (6 * drive) - 1) / 64, 1.0
    if kind == _TYPE.wrap:
        return 0.9999 * (5 ** (drive**2) - 0.5), 1.0
    if kind == _TYPE.asymmetric_2:
        gain = 30 * drive**3 + 1e-3
        return gain, gain if gain < 0.3 else 1.0
    if kind == _TYPE.power_2:
        gain = 32 * drive**3 + 1e-4
        return gain, gain * (1 + gain) / 2 if gain < 1 else 1.0
    if kind == _TYPE.sigmoid:
        gain = 80 * drive**5 + 1e-4
        return gain, math.tanh(gain / 2) if gain <= 10 else 1.0
    if kind == _TYPE.soft_limiter:
        return 35 * drive**2 + 1, 1.0
    return 20 * drive**3 + 0.168, 1.0  # cubic and square


@routine
def design_curve(shaper: Record, curve: Record) -> None:
    """Fills the CURVE that `shape` reads, from a record of a `Shaper`'s fields."""
    kind, softness = shaper.type, np.float64(shaper.softness)
    amount, full_scale = _amount_and_full_scale(kind, np.float64(shaper.drive))
    curve.type, curve.amount, curve.scale, curve.offset = kind, amount, 1 / full_scale, shaper.offset
    if kind == _TYPE.soft_limiter:
        curve.knee = 20 * softness**2 + 0.1 * softness + 1
    else:
        curve.knee = max(0.0, min(softness / 4 if kind == _TYPE.limiter else softness, amount - 0.01))


@inlined
def _signed(size: Lanes, like: Lanes) -> Lanes:
    return where(like < 0, -size, size)


@inlined
def _rounding(past_corner: Lanes, knee: float) -> Lanes:
    """What a quintic spline adds to a corner, to round it over `knee` on either side."""
    if knee == 0:
        return spread(0.0)
    s = abs(past_corner) * (2 / knee)
    rest = maximum(2 - s, 0.0)
    near = 7 / 30 + s * (-1 / 2 + s * (1 / 3 + s * s * (-1 / 12 + s * (1 / 40))))
    return where(s < 1, near, rest * rest * rest * rest * rest * (1 / 120)) * (knee / 2)


@inlined
def _tanh(x: Lanes) -> Lanes:
    growth, s = exp2(x * (2 / math.log(2))), x * x
    series = x * (1 + s * (-1 / 3 + s * (2 / 15 - s * (17 / 315))))  # near 0, `growth - 1` has few digits left
    return where(abs(x) < 0.2, series, (growth - 1) / (growth + 1))


@inlined
def _bent(curve: tuple[int, float, float, float, float], x: Lanes) -> Lanes:
    kind, amount, scale, offset, knee = curve
    z = x * amount
    if kind == _TYPE.arctangent:
        y = atan((x + offset) * amount)
    elif kind == _TYPE.asymmetric:
        y = sin_cycles(x * (0.1 + amount - z) * (0.5 / math.pi))
    elif kind == _TYPE.power:
        y = where(abs(z) < 1, z - z * z * z, 0.0)
    elif kind == _TYPE.sine:
        y = sin_cycles(z * (0.5 / math.pi))
    elif kind == _TYPE.quantise:
        y = floor(x / amount + 0.5) * amount
    elif kind == _TYPE.zigzag:
        z -= nearest(z * (0.5 / math.pi)) * (2 * math.pi)
        y = maximum(minimum(z, math.pi - z), -math.pi - z)
    elif kind == _TYPE.limiter:
        size = abs(x + offset)
        y = _signed(minimum(size, amount) - _rounding(size - amount, knee), x + offset)
    elif kind == _TYPE.upper_limiter:
        y = minimum(x, amount)
    elif kind == _TYPE.lower_limiter:
        y = maximum(x, -amount)
    elif kind == _TYPE.inverse_limiter:
        excess = abs(x + offset) - amount
        y = _signed(maximum(excess, 0.0) + _rounding(excess, knee), x + offset)
    elif kind == _TYPE.wrap:
        y = z - floor(z + 0.5)
    elif kind == _TYPE.asymmetric_2:
        y = where((z > -2) & (z < 1), z * (1 - z) * (z + 2), 0.0)
    elif kind == _TYPE.power_2:
        return where(z <= -1, -2.0, where(z < 1.618034, z * (1 - z) * scale, -1.0))
    elif kind == _TYPE.sigmoid:
        y = _tanh(clamp((x + offset) * (amount / 2), -5.0, 5.0))
    elif kind == _TYPE.soft_limiter:  # z / (1 + |z|^knee)^(1 / knee), arranged so that the power cannot overflow
        size = abs(z + offset)
        y = clamp(z + offset, -1.0, 1.0) * power(1 + power(minimum(size, 1 / size), knee), -1 / knee)
    else:
        z = clamp(z + offset, -1.0, 1.0)
        y = z * (1.5 - 0.5 * z * z) if kind == _TYPE.cubic else z * (2 - abs(z))
    return y * scale


@routine
def shape(curve: Record, source: Array, target: Array, count: int) -> None:
    """Bends `count` samples, a multiple of eight. `target` may be `source`."""
    constants = (curve.type, curve.amount, curve.scale, curve.offset, curve.knee)
    at_rest = _bent(constants, spread(0.0))
    for at in range(0, count, LANES):
        x = load(source, at)
        store(target, at, where(x == 0, 0.0, _bent(constants, x) - at_rest))


# Baked shapers keep double precision: at a step of `quantise` or `wrap`, the last digit decides a sample.
_EXACT_SHAPER = layout(Shaper, drive=DOUBLE, offset=DOUBLE, softness=DOUBLE)


@kernel(_EXACT_SHAPER, CURVE, SPAN)
def shape_span(shaper: Record, curve: Record, span: Record) -> None:
    design_curve(shaper, curve)
    samples = items(span, FLOAT)
    shape(curve, samples, samples, len(samples))


def shape_samples(shaper: Shaper, samples: np.ndarray) -> np.ndarray:
    """For Python callers: the bent samples, as float32 in the same shape."""
    padded = np.zeros(samples.size + -samples.size % LANES, FLOAT)
    padded[: samples.size] = samples.ravel()
    shape_span(pack(shaper, _EXACT_SHAPER), np.zeros((), CURVE), np.array(span_of(padded), SPAN))
    return padded[: samples.size].reshape(samples.shape)
