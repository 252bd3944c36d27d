"""Audio files, read block by block. The content decides the format, not the name."""

import re
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
import soundfile

from synth.errors import SynthError
from synth.formats.speakers import ogg_order
from synth.formats.text import open_regular

# libsndfile reads what is left of a file that was cut short, and tells only its log.
_WRONG_SIZE = re.compile(r"^ *(?:data|ssnd|riff|riff size|data size) *: (\d+) \(should be (\d+)\)", re.I | re.M)
_UNENDED_OGG = "Last page lacks an end-of-stream bit"
_PADDING_BYTES = 8  # by which sound files' sizes are often wrong
_UNKNOWN_BYTES = range(0x7FFF0000, 0x80000100), range(0xFFFF0000, 1 << 32)  # as programs that write to pipes put it
_UNKNOWN_FRAMES = 1 << 62
_MP3_LEEWAY = 0.02  # without a header, its length is an estimate


class _Forwards(soundfile.SoundFile):
    def seekable(self) -> bool:
        """Says no, or soundfile would seek after every read, which upsets the MP3 decoder."""
        return False


class AudioReader:
    """Reads an audio file in blocks. `warn` is told of damage that could be passed over."""

    def __init__(self, file: soundfile.SoundFile, path: Path, warn: Callable[[str], None]) -> None:
        self._file, self._path, self._warn = file, path, warn
        self.sample_rate: int = file.samplerate
        self.channels: int = file.channels
        self.subtype: str = file.subtype
        self.tags: dict[str, str] = file.copy_metadata()
        self.length_s: float | None = file.frames / file.samplerate if file.frames < _UNKNOWN_FRAMES else None
        self.read_s = 0.0

    def blocks(self, block_frames: int) -> Iterator[np.ndarray]:
        """Finite float32 of shape (frames, channels), with the channels in WAV's order."""
        order = np.argsort(ogg_order(self.channels)) if self._file.format == "OGG" else slice(None)
        frames, broken_samples, first_broken_s = 0, 0, 0.0
        while len(block := self._read(block_frames)):
            if not (is_finite := np.isfinite(block)).all():
                if not broken_samples:
                    first_broken_s = (frames + int(is_finite.all(axis=1).argmin())) / self.sample_rate
                broken_samples += block.size - int(is_finite.sum())
                block[~is_finite] = 0
            frames += len(block)
            self.read_s = frames / self.sample_rate
            yield block[:, order]
        if not frames:
            raise SynthError(f"{self._path}: the file holds no audio")
        if broken_samples:
            count = f"{broken_samples} of them, from {first_broken_s:.3f} s"
            self._warn(f"{self._path}: samples that are NaN or infinite were replaced by silence: {count}")
        if self._is_incomplete():
            self._warn(f"{self._path}: the file is damaged or cut short; {self.read_s:.2f} s of it could be read")

    def _read(self, frames: int) -> np.ndarray:
        try:
            return self._file.read(frames, "float32", always_2d=True)
        except soundfile.LibsndfileError as error:
            place = f"after {self.read_s:.2f} s"
            raise SynthError(f"{self._path}: the file is damaged or cut short {place} ({error.error_string})") from None

    def _is_incomplete(self) -> bool:
        log, leeway = self._file.extra_info, _MP3_LEEWAY * (self._file.format == "MP3")
        sizes = [(int(stated), int(found)) for stated, found in _WRONG_SIZE.findall(log)]
        lacks_bytes = any(
            stated > found + _PADDING_BYTES and not any(stated in each for each in _UNKNOWN_BYTES)
            for stated, found in sizes
        )
        return lacks_bytes or _UNENDED_OGG in log or self.read_s < (self.length_s or 0) * (1 - leeway)


@contextmanager
def reading_audio(path: Path, warn: Callable[[str], None]) -> Iterator[AudioReader]:
    with ExitStack() as stack:
        source = stack.enter_context(open_regular(path))
        if not path.stat().st_size:
            raise SynthError(f"{path}: the file is empty")
        try:
            file = stack.enter_context(_Forwards(source.fileno(), closefd=False))
        except soundfile.LibsndfileError as error:
            fault = "it is damaged, or is not WAV, FLAC, AIFF, Ogg or MP3 audio"
            raise SynthError(f"{path}: cannot read it: {fault} ({error.error_string})") from None
        yield AudioReader(file, path, warn)
