"""The modal source. The lanes are eight modes, and each is a point that spirals inwards on the complex plane.

A point turns four frames at a time, and those between are read off it. Unlike a two-pole filter, that stays exact at
low frequencies and keeps its level when the pitch moves. Each lane has its place between left and right, so the
channels are dealt only once, from the sums of all banks.
"""

import math

from dsp.lane_math import clamp, cos_cycles, exp2, log2, sin_cycles, total
from dsp.lanes import LANES, Lanes, Words, any_lane, load, maximum, spread, sqrt, store, transpose, where
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.overrides import OVERRIDE, apply_modulation
from dsp.native.records import DOUBLE, FLOAT, INT, LONG, SPAN, UINT, Array, Record, clear, items, record
from dsp.noise import random_word, white
from dsp.oscillator.resonance import RESONANCE, curve_at
from dsp.quantum import QUANTUM, doubled
from engines.common.shaping import sensed
from engines.common.source import BATCH, SOURCE_RMS, TONE

LONGEST_DECAY_S = 60  # a slower one would drown in a float's rounding
TREBLE_HZ = 4000

_STRIDE = 4  # frames
_DECAY_OCTAVES = math.log2(1000)  # 60 dB
_DB_OCTAVES = math.log2(10) / 20
_SILENT = 1e-4
_START_RMS = 1.1 * SOURCE_RMS  # a typical note has lost that lead on average over its first 100 ms
_MALLET_NULL_HZ = 24000  # a mallet stays in contact for a while, so its spectrum falls to nothing
_MALLET_STEP_OCTAVES = 0.03  # a tick: the modes' levels follow the brightness controller in steps too small to hear
_FADE_HZ = 1000  # modes fade out over this, below the top
_WOUND_OCTAVES = -1.75  # key 48. Lower strings are wound, which keeps them as stiff for their pitch as that one
_ROW = (FLOAT, LANES)
_PANS = (FLOAT, (2, LANES))

# Eight modes, as the patch describes them.
MODES = record(
    ratio=_ROW,
    level=_ROW,
    loss=_ROW,  # against the one that `decay_s` gives
    stream=(UINT, LANES),  # odd numbers: multiplied into a seed, they give each mode random numbers of its own
)
MALLET = record(cutoff_hz=FLOAT, q=FLOAT, key_tracking=FLOAT, velocity_octaves=FLOAT, velocity_sensing=FLOAT)
PATCH = record(
    modes=SPAN,
    edition=LONG,  # no two patches have the same, so that sounding notes notice an edit
    twinned=INT,  # how many of those rows have twins, which ring in the next bank
    decay_s=FLOAT,
    decay_stretch=FLOAT,
    treble_decay_s=FLOAT,
    stiffness=FLOAT,
    stiffness_stretch=FLOAT,
    unevenness_db=FLOAT,
    twin_gain=FLOAT,
    twin_loss=FLOAT,
    twin_cents=FLOAT,
    sample_rate=FLOAT,
    top_hz=FLOAT,
    pans=_PANS,
    resonance=RESONANCE,
    mallet=MALLET,  # all 0 for none
)
BANK = record(
    point=(FLOAT, (2, LANES)),  # real and imaginary
    turn=(FLOAT, (2, LANES)),  # what multiplies it in a stride
    taps=(FLOAT, (_STRIDE, 2, LANES)),  # what each frame of the stride takes of its two parts
    ratio=_ROW,
    level=_ROW,
    struck=_ROW,  # the level that the mallet gives it
    loss_octaves=_ROW,  # a frame
)
NOTE = record(
    pans=_PANS,
    home_hz=FLOAT,
    hz=FLOAT,  # below 0 while the banks wait to be tuned
    gain=FLOAT,
    cutoff_octaves=FLOAT,
    bank_count=INT,
    edition=LONG,
    modulation=DOUBLE,
)
STATE = record(
    notes=SPAN, banks=SPAN, banks_per_note=LONG, sums=(FLOAT, (QUANTUM, LANES)), lanes=(FLOAT, (LANES, LANES))
)


@inlined
def _chance(streams: Words, seed: int) -> Lanes:
    """From -1 to 1."""
    return white(white(streams * seed)[0] * streams)[1]


