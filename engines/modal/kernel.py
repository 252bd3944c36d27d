"""The modal source. The lanes are eight modes, and each is a point that spirals inwards on the complex plane.

A point turns four frames at a time, and those between are read off it. Unlike a two-pole filter, that stays exact at
low frequencies and keeps its level when the pitch moves. Each lane has its place between left and right, so the
channels are dealt only once, from the sums of all banks.
"""

from dsp.changes import has_array_changed
from dsp.lane_math import clamp, cos_cycles, exp2, sin_cycles
from dsp.lanes import LANES, any_lane, load, spread, store, transpose, where
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import FLOAT, Array, Record, address_of, clear, items, record, view
from dsp.noise import random_word
from dsp.quantum import QUANTUM
from engines.common.source import BATCH, TONE
from engines.modal.design import apply_mallet, audibility, design, key_seed, random_lanes
from engines.modal.records import BANK, NOTE, NUMBERS, PATCH, STATE, STRIDE, TRAITS

_SILENT = 1e-4
_MALLET_STEP_OCTAVES = 0.03  # the most in a tick: levels follow the brightness controller in steps too small to hear

_NUMBER_VALUES = record(values=(FLOAT, NUMBERS.itemsize // FLOAT.itemsize))  # the same record, by position


@routine
def _strike(patch: Record, note: Record, banks: Array, first: int, tone: Record) -> None:
    """Every mode starts at rest, in a random direction: all in one would make a spike, and a chord a higher one.

    The key decides for the first eight, so that two strikes never cancel. The others make no two strikes alike.
    """
    seed, traits = random_word(tone.random) | 1, items(patch.traits, TRAITS)
    for index in range(note.bank_count):
        bank, number = banks[first + index], max(index // 2, index - patch.twinned)
        size = exp2(load(bank.loss_octaves, 0) * -(tone.skipped_s * patch.sample_rate))
        is_reversed = random_lanes(load(traits[number].stream, 0), seed if number else key_seed(tone) + 4) < 0
        store(bank.point, 0, where(is_reversed, -size, size))
        store(bank.point, 1, 0.0)


@routine
def _tune(patch: Record, note: Record, bank: Record) -> None:
    hz, loss_octaves = load(bank.ratio, 0) * note.hz, load(bank.loss_octaves, 0)
    cycles, decay = clamp(hz / patch.sample_rate, 0.0, 0.5), exp2(-loss_octaves)
    cosine, sine = cos_cycles(cycles) * decay, sin_cycles(cycles) * decay
    real, imaginary = load(bank.struck, 0) * audibility(patch, hz) * note.gain, spread(0.0)
    for frame in range(STRIDE):
        store(bank.taps, (frame, 0), imaginary)
        store(bank.taps, (frame, 1), real)
        real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
    decay = exp2(loss_octaves * -STRIDE)  # not from the above, whose rounding has added up
    store(bank.turn, 0, cos_cycles(cycles * STRIDE) * decay)
    store(bank.turn, 1, sin_cycles(cycles * STRIDE) * decay)


@routine
def _has_died(note: Record, bank: Record) -> bool:
    size = abs(load(bank.point, 0)) + abs(load(bank.point, 1))
    return not any_lane(size * load(bank.struck, 0) * note.gain > _SILENT)


@inlined
def _is_edited(patch: Record, state: Record, note: Record, slot: int) -> bool:
    """Whether a live number has changed since this note last looked."""
    numbers, seen = view(address_of(patch.numbers), _NUMBER_VALUES), view(address_of(note.seen_numbers), _NUMBER_VALUES)
    is_edited = has_array_changed(numbers.values, seen.values)
    if patch.own_modes.count:
        seen_modes = items(state.seen_modes, FLOAT)[slot * patch.own_modes.count :]
        is_edited |= has_array_changed(items(patch.own_modes, FLOAT), seen_modes)
    return is_edited


@routine
def _update_controls(patch: Record, state: Record, slot: int, tone: Record) -> None:
    apply_modulation(tone.overrides)
    note, banks, first = items(state.notes, NOTE)[slot], items(state.banks, BANK), slot * state.banks_per_note
    mallet, hz = patch.numbers.mallet, abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz)
    is_changed = _is_edited(patch, state, note, slot)
    is_changed |= tone.home_hz != note.home_hz or tone.is_starting != 0
    if is_changed:
        note.home_hz = tone.home_hz
        design(patch, note, banks, first, tone)
    if tone.is_starting:
        note.cutoff_octaves, note.bank_count = tone.offsets.cutoff_octaves, state.banks_per_note
        _strike(patch, note, banks, first, tone)
    way_octaves = tone.offsets.cutoff_octaves - note.cutoff_octaves
    if is_changed or (mallet.q and abs(way_octaves) > 1e-4):
        note.cutoff_octaves += min(max(way_octaves, -_MALLET_STEP_OCTAVES), _MALLET_STEP_OCTAVES)
        note.hz = -1.0
        apply_mallet(mallet, note, banks, first, tone)
    while note.bank_count and _has_died(note, banks[first + note.bank_count - 1]):
        note.bank_count -= 1
    if abs(hz - note.hz) > 2e-7 * hz or note.hz < 0:
        note.hz = hz
        for index in range(first, first + note.bank_count):
            _tune(patch, note, banks[index])


@routine
def _ring(bank: Record, sums: Array) -> None:
    real, imaginary = load(bank.point, 0), load(bank.point, 1)
    cosine, sine, taps = load(bank.turn, 0), load(bank.turn, 1), bank.taps
    imaginary_0, real_1, imaginary_1 = load(taps, (0, 1)), load(taps, (1, 0)), load(taps, (1, 1))
    real_2, imaginary_2 = load(taps, (2, 0)), load(taps, (2, 1))
    real_3, imaginary_3 = load(taps, (3, 0)), load(taps, (3, 1))
    for frame in range(0, QUANTUM, STRIDE):
        store(sums, frame, load(sums, frame) + imaginary * imaginary_0)
        store(sums, frame + 1, load(sums, frame + 1) + real * real_1 + imaginary * imaginary_1)
        store(sums, frame + 2, load(sums, frame + 2) + real * real_2 + imaginary * imaginary_2)
        store(sums, frame + 3, load(sums, frame + 3) + real * real_3 + imaginary * imaginary_3)
        real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
    store(bank.point, 0, real)
    store(bank.point, 1, imaginary)


@routine
def _write_rows(pans: Array, state: Record, rows: Array, lane: int) -> None:
    for frame in range(0, QUANTUM, LANES):
        transpose(state.sums, (frame, 0), state.lanes, (0, 0))
        left, right = spread(0.0), spread(0.0)
        for mode in range(LANES):
            frames = load(state.lanes, mode)
            left, right = left + frames * pans[0, mode], right + frames * pans[1, mode]
        store(rows, (0, lane, frame), left)
        store(rows, (1, lane, frame), right)


@kernel(PATCH, STATE, BATCH)
def ring_modes(patch: Record, state: Record, batch: Record) -> None:
    tones, notes, banks = items(batch.tones, TONE), items(state.notes, NOTE), items(state.banks, BANK)
    for lane in range(LANES):
        tone, slot = tones[lane], batch.group * LANES + lane
        if tone.is_sounding:
            note, first = notes[slot], slot * state.banks_per_note
            if tone.is_ticking:
                _update_controls(patch, state, slot, tone)
            clear(state.sums)
            for index in range(first, first + note.bank_count):
                if any_lane(load(banks[index].taps, (0, 1)) > 0):  # else all eight lie beyond hearing
                    _ring(banks[index], state.sums)
            _write_rows(note.pans, state, batch.rows.audio, lane)
