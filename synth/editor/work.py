"""A piece of work that no file holds: a whole session, or one instrument."""

from pathlib import Path
from typing import Literal, NamedTuple, Self

from synth.editor.state import State
from synth.errors import SynthError
from synth.formats import documents
from synth.formats.zyn.banks import title_of
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Session
from synth.studio import entries
from synth.studio.left_out import spelt_out_defaults
from synth.studio.sounds import Sound, read_sound, session_holding

# It was playing when the editor ended, was undone, gave way to a load, or was in a file that Save replaced.
Reason = Literal["left", "undone", "replaced", "overwritten"]


class Work(NamedTuple):
    reason: Reason
    state: State
    is_instrument: bool = False  # then it is the first part's
    part: int | None = None  # where that instrument was

    @classmethod
    def of_sound(cls, reason: Reason, sound: Sound, part: int | None = None) -> Self:
        sounds = (sound._replace(is_chosen=True, is_edited=True), *[None] * (PARTS - 1))
        return cls(reason, State(Session.model_construct(), sounds, (), None, None), True, part)

    @classmethod
    def of_file(cls, reason: Reason, file: Path) -> Self | None:
        """None if the file cannot be read."""
        try:
            return cls.read(reason, file, [])
        except SynthError:
            return None

    @classmethod
    def read(cls, reason: Reason, file: Path, missing: list[str]) -> Self:
        """From a preset's or a session's file. Presets that it names in vain are left out, and added to `missing`."""
        model = documents.read(file)
        if isinstance(model, Instrument):
            return cls.of_sound(reason, Sound(model, file.resolve(), is_chosen=True))
        sounds = {part: _sound(each.instrument, file, missing) for part, each in enumerate(model.parts)}
        sounds |= dict.fromkeys(spelt_out_defaults(model))
        listed = [(name, entry) for name in model.set_list if (entry := _entry(name, file, missing))]
        sounds |= entries.openers(model, sounds, listed[0][1] if listed else None)
        session = session_holding(model, [None] * PARTS).model_copy(update={"set_list": tuple(n for n, _ in listed)})
        return cls(
            reason, State(session, tuple(sounds.values()), tuple(e for _, e in listed), None, None, file.resolve())
        )

    @property
    def title(self) -> str:
        state = self.state
        if self.is_instrument and state.sounds[0]:
            return state.sounds[0].title
        if state.gig:
            return state.playing.title
        if state.file:
            return title_of(state.file)
        chosen = sorted(filter(None, state.playing.choices), key=lambda sound: not sound.is_edited)
        return state.session.name or (chosen[0].title if chosen else "General MIDI")

    @property
    def contents(self) -> str:
        """A session's chosen instruments, each once."""
        chosen = () if self.is_instrument else filter(None, self.state.playing.choices)
        return ", ".join(dict.fromkeys(sound.title + " (edited)" * sound.is_edited for sound in chosen))


def _sound(choice: str | Instrument | None, session_file: Path, missing: list[str]) -> Sound | None:
    if not isinstance(choice, str):
        return Sound(choice, None, is_chosen=True) if choice else None
    try:
        is_chosen = not choice.startswith(catalog.PROGRAM_PREFIX)
        return read_sound(catalog.resolve(choice, beside=session_file), is_chosen)
    except SynthError:
        missing.append(title_of(Path(choice)))
        return None


def _entry(name: str, session_file: Path, missing: list[str]) -> entries.Entry | None:
    try:
        return entries.read_entry(catalog.resolve(name, beside=session_file))
    except SynthError:
        missing.append(title_of(Path(name)))
        return None
