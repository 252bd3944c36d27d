"""Placing an effect's signal between the two channels."""

import math

from dsp.lanes import LANES, Lanes, lane_of, load, shuffler, spread, store
from dsp.native.kernel import inlined, routine
from dsp.native.records import Array, Record
from dsp.params import number
from dsp.quantum import QUANTUM, ramp, scale_ramped
from dsp.scales import PAN
from effects.effect import Effect

_alternate = shuffler(0, 8, 0, 8, 0, 8, 0, 8)


class PannedEffect(Effect):
    """An effect whose wet signal has a place of its own."""

    pan: float = number(0, -1, 1, "The wet signal's balance, from left to right, at constant power.", "Pan", PAN)


@routine
def aim_pan(goal: Record, pan: float, gain: float) -> None:
    """Sets the controls `left` and `right`, which are both `gain` at the centre."""
    goal.left = gain * math.sqrt(2) * math.sin((1 - pan) * (math.pi / 4))
    goal.right = gain * math.sqrt(2) * math.sin((1 + pan) * (math.pi / 4))


@routine
def apply_pan(audio: Array, follower: Record) -> None:
    """Scales the channels by the controls `left` and `right`."""
    scale_ramped(audio[0], audio[0], follower.before.left, follower.now.left)
    scale_ramped(audio[1], audio[1], follower.before.right, follower.now.right)


@routine
def apply_cross(audio: Array, follower: Record) -> None:
    """Each channel takes the share `cross` from the other."""
    start, end = follower.before.cross, follower.now.cross
    if start or end:
        for frame in range(0, QUANTUM, LANES):
            left, right = load(audio, (0, frame)), load(audio, (1, frame))
            exchanged = (right - left) * ramp(start, end, frame)
            store(audio, (0, frame), left + exchanged)
            store(audio, (1, frame), right - exchanged)


@routine
def mix_to_left(audio: Array) -> None:
    """Puts the mean of both channels in the left one."""
    for frame in range(0, QUANTUM, LANES):
        store(audio, (0, frame), 0.5 * (load(audio, (0, frame)) + load(audio, (1, frame))))


@inlined
def paired(left: float, right: float) -> Lanes:
    """For loops that must go frame by frame: left in the even lanes, right in the odd ones."""
    return _alternate(spread(left), spread(right))


@inlined
def store_pair(audio: Array, frame: int, pair: Lanes) -> None:
    audio[0, frame], audio[1, frame] = lane_of(pair, 0), lane_of(pair, 1)
