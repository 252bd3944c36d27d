"""From harmonics to one cycle of samples: an inverse real FFT that runs across lanes without ever shuffling them.

Every 16th sample of a cycle is itself a cycle, whose spectrum is the whole one turned a little and folded. The 16
short cycles are real, so they fit the real and imaginary parts of eight complex transforms, one in each lane. A bin
of those is a row of 16 floats, and when they are done the rows are the samples in order.
"""

import numpy as np

from dsp.lane_math import cos_cycles, sin_cycles
from dsp.lanes import LANES, Lanes, lane_numbers, load, store
from dsp.native.kernel import inlined, routine
from dsp.native.records import Array

MIN_SIZE_BITS = 7
MAX_SIZE_BITS = 13

_ROW_BITS = 4
_ROW = 1 << _ROW_BITS
_MAX_ROWS = 1 << MAX_SIZE_BITS - _ROW_BITS
_REVERSED = np.array([int(f"{row:0{MAX_SIZE_BITS - _ROW_BITS}b}"[::-1], 2) for row in range(_MAX_ROWS)], np.uint16)
_ANGLES = 2 * np.pi * np.arange(_MAX_ROWS // 2) / _MAX_ROWS
_COSINES, _SINES = np.cos(_ANGLES).astype(np.float32), np.sin(_ANGLES).astype(np.float32)


@inlined
def turned(real: Lanes, imaginary: Lanes, cosine: Lanes, sine: Lanes) -> tuple[Lanes, Lanes]:
    """The product of two complex numbers."""
    return real * cosine - imaginary * sine, real * sine + imaginary * cosine


@inlined
def _add_to_row(table: Array, at: int, real: Lanes, imaginary: Lanes) -> None:
    store(table, at, load(table, at) + real)
    store(table, at + LANES, load(table, at + LANES) + imaginary)


@routine
def _fold(bins: Array, top: int, gain: float, table: Array, size_bits: int) -> None:
    """Adds each harmonic and its mirror image to their rows, which lie in bit-reversed order."""
    row_mask, spare_bits = (1 << size_bits - _ROW_BITS) - 1, MAX_SIZE_BITS - size_bits
    early_times = lane_numbers() / (1 << size_bits)
    late_times = (lane_numbers() + LANES) / (1 << size_bits)
    early_step = cos_cycles(early_times), sin_cycles(early_times)
    late_step = cos_cycles(late_times), sin_cycles(late_times)
    early, late = (early_step[0] * gain, early_step[1] * gain), (late_step[0] * gain, late_step[1] * gain)
    for harmonic in range(1, top + 1):
        real, imaginary = bins[0, harmonic], bins[1, harmonic]
        a, b = turned(real, imaginary, *early)
        c, d = turned(real, imaginary, *late)
        _add_to_row(table, (_REVERSED[harmonic & row_mask] >> spare_bits) * _ROW, a - d, b + c)
        _add_to_row(table, (_REVERSED[-harmonic & row_mask] >> spare_bits) * _ROW, a + d, c - b)
        early, late = turned(*early, *early_step), turned(*late, *late_step)


@routine
def _transform(table: Array, row_bits: int) -> None:
    for stage in range(row_bits):
        half = 1 << stage
        for pair in range(1 << row_bits - 1):
            within = pair & half - 1
            upper = (2 * pair - within) * _ROW
            lower = upper + half * _ROW
            angle = within * (_MAX_ROWS // 2) >> stage
            real, imaginary = load(table, upper), load(table, upper + LANES)
            a, b = turned(load(table, lower), load(table, lower + LANES), _COSINES[angle], _SINES[angle])
            store(table, upper, real + a)
            store(table, upper + LANES, imaginary + b)
            store(table, lower, real - a)
            store(table, lower + LANES, imaginary - b)


@routine
def synthesise(bins: Array, top: int, gain: float, table: Array, size_bits: int) -> None:
    """Fills 2^size_bits samples with `gain` times the sum of 2 Re(X[k] exp(2 pi i k t)), for k from 1 to `top`."""
    for at in range(0, 1 << size_bits, LANES):
        store(table, at, 0.0)
    _fold(bins, top, gain, table, size_bits)
    _transform(table, size_bits - _ROW_BITS)
