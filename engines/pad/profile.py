"""The profile: the shape into which each harmonic is spread."""

from functools import lru_cache
from typing import Literal

import numpy as np

from dsp.oscillator.cycle import normalised
from dsp.params import Inactive, Params, Reasons, number, setting
from dsp.scales import FACTOR, PLAIN, SHARE

STEPS = 512
_SAMPLES_PER_STEP = 16
_PLACES = np.arange(STEPS * _SAMPLES_PER_STEP) / (STEPS * _SAMPLES_PER_STEP)  # places across the span, from 0 to 1
_RECTANGLE_EDGE = np.sqrt(np.log(2.5))  # where the Gaussian has fallen to 0.4


class Contour(Params):
    """A second, broad curve across the whole span, combined with the profile."""

    shape: Literal["gaussian", "cosine", "flat_top"] = setting("gaussian", "The curve.", "Shape")
    mode: Literal["add", "multiply", "divide", "divide_by_profile"] = setting(
        "multiply", "What it does to the profile; the last divides the curve by the profile instead.", "Mode"
    )
    narrowness: float = number(
        0.5, 0, 1024, "Narrows the curve; a cosine gains more lobes.", "Narrowness", PLAIN.over(0, 64, "cube")
    )
    amount: float = number(0.5, 0.001, 0.999, "How much it acts.", "Amount", SHARE)

    def apply(self, profile: np.ndarray) -> np.ndarray:
        x, narrowness, amount = 2 * _PLACES - 1, self.narrowness, self.amount
        if self.shape == "gaussian":
            curve = np.exp(-10 * narrowness * x**2)
        elif self.shape == "cosine":
            curve = (1 + np.cos(np.pi * x * np.sqrt(4 * narrowness + 1))) / 2
        else:
            curve = 1 / (1 + np.abs(x * (2 * narrowness + 0.8)) ** 14)
        floor = 20 * (1 - amount) ** 4 + 0.0001  # keeps a divisor away from 0
        match self.mode:
            case "add":
                return amount * curve + (1 - amount) * profile
            case "multiply":
                return profile * (amount * curve + 1 - amount)
            case "divide":
                return profile / (curve + floor)
        return curve / (profile + floor)


class Profile(Params):
    """How a harmonic's energy is spread around its frequency, over a span of `reach` bandwidths."""

    shape: Literal["gaussian", "rectangle", "exponential"] = setting(
        "gaussian", "The peak; one bandwidth wide.", "Shape", front=True
    )
    reach: float = number(
        4,
        1,
        64,
        "The whole span, in bandwidths. Beyond it the peak's skirts are cut off.",
        "Reach",
        PLAIN.over(1, 64, "log"),
        front=True,
    )
    peaks: int = number(
        1, 1, 32, "Fits this many narrower peaks into the span, like detuned oscillators.", "Peaks", front=True
    )
    warp_depth: float = number(
        0,
        0,
        5,
        "Pushes the peaks out of their even spacing, by up to this many places.",
        "Warp depth",
        FACTOR.over(0, 5),
        front=True,
    )
    warp_lobes: int = number(2, 1, 32, "How many times the push changes direction across the span.", "Warp lobes")
    fill: float = number(1, 0.01, 1, "Squeezes the peaks into this share of the span.", "Fill", SHARE)
    half: Literal["both", "upper", "lower"] = setting("both", "Stretches one half over the whole span.", "Half")
    contour: Contour | None = setting(None, "A broad curve over the peaks.", "Contour")

    def inactive(self) -> Reasons:
        if self.warp_depth == 0:
            yield Inactive("warp_lobes", "Needs some warp depth")

    def levels(self) -> np.ndarray:
        """The magnitudes of 512 equal steps across the span, with a peak of 1. Read-only."""
        return _levels(self)


@lru_cache(maxsize=64)
def _levels(profile: Profile) -> np.ndarray:
    x = 0.5 + (_PLACES - 0.5) / profile.fill
    is_inside = (x >= 0) & (x <= 1)
    x = {"both": x, "upper": (1 + x) / 2, "lower": x / 2}[profile.half]
    x = profile.peaks * x + profile.warp_depth * np.sin(np.pi * profile.warp_lobes * x)
    # The distance from the nearest peak, in half bandwidths.
    distance = profile.reach * np.abs(2 * (x - np.floor(x)) - 1)
    if profile.shape == "rectangle":
        levels = 1.0 * (distance <= _RECTANGLE_EDGE)
    else:
        levels = np.exp(-(distance**2 if profile.shape == "gaussian" else distance))
    levels *= is_inside
    if profile.contour:
        levels = profile.contour.apply(levels)
    levels = normalised(levels.reshape(STEPS, -1).mean(axis=1), floor=1e-5)
    levels.flags.writeable = False
    return levels
