"""Standard MIDI files, as people really have them.

mido's reader refuses whole songs over one odd byte and holds every event as an object. This one plays all that
can be played, and keeps only the file's bytes: events are decoded as they are asked for.
"""

import functools
import heapq
import itertools
import operator
import os
import struct
import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import mido
from mido.frozen import freeze_message

from synth.errors import SynthError, SynthWarning
from synth.formats.text import MEGABYTE, read_bytes

MAX_FILE_BYTES = 32 * MEGABYTE
MAX_HOURS = 12
DEFAULT_BEAT_US = 500_000

_MAX_TRACKS = 0xFFFF  # all that a header can count
_MAX_WRAPPER_BYTES = 4096  # RIFF and MacBinary put a header of their own before the song
_HEADER = struct.Struct(">4sIHHH")
_CHUNK = struct.Struct(">4sI")
_SEQUENTIAL_FORMAT = 2

_SYSEX, _END_OF_SYSEX, _META = 0xF0, 0xF7, 0xFF
_TEMPO, _END_OF_TRACK = b"\xff\x51", b"\xff\x2f"
_DATA_BYTES = {0x80: 2, 0x90: 2, 0xA0: 2, 0xB0: 2, 0xC0: 1, 0xD0: 1, 0xE0: 2}
_SYSTEM_DATA_BYTES = {0xF1: 1, 0xF2: 2, 0xF3: 1}  # these belong on a cable, but recorders write them
_CLIP_TO_7_BITS = bytes(min(value, 127) for value in range(256))


class Event(NamedTuple):
    time_s: float
    message: mido.Message


class Song(NamedTuple):
    """`events` are messages and `set_tempo` meta messages in order of time, to go through any number of times."""

    events: Iterable[Event]
    length_s: float


def read_song(path: str | os.PathLike[str]) -> Song:
    """A song that lasts to the end of its tracks. Of a damaged file it has what is there, and warns."""
    file = _MidiFile(Path(path))
    length_s = 0.0
    for length_s, _ in file.timeline():
        if length_s > MAX_HOURS * 3600:
            raise SynthError(f"{path}: the song is longer than the limit of {MAX_HOURS} hours")
    if file.is_damaged:
        warnings.warn(f"{path}: the file is cut short or damaged; playing what is there", SynthWarning, stacklevel=2)
    return Song(file, length_s)


@functools.lru_cache(4096)
def _short_message(data: bytes) -> mido.Message:
    """A song repeats the same few, and mido is slow to check them. They are shared, so they are frozen."""
    return freeze_message(mido.Message.from_bytes(data))


class _MidiFile:
    def __init__(self, path: Path) -> None:
        content = read_bytes(path, MAX_FILE_BYTES)
        start = content.find(b"MThd", 0, _MAX_WRAPPER_BYTES)
        if start < 0 or len(content) < start + _HEADER.size:
            raise SynthError(f"{path}: this is not a MIDI file")
        _, _, file_format, track_count, self._division = _HEADER.unpack_from(content, start)
        if not self._division & (0xFF if self._is_smpte else 0x7FFF):
            raise SynthError(f"{path}: the MIDI file's header gives no unit of time")
        self._tracks = list(itertools.islice(_track_chunks(content, start + _HEADER.size), _MAX_TRACKS))
        self._is_sequential = file_format == _SEQUENTIAL_FORMAT
        if track_count and not self._tracks:
            raise SynthError(f"{path}: the MIDI file ends before its first track")
        self.is_damaged = len(self._tracks) < track_count

    def __iter__(self) -> Iterator[Event]:
        for time_s, data in self.timeline():
            if data[0] != _META:
                yield Event(time_s, (mido.Message.from_bytes if data[0] == _SYSEX else _short_message)(data))
            elif beat_us := _beat_us(data):
                yield Event(time_s, mido.MetaMessage("set_tempo", tempo=beat_us))

    def timeline(self) -> Iterator[tuple[float, bytes]]:
        """The seconds and bytes of every message and meta event."""
        movements = [[track] for track in self._tracks] if self._is_sequential else [self._tracks]
        time_s = 0.0
        for tracks in movements:
            if time_s:
                yield time_s, _TEMPO + DEFAULT_BEAT_US.to_bytes(3)
            tempo_tick, tempo_time_s, tick_s = 0, time_s, self._tick_s(DEFAULT_BEAT_US / 1e6)
            for tick, data in heapq.merge(*map(self._surviving_events, tracks), key=operator.itemgetter(0)):
                time_s = tempo_time_s + (tick - tempo_tick) * tick_s
                if beat_us := _beat_us(data):
                    tempo_tick, tempo_time_s, tick_s = tick, time_s, self._tick_s(beat_us / 1e6)
                yield time_s, data

    @property
    def _is_smpte(self) -> bool:
        return bool(self._division & 0x8000)

    def _tick_s(self, beat_s: float) -> float:
        if not self._is_smpte:
            return beat_s / self._division
        frames_per_s = 256 - (self._division >> 8)
        return 1 / ((30000 / 1001 if frames_per_s == 29 else frames_per_s) * (self._division & 0xFF))

    def _surviving_events(self, track: "_Track") -> Iterator[tuple[int, bytes]]:
        try:
            yield from _TrackReader(track.content).events()
        except _DamagedTrackError:
            self.is_damaged = True
        else:
            self.is_damaged |= track.is_cut_short


