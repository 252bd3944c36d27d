"""One control tick of one voice in one note: its delay, envelopes, pitch and depth of modulation."""

import math

from dsp.changes import has_changed
from dsp.envelope import step_envelope
from dsp.lanes import LANES
from dsp.native.kernel import inlined, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import Record, address_of, clear, items
from dsp.noise import random_word, uniform
from dsp.quantum import doubled
from engines.add.noises import NOISE_STATE, start_noise
from engines.add.records import COPIES, ENDED, NO_VOICE, RESAMPLERS, SOUNDING, VOICE_STATE, WAITING
from engines.add.tables import choose_table, rising_crossings
from engines.add.unison import copy_count, start_copies, tune_copies
from engines.add.voice import MODULATION, SOURCE
from engines.common.shaping import (
    begin_amp_envelope,
    begin_envelope,
    loudness,
    octaves_of,
    set_gain_targets,
    start_shaping,
    tick_shaping,
    velocity_power,
)
from engines.common.source import SOURCE_RMS

_TABLE_RMS = math.sqrt(0.5)
_CROSSINGS_S = 0.0058
_MOST_CROSSINGS = 9.6


@inlined
def has_modulator_table(voice: Record) -> bool:
    return voice.modulator.kernel != 0 and voice.modulator.from_voice == NO_VOICE


@routine
def _random_start(waveform: Record, table: Record, work: Record) -> float:
    """Follows the table's seed, so voices that share their randomness start together."""
    random = work.request.random
    random.counter = ~table.seed
    return waveform.start_randomness * (uniform(random) - 0.5)


@routine
def _start(add: Record, voice: Record, states: Record, slot: int, tone: Record, work: Record, clock_s: float) -> None:
    state, modulator = items(states.states, VOICE_STATE)[slot], voice.modulator
    start_shaping(voice.shaping, state.shaping, tone, clock_s)
    begin_amp_envelope(modulator.amp_envelope, state.depth_envelope, tone, 1.0)
    begin_envelope(modulator.pitch_envelope, state.modulator_envelope, tone)
    state.table.seed = (tone.seed + voice.waveform_number if add.shared_randomness else random_word(tone.random)) << 20
    state.modulator_table.seed = random_word(tone.random) << 20
    cycles = voice.phase + _random_start(voice.waveform, state.table, work)
    modulator_cycles = modulator.phase + _random_start(modulator.waveform, state.modulator_table, work)
    groups = (copy_count(voice) + LANES - 1) // LANES
    state.copies.address, state.copies.count = address_of(items(states.copies, COPIES)[slot * groups]), groups
    start_copies(voice, items(state.copies, COPIES), cycles, modulator_cycles, tone.random)
    if states.resamplers.count:
        clear(items(states.resamplers, RESAMPLERS)[slot])
    if states.noises.count:
        for copy in range(slot * voice.unison, (slot + 1) * voice.unison):
            start_noise(items(states.noises, NOISE_STATE)[copy], tone.random)


@inlined
def _hz(octaves: float) -> float:
    return 440 * doubled(min(max(octaves, -24.0), 10.0))


@routine
def _full_depth(add: Record, voice: Record, tone: Record, home_octaves: float) -> float:
    """The depth of modulation: as a share for morph and ring, in cycles for phase and pulse, and in cycles a sample for
    frequency.
    """
    modulator = voice.modulator
    tracking = doubled(min(modulator.depth_tracking * home_octaves, 24.0))
    response = velocity_power(tone, modulator.velocity_sensing) * (1 + tone.offsets.modulation_change)
    if modulator.type == MODULATION.morph or modulator.type == MODULATION.ring:
        return min(modulator.mix * min(tracking, 1.0) * response, 1.0)
    if modulator.type == MODULATION.frequency:
        return modulator.deviation_hz / (add.sample_rate * voice.oversampling) * tracking * response
    return modulator.index_rad / (2 * math.pi) * tracking * response


@routine
def _first_tables(
    voice: Record, states: Record, slot: int, tone: Record, work: Record, home_hz: float, modulator_home_hz: float
) -> None:
    state, modulator, follows = items(states.states, VOICE_STATE)[slot], voice.modulator, voice.antialias != 0
    choose_table(
        voice.waveform, state.table, state.hz if follows else home_hz, follows, states.tables, slot, tone, work
    )
    if has_modulator_table(voice):
        hz = state.modulator_hz if follows else modulator_home_hz
        is_heard = modulator.type == MODULATION.morph or modulator.type == MODULATION.ring
        if not (follows or is_heard or modulator.waveform.is_adaptive):
            hz = 1.0  # its sidebands alias anyway, so it keeps its sharp corners
        choose_table(modulator.waveform, state.modulator_table, hz, follows, states.modulator_tables, slot, tone, work)


