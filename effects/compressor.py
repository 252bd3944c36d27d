"""Compressor, after Giannoulis, Massberg and Reiss, "Digital Dynamic Range Compressor Design".

    input -> gain -> output
       '-> square -> average -> dB -> curve -> link -> release -> attack -> make-up -> gain

What is smoothed is the reduction in dB, so the times are the same however hard it works.
"""

import math
from typing import Literal

import numpy as np

from dsp.damping import damped, damper_at
from dsp.lane_math import clamp, exp2, log2
from dsp.lanes import LANES, Lanes, load, maximum, store
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import DOUBLE, FLOAT, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, inherited, number, pack
from dsp.quantum import QUANTUM, STEREO, ramp
from dsp.scales import FADER_DB, GAIN_DB, MILLISECONDS, RATIO, SHARE
from effects.common.controls import controls, follower, following, glide, has_changed, last_seen
from effects.effect import EFFECT_BLOCK, Effect

_DB_PER_DOUBLING = 20 * math.log10(2)
_NARROWEST_KNEE_DB = 0.001
_SETTLED = 8  # time constants

_NUMBERS = controls(
    "threshold_db", "ratio", "knee_db", "attack_ms", "release_ms", "makeup_db", "averaging_ms", "link", "sample_rate"
)
_CONTROLS = controls("threshold_db", "knee_db", "slope", "link", "makeup_db")
_STATE = record(
    reductions_db=STEREO,
    seen=last_seen(_NUMBERS),
    goal=_CONTROLS,
    controls=follower(_CONTROLS),
    averaging_pole=FLOAT,
    attack_pace=DOUBLE,
    release_pace=DOUBLE,
    settling_s=DOUBLE,
    past=SPAN,
)
_PAST = record(powers=(FLOAT, (2, LANES)), held_db=(DOUBLE, 2), reduction_db=(DOUBLE, 2))


@inlined
def _reduction_db(power: Lanes, threshold_db: Lanes, knee_db: Lanes, slope: Lanes) -> Lanes:
    """Across the knee, a parabola joins the two straight lines."""
    over_db = log2(power) * (_DB_PER_DOUBLING / 2) - threshold_db
    in_knee_db = clamp(over_db + 0.5 * knee_db, 0.0, knee_db)
    return slope * (in_knee_db * in_knee_db / (2 * knee_db) + maximum(over_db - 0.5 * knee_db, 0.0))


@inlined
def _detect(state: Record, powers: Array, audio: Array) -> None:
    before, now, damper = state.controls.before, state.controls.now, damper_at(state.averaging_pole)
    left, right = load(powers, 0), load(powers, 1)
    for frame in range(0, QUANTUM, LANES):
        left_in, right_in = load(audio, (0, frame)), load(audio, (1, frame))
        left = damped(damper, left_in * left_in * damper.passed, left)
        right = damped(damper, right_in * right_in * damper.passed, right)
        link = ramp(before.link, now.link, frame)
        threshold_db = ramp(before.threshold_db, now.threshold_db, frame)
        knee_db, slope = ramp(before.knee_db, now.knee_db, frame), ramp(before.slope, now.slope, frame)
        left_db = _reduction_db(left, threshold_db, knee_db, slope)
        right_db = _reduction_db(right, threshold_db, knee_db, slope)
        store(state.reductions_db, (0, frame), left_db + link * maximum(right_db - left_db, 0.0))
        store(state.reductions_db, (1, frame), right_db + link * maximum(left_db - right_db, 0.0))
    store(powers, 0, left)
    store(powers, 1, right)


@inlined
def _smooth(state: Record, past: Record, channel: int, row: Array) -> None:
    """The release bridges the gaps between a wave's crests, so even a slow attack reaches the curve."""
    attack_pace, release_pace = state.attack_pace, state.release_pace
    held_db, reduction_db = past.held_db[channel], past.reduction_db[channel]
    for frame in range(QUANTUM):
        wanted_db = row[frame]
        held_db = max(held_db * (1 - release_pace) + wanted_db * release_pace, wanted_db)
        row[frame] = reduction_db = reduction_db * (1 - attack_pace) + held_db * attack_pace
    past.held_db[channel], past.reduction_db[channel] = held_db, reduction_db


