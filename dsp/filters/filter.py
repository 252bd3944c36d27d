"""A note's filter: its parameters, and the kernel and records that they select."""

from typing import Literal

import numpy as np

from dsp.filters.biquad import Response
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.params import Params, number, setting

FilterType = Literal[Response]


class Filter(Params):
    """A resonant filter."""

    type: FilterType = setting("lowpass", "The response, and the circuit that makes it.")
    cutoff_hz: float = number(20000, 0.1, 1e6, "Cutoff or centre frequency, before envelope, LFO and tracking.")
    q: float = number(0.707, 0.001, 10000, "Resonance: 0.707 is flat, and a low-pass has this gain at its cutoff.")
    key_tracking: float = number(0, -8, 8, "Octaves that the cutoff rises for each octave above key 69.")
    velocity_octaves: float = number(0, -12, 12, "How far the cutoff falls for the softest note.")
    velocity_sensing: float = number(1, 0, 10, "Power of the velocity that `velocity_octaves` follows.")

    def kernel(self) -> Kernel:
        """Over (patch, one item of the states, FILTER_BLOCK)."""
        raise NotImplementedError

    def patch(self, setup: Setup) -> np.ndarray:
        """The record of settings, which the kernel only reads."""
        raise NotImplementedError

    def states(self, setup: Setup, count: int) -> np.ndarray:
        """An array of running states, each for eight lanes. They depend on baked parameters alone."""
        raise NotImplementedError
