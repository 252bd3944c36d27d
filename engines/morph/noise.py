"""What a recording has between its partials: breath, bow and hammer. Bands of noise are the lanes.

They are made once, by inverse FFT, so their edges are steeper than a filter's, and playing them is only a sum.
"""

import functools
import itertools
import math

import numpy as np

from dsp.analysis.partials import BAND_EDGES_HZ, BANDS
from dsp.lanes import LANES, any_lane, load, spread, store
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, Array, Record
from dsp.native.setup import aligned_zeros

_LOOP_S = 1.2  # or the nearest power of two in frames
_SILENCE = 1e-8


@functools.lru_cache(maxsize=1)  # making it takes longer than all the rest of a layer
def noise_loop(sample_rate: int) -> np.ndarray:
    """A loop of noise, by frame and band. Each has an RMS of 1, less what the rate cannot hold."""
    frames = 1 << round(math.log2(_LOOP_S * sample_rate))
    loop = aligned_zeros(frames * BANDS, FLOAT).reshape(frames, BANDS)
    phasors = np.exp(2j * np.pi * np.random.default_rng(0).random(frames // 2))
    edges = np.round(BAND_EDGES_HZ * frames / sample_rate).astype(int)
    bins = np.zeros((BANDS, frames // 2 + 1), np.complex64)
    for band, (low, high) in enumerate(itertools.pairwise(edges)):
        bins[band, :-1][low:high] = phasors[low:high] * frames / math.sqrt(2 * (high - low))
    loop[:] = np.fft.irfft(bins).T
    return loop


@routine
def set_noise_targets(noise: Record, gains: Array, frames: int) -> None:
    """Sets the bands on their way, to arrive after `frames`."""
    noise.is_sounding = False
    for first in range(0, BANDS, LANES):
        reached, goals = load(noise.goals, first), load(gains, first)
        store(noise.gains, first, reached)
        store(noise.slopes, first, (goals - reached) * (1 / frames))
        store(noise.goals, first, goals)
        noise.is_sounding |= any_lane(reached + goals > _SILENCE)


@routine
def jump_to_gains(noise: Record) -> None:
    """Gives the bands their gains at once, in place of a ramp."""
    for first in range(0, BANDS, LANES):
        store(noise.gains, first, load(noise.goals, first))
        store(noise.slopes, first, 0.0)


@inlined
def start_sums(noise: Record, loop: Array, sums: Array) -> None:
    """Overwrites eight frames, in which each lane has a sum of its own."""
    for frame in range(LANES):
        store(sums, frame, spread(0.0))
    if noise.is_sounding:
        start = noise.position
        for first in range(0, BANDS, LANES):
            gains, slopes = load(noise.gains, first), load(noise.slopes, first)
            for frame in range(LANES):
                store(sums, frame, load(sums, frame) + gains * load(loop, start + frame * BANDS + first))
                gains += slopes
            store(noise.gains, first, gains)
        start += LANES * BANDS
        noise.position = start if start < len(loop) else 0
