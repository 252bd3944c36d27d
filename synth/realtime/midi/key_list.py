"""Lists of keys, in the order in which they were struck."""

from dsp.native.kernel import routine
from dsp.native.records import Record
from synth.midi.controls import KEYS
from synth.realtime.midi.records import ABSENT


@routine
def key_id_of(key: int, member: int) -> int:
    """`member` is the channel, if the note has one to itself under MPE, or else ABSENT."""
    return key + KEYS * (member - ABSENT)


@routine
def member_of(key_id: int) -> int:
    return key_id // KEYS + ABSENT


@routine
def last_on_key(keys: Record, key_id: int) -> int:
    """The index of the key's latest entry, or ABSENT."""
    for index in range(keys.count - 1, -1, -1):
        if keys.entries[index].key_id == key_id:
            return index
    return ABSENT


@routine
def remove_entry(keys: Record, index: int) -> None:
    keys.count -= 1
    for later in range(index, keys.count):
        keys.entries[later] = keys.entries[later + 1]


@routine
def append_entry(keys: Record, key_id: int) -> Record:
    """The list must have room."""
    entry = keys.entries[keys.count]
    entry.key_id, entry.is_held, entry.can_slur = key_id, True, True
    keys.count += 1
    return entry
