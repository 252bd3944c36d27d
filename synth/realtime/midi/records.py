"""The performance: all that MIDI messages have moved, as the audio thread keeps it."""

from collections import namedtuple
from enum import IntEnum
from typing import Any

from dsp.native.records import ADDRESS, BYTE, DOUBLE, LONG, record
from synth.midi.controls import CHANNELS, KEYS, Control, Rpn


def _as_numbers(members: type[IntEnum]) -> Any:
    """An enumeration as plain numbers, with which a kernel can index."""
    names: Any = namedtuple(members.__name__, list(members.__members__))  # type: ignore[misc]
    return names(*map(int, members))


CC, RPN = _as_numbers(Control), _as_numbers(Rpn)

ABSENT = -1  # a controller that never came, a channel that is none, an entry that is not in its list
RPN_COUNT = len(Rpn)
MOST_LISTED_KEYS = 512
MOST_TUNING_PROGRAMS = 64

REGISTERED = record(
    coarse=(LONG, RPN_COUNT),
    fine=(LONG, RPN_COUNT),
    is_given=(LONG, RPN_COUNT),
    group=LONG,  # these two select a parameter
    number=LONG,
    has_coarse=LONG,  # since it was selected
    early_fine=LONG,  # a fine value that came before its coarse one
)

# The values are kept as they came, so that a new instrument's laws apply to them.
CONTROLS = record(values=(DOUBLE, 128), bend=LONG, pressure=LONG, is_mono=LONG, registered=REGISTERED)

PITCHES = record(
    table=ADDRESS,  # a KEY_TABLE of the session's tuning, after transposition
    transpose=LONG,
    program=LONG,  # of the MIDI Tuning Standard: 128 times its bank, plus its number
    coarse_semitones=LONG,
    octave_cents=(DOUBLE, 12),  # from C upwards
)
KEY_TABLE = record(hz=(DOUBLE, KEYS))  # 0 where a key has no pitch

# A key, as it should sound.
STRIKE = record(
    key=LONG,  # as played; with `midi_velocity` it chooses the layers
    midi_velocity=LONG,
    hz=DOUBLE,
    velocity=DOUBLE,  # 0 to 1, after the part's response
    glide_cents=DOUBLE,  # the pitch starts this far from `hz`
    glide_s=DOUBLE,  # and closes in at a steady rate
)
GLIDER = record(hz=DOUBLE, cents=DOUBLE, time_s=DOUBLE, since_s=DOUBLE)  # the latest note's; `hz` is 0 before any

# Under MPE, the same key on two channels is two keys. A `key_id` tells them apart: see `key_id_of`.
_LISTED_KEY = record(key_id=LONG, midi_velocity=LONG, note_id=LONG, is_held=LONG, can_slur=LONG)
KEY_LIST = record(entries=(_LISTED_KEY, (MOST_LISTED_KEYS,)), count=LONG)  # the latest last
KEYBOARD = record(
    down=KEY_LIST,  # the keys that mono and legato can go back to
    running=KEY_LIST,  # the notes that a key or a pedal keeps from their release
    is_sustained=LONG,
    is_sostenuto_down=LONG,
    is_latched=(BYTE, (CHANNELS + 1) * KEYS),  # by the sostenuto pedal, for each key id
    glide_from_key=LONG,  # for the next note alone
    glider=GLIDER,
    strike=STRIKE,  # the latest
)

# What one note's own messages have moved. Pressure and timbre are ABSENT until they come.
EXPRESSION = record(bend=DOUBLE, bend_cents=DOUBLE, pressure=LONG, timbre=LONG)

# A channel under MPE. It is a member of a zone if its master is another channel.
_FINGER = record(master=LONG, range_cents=DOUBLE, bend=DOUBLE, pressure=LONG, timbre=LONG)
ZONES = record(
    fingers=(_FINGER, (CHANNELS,)),
    registered=(REGISTERED, (CHANNELS,)),
    member_counts=(LONG, CHANNELS),  # by master channel
    last_masters=(LONG, CHANNELS),  # where each channel's notes have gone so far
)

# For learned knobs, which pick up their parameters after a switch of scenes.
KNOBS = record(
    positions=(BYTE, (CHANNELS, 128)),  # by channel and controller: the last one plus 1, or 0 if none came
    is_loose=(BYTE, (CHANNELS, 128)),  # it moves nothing until it reaches its parameter's value
)

# What system exclusive messages have set for all parts.
_TUNING_PROGRAM = record(number=LONG, hz=(DOUBLE, KEYS))  # 0 where the session's tuning holds
DEVICE = record(
    gain=DOUBLE,
    fine_cents=DOUBLE,
    coarse_semitones=LONG,
    tuning_programs=(_TUNING_PROGRAM, (MOST_TUNING_PROGRAMS,)),
    tuning_program_count=LONG,  # it only grows: a new one beyond the limit replaces the oldest
)
