"""Chorus and flanger: a copy of each channel whose delay wavers.

input -> cross -> (+) -> swept delay -> pan -> output
                   ^---- feedback ---'
"""

from typing import Literal

import numpy as np

from dsp.delay_line import DELAY_LINE, advance, delay_line, passes_for, read_between, write
from dsp.lanes import LANES, load, maximum, store
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import INT, Array, Record, record
from dsp.native.setup import Setup
from dsp.params import number, pack, setting
from dsp.quantum import QUANTUM, ramp
from dsp.scales import MILLISECONDS, SHARE
from effects.common.controls import controls, follower, following, glide, has_changed, last_seen
from effects.common.stereo import aim_pan, apply_cross, apply_pan
from effects.common.sweep import SWEEP, SWEEP_STATE, SweptEffect, step_sweep
from effects.effect import EFFECT_BLOCK

_LONGEST_MS = 250
_DEEPEST_MS = 64

_NUMBERS = controls("pan", "cross", "feedback", "delay_ms", "depth_ms", "sample_rate", invert=INT)
_CONTROLS = controls("left", "right", "cross", "feedback", "delay_frames", "depth_frames")
_PATCH = record(numbers=_NUMBERS, sweep=SWEEP, is_cubic=INT)
_STATE = record(
    seen=last_seen(_NUMBERS), goal=_CONTROLS, controls=follower(_CONTROLS), sweep=SWEEP_STATE, lines=(DELAY_LINE, 2)
)


@inlined
def _delay_channel(state: Record, channel: int, row: Array, is_cubic: bool) -> None:
    before, now = state.controls.before, state.controls.now
    shortest = 1 + is_cubic  # what is read must have been written
    start = max(before.delay_frames + before.depth_frames * state.sweep.before[channel], shortest)
    end = max(now.delay_frames + now.depth_frames * state.sweep.now[channel], shortest)
    passes = passes_for(int(min(start, end)) - is_cubic)
    tape, feedbacks = advance(state.lines[channel]), (before.feedback, now.feedback)
    for frame in range(0, QUANTUM, LANES):
        x, delays = load(row, frame), maximum(ramp(start, end, frame), min(start, end))
        for _ in range(passes):
            late = read_between(tape, frame, delays, is_cubic)
            write(tape, frame, x + late * ramp(*feedbacks, frame))
            store(row, frame, late)


@routine
def _derive(numbers: Record, goal: Record) -> None:
    aim_pan(goal, numbers.pan, -1.0 if numbers.invert else 1.0)
    goal.cross, goal.feedback = numbers.cross, numbers.feedback
    frames_per_ms = numbers.sample_rate / 1000
    goal.delay_frames, goal.depth_frames = numbers.delay_ms * frames_per_ms, numbers.depth_ms * frames_per_ms


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state.goal)
    glide(state.goal, state.controls)
    step_sweep(patch.sweep, state.sweep, block)
    apply_cross(block.audio, state.controls)
    for channel in range(2):
        _delay_channel(state, channel, block.audio[channel], patch.is_cubic != 0)
    apply_pan(block.audio, state.controls)
    block.longest_silence_s += (patch.numbers.delay_ms + patch.numbers.depth_ms) / 1000


class Chorus(SweptEffect):
    """Thickens a sound with a copy that drifts in and out of tune. With a short delay and feedback, a flanger."""

    kernel = process

    type: Literal["chorus"] = "chorus"
    delay_ms: float = number(12, 0, _LONGEST_MS, "The shortest delay.", "Delay", MILLISECONDS, front=True)
    depth_ms: float = number(
        4, 0, _DEEPEST_MS, "How much the sweep adds to the delay.", "Depth", MILLISECONDS, front=True
    )
    feedback: float = number(
        0, -0.999, 0.999, "Sharpens the comb; negative makes it hollow.", "Feedback", SHARE, front=True
    )
    cross: float = number(0, 0, 1, "Share that each side takes from the other's input.", "Cross", SHARE)
    invert: bool = setting(False, "Subtracts the copy instead of adding it.", "Invert")
    interpolation: Literal["cubic", "linear"] = setting(
        "cubic", "`linear` dulls the copy's top octave.", "Interpolation"
    )

    def sweeps(self) -> bool:
        return self.depth_ms != 0

    def patch(self, setup: Setup) -> np.ndarray:
        numbers = pack(self, _NUMBERS, sample_rate=setup.sample_rate)
        return pack(self, _PATCH, numbers=numbers, sweep=self.sweep(), is_cubic=self.interpolation == "cubic")

    def state(self, setup: Setup) -> np.ndarray:
        longest_frames = (_LONGEST_MS + _DEEPEST_MS) * setup.sample_rate / 1000
        return pack(
            self,
            _STATE,
            controls=following(setup, _CONTROLS, time_s=0.05),  # slow, as a moving delay bends the pitch
            sweep=self.sweep_state(setup),
            lines=np.array([delay_line(setup, longest_frames) for _ in "LR"]),
        )
