"""A note is running while its key is held or a pedal sustains it. Every way out of that ends in a release."""

from dsp.native.kernel import routine
from dsp.native.records import Record, clear, view
from synth.realtime.allocator import fade_voice
from synth.realtime.midi.controls import is_on
from synth.realtime.midi.key_list import append_entry, last_on_key, remove_entry
from synth.realtime.midi.records import ABSENT, CC, MOST_LISTED_KEYS
from synth.realtime.records import VOICE
from synth.realtime.voices import find_voice

_MOST_ON_A_KEY = 16  # some senders never send a note-off


@routine
def release_note(part: Record, index: int) -> None:
    running = part.keyboard.running
    address = find_voice(part, running.entries[index].note_id)
    if address:
        view(address, VOICE).is_released = True
    remove_entry(running, index)


@routine
def _is_kept(keyboard: Record, key_id: int) -> bool:
    return bool(keyboard.is_sustained or keyboard.is_latched[key_id])


@routine
def add_note(part: Record, key_id: int, note_id: int) -> None:
    """A key that is struck again takes over from its sustained note, as a string does."""
    running, count = part.keyboard.running, 1
    for index in range(running.count - 1, -1, -1):
        if running.entries[index].key_id == key_id:
            count += 1
            if not running.entries[index].is_held or count > _MOST_ON_A_KEY:
                release_note(part, index)
    if running.count == MOST_LISTED_KEYS:
        release_note(part, 0)
    append_entry(running, key_id).note_id = note_id


@routine
def lift_notes(part: Record, key_id: int) -> None:
    """The key comes up. Of several notes on it, a pedal keeps only the latest."""
    running = part.keyboard.running
    kept = last_on_key(running, key_id) if _is_kept(part.keyboard, key_id) else ABSENT
    for index in range(running.count - 1, -1, -1):
        if running.entries[index].key_id == key_id:
            running.entries[index].is_held = False
            if index != kept:
                release_note(part, index)


@routine
def lift_all(part: Record) -> None:
    running, index = part.keyboard.running, 0
    part.keyboard.down.count = 0
    while index < running.count:
        if running.entries[index].is_held:
            lift_notes(part, running.entries[index].key_id)
            index = 0
        else:
            index += 1


@routine
def follow_pedals(part: Record) -> None:
    keyboard, running, receives_pedal = part.keyboard, part.keyboard.running, part.settings.receives_pedal != 0
    is_sostenuto_down = receives_pedal and is_on(part, CC.SOSTENUTO)
    if is_sostenuto_down != keyboard.is_sostenuto_down:
        clear(keyboard.is_latched)
        for index in range(running.count):
            if is_sostenuto_down and running.entries[index].is_held:
                keyboard.is_latched[running.entries[index].key_id] = True
    keyboard.is_sustained, keyboard.is_sostenuto_down = receives_pedal and is_on(part, CC.SUSTAIN), is_sostenuto_down
    for index in range(running.count - 1, -1, -1):
        if not running.entries[index].is_held and not _is_kept(keyboard, running.entries[index].key_id):
            release_note(part, index)


@routine
def limit_keys(part: Record, fade_step: float) -> None:
    """Fades the notes of the keys that were struck longest ago."""
    running, keys = part.keyboard.running, 0
    if running.count <= part.settings.key_limit:
        return
    for index in range(running.count - 1, -1, -1):
        entry = running.entries[index]
        latest = last_on_key(running, entry.key_id)
        keys += latest == index
        if latest == index and keys > part.settings.key_limit:
            address = find_voice(part, entry.note_id)
            if address:
                fade_voice(view(address, VOICE), fade_step)
            remove_entry(running, index)
