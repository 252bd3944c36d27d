"""From the loop's clock to the output's: a windowed-sinc low-pass, a cubic B-spline, and a high-pass against DC.

The low-pass closes as the loop is played faster, so nothing folds back however far a note is bent.
"""

import math

from dsp.damping import damped, damper_at
from dsp.lane_math import cos_cycles, sin_cycles, total
from dsp.lanes import LANES, Lanes, gather_fours, lane_numbers, load, spread, store, to_float, to_word, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, Array, Record, record
from dsp.quantum import QUANTUM

FASTEST_STEP = 128  # samples a frame: more than six octaves above a note's start, at 48 kHz
WIDEST_CUTOFF = 0.24  # cycles a sample: the spline's images of all below this are weak

_TAPS_BY_CUTOFF = 7.5
_MOST_REACH = 64  # samples to either side
_BLOCK = 4 * LANES  # four sums at once keep the processor's pipes full
_DC_RATIO = 1 / 8  # the high-pass's corner, over the pitch

HEAD = record(
    taps=(FLOAT, _MOST_REACH + LANES),  # the low-pass's taps, from the middle outwards
    drift=(FLOAT, LANES),
    position=DOUBLE,
    step=DOUBLE,
    reach=INT,
    drift_pole=FLOAT,
)
_LONGEST_SPAN = QUANTUM * FASTEST_STEP + 2 * _MOST_REACH + 2 * _BLOCK
SCRATCH = record(wave=(FLOAT, _LONGEST_SPAN), band=(FLOAT, _LONGEST_SPAN))


@routine
def set_resampler(head: Record, cycles_per_frame: float, period: float, cutoff: float, gain: float) -> None:
    head.step = min(cycles_per_frame * period, FASTEST_STEP)
    head.drift_pole = math.exp(-2 * math.pi * _DC_RATIO * cycles_per_frame)
    half_width = min(_TAPS_BY_CUTOFF / 2 / cutoff, _MOST_REACH)
    reach, sums = int(half_width), spread(0.0)
    for first in range(0, reach + 1, LANES):
        distance = lane_numbers() + first
        cosine = cos_cycles(distance * (0.5 / half_width))
        blackman = 0.34 + cosine * (0.5 + 0.16 * cosine)
        sinc = where(
            distance > 0, sin_cycles(distance * cutoff) / distance, math.pi * cutoff
        )  # the middle counts twice
        taps = where(distance <= reach, sinc * blackman, 0.0)
        store(head.taps, first, taps)
        sums += taps
    scale = gain / (2 * total(sums))
    for first in range(0, reach + 1, LANES):
        store(head.taps, first, load(head.taps, first) * scale)
    head.reach = reach


@inlined
def span(head: Record) -> tuple[int, int]:
    """The loop's samples that the next quantum needs: from a multiple of eight, and up to the second number."""
    first = int(head.position) - 1 - head.reach
    return first & -LANES, int(head.position + QUANTUM * head.step) + 4 + head.reach


@inlined
def _either_side(wave: Array, middle: int, distance: int) -> Lanes:
    return load(wave, middle - distance) + load(wave, middle + distance)


@routine
def _low_pass(head: Record, wave: Array, band: Array, middle: int, count: int) -> None:
    taps, reach = head.taps, head.reach
    for at in range(0, count, _BLOCK):
        first = second = third = fourth = spread(0.0)
        for distance in range(reach + 1):
            first += taps[distance] * _either_side(wave, middle + at, distance)
            second += taps[distance] * _either_side(wave, middle + at + LANES, distance)
            third += taps[distance] * _either_side(wave, middle + at + 2 * LANES, distance)
            fourth += taps[distance] * _either_side(wave, middle + at + 3 * LANES, distance)
        store(band, at, first)
        store(band, at + LANES, second)
        store(band, at + 2 * LANES, third)
        store(band, at + 3 * LANES, fourth)


@inlined
def _spline(band: Array, places: Lanes) -> Lanes:
    whole = to_word(places)
    x = places - to_float(whole)
    a, b, c, d = gather_fours(band, whole)
    bend = a + c - 2 * b
    return b + bend * (1 / 6) + x * (0.5 * (c - a) + x * (0.5 * bend + x * ((d - a) * (1 / 6) + 0.5 * (b - c))))


@routine
def resample(head: Record, scratch: Record, first: int, left: Array, right: Array) -> None:
    """The scratch's `wave` holds the loop's samples from `first` on."""
    start, step, band = int(head.position), head.step, scratch.band
    fraction = head.position - start
    _low_pass(head, scratch.wave, band, start - 1 - first, int(fraction + (QUANTUM - 1) * step) + 5)
    follower, drift = damper_at(head.drift_pole), load(head.drift, 0)
    make_up = 1 / math.sqrt(head.drift_pole)
    for frame in range(0, QUANTUM, LANES):
        x = _spline(band, (lane_numbers() + frame) * step + fraction)
        drift = damped(follower, x * follower.passed, drift)
        x = (x - drift) * make_up
        store(left, frame, x)
        store(right, frame, x)
    store(head.drift, 0, drift)
    head.position += QUANTUM * step
