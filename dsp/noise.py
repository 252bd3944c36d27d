"""Random numbers for kernels. The owner keeps the generator's state, so the same seed gives the same audio."""

import numpy as np

from dsp.lanes import LANES, Lanes, Words, to_float
from dsp.native.kernel import inlined, routine
from dsp.native.records import Array, Record, record

RANDOM = record(counter=np.uint64)  # any value is a good seed


@routine
def random_word(random: Record) -> int:
    """32 random bits, by SplitMix64."""
    random.counter += np.uint64(0x9E3779B97F4A7C15)
    bits = random.counter
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(bits >> np.uint64(32))  # type: ignore[return-value]


@routine
def uniform(random: Record) -> float:
    """A random number from 0 up to 1."""
    return random_word(random) * 2.0**-32


@routine
def seed_lanes(seeds: Array, random: Record) -> None:
    """Starts the eight generators that `white` steps. None may be 0."""
    for lane in range(LANES):
        seeds[lane] = random_word(random) | 1


@inlined
def white(seeds: Words) -> tuple[Words, Lanes]:
    """The next seeds, by xorshift, and noise that is uniform from -1 to 1."""
    seeds ^= seeds << 13
    seeds ^= seeds >> 17
    seeds ^= seeds << 5
    return seeds, to_float(seeds) * 2.0**-31
