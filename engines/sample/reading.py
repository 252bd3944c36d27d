"""Reads a recording between its samples, at any speed, without aliasing.

A recording is kept at its own rate, at half that, a quarter, and so on. A reader takes the copy that it passes
through at one to two samples a frame, and a windowed sinc that is as much wider and duller as it is faster than one.
TD-PSOLA reads twice for each frame, so it has a dense copy too, at twice the rate, for which a short sinc is enough.
"""

import math
from typing import TypeAlias

import numpy as np

from dsp.lanes import LANES, Lanes, Words, lane_numbers, lane_of, load, shuffler, spread, to_float, to_word
from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, Record, items, record

OCTAVES = 9  # copies of a recording, before any dense one
FASTEST_STEP = 2.0**OCTAVES  # the recording's frames for each frame of output; beyond that it is silent
PADDING = 160  # samples before and after each copy: room for the widest sinc, and for the copy's own ringing
SINCS_PER_OCTAVE = 8
_DENSE_SINC = SINCS_PER_OCTAVE + 1
_PHASE_BITS = 6
PHASES = 1 << _PHASE_BITS  # a sinc is tabulated at so many places between two samples

SINC = record(weights=SPAN, taps=INT)  # PHASES + 1 rows of `taps`
COPY = record(left=SPAN, right=SPAN)  # the same span twice for a mono recording
READER = record(copy=COPY, sinc=SINC, scale=DOUBLE, is_stereo=INT)

_Pair: TypeAlias = tuple[Lanes, Lanes]  # left and right
_evens, _odds = shuffler(0, 2, 8, 10, 4, 6, 12, 14), shuffler(1, 3, 9, 11, 5, 7, 13, 15)
_lower_halves, _upper_halves = shuffler(0, 1, 2, 3, 8, 9, 10, 11), shuffler(4, 5, 6, 7, 12, 13, 14, 15)


@routine
def set_reader_speed(reader: Record, copies: Record, sincs: Record, step: float) -> None:
    """Readies a reader for `step` frames of the recording in each frame of output."""
    notch = math.ceil(math.log2(min(max(step, 1.0), FASTEST_STEP)) * SINCS_PER_OCTAVE - 0.01)
    octave = min(notch // SINCS_PER_OCTAVE, OCTAVES - 1)
    copy, sinc, reader.scale = octave, notch - octave * SINCS_PER_OCTAVE, 1 / (1 << octave)
    if notch == 0 and copies.count > OCTAVES:
        copy, sinc, reader.scale = OCTAVES, _DENSE_SINC, 2.0
    reader.copy, reader.sinc = items(copies, COPY)[copy], items(sincs, SINC)[sinc]
    reader.is_stereo = reader.copy.left.address != reader.copy.right.address


@inlined
def _add_pairs(first: Lanes, second: Lanes) -> Lanes:
    return _evens(first, second) + _odds(first, second)


@inlined
def _place(fine: Words, between: Lanes, taps: np.int64, lane: int) -> tuple[np.int64, np.int64, Lanes]:
    """A frame's first sample, its row of weights, and how far it is on to the next row."""
    place = np.int64(lane_of(fine, lane))
    return place >> _PHASE_BITS, (place & (PHASES - 1)) * taps, spread(lane_of(between, lane))


@inlined
def _add_taps(sums: _Pair, arrays: tuple, place: tuple, start: int, taps: np.int64, tap: int, is_stereo: bool) -> _Pair:
    (left, right, weights), (first, row, between) = arrays, place
    weight = load(weights, row + tap)
    weight += (load(weights, row + taps + tap) - weight) * between
    at = start + first + tap
    return sums[0] + load(left, at) * weight, sums[1] + load(right, at) * weight if is_stereo else sums[1]


@inlined
def _four_frames(reader: Record, start: int, fine: Words, between: Lanes, lane: int, is_stereo: bool) -> _Pair:
    """Each frame's sum in two halves. Four are worked on side by side, so that none waits for its last addition."""
    arrays = items(reader.copy.left, FLOAT), items(reader.copy.right, FLOAT), items(reader.sinc.weights, FLOAT)
    taps = np.int64(reader.sinc.taps)
    first, second = _place(fine, between, taps, lane), _place(fine, between, taps, lane + 1)
    third, fourth = _place(fine, between, taps, lane + 2), _place(fine, between, taps, lane + 3)
    a = b = c = d = spread(0.0), spread(0.0)
    for tap in range(0, taps, LANES):
        a = _add_taps(a, arrays, first, start, taps, tap, is_stereo)
        b = _add_taps(b, arrays, second, start, taps, tap, is_stereo)
        c = _add_taps(c, arrays, third, start, taps, tap, is_stereo)
        d = _add_taps(d, arrays, fourth, start, taps, tap, is_stereo)
    left = _add_pairs(_add_pairs(a[0], b[0]), _add_pairs(c[0], d[0]))
    return left, _add_pairs(_add_pairs(a[1], b[1]), _add_pairs(c[1], d[1])) if is_stereo else left


@inlined
def _eight_frames(reader: Record, start: int, fine: Words, between: Lanes, is_stereo: bool) -> _Pair:
    early = _four_frames(reader, start, fine, between, 0, is_stereo)
    late = _four_frames(reader, start, fine, between, 4, is_stereo)
    return (
        _lower_halves(early[0], late[0]) + _upper_halves(early[0], late[0]),
        _lower_halves(early[1], late[1]) + _upper_halves(early[1], late[1]),
    )


@routine
def read(reader: Record, frame: float, step: float) -> _Pair:
    """Left and right at eight places, `step` apart, from a frame of the recording. Outside it there is silence."""
    place = frame * reader.scale + (PADDING + 1 - (reader.sinc.taps >> 1))
    if not 0 <= place < reader.copy.left.count - reader.sinc.taps - 3 * LANES:
        return spread(0.0), spread(0.0)
    start = int(place)
    phases = (lane_numbers() * (step * reader.scale) + (place - start)) * PHASES
    fine = to_word(phases)
    if reader.is_stereo:
        return _eight_frames(reader, start, fine, phases - to_float(fine), True)
    return _eight_frames(reader, start, fine, phases - to_float(fine), False)
