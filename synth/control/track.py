"""MIDI messages in order of time, as arrays that the audio thread can read."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import mido
import numpy as np
from mido.frozen import freeze_message

from synth.realtime.event import Event

OTHER = 0xF0  # the low byte of a word that stands for anything but a channel message


class Repeat(NamedTuple):
    """The end of a track, which is played only while its playback is repeating, and then again and again."""

    first_word: int
    frames: int  # from one time to the next


class Track(NamedTuple):
    """One 32-bit word for each message.

    A channel message is `status | data1 << 8 | data2 << 16`. Any other, such as a sysex or a tempo, is
    `OTHER | index << 8`, and stands for `others[index]`. That may also be an event for which MIDI has no message.
    """

    frames: np.ndarray  # int64, sorted, counted from the track's start
    words: np.ndarray  # uint32
    others: Sequence[mido.Message | Event]
    repeat: Repeat | None = None


def word_of(message: mido.Message | Event, others: list[mido.Message | Event]) -> int:
    """A message that does not fit in a word is appended to `others`."""
    if not isinstance(message, Event) and not message.is_meta and hasattr(message, "channel"):
        return int.from_bytes(message.bytes(), "little")
    others.append(message)
    return OTHER | (len(others) - 1) << 8


def message_of(word: int, others: Sequence[mido.Message]) -> mido.Message:
    return others[word >> 8] if word & 0xFF == OTHER else _channel_message(word)


@functools.lru_cache(4096)
def _channel_message(word: int) -> mido.Message:
    """Music repeats the same few messages, and mido is slow to check them. They are shared, so they are frozen."""
    length = 2 if word & 0xF0 in (0xC0, 0xD0) else 3  # program change and channel pressure have one data byte
    return freeze_message(mido.Message.from_bytes(word.to_bytes(3, "little")[:length]))
