"""Standard MIDI files, as people really have them.

mido's reader refuses whole songs over one odd byte and holds every event as an object. This one plays all that
can be played, and holds twelve bytes for each event.
"""

import itertools
import os
import struct
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, Self

import mido
import numpy as np
from mido.frozen import FrozenMetaMessage

from synth.control.track import OTHER, message_of, word_of
from synth.errors import SynthError, SynthWarning
from synth.formats.midi_track import META, TrackEvents, TrackReader
from synth.formats.text import MEGABYTE, read_bytes

MAX_FILE_BYTES = 32 * MEGABYTE
MAX_HOURS = 12
DEFAULT_BEAT_US = 500_000

_COMPILED_FROM_BYTES = MEGABYTE // 4  # Python scans a smaller file in about a tenth of a second
_MAX_TRACKS = 0xFFFF  # all that a header can count
_MAX_WRAPPER_BYTES = 4096  # RIFF and MacBinary put a header of their own before the song
_HEADER = struct.Struct(">4sIHHH")
_CHUNK = struct.Struct(">4sI")
_SEQUENTIAL_FORMAT = 2
_SMPTE = 0x8000  # set in a division that counts frames of film instead of beats
_END_OF_TRACK = b"\xff\x2f\0"


class Event(NamedTuple):
    time_s: float
    message: mido.Message


@dataclass(frozen=True, eq=False)
class Song:
    """Messages and `set_tempo` meta messages in order of time. `words` and `others` are as in a `Track`."""

    times_s: np.ndarray
    words: np.ndarray
    others: Sequence[mido.Message]
    length_s: float

    @classmethod
    def of(cls, events: Iterable[tuple[float, mido.Message]], length_s: float) -> Self:
        """Events at the same time keep their order."""
        ordered = sorted(events, key=lambda event: event[0])
        others: list[mido.Message] = []
        words = np.array([word_of(message, others) for _, message in ordered], np.uint32)
        return cls(np.array([time_s for time_s, _ in ordered], float), words, others, length_s)

    @property
    def events(self) -> Iterator[Event]:
        for time_s, word in zip(self.times_s, self.words, strict=True):
            yield Event(float(time_s), message_of(int(word), self.others))

    def only(self, is_kept: np.ndarray) -> Self:
        return replace(self, times_s=self.times_s[is_kept], words=self.words[is_kept])


def _warn(text: str) -> None:
    warnings.warn(text, SynthWarning, stacklevel=3)


def read_song(path: str | os.PathLike[str], warn: Callable[[str], None] = _warn) -> Song:
    """A song that lasts to the end of its tracks. Of a damaged file it has what is there, and warns."""
    song, is_damaged = _read(Path(path))
    if song.length_s > MAX_HOURS * 3600:
        raise SynthError(f"{path}: the song is longer than the limit of {MAX_HOURS} hours")
    if is_damaged:
        warn(f"{path}: the file is cut short or damaged; playing what is there")
    return song


def _read(path: Path) -> tuple[Song, bool]:
    """The song, and whether the file is damaged."""
    content = read_bytes(path, MAX_FILE_BYTES)
    start = content.find(b"MThd", 0, _MAX_WRAPPER_BYTES)
    if start < 0 or len(content) < start + _HEADER.size:
        raise SynthError(f"{path}: this is not a MIDI file")
    _, _, file_format, track_count, division = _HEADER.unpack_from(content, start)
    if not division & (0xFF if division & _SMPTE else 0x7FFF):
        raise SynthError(f"{path}: the MIDI file's header gives no unit of time")
    chunks = list(itertools.islice(_track_chunks(content, start + _HEADER.size), _MAX_TRACKS))
    if not chunks:
        if track_count:
            raise SynthError(f"{path}: the MIDI file ends before its first track")
        return Song.of((), 0.0), False

    reader = TrackReader(is_compiled=len(content) >= _COMPILED_FROM_BYTES)
    tracks = [reader.read(chunk.content) for chunk in chunks]
    ticks, words = _one_after_another(tracks) if file_format == _SEQUENTIAL_FORMAT else _merged(tracks)
    is_cut_short = len(chunks) < track_count or any(chunk.is_cut_short for chunk in chunks)
    return _song(ticks, words, reader.others, division), is_cut_short or any(track.is_damaged for track in tracks)


