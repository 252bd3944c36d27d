"""A part's voices: finding them, and handing what MIDI has done to each over to its note, at the note's own time.

A note that began in the middle of a quantum is rendered that many frames late. An event reaches it at the start of its
own next quantum, so a phrase sounds the same on whichever frame it begins.
"""

from dsp.native.kernel import routine
from dsp.native.records import Record, address_of, items, view
from dsp.quantum import QUANTUM
from engines.common.note import NOTE, OFFSET_COUNT, OFFSET_VALUES
from synth.realtime.records import RACK, VOICE


@routine
def _voice_from(address: int, first_slot: int) -> int:
    while address:
        rack = view(address, RACK)
        for slot in range(first_slot, rack.slots_in_use):
            if items(rack.notes, NOTE)[slot].layers:
                return int(address_of(items(rack.voices, VOICE)[slot]))
        address, first_slot = rack.previous, 0
    return 0


@routine
def first_voice(part: Record) -> int:
    """With `next_voice`, the addresses of all that sound, also in racks that ring out. After the last comes 0."""
    return _voice_from(part.rack, 0)


@routine
def next_voice(voice: Record) -> int:
    return _voice_from(voice.rack, voice.slot + 1)


@routine
def find_voice(part: Record, note_id: int) -> int:
    """The address of one that sounds and is not fading; else 0."""
    address = first_voice(part)
    while address:
        note = view(view(address, VOICE).note, NOTE)
        if note.note_id == note_id and not note.is_fading:
            break
        address = next_voice(view(address, VOICE))
    return address


@routine
def _ready_note(part: Record, voice: Record, quantum_s: float) -> None:
    note, strike = view(voice.note, NOTE), voice.strike
    note.hz, note.velocity, note.is_released = strike.hz, strike.velocity, voice.is_released
    if voice.is_struck:
        note.glide_cents, voice.is_struck = strike.glide_cents, False
        note.glide_step_cents = abs(strike.glide_cents) * quantum_s / max(strike.glide_s, quantum_s)
    note.fade = min(max(note.fade + note.fade_step, 0.0), 1.0)
    shared = view(address_of(part.offsets), OFFSET_VALUES).values
    own = view(address_of(note.own_offsets), OFFSET_VALUES).values
    offsets = view(address_of(note.offsets), OFFSET_VALUES).values
    for index in range(OFFSET_COUNT):
        offsets[index] = shared[index] + own[index]
    voice.next_frame += QUANTUM
    voice.is_heard = True


@routine
def ready_notes(part: Record, end_frame: int, quantum_s: float) -> None:
    """Those whose next quantum begins before `end_frame`."""
    address = first_voice(part)
    while address:
        voice = view(address, VOICE)
        if voice.next_frame < end_frame:
            _ready_note(part, voice, quantum_s)
        address = next_voice(voice)