@routine
def _fade_in_s(voice: Record, state: Record, hz: float) -> float:
    """A slow wave needs longer to start without a click, and a quick one would be blunted by that."""
    if not voice.fade_in_s:
        return 0.0
    crossings = _MOST_CROSSINGS if voice.source == SOURCE.white_noise or voice.source == SOURCE.pink_noise else 0
    if voice.source == SOURCE.table:
        crossings = rising_crossings(state.table, items(state.copies, COPIES)[0].phase[0], hz, _CROSSINGS_S)
    return voice.fade_in_s / (1 + min(crossings, _MOST_CROSSINGS))


@routine
def _tick_modulator(add: Record, voice: Record, state: Record, tone: Record, home: float, pitch: float) -> float:
    """Returns its pitch."""
    modulator = voice.modulator
    depth = _full_depth(add, voice, tone, home)
    state.tick_depths[0] = depth * state.depth_envelope.value if state.is_starting else state.tick_depths[1]
    state.tick_depths[1] = depth * step_envelope(modulator.amp_envelope, state.depth_envelope, tone.is_released, 1.0)
    sweep_cents = step_envelope(modulator.pitch_envelope, state.modulator_envelope, tone.is_released, 1.0)
    return (octaves_of(modulator.fixed_hz) if modulator.fixed_hz else pitch) + _interval(modulator) + sweep_cents / 1200


@inlined
def _interval(modulator: Record) -> float:
    return octaves_of(440 * modulator.ratio) + modulator.detune_cents / 1200


@routine
def _tick(add: Record, voice: Record, states: Record, slot: int, tone: Record, work: Record) -> None:
    """Pitches are in octaves from 440 Hz."""
    state, shaping = items(states.states, VOICE_STATE)[slot], voice.shaping
    tick_shaping(shaping, state.shaping, tone, False)
    volume = loudness(shaping, tone, 0.0) * (SOURCE_RMS / _TABLE_RMS)
    set_gain_targets(shaping, state.shaping, -volume if voice.inverted else volume, state.gains)

    bandwidth = doubled(tone.offsets.bandwidth_octaves)
    spread_scale = add.detune_scale * bandwidth
    home = shaping.key_tracking * tone.tracked_octaves + octaves_of(shaping.reference_hz)
    home += (tone.detune_cents + 100 * shaping.transpose_semitones + shaping.detune_cents * spread_scale) / 1200
    cents = tone.sweep_cents + tone.glide_cents + tone.bend_cents * shaping.bend_scale + state.shaping.envelope_cents
    pitch = home + (cents + state.shaping.vibrato * shaping.pitch_lfo.depth_cents * bandwidth) / 1200
    modulator_pitch = _tick_modulator(add, voice, state, tone, home, pitch) if voice.modulator.kernel else 0.0

    offset_hz, spread_cents = shaping.offset_hz + tone.offset_hz, spread_scale * voice.unison_spread_cents
    wander = 1.0 * voice.unison_vibrato if voice.unison > 1 else 0.0
    tuning = pitch, modulator_pitch, 1.0 * offset_hz, spread_cents, 1.0 * voice.stereo_spread, wander
    state.is_retuned = has_changed(tuning, state.tuning) or wander != 0 or state.is_starting != 0
    if not state.is_retuned:
        return
    hz, modulator_hz = abs(_hz(pitch) + offset_hz), _hz(modulator_pitch)
    sample_s, copies = 1 / (add.sample_rate * voice.oversampling), items(state.copies, COPIES)
    highest = tune_copies(
        voice, copies, min(hz * sample_s, 1.0), min(modulator_hz * sample_s, 1.0), spread_scale, tone.tick_s
    )
    state.hz, state.modulator_hz = hz * highest, modulator_hz * highest
    if state.is_starting:
        if voice.source == SOURCE.table:
            modulator_home = home + _interval(voice.modulator) if voice.modulator.kernel else home
            _first_tables(voice, states, slot, tone, work, _hz(home), _hz(modulator_home))
        fade_in_s = 0.0 if tone.has_instant_onset else _fade_in_s(voice, state, hz)
        state.age_frames, state.fade_in_frames = 0.0, fade_in_s * add.sample_rate


@routine
def control_voice(
    add: Record, voice: Record, states: Record, slot: int, tone: Record, work: Record, clock_s: float
) -> bool:
    """Moves the voice on by a quantum. Returns whether it sounds."""
    state = items(states.states, VOICE_STATE)[slot]
    state.is_starting = state.is_retuned = False
    apply_modulation(tone.overrides)
    if tone.is_starting:
        state.status, state.ticks_to_wait = WAITING, round((voice.delay_s - tone.skipped_s) / tone.tick_s)
    if tone.is_ticking:
        if state.status == WAITING:
            state.ticks_to_wait -= 1
            if state.ticks_to_wait < 0:
                state.status, state.is_starting = SOUNDING, True
                _start(add, voice, states, slot, tone, work, clock_s)
        elif state.shaping.amp_envelope.is_finished:
            state.status = ENDED
        if state.status == SOUNDING:
            _tick(add, voice, states, slot, tone, work)
    return state.status == SOUNDING
