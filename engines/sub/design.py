"""From a band's frequency and width to its section, its level, and the way that it rings when a note begins."""

import math
from typing import Literal, NamedTuple

import numpy as np

from dsp.lane_math import atan, bounded, clamp, cos_cycles, exp2, sin_cycles
from dsp.lanes import Lanes, Mask, Words, load, maximum, minimum, spread, sqrt, store, to_float, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import Array, Record
from dsp.params import codes
from dsp.quantum import REFERENCE_RATE
from engines.sub.bank import MOST_STAGES, NOISE_RMS, STAGE_ROWS

Start = Literal["settled", "silent", "random", "full"]
START = codes(Start)

WIDEST_OCTAVES = 25
EDGE_HZ = 200  # bands fade out over this much below the top of the audio band
_LOWEST_HZ = 10  # bands fade in over the octave above this
_HALF_OCTAVE = math.log(2) / 2
_LEAST_SHARE = 2.0**-23  # below this share, a float's carry would be 1, and the band would never settle
_LOUDEST = 1e4
_STRIKE = 0.6364  # a `full` start's amplitude, over the RMS that one narrow stage would settle at


def section_octaves(band_octaves: float, stages: int) -> float:
    """How wide each of equal sections must be for all together to be `band_octaves` wide."""
    return math.asinh(math.sinh(_HALF_OCTAVE * band_octaves) / math.sqrt(2 ** (1 / stages) - 1)) / _HALF_OCTAVE


section_octaves_in_kernel = routine(section_octaves)


def band_octaves(section_octaves: float, stages: int) -> float:
    return math.asinh(math.sinh(_HALF_OCTAVE * section_octaves) * math.sqrt(2 ** (1 / stages) - 1)) / _HALF_OCTAVE


def power_series(stages: int) -> np.ndarray:
    """The share of white noise's power that passes all stages is exactly the sum of these times share^1, ^2, ..."""
    terms = [math.comb(2 * stages - 2 - n, stages - 1) * 2**n / 4 ** (stages - 1) for n in range(stages)]
    return np.pad(terms, (0, MOST_STAGES - stages))


class Section(NamedTuple):
    share: Lanes
    sag: Lanes  # 1 - cos of the centre's angle a frame
    sine: Lanes


@inlined
def _sinh(x: Lanes) -> Lanes:
    grown = exp2(minimum(x, 20.0) * (1 / math.log(2)))
    return where(x < 0.25, x * (1 + x * x * (1 / 6 + x * x * (1 / 120))), (grown - 1 / grown) / 2)


@inlined
def _tangent_share(cycles: Lanes) -> Lanes:
    """tan / (1 + tan)."""
    sine = sin_cycles(cycles)
    return sine / (sine + cos_cycles(cycles))


@routine
def section(patch: Record, hz: Lanes, octaves: Lanes) -> Section:
    """The cookbook's band-pass, as many hertz wide as at the reference rate. There its alpha stops at 1: 11 kHz."""
    hz = clamp(hz, 1.0, patch.top_hz - EDGE_HZ)
    cycles = hz * (1 / REFERENCE_RATE)
    sine = sin_cycles(cycles)
    alpha = minimum(sine * _sinh(octaves * cycles * (2 * math.pi * _HALF_OCTAVE) / sine), minimum(octaves, 1.0))
    if patch.sample_rate == REFERENCE_RATE:
        share = alpha / (1 + alpha)
    else:
        share = _tangent_share(minimum(atan(alpha) * (REFERENCE_RATE / (2 * math.pi) / patch.sample_rate), 0.225))
        cycles = hz * (1 / patch.sample_rate)
        sine = sin_cycles(cycles)
    half_sine = sin_cycles(cycles * 0.5)
    return Section(maximum(share, _LEAST_SHARE), 2 * half_sine * half_sine, sine)


@inlined
def narrow_share(patch: Record, hz: Lanes, octaves: Lanes) -> Lanes:
    """What a section's share would be if it grew with the width as it does for narrow bands."""
    return maximum(hz * octaves * (2 * math.pi * _HALF_OCTAVE / patch.sample_rate), _LEAST_SHARE)