@routine
def _pace(time_ms: float, sample_rate: float) -> float:
    """The share of its way that a smoother goes in each frame."""
    return -math.expm1(-1000 / (np.float64(time_ms) * sample_rate)) if time_ms else 1.0


@routine
def _derive(numbers: Record, state: Record) -> None:
    goal = state.goal
    goal.threshold_db, goal.link, goal.makeup_db = numbers.threshold_db, numbers.link, numbers.makeup_db
    goal.knee_db, goal.slope = max(numbers.knee_db, _NARROWEST_KNEE_DB), 1 - 1 / numbers.ratio
    state.averaging_pole = 1 - _pace(numbers.averaging_ms, numbers.sample_rate)
    state.attack_pace = _pace(numbers.attack_ms, numbers.sample_rate)
    state.release_pace = _pace(numbers.release_ms, numbers.sample_rate)
    state.settling_s = _SETTLED * (numbers.averaging_ms + numbers.attack_ms + numbers.release_ms) / 1000


@kernel(_NUMBERS, _STATE, EFFECT_BLOCK)
def process(numbers: Record, state: Record, block: Record) -> None:
    if has_changed(numbers, state.seen):
        _derive(numbers, state)
    glide(state.goal, state.controls)
    past, makeups_db = items(state.past, _PAST)[0], (state.controls.before.makeup_db, state.controls.now.makeup_db)
    _detect(state, past.powers, block.audio)
    for channel in range(2):
        row, reductions_db = block.audio[channel], state.reductions_db[channel]
        _smooth(state, past, channel, reductions_db)
        for frame in range(0, QUANTUM, LANES):
            gain = exp2((ramp(*makeups_db, frame) - load(reductions_db, frame)) * (1 / _DB_PER_DOUBLING))
            store(row, frame, load(row, frame) * gain)
        if not math.isfinite(past.powers[channel, LANES - 1] + past.reduction_db[channel]):
            row[0] = math.nan  # the gain's limits would hide it from the core, which resets the effect
    block.longest_silence_s = state.settling_s  # it must have let go before it sleeps


class Compressor(Effect):
    """Turns down what is loud. It adds no delay, so a `mix` below 1 is parallel compression."""

    kernel = process

    type: Literal["compressor"] = "compressor"
    mix: float = inherited(Effect, "mix", 1)
    threshold_db: float = number(
        -18, -80, 0, "The level above which it turns the sound down.", "Threshold", FADER_DB, front=True
    )
    ratio: float = number(
        2.5,
        1,
        100,
        "Above the threshold, the input must rise by this many dB to gain one.",
        "Ratio",
        RATIO.over(1, 20),
        front=True,
    )
    knee_db: float = number(
        6, 0, 36, "The width, around the threshold, over which the ratio sets in.", "Knee", GAIN_DB, front=True
    )
    attack_ms: float = number(
        10, 0, 500, "Time to make 63 % of a reduction.", "Attack", MILLISECONDS.over(0, 500, "cube"), front=True
    )
    release_ms: float = number(
        150,
        5,
        5000,
        "Time to give 63 % of it back, after a lag of `attack_ms`.",
        "Release",
        MILLISECONDS.over(5, 2000, "log"),
        front=True,
    )
    makeup_db: float = number(
        0, 0, 48, "Gain of the compressed signal, before the mix.", "Make-up", GAIN_DB, front=True
    )
    averaging_ms: float = number(
        0, 0, 300, "0 follows the peaks; 10 or more, the RMS level.", "Averaging", MILLISECONDS
    )
    link: float = number(
        1, 0, 1, "How far each channel shares the louder one's reduction: 1 keeps the image still.", "Link", SHARE
    )

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.ratio == 1:
            yield Inactive("threshold_db knee_db attack_ms release_ms averaging_ms link", "Needs a ratio above 1")

    def patch(self, setup: Setup) -> np.ndarray:
        return pack(self, _NUMBERS, sample_rate=setup.sample_rate)

    def state(self, setup: Setup) -> np.ndarray:
        return pack(self, _STATE, controls=following(setup, _CONTROLS), past=setup.memory(1, _PAST))
