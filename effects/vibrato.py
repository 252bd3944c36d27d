"""Vibrato: a wavering copy alone. A delay that shrinks by 1 % of the passing time plays 1 % sharp.

So the slower the sweep, the further the delay has to travel for the same bend.
"""

import math
from typing import Literal

import numpy as np

from dsp.delay_line import DELAY_LINE, advance, delay_line, read_between, write
from dsp.lanes import LANES, load, maximum, store
from dsp.native.kernel import kernel, routine
from dsp.native.records import DOUBLE, Record, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, inherited, number, pack
from dsp.quantum import QUANTUM, ramp
from dsp.scales import CENTS, RATE_HZ
from dsp.tempo import NoteValue, sync_setting
from effects.common.controls import controls, follower, following, glide, has_changed, last_seen
from effects.common.sweep import SWEEP, SWEEP_STATE, SweptEffect, has_rested, step_sweep, sweep_rate_hz
from effects.effect import EFFECT_BLOCK, Effect

_SLOWEST_HZ = 0.2
_DEEPEST_CENTS = 200
_SHORTEST_FRAMES = 2  # that the cubic needs

_NUMBERS = controls("depth_cents", "sample_rate")
_CONTROLS = controls("travel_frames")
_PATCH = record(numbers=_NUMBERS, sweep=SWEEP)
_STATE = record(
    seen=last_seen(_NUMBERS),
    goal=_CONTROLS,
    controls=follower(_CONTROLS),
    travel_s_at_1_hz=DOUBLE,
    sweep=SWEEP_STATE,
    lines=(DELAY_LINE, 2),
)


def _travel_s_at_1_hz(depth_cents: float) -> float:
    """The speed swings between 1 - swing and 1 + swing, which are twice the depth apart."""
    swing = math.tanh(depth_cents * math.log(2) / 1200)
    return swing / math.pi


_LONGEST_S = _travel_s_at_1_hz(_DEEPEST_CENTS) / _SLOWEST_HZ
_derive_travel_s = routine(_travel_s_at_1_hz)


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        state.travel_s_at_1_hz = _derive_travel_s(patch.numbers.depth_cents)
    travel_s = state.travel_s_at_1_hz / max(sweep_rate_hz(patch.sweep, block), _SLOWEST_HZ)
    state.goal.travel_frames = travel_s * patch.numbers.sample_rate
    block.longest_silence_s += state.travel_s_at_1_hz / _SLOWEST_HZ if patch.sweep.beats else travel_s
    before, now = state.controls.before, state.controls.now
    if has_rested(state.sweep, block):  # a glide to the present tempo would bend the first note
        now.travel_frames = state.goal.travel_frames
    glide(state.goal, state.controls)
    step_sweep(patch.sweep, state.sweep, block)
    for channel in range(2):
        row, tape = block.audio[channel], advance(state.lines[channel])
        start = _SHORTEST_FRAMES + before.travel_frames * state.sweep.before[channel]
        end = _SHORTEST_FRAMES + now.travel_frames * state.sweep.now[channel]
        for frame in range(0, QUANTUM, LANES):
            write(tape, frame, load(row, frame))
            store(row, frame, read_between(tape, frame, maximum(ramp(start, end, frame), _SHORTEST_FRAMES), True))


class Vibrato(Effect):
    """Bends the pitch of all that passes up and down."""

    kernel = process

    type: Literal["vibrato"] = "vibrato"
    mix: float = inherited(Effect, "mix", 1)
    rate_hz: float = number(5.5, _SLOWEST_HZ, 20, "Cycles a second.", "Rate", RATE_HZ, front=True)
    sync: NoteValue | None = sync_setting("rate_hz")
    depth_cents: float = number(
        25,
        0,
        _DEEPEST_CENTS,
        "How far the pitch goes to each side, at any rate.",
        "Depth",
        CENTS.over(0, _DEEPEST_CENTS, "square"),
        front=True,
    )
    stereo_phase: float = inherited(SweptEffect, "stereo_phase", 0)
    randomness: float = inherited(SweptEffect, "randomness", 0)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.depth_cents == 0:
            yield Inactive("rate_hz sync stereo_phase randomness", "Needs some depth")
        if self.sync:
            yield Inactive("rate_hz", "Not with Sync")

    def patch(self, setup: Setup) -> np.ndarray:
        numbers = pack(self, _NUMBERS, sample_rate=setup.sample_rate)
        return pack(self, _PATCH, numbers=numbers, sweep=self._sine().sweep())

    def state(self, setup: Setup) -> np.ndarray:
        return pack(
            self,
            _STATE,
            controls=following(setup, _CONTROLS, time_s=0.05),  # slow, as a moving delay bends the pitch
            sweep=self._sine().sweep_state(setup),
            lines=np.array([delay_line(setup, _LONGEST_S * setup.sample_rate + QUANTUM) for _ in "LR"]),
        )

    def _sine(self) -> SweptEffect:
        return SweptEffect.model_construct(
            rate_hz=self.rate_hz, sync=self.sync, stereo_phase=self.stereo_phase, randomness=self.randomness
        )
