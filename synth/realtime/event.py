"""The contract between the threads: events go to the audio thread by one ring, and reports return by another."""

from enum import IntEnum
from typing import NamedTuple

from dsp.native.kernel import routine
from dsp.native.records import DOUBLE, LONG, SPAN, Record, acquire, items, publish, record

RING_CAPACITY = 8192
AT_ONCE = -1  # as an event's frame: it passes all that wait for their time


class Kind(IntEnum):
    """What an event does. The comments name the fields that it reads."""

    # These can wait for a frame, and keep their order within it.
    MESSAGE = 0  # `word`, a MIDI message; `target`, its flags
    SET = 1  # `value`, into the target at `index`, if not ABSENT; `word`, a ticket for the report
    TEMPO = 2  # `value`, in beats a minute
    RESET = 3  # `word`, whether it is XG's
    DRUM_PART = 4  # `index`, a channel; `word`, whether it is drums
    MASTER_VOLUME = 5  # `value`, from 0 to 1
    FINE_TUNING = 6  # `value`, in cents
    COARSE_TUNING = 7  # `word`, in semitones
    OCTAVE_TUNING = 8  # `value` cents for pitch class `index`; `target`, a bit a channel; `word`, whether notes follow
    KEY_TUNING = 9  # `value` Hz for key `index` of tuning program `target`; `word`, whether notes follow
    REST = 10  # ends the performance; `target`, a bit for each channel
    # These are posted AT_ONCE.
    BEAT = 11  # `value`, the place in the song at frame `word`; in a track that is AT_ONCE, for its own frame
    PANIC = 12
    POWER_ON = 13  # drops all that waits, and all that messages have moved
    TUNE_PART = 14  # the part at `index`, by the KEY_TABLE at `target`, which is transposed by `word`
    INSTALL_RACK = 15  # the rack at `target`, into the part at `index`; `word`, whether it is an edit that notes follow
    INSTALL_UNIT = 16  # the unit at `word`, into the slot at `target`; the INT at `index` says if sound passes there
    PLAY_TRACK = 17  # the one at `target`
    GROW_QUEUE = 18  # into room for `word` events at `target`
    START_SCENE = 19  # the one at `target`; knobs act at once
    SWITCH_SCENE = 20  # the same, and knobs pick up; `word`, if not 0, the step of the set list that it confirms
    SETTLE = 21  # nothing but what follows from the stores before it
    STORE_FLOAT = 22  # `value`, at `target`
    STORE_INT = 23  # `word`, at `target`
    STORE_LONG = 24


# A message's flags.
CAN_BE_LEARNED = 1
IS_NEWS = 2  # it did not come through Python, which wants to hear of it


class Event(NamedTuple):
    kind: int
    index: int = 0  # type: ignore[assignment]
    target: int = 0
    word: int = 0
    value: float = 0


class Report(IntEnum):
    """What Python is told. Offline, the timeline stands still until Python has dealt with any but the first."""

    HEARD = 0  # `word`, a message that IS_NEWS
    MESSAGE = 1  # `word`, one that Python interprets: clock and NRPN
    PROGRAM = 2  # part `index`; `word`'s bytes: program, bank and fine bank
    RESET = 3  # these three as in their events
    DRUM_PART = 4
    SET = 5
    LEARNED = 6  # `word`, the control change that MIDI learn has waited for
    TURNED = 7  # `word`, a control change that has a binding
    NO_INSTRUMENT = 8  # a note waits for part `index` to get one
    NO_SYSTEM_EFFECTS = 9  # something is sent to them, and they are not loaded
    STEP = 10  # a program change has named the set list's entry `index`; `word` counts the steps


EVENT = record(frame=LONG, order=LONG, kind=LONG, index=LONG, target=LONG, word=LONG, value=DOUBLE)
REPORT = record(frame=LONG, kind=LONG, index=LONG, word=LONG)
RING = record(entries=SPAN, written=LONG, read=LONG)  # for one writer and one reader; the counts only grow


@routine
def report(mixer: Record, kind: Report, index: int, word: int) -> None:
    """If Python stalls while a device plays, what it only hears of is dropped first."""
    ring = mixer.reports
    unread = ring.written - acquire(ring, "read")
    if unread < (RING_CAPACITY * 3 // 4 if kind == Report.HEARD else RING_CAPACITY):
        entry = items(ring.entries, REPORT)[ring.written % RING_CAPACITY]
        entry.frame, entry.kind, entry.index, entry.word = mixer.timeline.frame, kind.value, index, word
        publish(ring, "written", ring.written + 1)
    if not mixer.is_live and (kind != Report.HEARD or unread > RING_CAPACITY // 2):
        mixer.timeline.is_waiting = True
