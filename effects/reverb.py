"""Reverb."""

from typing import Literal

from dsp.params import number
from effects.effect import Effect


class Reverb(Effect):
    """The sound of a room."""

    type: Literal["reverb"] = "reverb"
    time_s: float = number(2, 0.03, 60, "Time to fall by 60 dB.")
