"""A transistor ladder in Moog's manner: four one-pole low-passes in a loop with no delay.

The input, the feedback and the first pole saturate. High-pass and band-pass are mixes of the four poles' outputs.
"""

from typing import NamedTuple

from dsp.filters.biquad import HIGHEST_CYCLES, RESPONSE
from dsp.filters.block import FILTER_BLOCK, clear_starting_lanes, load_frame, store_frame, transpose_tiles
from dsp.filters.circuit import CIRCUIT, drive_of, loop_gain, saturated, set_cutoff_target
from dsp.filters.glide import GLIDE, advanced, is_moving, pace_of, store_glide
from dsp.lane_math import clamp, cos_cycles, sin_cycles
from dsp.lanes import LANES, Lanes, load, minimum, spread, store
from dsp.native.kernel import inlined, kernel
from dsp.native.records import FLOAT, Array, Record, record
from dsp.quantum import QUANTUM, gain_of

_POLES = 4

STATE = record(glide=GLIDE, memory=(FLOAT, (2 * _POLES, LANES)))


class _Design(NamedTuple):
    warp: Lanes
    share: Lanes  # the share of a pole's input that reaches its output at once
    feedback: Lanes


@inlined
def _pole(memory: Array, row: int, share: Lanes, x: Lanes) -> Lanes:
    held = load(memory, row)
    change = share * (x - held)
    store(memory, row, held + 2 * change)
    return held + change


@inlined
def _filtered(design: _Design, response: int, memory: Array, row: int, x: Lanes) -> Lanes:
    warp, share, feedback = design
    x = saturated(x)
    held = load(memory, row)
    bias = (held + 0.1) * (held + 0.1)  # off centre, for some even harmonics
    slope = 1 + bias * (0.06 * bias - 0.35)
    slope /= 1 + warp * slope

    estimate = slope * (held + warp * x)  # an estimate of the last pole's output, were nothing fed back
    for pole in range(1, _POLES):
        estimate = share * estimate + (1 - share) * load(memory, row + pole)
    x -= saturated(feedback * (estimate - 0.5 * x))  # half the input goes round too, which keeps the bass

    first = slope * (held + warp * x)
    store(memory, row, held + 2 * warp * (x - first))
    second = _pole(memory, row + 1, share, first)
    third = _pole(memory, row + 2, share, second)
    fourth = _pole(memory, row + 3, share, third)
    if response == RESPONSE.highpass:
        return x - 4 * (first + third) + 6 * second + fourth
    if response == RESPONSE.bandpass:
        return 4 * (second + fourth) - 8 * third
    return fourth


@kernel(CIRCUIT, STATE, FILTER_BLOCK)
def process(circuit: Record, state: Record, block: Record) -> None:
    starting, response, drive = load(block.starting, 0), circuit.response, spread(drive_of(circuit))
    clear_starting_lanes(state.memory, 2 * _POLES, starting)
    glide = set_cutoff_target(circuit, state.glide, load(block.cutoff_hz, 0), starting)
    feedback = _POLES * loop_gain(load(block.q, 0))
    gain = gain_of(circuit.gain_db) / drive
    if response == RESPONSE.lowpass:
        gain *= 1 + minimum(feedback, 1.0)  # makes up for what the feedback takes from the pass band

    is_gliding, pace = is_moving(glide), pace_of(circuit.glide_s, circuit.sample_rate)
    design = _Design(gain, gain, gain)  # made in the first tile
    transpose_tiles(block.audio)
    for tile in range(0, QUANTUM, LANES):
        if is_gliding or tile == 0:
            glide = advanced(glide, pace)
            half_cycles = clamp((glide.target + glide.lag) / circuit.sample_rate, 0.0, HIGHEST_CYCLES - 0.04) / 2
            warp = sin_cycles(half_cycles) / cos_cycles(half_cycles)
            design = _Design(warp, warp / (1 + warp), feedback)
        for frame in range(LANES):
            left, right = load_frame(block.audio, tile, frame)
            left = _filtered(design, response, state.memory, 0, left * drive)
            right = _filtered(design, response, state.memory, _POLES, right * drive)
            store_frame(block.audio, tile, frame, left * gain, right * gain)
    transpose_tiles(block.audio)
    store_glide(state.glide, glide)
