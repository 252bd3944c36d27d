"""Files that grow while someone plays. Each is valid at every moment, so that a kill loses next to nothing."""

import io
import struct
from pathlib import Path

import mido
import numpy as np
from mido.midifiles.meta import encode_variable_int

from synth.errors import SynthError
from synth.formats.audio_file import quantised
from synth.formats.text import replacing

_BITS = 24
_FRAME_BYTES = 2 * _BITS // 8
# The JUNK chunk keeps room for RF64's 64-bit sizes, which take its place when the file passes 4 GB.
_WAV_HEADER = struct.Struct("<4sI4s 4sIQQQI 4sIHHIIHH 4sI")
_LARGEST_WAV_BYTES = _SEE_DS64 = 0xFFFFFFFF

_TICKS_PER_BEAT = 960
_TICKS_PER_S = 2 * _TICKS_PER_BEAT  # at a MIDI file's default tempo
_END_OF_TRACK = b"\x00\xff\x2f\x00"
_PEDALS = (64, 66)


def refuse_existing(path: Path) -> None:
    if path.exists() or path.is_symlink():
        raise SynthError(f"{path}: this file exists, and a recording never replaces one; choose another name")


def _create(path: Path) -> io.FileIO:
    refuse_existing(path)
    try:
        return io.FileIO(path, "x")
    except OSError as error:
        raise SynthError(f"{path}: cannot write it: {error.strerror}") from None


class WavTake:
    """A recording in a 24-bit stereo WAV file."""

    def __init__(self, path: Path, sample_rate: int) -> None:
        self.path = path
        self.frames = 0
        self._sample_rate = sample_rate
        self._file = _create(path)
        self._write(0, self._header())

    def add(self, audio: np.ndarray) -> None:
        """The header goes last, so that it never counts what is not there."""
        samples = quantised(audio, _BITS).astype("<i4").view(np.uint8).reshape(-1, 4)[:, 1:]
        self._write(_WAV_HEADER.size + self.frames * _FRAME_BYTES, samples.tobytes())
        self.frames += len(audio)
        self._write(0, self._header())

    def close(self) -> None:
        self._file.close()

    def _header(self) -> bytes:
        data_bytes = self.frames * _FRAME_BYTES
        riff_bytes = _WAV_HEADER.size - 8 + data_bytes
        layout = b"fmt ", 16, 1, 2, self._sample_rate, self._sample_rate * _FRAME_BYTES, _FRAME_BYTES, _BITS
        if riff_bytes < _LARGEST_WAV_BYTES:
            return _WAV_HEADER.pack(b"RIFF", riff_bytes, b"WAVE", b"JUNK", 28, 0, 0, 0, 0, *layout, b"data", data_bytes)
        sizes = b"ds64", 28, riff_bytes, data_bytes, self.frames, 0
        return _WAV_HEADER.pack(b"RF64", _SEE_DS64, b"WAVE", *sizes, *layout, b"data", _SEE_DS64)

    def _write(self, position: int, content: bytes) -> None:
        try:
            self._file.seek(position)
            while content:
                content = content[self._file.write(content) :]
        except OSError as error:
            raise SynthError(f"{self.path}: cannot write it: {error.strerror}") from None


class MidiTake:
    """A type 0 file. Its length comes first and its end mark last, so each `save` replaces the whole of it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._events = bytearray()
        self._tick = 0
        self._releases: dict[tuple[int, int], bytes] = {}
        _create(path).close()
        self.save(0)

    def add(self, time_s: float, message: mido.Message) -> None:
        """Leaves out what belongs only on a cable, such as the clock."""
        data = bytes(message.bytes())
        if message.type == "sysex":
            data = data[:1] + bytes(encode_variable_int(len(data) - 1)) + data[1:]
        elif data[0] >= 0xF0:
            return
        else:
            follow_held(self._releases, data)
        self._events += self._wait(time_s) + data
        self._tick = max(self._tick, round(time_s * _TICKS_PER_S))

    def save(self, end_s: float) -> None:
        """Keys and pedals that are still down are let go at the end."""
        ending = b"".join(b"\x00" + release for release in self._releases.values()) + _END_OF_TRACK
        track = self._events + self._wait(end_s) + ending[1:]
        header = struct.pack(">4sIHHH4sI", b"MThd", 6, 0, 1, _TICKS_PER_BEAT, b"MTrk", len(track))
        with replacing(self.path) as temporary:
            temporary.write_bytes(header + track)

    def _wait(self, until_s: float) -> bytes:
        return bytes(encode_variable_int(max(round(until_s * _TICKS_PER_S) - self._tick, 0)))


def follow_held(releases: dict[tuple[int, int], bytes], data: bytes) -> None:
    """Keeps in `releases` the messages that would let go of all keys and pedals that are down."""
    if len(data) != 3:
        return
    kind, channel = data[0] & 0xF0, data[0] & 0x0F
    is_key = kind in (0x80, 0x90)
    if is_key or (kind == 0xB0 and data[1] in _PEDALS):
        status = (0x80 if is_key else 0xB0) | channel
        if kind != 0x80 and data[2]:
            releases[status, data[1]] = bytes([status, data[1], 0])
        else:
            releases.pop((status, data[1]), None)
