"""Modulation on the audio thread, once a quantum for each note: sources -> routes -> targets -> overrides.

What sounds for all notes at once, such as an effect, has LFOs of its own and takes the rest from the newest note.
"""

import math

from dsp.envelope import ENVELOPE, ENVELOPE_STATE, skip_envelope, start_envelope, step_envelope
from dsp.lfo import LFO, LFO_STATE, follow_tempo, start_lfo, step_lfo
from dsp.native.kernel import kernel, routine
from dsp.native.overrides import NUMBER, OVERRIDE
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, INT, LONG, SPAN, Array, Record, address_of, items, record, view
from dsp.noise import RANDOM
from engines.common.layer_kernel import LAYER_BLOCK
from engines.common.note import NOTE, SLOTS
from synth.model.modulation import NOTE_SOURCES

FIRST_GENERATOR = len(NOTE_SOURCES)  # a note's values are those sources, then the generators

GENERATOR = record(is_lfo=INT, lfo=LFO, envelope=ENVELOPE)
ROUTE = record(source=ADDRESS, target=LONG, amount=FLOAT, octaves=FLOAT)  # the source is a NUMBER
# A live number that routes move: its places in the patches, its value without them, and its limits.
TARGET = record(addresses=SPAN, base=FLOAT, low=FLOAT, high=FLOAT, added=DOUBLE, octaves=DOUBLE)
ROUTING = record(
    generators=SPAN,
    routes=SPAN,
    targets=SPAN,
    overrides=SPAN,  # for each slot, and then for all notes at once
    override_count=LONG,  # for each of those
    quantum_s=DOUBLE,
    newest_slot=LONG,  # for displays: the newest note's, SLOTS if there is none, and NOT_RUN at first
)
NOT_RUN = -1

GENERATOR_STATE = record(lfo=LFO_STATE, envelope=ENVELOPE_STATE)
ROUTING_STATE = record(
    generators=SPAN,  # for each slot, and then for all notes at once
    note_ids=(LONG, SLOTS),  # of the notes that they were started for
    values=SPAN,
    newest_values=SPAN,
    next_clock_s=DOUBLE,  # if the clock is not here, the instrument has been silent
    random=RANDOM,
)


@routine
def _step_lfo(lfo: Record, state: Record, is_released: bool, tick_s: float, block: Record, random: Record) -> float:
    follow_tempo(lfo, state, block.tempo, tick_s)
    return step_lfo(lfo, state, is_released, tick_s, random)


@routine
def _read_sources(routing: Record, state: Record, block: Record, slot: int, values: Array) -> None:
    note, offsets = items(block.notes, NOTE)[slot], items(block.notes, NOTE)[slot].offsets
    values[0], values[1], values[2] = note.velocity, offsets.release_velocity, math.log2(note.hz / 440)
    values[3], values[4], values[5] = offsets.pressure, offsets.timbre, offsets.bend
    generators, tick_s = items(routing.generators, GENERATOR), routing.quantum_s
    for index in range(len(generators)):
        generator, running = generators[index], items(state.generators, GENERATOR_STATE)[slot * len(generators) + index]
        if state.note_ids[slot] != note.note_id:
            start_lfo(generator.lfo, running.lfo, note.hz, tick_s, block.clock_s, state.random)
            start_envelope(generator.envelope, running.envelope, note.hz, tick_s)
            skip_envelope(generator.envelope, running.envelope, note.age_s / tick_s)
            running.lfo.age_s = note.age_s
        if generator.is_lfo:
            value = _step_lfo(generator.lfo, running.lfo, note.is_released, tick_s, block, state.random)
        else:
            value = step_envelope(generator.envelope, running.envelope, note.is_released, 1.0)
        values[FIRST_GENERATOR + index] = value
    state.note_ids[slot] = note.note_id


@routine
def _fill_overrides(routing: Record, slot: int, span: Record) -> None:
    """From the sources as they stand. Points `span` to the slot's overrides."""
    targets = items(routing.targets, TARGET)
    for target in targets:
        target.added = target.octaves = 0.0
    for route in items(routing.routes, ROUTE):
        value, target = view(route.source, NUMBER).value, targets[route.target]
        target.added += route.amount * value
        target.octaves += route.octaves * value

    overrides, count = items(routing.overrides, OVERRIDE)[slot * routing.override_count :], 0
    for target in targets:
        value = (target.base + target.added) * math.exp(min(target.octaves, 64.0) * math.log(2))
        for address in items(target.addresses, ADDRESS):
            overrides[count].address, overrides[count].value = address, min(max(value, target.low), target.high)
            count += 1
    span.address, span.count = address_of(overrides), count


@kernel(ROUTING, ROUTING_STATE, LAYER_BLOCK)
def modulate(routing: Record, state: Record, block: Record) -> None:
    notes, values, newest_values = (
        items(block.notes, NOTE),
        items(state.values, FLOAT),
        items(state.newest_values, FLOAT),
    )
    newest, newest_slot = 0, SLOTS
    for slot in range(len(notes)):
        if notes[slot].layers:
            _read_sources(routing, state, block, slot, values)
            _fill_overrides(routing, slot, notes[slot].overrides)
            if notes[slot].note_id > newest:
                newest, newest_slot = notes[slot].note_id, slot
                for index in range(len(values)):
                    newest_values[index] = values[index]

    for index in range(len(values)):
        values[index] = newest_values[index]
    generators, tick_s = items(routing.generators, GENERATOR), routing.quantum_s
    for index in range(len(generators)):
        lfo, running = generators[index].lfo, items(state.generators, GENERATOR_STATE)[SLOTS * len(generators) + index]
        if generators[index].is_lfo:
            if abs(block.clock_s - state.next_clock_s) > tick_s / 2:
                start_lfo(lfo, running.lfo, 440.0, tick_s, block.clock_s, state.random)
            values[FIRST_GENERATOR + index] = _step_lfo(lfo, running.lfo, False, tick_s, block, state.random)
    state.next_clock_s = block.clock_s + tick_s
    _fill_overrides(routing, SLOTS, block.overrides)
    routing.newest_slot = newest_slot
