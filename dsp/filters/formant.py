"""A formant filter: band-passes side by side, whose frequencies, levels and Qs morph from vowel to vowel."""

import math

import numpy as np

from dsp.filters.analog import CASCADE, run_cascade
from dsp.filters.block import FILTER_BLOCK, ROWS, load_frame, store_frame, turn_tiles
from dsp.filters.circuit import CIRCUIT
from dsp.filters.glide import GLIDE, advanced, aimed, keep
from dsp.filters.vowels import Vowels
from dsp.lane_math import atan, clamp, log2
from dsp.lanes import LANES, Lanes, floor, gather_fours, load, minimum, store, to_word, where
from dsp.native.kernel import inlined, kernel
from dsp.native.records import FLOAT, INT, SPAN, Array, Record, clear, items, record
from dsp.native.setup import Setup
from dsp.params import layout, pack
from dsp.quantum import QUANTUM

FIRST_VOWEL_HZ = 1000
_COLUMNS = 4  # hz, gain, q, and one spare so that a lane fetches its row in one load

# The table's axes are formant, vowel and column. After the last vowel it repeats the first, to close the circle.
PATCH = layout(Vowels, circuit=CIRCUIT, table=SPAN, vowel_count=INT, follow=FLOAT, clearness_scale=FLOAT)
_BAND = record(cascade=CASCADE, gain_glide=GLIDE, hz=(FLOAT, LANES), gain=(FLOAT, LANES), q=(FLOAT, LANES))
_SCRATCH = record(dry=ROWS, band=ROWS)
STATE = record(bands=SPAN, scratch=SPAN)


def pack_patch(vowels: Vowels, circuit: np.ndarray, setup: Setup) -> np.ndarray:
    circle = vowels.circle()
    table = np.zeros((vowels.formant_count(), len(circle) + 1, _COLUMNS), FLOAT)
    for place, vowel in enumerate([*circle, circle[0]]):
        table[:, place] = vowel[-1].hz, 0, vowel[-1].q, 0  # the formants that a vowel lacks fade out
        table[: len(vowel), place] = [(each.hz, 10 ** (each.gain_db / 20), each.q, 0) for each in vowel]
    return pack(
        vowels,
        PATCH,
        circuit=circuit,
        table=setup.span(table),
        vowel_count=len(circle),
        follow=-math.expm1(-QUANTUM / max(vowels.slowness_s * setup.sample_rate, 1)),
        clearness_scale=0.5 / math.atan(vowels.clearness),
    )


def attach_bands(states: np.ndarray, vowels: Vowels, setup: Setup) -> None:
    count = vowels.formant_count()
    bands = setup.note_zeros(count * len(states), _BAND)[0] + np.arange(len(states)) * count * _BAND.itemsize
    states["bands"]["address"], states["bands"]["count"] = bands, count
    states["scratch"] = setup.zeros(1, _SCRATCH)


@inlined
def _place(patch: Record, cutoff_hz: Lanes) -> tuple[Lanes, Lanes]:
    """The vowel that each lane has left, and how much it has of the next."""
    turns = log2(clamp(cutoff_hz / FIRST_VOWEL_HZ, 1e-12, 1e12)) * (patch.vowels_per_octave / patch.vowel_count)
    place = (turns - floor(turns)) * patch.vowel_count
    vowel = minimum(floor(place), patch.vowel_count - 1)
    return vowel, 0.5 + atan(patch.clearness * (2 * (place - vowel) - 1)) * patch.clearness_scale


@inlined
def _follow(current: Array, goal: Lanes, share: float, starting: Lanes) -> Lanes:
    value = where(starting > 0, goal, load(current, 0) + share * (goal - load(current, 0)))
    store(current, 0, value)
    return value


@inlined
def _copy(target: Array, source: Array) -> None:
    for tile in range(0, QUANTUM, LANES):
        for frame in range(LANES):
            left, right = load_frame(source, tile, frame)
            store_frame(target, tile, frame, left, right)


@inlined
def _mix_in(target: Array, source: Array, state: Record, pace: Record, gain: Lanes, starting: Lanes) -> None:
    glide = aimed(state, gain, starting, 0.0)
    for tile in range(0, QUANTUM, LANES):
        glide = advanced(glide, pace)
        gain = glide.target + glide.lag
        for frame in range(LANES):
            left, right = load_frame(source, tile, frame)
            left_sum, right_sum = load_frame(target, tile, frame)
            store_frame(target, tile, frame, left_sum + left * gain, right_sum + right * gain)
    keep(state, glide)


@kernel(PATCH, STATE, FILTER_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    table, bands, scratch = items(patch.table, FLOAT), items(state.bands, _BAND), items(state.scratch, _SCRATCH)[0]
    starting = load(block.starting, 0)
    vowel, blend = _place(patch, load(block.cutoff_hz, 0))

    turn_tiles(block.audio)
    _copy(scratch.dry, block.audio)
    clear(block.audio)
    for index in range(len(bands)):
        band, row = bands[index], (to_word(vowel) + index * (patch.vowel_count + 1)) * _COLUMNS
        hz, gain, q, _ = gather_fours(table, row)
        next_hz, next_gain, next_q, _ = gather_fours(table, row + _COLUMNS)
        hz = _follow(band.hz, hz + blend * (next_hz - hz), patch.follow, starting)
        gain = _follow(band.gain, gain + blend * (next_gain - gain), patch.follow, starting)
        q = _follow(band.q, q + blend * (next_q - q), patch.follow, starting)
        _copy(scratch.band, scratch.dry)
        run_cascade(patch.circuit, band.cascade, scratch.band, hz, q * load(block.q, 0), starting)
        _mix_in(block.audio, scratch.band, band.gain_glide, patch.circuit.pace, gain, starting)
    turn_tiles(block.audio)
