"""A track as lent to the audio thread, which reads it with no help from Python."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from dsp.native.records import LONG, UINT
from dsp.native.setup import Setup, aligned_zeros
from dsp.quantum import QUANTUM
from synth.control.core import Core
from synth.control.messages import events_of
from synth.errors import SynthError
from synth.midi.controls import CHANNELS
from synth.realtime.event import EVENT, IS_NEWS, Event, Kind
from synth.realtime.midi.message import NOTE_OFF, SYSTEM
from synth.realtime.tracks import TRACK

if TYPE_CHECKING:
    from synth.control.track import Track

_INDEX_LIMIT = 1 << 24  # what a word holds above its status
_FRAME_LIMIT = 1 << 61  # so that adding the start cannot overflow
_NOT_DATA = 0xFF80_8000  # the bits that are clear in a channel message


def _checked(track: "Track") -> tuple[np.ndarray, np.ndarray]:
    """Copies of its frames and words, which the caller cannot change while the audio thread reads them."""
    frames, words = np.array(track.frames, LONG), np.array(track.words, UINT)
    if frames.shape != (words.size,) or words.ndim != 1 or (frames[1:] < frames[:-1]).any():
        raise SynthError("a track needs a frame for each word, in order of time")
    if len(frames) and not 0 <= frames[0] <= frames[-1] < _FRAME_LIMIT:
        raise SynthError(f"a track's frames must be from 0 to {_FRAME_LIMIT - 1}")
    statuses = words.astype(np.uint8)
    is_channel_message = (statuses >= NOTE_OFF) & (statuses < SYSTEM) & (words & _NOT_DATA == 0)
    rest = words[~is_channel_message]
    if ((rest & 0xFF != SYSTEM) | (rest >> 8 >= len(track.others))).any():
        raise SynthError("each word of a track must be a channel message, or stand for one of its others")
    if track.repeat:
        first, repeat_frames = track.repeat
        if not (0 <= first < len(frames) and max(frames[-1] - frames[first], QUANTUM) <= repeat_frames < _FRAME_LIMIT):
            raise SynthError(f"a track's repeat must hold a word, and last as long as its words and {QUANTUM} frames")
    return frames, words


class _LentTrack:
    """A track's record and its memory. Each of its other messages is replaced by the events that it becomes."""

    def __init__(self, track: "Track", sample_rate: int) -> None:
        frames, words = _checked(track)
        events = [[each] if isinstance(each, Event) else events_of(each, IS_NEWS) for each in track.others]
        counts = np.array([len(each) for each in events], LONG)
        if counts.sum() >= _INDEX_LIMIT:
            raise SynthError("this song has too many system messages")
        others = np.flatnonzero(words & 0xFF == SYSTEM)
        indices = words[others] >> 8
        lengths = counts[indices]
        repeat_from, repeat_frames = track.repeat or (len(words), 0)
        repeat_from += int((lengths[others < repeat_from] - 1).sum())
        if (lengths != 1).any():
            repeats = np.ones(len(words), np.int32)
            repeats[others] = lengths
            frames, words = frames.repeat(repeats), words.repeat(repeats)
        # The words that a message has become count up from the index of its first event.
        offsets = np.cumsum(counts)[indices] - np.cumsum(lengths)
        words[words & 0xFF == SYSTEM] = (offsets.repeat(lengths) + np.arange(lengths.sum())) << 8 | SYSTEM

        self._setup = setup = Setup(sample_rate)
        self.record = aligned_zeros(1, TRACK)
        self.record["frames"], self.record["words"] = setup.span(frames), setup.span(words)
        self.record["repeat_from"], self.record["repeat_frames"] = repeat_from, repeat_frames
        self.record["others"] = setup.span(np.array([(0, 0, *event) for each in events for event in each], EVENT))


def channel_bits(channels: Iterable[int]) -> int:
    chosen = set(channels)
    return sum(1 << channel for channel in range(CHANNELS) if channel in chosen)


class Playback:
    """A track that is playing, or waits for its `start_frame`."""

    def __init__(self, core: Core, track: "Track", frame: int | None, ignored_programs: Iterable[int]) -> None:
        self._core, self._lent = core, _LentTrack(track, core.sample_rate)
        self._lent.record["ignored_programs"] = self._ignored_programs = channel_bits(ignored_programs)
        self._is_stopped = False
        with core.lock:
            self.start_frame = int(core.mixer["frames_mixed"]) if frame is None else frame
            self._lent.record["start_frame"] = self.start_frame
            core.post(Event(Kind.PLAY_TRACK, target=self._lent.record.ctypes.data))
            core.keeper.retire(self._lent)
            core.flush()

    @property
    def is_done(self) -> bool:
        """Its last message has been played, or it was stopped."""
        return bool(self._lent.record["is_finished"][0])

    def stop(self) -> None:
        """Drops the messages that are still to come. The notes that it holds sound on."""
        self._is_stopped = True
        self._store(is_repeating=False, position=int(self._lent.record["frames"]["count"][0]))

    def repeat(self, is_repeating: bool) -> None:
        """Whether the track's `repeat` follows when it next comes to that, or to its end."""
        with self._core.lock:
            self._store(is_repeating=is_repeating and not self._is_stopped)

    def ignore_programs(self, channels: Iterable[int]) -> None:
        """From now on, skips the track's program changes on these channels, which count from 0, and on no others."""
        with self._core.lock:
            if (bits := channel_bits(channels)) != self._ignored_programs:
                self._ignored_programs = bits
                self._store(ignored_programs=bits)

    def _store(self, **values: int) -> None:
        with self._core.lock:
            for field, value in values.items():
                self._core.store(self._lent.record[field], value)
            self._core.keeper.keep(self._lent)
            self._core.flush()
