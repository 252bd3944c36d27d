"""From the mesh to one spectrum: finds a note's neighbours, reads a frame of each at its pitch, and blends them.

They are blended in pairs: over dynamics, then over keys, then over instruments.
"""

import math

from dsp.analysis.partials import BANDS, COARSE_HOP_S, FINE_HOP_S, FINE_S
from dsp.lane_math import clamp, log2
from dsp.lanes import (
    LANES,
    Lanes,
    gather_pairs,
    lane_numbers,
    lane_of,
    load,
    maximum,
    minimum,
    spread,
    store,
    to_float,
    to_word,
)
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, Array, Record, items
from engines.morph.records import (
    BRANCH,
    DETAIL,
    ENVELOPE,
    FALL_OCTAVES,
    LEAVES,
    MOMENT,
    OCTAVES_PER_DB,
    ROWS,
    WANDER,
)

_NEAR = 1e-3  # a neighbour with less weight than this is not worth reading
_FARTHEST = 2.0  # the limit of extrapolation beyond the last neighbour, in distances between the two
_WIDEST_TREND = 18 * OCTAVES_PER_DB  # a larger difference between two partials is mostly one's noise floor
_FLOOR_POWER = 6  # see `_blended`
_LIFT_KEPT, _LIFT_SMOOTHED = 18 * OCTAVES_PER_DB, 36 * OCTAVES_PER_DB  # see `read_take`


@routine
def _bracket(branches: Array, choice: Record, node: int, place: float, trend: float) -> None:
    """Chooses the two of a node's children that lie around `place`, or the last two, whose `trend` goes on."""
    parent = branches[choice.branches[node]]
    first, second, share = parent.first, -1, 0.0
    if parent.count > 1:
        while first < parent.first + parent.count - 2 and place > branches[first + 1].place:
            first += 1
        share = (place - branches[first].place) / (branches[first + 1].place - branches[first].place)
        inside = min(max(share, 0.0), 1.0)
        share = inside + trend * min(max(share - inside, -_FARTHEST), _FARTHEST)
        if abs(share - 1) < _NEAR:
            first, share = first + 1, 0.0
        elif abs(share) >= _NEAR:
            second = first + 1
    weight = choice.weights[node] * min(max(share, 0.0), 1.0) if second >= 0 else 0.0
    choice.branches[2 * node], choice.weights[2 * node] = first, choice.weights[node] - weight
    choice.branches[2 * node + 1], choice.weights[2 * node + 1] = second, weight
    choice.shares[node] = share


@routine
def choose(patch: Record, controls: Record, key_octaves: float, choice: Record) -> None:
    branches = items(patch.branches, BRANCH)
    choice.branches[1], choice.weights[1], choice.lone_weight = 0, 1.0, 0.0
    for node in range(1, LEAVES):
        if choice.branches[node] < 0:
            choice.branches[2 * node] = choice.branches[2 * node + 1] = -1
            continue
        place, trend = controls.instrument, 1.0
        if node >= LEAVES // 2:  # velocity stays among the recordings, and only `dynamics` leads beyond them
            key = branches[choice.branches[node]]
            softest, loudest = branches[key.first].place, branches[key.first + key.count - 1].place
            place = min(max(controls.velocity, softest), loudest) + controls.dynamics
            choice.lone_weight += choice.weights[node] * (key.count == 1)
        elif node > 1:
            place, trend = key_octaves, patch.key_trend
        _bracket(branches, choice, node, place, trend)


@inlined
def _between(rows: Array, at: int, stride: int, share: float) -> Lanes:
    earlier = load(rows, at)
    return earlier + (load(rows, at + stride) - earlier) * share


@routine
def read_take(
    patch: Record, take: Record, time_s: float, shift: float, detail: float, count: int, envelope: Array, out: Record
) -> None:
    """A moment of the first `count` partials. Each takes the spectral envelope's level at `shift` times its rank.

    Detail and wander stay with their rank, as a clarinet's weak even partials must. But a partial that the shift lifts
    far was only noise in the recording, and leaves them behind.
    """
    overtime_s = max(time_s - take.end_s, 0.0)
    if overtime_s and take.loop_s:
        time_s -= take.loop_s * math.ceil(overtime_s / take.loop_s)
    rows, moments, width = items(take.rows, FLOAT), items(take.moments, MOMENT), take.width
    position = min(time_s / FINE_HOP_S, FINE_S / FINE_HOP_S + (time_s - FINE_S) / COARSE_HOP_S, len(moments) - 1.0)
    frame = min(int(max(position, 0.0)), len(moments) - 2)
    share, stride = position - frame, ROWS * width
    now, then = moments[frame], moments[frame + 1]
    pitch, fade = now.pitch + (then.pitch - now.pitch) * share, take.fade_per_s * overtime_s
    out.level = now.level + (then.level - now.level) * share - fade
    for first in range(0, BANDS, LANES):
        store(out.noise, first, load(now.noise, first) * (1 - share) + load(then.noise, first) * share - fade)

    for first in range(0, width, LANES):
        store(envelope, first, _between(rows, frame * stride + ENVELOPE * width + first, stride, share))
    last, movement, inharmonicity = take.count - 1.0, patch.pitch_movement, patch.inharmonicity
    for first in range(0, count, LANES):
        places = maximum((lane_numbers() + (first + 1)) * shift - 1, 0.0)
        known = minimum(places, last)
        whole = to_word(known)
        below, above = gather_pairs(envelope, whole)
        levels = below + (above - below) * (known - to_float(whole)) - (places - known) * FALL_OCTAVES
        pitches = spread(pitch)
        if first < width:
            kept = clamp((_LIFT_SMOOTHED - levels + load(envelope, first)) * (1 / (_LIFT_SMOOTHED - _LIFT_KEPT)), 0, 1)
            levels += _between(rows, frame * stride + DETAIL * width + first, stride, share) * kept * detail
            pitches += _between(rows, frame * stride + WANDER * width + first, stride, share) * kept
        store(out.levels, first, levels)
        store(out.pitches, first, pitches * movement + load(take.stretches, first) * inharmonicity)


@inlined
def _blended(first: Lanes, second: Lanes, inside: float, floors: tuple[Lanes, Lanes]) -> Lanes:
    """The weighted geometric mean, with a floor so that a partial which one lacks does not silence the other's.

    The floor is each side's level times a high power of its weight, so it leaves both ends as they were recorded.
    """
    return maximum(first + (second - first) * inside, maximum(first + floors[0], second + floors[1]))


@routine
def blend_into(first: Record, second: Record, share: float, count: int) -> None:
    """Blends two spectra.

    Beyond 0 and 1, colour and tuning extrapolate. Level and noise do not, or a decay would swell.
    """
    inside = min(max(share, 0.0), 1.0)
    floors = _FLOOR_POWER * log2(spread(1 - inside)), _FLOOR_POWER * log2(spread(inside))
    for at in range(0, count, LANES):
        mine, theirs = load(first.levels, at), load(second.levels, at)
        trend = clamp(theirs - mine, -_WIDEST_TREND, _WIDEST_TREND) * (share - inside)
        store(first.levels, at, _blended(mine, theirs, inside, floors) + trend)
        pitches = load(first.pitches, at)
        store(first.pitches, at, pitches + (load(second.pitches, at) - pitches) * share)
    for at in range(0, BANDS, LANES):
        store(first.noise, at, _blended(load(first.noise, at), load(second.noise, at), inside, floors))
    first.level = lane_of(_blended(spread(first.level), spread(second.level), inside, floors), 0)
