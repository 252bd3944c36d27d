"""Plays all notes of one layer, eight at a time: control -> source -> fade-in -> filter -> amplifier -> bus."""

import math

import numpy as np

from dsp.gain import GAIN, JUMP, glide
from dsp.lanes import LANES, any_lane, lane_numbers, load, maximum, spread, store
from dsp.native.kernel import kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import (
    ADDRESS,
    DOUBLE,
    FLOAT,
    INT,
    LONG,
    SPAN,
    Array,
    Record,
    address_of,
    call,
    clear,
    items,
    record,
    view,
)
from dsp.native.setup import Setup
from dsp.noise import RANDOM, random_word
from dsp.params import layout, pack
from dsp.quantum import QUANTUM, STEREO, add_ramped, doubled, gain_of, ratio_of
from dsp.tempo import TEMPO
from engines.common.layer import Layer, Punch
from engines.common.note import NOTE, SLOTS
from engines.common.shaping import (
    FILTER_STATES,
    SHAPING,
    SHAPING_STATE,
    fade_in,
    gain_at,
    loudness,
    octaves_of,
    run_filter,
    scale_row,
    set_filter_lane,
    set_gain_targets,
    start_shaping,
    tick_shaping,
    velocity_power,
)
from engines.common.source import BATCH, LAYER_RMS, SOURCE_RMS, TONE

_GLIDE_S = 0.003  # the time constant of volume and pan: no click, and still quick enough for legato and modulation

_PUNCH = layout(Punch)
LAYER = record(
    shaping=SHAPING,
    punch=_PUNCH,
    fade_in_s=FLOAT,
    instant_onset=INT,
    sample_rate=FLOAT,
    tick_s=FLOAT,
    ticks_per_quantum=FLOAT,
    glide_share=FLOAT,
    bypasses_filter=INT,
    source_kernel=ADDRESS,
    source_patch=ADDRESS,
)
_AMPLIFIER = record(
    shaping=SHAPING_STATE,
    tick_phase=FLOAT,
    volume=FLOAT,
    gains=(GAIN, (2,)),  # volume and pan
    level=FLOAT,  # envelope, LFO and fade, where the last quantum's ramp ended
    age_frames=DOUBLE,
    fade_in_frames=FLOAT,
    punch_height=FLOAT,
    punch_frames=FLOAT,
)
LAYER_STATE = record(
    delayed=(FLOAT, (2, 2 * QUANTUM)),  # the sum of the notes with a delay: this quantum, and what reaches the next
    has_delayed=INT,
    tones=SPAN,
    amplifiers=SPAN,
    filters=FILTER_STATES,
    source_state=ADDRESS,
    random=RANDOM,
)
LAYER_BLOCK = record(
    notes=SPAN,  # the NOTE records, up to the last group of eight slots that is in use
    layer_bit=LONG,
    bus=ADDRESS,  # a BUS that the layer adds to
    batch=ADDRESS,  # a BATCH to work in
    clock_s=DOUBLE,
    tempo=TEMPO,
    overrides=SPAN,  # what modulation makes of the patches for all notes at once
    faults=LONG,  # how many notes were ended because their sound was not finite
)
BUS = record(audio=STEREO)


def layer_patch(layer: Layer, setup: Setup, control_period_s: float) -> np.ndarray:
    quantum_s = QUANTUM / setup.sample_rate
    tick_s = max(control_period_s, quantum_s)
    return pack(
        layer,
        LAYER,
        shaping=layer.pack_shaping(setup),
        punch=pack(layer.punch, _PUNCH) if layer.punch else np.zeros((), _PUNCH),
        sample_rate=setup.sample_rate,
        tick_s=tick_s,
        ticks_per_quantum=quantum_s / tick_s,
        glide_share=-math.expm1(-quantum_s / _GLIDE_S),
        bypasses_filter=layer.bypasses_filter(),
        source_kernel=layer.kernel.address,
        source_patch=setup.address(layer.patch(setup)),
    )


def layer_state(layer: Layer, setup: Setup) -> np.ndarray:
    return pack(
        layer,
        LAYER_STATE,
        tones=setup.note_zeros(SLOTS, TONE),
        amplifiers=setup.note_zeros(SLOTS, _AMPLIFIER),
        filters=layer.filter_states(setup),
        source_state=setup.address(layer.state(setup)),
        random=(setup.random().integers(2**63),),
    )


