"""The audio thread's reading of resets, held against Python's."""

import random

import mido
import numpy as np

from dsp.native.kernel import kernel
from dsp.native.records import BYTE, LONG, SPAN, items, record
from dsp.native.setup import span_of
from synth.control.messages import events_of
from synth.live.resets import OBEYED_KINDS, read_reset
from synth.realtime.event import EVENT, Event, Kind

FOUND = record(is_found=LONG)
SEEDS = [
    *("7E 7F 09 01", "7E 00 09 03", "41 10 42 12 40 00 7F 00 41", "41 10 42 12 00 00 7F 00 01"),
    *("41 10 42 12 40 11 15 02 18", "41 10 42 12 40 1A 13 01 01 00 00 18", "41 10 42 12 40 10 15 01 18"),
    *("43 10 4C 00 00 7E 00", "43 1F 4C 00 00 7F 00", "43 10 4C 08 03 07 01", "43 10 4C 08 0F 05 00 00 00"),
]


@kernel(SPAN, EVENT, FOUND)
def read(data, event, found):
    found.is_found = read_reset(items(data, BYTE), event)


def obeyed(data):
    array, event, found = np.array(data, BYTE), np.zeros((), EVENT), np.zeros((), FOUND)
    read(np.array(span_of(array), SPAN), event, found)
    return [Event(*event.item()[2:])] if found["is_found"] else []


def test_the_kernel_finds_what_python_finds_in_messages_near_the_real_ones():
    dice, found = random.Random(1), set()
    for _ in range(20_000):
        body = list(bytes.fromhex(dice.choice(SEEDS)))
        for _ in range(dice.randrange(3)):
            at = dice.randrange(len(body))
            body[at] = dice.choice([dice.randrange(128), (body[at] + dice.choice([-1, 1])) % 128])
        body = (body + dice.choices(range(3), k=2))[: len(body) + dice.choice([0, 0, 0, -4, -2, -1, 1, 2])]
        message = mido.Message("sysex", data=body)
        events = [each for each in events_of(message) if each.kind in OBEYED_KINDS]
        assert obeyed(message.bytes()) == events, message.hex()
        found.update(events)
    assert {each.index for each in found} == set(range(16))
    assert {(each.kind, each.word) for each in found} == {(kind, word) for kind in OBEYED_KINDS for word in (0, 1)}


def test_a_system_reset_counts_and_a_broken_message_does_not():
    assert obeyed([0xFF]) == [Event(Kind.RESET)]
    for broken in "F0 7E 7F 09 01", "F0 7E FF 09 01 F7", "F0 7E 7F 09 01 00", "F0", "FF 00":
        assert obeyed(list(bytes.fromhex(broken))) == []
