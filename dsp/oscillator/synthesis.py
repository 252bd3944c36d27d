"""From harmonics to one cycle of samples: an inverse real FFT, in place, across lanes that are never shuffled.

Every 16th sample of a cycle is itself a cycle, whose spectrum is the whole one turned a little and folded. The 16
short cycles are real, so they fit the real and imaginary parts of eight complex transforms, one in each lane. A bin
of those is a row of 16 floats, and when they are done the rows are the samples in order.
"""

from functools import cache
from typing import TypeAlias

import numpy as np

from dsp.lane_math import cos_cycles, sin_cycles
from dsp.lanes import LANES, Lanes, lane_numbers, load, store
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, UINT, Array

Complex: TypeAlias = tuple[Lanes, Lanes]
Plan: TypeAlias = tuple[Array, Array, Array]  # the rows' bit-reversed order, and half a turn of cosines and of sines

_ROW_BITS = 4
_ROW = 1 << _ROW_BITS
_RUN = 64  # harmonics whose turns follow from each other, before rounding errors could grow


@cache
def plan(size_bits: int) -> Plan:
    """What `synthesise` needs for cycles of up to 2^size_bits samples."""
    order = np.zeros(1, UINT)
    for _ in range(size_bits - _ROW_BITS):
        order = np.concatenate((2 * order, 2 * order + 1))
    angles = np.linspace(0, np.pi, len(order) // 2, endpoint=False)
    return order, np.cos(angles).astype(FLOAT), np.sin(angles).astype(FLOAT)


@inlined
def phasor(cycles: Lanes, level: Lanes) -> Complex:
    return cos_cycles(cycles) * level, sin_cycles(cycles) * level


@inlined
def product(first: Complex, second: Complex) -> Complex:
    return first[0] * second[0] - first[1] * second[1], first[0] * second[1] + first[1] * second[0]


@inlined
def _add_to_row(table: Array, row: int, real: Lanes, imaginary: Lanes) -> None:
    at = row * _ROW
    store(table, at, load(table, at) + real)
    store(table, at + LANES, load(table, at + LANES) + imaginary)


@routine
def _fold(order: Array, bins: tuple[Array, Array], top: int, gain: float, table: Array, size_bits: int) -> None:
    """Adds each harmonic and its mirror image to their rows."""
    rows, spare_bits = 1 << size_bits - _ROW_BITS, 0
    while rows << spare_bits < len(order):
        spare_bits += 1
    early_times, late_times = lane_numbers() / (1 << size_bits), (lane_numbers() + LANES) / (1 << size_bits)
    early_step, late_step = phasor(early_times, 1.0), phasor(late_times, 1.0)
    for first in range(1, top + 1, _RUN):
        early, late = phasor(early_times * first, gain), phasor(late_times * first, gain)
        for harmonic in range(first, min(first + _RUN, top + 1)):
            value = bins[0][harmonic], bins[1][harmonic]
            (a, b), (c, d) = product(value, early), product(value, late)
            _add_to_row(table, order[harmonic & rows - 1] >> spare_bits, a - d, b + c)
            _add_to_row(table, order[-harmonic & rows - 1] >> spare_bits, a + d, c - b)
            early, late = product(early, early_step), product(late, late_step)


@routine
def _transform(cosines: Array, sines: Array, table: Array, row_bits: int) -> None:
    for stage in range(row_bits):
        half, angle_step = 1 << stage, len(cosines) >> stage
        for pair in range(1 << row_bits - 1):
            within = pair & half - 1
            upper = (2 * pair - within) * _ROW
            lower, angle = upper + half * _ROW, within * angle_step
            real, imaginary = load(table, upper), load(table, upper + LANES)
            a, b = product((load(table, lower), load(table, lower + LANES)), (cosines[angle], sines[angle]))
            store(table, upper, real + a)
            store(table, upper + LANES, imaginary + b)
            store(table, lower, real - a)
            store(table, lower + LANES, imaginary - b)


@routine
def synthesise(plan: Plan, bins: tuple[Array, Array], top: int, gain: float, table: Array, size_bits: int) -> None:
    """Fills 2^size_bits samples with `gain` times the sum of 2 Re(X[k] exp(2 pi i k t)), for k from 1 to `top`.

    `bins` are the real and the imaginary parts of X.
    """
    order, cosines, sines = plan
    for at in range(0, 1 << size_bits, LANES):
        store(table, at, 0.0)
    _fold(order, bins, top, gain, table, size_bits)
    _transform(cosines, sines, table, size_bits - _ROW_BITS)
