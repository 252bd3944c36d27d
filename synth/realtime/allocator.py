"""The voice allocator: gives each note a slot in its part's rack, and steals when there are too many."""

from dsp.lanes import LANES
from dsp.native.kernel import routine
from dsp.native.records import Record, address_of, clear, items, record, view
from engines.common.note import NOTE
from synth.model.session import PARTS
from synth.realtime.records import RACK

ANY_HZ = 0.0

_HAND_OVER_S = 0.03
_HOLDER = record(note=NOTE)  # a whole record can be assigned only as a field


@routine
def find_note(part: Record, name: int) -> int:
    """The address of a note that sounds and is not fading; else 0."""
    address = part.rack
    while address:
        rack = view(address, RACK)
        notes = items(rack.notes, NOTE)
        for slot in range(rack.slots_in_use):
            if notes[slot].note_id == name and notes[slot].layers and not notes[slot].is_fading:
                return address_of(notes[slot])
        address = rack.previous
    return 0


@routine
def fade_note(note: Record, step: float) -> None:
    note.is_fading, note.fade_step = True, -step
    if note.is_new:  # not heard yet
        note.layers = 0


@routine
def _is_missed_less(note: Record, other: Record) -> bool:
    """Released before held, then quiet before loud, then old before new."""
    if note.is_released != other.is_released:
        return note.is_released != 0
    return note.level < other.level if note.level != other.level else note.note_id < other.note_id


@routine
def make_room(mixer: Record, first_part: int, end_part: int, limit: int, hz: float) -> None:
    """Steals from these parts until they have fewer than `limit` notes at this pitch, which may be `ANY_HZ`."""
    while True:
        count, victim = 0, 0
        for part in range(first_part, end_part):
            address = mixer.parts[part].rack
            while address:
                rack = view(address, RACK)
                notes = items(rack.notes, NOTE)
                for slot in range(rack.slots_in_use):
                    note = notes[slot]
                    if note.layers and not note.is_fading and (hz == ANY_HZ or note.hz == hz):
                        count += 1
                        if not victim or _is_missed_less(note, view(victim, NOTE)):
                            victim = address_of(note)
                address = rack.previous
        if count >= limit:
            fade_note(view(victim, NOTE), mixer.work.fade_step)
        if count <= limit:
            return


@routine
def _free_slot(rack: Record) -> int:
    """The lowest, which keeps the lanes full. If stolen notes fill all the spare ones, the faintest of those."""
    notes = items(rack.notes, NOTE)
    faintest, faintest_level = 0, 1e30
    for slot in range(len(notes)):
        note = notes[slot]
        if not note.layers:
            return slot
        if note.is_fading and note.level < faintest_level:
            faintest, faintest_level = slot, note.level
    return faintest


@routine
def _take_slot(rack: Record) -> Record:
    slot = _free_slot(rack)
    rack.slots_in_use = max(rack.slots_in_use, (slot // LANES + 1) * LANES)
    return items(rack.notes, NOTE)[slot]


@routine
def hand_over(mixer: Record, old: Record, event: Record) -> None:
    """Cross-fades a note to its part's current rack, where it carries on from the same place in its envelopes."""
    note, step = _take_slot(view(mixer.parts[event.part].rack, RACK)), mixer.work.quantum_s / _HAND_OVER_S
    view(address_of(note), _HOLDER).note = old
    note.layers, note.is_new, note.fade, note.fade_step = event.word, True, 0.0 if old.age_s else 1.0, step
    fade_note(old, step)


@routine
def aim_note(note: Record, event: Record, quantum_s: float) -> None:
    note.hz, note.velocity = event.hz, event.value
    note.glide_cents = event.glide_cents if event.glide_s > 0 else 0.0
    note.glide_step_cents = abs(note.glide_cents) * quantum_s / max(event.glide_s, quantum_s)


@routine
def start_note(mixer: Record, event: Record) -> None:
    part = mixer.parts[event.part]
    if not part.rack or not event.word:
        return
    rack = view(part.rack, RACK)
    if rack.notes_per_key:
        make_room(mixer, event.part, event.part + 1, rack.notes_per_key, float(event.hz))
    make_room(mixer, event.part, event.part + 1, part.voice_limit, ANY_HZ)
    make_room(mixer, 0, PARTS, max(mixer.polyphony, 1), ANY_HZ)
    note = _take_slot(rack)
    clear(note)
    note.note_id, note.layers, note.is_new, note.fade, note.level = event.target, event.word, True, 1.0, 1e9
    aim_note(note, event, mixer.work.quantum_s)
