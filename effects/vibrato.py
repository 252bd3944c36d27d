"""Vibrato: the chorus's wavering copy alone. A delay that shrinks by 1 % of the passing time plays 1 % sharp."""

import math
from typing import Literal

from dsp.params import number
from effects.chorus import Chorus
from effects.common.front_panel import FrontPanel
from effects.common.sweep import SweptEffect
from effects.effect import Effect, inherited

_SHORTEST_MS = 0.1  # the two frames that the cubic needs, at the lowest rate


class Vibrato(FrontPanel, Effect):
    """Bends the pitch of all that passes up and down."""

    kernel = Chorus.kernel

    type: Literal["vibrato"] = "vibrato"
    mix: float = inherited(Effect, "mix", 1)
    # The slowest and deepest still fits the chorus's delay line.
    rate_hz: float = number(5.5, 0.2, 20, "Cycles a second.")
    depth_cents: float = number(25, 0, 200, "How far the pitch goes to each side, at any rate.")
    stereo_phase: float = inherited(SweptEffect, "stereo_phase", 0)
    randomness: float = inherited(SweptEffect, "randomness", 0)

    def circuit(self) -> Chorus:
        # The speed swings between 1 - swing and 1 + swing, which are twice the depth apart.
        swing = math.tanh(self.depth_cents * math.log(2) / 1200)
        return Chorus.model_construct(
            rate_hz=self.rate_hz,
            stereo_phase=self.stereo_phase,
            randomness=self.randomness,
            delay_ms=_SHORTEST_MS,
            depth_ms=1000 * swing / (math.pi * self.rate_hz),
        )
