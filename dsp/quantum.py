"""The quantum: all audio is made in blocks of one size, however the host slices it."""

import math

from dsp.lane_math import exp2, largest, total
from dsp.lanes import LANES, Lanes, lane_numbers, lane_of, load, maximum, spread, store
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, Array

QUANTUM = 64  # frames
STEREO = (FLOAT, (2, QUANTUM))  # a record field that holds a quantum

# Where a sound would depend on the sample rate, it is defined by what it is at this one.
REFERENCE_RATE = 44100


@inlined
def ramp(start: float, end: float, frame: int) -> Lanes:
    """Eight frames of a straight line that leaves `start` at frame 0 and would reach `end` at the next quantum."""
    return start + (lane_numbers() + frame) * ((end - start) / QUANTUM)


@routine
def add_stereo(target: Array, source: Array) -> None:
    for frame in range(0, QUANTUM, LANES):
        store(target, (0, frame), load(target, (0, frame)) + load(source, (0, frame)))
        store(target, (1, frame), load(target, (1, frame)) + load(source, (1, frame)))


@routine
def add_ramped(target: Array, source: Array, start: float, end: float) -> None:
    """Adds one channel of a quantum to another, with a gain that ramps."""
    gain, step = ramp(start, end, 0), spread((end - start) * (LANES / QUANTUM))
    for frame in range(0, QUANTUM, LANES):
        store(target, frame, load(target, frame) + load(source, frame) * gain)
        gain += step


@routine
def scale_ramped(target: Array, source: Array, start: float, end: float) -> None:
    """Sets one channel of a quantum to another (or the same), with a gain that ramps."""
    for frame in range(0, QUANTUM, LANES):
        store(target, frame, load(source, frame) * ramp(start, end, frame))


@routine
def peak(audio: Array) -> float:
    """The largest magnitude in a stereo quantum; NaN if a sample is not finite."""
    highest, poison = spread(0.0), spread(0.0)
    for frame in range(0, QUANTUM, LANES):
        left, right = load(audio, (0, frame)), load(audio, (1, frame))
        highest = maximum(maximum(abs(left), abs(right)), highest)
        poison += (left + right) * 0.0
    return largest(highest) + total(poison)


@routine
def doubled(octaves: float) -> float:
    """2 to a power, which is often 0. Even for one number, the lanes' series is quicker than a call to libm."""
    return lane_of(exp2(spread(octaves)), 0) if octaves else 1.0


@inlined
def gain_of(level_db: float) -> float:
    return doubled(level_db * (math.log2(10) / 20))


@inlined
def ratio_of(cents: float) -> float:
    return doubled(cents / 1200)
