"""The first digital reverb, from Schroeder's "Natural Sounding Artificial Reverberation".

mono sum -> for each channel: 4 combs of 30 to 45 ms side by side -> all-passes of 5 and 1.7 ms
"""

from typing import Literal

from dsp.params import inherited
from effects.reverb import Reverb


class Schroeder(Reverb):
    """A bright, grainy reverb whose treble lasts as long as its bass."""

    # Primes, so that echoes seldom coincide; doubled, so that the few resonances keep their pitch at half the rate.
    comb_frames = (1318, 1622, 1814, 1966)
    allpass_frames = (223, 73)
    right_extra_frames = 24

    type: Literal["schroeder"] = "schroeder"  # type: ignore[assignment]
    predelay_ms: float = inherited(Reverb, "predelay_ms", 0)
    treble_ratio: float = inherited(Reverb, "treble_ratio", 1)
    lowpass_hz: float | None = inherited(Reverb, "lowpass_hz", None)
