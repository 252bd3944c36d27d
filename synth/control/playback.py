"""A track as lent to the audio thread, which reads it with no help from Python."""

from typing import TYPE_CHECKING

import numpy as np

from dsp.native.records import LONG, UINT
from dsp.native.setup import Setup, aligned_zeros
from synth.control.core import Core
from synth.control.messages import events_of
from synth.errors import SynthError
from synth.realtime.event import EVENT, IS_NEWS, Event, Kind
from synth.realtime.midi.message import SYSTEM
from synth.realtime.tracks import TRACK

if TYPE_CHECKING:
    from synth.control.track import Track

_INDEX_LIMIT = 1 << 24  # what a word holds above its status


class _LentTrack:
    """With each of the track's other messages replaced by its events."""

    def __init__(self, track: "Track", sample_rate: int) -> None:
        frames, words = np.array(track.frames, LONG), np.array(track.words, UINT)
        at = np.flatnonzero(words & 0xFF == SYSTEM)
        indexes = (words[at] >> 8).tolist()
        if (
            frames.shape != (words.size,)
            or (np.diff(frames) < 0).any()
            or max(indexes, default=-1) >= len(track.others)
        ):
            raise SynthError("a track needs a frame for each word, in order, and a message for each of its others")
        translated = [events_of(message, IS_NEWS) for message in track.others]
        others = [(0, 0, *event) for index in indexes for event in translated[index]]
        if len(others) >= _INDEX_LIMIT:
            raise SynthError("this song has too many system messages")
        if indexes:
            repeats = np.ones(len(words), int)
            repeats[at] = [len(translated[index]) for index in indexes]
            frames, words = np.repeat(frames, repeats), np.repeat(words, repeats)
            words[words & 0xFF == SYSTEM] = np.arange(len(others)) << 8 | SYSTEM
        self._setup = setup = Setup(sample_rate)
        self.record = aligned_zeros(1, TRACK)
        self.record["frames"], self.record["words"] = setup.span(frames), setup.span(words)
        self.record["others"] = setup.span(np.array(others, EVENT))


class Playback:
    """A track that is playing, or waits for its `start_frame`."""

    def __init__(self, core: Core, track: "Track", frame: int | None) -> None:
        self._core, self._lent = core, _LentTrack(track, core.sample_rate)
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
        record = self._lent.record
        with self._core.lock:
            self._core.store(record["position"], int(record["frames"]["count"][0]))
            self._core.keeper.keep(self._lent)
            self._core.flush()
