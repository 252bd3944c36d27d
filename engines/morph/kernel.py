"""Plays the mesh. Every few milliseconds each note blends a new spectrum, and its sines set out for that.

All notes in a blend are stretched in time so that their attacks end together, or it would rise in two steps.
"""

import math

from dsp.analysis.partials import BANDS, FINE_S
from dsp.lanes import (
    LANES,
    lane_numbers,
    load,
    spread,
    store,
    transpose,
    where,
)
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import FLOAT, Array, Record, address_of, clear, items, view
from dsp.noise import uniform
from dsp.quantum import QUANTUM, doubled
from engines.common.source import BATCH, TONE
from engines.morph.blend import blend_into, choose, read_take
from engines.morph.colour import TOP_HZ, make_partials
from engines.morph.noise import jump_to_gains, set_noise_targets, start_sums
from engines.morph.records import (
    BRANCH,
    CONTROL_LANES,
    CREATED_PARTIALS,
    LEAVES,
    OCTAVES_PER_DB,
    PATCH,
    STATE,
    TAKE,
    VOICE,
)
from engines.morph.sines import add_sines, jump_to_amplitudes, set_sine_targets

_HIGHEST_SHIFT_OCTAVES = 1.25  # further up, a recording has too few partials left, and its formants move along
_SILENT_LEVEL = -130 * OCTAVES_PER_DB


@routine
def _follow_controls(patch: Record, voice: Record, tone: Record, steps: int) -> None:
    """`velocity` comes first."""
    current = view(address_of(voice.controls), CONTROL_LANES).values
    goals = load(view(address_of(patch.controls), CONTROL_LANES).values, 0)
    goals *= where(lane_numbers() == 0, tone.velocity, 1.0)
    start = goals if tone.is_starting else load(current, 0)
    store(current, 0, start + (goals - start) * (1 - (1 - patch.glide_share) ** steps))


@inlined
def _take_at(patch: Record, choice: Record, leaf: int) -> Record:
    return items(patch.takes, TAKE)[items(patch.branches, BRANCH)[choice.branches[LEAVES + leaf]].first]


@inlined
def _shift(patch: Record, voice: Record, take: Record, key_octaves: float) -> float:
    """The rank in the take that lies at the note's first partial."""
    octaves = min(patch.keep_formants * (key_octaves - take.key_octaves), _HIGHEST_SHIFT_OCTAVES)
    return doubled(octaves - voice.controls.formant_shift_semitones / 12)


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
    count = (int(min(needed, TOP_HZ / hz, patch.partials)) + LANES - 1) & -LANES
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
def _update_controls(patch: Record, state: Record, voice: Record, tone: Record) -> None:
    hz = max(abs(tone.home_hz * tone.pitch_ratio + tone.offset_hz), 1e-3)
    key_octaves, choice, spectrum = math.log2(hz / 440), state.choice, state.spectra[0]
    # Blends are further apart after the attack, as the recordings' frames are.
    steps = 2 if voice.held_s > FINE_S else 1
    voice.quanta_left = steps * patch.step_quanta
    _follow_controls(patch, voice, tone, steps)
    choose(patch, voice.controls, key_octaves, choice)
    _advance(patch, voice, choice, key_octaves, steps * patch.step_s + (tone.skipped_s if tone.is_starting else 0.0))
    count = _blend(patch, state, voice, key_octaves, hz)
    if spectrum.level < _SILENT_LEVEL:
        count = 0
    make_partials(patch, state, voice.controls, hz, count)
    phases = _take_at(patch, choice, _nearest_leaf(choice)).phases  # so the note has that recording's waveform
    set_sine_targets(voice.sines, state.amplitudes, state.cycles, phases, count, voice.quanta_left * QUANTUM)
    set_noise_targets(voice.noise, state.band_gains, voice.quanta_left * QUANTUM)
    if tone.is_starting and tone.has_instant_onset:
        jump_to_amplitudes(voice.sines)
        jump_to_gains(voice.noise)


@routine
def _play(voice: Record, loop: Array, sums: Array, turned: Array, rows: Array, lane: int) -> None:
    for start in range(0, QUANTUM, LANES):
        start_sums(voice.noise, loop, sums)
        add_sines(voice.sines, sums)
        transpose(sums, (0, 0), turned, (0, 0))
        audio = spread(0.0)
        for row in range(LANES):
            audio += load(turned, row)
        store(rows, (0, lane, start), audio)
        store(rows, (1, lane, start), audio)


@kernel(PATCH, STATE, BATCH)
def play_mesh(patch: Record, state: Record, batch: Record) -> None:
    tones, voices, rows = items(batch.tones, TONE), items(state.voices, VOICE), batch.rows.audio
    loop = items(patch.noise_loop, FLOAT)
    for lane in range(LANES):
        tone, voice = tones[lane], voices[batch.group * LANES + lane]
        if tone.is_sounding:
            if tone.is_starting:
                clear(voice)
                voice.noise.position = int(uniform(tone.random) * (len(loop) // (LANES * BANDS))) * (LANES * BANDS)
            if not voice.quanta_left:
                apply_modulation(tone.overrides)
                _update_controls(patch, state, voice, tone)
            voice.quanta_left -= 1
            _play(voice, loop, state.sums, state.turned, rows, lane)
