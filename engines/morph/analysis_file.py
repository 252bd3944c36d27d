"""The file that holds analysed notes: a NumPy archive of plain numbers, which is checked as it is read.

It has `version` and `names`, and for the recording at each index, `INDEX/FIELD` for the fields of `Partials`.
What changes by frame is kept as whole steps from the frame before, which compress well.
"""

import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Any, NamedTuple, Self

import numpy as np

from dsp.analysis.partials import BANDS, LONGEST_S, MOST_PARTIALS, SILENCE_DB, Partials, frame_at
from dsp.data_file import DataFile

VERSION = 1
MOST_RECORDINGS = 256

_LARGEST_BYTES = 300 << 20  # unpacked


class _Field(NamedTuple):
    axes: tuple[str, ...]
    low: float
    high: float
    step: float = 0  # 0 keeps it as it is


_FIELDS = {
    "levels_db": _Field(("frames", "partials"), SILENCE_DB, 200, 1 / 32),
    "noise_db": _Field(("frames", "bands"), SILENCE_DB, 200, 1),
    "wander_cents": _Field(("frames", "partials"), -1200, 1200, 0.5),
    "pitch_cents": _Field(("frames",), -1200, 1200, 0.1),
    "ratios": _Field(("partials",), 0.25, 4 * MOST_PARTIALS),
    "phases": _Field(("partials",), -1, 1),
    "pitch_hz": _Field((), 8, 20000),
    "stiffness": _Field((), 0, 1),
}


def _coarsened(partials: Partials) -> Partials:
    """A step in a strong partial's level is heard as roughness. Faint ones take steps of up to 0.5 dB, to save room."""
    doublings = ((partials.total_db[:, None] - partials.levels_db) // 12).clip(0, 4)
    steps_db = _FIELDS["levels_db"].step * 2**doublings
    return replace(partials, levels_db=np.round(partials.levels_db / steps_db) * steps_db)


def write_analysis(recordings: Mapping[str, Partials], stream: IO[bytes]) -> None:
    arrays: dict[str, Any] = {"version": VERSION, "names": list(recordings)}
    for index, partials in enumerate(map(_coarsened, recordings.values())):
        for name, kind in _FIELDS.items():
            values = np.asarray(getattr(partials, name), float)
            if kind.step:
                values = np.diff(np.round(values / kind.step), axis=0, prepend=0).astype(np.int16).T.copy()
            arrays[f"{index}/{name}"] = values
    np.savez_compressed(stream, **arrays)


def _partials(archive: Mapping[str, np.ndarray], index: int) -> Partials:
    fields: dict[str, Any] = {}
    sizes = {"bands": BANDS}
    for name, kind in _FIELDS.items():
        values = archive[f"{index}/{name}"].astype(float, casting="safe")
        values = values.T.cumsum(axis=0) * kind.step if kind.step else values
        if any(sizes.setdefault(axis, size) != size for axis, size in zip(kind.axes, values.shape, strict=True)):
            raise ValueError(name)
        if not np.all((values >= kind.low) & (values <= kind.high)):
            raise ValueError(name)
        fields[name] = values if kind.axes else float(values)
    if not (4 <= sizes["frames"] <= frame_at(LONGEST_S) + 1 and 1 <= sizes["partials"] <= MOST_PARTIALS):
        raise ValueError("size")
    return Partials(**fields)


class _NewerError(Exception):
    """Holds the file's version."""


def _recordings(stream: IO[bytes]) -> dict[str, Partials]:
    with np.lib.npyio.NpzFile(stream, allow_pickle=False) as archive:
        members = archive.zip.infolist() if archive.zip else []
        if sum(member.file_size for member in members) > _LARGEST_BYTES:
            raise ValueError("size")
        if (version := int(archive["version"])) > VERSION:
            raise _NewerError(version)
        names = archive["names"]
        if version < 1 or names.dtype.kind != "U" or not 1 <= len(set(names)) == len(names) <= MOST_RECORDINGS:
            raise ValueError("names")
        return {str(name): _partials(archive, index) for index, name in enumerate(names)}


@dataclass(frozen=True)
class AnalysisFile(DataFile):
    """What `halosynth analyze` found in some recordings, by their names."""

    recordings: dict[str, Partials] = field(compare=False, repr=False)

    @classmethod
    def at(cls, path: str | Path) -> Self:
        file = DataFile.at(path)
        try:
            with file.path.open("rb") as stream:
                return cls(file.path, file.stamp, _recordings(stream))
        except PermissionError as error:
            raise ValueError(f"cannot read {file}: {error.strerror}") from None
        except _NewerError as error:
            problem = f"has version {error}, but this Halosynth reads analyses up to version {VERSION}"
            raise ValueError(f"{file} {problem}; update Halosynth") from None
        except (
            *(AttributeError, EOFError, KeyError, MemoryError, OSError, OverflowError, RuntimeError, TypeError),
            *(ValueError, zipfile.BadZipFile, zlib.error),
        ):
            raise ValueError(f"{file} is damaged, or is not an analysis that `halosynth analyze` wrote") from None
