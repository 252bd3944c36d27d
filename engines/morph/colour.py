"""From a blended spectrum to amplitudes and frequencies. Shaping changes its colour, and leaves its power alone."""

import math

from dsp.analysis.partials import BANDS
from dsp.lane_math import clamp, exp2, largest, total
from dsp.lanes import (
    LANES,
    Lanes,
    gather_pairs,
    lane_numbers,
    load,
    maximum,
    minimum,
    spread,
    store,
    to_float,
    to_word,
    where,
)
from dsp.native.kernel import inlined, routine
from dsp.native.records import Array, Record, clear, items
from dsp.quantum import doubled
from engines.common.source import SOURCE_RMS
from engines.morph.records import BRANCH, CURVE, CURVE_LOW_HZ, CURVE_OCTAVES, CURVE_STEPS, GLIDE_STEPS, OCTAVES_PER_DB
from engines.morph.sines import TOP_CYCLES

TOP_HZ = 21000

_FADE_SHARE = 0.04  # a partial fades out over this share of the way up to TOP_HZ or to half the rate
_LONE_TILT = 8 * OCTAVES_PER_DB  # the tilt in each octave, for a whole unit of `dynamics`
# The most that shaping lifts the noise: a peak that meets no partial must not roar.
_MOST_NOISE_LIFT = 24 * OCTAVES_PER_DB


@routine
def _add_curve(curve: Record, amount: float, octaves: float, ranks: Array, count: int, levels: Array) -> None:
    """`octaves` is how far the note lies above the curve's first point."""
    for first in range(0, count, LANES):
        places = clamp((load(ranks, first) + octaves) * (CURVE_STEPS / CURVE_OCTAVES), 0.0, CURVE_STEPS)
        whole = to_word(places)
        below, above = gather_pairs(curve.levels, whole)
        store(levels, first, load(levels, first) + (below + (above - below) * (places - to_float(whole))) * amount)


@routine
def _shape(
    patch: Record, choice: Record, controls: Record, octaves: float, ranks: Array, count: int, levels: Array
) -> None:
    """`ranks` are in octaves from the note's pitch."""
    if patch.shape.count:
        curve = items(patch.shape, CURVE)[0]
        _add_curve(curve, controls.shape_amount, octaves - patch.shape_shift_semitones / 12, ranks, count, levels)
    if patch.glides.count and choice.branches[3] >= 0 and 0 < choice.shares[1] < 1:
        pair = choice.branches[2] - items(patch.branches, BRANCH)[0].first
        step, octaves = choice.shares[1] * GLIDE_STEPS, octaves - controls.formant_shift_semitones / 12
        glides, at, share = items(patch.glides, CURVE), pair * GLIDE_STEPS + int(step), step - int(step)
        _add_curve(glides[at], 1 - share, octaves, ranks, count, levels)
        _add_curve(glides[at + 1], share, octaves, ranks, count, levels)
    tilt = _tilt(choice, controls)
    for first in range(0, count, LANES):
        store(levels, first, load(levels, first) + maximum(load(ranks, first), 0.0) * tilt)


@inlined
def _tilt(choice: Record, controls: Record) -> float:
    """A key with one recording has no other to extrapolate its dynamics from, and gets brighter instead."""
    return controls.brightness_db * OCTAVES_PER_DB + choice.lone_weight * controls.dynamics * _LONE_TILT


@routine
def _measure(levels: Array, count: int, partials: int, amplitudes: Array) -> tuple[float, float]:
    """Writes amplitudes, of which the highest is 1. Returns the level that this stands for, and their joint RMS."""
    highest, power = spread(-1e9), spread(0.0)
    for first in range(0, count, LANES):
        highest = maximum(where(lane_numbers() + first < partials, load(levels, first), -1e9), highest)
    reference = largest(highest)
    for first in range(0, count, LANES):
        values = where(lane_numbers() + first < partials, exp2(load(levels, first) - reference), 0.0)
        store(amplitudes, first, values)
        power += values * values
    return reference, math.sqrt(max(total(power), 1.0))


@inlined
def _fade(share_of_top: Lanes) -> Lanes:
    return clamp((1 - share_of_top) * (1 / _FADE_SHARE), 0.0, 1.0)


@routine
def make_partials(patch: Record, state: Record, controls: Record, hz: float, count: int) -> None:
    """Fills the state's `amplitudes`, `cycles` and `band_gains` from the first of its spectra."""
    spectrum, choice, lifts = state.spectra[0], state.choice, state.band_gains
    reference, rms = _measure(spectrum.levels, count, patch.partials, state.amplitudes)
    clear(lifts)
    if count and (patch.shape.count or patch.glides.count or _tilt(choice, controls)):
        unshaped, octaves = reference + math.log2(rms), math.log2(hz / CURVE_LOW_HZ)
        _shape(patch, choice, controls, octaves, patch.rank_octaves, count, spectrum.levels)
        reference, rms = _measure(spectrum.levels, count, patch.partials, state.amplitudes)
        for first in range(0, BANDS, LANES):
            store(state.band_ranks, first, load(patch.band_octaves, first) - octaves)
            store(lifts, first, unshaped - reference - math.log2(rms))
        _shape(patch, choice, controls, octaves, state.band_ranks, BANDS, lifts)

    gain, cycles_per_hz = SOURCE_RMS * controls.intensity, 1 / patch.sample_rate
    for first in range(0, BANDS, LANES):
        levels = load(spectrum.noise, first) + minimum(load(lifts, first), _MOST_NOISE_LIFT)
        store(state.band_gains, first, exp2(levels) * (gain * patch.noise))
    gain *= math.sqrt(2) * doubled(spectrum.level) / rms
    for first in range(0, count, LANES):
        partials_hz = (lane_numbers() + (first + 1)) * hz * exp2(load(spectrum.pitches, first))
        fades = _fade(partials_hz * (1 / TOP_HZ)) * _fade(partials_hz * (cycles_per_hz / TOP_CYCLES))
        store(state.amplitudes, first, load(state.amplitudes, first) * fades * load(patch.gains, first) * gain)
        store(state.cycles, first, partials_hz * cycles_per_hz)
