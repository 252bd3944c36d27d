"""Phaser: a chain of swept first-order all-passes. The notches arise where its output meets the dry signal.

    input -> pan -> (+) -> all-passes -> cross -> output
                     ^------- feedback -------'

The feedback is one frame long, so the chain runs frame by frame, with the channels across lanes.
"""

import math
from typing import Literal

import numpy as np

from dsp.lane_math import atan, bounded, clamp, cos_cycles, exp2, sin_cycles
from dsp.lanes import LANES, Lanes, load, spread, sqrt, store, swap_neighbours
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import FLOAT, INT, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Params, Reasons, inherited, number, pack, setting
from dsp.quantum import QUANTUM, REFERENCE_RATE
from dsp.scales import AUDIO_HZ, PLAIN, SHARE
from effects.common.controls import controls, follower, following, glide, has_changed, last_seen
from effects.common.stereo import aim_pan, apply_pan, paired, store_pair
from effects.common.sweep import SWEEP, SWEEP_STATE, SweptEffect, step_sweep
from effects.effect import EFFECT_BLOCK

_MOST_STAGES = 24
_HEADROOM = 16.0  # a fast sweep can pump energy into a ringing chain

# The analog circuit: each stage is a capacitor, and a transistor that acts as a resistor beside a fixed one.
_TWICE_FARADS = 1e-7
_OPEN_OHMS, _FIXED_OHMS = 625, 22000
_TOLERANCES = np.outer((1, -1, 1, -1), (-0.2509303, 0.9408924, 0.998, -0.3486182, -0.2762545, -0.5215785)).ravel()
_FEEDBACK_STAGE = 1  # it joins as the signal leaves this one

_CIRCUIT = record(bias=FLOAT, width=FLOAT, mismatch=FLOAT, distortion=FLOAT, squared_sweep=INT)
_NUMBERS = controls("pan", "cross", "feedback", "low_hz", "high_hz", invert=INT, is_analog=INT, analog=_CIRCUIT)
_CONTROLS = controls("left", "right", "cross", "feedback", "bottom", "top", "mismatch", "distortion")
_PATCH = record(numbers=_NUMBERS, sweep=SWEEP, sample_rate=FLOAT)
_STATE = record(
    seen=last_seen(_NUMBERS), goal=_CONTROLS, controls=follower(_CONTROLS), sweep=SWEEP_STATE, stages=SPAN, loop=SPAN
)
_STAGE = record(x=(FLOAT, LANES), y=(FLOAT, LANES))
_LOOP = record(output=(FLOAT, LANES), across_transistor=(FLOAT, LANES))


def allpass_pole(frequency_hz: float) -> float:
    """Of a stage that turns the phase by a quarter cycle at this frequency, at the reference rate."""
    warp = math.tan(math.pi * frequency_hz / REFERENCE_RATE)
    return (1 - warp) / (1 + warp)


_allpass_pole = routine(allpass_pole)


@inlined
def _line(start: Lanes, end: Lanes) -> tuple[Lanes, Lanes]:
    """A ramp's first value, and its step for each frame."""
    return start, (end - start) * (1 / QUANTUM)


@routine
def _poles(patch: Record, now: Record, sweep: Array) -> Lanes:
    """The sweep lingers at the bottom, as pitch would. Its path is laid out at the reference rate."""
    rise = (exp2(paired(sweep[0], sweep[1]) * (2 / math.log(2))) - 1) * (1 / math.expm1(2))
    pole = now.bottom + (now.top - now.bottom) * rise
    half_cycles = atan((1 - pole) / (1 + pole)) * (REFERENCE_RATE / (2 * math.pi * patch.sample_rate))
    half_cycles = clamp(half_cycles, 0.0, 0.24)
    sine, cosine = sin_cycles(half_cycles), cos_cycles(half_cycles)
    return (cosine - sine) / (cosine + sine)


@inlined
def _run_digital(patch: Record, state: Record, audio: Array) -> None:
    before, now = state.controls.before, state.controls.now
    pole, pole_step = _line(_poles(patch, before, state.sweep.before), _poles(patch, now, state.sweep.now))
    feedback, feedback_step = _line(spread(before.feedback), spread(now.feedback))
    cross, cross_step = _line(spread(before.cross), spread(now.cross))
    feeds_back = before.feedback != 0 or now.feedback != 0  # if not, the processor can overlap the frames
    stages, loop = items(state.stages, _STAGE), items(state.loop, _LOOP)[0]
    output = load(loop.output, 0)
    for frame in range(QUANTUM):
        leak = 1 - pole * pole
        x = paired(audio[0, frame], audio[1, frame])
        if feeds_back:
            x += feedback * output
        for index in range(len(stages)):
            held = load(stages[index].y, 0)
            store(stages[index].y, 0, x + pole * held)
            x = -pole * x + leak * held
        x = bounded(x, _HEADROOM)
        output = x + (swap_neighbours(x, x) - x) * cross
        store_pair(audio, frame, output)
        pole, feedback, cross = pole + pole_step, feedback + feedback_step, cross + cross_step
    store(loop.output, 0, output)


@routine
def _pinches(patch: Record, now: Record, sweep: Array) -> Lanes:
    """How far the transistors are closed, from 0 to 1."""
    gate = clamp(now.bottom + (now.top - now.bottom) * paired(sweep[0], sweep[1]), 1e-5, 1 - 1e-5)
    return sqrt(1 - (gate * gate if patch.numbers.analog.squared_sweep else gate))


