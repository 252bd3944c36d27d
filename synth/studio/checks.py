"""What loading checks of a file before it prepares anything, for those who only want to know."""

from pathlib import Path
from typing import Any

from pydantic import BaseModel

from dsp.data_file import DataFile
from synth.model.instrument import Instrument
from synth.model.session import Session
from synth.studio.entries import LoadedSession, read_set_list, sounds_in, written_sounds
from synth.studio.sounds import check_table_memory


def check_all_named(model: Instrument | Session, file: Path) -> list[Instrument | Session]:
    """Reads a session's instruments and set list, and checks that their tables fit. Returns the models, its own too."""
    if isinstance(model, Instrument):
        return [model]
    written, listed = written_sounds(model, file), read_set_list(model, file)
    sounds = list(sounds_in([*written.values(), *listed]))
    check_table_memory(sounds)
    sessions = [entry.session for entry in listed if isinstance(entry, LoadedSession)]
    return [model, *sessions, *(sound.instrument for sound in sounds)]


def names_data_files(value: Any) -> bool:
    if isinstance(value, DataFile):
        return True
    inner = value.__dict__.values() if isinstance(value, BaseModel) else value if isinstance(value, tuple) else ()
    return any(map(names_data_files, inner))
