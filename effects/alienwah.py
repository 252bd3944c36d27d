"""AlienWah: a short comb whose feedback is a complex number. Turning that number slides all the comb's peaks, and
their mirror images slide the other way, which sounds like changing vowels.

    input -> pan -> (+) -> real part -> cross -> output
                     ^-- turn <- delay --'

It runs frame by frame. The lanes hold the real parts of left and right, then their imaginary parts.
"""

import math
from typing import Literal

import numpy as np

from dsp.lane_math import cos_cycles, sin_cycles
from dsp.lanes import LANES, Lanes, lane_numbers, load, shuffler, store, where
from dsp.native.kernel import kernel, routine
from dsp.native.records import FLOAT, INT, LONG, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.params import inherited, number, pack, setting
from dsp.quantum import QUANTUM
from dsp.scales import MILLISECONDS, SHARE
from effects.common.controls import controls, follower, following, glide, has_changed, last_seen
from effects.common.stereo import aim_pan, apply_cross, apply_pan, paired, store_pair
from effects.common.sweep import SWEEP, SWEEP_STATE, SweptEffect, step_sweep
from effects.effect import EFFECT_BLOCK, Effect

_NUMBERS = controls("pan", "cross", "feedback", "depth", "phase", invert=INT)
_CONTROLS = controls("left", "right", "cross", "feedback", "depth", "phase")
_PATCH = record(numbers=_NUMBERS, sweep=SWEEP)
_STATE = record(
    seen=last_seen(_NUMBERS),
    goal=_CONTROLS,
    controls=follower(_CONTROLS),
    sweep=SWEEP_STATE,
    ring=SPAN,  # a row of lanes for each frame, and a power of two of them
    position=LONG,
    whole_frames=LONG,
    allpass_gain=FLOAT,  # the delay's last frame or so is an all-pass, which tunes it without damping it
    allpass_output=SPAN,
)

_other_part = shuffler(2, 3, 0, 1, 4, 5, 6, 7)
_real_parts = shuffler(0, 1, 8, 8, 8, 8, 8, 8)


@routine
def _turn(now: Record, sweep: Array) -> tuple[Lanes, Lanes]:
    """What a part takes from itself, and from the other part."""
    cycles = now.phase + now.depth * paired(sweep[0], sweep[1])
    sine = now.feedback * sin_cycles(cycles)
    return now.feedback * cos_cycles(cycles), where(lane_numbers() < 2, -sine, sine)


@routine
def _derive(numbers: Record, goal: Record) -> None:
    level = math.sqrt(1 - numbers.feedback**2)  # noise keeps its power, whatever the feedback
    aim_pan(goal, numbers.pan, -level if numbers.invert else level)
    goal.cross, goal.feedback, goal.depth, goal.phase = numbers.cross, numbers.feedback, numbers.depth, numbers.phase


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state.goal)
    glide(state.goal, state.controls)
    step_sweep(patch.sweep, state.sweep, block)
    audio = block.audio
    apply_pan(audio, state.controls)

    own, other = _turn(state.controls.before, state.sweep.before)
    last_own, last_other = _turn(state.controls.now, state.sweep.now)
    own_step, other_step = (last_own - own) * (1 / QUANTUM), (last_other - other) * (1 / QUANTUM)
    ring, allpass_output = items(state.ring, FLOAT), items(state.allpass_output, FLOAT)
    at, mask, distance, allpass_gain = state.position, len(ring) - 1, state.whole_frames * LANES, state.allpass_gain
    late = load(allpass_output, 0)
    for frame in range(QUANTUM):
        newer, older = load(ring, (at - distance) & mask), load(ring, (at - distance - LANES) & mask)
        late = older + allpass_gain * (newer - late)
        x = _real_parts(paired(audio[0, frame], audio[1, frame]), 0.0)
        y = x + own * late + other * _other_part(late, late)
        store(ring, at, y)
        store_pair(audio, frame, y)
        at, own, other = (at + LANES) & mask, own + own_step, other + other_step
    state.position = at
    store(allpass_output, 0, late)
    apply_cross(audio, state.controls)


class AlienWah(SweptEffect):
    """A vocal, morphing wah."""

    kernel = process

    type: Literal["alienwah"] = "alienwah"
    mix: float = inherited(Effect, "mix", 0.8)
    rate_hz: float = inherited(SweptEffect, "rate_hz", 1.3)
    stereo_phase: float = inherited(SweptEffect, "stereo_phase", 0.05)
    delay_ms: float = number(
        0.57,
        0.02,
        10,
        "Peaks repeat every 1 / delay: longer packs them closer.",
        "Delay",
        MILLISECONDS.over(0.02, 10, "log"),
        baked=True,
        front=True,
    )
    feedback: float = number(
        0.8, -0.9995, 0.9995, "Sharpens the peaks; negative puts them in the gaps.", "Feedback", SHARE, front=True
    )
    phase: float = number(
        0,
        -1,
        1,
        "Where the peaks lie at the bottom of the sweep, as a share of their spacing.",
        "Phase",
        SHARE,
        front=True,
    )
    depth: float = number(
        0.45, 0, 1, "How far the sweep moves them, as a share of their spacing.", "Depth", SHARE, front=True
    )
    cross: float = number(0, 0, 1, "Share that each side takes from the other's output.", "Cross", SHARE)
    invert: bool = setting(False, "Subtracts the wet signal instead of adding it.", "Invert")

    def sweeps(self) -> bool:
        return self.depth != 0

    def patch(self, setup: Setup) -> np.ndarray:
        return pack(self, _PATCH, numbers=pack(self, _NUMBERS), sweep=self.sweep())

    def state(self, setup: Setup) -> np.ndarray:
        frames = self.delay_ms * setup.sample_rate / 1000
        whole = max(round(frames) - 1, 0)
        rest = frames - whole if whole else 1
        return pack(
            self,
            _STATE,
            controls=following(setup, _CONTROLS, time_s=0.03),
            sweep=self.sweep_state(setup),
            ring=setup.memory(LANES << (whole + 1).bit_length()),
            whole_frames=whole,
            allpass_gain=(1 - rest) / (1 + rest),
            allpass_output=setup.memory(LANES),
        )

    def longest_silence_s(self) -> float:
        return self.delay_ms / 1000 + 0.01