@inlined
def _run_analog(patch: Record, state: Record, audio: Array) -> None:
    before, now = state.controls.before, state.controls.now
    pinch, pinch_step = _line(_pinches(patch, before, state.sweep.before), _pinches(patch, now, state.sweep.now))
    feedback, feedback_step = _line(spread(before.feedback), spread(now.feedback))
    mismatch, mismatch_step = _line(spread(before.mismatch), spread(now.mismatch))
    distortion, admittance = now.distortion, _TWICE_FARADS * _OPEN_OHMS * patch.sample_rate
    stages, loop = items(state.stages, _STAGE), items(state.loop, _LOOP)[0]
    output, across = load(loop.output, 0), load(loop.across_transistor, 0)
    for frame in range(QUANTUM):
        x = paired(audio[0, frame], audio[1, frame])
        for index in range(len(stages)):
            stage, resistance = stages[index], 1 + mismatch * _TOLERANCES[index]
            resistive, capacitive = 1 - pinch + resistance * (_OPEN_OHMS / _FIXED_OHMS), resistance * admittance
            if distortion:  # the signal across a transistor changes its resistance
                capacitive *= 1 + (0.5 + 2 * pinch) * distortion * across * across
            pole, earlier_x = (capacitive - resistive) / (capacitive + resistive), load(stage.x, 0)
            store(stage.x, 0, x)
            x = bounded(pole * x + (pole * load(stage.y, 0) - earlier_x), _HEADROOM)
            store(stage.y, 0, x)
            across = x + (1 - pole) * earlier_x
            if index == _FEEDBACK_STAGE:
                x += feedback * output
        output = x
        store_pair(audio, frame, output)
        pinch, feedback, mismatch = pinch + pinch_step, feedback + feedback_step, mismatch + mismatch_step
    store(loop.output, 0, output)
    store(loop.across_transistor, 0, across)


@routine
def _derive(numbers: Record, goal: Record) -> None:
    aim_pan(goal, numbers.pan, -1.0 if numbers.invert else 1.0)
    goal.cross, goal.feedback = numbers.cross, numbers.feedback
    if numbers.is_analog:
        circuit = numbers.analog
        goal.bottom, goal.top = circuit.bias, circuit.bias + circuit.width
        goal.mismatch, goal.distortion = circuit.mismatch, circuit.distortion
    else:
        goal.bottom, goal.top = _allpass_pole(numbers.low_hz), _allpass_pole(numbers.high_hz)


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state.goal)
    glide(state.goal, state.controls)
    step_sweep(patch.sweep, state.sweep, block)
    apply_pan(block.audio, state.controls)
    if patch.numbers.is_analog:
        _run_analog(patch, state, block.audio)
    else:
        _run_digital(patch, state, block.audio)


class AnalogCircuit(Params):
    """A pedal's transistor stages. As their gate opens from 0 to 1, they move from about 150 Hz to 5 kHz."""

    bias: float = number(0.1, -0.5, 1, "The gate at the bottom of the sweep.", "Bias", SHARE, front=True)
    width: float = number(0.6, 0, 1, "How much the sweep adds to it.", "Width", SHARE, front=True)
    squared_sweep: bool = setting(
        False, "Squares the gate, so that the sweep lingers at the bottom.", "Squared sweep", front=True
    )
    mismatch: float = number(0.1, 0, 1, "How much the transistors differ.", "Mismatch", SHARE, front=True)
    distortion: float = number(0, 0, 1, "How much the signal itself moves the stages.", "Distortion", SHARE)


class Phaser(SweptEffect):
    """Notches that sweep through the sound."""

    kernel = process

    type: Literal["phaser"] = "phaser"
    rate_hz: float = inherited(SweptEffect, "rate_hz", 0.4)
    stages: int = number(4, 1, _MOST_STAGES, "All-pass filters: two for each notch.", "Stages", PLAIN, front=True)
    low_hz: float = number(
        250,
        0.01,
        REFERENCE_RATE / 4,
        "The middle of the notches at the bottom of the sweep.",
        "Low",
        AUDIO_HZ,
        front=True,
    )
    high_hz: float = number(2500, 0.01, REFERENCE_RATE / 4, "And at its top.", "High", AUDIO_HZ, front=True)
    feedback: float = number(
        0.3, -0.999, 0.999, "Raises peaks between the notches; negative, in their place.", "Feedback", SHARE, front=True
    )
    cross: float = number(0, 0, 1, "Share that each side takes from the other's output.", "Cross", SHARE)
    invert: bool = setting(False, "Swaps notches and peaks.", "Invert")
    analog: AnalogCircuit | None = setting(
        None, "A modelled circuit, in place of `low_hz`, `high_hz` and `cross`.", "Analog"
    )

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.analog:
            yield Inactive("low_hz high_hz cross", "The analog circuit takes its place")

    def sweeps(self) -> bool:
        return self.analog.width != 0 if self.analog else self.low_hz != self.high_hz

    def patch(self, setup: Setup) -> np.ndarray:
        circuit = pack(self.analog, _CIRCUIT) if self.analog else np.zeros((), _CIRCUIT)
        numbers = pack(self, _NUMBERS, is_analog=self.analog is not None, analog=circuit)
        return pack(self, _PATCH, numbers=numbers, sweep=self.sweep(), sample_rate=setup.sample_rate)

    def state(self, setup: Setup) -> np.ndarray:
        return pack(
            self,
            _STATE,
            controls=following(setup, _CONTROLS, time_s=0.03),
            sweep=self.sweep_state(setup),
            stages=setup.memory(self.stages, _STAGE),
            loop=setup.memory(1, _LOOP),
        )
