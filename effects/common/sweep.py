"""The effects' LFO: one value from 0 to 1 for each channel, running freely with the synthesizer's clock."""

import math
from typing import Literal

import numpy as np

from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, LONG, Record, record
from dsp.native.setup import Setup
from dsp.noise import RANDOM, uniform
from dsp.params import Inactive, Reasons, codes, keys_of, number, pack, setting
from dsp.quantum import QUANTUM
from dsp.scales import RATE_HZ, SHARE
from dsp.tempo import NoteValue, beats_in, sync_setting
from effects.common.controls import controls, follower, following, glide
from effects.common.stereo import PannedEffect

SweepShape = Literal["sine", "triangle"]
_SHAPE = codes(SweepShape)

_CONTROLS = controls("stereo_phase", "randomness")
SWEEP = record(controls=_CONTROLS, beats=DOUBLE, rate_hz=FLOAT, shape=INT, random_start=INT)
SWEEP_STATE = record(
    before=(FLOAT, 2),  # each channel's value at the quantum's start
    now=(FLOAT, 2),  # and at its end
    controls=follower(_CONTROLS),
    cycles=DOUBLE,
    clock_s=DOUBLE,
    quantum_s=DOUBLE,
    seed=LONG,
    random=RANDOM,
)


class SweptEffect(PannedEffect):
    """An effect that an LFO moves."""

    rate_hz: float = number(0.6, 0, 100, "Sweeps a second.", "Rate", RATE_HZ, front=True)
    sync: NoteValue | None = sync_setting("rate_hz")
    shape: SweepShape = setting("sine", "The sweep's shape.", "Shape")
    stereo_phase: float = number(
        0.25, 0, 1, "Share of a cycle by which the right channel's sweep leads.", "Stereo phase", SHARE
    )
    randomness: float = number(0, 0, 1, "Share of the depth that each cycle may lose.", "Randomness", SHARE)
    random_start: bool = setting(
        False, "Gives the first two cycles a random depth, whatever `randomness` is.", "Random start"
    )

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if not self.sweeps():
            yield Inactive(keys_of(SweptEffect, but=keys_of(PannedEffect)), "Needs some depth")
        if self.sync:
            yield Inactive("rate_hz", "Not with Sync")

    def sweeps(self) -> bool:
        """Whether the LFO has any depth."""
        return True

    def sweep(self) -> np.ndarray:
        return pack(self, SWEEP, controls=pack(self, _CONTROLS), beats=beats_in(self.sync))

    def sweep_state(self, setup: Setup) -> np.ndarray:
        start = following(setup, _CONTROLS, time_s=0.05)
        seed = setup.random().integers(1 << 62)
        return pack(self, SWEEP_STATE, controls=start, quantum_s=QUANTUM / setup.sample_rate, seed=seed)


@routine
def _depth(sweep: Record, state: Record, channel: int, cycle: int) -> float:
    """Drawn from the cycle's number, so that sleeping through some cycles changes nothing."""
    randomness = 1.0 if sweep.random_start and cycle < 2 else state.controls.now.randomness
    state.random.counter = state.seed + 2 * cycle + channel
    return 1 - randomness * uniform(state.random) if randomness else 1.0


@routine
def _run_until(sweep: Record, state: Record, clock_s: float, rate_hz: float) -> None:
    state.cycles += rate_hz * (clock_s - state.clock_s)
    state.clock_s = clock_s
    for channel in range(2):
        cycles = state.cycles + channel * state.controls.now.stereo_phase
        cycle = int(cycles)
        place = cycles - cycle
        if sweep.shape == _SHAPE.sine:
            wave = math.cos(np.float32(2 * math.pi * place))
        else:
            wave = 4 * place if place < 0.25 else 2 - 4 * place if place < 0.75 else 4 * place - 4
        depth = _depth(sweep, state, channel, cycle)
        depth += place * (_depth(sweep, state, channel, cycle + 1) - depth)
        state.before[channel], state.now[channel] = state.now[channel], (1 + wave * depth) / 2


@inlined
def sweep_rate_hz(sweep: Record, block: Record) -> float:
    return block.tempo.beats_per_s / sweep.beats if sweep.beats else sweep.rate_hz


@inlined
def has_rested(state: Record, block: Record) -> bool:
    """Whether the effect is new, or has slept. Ask before `step_sweep`."""
    return state.clock_s == 0 or abs(block.clock_s - state.clock_s) > state.quantum_s / 2


@routine
def step_sweep(sweep: Record, state: Record, block: Record) -> None:
    """Sets `before` and `now` for the block's quantum."""
    glide(sweep.controls, state.controls)
    clock_s, rate_hz = block.clock_s, sweep_rate_hz(sweep, block)
    if has_rested(state, block):
        if sweep.beats:
            state.cycles, state.clock_s = block.tempo.beats / sweep.beats, clock_s
        _run_until(sweep, state, clock_s, rate_hz)
    if sweep.beats:  # hurries or waits for its place in the bar, as a jump would click
        behind = block.tempo.beats / sweep.beats - state.cycles
        rate_hz *= 1 + min(max(4 * (behind - round(behind)), -1.0), 1.0)
    _run_until(sweep, state, clock_s + state.quantum_s, rate_hz)
