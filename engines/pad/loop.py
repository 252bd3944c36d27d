"""From the power in each bin to a loop of samples."""

import math
from functools import cache

import numpy as np

from dsp.lane_math import sin_cycles
from dsp.lanes import LANES, any_lane, lane_numbers, load, maximum, sqrt, store
from dsp.native.kernel import kernel
from dsp.native.records import FLOAT, INT, SPAN, UINT, Record, items, record
from dsp.native.setup import span_of
from dsp.noise import RANDOM, seed_lanes, white
from dsp.oscillator.synthesis import phasor, plan, synthesise

_SMALLEST_SIZE = 1024
_TOLERATED_IMAGES = 1e-8  # a share of the power: -80 dB
_BANDS = 512  # fine enough to judge the images by

_RECIPE = record(powers=SPAN, is_for_spline=INT, order=SPAN, cosines=SPAN, sines=SPAN)
_SCRATCH = record(reals=SPAN, imaginaries=SPAN, random=RANDOM, seeds=(UINT, LANES))
_LOOP = record(samples=SPAN, size_bits=INT)


@kernel(_RECIPE, _SCRATCH, _LOOP)
def make_loop(recipe: Record, scratch: Record, loop: Record) -> None:
    powers, samples = items(recipe.powers, FLOAT), items(loop.samples, FLOAT)
    bins = items(scratch.reals, FLOAT), items(scratch.imaginaries, FLOAT)
    seed_lanes(scratch.seeds, scratch.random)
    seeds, top = load(scratch.seeds, 0), 0
    for first in range(0, len(powers), LANES):
        seeds, phases = white(seeds)
        levels = sqrt(load(powers, first))
        if recipe.is_for_spline:  # a cubic B-spline dulls the treble by sinc^4, so that is made up for in advance
            half_cycles = maximum(lane_numbers() + first, 1.0) * (0.5 / len(samples))
            boost = half_cycles * (2 * math.pi) / sin_cycles(half_cycles)
            levels *= boost * boost * boost * boost
        real, imaginary = phasor(phases, levels)
        store(bins[0], first, real)
        store(bins[1], first, imaginary)
        if any_lane(levels > 0):
            top = first + LANES - 1
    transform = items(recipe.order, UINT), items(recipe.cosines, FLOAT), items(recipe.sines, FLOAT)
    synthesise(transform, bins, top, math.sqrt(0.5), samples, loop.size_bits)


def fill_loop(samples: np.ndarray, powers: np.ndarray, seed: int, *, is_for_spline: bool = False) -> None:
    """Gives each bin a random phase and writes their sum, whose mean square is the sum of the powers."""
    size_bits, powers = len(samples).bit_length() - 1, powers[: len(samples) // 2]
    reals, imaginaries = np.empty((2, len(powers)), FLOAT)
    make_loop(
        np.array((span_of(powers), is_for_spline, *map(span_of, plan(size_bits))), _RECIPE),
        np.array((span_of(reals), span_of(imaginaries), (seed,), 0), _SCRATCH),
        np.array((span_of(samples), size_bits), _LOOP),
    )


def clean_size(powers: np.ndarray, points: int, largest: int) -> int:
    """The fewest samples, up to `largest`, from which interpolating between so many `points` leaves no audible images.

    The loop lasts as long whatever its size, so a dark table is simply kept at a lower rate, and a bright one higher.
    """
    band_powers, size = powers.reshape(_BANDS, -1).sum(axis=1), _SMALLEST_SIZE
    tolerated = _TOLERATED_IMAGES * band_powers.sum()
    while size < largest and band_powers @ _image_shares(len(powers) / size, points) > tolerated:
        size *= 2
    return size


@cache
def _image_shares(top_cycles_per_sample: float, points: int) -> np.ndarray:
    """The power of each band's first image, over the band's own."""
    frequencies = np.minimum(np.arange(1, _BANDS + 1) * (top_cycles_per_sample / _BANDS), 0.5)
    return (frequencies / (1 - frequencies)) ** (2 * points)