@routine
def _follow_note(layer: Record, tone: Record, note: Record) -> None:
    tone.is_retuned = not tone.is_starting and tone.key_hz != note.hz
    if tone.is_starting or tone.is_retuned:
        tone.key_hz, tone.key_octaves = note.hz, octaves_of(note.hz)
    tone.is_released = note.is_released
    if tone.is_starting or tone.velocity != note.velocity:
        tone.velocity, tone.velocity_octaves = note.velocity, math.log2(max(note.velocity, 1e-6))
    tone.offsets = note.offsets
    tone.envelope_speed = doubled(-(note.offsets.release_octaves if note.is_released else note.offsets.attack_octaves))
    shaping = layer.shaping
    tone.tracked_octaves = shaping.key_tracking * tone.key_octaves + octaves_of(shaping.reference_hz)
    tone.detune_cents = 100 * shaping.transpose_semitones + shaping.detune_cents
    tone.home_hz = 440 * doubled(min(max(tone.tracked_octaves + tone.detune_cents / 1200, -24), 16))
    tone.glide_cents = note.glide_cents + note.offsets.tuning_cents
    tone.bend_cents = note.offsets.bend_cents * shaping.bend_scale
    tone.offset_hz = shaping.offset_hz


@routine
def _tick(layer: Record, tone: Record, amplifier: Record, note: Record, clock_s: float) -> None:
    shaping, state = layer.shaping, amplifier.shaping
    _follow_note(layer, tone, note)
    if tone.is_starting:
        start_shaping(shaping, state, tone, clock_s)
        amplifier.fade_in_frames = 0.0 if layer.instant_onset else layer.fade_in_s * layer.sample_rate
        amplifier.punch_height = (gain_of(layer.punch.gain_db) - 1) * velocity_power(tone, layer.punch.velocity_sensing)
        amplifier.punch_frames = (
            layer.punch.time_s * layer.sample_rate * doubled(-layer.punch.stretch * tone.key_octaves)
        )
    vibrato_cents = shaping.pitch_lfo.depth_cents * (1 + tone.offsets.vibrato_change) + tone.offsets.vibrato_cents
    tick_shaping(shaping, state, tone, vibrato_cents != 0)
    tone.sweep_cents = state.envelope_cents + vibrato_cents * state.vibrato
    tone.pitch_ratio = ratio_of(min(max(tone.sweep_cents + tone.glide_cents + tone.bend_cents, -24000), 24000))
    amplifier.volume = loudness(shaping, tone, tone.offsets.level_db) * (LAYER_RMS / SOURCE_RMS)
    set_gain_targets(shaping, state, amplifier.volume, amplifier.gains)


@routine
def _control(layer: Record, state: Record, block: Record, slot: int) -> bool:
    """Moves one note on by a quantum. Returns whether it sounds."""
    note, tone = items(block.notes, NOTE)[slot], items(state.tones, TONE)[slot]
    tone.is_sounding = (note.layers & block.layer_bit) != 0
    if not tone.is_sounding:
        return False
    amplifier = items(state.amplifiers, _AMPLIFIER)[slot]
    if not note.is_new and not note.fade and not amplifier.level:  # its last delayed frames leave in this quantum
        tone.is_sounding = False
        note.layers &= ~block.layer_bit
        return False
    tone.is_starting = note.is_new
    tone.overrides = note.overrides
    if note.is_new:
        tone.tick_s, tone.seed = layer.tick_s, random_word(state.random)
        tone.random.counter, tone.has_instant_onset = tone.seed, layer.instant_onset
        amplifier.tick_phase, amplifier.age_frames = 1.0, note.age_s * layer.sample_rate
        tone.skipped_s, tone.glide_share, tone.amp_envelope_speed = note.age_s, layer.glide_share, 1.0

    tone.is_ticking = amplifier.tick_phase > 0.9999
    if tone.is_ticking:
        if not tone.is_starting and amplifier.shaping.amp_envelope.is_finished:
            tone.is_sounding = False
            note.layers &= ~block.layer_bit
            return False
        amplifier.tick_phase = max(0.0, amplifier.tick_phase - 1)
        tone.tempo = block.tempo
        apply_modulation(tone.overrides)
        _tick(layer, tone, amplifier, note, block.clock_s)
    amplifier.tick_phase += layer.ticks_per_quantum
    tone.tick_share = min(amplifier.tick_phase, 1.0)
    return True


@routine
def _is_finite(rows: Array, lane: int) -> bool:
    """False for NaN, infinity, or a level that is on its way there."""
    left, right = spread(0.0), spread(0.0)
    for frame in range(0, QUANTUM, LANES):
        left, right = left + load(rows, (0, lane, frame)), right + load(rows, (1, lane, frame))
    return not any_lane(~(abs(left) + abs(right) < 1e20))


