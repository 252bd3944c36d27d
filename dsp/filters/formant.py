"""A formant filter: band-passes side by side, whose frequencies, levels and Qs morph from vowel to vowel."""

import math

import numpy as np

from dsp.changes import has_changed
from dsp.filters.analog import CASCADE, run_cascade
from dsp.filters.block import FILTER_BLOCK, ROWS, load_frame, store_frame, transpose_tiles
from dsp.filters.circuit import CIRCUIT
from dsp.filters.glide import GLIDE, Pace, advanced, pace_of, retargeted, store_glide
from dsp.filters.vowels import Vowels
from dsp.lane_math import atan, clamp, exp2, log2
from dsp.lanes import LANES, Lanes, Words, floor, gather_fours, load, minimum, store, to_word, where
from dsp.native.kernel import inlined, kernel
from dsp.native.records import FLOAT, INT, SPAN, Array, Record, clear, items, record
from dsp.native.setup import Setup
from dsp.params import layout, pack
from dsp.quantum import QUANTUM

FIRST_VOWEL_HZ = 1000
_OCTAVES_PER_DB = math.log2(10) / 20
_ENTRY = record(hz=FLOAT, gain_db=FLOAT, q=FLOAT, presence=FLOAT)  # a lane fetches all four in one load
_COLUMNS = _ENTRY.itemsize // FLOAT.itemsize

# The table's axes are formant, vowel and column. After the last vowel it repeats the first, to close the circle.
PATCH = layout(Vowels, circuit=CIRCUIT, table=SPAN, vowel_count=INT)
_BAND = record(cascade=CASCADE, gain_glide=GLIDE, hz=(FLOAT, LANES), gain=(FLOAT, LANES), q=(FLOAT, LANES))
_SCRATCH = record(dry=ROWS, band=ROWS)
STATE = record(
    bands=SPAN,
    scratch=SPAN,
    seen=(FLOAT, 2),  # the slowness and clearness that the next two were derived from
    follow_share=FLOAT,
    clearness_scale=FLOAT,
)


def pack_patch(vowels: Vowels, circuit: np.ndarray, setup: Setup) -> np.ndarray:
    circle = vowels.circle()
    table = np.zeros((vowels.formant_count(), len(circle) + 1), _ENTRY)
    for place, vowel in enumerate([*circle, circle[0]]):
        table[:, place] = vowel[-1].hz, 0, vowel[-1].q, 0  # the formants that a vowel lacks fade out
        table[: len(vowel), place] = [(each.hz, each.gain_db, each.q, 1) for each in vowel]
    floats = setup.address(table), table.size * _COLUMNS
    return pack(vowels, PATCH, circuit=circuit, table=floats, vowel_count=len(circle))


def attach_bands(states: np.ndarray, vowels: Vowels, setup: Setup) -> None:
    count = vowels.formant_count()
    bands = setup.note_zeros(count * len(states), _BAND)[0] + np.arange(len(states)) * count * _BAND.itemsize
    states["bands"]["address"], states["bands"]["count"] = bands, count
    states["scratch"] = setup.zeros(1, _SCRATCH)


@inlined
def _place(patch: Record, state: Record, cutoff_hz: Lanes) -> tuple[Lanes, Lanes]:
    """The vowel that each lane has left, and how much it has of the next."""
    turns = log2(clamp(cutoff_hz / FIRST_VOWEL_HZ, 1e-12, 1e12)) * (patch.vowels_per_octave / patch.vowel_count)
    place = (turns - floor(turns)) * patch.vowel_count
    vowel = minimum(floor(place), patch.vowel_count - 1)
    return vowel, 0.5 + atan(patch.clearness * (2 * (place - vowel) - 1)) * state.clearness_scale


@inlined
def _formant_at(table: Array, row: Words) -> tuple[Lanes, Lanes, Lanes]:
    """Frequency, gain and Q."""
    hz, gain_db, q, presence = gather_fours(table, row)
    return hz, exp2(gain_db * _OCTAVES_PER_DB) * presence, q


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
def _mix_in(target: Array, source: Array, state: Record, pace: Pace, gain: Lanes, starting: Lanes) -> None:
    glide = retargeted(state, gain, starting, 0.0)
    for tile in range(0, QUANTUM, LANES):
        glide = advanced(glide, pace)
        gain = glide.target + glide.lag
        for frame in range(LANES):
            left, right = load_frame(source, tile, frame)
            left_sum, right_sum = load_frame(target, tile, frame)
            store_frame(target, tile, frame, left_sum + left * gain, right_sum + right * gain)
    store_glide(state, glide)


@kernel(PATCH, STATE, FILTER_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    table, bands, scratch = items(patch.table, FLOAT), items(state.bands, _BAND), items(state.scratch, _SCRATCH)[0]
    starting, circuit = load(block.starting, 0), patch.circuit
    if has_changed((patch.slowness_s, patch.clearness), state.seen):
        state.follow_share = -math.expm1(-QUANTUM / max(patch.slowness_s * circuit.sample_rate, 1.0))
        state.clearness_scale = 0.5 / math.atan(patch.clearness)
    share, pace = state.follow_share, pace_of(circuit.glide_s, circuit.sample_rate)
    vowel, blend = _place(patch, state, load(block.cutoff_hz, 0))

    transpose_tiles(block.audio)
    _copy(scratch.dry, block.audio)
    clear(block.audio)
    for index in range(len(bands)):
        band, row = bands[index], (to_word(vowel) + index * (patch.vowel_count + 1)) * _COLUMNS
        hz, gain, q = _formant_at(table, row)
        next_hz, next_gain, next_q = _formant_at(table, row + _COLUMNS)
        hz = _follow(band.hz, hz + blend * (next_hz - hz), share, starting)
        gain = _follow(band.gain, gain + blend * (next_gain - gain), share, starting)
        q = _follow(band.q, q + blend * (next_q - q), share, starting)
        _copy(scratch.band, scratch.dry)
        run_cascade(circuit, band.cascade, scratch.band, hz, q * load(block.q, 0), starting)
        _mix_in(block.audio, scratch.band, band.gain_glide, pace, gain, starting)
    transpose_tiles(block.audio)
