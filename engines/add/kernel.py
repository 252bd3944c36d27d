"""ADsynth's signal path, one voice at a time for eight notes:

unison copies -> sum -> envelope and tremolo -> voice filter -> (tap for modulators) -> volume and pan -> rows
"""

from dsp.gain import JUMP, glide
from dsp.lanes import LANES, lane_numbers, load, spread, store
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import Array, Record, call, clear, items
from dsp.oversampling import downsample, upsample
from dsp.quantum import QUANTUM, add_ramped, ramp
from engines.add.control import control_voice, has_modulator_table
from engines.add.noises import NOISE_STATE, make_noise
from engines.add.oscillators import add_copy, add_plain_copies
from engines.add.records import ADD, ADD_STATE, COPIES, NO_VOICE, RESAMPLERS, VOICE, VOICE_STATE, VOICE_STATES
from engines.add.tables import choose_table, is_outgrown
from engines.add.unison import advance_copies
from engines.add.voice import SOURCE
from engines.common.shaping import fade_in, gain_at, run_filter, set_filter_lane
from engines.common.source import BATCH, TONE


@routine
def _sum_copies(voice: Record, state: Record, work: Record) -> None:
    if voice.modulator.kernel:
        call(voice.modulator.kernel, voice, work, state)
    else:
        add_plain_copies(voice, state, work.sum)


@routine
def _follow_pitch(voice: Record, states: Record, slot: int, tone: Record, work: Record) -> None:
    """If the pitch has outgrown a table, renders the quantum again from a new one and cross-fades to that."""
    state, modulator = items(states.states, VOICE_STATE)[slot], voice.modulator
    renews = is_outgrown(voice.waveform, state.table, state.hz)
    renews_modulator = has_modulator_table(voice) and is_outgrown(
        modulator.waveform, state.modulator_table, state.modulator_hz
    )
    if not renews and not renews_modulator:
        return
    if renews:
        choose_table(voice.waveform, state.table, state.hz, True, states.tables, slot, tone, work)
    if renews_modulator:
        choose_table(
            modulator.waveform,
            state.modulator_table,
            state.modulator_hz,
            True,
            states.modulator_tables,
            slot,
            tone,
            work,
        )
    frames = QUANTUM * voice.oversampling
    for channel in range(2):
        for frame in range(0, frames, LANES):
            store(work.outgoing_sum, (channel, frame), load(work.sum, (channel, frame)))
    _sum_copies(voice, state, work)
    for channel in range(2):
        for frame in range(0, frames, LANES):
            old, new = load(work.outgoing_sum, (channel, frame)), load(work.sum, (channel, frame))
            store(work.sum, (channel, frame), old + (new - old) * (lane_numbers() + frame) / frames)


@routine
def _play_tables(voice: Record, states: Record, slot: int, tone: Record, work: Record) -> None:
    state = items(states.states, VOICE_STATE)[slot]
    modulator, is_oversampled = voice.modulator, voice.oversampling > 1
    if modulator.kernel:
        state.last_depth = state.tick_depths[0] if state.is_starting else state.depth
        state.depth = state.tick_depths[0] + (state.tick_depths[1] - state.tick_depths[0]) * tone.tick_share
        if modulator.from_voice != NO_VOICE:
            tap = work.taps[modulator.from_voice, slot % LANES]
            if is_oversampled:
                upsample(items(states.resamplers, RESAMPLERS)[slot].up, tap, work.modulation)
            else:
                for frame in range(0, QUANTUM, LANES):
                    store(work.modulation, frame, load(tap, frame))
    _sum_copies(voice, state, work)
    if voice.antialias and state.is_retuned:
        _follow_pitch(voice, states, slot, tone, work)
    advance_copies(items(state.copies, COPIES), voice.oversampling)
    if is_oversampled:
        for channel in range(2):
            downsample(items(states.resamplers, RESAMPLERS)[slot].down[channel], work.sum[channel], work.sum[channel])