@inlined
def audibility(patch: Record, hz: Lanes) -> Lanes:
    """1, but for a smooth fall to 0 at both ends of the audio band."""
    x = clamp(minimum(hz * (1 / _LOWEST_HZ) - 1, (patch.top_hz - hz) * (1 / EDGE_HZ)), 0.0, 1.0)
    return x * x * (3 - 2 * x)


@inlined
def _passed_power(patch: Record, share: Lanes) -> Lanes:
    power = spread(0.0)
    for term in range(patch.stages):
        power = (power + patch.power_series[patch.stages - 1 - term]) * share
    return power


@routine
def tune(patch: Record, bank: Record, noise: Array, design: Section, narrow: Lanes, steady: Mask) -> None:
    """Sets a bank's coefficients. In the `steady` lanes, a band has the same amplitude and phase at its new pitch.

    In the others it keeps its momentum, as a string would, and so swells as its pitch falls.
    """
    carry = 1 - 2 * design.share
    share = (1 - carry) / 2  # the share that the rounded carry stands for
    spring, reach = 2 * design.sag * (1 - share), design.sine + share
    power = _passed_power(patch, share) if patch.steady_level else narrow * patch.power_series[0]
    noise_share = share / (sqrt(power) * NOISE_RMS)

    old_spring, old_noise_share = load(bank.spring, 0), load(bank.noise_share, 0)
    scale = reach / load(bank.reach, 0)
    for row in range(0, patch.stages * STAGE_ROWS, 2):
        y, step = load(bank.memory, row), load(bank.memory, row + 1)
        # The first section's step holds two samples of noise that it is about to take back, at the new gain.
        lent = load(noise, row) + load(noise, row + 1) if row < STAGE_ROWS else spread(0.0)
        swing = step - 0.5 * old_spring * y - old_noise_share * lent
        step = where(steady, swing * scale + 0.5 * spring * y + noise_share * lent, step)
        store(bank.memory, row, bounded(y, _LOUDEST))  # sweeps in step with a band can pump it up
        store(bank.memory, row + 1, bounded(step, _LOUDEST))

    store(bank.carry, 0, carry)
    store(bank.spring, 0, spring)
    store(bank.share, 0, share)
    store(bank.noise_share, 0, noise_share)
    store(bank.reach, 0, reach)


@inlined
def _next_random(seeds: Words) -> tuple[Words, Lanes]:
    """The next seeds, and numbers from -0.5 to 0.5."""
    seeds = (seeds ^ (seeds >> 15)) * 0x2C1B3C6D + 1
    return seeds, to_float(seeds) * 2.0**-32


@routine
def strike(patch: Record, bank: Record, channel: int, design: Section, seeds: Words, fresh: Mask) -> None:
    """Sets one channel's sections ringing in the `fresh` lanes, as the patch's `start` asks."""
    for row in range(2 * channel, 2 * channel + 2):
        store(bank.noise, row, where(fresh, 0.0, load(bank.noise, row)))
    seeds, phase = _next_random(seeds)
    for stage in range(patch.stages):
        amplitude = spread(0.0)
        if patch.start == START.settled:
            # All stages in phase at the full level: this ring dies away as fast as the noise builds up.
            amplitude += math.sqrt(2) * design.sine / (design.sine + design.share)
        elif patch.start != START.silent:
            seeds, phase = _next_random(seeds)
            seeds, draw = _next_random(seeds)
            amplitude += _STRIKE / math.sqrt(patch.power_series[0])
            if patch.start == START.random:
                amplitude *= draw + 0.5
        y, row = amplitude * cos_cycles(phase), stage * STAGE_ROWS + 2 * channel
        step = y * design.sag + amplitude * sin_cycles(phase) * design.sine
        store(bank.memory, row, where(fresh, y, load(bank.memory, row)))
        store(bank.memory, row + 1, where(fresh, step, load(bank.memory, row + 1)))
