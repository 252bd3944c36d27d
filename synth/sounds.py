"""Which instrument each part has, and where it came from."""

import os
import warnings
from pathlib import Path
from typing import NamedTuple

from synth import library
from synth.errors import SynthError, SynthWarning
from synth.formats import documents
from synth.model.instrument import Instrument


class Sound(NamedTuple):
    instrument: Instrument
    file: Path | None  # None if it was written into a session, or has been edited
    is_chosen: bool  # by the user, rather than by a program change or by default

    @property
    def title(self) -> str:
        return self.instrument.name or (self.file.stem if self.file else "untitled")

    def reference(self, session_file: Path) -> str | Instrument:
        """What a session file holds for it: a factory name, a path from that file, or all of it."""
        if self.file is None or not self.file.is_file() or self.file == session_file.resolve():
            return self.instrument
        if self.file.parent == library.factory_folder().resolve():
            return self.file.stem
        try:
            return Path(os.path.relpath(self.file, session_file.resolve().parent)).as_posix()
        except ValueError:  # another drive
            return str(self.file)


def read_sound(file: Path, is_chosen: bool) -> Sound:
    instrument = documents.read(file)
    if not isinstance(instrument, Instrument):
        raise SynthError(f"{file}: this is a session, and a part needs an instrument")
    return Sound(instrument, file.resolve(), is_chosen)


class Programs:
    """Finds the files for program changes, and says once what it cannot find."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    def file(self, bank_msb: int, bank_lsb: int, program: int, is_drums: bool) -> Path | None:
        file, is_exact = library.program(bank_msb, bank_lsb, program, is_drums)
        # General MIDI's own programs always have a stand-in; that is no news.
        if file is None or (not is_exact and (bank_msb, bank_lsb) != (library.GENERAL_MIDI_BANK, 0)):
            outcome = f"playing {file.stem}" if file else "keeping the sound"
            self.warn_once(f"bank {bank_msb}:{bank_lsb} has no program {program}; {outcome}")
        return file and file.resolve()

    def warn_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            warnings.warn(text, SynthWarning, stacklevel=2)
