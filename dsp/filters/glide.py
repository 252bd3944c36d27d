"""A two-pole follower that smooths a cutoff in hertz, one step for each tile of eight frames.

It remembers how far its two poles are from the target, not where they are: so even the slowest glide arrives.
"""

from typing import NamedTuple

from dsp.lanes import LANES, Lanes, any_lane, load, store, where
from dsp.native.kernel import inlined
from dsp.native.records import FLOAT, Record, record

GLIDE = record(target=(FLOAT, LANES), lead=(FLOAT, LANES), lag=(FLOAT, LANES))

_FEEDBACK = 0.07  # just under critical damping: a shorter tail, and no overshoot to speak of
_ARRIVED = 1e-4  # a glide has arrived within this share of its target: a sixth of a cent


class Pace(NamedTuple):
    rate: float
    feedback: float


@inlined
def pace_of(glide_s: float, sample_rate: float) -> Pace:
    """A step is half done after 1.6 times `glide_s`, and 90 % after 3.6 times."""
    rate = LANES / max(glide_s * sample_rate, LANES)
    return Pace(rate, _FEEDBACK if rate < 0.5 else 0.0)  # with a few long strides, feedback would overshoot


class Glide(NamedTuple):
    """The smoothed value is `target + lag`."""

    target: Lanes
    lead: Lanes
    lag: Lanes


@inlined
def retargeted(state: Record, target: Lanes, starting: Lanes, origin: float) -> Glide:
    """Gives the glide a new target. A starting lane sets out from `origin`, or is there at once if that is 0."""
    shift = load(state.target, 0) - target
    first = where((starting > 0) & (target * origin > 0), origin - target, 0.0)
    lead = where(starting > 0, first, load(state.lead, 0) + shift)
    lag = where(starting > 0, first, load(state.lag, 0) + shift)
    is_away = abs(lead) + abs(lag) > target * _ARRIVED
    return Glide(target, where(is_away, lead, 0.0), where(is_away, lag, 0.0))


@inlined
def is_moving(glide: Glide) -> bool:
    return any_lane(abs(glide.lead) + abs(glide.lag) > 0)


@inlined
def advanced(glide: Glide, pace: Pace) -> Glide:
    lead = glide.lead - pace.rate * (glide.lead + pace.feedback * glide.lag)
    return Glide(glide.target, lead, glide.lag + pace.rate * (lead - glide.lag))


@inlined
def store_glide(state: Record, glide: Glide) -> None:
    store(state.target, 0, glide.target)
    store(state.lead, 0, glide.lead)
    store(state.lag, 0, glide.lag)
