"""Two-pole sections across lanes: the Audio EQ Cookbook's responses, and a one-pole low-pass and high-pass.

A section is direct form I, rearranged to remember its last output and that output's step. It behaves the same
under sweeps, but its coefficients are small numbers rather than numbers near 1 and 2, so single precision
holds even for 10 Hz at 192 kHz:

    step[t] = carry * step[t-1] - spring * y[t-1] + level * x[t] + slope * dx[t] + bend * (dx[t] - dx[t-1])
    y[t] = y[t-1] + step[t]                    with dx[t] = x[t] - x[t-1]
"""

import math
from typing import Literal, NamedTuple

from dsp.lane_math import clamp, cos_cycles, exp2, sin_cycles
from dsp.lanes import Lanes, spread, sqrt
from dsp.native.kernel import inlined, routine
from dsp.params import codes

Response = Literal[
    "lowpass", "highpass", "bandpass", "notch", "peak", "low_shelf", "high_shelf", "lowpass_1pole", "highpass_1pole"
]
RESPONSE = codes(Response)

# The highest cutoff in cycles a frame; nearer to half the sample rate, the poles reach the unit circle.
HIGHEST_CYCLES = 0.49


class Section(NamedTuple):
    carry: Lanes
    spring: Lanes
    level: Lanes
    slope: Lanes
    bend: Lanes


class Past(NamedTuple):
    """All zeros is silence."""

    x: Lanes
    dx: Lanes
    y: Lanes
    step: Lanes


@inlined
def filtered(section: Section, past: Past, x: Lanes) -> Past:
    """One sample through one section. The output is the result's `y`."""
    dx = x - past.x
    drive = section.level * x + section.slope * dx + section.bend * (dx - past.dx)
    step = (drive + section.carry * past.step) - section.spring * past.y
    return Past(x, dx, past.y + step, step)


@routine
def design(response: int, cycles: Lanes, q: Lanes, amplitude: Lanes) -> Section:
    """One section at `cycles` = frequency / sample rate. The band-pass has a gain of 1 at its centre.

    A peak or shelf reaches a gain of `amplitude` squared; the other responses ignore it.
    """
    cycles = clamp(cycles, 1e-7, HIGHEST_CYCLES)
    zero = spread(0.0)
    if response in (RESPONSE.lowpass_1pole, RESPONSE.highpass_1pole):
        spring = 1 - exp2(cycles * (-2 * math.pi / math.log(2)))
        if response == RESPONSE.lowpass_1pole:
            return Section(zero, spring, spring, zero, zero)
        return Section(zero, spring, zero, 1 - spring / 2, zero)

    # The analog (high s^2 + band s + low) / (s^2 + damping s + 1), through the bilinear transform.
    warp = sin_cycles(cycles / 2) / cos_cycles(cycles / 2)
    damping = 1 / q
    one = spread(1.0)
    if response == RESPONSE.lowpass:
        high, band, low = zero, zero, one
    elif response == RESPONSE.highpass:
        high, band, low = one, zero, zero
    elif response == RESPONSE.bandpass:
        high, band, low = zero, damping, zero
    elif response == RESPONSE.notch:
        high, band, low = one, zero, one
    elif response == RESPONSE.peak:
        high, band, low = one, damping * amplitude, one
        damping /= amplitude
    elif response == RESPONSE.low_shelf:
        high, band, low = one, damping * amplitude, amplitude * amplitude
        warp /= sqrt(amplitude)
    else:
        high, band, low = amplitude * amplitude, damping * amplitude, one
        warp *= sqrt(amplitude)
    square = warp * warp
    scale = 1 / (1 + damping * warp + square)
    return Section(
        1 - 2 * damping * warp * scale,
        4 * square * scale,
        4 * low * square * scale,
        (2 * band * warp - 4 * low * square) * scale,
        (high - band * warp + low * square) * scale,
    )
