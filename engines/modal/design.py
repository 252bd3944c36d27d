"""From the patch's numbers to one note's modes: where each lies, how loud it is, and how fast it dies."""

import math

import numpy as np

from dsp.lane_math import clamp, cos_cycles, exp2, largest, log2, sin_cycles, total
from dsp.lanes import LANES, Lanes, Words, lane_numbers, load, maximum, spread, sqrt, store, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, Array, Record, items
from dsp.noise import white
from dsp.oscillator.resonance import curve_at
from dsp.quantum import doubled, gain_of
from engines.common.shaping import velocity_power
from engines.common.source import SOURCE_RMS
from engines.modal.records import LONGEST_DECAY_S, MODES, TRAITS

TREBLE_HZ = 4000

_DECAY_OCTAVES = math.log2(1000)  # 60 dB
_DB_OCTAVES = math.log2(10) / 20
_START_RMS = 1.1 * SOURCE_RMS  # a typical note has lost that lead on average over its first 100 ms
_MALLET_NULL_HZ = 24000  # a mallet stays in contact for a while, so its spectrum falls to nothing
_FADE_HZ = 1000  # modes fade out over this, below the top
_WOUND_OCTAVES = -1.75  # key 48. Lower strings are wound, which keeps them as stiff for their pitch as that one
_HAMMER_WIDTH = 0.06  # what is left of a mode that has a node where it is struck
# The stereo places of each eight modes, from left to right.
_PLACES = np.array([0, -0.45, 0.6, -0.8, 0.3, 1, -1, 0.35], FLOAT)


@inlined
def random_lanes(streams: Words, seed: int) -> Lanes:
    """Random numbers from -1 to 1."""
    return white(white(streams * seed)[0] * streams)[1]


@inlined
def key_seed(tone: Record) -> int:
    return int(tone.key_hz * 64) * 2 + 1


@inlined
def audibility(patch: Record, hz: Lanes) -> Lanes:
    return clamp((patch.top_hz - hz) / _FADE_HZ, 0.0, 1.0)


@inlined
def _treble(hz: Lanes) -> Lanes:
    return hz * sqrt(hz) * TREBLE_HZ**-1.5


@inlined
def _ratios_and_levels(patch: Record, index: int) -> tuple[Lanes, Lanes]:
    """The ratios and levels of one row of modes, on any key. The levels are in octaves."""
    modes, numbers = items(patch.modes, MODES)[index], patch.numbers
    ratio = load(modes.ratio, 0) + load(items(patch.traits, TRAITS)[index].rise, 0) * (numbers.top_ratio - 1)
    return ratio, (load(modes.level_db, 0) + log2(ratio) * numbers.slope_db) * _DB_OCTAVES


@inlined
def _highest_level(patch: Record) -> float:
    highest = spread(-1e9)
    for index in range(patch.modes.count):
        highest = maximum(_ratios_and_levels(patch, index)[1], highest)
    return largest(highest)


@inlined
def _strike_gains(strike_position: float, index: int) -> Lanes:
    """How much a strike at this place moves each mode of one row."""
    if not strike_position:
        return spread(1.0)
    shapes = sin_cycles((lane_numbers() + (index * LANES + 1)) * (strike_position / 2))
    return sqrt(shapes * shapes + _HAMMER_WIDTH * _HAMMER_WIDTH)


@routine
def design(patch: Record, note: Record, banks: Array, first: int, tone: Record) -> None:
    """Each mode's place, level and loss on this key."""
    numbers, twin, resonance = patch.numbers, patch.numbers.twin, patch.resonance
    stiffness = numbers.stiffness * doubled(numbers.stiffness_stretch * max(tone.key_octaves, _WOUND_OCTAVES))
    loss = doubled(numbers.decay_stretch * tone.key_octaves) / numbers.decay_s
    seed, highest, power = key_seed(tone), _highest_level(patch), spread(0.0)
    for index in range(patch.modes.count):
        modes, traits = items(patch.modes, MODES)[index], items(patch.traits, TRAITS)[index]
        (ratio, octaves), streams = _ratios_and_levels(patch, index), load(traits.stream, 0)
        ratio *= sqrt((1 + stiffness * ratio * ratio) / (1 + stiffness))
        hz = ratio * tone.home_hz
        octaves += random_lanes(streams, seed) * (numbers.unevenness_db * _DB_OCTAVES) - highest
        if resonance.is_on:
            curve = curve_at(resonance, (log2(hz) - resonance.low_octaves) * resonance.steps_per_octave)
            octaves += where(abs(ratio - 1) < 1e-4 * resonance.protects_fundamental, 0.0, curve)
        level = exp2(octaves) * _strike_gains(numbers.strike_position, index) * load(traits.presence, 0)
        heard = level * audibility(patch, hz)
        power += heard * heard
        treble_loss = maximum(_treble(hz) - _treble(spread(tone.home_hz)), 0.0) / numbers.treble_decay_s
        twin_gain = gain_of(twin.level_db) if index < patch.twinned else 0.0
        for copy in range(1 + (index < patch.twinned)):
            bank = banks[first + index + min(index, patch.twinned) + copy]
            if copy:
                draw = random_lanes(streams, seed + 2)
                ratio *= exp2((draw + where(draw < 0, -0.5, 0.5)) * (twin.detune_cents / 1200))
            losses = (loss / twin.decay_factor if copy else loss) / load(modes.decay_factor, 0) + treble_loss
            store(bank.ratio, 0, ratio)
            store(bank.level, 0, level * ((twin_gain if copy else 1.0) / (1 + twin_gain)))
            store(bank.loss_octaves, 0, maximum(losses, 1 / LONGEST_DECAY_S) * (_DECAY_OCTAVES / patch.sample_rate))
    note.gain = _START_RMS * math.sqrt(2 / max(total(power), 1e-20))
    pan_cycles = (1 + load(_PLACES, 0) * numbers.stereo_spread) * (1 / 8)
    store(note.pans, 0, cos_cycles(pan_cycles) * math.sqrt(2))
    store(note.pans, 1, sin_cycles(pan_cycles) * math.sqrt(2))


@inlined
def _warped(hz: Lanes) -> Lanes:
    cycles = clamp(hz / _MALLET_NULL_HZ, 1e-6, 0.9) / 4
    return sin_cycles(cycles) / cos_cycles(cycles)


@routine
def apply_mallet(mallet: Record, note: Record, banks: Array, first: int, tone: Record) -> None:
    """Weights the modes as a two-pole low-pass would."""
    octaves = mallet.velocity_octaves * (velocity_power(tone, mallet.velocity_sensing) - 1) + note.cutoff_octaves
    cutoff = _warped(spread(mallet.cutoff_hz * doubled(octaves + mallet.key_tracking * tone.key_octaves)))
    for index in range(first, first + note.bank_count):
        level = load(banks[index].level, 0)
        if mallet.q:
            ratio = _warped(load(banks[index].ratio, 0) * note.home_hz) / cutoff
            real, imaginary = 1 - ratio * ratio, ratio / mallet.q
            level /= sqrt(real * real + imaginary * imaginary)
        store(banks[index].struck, 0, level)
