"""One mono quantum to four times its rate and back, through two linear-phase half-band filters each way.

Every other tap of a half-band filter is zero. So doubling the rate only has to find the points midway between
samples, and halving it averages each even sample with the point midway between the odd ones around it.
The result is flat to 0.4 of the sample rate, and what would fold to below that is about 75 dB down.
"""

import numpy as np

from dsp.lanes import LANES, Lanes, load, shuffler, spread, store, weave_high, weave_low
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, Array, Record, record
from dsp.quantum import QUANTUM

OVERSAMPLING = 4


def _midpoint_taps(pairs: int, kaiser_beta: float) -> np.ndarray:
    """Weights of the pairs of samples around a midpoint, from the nearest outwards."""
    taps = np.sinc(np.arange(pairs) + 0.5) * np.kaiser(4 * pairs - 1, kaiser_beta)[2 * pairs :: 2]
    return (taps / (2 * taps.sum())).astype(FLOAT)


_STEEP = _midpoint_taps(13, 7.6)  # the filter between the sample rate and twice that
# The filter between twice and four times the rate, where the band to keep is far from the fold.
_GENTLE = _midpoint_taps(6, 8.6)

# The delay of `upsample`, and again of `downsample`, at the lower rate.
LATENCY_FRAMES = len(_STEEP) + len(_GENTLE) // 2

_PAST = 32  # each row begins with this many samples from earlier quanta
_SINGLE, _DOUBLE = (FLOAT, _PAST + QUANTUM), (FLOAT, _PAST + 2 * QUANTUM)

# All zeros is silence.
UPSAMPLER = record(single=_SINGLE, double=_DOUBLE)
DOWNSAMPLER = record(double_even=_DOUBLE, double_odd=_DOUBLE, single_even=_SINGLE, single_odd=_SINGLE)

_evens = shuffler(0, 2, 4, 6, 8, 10, 12, 14)
_odds = shuffler(1, 3, 5, 7, 9, 11, 13, 15)


@inlined
def _midpoints(taps: Array, row: Array, at: int) -> tuple[Lanes, Lanes]:
    """Sixteen points, each half a sample after one of those from `at` on."""
    first, second = spread(0.0), spread(0.0)
    for pair in range(len(taps)):
        earlier, later = at - pair, at + 1 + pair
        first += taps[pair] * (load(row, earlier) + load(row, later))
        second += taps[pair] * (load(row, earlier + LANES) + load(row, later + LANES))
    return first, second


@inlined
def _keep_past(row: Array) -> None:
    for at in range(0, _PAST, LANES):
        store(row, at, load(row, len(row) - _PAST + at))


@inlined
def _interleave(even: Lanes, odd: Lanes, target: Array, at: int) -> None:
    store(target, at, weave_low(even, odd))
    store(target, at + LANES, weave_high(even, odd))


@inlined
def _deinterleave(first: Lanes, second: Lanes, even: Array, odd: Array, at: int) -> None:
    store(even, _PAST + at, _evens(first, second))
    store(odd, _PAST + at, _odds(first, second))


@inlined
def _double(taps: Array, row: Array, target: Array, start: int) -> None:
    for done in range(0, len(row) - _PAST, 2 * LANES):
        at = _PAST + done - len(taps)
        first, second = _midpoints(taps, row, at)
        _interleave(load(row, at), first, target, start + 2 * done)
        _interleave(load(row, at + LANES), second, target, start + 2 * (done + LANES))
    _keep_past(row)


@inlined
def _halved(taps: Array, even: Array, odd: Array, done: int) -> tuple[Lanes, Lanes]:
    at = _PAST + done - len(taps)
    first, second = _midpoints(taps, odd, at - 1)
    return 0.5 * (load(even, at) + first), 0.5 * (load(even, at + LANES) + second)


@routine
def upsample(state: Record, source: Array, target: Array) -> None:
    """Interpolates from QUANTUM samples to OVERSAMPLING times as many."""
    for frame in range(0, QUANTUM, LANES):
        store(state.single, _PAST + frame, load(source, frame))
    _double(_STEEP, state.single, state.double, _PAST)
    _double(_GENTLE, state.double, target, 0)


@routine
def downsample(state: Record, source: Array, target: Array) -> None:
    """Decimates from OVERSAMPLING * QUANTUM samples to QUANTUM."""
    for at in range(0, 2 * QUANTUM, LANES):
        _deinterleave(load(source, 2 * at), load(source, 2 * at + LANES), state.double_even, state.double_odd, at)
    for frame in range(0, QUANTUM, LANES):
        first, second = _halved(_GENTLE, state.double_even, state.double_odd, 2 * frame)
        _deinterleave(first, second, state.single_even, state.single_odd, frame)
    for frame in range(0, QUANTUM, 2 * LANES):
        first, second = _halved(_STEEP, state.single_even, state.single_odd, frame)
        store(target, frame, first)
        store(target, frame + LANES, second)
    _keep_past(state.double_even)
    _keep_past(state.double_odd)
    _keep_past(state.single_even)
    _keep_past(state.single_odd)
