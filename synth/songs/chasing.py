"""A song from any place in it: first comes all that it had set up by then, as if it had played that far."""

from collections.abc import Iterator

import numpy as np

from synth.control.messages import events_of
from synth.control.performance import rest_event
from synth.control.track import Repeat, Track, word_of
from synth.formats.midi_file import DEFAULT_BEAT_US, Song
from synth.midi.controls import DATA_ENTRY, Control
from synth.model.banks import DRUM_BANK, GENERAL_MIDI_BANK, MELODIC_BANK
from synth.realtime.event import AT_ONCE, Event, Kind
from synth.realtime.midi.message import BEND, CONTROL_CHANGE, PRESSURE, PROGRAM_CHANGE
from synth.songs import words
from synth.songs.overlaps import untangled
from synth.songs.programs import Choices, ProgramMap

_SHORTEST_S = 0.1  # so that a loop takes time
_IN_ORDER = [*DATA_ENTRY, Control.RESET]  # what one of these means depends on those before it


def _control(channel: int, control: int, value: int) -> int:
    return CONTROL_CHANGE | channel | control << 8 | value << 16


def _lasting(before: np.ndarray) -> np.ndarray:
    """Those of these words that still have an effect at their end: the last of each controller, and all data entry."""
    kinds, controls = before & 0xF0, words.key_of(before)
    is_control = kinds == CONTROL_CHANGE
    indices = np.flatnonzero(is_control | (kinds == BEND) | (kinds == PRESSURE))
    latest = np.full(1 << 16, -1)
    np.maximum.at(latest, before[indices] & np.where(is_control[indices], 0xFFFF, 0xFF), indices)
    is_kept = is_control & np.isin(controls, _IN_ORDER)
    is_kept[latest[latest >= 0]] = True
    is_kept[is_control & (controls == Control.ALL_SOUND_OFF)] = False
    for index in np.flatnonzero(is_kept & is_control & (controls == Control.GLIDE_FROM)):  # it is for one note
        later = before[index:]
        is_kept[index] = not (words.is_press(later) & (words.channel_of(later) == before[index] & 0x0F)).any()
    return np.asarray(before[is_kept])


class SeekableSong:
    """Its tracks begin and end by resting the song's channels. Notes that began before a track's start are not in it.

    What comes before the first note counts as set up already, so a reset there neither cuts tails nor reloads sounds.
    """

    def __init__(self, song: Song, sample_rate: int) -> None:
        song = untangled(song)
        self._words, self._others, self._sample_rate = song.words, song.others, sample_rate
        self._frames = np.rint(song.times_s * sample_rate).astype(np.int64)
        self.length_frames = round(song.times_s.max(initial=max(song.length_s, _SHORTEST_S)) * sample_rate)
        self.channels = sorted(words.channels_in(song.words[words.has_channel(song.words)]))
        self._first_press = int(words.first_presses(song.words).min())

        events = [events_of(message) for message in song.others]
        self._programs = ProgramMap(song.words, events)
        indices = np.flatnonzero(~words.has_channel(song.words)).tolist()
        placed = [(index, event) for index in indices for event in events[song.words[index] >> 8]]
        self._system = [(index, event) for index, event in placed if event.kind not in (Kind.TEMPO, Kind.DRUM_PART)]
        tempos = [(index, event.value) for index, event in placed if event.kind == Kind.TEMPO]
        self._tempo_indices = np.array([index for index, _ in tempos], int)
        self._bpms = np.array([60e6 / DEFAULT_BEAT_US, *(bpm for _, bpm in tempos)])

    def _index_at(self, frame: int) -> int:
        return int(np.searchsorted(self._frames, frame))

    def choices_at(self, frame: int) -> Choices:
        return self._programs.before(max(self._index_at(frame), self._first_press))

    def track_from(self, frame: int) -> Track:
        others = list(self._others)
        return Track(*self._pass_from(frame, others), others)

    def repeatable_track_from(self, frame: int) -> Track:
        """The same, with the whole song as its `repeat`."""
        others = list(self._others)
        (frames, first), (whole_frames, whole) = self._pass_from(frame, others), self._pass_from(0, others)
        frames = np.concatenate([frames, whole_frames + frames[-1]])
        return Track(frames, np.concatenate([first, whole]), others, Repeat(len(first), self.length_frames))

    def _pass_from(self, frame: int, others: list[Event]) -> tuple[np.ndarray, np.ndarray]:
        """The frames and words from there to the end."""
        start = self._index_at(frame)
        chased, rest = max(start, self._first_press), word_of(rest_event(self.channels), others)
        opening = [rest, *(word_of(event, others) for event in self._tempo_at(frame))]
        opening += self._choosing(self.choices_at(frame), others)
        since, system = self._system_before(chased)
        opening += [word_of(event, others) for event in system]
        set_up = np.concatenate([np.array(opening, np.uint32), _lasting(self._words[since:chased])])
        early = self._tempo_indices[(start <= self._tempo_indices) & (self._tempo_indices < chased)]
        frames = [np.full(len(set_up), frame), self._frames[early], self._frames[chased:], [self.length_frames]]
        played = [set_up, self._words[early], self._words[chased:], np.array([rest], np.uint32)]
        return np.concatenate(frames) - frame, np.concatenate(played)

    def _tempo_at(self, frame: int) -> tuple[Event, Event]:
        """The tempo, and the beat that synced LFOs and effects are at."""
        changes = self._frames[self._tempo_indices]
        lengths = np.diff([0, *changes[changes < frame], frame])
        bpms = self._bpms[: len(lengths)]
        beat = float(lengths @ bpms) / 60 / self._sample_rate
        return Event(Kind.TEMPO, value=float(bpms[-1])), Event(Kind.BEAT, word=AT_ONCE, value=beat)

    def _choosing(self, choices: Choices, others: list[Event]) -> Iterator[int]:
        for channel in self.channels:
            bank, bank_fine, program, is_drums = choices.programs[channel]
            if bank == GENERAL_MIDI_BANK:
                bank = DRUM_BANK if is_drums else MELODIC_BANK
            yield word_of(Event(Kind.DRUM_PART, channel, word=choices.is_drums[channel]), others)
            yield from (_control(channel, Control.BANK, bank), _control(channel, Control.BANK_FINE, bank_fine))
            yield PROGRAM_CHANGE | channel | program << 8
            yield from (_control(channel, Control.BANK, 0), _control(channel, Control.BANK_FINE, 0))

    def _system_before(self, end: int) -> tuple[int, list[Event]]:
        """The index of the last reset, and the master volume and tunings that have been set since."""
        since, latest = 0, dict[tuple[int, ...], Event]()
        for index, event in self._system:
            if index >= end:
                break
            if event.kind == Kind.RESET:
                since, latest = index, {}
            else:
                latest.pop(event[:3], None)
                latest[event[:3]] = event
        return since, list(latest.values())
