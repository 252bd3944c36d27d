"""The one-pole low-pass in a feedback loop, worked out for eight consecutive frames at once."""

import math
from typing import NamedTuple

from dsp.lane_math import power
from dsp.lanes import Lanes, lane_numbers, shuffler, spread, spread_last
from dsp.native.kernel import inlined, routine

# In groups of two, four and eight frames, the second half takes over from the last frame of the first.
_middles_of_2 = shuffler(0, 0, 2, 2, 4, 4, 6, 6)
_middles_of_4 = shuffler(1, 1, 1, 1, 5, 5, 5, 5)
_middle_of_8 = shuffler(3, 3, 3, 3, 3, 3, 3, 3)
_second_halves_of_2 = shuffler(8, 0, 8, 0, 8, 0, 8, 0)
_second_halves_of_4 = shuffler(8, 8, 0, 1, 8, 8, 0, 1)
_second_half_of_8 = shuffler(8, 8, 8, 8, 0, 1, 2, 3)


@routine
def damping_pole(dullness: float, sample_rate: float) -> float:
    """The pole whose loss, well below half the sample rate, is that of an analog low-pass.

    Such a low-pass divides the power at f Hz by 1 + dullness * f^2. So `dullness` is 1 / corner^2, or 0 for no loss.
    """
    inertia = dullness * (sample_rate / (2 * math.pi)) ** 2  # equals pole / (1 - pole)^2
    return 2 * inertia / (2 * inertia + 1 + math.sqrt(4 * inertia + 1))


@inlined
def dullness_of(corner_hz: float) -> float:
    """For `damping_pole`. A corner of 0 stands for no low-pass."""
    return (1 / corner_hz) ** 2 if corner_hz else 0.0


class Damper(NamedTuple):
    passed: Lanes  # 1 - pole
    in_2: Lanes  # what each frame keeps of the middle of its group
    in_4: Lanes
    in_8: Lanes
    fading: Lanes  # and of the output before the first


@inlined
def damper_at(pole: float) -> Damper:
    fading = power(abs(spread(pole)), lane_numbers() + 1)  # a derived pole can be -0, which `power` cannot take
    halves = _second_halves_of_2(fading, 0.0), _second_halves_of_4(fading, 0.0), _second_half_of_8(fading, 0.0)
    return Damper(spread(1 - pole), halves[0], halves[1], halves[2], fading)


@inlined
def damped(damper: Damper, x: Lanes, earlier: Lanes) -> Lanes:
    """The eight outputs that follow the eight `earlier` ones. The caller has scaled `x` by `passed`."""
    x += damper.in_2 * _middles_of_2(x, x)
    x += damper.in_4 * _middles_of_4(x, x)
    x += damper.in_8 * _middle_of_8(x, x)
    return x + damper.fading * spread_last(earlier, earlier)
