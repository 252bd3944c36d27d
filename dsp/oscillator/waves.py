"""The waves that an oscillator starts from: four exact series, and families of curves that `shape` morphs."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from dsp.oscillator.cycle import HARMONICS

Wave = Literal[
    "sine",
    "saw",
    "square",
    "triangle",
    "trapezoid",
    "pulse",
    "skewed_triangle",
    "curved_saw",
    "bell",
    "diode",
    "abs_sine",
    "pulse_sine",
    "stretched_sine",
    "chirp",
    "stretched_abs_sine",
    "chebyshev",
    "soft_square",
    "spike",
    "circle",
    "power_sine",
    "custom",
    "white_noise",
    "pink_noise",
    "constant",
]
UNPITCHED = ("white_noise", "pink_noise", "constant")  # they have no cycle

_INVERSE = (HARMONICS > 0) / np.maximum(HARMONICS, 1)
_IS_ODD = HARMONICS % 2

# The level of each harmonic's sine, so all four start at 0, rising.
SERIES: dict[str, np.ndarray] = {
    "sine": 1.0 * (HARMONICS == 1),
    "saw": _INVERSE * (2 * _IS_ODD - 1),
    "square": _INVERSE * _IS_ODD,
    "triangle": _INVERSE**2 * _IS_ODD * (2 - HARMONICS % 4),
}


def _centred(t: np.ndarray) -> np.ndarray:
    """A saw from -1 to 1 that starts at 0."""
    return 2 * ((t + 0.5) % 1) - 1


def _stretched_sine(t: np.ndarray, shape: float) -> np.ndarray:
    exponent = 3 ** ((8 if shape > 0.5 else 4) * (shape - 0.5))
    return -np.sin(np.pi * np.sign(_centred(t)) * np.abs(_centred(t)) ** exponent)


def _chirp(t: np.ndarray, shape: float) -> np.ndarray:
    rate = 3 ** ((8 if shape < 0.5 else 4) * (shape - 0.5))
    return np.sin(np.pi * t) * np.sin(rate * (2 * np.pi * t) ** 2)


def _spike(t: np.ndarray, shape: float) -> np.ndarray:
    width = shape * 2 / 3
    return 2 / width * np.maximum(0, 1 - 2 * np.abs(t - 0.5) / width)


def _half_waves(t: np.ndarray, lobe: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """A positive lobe, then a negative one. `lobe` is given the distance from its middle, 0 to 1."""
    return np.where(t < 0.5, 1, -1) * lobe(np.abs(2 * (2 * t % 1) - 1))


def _power_lobe(distance: np.ndarray, power: float, depth: int = 30) -> np.ndarray:
    """The cosine's half-angle rule with any power in the place of its square root."""
    if not depth or not (distance % 1).any():
        return 1 - distance
    is_inner = distance < 0.5
    doubled = _power_lobe(np.where(is_inner, 2 * distance, 2 - 2 * distance), power, depth - 1)
    return np.where(distance % 1, ((1 + np.where(is_inner, doubled, -doubled)) / 2) ** power, 1 - distance)


# Each takes times in cycles and a shape strictly between 0 and 1.
FAMILIES: dict[str, Callable[[np.ndarray, float], np.ndarray]] = {
    "trapezoid": lambda t, shape: np.clip((np.abs(4 * ((t + 0.25) % 1) - 2) - 1) / (1 - shape), -1, 1),
    "pulse": lambda t, shape: np.where(t < shape, -1.0, 1.0),
    "skewed_triangle": lambda t, shape: 2 * np.minimum(t / shape, (1 - t) / (1 - shape)) - 1,
    "curved_saw": lambda t, shape: 2 * t ** np.exp(10 * (shape - 0.5)) - 1,
    "bell": lambda t, shape: 2 * np.exp(-((2 * t - 1) ** 2) * (np.exp(8 * shape) + 5)) - 1,
    "diode": lambda t, shape: np.maximum(1 - 2 * shape - np.cos(2 * np.pi * t), 0) / (1 - shape) - 1,
    "abs_sine": lambda t, shape: 2 * np.sin(np.pi * t ** np.exp(5 * (shape - 0.5))) - 1,
    "pulse_sine": lambda t, shape: np.sin(2 * np.pi * np.clip((t - 0.5) * 128 ** (shape - 0.5), -0.5, 0.5)),
    "stretched_sine": _stretched_sine,
    "chirp": _chirp,
    "stretched_abs_sine": lambda t, shape: -(np.sin(np.pi * np.abs(_centred(t)) ** 3 ** (9 * (shape - 0.5))) ** 2),
    "chebyshev": lambda t, shape: np.cos((30 * shape**3 + 1) * np.arccos(2 * t - 1)),
    "soft_square": lambda t, shape: -np.arctan((160 * shape**4 + 0.001) * np.sin(2 * np.pi * t)),
    "spike": _spike,
    "circle": lambda t, shape: _half_waves(t, lambda y: np.sqrt(np.maximum(0, 1 - (y / (2 - 2 * shape)) ** 2))),
    "power_sine": lambda t, shape: _half_waves(t, lambda y: _power_lobe(y, 2 * shape)),
}
