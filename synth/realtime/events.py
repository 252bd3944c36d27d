"""What each event does on the audio thread."""

from dsp.native.kernel import kernel, routine
from dsp.native.records import FLOAT, LONG, Record, acquire, address_of, items, publish, record, view
from engines.common.note import NOTE, OFFSET_VALUES
from synth.model.session import INSERTION_EFFECTS, PARTS, SYSTEM_EFFECTS
from synth.realtime.allocator import ANY_HZ, aim_note, fade_note, find_note, hand_over, make_room, start_note
from synth.realtime.rack import install_rack, silence_rack
from synth.realtime.records import MASTER, MIXER, RACK
from synth.realtime.ring import CAPACITY, EVENT, Kind
from synth.realtime.slot import hush_slot, install_unit
from synth.realtime.unit import SLOT

_WORD = record(word=LONG)
_VALUE = record(value=FLOAT)


@routine
def _change_note(mixer: Record, event: Record) -> None:
    address = find_note(mixer.parts[event.part], event.target)
    if not address:
        if event.kind == Kind.SLUR:
            start_note(mixer, event)
        return
    note = view(address, NOTE)
    if event.kind == Kind.SLUR:
        aim_note(note, event, mixer.work.quantum_s)
    elif event.kind == Kind.RELEASE:
        note.is_released = True
    elif event.kind == Kind.FADE:
        fade_note(note, mixer.work.fade_step)
    elif event.kind == Kind.HAND_OVER:
        hand_over(mixer, note, event)
    elif event.kind == Kind.SET_VELOCITY:
        note.velocity = event.value
    else:
        view(address_of(note.own_offsets), OFFSET_VALUES).values[event.word] = event.value


@routine
def _silence_part(mixer: Record, index: int) -> None:
    part = mixer.parts[index]
    address = part.rack
    while address:
        silence_rack(view(address, RACK), mixer.work.fade_step)
        address = view(address, RACK).previous
    for number in range(INSERTION_EFFECTS):
        insertion = mixer.insertions[number]
        if insertion.place == index or (insertion.place == MASTER and part.rack):
            hush_slot(insertion.slot, insertion.place == MASTER)
    fed = 0  # a bit for each system effect that the part reaches, also through another
    for number in range(SYSTEM_EFFECTS):
        if part.sends[number].target or fed >> number & 1:
            hush_slot(mixer.systems[number].slot, True)
            for later in range(number + 1, SYSTEM_EFFECTS):
                if mixer.systems[number].sends[later].target:
                    fed |= 1 << later


@routine
def _apply(mixer: Record, event: Record) -> None:
    if event.kind == Kind.START:
        start_note(mixer, event)
    elif event.kind == Kind.STORE_VALUE:
        view(event.target, _VALUE).value = event.value
    elif event.kind == Kind.STORE_WORD:
        view(event.target, _WORD).word = event.word
    elif event.kind == Kind.SILENCE_PART:
        _silence_part(mixer, event.part)
    elif event.kind == Kind.INSTALL_UNIT:
        is_in_use = mixer.is_sounding if event.part == MASTER else mixer.parts[event.part].is_sounding
        install_unit(view(event.target, SLOT), event.word, is_in_use != 0)
    elif event.kind == Kind.INSTALL_RACK:
        install_rack(mixer.parts[event.part], event.target, mixer.work.fade_step)
    else:
        _change_note(mixer, event)


@kernel(MIXER, _WORD, _WORD)
def apply_events(mixer: Record, _: Record, __: Record) -> None:
    """Those that are due by the next quantum, in the order in which they were posted."""
    ring = mixer.ring
    events, read, written = items(ring.events, EVENT), ring.read, acquire(ring, "written")
    while read < written and events[read % CAPACITY].frame <= mixer.frames_mixed:
        _apply(mixer, events[read % CAPACITY])
        read += 1
    publish(ring, "read", read)
    if mixer.voices > mixer.polyphony:
        make_room(mixer, 0, PARTS, max(mixer.polyphony, 1) + 1, ANY_HZ)
