"""From a key to its frequency: the session's tuning, and what MIDI messages lay over it.

Fine tuning is not in it: that reaches all notes at once, as an offset.
"""

import math

from dsp.native.kernel import routine
from dsp.native.records import Record, clear, view
from synth.midi.controls import KEYS
from synth.model.tuning import HIGHEST_HZ, LOWEST_HZ
from synth.realtime.midi.records import ABSENT, KEY_TABLE, MOST_TUNING_PROGRAMS


@routine
def cents_between(from_hz: float, to_hz: float) -> float:
    return 1200 * math.log2(to_hz / from_hz)


@routine
def _find_program(device: Record, number: int) -> int:
    for index in range(min(device.tuning_program_count, MOST_TUNING_PROGRAMS)):
        if device.tuning_programs[index].number == number:
            return index
    return ABSENT


@routine
def tune_key(device: Record, program: int, key: int, hz: float) -> None:
    index = _find_program(device, program)
    if index == ABSENT:
        index = device.tuning_program_count % MOST_TUNING_PROGRAMS
        device.tuning_program_count += 1
        clear(device.tuning_programs[index])
        device.tuning_programs[index].number = program
    device.tuning_programs[index].hz[key] = hz


@routine
def hz_of(part: Record, device: Record, key: int) -> float:
    """0 for a silent key. Drums ignore all tuning."""
    if part.is_drums:
        return 440 * 2 ** ((key - 69) / 12)
    pitches = part.pitches
    hz, moved_key = float(view(pitches.table, KEY_TABLE).hz[key]), key + pitches.transpose
    index = _find_program(device, pitches.program)
    if index != ABSENT and 0 <= moved_key < KEYS and device.tuning_programs[index].hz[moved_key]:
        hz = device.tuning_programs[index].hz[moved_key]
    hz *= 2 ** ((pitches.coarse_semitones + device.coarse_semitones + pitches.octave_cents[moved_key % 12] / 100) / 12)
    return hz if LOWEST_HZ <= hz <= HIGHEST_HZ else 0.0