@routine
def _punch(amplifier: Record, rows: Array, lane: int) -> None:
    """Frame by frame, as it is too quick for the control ticks."""
    for frame in range(0, QUANTUM, LANES):
        left = maximum(1 - (lane_numbers() + (amplifier.age_frames + frame)) / max(amplifier.punch_frames, 1.0), 0.0)
        scale_row(rows, lane, frame, 1 + amplifier.punch_height * left)


@routine
def _amplify(state: Record, slot: int, note: Record, rows: Array, bus: Array) -> None:
    tone, amplifier, lane = items(state.tones, TONE)[slot], items(state.amplifiers, _AMPLIFIER)[slot], slot % LANES
    if amplifier.age_frames < amplifier.punch_frames:
        _punch(amplifier, rows, lane)
    amplifier.age_frames += QUANTUM
    start = amplifier.level if not tone.is_starting else 0.0 if tone.skipped_s else amplifier.shaping.last_gain
    end = amplifier.level = gain_at(amplifier.shaping, tone.tick_share) * note.fade
    for channel in range(2):
        gains = glide(amplifier.gains[channel], JUMP if tone.is_starting else tone.glide_share)
        target = state.delayed[channel, note.delay_frames :] if note.delay_frames else bus[channel]
        add_ramped(target, rows[channel, lane], start * gains[0], end * gains[1])
    state.has_delayed |= note.delay_frames != 0
    # A note in its attack counts as loud, or each new note would steal the one before it.
    is_rising = amplifier.shaping.amp_envelope.segment == 1
    note.level = max(note.level, amplifier.volume * (1.0 if is_rising else abs(end)))


@routine
def _has_older_note(block: Record) -> bool:
    for note in items(block.notes, NOTE):  # noqa: SIM110
        if note.layers & block.layer_bit and not note.is_new:
            return True
    return False


@routine
def _pass_on_delayed(delayed: Array, bus: Array) -> None:
    """Adds this quantum's half to the bus, and moves the next one's up."""
    for channel in range(2):
        for frame in range(0, QUANTUM, LANES):
            at, later = (channel, frame), (channel, QUANTUM + frame)
            store(bus, at, load(bus, at) + load(delayed, at))
            store(delayed, at, load(delayed, later))
            store(delayed, later, 0.0)


@kernel(LAYER, LAYER_STATE, LAYER_BLOCK)
def play_layer(layer: Record, state: Record, block: Record) -> None:
    batch, bus = view(block.batch, BATCH), view(block.bus, BUS).audio
    notes, tones, amplifiers = items(block.notes, NOTE), items(state.tones, TONE), items(state.amplifiers, _AMPLIFIER)
    rows, had_delayed, state.has_delayed = batch.rows.audio, state.has_delayed, False
    if had_delayed and not _has_older_note(block):  # those notes were cut off, perhaps long ago
        clear(state.delayed)
    for group in range(len(notes) // LANES):
        first, sounding = group * LANES, 0
        for lane in range(LANES):
            sounding += _control(layer, state, block, first + lane)
        if not sounding:
            continue

        batch.group, batch.clock_s, batch.overrides = group, block.clock_s, block.overrides
        batch.tones.address, batch.tones.count = address_of(tones[first]), LANES
        call(layer.source_kernel, layer.source_patch, state.source_state, batch)

        for lane in range(LANES):
            age_frames, length_frames = amplifiers[first + lane].age_frames, amplifiers[first + lane].fade_in_frames
            if tones[first + lane].is_sounding and age_frames < length_frames:
                fade_in(rows, lane, age_frames, length_frames)
                if layer.bypasses_filter:
                    fade_in(batch.unfiltered, lane, age_frames, length_frames)

        if layer.shaping.filter.kernel:
            for lane in range(LANES):
                tone = tones[first + lane]
                set_filter_lane(amplifiers[first + lane].shaping, batch.rows, lane, tone.is_sounding, tone.is_starting)
            run_filter(layer.shaping, state.filters, batch, batch.rows)

        for lane in range(LANES):
            slot = first + lane
            if tones[slot].is_sounding:
                if layer.bypasses_filter:
                    for channel in range(2):
                        for frame in range(0, QUANTUM, LANES):
                            at = (channel, lane, frame)
                            store(rows, at, load(rows, at) + load(batch.unfiltered, at))
                if _is_finite(rows, lane):
                    _amplify(state, slot, notes[slot], rows, bus)
                else:  # the next note in this slot starts its source and filters afresh
                    notes[slot].layers &= ~block.layer_bit
                    block.faults += 1
    if had_delayed or state.has_delayed:
        _pass_on_delayed(state.delayed, bus)