@inlined
def _key_seed(tone: Record) -> int:
    return int(tone.key_hz * 64) * 2 + 1


@inlined
def _audibility(patch: Record, hz: Lanes) -> Lanes:
    return clamp((patch.top_hz - hz) / _FADE_HZ, 0.0, 1.0)


@inlined
def _treble(hz: Lanes) -> Lanes:
    return hz * sqrt(hz) * TREBLE_HZ**-1.5


@routine
def _design(patch: Record, note: Record, banks: Array, first: int, tone: Record) -> None:
    """Each mode's place, level and loss on this key."""
    stiffness = patch.stiffness * doubled(patch.stiffness_stretch * max(tone.key_octaves, _WOUND_OCTAVES))
    loss = doubled(patch.decay_stretch * tone.key_octaves) / patch.decay_s
    key_seed, resonance, power = _key_seed(tone), patch.resonance, spread(0.0)
    all_modes = items(patch.modes, MODES)
    for index in range(len(all_modes)):
        modes = all_modes[index]
        ratio, streams = load(modes.ratio, 0), load(modes.stream, 0)
        ratio *= sqrt((1 + stiffness * ratio * ratio) / (1 + stiffness))
        hz = ratio * tone.home_hz
        octaves = _chance(streams, key_seed) * (patch.unevenness_db * _DB_OCTAVES)
        if resonance.is_on:
            curve = curve_at(resonance, (log2(hz) - resonance.low_octaves) * resonance.steps_per_octave)
            octaves += where(abs(ratio - 1) < 1e-4 * resonance.protects_fundamental, 0.0, curve)
        level = load(modes.level, 0) * exp2(octaves)
        heard = level * _audibility(patch, hz)
        power += heard * heard
        treble_loss = maximum(_treble(hz) - _treble(spread(tone.home_hz)), 0.0) / patch.treble_decay_s
        twin_gain = patch.twin_gain if index < patch.twinned else 0.0
        for copy in range(1 + (index < patch.twinned)):
            bank = banks[first + index + min(index, patch.twinned) + copy]
            if copy:
                chance = _chance(streams, key_seed + 2)
                ratio *= exp2((chance + where(chance < 0, -0.5, 0.5)) * (patch.twin_cents / 1200))
            losses = load(modes.loss, 0) * (loss * (patch.twin_loss if copy else 1.0)) + treble_loss
            store(bank.ratio, 0, ratio)
            store(bank.level, 0, level * ((twin_gain if copy else 1.0) / (1 + twin_gain)))
            store(bank.loss_octaves, 0, maximum(losses, 1 / LONGEST_DECAY_S) * (_DECAY_OCTAVES / patch.sample_rate))
    note.gain = _START_RMS * math.sqrt(2 / max(total(power), 1e-20))
    for channel in range(2):
        store(note.pans, channel, load(patch.pans, channel))
    if tone.is_starting:
        note.bank_count = len(all_modes) + patch.twinned


@inlined
def _warped(hz: Lanes) -> Lanes:
    cycles = clamp(hz / _MALLET_NULL_HZ, 1e-6, 0.9) / 4
    return sin_cycles(cycles) / cos_cycles(cycles)


@routine
def _soften(mallet: Record, note: Record, banks: Array, first: int, tone: Record) -> None:
    """Weights the modes as a two-pole low-pass would."""
    octaves = mallet.velocity_octaves * (sensed(tone, mallet.velocity_sensing) - 1) + note.cutoff_octaves
    cutoff = _warped(spread(mallet.cutoff_hz * doubled(octaves + mallet.key_tracking * tone.key_octaves)))
    for index in range(first, first + note.bank_count):
        level = load(banks[index].level, 0)
        if mallet.q:
            ratio = _warped(load(banks[index].ratio, 0) * note.home_hz) / cutoff
            real, imaginary = 1 - ratio * ratio, ratio / mallet.q
            level /= sqrt(real * real + imaginary * imaginary)
        store(banks[index].struck, 0, level)


