"""The frequencies at which simple objects ring, as ratios to the lowest.

See Fletcher and Rossing, The Physics of Musical Instruments, chapters 2 and 3.
"""

from functools import cache
from typing import Literal

import numpy as np

Body = Literal["string", "bar", "tine", "membrane", "plate"]

MOST_MODES = 256


def mode_ratios(body: Body, count: int) -> np.ndarray:
    """A plate's are all 1, until `plate_rises` spreads them."""
    numbers = np.arange(1.0, count + 1)
    if body == "bar":  # free at both ends
        roots = np.where(numbers == 1, 1.5056, numbers + 0.5)
        return (roots / roots[0]) ** 2
    if body == "tine":  # clamped at one end
        roots = np.select([numbers == 1, numbers == 2], [0.5969, 1.4942], numbers - 0.5)
        return (roots / roots[0]) ** 2
    if body == "membrane":
        return _bessel_zeros()[:count] / _bessel_zeros()[0]
    return np.ones(count) if body == "plate" else numbers


def plate_rises(count: int) -> np.ndarray:
    """How far each mode lies on the way from the lowest to the highest.

    They are about evenly dense, as a real plate's are. Each strays from its place, or together they would have a pitch.
    """
    steps = np.arange(count)
    places = steps + np.random.default_rng(0).uniform(-0.45, 0.45, count) * (steps > 0)
    return (places / max(count - 1, 1)) ** 1.2


@cache
def _bessel_zeros() -> np.ndarray:
    """The lowest of all orders together, found where Bessel's integral changes its sign."""
    reach = 3 * MOST_MODES**0.5  # there are about reach^2 / 8 below it
    x, angles = np.arange(0.5, reach, 0.02), np.arange(256) * (2 * np.pi / 256)
    orders = np.arange(int(reach))
    values = np.fft.fft(np.exp(1j * np.outer(x, np.sin(angles)))).real[:, orders]
    at, order = np.nonzero((values[:-1] * values[1:] < 0) & (x[:-1, None] > orders))
    before, after = values[at, order], values[at + 1, order]
    return np.sort(x[at] + (x[1] - x[0]) * before / (before - after))
