"""Flanger: the chorus's circuit, with a delay so short that the ear hears its comb and not a second voice."""

from typing import Literal

from dsp.params import inherited, number
from dsp.scales import MILLISECONDS
from effects.chorus import Chorus


class Flanger(Chorus):
    """A comb of notches and peaks that sweeps like a passing jet. The first notch is at 1 / (2 x delay)."""

    type: Literal["flanger"] = "flanger"  # type: ignore[assignment]
    rate_hz: float = inherited(Chorus, "rate_hz", 0.2)
    stereo_phase: float = inherited(Chorus, "stereo_phase", 0.08)
    delay_ms: float = number(0.6, 0, 20, "The shortest delay.", "Delay", MILLISECONDS, front=True)
    depth_ms: float = number(3, 0, 20, "How much the sweep adds to the delay.", "Depth", MILLISECONDS, front=True)
    feedback: float = inherited(Chorus, "feedback", 0.6)
