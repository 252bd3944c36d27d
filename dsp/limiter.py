"""A look-ahead limiter. Below its ceiling it is a plain delay, exact to the bit.

The reduction that each frame needs is held for longer than the look-ahead, released slowly, and averaged over the
look-ahead. The average therefore reaches every peak's reduction just as that peak leaves the delay.
"""

import math

import numpy as np

from dsp.native.kernel import kernel
from dsp.native.records import DOUBLE, FLOAT, INT, LONG, Record, record
from dsp.quantum import QUANTUM, STEREO

CEILING = 10 ** (-1 / 20)  # leaves room for peaks between samples, and for lossy encoders
_LOOK_AHEAD_S = 0.0013
_HOLD_S = 0.015  # once to twice this: half a cycle of the lowest bass, which a quicker release would distort
_RELEASE_S = 0.08
_LINE = 256  # frames: the look-ahead at the highest rate fits
_WHOLE = 1 << 40  # reductions are summed as integers, so that the sum returns to exactly 0

LIMITER = record(delay_frames=INT, hold_frames=INT, release=DOUBLE)
LIMITER_STATE = record(
    line=(FLOAT, (2, _LINE)),
    reductions=(LONG, _LINE),
    reduction_sum=LONG,
    reduction=DOUBLE,
    held=(DOUBLE, 2),  # the most that the last stretch of `hold_frames` needed, and this one so far
    held_frames=INT,
    position=INT,
)
_BLOCK = record(audio=STEREO)


def limiter_patch(sample_rate: int) -> np.ndarray:
    release = math.exp(-1 / (_RELEASE_S * sample_rate))
    return np.array((int(_LOOK_AHEAD_S * sample_rate), int(_HOLD_S * sample_rate), release), LIMITER)


@kernel(LIMITER, LIMITER_STATE, _BLOCK)
def limit(patch: Record, state: Record, block: Record) -> None:
    delay, per_sum = patch.delay_frames, 1 / (_WHOLE * (patch.delay_frames + 1))
    for frame in range(QUANTUM):
        level = max(abs(block.audio[0, frame]), abs(block.audio[1, frame]))
        if level > CEILING:
            state.held[1] = max(state.held[1], 1 - CEILING / level)
        state.reduction = max(state.held[0], state.held[1], state.reduction * patch.release)
        state.held_frames += 1
        if state.held_frames == patch.hold_frames:
            state.held[0], state.held[1], state.held_frames = state.held[1], 0.0, 0
            if state.reduction < 1e-6:
                state.reduction = 0.0

        at = state.position = (state.position + 1) % _LINE
        state.reductions[at] = int(state.reduction * _WHOLE)
        state.reduction_sum += state.reductions[at] - state.reductions[(at - delay - 1) % _LINE]
        gain = 1 - state.reduction_sum * per_sum
        for channel in range(2):
            state.line[channel, at] = block.audio[channel, frame]
            block.audio[channel, frame] = min(max(state.line[channel, (at - delay) % _LINE] * gain, -CEILING), CEILING)
