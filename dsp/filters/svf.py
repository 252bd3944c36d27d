"""Chamberlin's state-variable filter. It stays calm under fast sweeps, and grows quieter as its resonance rises.

Its colour near the top of its range depends on the sample rate, so it is designed at the reference rate and
then matched at the real one.
"""

import math
from typing import NamedTuple

from dsp.filters.biquad import RESPONSE
from dsp.filters.block import FILTER_BLOCK, clear_starting_lanes, load_frame, store_frame, transpose_tiles
from dsp.filters.circuit import CIRCUIT, MOST_STAGES, set_cutoff_target, stage_gain, stage_q
from dsp.filters.glide import GLIDE, advanced, is_moving, pace_of, store_glide
from dsp.lane_math import clamp
from dsp.lanes import LANES, Lanes, load, maximum, minimum, spread, sqrt, store
from dsp.native.kernel import inlined, kernel
from dsp.native.records import FLOAT, Array, Record, record
from dsp.quantum import QUANTUM, REFERENCE_RATE

_STAGE_ROWS = 4  # the low and band outputs of both channels

STATE = record(glide=GLIDE, memory=(FLOAT, (MOST_STAGES * _STAGE_ROWS, LANES)))


class _Design(NamedTuple):
    speed: Lanes  # the coefficient of the two integrators
    damping: Lanes
    low: Lanes  # how much of each output is heard
    band: Lanes
    high: Lanes


@inlined
def _matched(speed: Lanes, damping: Lanes, rate_ratio: float) -> tuple[Lanes, Lanes, Lanes]:
    """Speed and damping that give the same magnitudes at another rate, and what the band output must be scaled by.

    With s = 2 sin(pi f / rate), v = damping / speed and m = 2 / speed^2 - v, the low output's inverse power is
    1 + (v^2 - m) s^2 + (m^2 - v^2) s^4 / 4. This solves for the v and m that keep both terms when s is divided by
    `stretch`, in a form that subtracts no near-equal numbers.
    """
    inverse, square = 1 / rate_ratio**2, speed * speed
    # The correction at resonance.
    stretch = rate_ratio / (1 + square * ((1 - inverse) / 24) * (1 + square * ((9 - inverse) / 80)))
    r = stretch * stretch
    v = damping / speed
    rm, rvv = r * (2 / square - v), r * v * v
    m = 0.5 + sqrt((rm - 0.5) * (rm - 0.5) + rvv * (1 - r))
    v = sqrt(rvv * (m + rm - r) / (m + rm - 1))
    matched_speed = sqrt(2 / (m + v))
    return matched_speed, v * matched_speed, stretch * matched_speed / speed


@inlined
def _design(circuit: Record, cutoff_hz: Lanes, q: Lanes, level: float) -> _Design:
    # At a speed of 1, near 7 kHz, it can open no further; with speed times damping at 1, it can be no flatter.
    speed = clamp(cutoff_hz * (2 * math.pi / REFERENCE_RATE), 1e-5, 0.99999)
    damping = 1 / maximum(q, speed)
    gain, zero = level * sqrt(minimum(damping, 1.0)), spread(0.0)
    speed, damping, scale = _matched(speed, damping, circuit.sample_rate / REFERENCE_RATE)
    response = circuit.response
    low = gain if response in (RESPONSE.lowpass, RESPONSE.notch) else zero
    band = gain * scale if response == RESPONSE.bandpass else zero
    high = gain * scale * scale if response in (RESPONSE.highpass, RESPONSE.notch) else zero
    return _Design(speed, damping, low, band, high)


@inlined
def _filtered(design: _Design, low: Lanes, band: Lanes, x: Lanes) -> tuple[Lanes, Lanes, Lanes]:
    high = (x - low) - (design.damping + design.speed) * band
    low += design.speed * band
    band += design.speed * high
    return low, band, design.low * low + design.band * band + design.high * high


@inlined
def _run_tile(design: _Design, memory: Array, row: int, audio: Array, tile: int) -> None:
    left_low, left_band = load(memory, row), load(memory, row + 1)
    right_low, right_band = load(memory, row + 2), load(memory, row + 3)
    for frame in range(LANES):
        left, right = load_frame(audio, tile, frame)
        left_low, left_band, left = _filtered(design, left_low, left_band, left)
        right_low, right_band, right = _filtered(design, right_low, right_band, right)
        store_frame(audio, tile, frame, left, right)
    store(memory, row, left_low)
    store(memory, row + 1, left_band)
    store(memory, row + 2, right_low)
    store(memory, row + 3, right_band)


@kernel(CIRCUIT, STATE, FILTER_BLOCK)
def process(circuit: Record, state: Record, block: Record) -> None:
    starting, stages = load(block.starting, 0), circuit.stages
    clear_starting_lanes(state.memory, stages * _STAGE_ROWS, starting)
    glide = set_cutoff_target(circuit, state.glide, load(block.cutoff_hz, 0), starting)
    q, level = stage_q(load(block.q, 0), stages), stage_gain(circuit)
    is_gliding, pace = is_moving(glide), pace_of(circuit.glide_s, circuit.sample_rate)
    design = _Design(q, q, q, q, q)  # made in the first tile
    transpose_tiles(block.audio)
    for tile in range(0, QUANTUM, LANES):
        if is_gliding or tile == 0:
            glide = advanced(glide, pace)
            design = _design(circuit, glide.target + glide.lag, q, level)
        for stage in range(stages):
            _run_tile(design, state.memory, stage * _STAGE_ROWS, block.audio, tile)
    transpose_tiles(block.audio)
    store_glide(state.glide, glide)
