"""The recordings and analyses that the page may give to a layer: the factory's, and those in the user's data folder."""

import filecmp
import shutil
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path, PurePath

from pydantic import BaseModel

from dsp.data_file import DataFile
from engines.morph.built_in import built_in_recordings
from engines.morph.model import MorphLayer
from synth.editor.uploads import Upload
from synth.errors import SynthError
from synth.formats.text import replacing
from synth.library import catalog
from synth.library.names import file_stem
from synth.model.spelling import slug
from synth.places import factory_data_folder
from synth.studio.sounds import Sound

_NOT_DATA = (".md", ".py", ".pyc")  # the factory's credits and scripts


def folder() -> Path:
    return catalog.user_folder().parent / "data"


def offered() -> dict[str, list[Path]]:
    homes = {"Yours": folder(), "Factory": factory_data_folder()}
    return {
        title: sorted(file.resolve() for file in home.rglob("[!.]*") if file.is_file() and file.suffix not in _NOT_DATA)
        for title, home in homes.items()
    }


def keep(upload: Upload) -> tuple[Path, bool]:
    """Copies an upload into the user's data folder. Returns the file, and whether it is new.

    It never replaces another file, since presets may name that.
    """
    named = PurePath(upload.name)
    stem, ending = file_stem(named.stem) or "file", slug(named.suffix)[:8] or "data"
    folder().mkdir(parents=True, exist_ok=True)
    files = (folder() / f"{stem}{f'-{number}' if number > 1 else ''}.{ending}" for number in count(1))
    file = next(each for each in files if not each.exists() or filecmp.cmp(each, upload.file, shallow=False))
    if is_new := not file.exists():
        with replacing(file) as temporary:
            shutil.copyfile(upload.file, temporary)
    return file.resolve(), is_new


def named_in(value: object) -> Iterator[Path]:
    if isinstance(value, DataFile):
        yield value.path
    elif isinstance(value, BaseModel | tuple):
        for item in value.__dict__.values() if isinstance(value, BaseModel) else value:
            yield from named_in(item)


def recording_names(sounds: Iterable[Sound | None]) -> dict[str, list[str]]:
    """What the notes of each morph layer may name, by the path of those notes."""
    return {
        f"parts.{part}.instrument.layers.{index}.notes": list(
            layer.analysis.recordings if layer.analysis else built_in_recordings()
        )
        for part, sound in enumerate(sounds)
        for index, layer in enumerate(sound.instrument.layers if sound else ())
        if isinstance(layer, MorphLayer)
    }


def check_allowed(new: object, known: Iterable[object]) -> None:
    """Refuses a file that is neither offered nor named by one of the `known` models."""
    unknown = set(named_in(new))
    for model in known:
        if not unknown:
            return
        unknown -= set(named_in(model))
    if unknown := unknown - {file for files in offered().values() for file in files}:
        raise SynthError(f"{min(unknown).name} cannot be reached from the editor; drop the file on its control")
