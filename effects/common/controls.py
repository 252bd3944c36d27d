"""Controls: the numbers of a patch that a kernel follows gradually, so that no change clicks."""

import math
from typing import Any

import numpy as np

from dsp.lanes import LANES, any_lane, load, store, where
from dsp.native.kernel import routine
from dsp.native.records import FLOAT, Record, record
from dsp.native.setup import Setup
from dsp.quantum import QUANTUM


def controls(*names: str, **others: Any) -> np.dtype:
    """A record of the named floats and other fields. The field `all` lies over them, as whole rows of lanes."""
    named = record(**dict.fromkeys(names, FLOAT), **others)
    count = -(-named.itemsize // (LANES * FLOAT.itemsize)) * LANES
    fields: Any = {"all": ((FLOAT, count), 0)}
    return np.dtype(fields | dict(named.fields or {}), align=True)


def follower(kind: np.dtype) -> np.dtype:
    """The state that follows such controls: a kernel ramps from `before` to `now` over the quantum."""
    return record(before=kind, now=kind, pace=FLOAT, faded=FLOAT)


def following(setup: Setup, start: np.ndarray, time_s: float = 0.01) -> np.ndarray:
    """A follower at rest. `time_s` is a glide's time constant, or about a crossfade's length."""
    pace = -math.expm1(-QUANTUM / (time_s * setup.sample_rate))
    return np.array((start, start, pace, 1), follower(start.dtype))


@routine
def glide(target: Record, state: Record) -> bool:
    """Moves `now` one quantum nearer to the target, and tells whether it had to."""
    has_moved = False
    for at in range(0, len(target.all), LANES):
        before, goal = load(state.now.all, at), load(target.all, at)
        now = before + (goal - before) * state.pace
        store(state.before.all, at, before)
        store(state.now.all, at, where((now == before) | (abs(goal - now) < 1e-7), goal, now))
        has_moved |= any_lane(before != goal)
    return has_moved


@routine
def crossfade(target: Record, state: Record) -> tuple[float, float]:
    """For controls with no good way between two values: the kernel makes the sound of both `before` and `now`.

    Gives the share of `now` at the start and the end of the quantum. A further change waits for its turn.
    """
    if state.faded == 1:
        for at in range(0, len(target.all), LANES):
            before, goal = load(state.now.all, at), load(target.all, at)
            store(state.before.all, at, before)
            store(state.now.all, at, goal)
            if any_lane(before != goal):
                state.faded = 0
    start = state.faded
    state.faded = min(start + state.pace, 1)
    return start, state.faded
