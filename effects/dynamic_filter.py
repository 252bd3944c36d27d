"""Dynamic filter: any of the notes' filters, moved by an LFO and by the loudness of its input.

input -> filter -> pan -> output
   '-> rectify -> average -> three smoothers -> square root -> cutoff
"""

import math
from typing import Literal

import numpy as np

from dsp.filters.block import FILTER_BLOCK
from dsp.filters.filter import Filter
from dsp.lane_math import exp2, total
from dsp.lanes import LANES, load, spread, store
from dsp.native.kernel import Kernel, inlined, kernel
from dsp.native.records import ADDRESS, FLOAT, INT, SPAN, Array, Record, call, items, record
from dsp.native.setup import Setup
from dsp.params import inherited, number, pack, setting
from dsp.quantum import QUANTUM
from effects.common.controls import controls, follower, following, glide
from effects.common.stereo import apply_pan, paired
from effects.common.sweep import SWEEP, SWEEP_STATE, SweptEffect, step_sweep
from effects.effect import EFFECT_BLOCK, Effect

_SMOOTHERS = 3

_CONTROLS = controls("left", "right", "cutoff_octaves", "q_octaves", "depth_octaves", "sensing_octaves")
_PATCH = record(
    controls=_CONTROLS, sweep=SWEEP, filter_kernel=ADDRESS, filter_patch=ADDRESS, paces=(FLOAT, 1 + _SMOOTHERS)
)
_STATE = record(controls=follower(_CONTROLS), sweep=SWEEP_STATE, filter_state=ADDRESS, filter_block=SPAN, past=SPAN)
_PAST = record(levels=(FLOAT, 1 + _SMOOTHERS), has_started=INT)


@inlined
def _follow(paces: Array, levels: Array, audio: Array) -> float:
    sizes = spread(0.0)
    for frame in range(0, QUANTUM, LANES):
        sizes += abs(load(audio, (0, frame))) + abs(load(audio, (1, frame)))
    level = total(sizes) / (2 * QUANTUM)
    for stage in range(len(levels)):
        levels[stage] = level = levels[stage] + paces[stage] * (level - levels[stage])
    return level


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    glide(patch.controls, state.controls)
    step_sweep(patch.sweep, state.sweep, block)
    now, past, lanes = state.controls.now, items(state.past, _PAST)[0], items(state.filter_block, FILTER_BLOCK)[0]
    level = _follow(patch.paces, past.levels, block.audio)
    if math.isnan(level):  # the cutoff's limits would hide it from the core, which resets the effect
        block.audio[0, 0] = level
        return
    octaves = now.cutoff_octaves + now.sensing_octaves * math.sqrt(max(level, 0.0))
    store(lanes.cutoff_hz, 0, exp2(octaves + now.depth_octaves * paired(state.sweep.now[0], state.sweep.now[1])))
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


class DynamicFilter(SweptEffect):
    """An auto-wah, or a filter that sweeps by itself."""

    kernel = process

    type: Literal["dynamic_filter"] = "dynamic_filter"
    mix: float = inherited(Effect, "mix", 1)
    filter: Filter = setting(
        Filter.model_construct(cutoff_hz=350.0, q=2.5), "The filter at rest. Keys and velocity play no part."
    )
    rate_hz: float = inherited(SweptEffect, "rate_hz", 2)
    stereo_phase: float = inherited(SweptEffect, "stereo_phase", 0)
    depth_octaves: float = number(0, 0, 8, "How far the sweep raises the cutoff.")
    sensing_octaves: float = number(7, -20, 20, "Rise of the cutoff for a full-scale input; a quarter gives half.")
    averaging_ms: float = number(5, 0, 1000, "Time over which the input's level is measured.")
    smoothing_ms: float = number(30, 0, 1000, "Time by which the cutoff lags that level.")

    def patch(self, setup: Setup) -> np.ndarray:
        quantum_ms = 1000 * QUANTUM / setup.sample_rate
        lags_ms = np.array([self.averaging_ms, *[self.smoothing_ms / _SMOOTHERS] * _SMOOTHERS])
        at_unity = self.filter.model_copy(update={"gain_db": self.filter.gain_db - self._level_db()})
        return pack(
            self,
            _PATCH,
            controls=self._controls(),
            sweep=self.sweep(),
            filter_kernel=self.filter.kernel().address,
            filter_patch=setup.address(at_unity.patch(setup)),
            paces=quantum_ms / (quantum_ms + lags_ms),
        )

    def state(self, setup: Setup) -> np.ndarray:
        return pack(
            self,
            _STATE,
            controls=following(setup, self._controls()),
            sweep=self.sweep_state(setup),
            filter_state=setup.address(self.filter.states(setup, 1)),
            filter_block=setup.memory(1, FILTER_BLOCK),
            past=setup.memory(1, _PAST),
        )

    def longest_silence_s(self) -> float:
        return max(0.05, 4 * (self.averaging_ms + self.smoothing_ms) / 1000)  # the level must have fallen, too

    def kernels(self) -> tuple[Kernel, ...]:
        return self.kernel, self.filter.kernel()

    def _level_db(self) -> float:
        """The filter's gain, where that is only a level: applied with the pan, it glides."""
        return 0 if self.filter.type in ("peak", "low_shelf", "high_shelf") else self.filter.gain_db

    def _controls(self) -> np.ndarray:
        octaves = {"cutoff_octaves": math.log2(self.filter.cutoff_hz), "q_octaves": math.log2(self.filter.q)}
        return pack(self, _CONTROLS, **self.pan_gains(10 ** (self._level_db() / 20)), **octaves)
