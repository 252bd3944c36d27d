"""Plays the tables: each note reads the nearest one from a random place, and the right channel half a loop away.

The lanes are consecutive frames. When a note changes table, the old one fades out at the pitch that it had.
"""

from dsp.lane_math import sin_cycles
from dsp.lanes import (
    LANES,
    Lanes,
    Words,
    gather_fours,
    gather_pairs,
    lane_numbers,
    load,
    store,
    to_float,
    to_word,
    where,
)
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, Array, Record, items, record
from dsp.noise import uniform
from dsp.quantum import QUANTUM, STEREO, ramp
from engines.common.source import BATCH, TONE

GUARD = 3  # a loop is followed by its first samples again, for the interpolation
MARGIN = 2 ** (1 / 12)  # how far a moving pitch may leave its table's zone, so that vibrato does not change tables
CROSSFADE_S = 0.006

_FASTEST_STEP = 65536.0  # samples a frame: far beyond hearing, and a quantum of them still fits a word

TABLE = record(samples=SPAN, step_per_hz=DOUBLE, low_hz=FLOAT, high_hz=FLOAT)
PATCH = record(tables=SPAN, is_cubic=INT, is_stereo=INT, follows_pitch=INT, fade_per_quantum=FLOAT)

_HEAD = record(position=DOUBLE, step=DOUBLE, table=INT)
PLAYER = record(head=_HEAD, old_head=_HEAD, old_share=FLOAT)
STATE = record(players=SPAN, old_audio=STEREO)


@inlined
def _interpolated(samples: Array, index: Words, x: Lanes, is_cubic: bool) -> Lanes:
    if not is_cubic:
        first, second = gather_pairs(samples, index)
        return first + (second - first) * x
    # A B-spline leaves far weaker images than a curve through the samples. The tables make up for its dullness.
    a, b, c, d = gather_fours(samples, index)
    y = 1 - x
    return a * _outer_weight(y) + b * _inner_weight(x) + c * _inner_weight(y) + d * _outer_weight(x)


@inlined
def _inner_weight(distance: Lanes) -> Lanes:
    return 2 / 3 + distance * distance * (0.5 * distance - 1)


@inlined
def _outer_weight(nearness: Lanes) -> Lanes:
    return nearness * nearness * (nearness * (1 / 6))


@inlined
def _read_as(samples: Array, head: Record, left: Array, right: Array, is_cubic: bool, is_stereo: bool) -> None:
    """Both halves of the loop are read at the same indices, which is cheaper, and then dealt to the channels."""
    size, start, step = len(samples) - GUARD, int(head.position), head.step
    half = size >> 1
    second_half = samples[half:]
    offsets = lane_numbers() * step + (head.position - start)
    for frame in range(0, QUANTUM, LANES):
        whole = to_word(offsets)
        index, fraction = whole + start, offsets - to_float(whole)
        early = _interpolated(samples, index & (half - 1), fraction, is_cubic)
        late = _interpolated(second_half, index & (half - 1), fraction, is_cubic)
        is_late = to_float(index & half) > 0
        store(left, frame, where(is_late, late, early))
        store(right, frame, where(is_late, early, late) if is_stereo else load(left, frame))
        offsets += LANES * step
    end = head.position + QUANTUM * step
    head.position = end - (int(end) & -size)


@routine
def _read(patch: Record, head: Record, left: Array, right: Array) -> None:
    samples = items(items(patch.tables, TABLE)[head.table].samples, FLOAT)
    if patch.is_cubic:
        _read_as(samples, head, left, right, True, patch.is_stereo)
    else:
        _read_as(samples, head, left, right, False, patch.is_stereo)


@routine
def _enter_table(tables: Array, hz: float, head: Record, random: Record) -> None:
    head.table = 0
    while head.table < len(tables) - 1 and hz > tables[head.table].high_hz:
        head.table += 1
    head.position = uniform(random) * (tables[head.table].samples.count - GUARD)


@routine
def _update_controls(patch: Record, player: Record, tone: Record) -> None:
    tables, head = items(patch.tables, TABLE), player.head
    hz = abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz)
    guide_hz = hz if patch.follows_pitch else tone.home_hz
    if tone.is_starting:
        player.old_share = 0.0
        _enter_table(tables, guide_hz, head, tone.random)
    elif player.old_share <= 0:
        table, margin = tables[head.table], MARGIN if patch.follows_pitch and not tone.is_retuned else 1.0
        if guide_hz > table.high_hz * margin or guide_hz * margin < table.low_hz:
            player.old_head, player.old_share = head, 1.0
            _enter_table(tables, guide_hz, head, tone.random)
    step = hz * tables[head.table].step_per_hz
    head.step = step if step < _FASTEST_STEP else _FASTEST_STEP


@routine
def _crossfade(patch: Record, player: Record, old_audio: Array, rows: Array, lane: int) -> None:
    """Fades the old table out and the new one in at equal power, since two tables have nothing in common."""
    _read(patch, player.old_head, old_audio[0], old_audio[1])
    start, end = player.old_share, max(player.old_share - patch.fade_per_quantum, 0.0)
    for frame in range(0, QUANTUM, LANES):
        angle = ramp(start, end, frame) * 0.25
        old_gain, gain = sin_cycles(angle), sin_cycles(0.25 - angle)
        for channel in range(2):
            at = (channel, lane, frame)
            store(rows, at, load(rows, at) * gain + load(old_audio, (channel, frame)) * old_gain)
    player.old_share = end


@kernel(PATCH, STATE, BATCH)
def play_tables(patch: Record, state: Record, batch: Record) -> None:
    tones, players, rows = items(batch.tones, TONE), items(state.players, PLAYER), batch.rows.audio
    for lane in range(LANES):
        tone, player = tones[lane], players[batch.group * LANES + lane]
        if tone.is_sounding:
            if tone.is_ticking:
                _update_controls(patch, player, tone)
            _read(patch, player.head, rows[0, lane], rows[1, lane])
            if player.old_share > 0:
                _crossfade(patch, player, state.old_audio, rows, lane)
