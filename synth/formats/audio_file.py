"""Stereo audio files, written block by block. The file's suffix chooses the format."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from synth.errors import SynthError
from synth.formats.text import replacing

_DEFAULT_BITS = 24
_FLOAT_BITS = 32
_DITHERED_BITS = 16
_SUBTYPES = {16: "PCM_16", 24: "PCM_24", 32: "FLOAT"}
_LARGEST_WAV_BYTES = (1 << 32) - 4096  # beyond this, RF64 is WAV with 64-bit sizes
_WRITE_FRAMES = 8192  # the Vorbis encoder puts each write on the stack


@dataclass(frozen=True)
class _Format:
    container: str
    bits: tuple[int, ...] = ()  # none if lossy
    codec: str | None = None
    compression: float | None = None  # of a lossy codec; 0 sounds best
    rates: tuple[int, ...] = ()  # none if it holds any


_FORMATS = {
    ".wav": _Format("WAV", bits=(16, 24, 32)),
    ".flac": _Format("FLAC", bits=(16, 24)),
    ".ogg": _Format("OGG", codec="VORBIS", compression=0.2),
    ".mp3": _Format("MP3", codec="MPEG_LAYER_III", compression=0.0, rates=(22050, 24000, 32000, 44100, 48000)),
}


def check_format(path: Path, sample_rate: int, bits: int | None = None) -> None:
    """Refuses what the format cannot hold, so that nobody waits for a render to learn of it."""
    suffix = path.suffix.lower()
    if suffix not in _FORMATS:
        raise SynthError(f"{path}: an audio file's name must end in {_either(_FORMATS)}")
    kind = _FORMATS[suffix]
    if kind.rates and sample_rate not in kind.rates:
        raise SynthError(f"{path}: {suffix} holds {_either(kind.rates)} Hz, not {sample_rate}")
    if suffix == ".flac" and sample_rate > 0xFFFF and sample_rate % 10:
        raise SynthError(f"{path}: above 65535 Hz, .flac holds only multiples of 10 Hz, not {sample_rate}")
    if bits is not None and not kind.bits:
        raise SynthError(f"{path}: {suffix} is lossy and has no bit depth; use .wav or .flac for {bits} bits")
    if bits is not None and bits not in kind.bits:
        raise SynthError(f"{path}: {suffix} holds {_either(kind.bits)} bits, not {bits}")


def write_audio(
    path: Path, blocks: Iterable[np.ndarray], sample_rate: int, bits: int | None = None, most_seconds: float = 0
) -> int:
    """Writes blocks of shape (frames, 2) and returns the count of frames. If anything fails, `path` stays as it was."""
    frames = 0
    with writing_audio(path, sample_rate, bits, most_seconds) as write:
        for block in blocks:
            write(block)
            frames += len(block)
    return frames


@contextmanager
def writing_audio(
    path: Path, sample_rate: int, bits: int | None = None, most_seconds: float = 0
) -> Iterator[Callable[[np.ndarray], None]]:
    """Gives what writes a block. The file takes the place of `path` only if all goes well.

    `most_seconds` is how long the audio may get: a WAV file that could outgrow 4 GB needs another header.
    """
    check_format(path, sample_rate, bits)
    kind = _FORMATS[path.suffix.lower()]
    depth = _FLOAT_BITS if kind.codec else bits or _DEFAULT_BITS
    is_huge = most_seconds * sample_rate * 2 * depth / 8 > _LARGEST_WAV_BYTES
    settings = {
        "format": "RF64" if is_huge and kind.container == "WAV" else kind.container,
        "subtype": kind.codec or _SUBTYPES[depth],
        "compression_level": kind.compression,
    }
    dither = np.random.default_rng(0) if depth == _DITHERED_BITS else None

    def write(block: np.ndarray) -> None:
        samples = block if depth == _FLOAT_BITS else quantised(block, depth, dither)
        for start in range(0, len(samples), _WRITE_FRAMES):
            file.write(samples[start : start + _WRITE_FRAMES])

    with replacing(path) as temporary, temporary.open("rb+", buffering=0) as target:
        try:
            with soundfile.SoundFile(target.fileno(), "w", sample_rate, 2, closefd=False, **settings) as file:
                yield write
        except (soundfile.LibsndfileError, AssertionError) as error:  # soundfile asserts that a write was whole
            reason = getattr(error, "error_string", "A write fell short.")
            raise SynthError(f"{path}: cannot write it; is the disk full? ({reason})") from error


def quantised(block: np.ndarray, bits: int, dither: np.random.Generator | None = None) -> np.ndarray:
    """Rounded to `bits`, in the top of 32-bit integers."""
    full_scale = 1 << (bits - 1)
    steps = block.astype(np.float64) * full_scale
    if dither:  # triangular noise of one step makes the rounding error independent of the signal
        steps += dither.triangular(-1, 0, 1, steps.shape)
    return np.clip(np.rint(steps), -full_scale, full_scale - 1).astype(np.int32) << (32 - bits)


def _either(choices: Iterable[object]) -> str:
    *others, last = map(str, choices)
    return f"{', '.join(others)} or {last}"
