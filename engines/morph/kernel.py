"""Plays the mesh. Every few milliseconds each note blends a new spectrum, and its sines set out for that.

All notes in a blend are stretched in time so that their attacks end together, or it would rise in two steps.
"""

import math

from dsp.lane_math import clamp, exp2, largest, total
from dsp.lanes import LANES, Lanes, gather_pairs, lane_numbers, load, maximum, spread, store, to_float, to_word, where
from dsp.native.cells import wear
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import Array, Record, address_of, clear, items, view
from dsp.quantum import QUANTUM, doubled
from engines.common.source import BATCH, SOURCE_RMS, TONE
from engines.morph.blend import blend_into, choose, read_take
from engines.morph.records import (
    BRANCH,
    CONTROL_LANES,
    CREATED_PARTIALS,
    CURVE,
    CURVE_LOW_HZ,
    CURVE_OCTAVES,
    CURVE_STEPS,
    GLIDE_STEPS,
    LEAVES,
    OCTAVES_PER_DB,
    PATCH,
    STATE,
    TAKE,
    VOICE,
)
from engines.morph.sines import TOP_CYCLES, aim_sines, play_sines

_TOP_HZ = 21000
_FADE_SHARE = 0.04  # of the way up to either, over which a partial fades out
_HIGHEST_SHIFT_OCTAVES = 1.25  # further up, a recording has too few partials left, and its formants move along
_LONE_TILT = 8 * OCTAVES_PER_DB  # in each octave, for a whole unit of `dynamics`
_SILENT_LEVEL = -130 * OCTAVES_PER_DB


@routine
def _follow_controls(patch: Record, voice: Record, tone: Record) -> None:
    """`velocity` comes first."""
    current = view(address_of(voice.controls), CONTROL_LANES).values
    goals = load(view(address_of(patch.controls), CONTROL_LANES).values, 0)
    goals *= where(lane_numbers() == 0, tone.velocity, 1.0)
    start = goals if tone.is_starting else load(current, 0)
    store(current, 0, start + (goals - start) * patch.glide_share)


@inlined
def _take_at(patch: Record, choice: Record, leaf: int) -> Record:
    return items(patch.takes, TAKE)[items(patch.branches, BRANCH)[choice.branches[LEAVES + leaf]].first]


@inlined
def _shift(patch: Record, voice: Record, take: Record, key_octaves: float) -> float:
    """Which of the take's ranks lies at the note's first."""
    octaves = min(patch.keep_formants * (key_octaves - take.key_octaves), _HIGHEST_SHIFT_OCTAVES)
    return doubled(octaves - voice.controls.formant_shift)


@routine
def _advance(patch: Record, voice: Record, choice: Record, key_octaves: float, time_s: float) -> None:
    attack_s = octaves_above = 0.0
    for leaf in range(LEAVES):
        if choice.branches[LEAVES + leaf] >= 0:
            take, weight = _take_at(patch, choice, leaf), choice.weights[LEAVES + leaf]
            attack_s += weight * take.attack_s
            octaves_above += weight * (key_octaves - take.key_octaves)
    share = voice.attack_share + time_s * patch.speed * doubled(patch.stretch * octaves_above) / attack_s
    voice.attack_share = min(share, 1.0)
    voice.held_s += (share - voice.attack_share) * attack_s


@routine
def _nearest_leaf(choice: Record) -> int:
    nearest = 0
    for leaf in range(LEAVES):
        if choice.branches[LEAVES + leaf] >= 0 and choice.weights[LEAVES + leaf] > choice.weights[LEAVES + nearest]:
            nearest = leaf
    return nearest


