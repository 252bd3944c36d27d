"""Which sound a song wants on each channel, at any place in it."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from synth.control.track import OTHER
from synth.midi.controls import CHANNELS, DRUM_CHANNEL, Control
from synth.realtime.event import Event, Kind
from synth.realtime.midi.message import PROGRAM_CHANGE
from synth.songs import words
from synth.studio.programs import program_request
from synth.studio.studio import ProgramRequest


class Choices(NamedTuple):
    """By channel, but for `is_xg`."""

    programs: tuple[ProgramRequest, ...]
    is_drums: tuple[bool, ...]
    is_xg: bool


def _after_reset(is_xg: bool) -> Choices:
    is_drums = tuple(channel == DRUM_CHANNEL for channel in range(CHANNELS))
    return Choices(tuple((0, 0, 0, each) for each in is_drums), is_drums, is_xg)


def _with_program(choices: Choices, channel: int, request: ProgramRequest) -> Choices:
    return choices._replace(programs=(*choices.programs[:channel], request, *choices.programs[channel + 1 :]))


def _with_drums(choices: Choices, channel: int, is_drums: bool) -> Choices:
    flags = (*choices.is_drums[:channel], is_drums, *choices.is_drums[channel + 1 :])
    return _with_program(choices, channel, (0, 0, 0, is_drums))._replace(is_drums=flags)


class ProgramMap:
    """`events` has those that each of the song's other messages becomes."""

    def __init__(self, song_words: np.ndarray, events: Sequence[Sequence[Event]]) -> None:
        self._first_presses: list[int] = words.first_presses(song_words).tolist()
        self._indices: list[int] = []  # of the words that change anything
        self._choices = [_after_reset(False)]  # before the first of those, and after each
        banks: dict[tuple[int, int], int] = {}  # by channel and controller
        indices = np.flatnonzero(words.chooses_sound(song_words) | ~words.has_channel(song_words))
        for index, word in zip(indices.tolist(), song_words[indices].tolist(), strict=True):
            now, channel, first = self._choices[-1], word & 0x0F, word >> 8 & 0x7F
            if word & 0xFF == OTHER:
                for event in events[word >> 8]:
                    if event.kind == Kind.RESET:
                        now, banks = _after_reset(bool(event.word)), {}
                    elif event.kind == Kind.DRUM_PART and now.is_drums[event.index] != bool(event.word):
                        now = _with_drums(now, event.index, bool(event.word))
            elif word & 0xF0 == PROGRAM_CHANGE:
                bank, fine = (banks.get((channel, control), 0) for control in (Control.BANK, Control.BANK_FINE))
                now = _with_program(now, channel, program_request(bank, fine, first, now.is_drums[channel], now.is_xg))
            else:
                banks[channel, first] = word >> 16
            if now != self._choices[-1]:
                self._indices.append(index)
                self._choices.append(now)
        self._length = len(song_words)

    def _before(self, index: int) -> Choices:
        return self._choices[bisect_left(self._indices, index)]

    def before(self, index: int) -> Choices:
        """A channel that is still to play its first note has that note's sound already, so that it is never late."""
        firsts = [first if index < first < self._length else index for first in self._first_presses]
        programs = tuple(self._before(first).programs[channel] for channel, first in enumerate(firsts))
        return self._before(index)._replace(programs=programs)