@routine
def _strike(patch: Record, note: Record, banks: Array, first: int, tone: Record) -> None:
    """Every mode starts at rest, in a random direction: all in one would make a spike, and a chord a higher one.

    The key decides for the first eight, so that two strikes never cancel. The others make no two strikes alike.
    """
    seed, all_modes = random_word(tone.random) | 1, items(patch.modes, MODES)
    for index in range(note.bank_count):
        bank, number = banks[first + index], max(index // 2, index - patch.twinned)
        size = exp2(load(bank.loss_octaves, 0) * -(tone.skipped_s * patch.sample_rate))
        is_reversed = _chance(load(all_modes[number].stream, 0), seed if number else _key_seed(tone) + 4) < 0
        store(bank.point, 0, where(is_reversed, -size, size))
        store(bank.point, 1, 0.0)


@routine
def _tune(patch: Record, note: Record, bank: Record) -> None:
    hz, loss_octaves = load(bank.ratio, 0) * note.hz, load(bank.loss_octaves, 0)
    cycles, decay = clamp(hz / patch.sample_rate, 0.0, 0.5), exp2(-loss_octaves)
    cosine, sine = cos_cycles(cycles) * decay, sin_cycles(cycles) * decay
    real, imaginary = load(bank.struck, 0) * _audibility(patch, hz) * note.gain, spread(0.0)
    for frame in range(_STRIDE):
        store(bank.taps, (frame, 0), imaginary)
        store(bank.taps, (frame, 1), real)
        real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
    decay = exp2(loss_octaves * -_STRIDE)  # not from the above, whose rounding has added up
    store(bank.turn, 0, cos_cycles(cycles * _STRIDE) * decay)
    store(bank.turn, 1, sin_cycles(cycles * _STRIDE) * decay)


@routine
def _has_died(note: Record, bank: Record) -> bool:
    size = abs(load(bank.point, 0)) + abs(load(bank.point, 1))
    return not any_lane(size * load(bank.struck, 0) * note.gain > _SILENT)


@routine
def _steer(patch: Record, note: Record, banks: Array, first: int, tone: Record) -> None:
    apply_modulation(tone.overrides)
    modulation, hz = 0.0, abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz)
    for override in items(tone.overrides, OVERRIDE):
        modulation = modulation * 1.37 + override.value  # a fingerprint: routes from key or velocity then cost nothing
    is_changed = patch.edition != note.edition or modulation != note.modulation or tone.home_hz != note.home_hz
    is_changed |= tone.is_starting != 0
    if is_changed:
        note.edition, note.modulation, note.home_hz = patch.edition, modulation, tone.home_hz
        _design(patch, note, banks, first, tone)
    if tone.is_starting:
        note.cutoff_octaves = tone.offsets.cutoff_octaves
        _strike(patch, note, banks, first, tone)
    way_octaves = tone.offsets.cutoff_octaves - note.cutoff_octaves
    if is_changed or (patch.mallet.q and abs(way_octaves) > 1e-4):
        note.cutoff_octaves += min(max(way_octaves, -_MALLET_STEP_OCTAVES), _MALLET_STEP_OCTAVES)
        note.hz = -1.0
        _soften(patch.mallet, note, banks, first, tone)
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
    for frame in range(0, QUANTUM, _STRIDE):
        store(sums, frame, load(sums, frame) + imaginary * imaginary_0)
        store(sums, frame + 1, load(sums, frame + 1) + real * real_1 + imaginary * imaginary_1)
        store(sums, frame + 2, load(sums, frame + 2) + real * real_2 + imaginary * imaginary_2)
        store(sums, frame + 3, load(sums, frame + 3) + real * real_3 + imaginary * imaginary_3)
        real, imaginary = real * cosine - imaginary * sine, real * sine + imaginary * cosine
    store(bank.point, 0, real)
    store(bank.point, 1, imaginary)


@routine
def _deal(pans: Array, state: Record, rows: Array, lane: int) -> None:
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
                _steer(patch, note, banks, first, tone)
            clear(state.sums)
            for index in range(first, first + note.bank_count):
                if any_lane(load(banks[index].taps, (0, 1)) > 0):  # else all eight lie beyond hearing
                    _ring(banks[index], state.sums)
            _deal(note.pans, state, batch.rows.audio, lane)