@routine
def _blend(patch: Record, state: Record, voice: Record, key_octaves: float, hz: float) -> int:
    """Leaves the result in the first of the spectra. Returns how many partials it has: whole lanes."""
    choice, needed = state.choice, 0.0
    for leaf in range(LEAVES):
        if choice.branches[LEAVES + leaf] >= 0:
            take = _take_at(patch, choice, leaf)
            needed = max(needed, (take.count + CREATED_PARTIALS) / _shift(patch, voice, take, key_octaves))
    count = (int(min(needed, _TOP_HZ / hz, patch.partials)) + LANES - 1) & -LANES
    for leaf in range(LEAVES):
        if choice.branches[LEAVES + leaf] >= 0:
            take = _take_at(patch, choice, leaf)
            time_s, shift = voice.attack_share * take.attack_s + voice.held_s, _shift(patch, voice, take, key_octaves)
            read_take(patch, take, time_s, shift, voice.controls.detail, count, state.envelope, state.spectra[leaf])
    for node in range(LEAVES - 1, 0, -1):  # a node's spectrum takes the place of its first leaf's
        if choice.branches[2 * node + 1] >= 0:
            span = 2 if node >= LEAVES // 2 else 4 if node > 1 else LEAVES
            leaf = node * span - LEAVES
            blend_into(state.spectra[leaf], state.spectra[leaf + span // 2], choice.shares[node], count)
    return count


@routine
def _add_curve(curve: Record, amount: float, octaves: float, rank_octaves: Array, count: int, levels: Array) -> None:
    """`octaves` is how far the note lies above the curve's first point."""
    for first in range(0, count, LANES):
        places = clamp((load(rank_octaves, first) + octaves) * (CURVE_STEPS / CURVE_OCTAVES), 0.0, CURVE_STEPS)
        whole = to_word(places)
        below, above = gather_pairs(curve.levels, whole)
        store(levels, first, load(levels, first) + (below + (above - below) * (places - to_float(whole))) * amount)


@routine
def _colour(patch: Record, choice: Record, controls: Record, key_octaves: float, count: int, levels: Array) -> None:
    octaves, ranks = key_octaves + math.log2(440 / CURVE_LOW_HZ), patch.rank_octaves
    if patch.shape.count:
        _add_curve(
            items(patch.shape, CURVE)[0], controls.shape_amount, octaves - patch.shape_shift, ranks, count, levels
        )
    if patch.glides.count and choice.branches[3] >= 0 and 0 < choice.shares[1] < 1:
        pair = choice.branches[2] - items(patch.branches, BRANCH)[0].first
        step, octaves = choice.shares[1] * GLIDE_STEPS, octaves - controls.formant_shift
        glides, at, share = items(patch.glides, CURVE), pair * GLIDE_STEPS + int(step), step - int(step)
        _add_curve(glides[at], 1 - share, octaves, ranks, count, levels)
        _add_curve(glides[at + 1], share, octaves, ranks, count, levels)
    tilt = controls.brightness + choice.lone_weight * controls.dynamics * _LONE_TILT
    for first in range(0, count, LANES):
        store(levels, first, load(levels, first) + load(ranks, first) * tilt)


@inlined
def _fade(share_of_top: Lanes) -> Lanes:
    return clamp((1 - share_of_top) * (1 / _FADE_SHARE), 0.0, 1.0)


@routine
def _realise(patch: Record, state: Record, hz: float, gain: float, count: int) -> None:
    """Amplitudes and frequencies. Whatever blending and shaping did to the colour, the power is what `gain` says."""
    spectrum, highest, power = state.spectra[0], spread(-1e9), spread(0.0)
    for first in range(0, count, LANES):
        highest = maximum(load(spectrum.levels, first), highest)
    reference, cycles_per_hz = largest(highest), 1 / patch.sample_rate
    for first in range(0, count, LANES):
        ranks = lane_numbers() + (first + 1)
        partials_hz = ranks * hz * exp2(load(spectrum.pitches, first))
        levels = where(ranks <= patch.partials, exp2(load(spectrum.levels, first) - reference), 0.0)
        power += levels * levels
        fades = _fade(partials_hz * (1 / _TOP_HZ)) * _fade(partials_hz * (cycles_per_hz / TOP_CYCLES))
        store(state.amplitudes, first, levels * fades * load(patch.gains, first))
        store(state.cycles, first, partials_hz * cycles_per_hz)
    gain *= math.sqrt(2 / max(total(power), 1e-20))
    for first in range(0, count, LANES):
        store(state.amplitudes, first, load(state.amplitudes, first) * gain)


@routine
def _steer(patch: Record, state: Record, voice: Record, tone: Record) -> None:
    hz = max(abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz), 1e-3)
    key_octaves, choice, spectrum = math.log2(hz / 440), state.choice, state.spectra[0]
    _follow_controls(patch, voice, tone)
    choose(patch, voice.controls, key_octaves, choice)
    _advance(patch, voice, choice, key_octaves, patch.step_s + (tone.skipped_s if tone.is_starting else 0.0))
    count = _blend(patch, state, voice, key_octaves, hz)
    if spectrum.level < _SILENT_LEVEL:
        count = 0
    _colour(patch, choice, voice.controls, key_octaves, count, spectrum.levels)
    _realise(patch, state, hz, SOURCE_RMS * voice.controls.intensity * doubled(spectrum.level), count)
    phases = _take_at(patch, choice, _nearest_leaf(choice)).phases  # so the note has that recording's waveform
    aim_sines(voice.sines, state.amplitudes, state.cycles, phases, count, patch.step_quanta * QUANTUM)


@kernel(PATCH, STATE, BATCH)
def play_mesh(patch: Record, state: Record, batch: Record) -> None:
    tones, voices, rows = items(batch.tones, TONE), items(state.voices, VOICE), batch.rows.audio
    for lane in range(LANES):
        tone, voice = tones[lane], voices[batch.group * LANES + lane]
        if tone.is_sounding:
            if tone.is_starting:
                clear(voice)
            if not voice.quanta_left:
                wear(tone.cells)
                _steer(patch, state, voice, tone)
                voice.quanta_left = patch.step_quanta
            voice.quanta_left -= 1
            play_sines(voice.sines, state.sums, state.turned, rows[0, lane], rows[1, lane])
