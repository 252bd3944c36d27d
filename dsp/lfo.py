"""A note's low-frequency oscillators, sampled once a control tick."""

import math
from typing import ClassVar, Literal

import numpy as np

from dsp.lane_math import sin_cycles
from dsp.lanes import lane_of, spread
from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, Record, record
from dsp.noise import uniform
from dsp.params import Inactive, Params, Reasons, codes, keys_of, layout, number, pack, setting
from dsp.scales import CENTS, OCTAVES, RATE_HZ, SECONDS, SHARE
from dsp.tempo import NoteValue, beats_in, sync_setting

Shape = Literal["sine", "triangle", "square", "ramp_up", "ramp_down", "decay", "fast_decay", "random"]
SHAPE = codes(Shape)


class Lfo(Params):
    """What all LFOs share."""

    rate_hz: float = number(
        5.5, 0, 1000, "Cycles a second; at most one in two control ticks.", "Rate", RATE_HZ, front=True
    )
    sync: NoteValue | None = sync_setting("rate_hz")
    shape: Shape = setting(
        "sine", "Sine and triangle start at 0, rising. `random` takes two values a cycle.", "Shape", front=True
    )
    phase: float = number(0, 0, 1, "Where in its cycle it starts.", "Phase", SHARE)
    start: Literal["note", "random", "free"] = setting(
        "note", "Starts with each note, at a random place, or runs freely and in step for all notes.", "Start"
    )
    delay_s: float = number(0, 0, 60, "Holds its first value for this long.", "Delay", SECONDS)
    fade_in_s: float = number(0, 0, 60, "Time to swell to full depth after the delay.", "Fade-in", SECONDS)
    fade_out_s: float | None = number(None, 0, 60, "Time to die away after the key's release.", "Fade-out", SECONDS)
    stretch: float = number(
        0, -8, 8, "1 doubles the rate with each octave above key 69; 0 keeps it.", "Stretch", SHARE.over(-2, 2)
    )
    depth_randomness: float = number(0, 0, 1, "Share of the depth that each cycle may lose.", "Depth randomness", SHARE)
    rate_randomness_octaves: float = number(0, 0, 4, "How much each cycle may be slowed.", "Rate randomness", OCTAVES)
    smoothing_hz: float | None = number(
        None, 0.01, 1000, "A low-pass that rounds the shape's corners.", "Smoothing", RATE_HZ.over(0.5, 200)
    )

    def inactive(self) -> Reasons:
        if self.swing() == 0:
            yield Inactive(keys_of(Lfo), "Needs some depth")
        holds_first_value = self.start == "free" and not self.delay_s == self.fade_in_s == 0  # which its rate decides
        if self.sync and not holds_first_value:
            yield Inactive("rate_hz stretch", "Not with Sync")

    def swing(self) -> float:
        """How far the output goes to either side of 0."""
        raise NotImplementedError


class AmpLfo(Lfo):
    """Tremolo."""

    starting_values: ClassVar = {"depth": 0.3}

    depth: float = number(
        0,
        0,
        2,
        "The gain swings between 1 and 1 - depth; beyond 1 the troughs are inverted.",
        "Depth",
        SHARE,
        front=True,
    )

    def swing(self) -> float:
        return self.depth / 2


class PitchLfo(Lfo):
    """Vibrato. In a layer, the mod wheel deepens it."""

    starting_values: ClassVar = {"depth_cents": 15}

    depth_cents: float = number(0, 0, 4800, "Swing to either side.", "Depth", CENTS, front=True)

    def swing(self) -> float:
        return self.depth_cents


class FilterLfo(Lfo):
    """A sweep of the cutoff."""

    starting_values: ClassVar = {"depth_octaves": 1}

    depth_octaves: float = number(0, 0, 8, "Swing to either side.", "Depth", OCTAVES.over(0, 8, "square"), front=True)

    def swing(self) -> float:
        return self.depth_octaves


_START = codes(Lfo.model_fields["start"].annotation)
_NEVER = -1.0

# Each kind of LFO fills the depth that has its unit.
LFO = layout(
    Lfo, depth=FLOAT, depth_cents=FLOAT, depth_octaves=FLOAT, fade_out_s=FLOAT, smoothing_hz=FLOAT, beats=FLOAT
)
LFO_STATE = record(
    cycles=DOUBLE,
    age_s=DOUBLE,
    released_s=FLOAT,
    cycles_per_hz=FLOAT,
    synced_step=FLOAT,  # cycles a tick
    first=FLOAT,
    held=FLOAT,
    half=INT,
    depths=(FLOAT, 2),  # the depths of this cycle and the next
    paces=(FLOAT, 2),
    smoothing=(FLOAT, 2),
)


def pack_lfo(lfo: Lfo | None) -> np.ndarray:
    if lfo is None:
        return np.zeros((), LFO)
    fade_out_s = _NEVER if lfo.fade_out_s is None else lfo.fade_out_s
    smoothing_hz, beats = lfo.smoothing_hz or 0, beats_in(lfo.sync)
    return pack(lfo, LFO, fade_out_s=fade_out_s, smoothing_hz=smoothing_hz, beats=beats)


