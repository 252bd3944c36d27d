"""The sample loops of ADsynth: table oscillators and their modulation. Lanes are consecutive frames."""

from dsp.lane_math import running_total
from dsp.lanes import (
    LANES,
    Lanes,
    Words,
    from_bits,
    gather_pairs,
    lane_numbers,
    lane_of,
    load,
    nearest,
    spread,
    spread_word,
    store,
    stride_pairs,
    to_float,
    to_word,
)
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import FLOAT, Array, Record, items
from dsp.quantum import QUANTUM
from engines.add.records import ADD_STATE, COPIES, NO_VOICE, VOICE, VOICE_STATE
from engines.add.unison import as_phase, copy_count
from engines.add.voice import MODULATION


@inlined
def _between(pairs: tuple[Lanes, Lanes], size_bits: int, phases: Words) -> Lanes:
    here, ahead = pairs
    per_phase = from_bits(spread_word(127 - 32 + size_bits) << 23)  # 2 ^ (size_bits - 32)
    return here + (ahead - here) * (to_float(phases & (0xFFFFFFFF >> size_bits)) * per_phase)


@inlined
def _read(samples: Array, size_bits: int, phases: Words) -> Lanes:
    return _between(gather_pairs(samples, phases >> (32 - size_bits)), size_bits, phases)


@inlined
def _read_steadily(samples: Array, size_bits: int, phase: int, step: int, phases: Words) -> Lanes:
    """The same, and quicker, where `phases` are `_frames_from(phase, step)`."""
    return _between(stride_pairs(samples, phase, step, 32 - size_bits), size_bits, phases)


@inlined
def _frames_from(phase: int, step: int) -> Words:
    return to_word(lane_numbers()) * step + phase


@inlined
def add_copy(total: Array, frame: int, sound: Lanes, left: float, right: float, is_first: bool) -> None:
    store(total, (0, frame), sound * left if is_first else load(total, (0, frame)) + sound * left)
    store(total, (1, frame), sound * right if is_first else load(total, (1, frame)) + sound * right)


@inlined
def _add_plain_copy(table: Record, group: Record, lane: int, total: Array, is_first: bool) -> None:
    samples, size_bits, phase, step = items(table.samples, FLOAT), table.size_bits, group.phase[lane], group.step[lane]
    phases, left, right = _frames_from(phase, step), group.gains[0, lane], group.gains[1, lane]
    for frame in range(0, QUANTUM, LANES):
        sound = _read_steadily(samples, size_bits, phase + frame * step, step, phases)
        add_copy(total, frame, sound, left, right, is_first)
        phases += step * LANES


@routine
def add_plain_copies(voice: Record, state: Record, total: Array) -> None:
    copies = items(state.copies, COPIES)
    _add_plain_copy(state.table, copies[0], 0, total, True)
    for copy in range(1, voice.unison):
        _add_plain_copy(state.table, copies[copy // LANES], copy % LANES, total, False)


@routine
def _run_modulator(state: Record, phase: int, step: int, frames: int, signal: Array) -> None:
    samples, size_bits = items(state.modulator_table.samples, FLOAT), state.modulator_table.size_bits
    phases = _frames_from(phase, step)
    for frame in range(0, frames, LANES):
        store(signal, frame, _read_steadily(samples, size_bits, phase + frame * step, step, phases))
        phases += step * LANES


@inlined
def _add_modulated_copy(kind: int, voice: Record, work: Record, state: Record, group: Record, copy: int) -> None:
    """Called with a constant `kind`, so that each has a loop of its own."""
    lane, frames = copy % LANES, QUANTUM * voice.oversampling
    samples, size_bits = items(state.table.samples, FLOAT), state.table.size_bits
    step, left, right = group.step[lane], group.gains[0, lane], group.gains[1, lane]
    level, phases = voice.modulator.level, _frames_from(group.phase[lane], step)
    if voice.copies_per_member == 2 and copy % 2:
        level, phases = -level, phases + as_phase(spread(voice.modulator.pulse_width))
    slope = (state.depth - state.last_depth) / frames
    depth, drift = state.last_depth + lane_numbers() * slope, spread(group.drift[lane])
    for frame in range(0, frames, LANES):
        signal = load(work.modulation, frame) * level
        if kind == MODULATION.phase:
            sound = _read(samples, size_bits, phases + as_phase(signal * depth))
        elif kind == MODULATION.frequency:
            cycles = drift + running_total(signal * depth)
            drift = spread(lane_of(cycles - nearest(cycles), LANES - 1))
            sound = _read(samples, size_bits, phases + as_phase(cycles))
        else:
            sound = _read(samples, size_bits, phases)
            sound += depth * ((signal if kind == MODULATION.morph else sound * signal) - sound)
        add_copy(work.sum, frame, sound, left, right, copy == 0)
        phases += step * LANES
        depth += slope * LANES
    group.next_drift[lane] = lane_of(drift, 0)


@kernel(VOICE, ADD_STATE, VOICE_STATE)
def add_modulated_copies(voice: Record, work: Record, state: Record) -> None:
    """A kernel of its own, so that only instruments with a modulator wait for it to be compiled."""
    copies, kind = items(state.copies, COPIES), voice.modulator.type
    for copy in range(copy_count(voice)):
        group, lane = copies[copy // LANES], copy % LANES
        if voice.modulator.from_voice == NO_VOICE:
            phase, step = group.modulator_phase[lane], group.modulator_step[lane]
            _run_modulator(state, phase, step, QUANTUM * voice.oversampling, work.modulation)
        if kind == MODULATION.morph:
            _add_modulated_copy(MODULATION.morph, voice, work, state, group, copy)
        elif kind == MODULATION.ring:
            _add_modulated_copy(MODULATION.ring, voice, work, state, group, copy)
        elif kind == MODULATION.frequency:
            _add_modulated_copy(MODULATION.frequency, voice, work, state, group, copy)
        else:
            _add_modulated_copy(MODULATION.phase, voice, work, state, group, copy)
