"""What the filter circuits share: their settings, and what Q means to them."""

from dsp.filters.glide import Glide, retargeted
from dsp.lane_math import clamp, power
from dsp.lanes import Lanes, maximum, minimum, sqrt, where
from dsp.native.kernel import inlined
from dsp.native.records import FLOAT, INT, Record, record
from dsp.quantum import gain_of

MOST_STAGES = 6
LOWEST_HZ = 0.1
LOWEST_Q, HIGHEST_Q = 0.001, 10000
CLEAN_DRIVE = 0.25  # at 0 dB of drive, a source enters the saturators this loud: warm, not yet distorted

CIRCUIT = record(
    response=INT,
    stages=INT,
    latch_q=INT,
    sample_rate=FLOAT,
    gain_db=FLOAT,
    drive_db=FLOAT,
    ceiling_hz=FLOAT,
    glide_s=FLOAT,
    glide_from_hz=FLOAT,
)


@inlined
def set_cutoff_target(circuit: Record, state: Record, cutoff_hz: Lanes, starting: Lanes) -> Glide:
    return retargeted(state, clamp(cutoff_hz, LOWEST_HZ, circuit.ceiling_hz), starting, circuit.glide_from_hz)


@inlined
def stage_gain(circuit: Record) -> float:
    """Each stage's share of the filter's gain."""
    return gain_of(circuit.gain_db / circuit.stages)


@inlined
def drive_of(circuit: Record) -> float:
    """The gain into a saturating circuit, which is taken off again after it."""
    return CLEAN_DRIVE * gain_of(circuit.drive_db)


@inlined
def stage_q(q: Lanes, stages: int) -> Lanes:
    """Stages in series share the resonance, so that together they peak as high as one would."""
    q = clamp(q, LOWEST_Q, HIGHEST_Q * 100)
    return where(q > 1, power(q, 1 / stages), q) if stages > 1 else q


# The ladder and the comb feed back this much at most. Q = 100 gives about 1, from where they sing by themselves.
MOST_LOOP_GAIN = 1.075


@inlined
def loop_gain(q: Lanes) -> Lanes:
    return MOST_LOOP_GAIN * (1 - sqrt(0.5 / maximum(q, 0.5)))


@inlined
def saturated(x: Lanes) -> Lanes:
    """A rational tanh, held level from its highest point on."""
    x = maximum(minimum(x, 4.6), -4.6)
    square = x * x
    return x * (105 + 10 * square) / (105 + square * (45 + square))