def _merged(tracks: Sequence[TrackEvents]) -> tuple[np.ndarray, np.ndarray]:
    """Ticks and words. On the same tick, an earlier track's events come first."""
    ticks = np.concatenate([track.ticks for track in tracks])
    order = np.argsort(ticks, kind="stable")
    return ticks[order], np.concatenate([track.words for track in tracks])[order]


def _one_after_another(tracks: Sequence[TrackEvents]) -> tuple[np.ndarray, np.ndarray]:
    """Ticks and words. Each track starts at the default tempo."""
    ticks, words, end_tick = [tracks[0].ticks], [tracks[0].words], 0
    for previous, track in itertools.pairwise(tracks):
        end_tick += previous.ticks.max(initial=0)
        ticks += [np.array([end_tick], np.int64), end_tick + track.ticks]
        words += [np.array([META | DEFAULT_BEAT_US << 8], np.uint32), track.words]
    return np.concatenate(ticks), np.concatenate(words)


def _song(ticks: np.ndarray, words: np.ndarray, others: list[mido.Message], division: int) -> Song:
    """Times the events by their tempos. Those become messages; other meta events only count towards the length."""
    tempos = np.flatnonzero((words & 0xFF == META) & (words != META))
    beats_us = words[tempos] >> 8

    # Each tempo begins a stretch in which all ticks are equally long.
    start_ticks, tick_s = np.append(0, ticks[tempos]), _tick_s(np.append(DEFAULT_BEAT_US, beats_us) / 1e6, division)
    starts_s = np.append(0, np.cumsum(np.diff(start_ticks) * tick_s[:-1]))
    counts = np.diff(tempos, prepend=0, append=len(ticks))
    times_s = (ticks - start_ticks.repeat(counts)) * tick_s.repeat(counts) + starts_s.repeat(counts)

    distinct_us, indices = np.unique(beats_us, return_inverse=True)
    words[tempos] = OTHER | (len(others) + indices) << 8
    others = others + [FrozenMetaMessage("set_tempo", tempo=each) for each in distinct_us.tolist()]
    return Song(times_s, words, others, float(times_s.max(initial=0))).only(words != META)


def _tick_s(beats_s: np.ndarray, division: int) -> np.ndarray:
    if not division & _SMPTE:
        return beats_s / division
    frames_per_s = 256 - (division >> 8)
    return np.full_like(beats_s, 1 / ((30000 / 1001 if frames_per_s == 29 else frames_per_s) * (division & 0xFF)))


class _Chunk(NamedTuple):
    content: bytes
    is_cut_short: bool


def _track_chunks(content: bytes, position: int) -> Iterator[_Chunk]:
    """Skips unknown chunks, and finds the next track after padding or a wrong length."""
    while 0 <= position <= len(content) - _CHUNK.size:
        name, size = _CHUNK.unpack_from(content, position)
        start, end = position + _CHUNK.size, position + _CHUNK.size + size
        is_whole = end <= len(content)
        if name == b"MTrk":
            if not (end == len(content) or content.startswith(b"MTrk", end)):
                end = _true_end(content, start, end)
            yield _Chunk(content[start:end], end > len(content) and not content.endswith(_END_OF_TRACK))
            position = end
        else:
            position = end if name.isalnum() and is_whole else content.find(b"MTrk", position)


def _true_end(content: bytes, start: int, stated_end: int) -> int:
    """Where a track ends whose stated length may run into the next one."""
    seam = content.find(_END_OF_TRACK + b"MTrk", start, stated_end + len(b"MTrk"))
    return stated_end if seam < 0 else seam + len(_END_OF_TRACK)
