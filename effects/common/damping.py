"""The one-pole low-pass in a feedback loop, worked out for eight consecutive frames at once."""

import math
from typing import NamedTuple

from dsp.lanes import Lanes, lane_numbers, shuffler, spread, where
from dsp.native.kernel import inlined

_later_by_1 = shuffler(8, 0, 1, 2, 3, 4, 5, 6)
_later_by_2 = shuffler(8, 8, 0, 1, 2, 3, 4, 5)
_later_by_4 = shuffler(8, 8, 8, 8, 0, 1, 2, 3)
_last = shuffler(7, 7, 7, 7, 7, 7, 7, 7)


def damping_pole(corner_hz: float, sample_rate: int) -> float:
    """The pole whose loss, well below half the sample rate, is that of an analog low-pass at `corner_hz`."""
    bend = (2 * math.pi * corner_hz / sample_rate) ** 2  # equals (1 - pole)^2 / pole
    return 2 / (2 + bend + math.sqrt(bend * (bend + 4)))


class Damper(NamedTuple):
    pole: Lanes
    squared: Lanes
    fourth: Lanes
    fading: Lanes  # what each frame keeps of the output before the first


@inlined
def _accumulated(damper: Damper, x: Lanes) -> Lanes:
    x += damper.pole * _later_by_1(x, 0.0)
    x += damper.squared * _later_by_2(x, 0.0)
    return x + damper.fourth * _later_by_4(x, 0.0)


@inlined
def damper_at(pole: float) -> Damper:
    squared = spread(pole) * pole
    powers = Damper(spread(pole), squared, squared * squared, where(lane_numbers() == 0, pole, 0.0))
    return Damper(powers.pole, powers.squared, powers.fourth, _accumulated(powers, powers.fading))


@inlined
def damped(damper: Damper, x: Lanes, earlier: Lanes) -> Lanes:
    """The eight outputs that follow the eight `earlier` ones. The caller has scaled `x` by 1 - pole."""
    return _accumulated(damper, x) + damper.fading * _last(earlier, earlier)
