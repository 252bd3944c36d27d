"""Tremolo: each channel's level follows its sweep."""

from typing import Literal

import numpy as np

from dsp.lanes import LANES, load, sqrt, store
from dsp.native.kernel import kernel, routine
from dsp.native.records import Record, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, inherited, number, pack
from dsp.quantum import QUANTUM, ramp
from dsp.scales import SHARE
from effects.common.controls import controls, follower, following, glide, has_changed, last_seen
from effects.common.stereo import aim_pan, apply_pan
from effects.common.sweep import SWEEP, SWEEP_STATE, SweptEffect, step_sweep
from effects.effect import EFFECT_BLOCK, Effect

_STEEPEST = 20.0  # times the sweep's own slope: at 5 Hz an edge then takes about 5 ms, which does not click

_NUMBERS = controls("pan", "depth", "squareness")
_CONTROLS = controls("left", "right", "depth", "steepness")
_PATCH = record(numbers=_NUMBERS, sweep=SWEEP)
_STATE = record(seen=last_seen(_NUMBERS), goal=_CONTROLS, controls=follower(_CONTROLS), sweep=SWEEP_STATE)


@routine
def _derive(numbers: Record, goal: Record) -> None:
    aim_pan(goal, numbers.pan, 1.0)
    goal.depth, goal.steepness = numbers.depth, _STEEPEST**numbers.squareness


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state.goal)
    glide(state.goal, state.controls)
    step_sweep(patch.sweep, state.sweep, block)
    before, now = state.controls.before, state.controls.now
    depths, steepnesses = (before.depth, now.depth), (before.steepness, now.steepness)
    for channel in range(2):
        row, sweeps = block.audio[channel], (state.sweep.before[channel], state.sweep.now[channel])
        for frame in range(0, QUANTUM, LANES):
            wave = 2 * ramp(*sweeps, frame) - 1
            steep = wave * ramp(*steepnesses, frame)
            squared = steep / sqrt(1 + steep * steep - wave * wave)  # rounds off towards the same ends, -1 and 1
            store(row, frame, load(row, frame) * (1 - ramp(*depths, frame) * 0.5 * (1 - squared)))
    apply_pan(block.audio, state.controls)


class Tremolo(SweptEffect):
    """A level that pulses. With a `stereo_phase` of 0.5, the sound swings from side to side."""

    kernel = process

    type: Literal["tremolo"] = "tremolo"
    mix: float = inherited(Effect, "mix", 1)
    rate_hz: float = inherited(SweptEffect, "rate_hz", 5)
    stereo_phase: float = inherited(SweptEffect, "stereo_phase", 0)
    depth: float = number(0.5, 0, 1, "Share of the level that is lost in each trough.", "Depth", SHARE, front=True)
    squareness: float = number(
        0, 0, 1, "Steepens the sweep, until it switches between its two levels.", "Squareness", SHARE, front=True
    )

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.depth == 0:
            yield Inactive("squareness", "Needs some depth")

    def sweeps(self) -> bool:
        return self.depth != 0

    def patch(self, setup: Setup) -> np.ndarray:
        return pack(self, _PATCH, numbers=pack(self, _NUMBERS), sweep=self.sweep())

    def state(self, setup: Setup) -> np.ndarray:
        return pack(self, _STATE, controls=following(setup, _CONTROLS), sweep=self.sweep_state(setup))
