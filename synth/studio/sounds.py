"""Which instrument each part has, and where it came from."""

import os
import warnings
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dsp.live_numbers import structure
from synth.errors import SynthError, SynthWarning
from synth.formats import documents
from synth.library import catalog
from synth.model.banks import GENERAL_MIDI_BANK
from synth.model.instrument import Instrument
from synth.model.session import MOST_SESSION_TABLE_MB, Session
from synth.parameters import lineage
from synth.studio.watchers import Watchers


class Sound(NamedTuple):
    instrument: Instrument
    file: Path | None  # None if it was written into a session
    is_chosen: bool  # by the user, rather than by a program change or by default
    is_edited: bool = False  # since it was read

    @property
    def title(self) -> str:
        return self.instrument.name or (self.file.stem if self.file else "untitled")

    def shares_file(self, other: "Sound") -> bool:
        return self.file is not None and self.file == other.file

    def continues(self, old: "Sound") -> bool:
        """Whether it is an edit of the old sound, or that one saved or renamed, and not another that was loaded."""
        before, now = old.instrument, self.instrument
        is_edit = self.is_edited and (self.file, now.name) == (old.file, before.name)
        return is_edit or lineage.is_same(before, now) or (now.layers, now.effects) == (before.layers, before.effects)

    def reference(self, session_file: Path) -> str | Instrument:
        """What a session file holds for this sound: its file's name if that says the same, or else the instrument."""
        if self.file is None or self.file == session_file.resolve():
            return self.instrument
        try:
            is_on_file = documents.read(self.file) == self.instrument
        except SynthError:
            is_on_file = False
        return name_from(self.file, session_file) if is_on_file else self.instrument


def name_from(file: Path, session_file: Path) -> str:
    """A factory name, or a path from the session file."""
    folder = session_file.resolve().parent
    if (name := catalog.factory_name(file)) and not (folder / name).is_file():
        return name
    try:
        return Path(os.path.relpath(file, folder)).as_posix()
    except ValueError:  # another drive
        return str(file)


def session_holding(session: Session, instruments: Iterable[str | Instrument | None]) -> Session:
    pairs = zip(session.parts, instruments, strict=True)
    parts = tuple(part.model_copy(update={"instrument": instrument}) for part, instrument in pairs)
    return session.model_copy(update={"parts": parts})


def session_for_file(session: Session, sounds: Iterable[Sound | None], listed: Iterable[Path], file: Path) -> Session:
    """The session as it is to be written to `file`, which only names each instrument that has an equal file."""
    set_list = tuple(name_from(each, file) for each in listed)
    session = session_holding(session, [sound and sound.reference(file) for sound in sounds])
    return session.model_copy(update={"set_list": set_list})


def moved_session(session: Session, old_file: Path, new_file: Path) -> Session:
    """The session with paths that lead to the same instruments from its new file."""

    def moved(name: str) -> str:
        file = catalog.resolve(name, beside=old_file).resolve()
        with suppress(SynthError):
            if catalog.resolve(name, beside=new_file).resolve() == file:
                return name
        return name_from(file, new_file)

    choices = (part.instrument for part in session.parts)
    session = session_holding(session, [moved(choice) if isinstance(choice, str) else choice for choice in choices])
    return session.model_copy(update={"set_list": tuple(map(moved, session.set_list))})


def read_sound(file: Path, is_chosen: bool) -> Sound:
    instrument = documents.read(file)
    if not isinstance(instrument, Instrument):
        raise SynthError(f"{file}: this is a session, and a part needs an instrument")
    return Sound(instrument, file.resolve(), is_chosen)


def sounds_of(session: Session, file: Path | None) -> dict[int, Sound | None]:
    """Each part's instrument, whether the session names it or holds it."""

    def sound_of(choice: str | Instrument | None) -> Sound | None:
        if isinstance(choice, str):
            return read_sound(catalog.resolve(choice, beside=file), is_chosen=True)
        return Sound(choice, None, is_chosen=True) if choice else None

    return {index: sound_of(part.instrument) for index, part in enumerate(session.parts)}


def check_table_memory(sounds: Iterable[Sound | None]) -> None:
    """Refuses sounds whose tables would not fit. Equal layers at the same place in their instruments share theirs."""
    layers = [placed for sound in sounds if sound for placed in enumerate(sound.instrument.layers)]
    table_mb = sum(layer.table_bytes() for _, layer in layers) / 2**20
    if table_mb > MOST_SESSION_TABLE_MB:
        table_mb = sum({(index, structure(layer)): layer.table_bytes() for index, layer in layers}.values()) / 2**20
    if table_mb > MOST_SESSION_TABLE_MB:
        raise SynthError(
            f"the tables of all parts and the set list could take {table_mb:.0f} MB, "
            f"but the limit is {MOST_SESSION_TABLE_MB} MB"
        )


class Programs:
    """Finds the files for program changes, and says once what it cannot find."""

    def __init__(self) -> None:
        self._said: set[str] = set()
        self.warned = Watchers()  # told each warning's text
        self._factory_sounds: dict[Path, Sound] = {}

    def file(self, bank_msb: int, bank_lsb: int, program: int, is_drums: bool) -> Path | None:
        file, is_exact = catalog.program(bank_msb, bank_lsb, program, is_drums)
        # General MIDI's own programs always have a stand-in; that is no news.
        if file is None or (not is_exact and (bank_msb, bank_lsb) != (GENERAL_MIDI_BANK, 0)):
            outcome = f"playing {catalog.factory_name(file) or file.stem}" if file else "keeping the sound"
            self.warn_once(f"bank {bank_msb}:{bank_lsb} has no program {program}; {outcome}")
        return file and file.resolve()

    def sound(self, file: Path) -> Sound:
        """A program's sound. Some songs change program with every bar, so a factory preset is read only once."""
        sound = self._factory_sounds.get(file) or read_sound(file, is_chosen=False)
        if catalog.factory_name(file):
            self._factory_sounds[file] = sound
        return sound

    def warn_once(self, text: str) -> None:
        if text not in self._said:
            self._said.add(text)
            self.warned.tell(text)
            warnings.warn(text, SynthWarning, stacklevel=2)
