"""A song to play along with."""

import itertools
from collections.abc import Iterable, Iterator

import mido

from synth.formats.midi_file import Song
from synth.midi.controls import DRUM_CHANNEL
from synth.midi.kinds import chooses_sound, is_press
from synth.songs.rendering import timed_messages
from synth.synthesizer import Synth

_CHANNELS = range(16)

Timed = tuple[int, mido.Message]


class Backing:
    """Keyboards send on the first channel, so the song's part there moves to a channel that is free.

    If none is, it stays, and gives up its choice of sound. With `is_as_written`, all parts stay and give that up.
    """

    def __init__(self, song: Song, sample_rate: int, is_as_written: bool = False) -> None:
        self.length_s = song.length_s
        self._sample_rate = sample_rate
        self._first_sounds: list[mido.Message] = []
        used: set[int] = set()
        for _, message in song.events:
            if is_press(message):
                used.add(message.channel)
            elif chooses_sound(message) and message.channel not in used:
                self._first_sounds.append(message)
        self._moves = {channel: channel for channel in used}
        if 0 in used and not is_as_written:
            self._moves[0] = max(set(_CHANNELS) - used - {DRUM_CHANNEL}, default=0)
        self._own_channels = set() if is_as_written else set(self._moves.values()) - {0}
        for channel in used - {each.channel for each in self._first_sounds if each.type == "program_change"}:
            self._first_sounds.append(mido.Message("program_change", channel=channel))
        self._messages = self._moved(timed_messages(song, sample_rate))
        self._next: Timed | None = None
        self._start_frame = self._frame = 0

    def cue(self, synth: Synth) -> None:
        """Loads the song's sounds before the synthesizer goes live, where the first notes would not wait for them."""
        for frame, message in self._messages:
            if is_press(message) or frame:
                self._messages = itertools.chain([(frame, message)], self._messages)
                break
            synth.send(message)
        for _, message in self._moved((0, message) for message in self._first_sounds):
            synth.send(message)

    def start(self, frame: int) -> None:
        self._start_frame = frame
        self._messages = itertools.chain([(0, mido.Message("start"))], self._messages)
        self._next = next(self._messages)

    @property
    def played_s(self) -> float:
        return min(max(self._frame - self._start_frame, 0) / self._sample_rate, self.length_s)

    def due(self, frame: int) -> Iterator[Timed]:
        """The messages up to `frame` that have not been given yet, each with its own frame."""
        self._frame = frame
        while self._next and (due_frame := self._start_frame + self._next[0]) <= frame:
            yield due_frame, self._next[1]
            self._next = next(self._messages, None)

    def _moved(self, messages: Iterable[Timed]) -> Iterator[Timed]:
        for frame, message in messages:
            if not hasattr(message, "channel"):
                yield frame, message
                continue
            channel = self._moves.get(message.channel)
            if channel is not None and (channel in self._own_channels or not chooses_sound(message)):
                yield frame, message if channel == message.channel else message.copy(channel=channel)
