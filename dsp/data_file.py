"""Field types for the files that a preset names, such as recordings and analyses."""

import io
import os
import stat
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from pydantic_core import core_schema

FACTORY_PREFIX = "factory:"

_LOWEST_RATE, _HIGHEST_RATE = 100, 768_000
_UNKNOWN_FRAMES = 2**63 - 1  # libsndfile's count for a stream that was never closed
_LARGEST_SAMPLE = 2.0**32  # some programs write floats at the scale of integers


class Folders(NamedTuple):
    """The context of a validation: where relative paths start, and where `factory:` leads."""

    home: Path
    factory: Path


def _stamp(path: Path) -> tuple[int, int]:
    try:
        status = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        raise ValueError(f"there is no file {path}") from None
    except OSError as error:
        raise ValueError(f"cannot read {path}: {error.strerror}") from None
    if not stat.S_ISREG(status.st_mode):
        raise ValueError(f"{path} is not a file")
    return status.st_size, status.st_mtime_ns


def _nameless(path: Path) -> io.FileIO:
    """Opens the file without its name, so that the content decides: soundfile takes any file named `.raw` for bare
    samples.
    """
    stream = io.FileIO(path)
    stream.name = ""
    return stream


@dataclass(frozen=True)
class DataFile:
    """A file as it was when it was named. A later version compares unequal, so tables and states are made anew.

    An edit passes the object on as it is: a knob still turns after the file has gone.
    """

    path: Path  # absolute
    stamp: tuple[int, int]  # its size in bytes, and when it was changed

    def __str__(self) -> str:
        return str(self.path)

    @classmethod
    def at(cls, path: str | Path) -> Self:
        """A subclass checks the content here, and raises ValueError."""
        path = Path(os.path.realpath(path))
        return cls(path, _stamp(path))

    def check_unchanged(self) -> None:
        if _stamp(self.path) != self.stamp:
            raise ValueError(f"{self.path} has changed since it was loaded; load the preset again")

    @classmethod
    def _validated(cls, value: Any, info: core_schema.ValidationInfo) -> Self:
        if isinstance(value, cls):
            return value
        if not isinstance(value, str | Path | DataFile) or not str(value).strip() or "\0" in str(value):
            raise ValueError("must be the path of a file")
        text, folders = str(value), info.context
        if folders and text.startswith(FACTORY_PREFIX):
            return cls.at(folders.factory / text.removeprefix(FACTORY_PREFIX))
        home = folders.home if folders else Path()
        # A preset from Windows may have its own kind of slash.
        paths = [home / os.path.expanduser(form) for form in (text, text.replace("\\", "/"))]  # noqa: PTH111
        return cls.at(next(filter(os.path.exists, paths), paths[-1]))

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: Any) -> core_schema.CoreSchema:
        as_text = core_schema.to_string_ser_schema(when_used="always")
        return core_schema.with_info_plain_validator_function(cls._validated, serialization=as_text)

    @classmethod
    def __get_pydantic_json_schema__(cls, *_: Any) -> dict[str, str]:
        return {"type": "string", "format": "file"}


@dataclass(frozen=True)
class AudioFile(DataFile):
    """A recording in any format that libsndfile reads."""

    frames: int
    channels: int
    sample_rate: int

    @classmethod
    def at(cls, path: str | Path) -> Self:
        import soundfile

        file = DataFile.at(path)
        try:
            with _nameless(file.path) as stream, soundfile.SoundFile(stream) as sound:
                frames, channels, rate = sound.frames, sound.channels, sound.samplerate
        except OSError as error:
            raise ValueError(f"cannot read {file}: {error.strerror}") from None
        except soundfile.SoundFileError:
            raise ValueError(f"{file} is not an audio file, such as WAV, FLAC, AIFF, Ogg or MP3") from None
        if not frames:
            raise ValueError(f"{file} holds no audio")
        if frames == _UNKNOWN_FRAMES:
            raise ValueError(f"{file} does not say how long it is; save it again in an audio editor")
        if not _LOWEST_RATE <= rate <= _HIGHEST_RATE:
            raise ValueError(f"{file} has a sample rate of {rate} Hz; it must be {_LOWEST_RATE} to {_HIGHEST_RATE}")
        return cls(file.path, file.stamp, frames, channels, rate)

    def read(self, first: int = 0, last: int | None = None) -> np.ndarray:
        """float32, (frames, channels), up to `last`, or as many as the header promises."""
        import soundfile

        self.check_unchanged()
        last = self.frames if last is None else min(last, self.frames)
        try:
            with _nameless(self.path) as stream, soundfile.SoundFile(stream) as sound:
                start = sound.seek(min(first, last)) if sound.seekable() else 0
                audio = sound.read(last - start, "float32", always_2d=True, fill_value=0)[first - start :]
        except (OSError, soundfile.SoundFileError):
            raise ValueError(f"{self} is damaged") from None
        if not np.isfinite(audio).all():
            raise ValueError(f"{self} holds samples that are not finite")
        if max(audio.max(initial=0), -audio.min(initial=0)) > _LARGEST_SAMPLE:
            raise ValueError(f"{self} is damaged: some of its samples are far too large")
        return audio
