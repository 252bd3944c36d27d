"""Phase distortion: a cycle read at an uneven pace."""

from typing import Literal

import numpy as np

from dsp.oscillator.cycle import SAMPLES, TIMES, analysed, sampled
from dsp.params import Inactive, Params, Reasons, number, setting
from dsp.scales import PLAIN, SHARE


class Warp(Params):
    """Bends a cycle: at time t, it is read at `speed * t + offset + depth * curve(ripples * t + phase)`."""

    curve: Literal["sine", "bump"] = setting("sine", "A sine, or a raised cosine to the power of `sharpness`.", "Curve")
    depth: float = number(
        0.1, 0, 16, "How far the curve moves the reading, in cycles.", "Depth", PLAIN.over(0, 2, "square"), front=True
    )
    ripples: int = number(1, 1, 64, "Cycles of the curve in one of the wave.", "Ripples", PLAIN.over(1, 32))
    phase: float = number(0, -1, 1, "Where the curve starts, in its own cycles.", "Phase", SHARE)
    sharpness: float = number(1, 0.01, 10000, "Narrows a `bump`.", "Sharpness", PLAIN.over(0.1, 100, "log"))
    speed: float = number(
        1,
        -64,
        64,
        "Negative reads backwards; a fraction cuts the last pass short, like hard sync.",
        "Speed",
        PLAIN.over(-8, 8),
    )
    offset: float = number(0, 0, 1, "Where the reading starts, in cycles.", "Offset", SHARE)

    def inactive(self) -> Reasons:
        if self.depth == 0:
            yield Inactive("curve ripples phase sharpness", "Needs some depth")
        if self.curve != "bump":
            yield Inactive("sharpness", "Needs the curve Bump")

    def times(self) -> np.ndarray:
        angle = 2 * np.pi * (self.ripples * TIMES + self.phase)
        curve = np.sin(angle) if self.curve == "sine" else ((1 - np.cos(angle)) / 2) ** self.sharpness
        return (self.speed * TIMES + self.offset + self.depth * curve) % 1

    def apply(self, spectrum: np.ndarray) -> np.ndarray:
        cycle = sampled(spectrum)
        return analysed(np.interp(self.times() * SAMPLES, np.arange(SAMPLES + 1), np.append(cycle, cycle[0])))
