"""A comb: the signal, plus what it was half a cycle of the cutoff ago, through a saturator.

Fed back inverted, it peaks at the cutoff and its odd multiples. Fed forward, it has its notches there.
"""

from typing import Literal

import numpy as np

from dsp.filters.block import FILTER_BLOCK, load_frame, store_frame, transpose_tiles
from dsp.filters.circuit import CIRCUIT, drive_of, loop_gain, saturated, set_cutoff_target
from dsp.filters.glide import GLIDE, advanced, pace_of, store_glide
from dsp.lane_math import clamp
from dsp.lanes import (
    LANES,
    Lanes,
    Words,
    floor,
    gather_pairs,
    lane_numbers,
    load,
    minimum,
    spread,
    store,
    to_word,
    weave_high,
    weave_low,
    where,
)
from dsp.native.kernel import inlined, kernel
from dsp.native.records import FLOAT, LONG, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.params import codes
from dsp.quantum import QUANTUM, gain_of

Path = Literal["feedback", "feedforward", "both"]
PATH = codes(Path)

LOWEST_HZ = 12.5
_FRAME = 2 * LANES  # floats in one frame of the line: left and right side by side, for each lane

STATE = record(
    glide=GLIDE,
    delay=(FLOAT, LANES),  # the delay in frames
    age=(FLOAT, LANES),  # frames since the note began: what is older belongs to another note, and is not heard
    line=SPAN,  # a power of two long
    position=LONG,
)


def attach_lines(states: np.ndarray, setup: Setup) -> None:
    length = _FRAME << int(setup.sample_rate / (2 * LOWEST_HZ) + 2).bit_length()
    lines = setup.note_zeros(length * len(states))[0] + np.arange(len(states)) * length * FLOAT.itemsize
    states["line"]["address"], states["line"]["count"] = lines, length


@inlined
def _tap(line: Array, now: Words, frames_ago: Lanes, age: Lanes) -> tuple[Lanes, Lanes]:
    left, right = gather_pairs(line, (now - to_word(frames_ago) * _FRAME) & (len(line) - 1))
    return where(frames_ago > age, 0.0, left), where(frames_ago > age, 0.0, right)


@inlined
def _echo(line: Array, position: int, delay: Lanes, age: Lanes) -> tuple[Lanes, Lanes]:
    now, whole = to_word(lane_numbers() * 2) + position, floor(delay)
    left, right = _tap(line, now, whole, age)
    older_left, older_right = _tap(line, now, whole + 1, age)
    share = delay - whole
    return saturated(left + share * (older_left - left)), saturated(right + share * (older_right - right))


@kernel(CIRCUIT, STATE, FILTER_BLOCK)
def process(circuit: Record, state: Record, block: Record) -> None:
    starting, line, position = load(block.starting, 0), items(state.line, FLOAT), state.position
    glide = set_cutoff_target(circuit, state.glide, load(block.cutoff_hz, 0), starting)
    amount, drive = loop_gain(load(block.q, 0)), spread(drive_of(circuit))
    forward = spread(0.0) if circuit.response == PATH.feedback else amount
    back = spread(0.0) if circuit.response == PATH.feedforward else amount
    gain, half_rate = gain_of(circuit.gain_db) / drive, circuit.sample_rate / 2
    longest, pace = half_rate / LOWEST_HZ, pace_of(circuit.glide_s, circuit.sample_rate)
    age = where(starting > 0, 0.0, minimum(load(state.age, 0), longest + 1))
    delay = where(starting > 0, half_rate / (glide.target + glide.lag), load(state.delay, 0))
    delay = clamp(delay, 1.0, longest)

    transpose_tiles(block.audio)
    for tile in range(0, QUANTUM, LANES):
        glide = advanced(glide, pace)
        slope = (clamp(half_rate / abs(glide.target + glide.lag), 1.0, longest) - delay) / LANES
        for frame in range(LANES):
            delay = clamp(delay + slope, 1.0, longest)
            left_echo, right_echo = _echo(line, position, delay, age)
            left_in, right_in = load_frame(block.audio, tile, frame)
            left_in, right_in = left_in * drive, right_in * drive
            left, right = left_in + left_echo, right_in + right_echo
            store_frame(block.audio, tile, frame, left * gain, right * gain)
            left, right = forward * left_in - back * left, forward * right_in - back * right
            store(line, position, weave_low(left, right))
            store(line, position + LANES, weave_high(left, right))
            position, age = (position + _FRAME) & (len(line) - 1), age + 1
    transpose_tiles(block.audio)
    store_glide(state.glide, glide)
    store(state.delay, 0, delay)
    store(state.age, 0, age)
    state.position = position
