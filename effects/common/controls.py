"""Controls: the values that a kernel follows gradually, so that no change clicks.

A patch holds the effect's numbers as the user gave them, and any of them may be overwritten between two quanta.
When `has_changed` says so, the kernel derives new goals for its controls, and `glide` moves the controls there.
"""

import math
from typing import Any

import numpy as np

from dsp.lanes import LANES, any_lane, load, store, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, INT, Record, record
from dsp.native.setup import Setup
from dsp.quantum import QUANTUM


def controls(*names: str, **others: Any) -> np.dtype:
    """A record of the named floats and other fields. The field `all` lies over them, as whole rows of lanes."""
    named = record(**dict.fromkeys(names, FLOAT), **others)
    count = -(-named.itemsize // (LANES * FLOAT.itemsize)) * LANES
    fields: Any = {"all": ((FLOAT, count), 0)}
    return np.dtype(fields | dict(named.fields or {}), align=True)


def last_seen(numbers: np.dtype) -> np.dtype:
    """The state in which `has_changed` keeps its copy of a `controls` record. It starts as zeros."""
    return record(numbers=numbers, has_started=INT)


@inlined
def has_changed(numbers: Record, seen: Record) -> bool:
    """Whether any of the numbers differs from the last call's. True on the first call."""
    differs = not seen.has_started
    for at in range(0, len(numbers.all), LANES):
        differs |= any_lane(load(numbers.all, at) != load(seen.numbers.all, at))
    if differs:
        _copy(seen.numbers, numbers)
        seen.has_started = True
    return differs


@inlined
def _copy(target: Record, source: Record) -> None:
    for at in range(0, len(source.all), LANES):
        store(target.all, at, load(source.all, at))


def follower(kind: np.dtype) -> np.dtype:
    """The state that follows such controls: a kernel ramps from `before` to `now` over the quantum."""
    return record(before=kind, now=kind, pace=FLOAT, faded=FLOAT, has_started=INT)


def following(setup: Setup, kind: np.dtype | np.ndarray, time_s: float = 0.01) -> np.ndarray:
    """A follower of this kind of controls, or of a record of them. It will start at its first target.

    `time_s` is a glide's time constant, or about a crossfade's length.
    """
    state = np.zeros((), follower(kind if isinstance(kind, np.dtype) else kind.dtype))
    state["pace"], state["faded"] = -math.expm1(-QUANTUM / (time_s * setup.sample_rate)), 1
    return state


@inlined
def _start(target: Record, state: Record) -> bool:
    """Puts a new follower at its target, and tells whether it was new."""
    if state.has_started:
        return False
    _copy(state.now, target)
    state.has_started = True
    return True


@routine
def glide(target: Record, state: Record) -> bool:
    """Moves `now` one quantum nearer to the target, and tells whether it has changed."""
    has_moved = _start(target, state)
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
    _start(target, state)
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
