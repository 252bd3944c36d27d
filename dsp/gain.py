"""A gain that glides to its target, so that no fader move clicks."""

from dsp.native.kernel import routine
from dsp.native.records import FLOAT, Array, Record, record
from dsp.quantum import add_ramped

GAIN = record(target=FLOAT, applied=FLOAT)
GLIDE_S = 0.01
JUMP = 1.0  # a glide's share that jumps to the target, for when nothing sounded a quantum ago


@routine
def glide(gain: Record, share: float) -> tuple[float, float]:
    """Closes `share` of the gap. Returns the gain at the start and at the end of this quantum."""
    start = gain.target if share == JUMP else gain.applied
    gap = gain.target - start
    gain.applied = gain.target if abs(gap) < 1e-5 else start + gap * share
    return start, gain.applied


@routine
def add_gliding(target: Array, source: Array, gain: Record, share: float) -> bool:
    """Adds one stereo quantum to another. Returns False if the gain is 0."""
    start, end = glide(gain, share)
    if not start and not end:
        return False
    for channel in range(2):
        add_ramped(target[channel], source[channel], start, end)
    return True
