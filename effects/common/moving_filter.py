"""The signal path of the dynamic filter and the wahs: a note's filter, moved by an LFO and by the input's level.

input -> filter -> pan -> output
   '-> rectify -> average -> three smoothers -> square root -> cutoff
"""

import math

import numpy as np

from dsp.filters.block import FILTER_BLOCK
from dsp.filters.filter import Filter
from dsp.lane_math import exp2, total
from dsp.lanes import LANES, load, minimum, spread, store
from dsp.native.kernel import inlined, routine
from dsp.native.records import ADDRESS, FLOAT, INT, SPAN, Array, Record, call, items, record
from dsp.native.setup import Setup
from dsp.params import pack
from dsp.quantum import QUANTUM
from effects.common.controls import controls, follower, following, glide
from effects.common.stereo import apply_pan, paired
from effects.common.sweep import SWEEP, SWEEP_STATE, SweptEffect, step_sweep

_SMOOTHERS = 3

_CONTROLS = controls("left", "right", "cutoff_octaves", "q_octaves", "depth_octaves", "sensing_octaves")
_PAST = record(levels=(FLOAT, 1 + _SMOOTHERS), has_started=INT)

MOVING_FILTER = record(sweep=SWEEP, filter_kernel=ADDRESS, filter_patch=ADDRESS)
MOVING_FILTER_STATE = record(
    goal=_CONTROLS,  # set by the effect's kernel, which also calls `set_lags`
    controls=follower(_CONTROLS),
    paces=(FLOAT, 1 + _SMOOTHERS),
    settling_s=FLOAT,
    sweep=SWEEP_STATE,
    filter_state=ADDRESS,
    filter_block=SPAN,
    past=SPAN,
)


def pack_moving_filter(setup: Setup, effect: SweptEffect, model: Filter) -> np.ndarray:
    kernel, patch = model.kernel().address, setup.address(model.patch(setup))
    return pack(effect, MOVING_FILTER, sweep=effect.sweep(), filter_kernel=kernel, filter_patch=patch)


def moving_filter_state(setup: Setup, effect: SweptEffect, model: Filter) -> np.ndarray:
    return pack(
        effect,
        MOVING_FILTER_STATE,
        controls=following(setup, _CONTROLS),
        sweep=effect.sweep_state(setup),
        filter_state=setup.address(model.states(setup, 1)),
        filter_block=setup.memory(1, FILTER_BLOCK),
        past=setup.memory(1, _PAST),
    )


@routine
def set_lags(state: Record, averaging_ms: float, smoothing_ms: float) -> None:
    """Sets how slowly the cutoff follows the input's level."""
    quantum_ms = 1000 * state.sweep.quantum_s
    for stage in range(len(state.paces)):
        state.paces[stage] = quantum_ms / (quantum_ms + (smoothing_ms / _SMOOTHERS if stage else averaging_ms))
    state.settling_s = max(0.05, 4 * (averaging_ms + smoothing_ms) / 1000)


@inlined
def _follow(paces: Array, levels: Array, audio: Array) -> float:
    sizes = spread(0.0)
    for frame in range(0, QUANTUM, LANES):
        sizes += abs(load(audio, (0, frame))) + abs(load(audio, (1, frame)))
    level = total(sizes) / (2 * QUANTUM)
    for stage in range(len(levels)):
        levels[stage] = level = levels[stage] + paces[stage] * (level - levels[stage])
    return level


@inlined
def run_moving_filter(patch: Record, state: Record, ceiling_hz: float, block: Record) -> None:
    block.longest_silence_s = state.settling_s  # the level must have fallen before it sleeps
    glide(state.goal, state.controls)
    step_sweep(patch.sweep, state.sweep, block)
    now, past, lanes = state.controls.now, items(state.past, _PAST)[0], items(state.filter_block, FILTER_BLOCK)[0]
    level = _follow(state.paces, past.levels, block.audio)
    if math.isnan(level):  # the cutoff's limits would hide it from the core, which resets the effect
        block.audio[0, 0] = level
        return
    octaves = now.cutoff_octaves + now.sensing_octaves * math.sqrt(max(level, 0.0))
    cutoffs_hz = exp2(octaves + now.depth_octaves * paired(state.sweep.now[0], state.sweep.now[1]))
    store(lanes.cutoff_hz, 0, minimum(cutoffs_hz, ceiling_hz))
    store(lanes.q, 0, exp2(spread(now.q_octaves)))
    store(lanes.starting, 0, 1 - past.has_started)
    past.has_started = 1

    # The channels' cutoffs differ, so each takes a lane of its own.
    for channel in range(2):
        for frame in range(0, QUANTUM, LANES):
            store(lanes.audio, (0, channel, frame), load(block.audio, (channel, frame)))
    call(patch.filter_kernel, patch.filter_patch, state.filter_state, lanes)
    for channel in range(2):
        for frame in range(0, QUANTUM, LANES):
            store(block.audio, (channel, frame), load(lanes.audio, (0, channel, frame)))
    apply_pan(block.audio, state.controls)