def _beat_us(data: bytes) -> int:
    """0 unless it is a tempo."""
    return int.from_bytes(data[2:5]) if data.startswith(_TEMPO) and len(data) >= 5 else 0


class _Track(NamedTuple):
    content: bytes
    is_cut_short: bool


def _track_chunks(content: bytes, position: int) -> Iterator[_Track]:
    """Skips unknown chunks, and finds the next track after padding or a wrong length."""
    while 0 <= position <= len(content) - _CHUNK.size:
        name, size = _CHUNK.unpack_from(content, position)
        start, end = position + _CHUNK.size, position + _CHUNK.size + size
        is_whole = end <= len(content)
        if name == b"MTrk":
            if not (end == len(content) or content.startswith(b"MTrk", end)):
                end = _true_end(content, start, end)
            yield _Track(content[start:end], end > len(content) and not content.endswith(_END_OF_TRACK + b"\0"))
            position = end
        else:
            position = end if name.isalnum() and is_whole else content.find(b"MTrk", position)


def _true_end(content: bytes, start: int, stated_end: int) -> int:
    """Where a track ends whose stated length may run into the next one."""
    seam = content.find(_END_OF_TRACK + b"\0MTrk", start, stated_end + len(b"MTrk"))
    return stated_end if seam < 0 else seam + len(_END_OF_TRACK) + 1


class _DamagedTrackError(Exception):
    """Nothing after this point of the track can be trusted."""


class _TrackReader:
    def __init__(self, content: bytes) -> None:
        self._content = content
        self._position = 0
        self._running_status = 0  # the standard ends it at a sysex or meta event, but songs count on it
        self._open_sysex = bytearray()

    def events(self) -> Iterator[tuple[int, bytes]]:
        """Ticks, with whole messages, or with 0xFF followed by a meta event's type and data."""
        tick = 0
        while self._position < len(self._content):
            tick += self._number()
            status = self._status()
            if status < _SYSEX:
                yield tick, bytes([status]) + self._take(_DATA_BYTES[status & 0xF0]).translate(_CLIP_TO_7_BITS)
            elif status == _META:
                kind = bytes([_META]) + self._take(1)
                if kind == _END_OF_TRACK:
                    yield tick, kind
                    return
                yield tick, kind + self._take(self._number())
            elif status in (_SYSEX, _END_OF_SYSEX):
                yield from ((tick, data) for data in self._packet(status, self._take(self._number())))
            else:
                self._take(_SYSTEM_DATA_BYTES.get(status, 0))

    def _packet(self, status: int, data: bytes) -> list[bytes]:
        """A sysex may come in several packets. Outside one, a 0xF7 packet holds any bytes for the cable."""
        if status == _SYSEX:
            self._open_sysex = bytearray([_SYSEX])
        if self._open_sysex:
            self._open_sysex += data
            if not data.endswith(bytes([_END_OF_SYSEX])):
                return []
            data, self._open_sysex = bytes(self._open_sysex), bytearray()
        return [bytes(message.bytes()) for message in mido.parse_all(data) if not message.is_realtime]

    def _status(self) -> int:
        (status,) = self._take(1)
        if status < 0x80:
            if not self._running_status:
                raise _DamagedTrackError
            self._position -= 1
            return self._running_status
        if status < _SYSEX:
            self._running_status = status
        return status

    def _number(self) -> int:
        """A variable-length quantity: up to four bytes of seven bits."""
        number = 0
        for _ in range(4):
            (byte,) = self._take(1)
            number = number << 7 | byte & 0x7F
            if byte < 0x80:
                return number
        raise _DamagedTrackError

    def _take(self, count: int) -> bytes:
        start, self._position = self._position, self._position + count
        if self._position > len(self._content):
            raise _DamagedTrackError
        return self._content[start : self._position]
