"""Audio files, written block by block. The file's suffix chooses the format."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile

from synth.errors import SynthError
from synth.formats.speakers import ogg_order
from synth.formats.text import replacing

_DEFAULT_BITS = 24
_DITHERED_BITS = 16  # or fewer
_SUBTYPES = {16: "PCM_16", 24: "PCM_24", 32: "FLOAT"}
_INTEGER_BITS = {"PCM_U8": 8, "PCM_S8": 8, "PCM_16": 16, "PCM_24": 24, "PCM_32": 32}
_FLOAT_BITS = {"FLOAT": 32, "DOUBLE": 64}
# For another file's subtype, where a format does not hold it or it is not written at all.
_NEAREST_SUBTYPES = {"PCM_U8": "PCM_S8", "PCM_S8": "PCM_U8", "ULAW": "PCM_16", "ALAW": "PCM_16", "ALAC_16": "PCM_16"}
_LARGEST_BYTES = (1 << 32) - 4096  # of WAV and AIFF; beyond this, RF64 is WAV with 64-bit sizes
_WRITE_FRAMES = 8192  # the Vorbis encoder puts each write on the stack


@dataclass(frozen=True)
class _Format:
    container: str
    bits: tuple[int, ...] = ()  # none if lossy
    codec: str | None = None
    compression: float | None = None  # of a lossy codec; 0 sounds best
    rates: tuple[int, ...] = ()  # none if it holds any up to the highest
    highest_rate: int = 655350
    most_channels: int = 255


_MP3_RATES = (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)
_FORMATS = {
    ".wav": _Format("WAV", bits=(16, 24, 32)),
    ".flac": _Format("FLAC", bits=(16, 24), most_channels=8),
    **dict.fromkeys((".aif", ".aiff"), _Format("AIFF", bits=(16, 24, 32))),
    ".ogg": _Format("OGG", codec="VORBIS", compression=0.2, highest_rate=200000),  # above it the encoder crashes
    ".mp3": _Format("MP3", codec="MPEG_LAYER_III", compression=0.0, rates=_MP3_RATES, most_channels=2),
}
SUFFIXES = tuple(_FORMATS)


def check_format(path: Path, sample_rate: int, bits: int | None = None, channels: int = 2) -> None:
    """Refuses what the format cannot hold, so that nobody waits for a render to learn of it."""
    suffix, kind = path.suffix.lower(), _format_of(path)
    if channels > kind.most_channels:
        raise SynthError(f"{path}: {suffix} holds up to {kind.most_channels} channels, not {channels}")
    if sample_rate > kind.highest_rate:
        raise SynthError(f"{path}: {suffix} holds up to {kind.highest_rate} Hz, not {sample_rate}")
    if kind.rates and sample_rate not in kind.rates:
        raise SynthError(f"{path}: {suffix} holds {_either(kind.rates)} Hz, not {sample_rate}")
    if suffix == ".flac" and sample_rate > 0xFFFF and sample_rate % 10:
        raise SynthError(f"{path}: above 65535 Hz, .flac holds only multiples of 10 Hz, not {sample_rate}")
    if bits is not None and not kind.bits:
        raise SynthError(f"{path}: {suffix} is lossy and has no bit depth; use .wav or .flac for {bits} bits")
    if bits is not None and bits not in kind.bits:
        raise SynthError(f"{path}: {suffix} holds {_either(kind.bits)} bits, not {bits}")


def _format_of(path: Path) -> _Format:
    if path.suffix.lower() not in _FORMATS:
        raise SynthError(f"{path}: an audio file's name must end in {_either(_FORMATS)}")
    return _FORMATS[path.suffix.lower()]


def _subtype(kind: _Format, bits: int | None, like_subtype: str) -> str:
    if kind.codec:
        return kind.codec
    wishes = (_SUBTYPES.get(bits or 0), like_subtype, _NEAREST_SUBTYPES.get(like_subtype))
    plain = (each for each in wishes if each in _INTEGER_BITS or each in _FLOAT_BITS)
    return next(
        (each for each in plain if each and soundfile.check_format(kind.container, each)), _SUBTYPES[_DEFAULT_BITS]
    )


def holds_overs(path: Path, bits: int | None, like_subtype: str) -> bool:
    """Whether samples beyond full scale stay as they are."""
    return _subtype(_format_of(path), bits, like_subtype) in _FLOAT_BITS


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
    path: Path,
    sample_rate: int,
    bits: int | None = None,
    most_seconds: float = 0,
    channels: int = 2,
    like_subtype: str = "",
    tags: Mapping[str, str] | None = None,
) -> Iterator[Callable[[np.ndarray], None]]:
    """Gives what writes a block. The file takes the place of `path` only if all goes well.

    `most_seconds` is how long the audio may get: a WAV file that could outgrow 4 GB needs another header. Without
    `bits`, the samples are as near to soundfile's `like_subtype` as the format allows.
    """
    check_format(path, sample_rate, bits, channels)
    kind = _format_of(path)
    container, subtype = kind.container, _subtype(kind, bits, like_subtype)
    depth = _INTEGER_BITS.get(subtype)
    frame_bytes = channels * (depth or _FLOAT_BITS.get(subtype, 0)) // 8
    if container == "WAV":
        is_huge = most_seconds * sample_rate * frame_bytes > _LARGEST_BYTES
        container = "RF64" if is_huge else "WAVEX" if channels > 2 else container  # which names the speakers
    settings = {"format": container, "subtype": subtype, "compression_level": kind.compression}
    dither = np.random.default_rng(0) if depth and depth <= _DITHERED_BITS else None
    order = ogg_order(channels) if container == "OGG" else slice(None)

    def write(block: np.ndarray) -> None:
        if container in ("WAV", "WAVEX", "AIFF") and (file.frames + len(block)) * frame_bytes > _LARGEST_BYTES:
            raise SynthError(f"{path}: the audio outgrows this format's 4 GB; use .flac")
        samples = quantised(block, depth, dither) if depth else block[:, order]
        for start in range(0, len(samples), _WRITE_FRAMES):
            file.write(samples[start : start + _WRITE_FRAMES])

    with replacing(path) as temporary, temporary.open("rb+", buffering=0) as target:
        try:
            with soundfile.SoundFile(target.fileno(), "w", sample_rate, channels, closefd=False, **settings) as file:
                for name, text in (tags or {}).items():
                    with suppress(soundfile.LibsndfileError):  # the format has no such tag
                        if text.isascii() or container != "MP3":  # whose encoder garbles UTF-8
                            setattr(file, name, text)
                yield write
        except (soundfile.LibsndfileError, AssertionError) as error:  # soundfile asserts that a write was whole
            reason = getattr(error, "error_string", "A write fell short.")
            raise SynthError(f"{path}: cannot write it; is the disk full? ({reason})") from error


def quantised(block: np.ndarray, bits: int, dither: np.random.Generator | None = None) -> np.ndarray:
    """The samples rounded to `bits`, in the top of 32-bit integers."""
    full_scale = 1 << (bits - 1)
    steps = block.astype(np.float64) * full_scale
    # Triangular noise of one step makes the rounding error independent of the signal. Without an error it only harms.
    if dither and (steps != np.rint(steps)).any():
        steps += dither.triangular(-1, 0, 1, steps.shape)
    return np.clip(np.rint(steps), -full_scale, full_scale - 1).astype(np.int32) << (32 - bits)


def _either(choices: Iterable[object]) -> str:
    *others, last = map(str, choices)
    return f"{', '.join(others)} or {last}"