@routine
def _play_noise(add: Record, voice: Record, states: Record, slot: int, work: Record) -> None:
    copies = items(items(states.states, VOICE_STATE)[slot].copies, COPIES)
    for copy in range(voice.unison):
        if voice.source != SOURCE.constant:
            noise = items(states.noises, NOISE_STATE)[slot * voice.unison + copy]
            make_noise(add.noise, noise, voice.source == SOURCE.pink_noise, work.modulation)
        gains, lane = copies[copy // LANES].gains, copy % LANES
        for frame in range(0, QUANTUM, LANES):
            sound = spread(1.0) if voice.source == SOURCE.constant else load(work.modulation, frame)
            add_copy(work.sum, frame, sound, gains[0, lane], gains[1, lane], copy == 0)


@inlined
def _envelope(voice: Record, state: Record, tone: Record) -> tuple[float, float]:
    """The gain before the voice's filter, at the start and at the end of this quantum."""
    start = state.level
    if state.is_starting:  # a delayed voice that no fade-in covers ramps up over this quantum
        may_jump = tone.is_starting != 0 or tone.has_instant_onset != 0 or state.fade_in_frames != 0
        start = state.shaping.last_gain * voice.copy_gain if may_jump else 0.0
    state.level = gain_at(state.shaping, tone.tick_share) * voice.copy_gain
    return start, state.level


@routine
def _stage(voice: Record, state: Record, tone: Record, work: Record, lane: int) -> None:
    """Puts one note's sum into the voice's own rows, for what has to come before volume and pan."""
    start, end = _envelope(voice, state, tone)
    for frame in range(0, QUANTUM, LANES):
        gain = ramp(start, end, frame)
        store(work.rows.audio, (0, lane, frame), load(work.sum, (0, frame)) * gain)
        store(work.rows.audio, (1, lane, frame), load(work.sum, (1, frame)) * gain)
    if state.age_frames < state.fade_in_frames:
        fade_in(work.rows.audio, lane, state.age_frames, state.fade_in_frames)
        state.age_frames += QUANTUM


@inlined
def _mix(
    state: Record, tone: Record, left: Array, right: Array, levels: tuple[float, float], target: Array, lane: int
) -> None:
    start, end = glide(state.gains[0], tone.glide_share if not state.is_starting else JUMP)
    add_ramped(target[0, lane], left, start * levels[0], end * levels[1])
    start, end = glide(state.gains[1], tone.glide_share if not state.is_starting else JUMP)
    add_ramped(target[1, lane], right, start * levels[0], end * levels[1])


@routine
def _mix_staged(voice: Record, index: int, state: Record, tone: Record, work: Record, target: Array, lane: int) -> None:
    rows = work.rows.audio
    if voice.is_tapped:
        for frame in range(0, QUANTUM, LANES):
            store(work.taps, (index, lane, frame), (load(rows, (0, lane, frame)) + load(rows, (1, lane, frame))) * 0.5)
    if not voice.muted:
        levels = 1.0, 1.0
        if voice.shaping.filter.kernel and state.shaping.amp_envelope.is_finished:  # the filter may still ring
            levels = 1.0 if tone.is_ticking else state.ring_level, 1.0 - tone.tick_share
            state.ring_level = levels[1]
        _mix(state, tone, rows[0, lane], rows[1, lane], levels, target, lane)


@routine
def _play_voice(add: Record, index: int, work: Record, batch: Record) -> None:
    voice, states = items(add.voices, VOICE)[index], items(work.voices, VOICE_STATES)[index]
    tones, voice_states, first = items(batch.tones, TONE), items(states.states, VOICE_STATE), batch.group * LANES
    target = batch.unfiltered if voice.bypass_filter else batch.rows.audio
    if voice.is_tapped:
        clear(work.taps[index])

    # Control comes first for all notes: each is a long chain of steps, and the processor can overlap several.
    sounding = staged = 0
    for lane in range(LANES):
        if tones[lane].is_sounding:
            sounding |= control_voice(add, voice, states, first + lane, tones[lane], work, batch.clock_s) << lane

    for lane in range(LANES):
        if sounding >> lane & 1:
            tone, state = tones[lane], voice_states[first + lane]
            apply_modulation(tone.overrides)
            if voice.source == SOURCE.table:
                _play_tables(voice, states, first + lane, tone, work)
            else:
                _play_noise(add, voice, states, first + lane, work)
            if voice.shaping.filter.kernel or voice.is_tapped or state.age_frames < state.fade_in_frames:
                _stage(voice, state, tone, work, lane)
                staged |= 1 << lane
            else:
                _mix(state, tone, work.sum[0], work.sum[1], _envelope(voice, state, tone), target, lane)
    if not staged:
        return

    if voice.shaping.filter.kernel:
        for lane in range(LANES):
            state = voice_states[first + lane]
            set_filter_lane(state.shaping, work.rows, lane, staged >> lane & 1 != 0, state.is_starting)
        run_filter(voice.shaping, states.filters, batch, work.rows)
    for lane in range(LANES):
        if staged >> lane & 1:
            _mix_staged(voice, index, voice_states[first + lane], tones[lane], work, target, lane)


@kernel(ADD, ADD_STATE, BATCH)
def play_voices(add: Record, work: Record, batch: Record) -> None:
    clear(batch.rows.audio)
    if add.bypasses:
        clear(batch.unfiltered)
    for index in range(add.voices.count):
        voice = items(add.voices, VOICE)[index]
        if voice.is_tapped or not voice.muted:
            _play_voice(add, index, work, batch)
