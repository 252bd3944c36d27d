"""Schroeder's reverb with a low-pass in each comb's loop, as air and walls take more of the treble."""

from typing import ClassVar, Literal

from dsp.params import inherited
from effects.schroeder import Schroeder

_TWO_POINT_HZ = 13200  # up to about 7 kHz, this corner loses what the mean of two samples does at 44.1 kHz


class LowpassReverb(Schroeder):
    """A grainy reverb that grows duller as it dies."""

    title: ClassVar[str] = "Low-pass reverb"

    type: Literal["lowpass_reverb"] = "lowpass_reverb"  # type: ignore[assignment]
    damping_hz: float | None = inherited(Schroeder, "damping_hz", _TWO_POINT_HZ)