@routine
def _draw_cycle(lfo: Record, state: Record, random: Record) -> None:
    state.depths[0], state.paces[0] = state.depths[1], state.paces[1]
    state.depths[1] = 1 - lfo.depth_randomness * uniform(random)
    reach = math.exp(lfo.rate_randomness_octaves * math.log(2))
    state.paces[1] = 1 / reach + uniform(random) * (reach - 1)


@routine
def _wave(lfo: Record, state: Record, random: Record) -> float:
    place = state.cycles + lfo.phase
    place -= math.floor(place)
    if lfo.shape == SHAPE.sine or lfo.shape == SHAPE.triangle:
        triangle = 4 * place if place < 0.25 else 2 - 4 * place if place < 0.75 else 4 * place - 4
        depth = state.depths[0] + state.cycles * (state.depths[1] - state.depths[0])
        return depth * (lane_of(sin_cycles(spread(place)), 0) if lfo.shape == SHAPE.sine else triangle)
    if lfo.shape == SHAPE.square:
        value = -1.0 if place < 0.5 else 1.0
    elif lfo.shape == SHAPE.ramp_up:
        value = 2 * place - 1
    elif lfo.shape == SHAPE.ramp_down:
        value = 1 - 2 * place
    elif lfo.shape == SHAPE.random:
        if state.half != int(2 * place):
            state.half, state.held = int(2 * place), 2 * uniform(random) - 1
        value = state.held
    else:
        value = 2 * math.exp(place * math.log(0.05 if lfo.shape == SHAPE.decay else 0.001)) - 1
    return value * state.depths[1]


@routine
def _smoothed(state: Record, value: float, cycles: float) -> float:
    """A Butterworth low-pass at `cycles` a tick, as a trapezoidal state-variable filter."""
    warp = math.tan(math.pi * min(cycles, 0.4))
    band = (state.smoothing[0] + warp * (value - state.smoothing[1])) / (1 + warp * (warp + math.sqrt(2)))
    low = state.smoothing[1] + warp * band
    state.smoothing[0], state.smoothing[1] = 2 * band - state.smoothing[0], 2 * low - state.smoothing[1]
    return min(max(low, -1.0), 1.0)


@routine
def start_lfo(lfo: Record, state: Record, key_hz: float, tick_s: float, clock_s: float, random: Record) -> None:
    state.age_s, state.released_s, state.half = 0.0, _NEVER, -1
    state.smoothing[0] = state.smoothing[1] = 0.0
    state.cycles_per_hz = tick_s * (key_hz / 440) ** lfo.stretch if lfo.stretch else tick_s
    state.cycles = 0.0
    if lfo.start == _START.random:
        state.cycles = uniform(random)
    elif lfo.start == _START.free:
        cycles = min(lfo.rate_hz * state.cycles_per_hz, 0.5) * clock_s / tick_s
        state.cycles = cycles - math.floor(cycles)
    _draw_cycle(lfo, state, random)
    _draw_cycle(lfo, state, random)
    state.first = _wave(lfo, state, random)


@inlined
def follow_tempo(lfo: Record, state: Record, tempo: Record, tick_s: float) -> None:
    """Comes before each step. A free LFO with a note value also keeps its place in the bar."""
    if lfo.beats:
        state.synced_step = tempo.beats_per_s * tick_s / lfo.beats
        if lfo.start == _START.free:
            state.cycles = tempo.beats / lfo.beats - math.floor(tempo.beats / lfo.beats)


@routine
def step_lfo(lfo: Record, state: Record, is_released: bool, tick_s: float, random: Record) -> float:
    """The value for the next tick, from -1 to 1: the caller applies the depth."""
    value = _wave(lfo, state, random)
    if lfo.smoothing_hz:
        value = _smoothed(state, value, lfo.smoothing_hz * tick_s)
    state.age_s += tick_s
    fades_out = is_released and lfo.fade_out_s != _NEVER
    if fades_out and state.released_s == _NEVER:
        state.released_s = state.age_s
    running_s = (state.released_s if fades_out else state.age_s) - lfo.delay_s
    if running_s < lfo.fade_in_s:
        swell = (running_s / lfo.fade_in_s) ** 2 if running_s > 0 else 0.0
        value = state.first + swell * (value - state.first)
    if fades_out:
        value *= max(0.0, 1 - (state.age_s - state.released_s) / max(lfo.fade_out_s, 1e-9)) ** 2

    if state.age_s > lfo.delay_s:
        pace = min(1.0, state.paces[0] + state.cycles * (state.paces[1] - state.paces[0]))
        state.cycles += min(state.synced_step if lfo.beats else lfo.rate_hz * state.cycles_per_hz, 0.5) * pace
        if state.cycles >= 1:
            state.cycles -= 1
            _draw_cycle(lfo, state, random)
    return value
