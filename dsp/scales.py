"""Scales: a number's unit, the part of its range that a knob covers, and the knob's curve."""

import math
from typing import Literal, NamedTuple

# `square` and `cube` give more travel to the values near 0. Unlike `log`, they can reach and cross it.
Curve = Literal["linear", "log", "square", "cube"]


class Scale(NamedTuple):
    """Legal ranges are wide enough for any import. A knob covers what lies within both those and these ends."""

    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    curve: Curve = "linear"

    def over(self, low: float, high: float, curve: Curve | None = None) -> "Scale":
        """The same unit with other ends."""
        return Scale(self.unit, low, high, curve or self.curve)


PLAIN = Scale()
SHARE = Scale("%")  # 1 is shown as 100 %
PAN = Scale("pan")
KEY = Scale("key")
FACTOR = Scale("", 0, 4, "square")
RATIO = Scale("", 0.125, 16, "log")
Q = Scale("", 0.3, 30, "log")
AUDIO_HZ = Scale("Hz", 20, 20000, "log")
RATE_HZ = Scale("Hz", 0.02, 40, "log")
SECONDS = Scale("s", 0, 10, "cube")
MILLISECONDS = Scale("ms", 0, 500, "square")
FADER_DB = Scale("dB", -60, 12)
GAIN_DB = Scale("dB", -30, 30)
CENTS = Scale("ct", -2400, 2400, "cube")
DETUNE_CENTS = Scale("ct", -100, 100)
SEMITONES = Scale("st", -48, 48)
OCTAVES = Scale("oct", -8, 8)
RADIANS = Scale("rad", 0, 30, "square")
VELOCITY_POWER = Scale("", 0, 4)
