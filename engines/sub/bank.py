"""A bank is two bands of four notes: noise -> equal band-pass sections in series -> a weight -> the sum of all banks.

That shape keeps the lanes full both for few bands and for few notes. Lane n and lane n + 4 belong to note n.

A section remembers its last output and that output's step, so that even the narrowest, lowest band is in tune
in single precision:

    step[t] = carry * step[t-1] - spring * y[t-1] + share * (x[t] - x[t-2])
    y[t] = y[t-1] + step[t]

The next section's x[t] - x[t-2] is just this one's last two steps.
"""

import math
from typing import NamedTuple

from dsp.lanes import LANES, Lanes, Words, load, shuffler, store, to_float
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, Array, Record, record
from dsp.quantum import QUANTUM

BANK_BANDS = 2
BANK_NOTES = LANES // BANK_BANDS
MOST_STAGES = 8
STAGE_ROWS = 4  # y and step, left then right

_ROW = (FLOAT, LANES)
BANK = record(
    carry=_ROW,
    spring=_ROW,
    share=_ROW,
    noise_share=_ROW,  # the first section's, which also gives the band an RMS of 1
    weight=_ROW,
    next_weight=_ROW,  # reached at the end of the quantum
    reach=_ROW,  # roughly the size of a step, over that of the output
    noise=(FLOAT, (4, LANES)),  # the last two samples, left then right
    memory=(FLOAT, (MOST_STAGES * STAGE_ROWS, LANES)),
)
_FRAMES = (FLOAT, (2, QUANTUM, LANES))  # channel, frame, lane
SCRATCH = record(noise=_FRAMES, sums=_FRAMES, changes=_FRAMES)

# The noise is a multiplicative congruential generator, read as a signed number: one multiplication a sample.
# Its low bits are poor, but a float keeps only the high ones.
_MULTIPLIER = 0x93D765DD
NOISE_RMS = 2**31 / math.sqrt(3)


class _Ring(NamedTuple):
    y: Lanes
    step: Lanes


@routine
def draw_noise(bank: Record, scratch: Record, left_seeds: Words, right_seeds: Words) -> None:
    """Fills the scratch's `noise` with x[t] - x[t-2]. Seeds must be odd; equal ones give equal noise."""
    left, left_before = load(bank.noise, 0), load(bank.noise, 1)
    right, right_before = load(bank.noise, 2), load(bank.noise, 3)
    for frame in range(QUANTUM):
        left_seeds, right_seeds = left_seeds * _MULTIPLIER, right_seeds * _MULTIPLIER
        store(scratch.noise, (0, frame), to_float(left_seeds) - left_before)
        store(scratch.noise, (1, frame), to_float(right_seeds) - right_before)
        left, left_before = to_float(left_seeds), left
        right, right_before = to_float(right_seeds), right
    _store_state(bank.noise, 0, (left, left_before), (right, right_before))


@inlined
def _filtered(ring: _Ring, carry: Lanes, spring: Lanes, push: Lanes) -> tuple[_Ring, Lanes]:
    step = (carry * ring.step + push) - spring * ring.y
    return _Ring(ring.y + step, step), step + ring.step


@inlined
def _load_state(memory: Array, row: int) -> tuple[_Ring, _Ring]:
    return _Ring(load(memory, row), load(memory, row + 1)), _Ring(load(memory, row + 2), load(memory, row + 3))


@inlined
def _store_state(memory: Array, row: int, left: tuple[Lanes, Lanes], right: tuple[Lanes, Lanes]) -> None:
    store(memory, row, left[0])
    store(memory, row + 1, left[1])
    store(memory, row + 2, right[0])
    store(memory, row + 3, right[1])


@inlined
def _run_pass(bank: Record, scratch: Record, stage: int, is_pair: bool, is_last: bool) -> None:
    """Two stages of both channels, or the odd last one. Four sections at once keep the processor's pipes full."""
    carry, spring, share = load(bank.carry, 0), load(bank.spring, 0), load(bank.share, 0)
    source, first_share = (scratch.noise, load(bank.noise_share, 0)) if stage == 0 else (scratch.changes, share)
    weight = load(bank.weight, 0)
    weight_step = (load(bank.next_weight, 0) - weight) * (1 / QUANTUM)
    left, right = _load_state(bank.memory, stage * STAGE_ROWS)
    next_left, next_right = _load_state(bank.memory, (stage + 1) * STAGE_ROWS)

    for frame in range(QUANTUM):
        left, left_change = _filtered(left, carry, spring, first_share * load(source, (0, frame)))
        right, right_change = _filtered(right, carry, spring, first_share * load(source, (1, frame)))
        left_out, right_out = left.y, right.y
        if is_pair:
            next_left, left_change = _filtered(next_left, carry, spring, share * left_change)
            next_right, right_change = _filtered(next_right, carry, spring, share * right_change)
            left_out, right_out = next_left.y, next_right.y
        if is_last:
            weight += weight_step
            store(scratch.sums, (0, frame), load(scratch.sums, (0, frame)) + weight * left_out)
            store(scratch.sums, (1, frame), load(scratch.sums, (1, frame)) + weight * right_out)
        else:
            store(scratch.changes, (0, frame), left_change)
            store(scratch.changes, (1, frame), right_change)

    _store_state(bank.memory, stage * STAGE_ROWS, left, right)
    _store_state(bank.memory, (stage + 1) * STAGE_ROWS, next_left, next_right)


@routine
def run_bank(bank: Record, scratch: Record, stages: int) -> None:
    """Filters the scratch's `noise`, and adds that to its `sums`."""
    for stage in range(0, stages - 2, 2):
        _run_pass(bank, scratch, stage, is_pair=True, is_last=False)
    if stages % 2:
        _run_pass(bank, scratch, stages - 1, is_pair=False, is_last=True)
    else:
        _run_pass(bank, scratch, stages - 2, is_pair=True, is_last=True)
    store(bank.weight, 0, load(bank.next_weight, 0))


_low_halves, _high_halves = shuffler(0, 1, 2, 3, 8, 9, 10, 11), shuffler(4, 5, 6, 7, 12, 13, 14, 15)
_evens, _odds = shuffler(0, 2, 8, 10, 4, 6, 12, 14), shuffler(1, 3, 9, 11, 5, 7, 13, 15)


@inlined
def both_bands(first: Lanes, second: Lanes) -> Lanes:
    """Each note's two lanes added up: the four notes of `first`, then those of `second`."""
    return _low_halves(first, second) + _high_halves(first, second)


@inlined
def _two_frames(sums: Array, channel: int, frame: int) -> Lanes:
    return both_bands(load(sums, (channel, frame)), load(sums, (channel, frame + 4)))


@inlined
def eight_frames(sums: Array, channel: int, frame: int) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Consecutive frames of each of the four notes."""
    first, second = _two_frames(sums, channel, frame), _two_frames(sums, channel, frame + 1)
    third, fourth = _two_frames(sums, channel, frame + 2), _two_frames(sums, channel, frame + 3)
    early_even, early_odd = _evens(first, second), _odds(first, second)
    late_even, late_odd = _evens(third, fourth), _odds(third, fourth)
    return (
        _evens(early_even, late_even),
        _evens(early_odd, late_odd),
        _odds(early_even, late_even),
        _odds(early_odd, late_odd),
    )
