"""The one-pole low-pass in a feedback loop, worked out for eight consecutive frames at once."""

import math
from typing import NamedTuple

from dsp.lane_math import power
from dsp.lanes import Lanes, lane_numbers, shuffler, spread, spread_last
from dsp.native.kernel import inlined

# In groups of two, four and eight frames, the second half takes over from the last frame of the first.
_middles_of_2 = shuffler(0, 0, 2, 2, 4, 4, 6, 6)
_middles_of_4 = shuffler(1, 1, 1, 1, 5, 5, 5, 5)
_middle_of_8 = shuffler(3, 3, 3, 3, 3, 3, 3, 3)
_second_halves_of_2 = shuffler(8, 0, 8, 0, 8, 0, 8, 0)
_second_halves_of_4 = shuffler(8, 8, 0, 1, 8, 8, 0, 1)
_second_half_of_8 = shuffler(8, 8, 8, 8, 0, 1, 2, 3)


def damping_pole(corner_hz: float, sample_rate: int) -> float:
    """The pole whose loss, well below half the sample rate, is that of an analog low-pass at `corner_hz`."""
    bend = (2 * math.pi * corner_hz / sample_rate) ** 2  # equals (1 - pole)^2 / pole
    return 2 / (2 + bend + math.sqrt(bend * (bend + 4)))


class Damper(NamedTuple):
    passed: Lanes  # 1 - pole
    in_2: Lanes  # what each frame keeps of the middle of its group
    in_4: Lanes
    in_8: Lanes
    fading: Lanes  # and of the output before the first


@inlined
def damper_at(pole: float) -> Damper:
    fading = power(spread(pole), lane_numbers() + 1)
    halves = _second_halves_of_2(fading, 0.0), _second_halves_of_4(fading, 0.0), _second_half_of_8(fading, 0.0)
    return Damper(spread(1 - pole), halves[0], halves[1], halves[2], fading)


@inlined
def damped(damper: Damper, x: Lanes, earlier: Lanes) -> Lanes:
    """The eight outputs that follow the eight `earlier` ones. The caller has scaled `x` by `passed`."""
    x += damper.in_2 * _middles_of_2(x, x)
    x += damper.in_4 * _middles_of_4(x, x)
    x += damper.in_8 * _middle_of_8(x, x)
    return x + damper.fading * spread_last(earlier, earlier)
