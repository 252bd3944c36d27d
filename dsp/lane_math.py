"""Functions across lanes, each accurate to about a float's last digits."""

import math

from dsp.lanes import (
    Lanes,
    float_bits,
    from_bits,
    lane_of,
    maximum,
    minimum,
    nearest,
    shuffler,
    spread,
    swap_neighbours,
    to_float,
    to_word,
    where,
)
from dsp.native.kernel import inlined

_swap_halves = shuffler(4, 5, 6, 7, 0, 1, 2, 3)
_swap_pairs = shuffler(2, 3, 0, 1, 6, 7, 4, 5)
_up_one = shuffler(8, 0, 1, 2, 3, 4, 5, 6)
_up_two = shuffler(8, 8, 0, 1, 2, 3, 4, 5)
_up_four = shuffler(8, 8, 8, 8, 0, 1, 2, 3)


@inlined
def clamp(value: Lanes, low: Lanes, high: Lanes) -> Lanes:
    """NaN gives `low`."""
    return minimum(maximum(value, low), high)


@inlined
def bounded(signal: Lanes, limit: float) -> Lanes:
    """Limits a signal to within `limit` of 0.

    NaN stays NaN: the core silences that, where a clamp would make it loud.
    """
    return minimum(limit, maximum(-limit, signal))


@inlined
def total(value: Lanes) -> float:
    """The sum of the lanes."""
    value += _swap_halves(value, value)
    value += _swap_pairs(value, value)
    return lane_of(value + swap_neighbours(value, value), 0)


@inlined
def largest(value: Lanes) -> float:
    value = maximum(value, _swap_halves(value, value))
    value = maximum(value, _swap_pairs(value, value))
    return lane_of(maximum(value, swap_neighbours(value, value)), 0)


@inlined
def running_total(value: Lanes) -> Lanes:
    """The prefix sum: each lane gets the sum of itself and all lanes before it."""
    value += _up_one(value, 0.0)
    value += _up_two(value, 0.0)
    return value + _up_four(value, 0.0)


@inlined
def exp2(power: Lanes) -> Lanes:
    power = clamp(power, -126.0, 126.0)
    whole = nearest(power)
    x = (power - whole) * math.log(2)
    series = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720))))))
    return series * from_bits((to_word(whole) + 127) << 23)


@inlined
def log2(value: Lanes) -> Lanes:
    """The base-2 logarithm, for positive values; 0 gives -127."""
    sqrt_half_bits = 0x3F3504F3  # splitting there centres the mantissa on 1, where the series converges fastest
    exponent_bits = (float_bits(value) - sqrt_half_bits) & 0xFF800000
    mantissa = from_bits(float_bits(value) - exponent_bits)
    x = (mantissa - 1) / (mantissa + 1)
    square = x * x
    series = x * (1 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7))))
    return to_float(exponent_bits) * 2.0**-23 + series * (2 / math.log(2))


@inlined
def power(base: Lanes, exponent: Lanes) -> Lanes:
    """Raises to a power, for a positive base."""
    return exp2(log2(base) * exponent)


@inlined
def sin_cycles(cycles: Lanes) -> Lanes:
    """sin(2 pi cycles), with full relative precision near 0, which low cutoffs need."""
    cycles -= nearest(cycles)
    x = maximum(minimum(cycles, 0.5 - cycles), -0.5 - cycles)  # folded into the rising quarter cycles
    x *= 2 * math.pi
    s = x * x
    return x * (1 + s * (-1 / 6 + s * (1 / 120 + s * (-1 / 5040 + s * (1 / 362880 - s * (1 / 39916800))))))


@inlined
def cos_cycles(cycles: Lanes) -> Lanes:
    return sin_cycles(0.25 - abs(cycles - nearest(cycles)))


@inlined
def atan(value: Lanes) -> Lanes:
    size = abs(value)
    is_steep, is_middle = size > math.tan(3 * math.pi / 8), size > math.tan(math.pi / 8)
    x = where(is_steep, spread(-1.0), where(is_middle, size - 1, size)) / where(
        is_steep, size, where(is_middle, size + 1, 1.0)
    )
    s = x * x
    series = x * (1 + s * (-1 / 3 + s * (1 / 5 + s * (-1 / 7 + s * (1 / 9 + s * (-1 / 11 + s * (1 / 13)))))))
    angle = series + where(is_steep, math.pi / 2, where(is_middle, math.pi / 4, 0.0))
    return where(value < 0, -angle, angle)
