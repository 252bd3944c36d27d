"""Undo, redo, and what is unsaved. It follows the synthesizer, so changes by MIDI, OSC or a file count too."""

import time
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from synth.editor import autosave
from synth.editor.feature import Feature
from synth.editor.protocol import Message
from synth.editor.state import State, differences
from synth.model.instrument import Instrument
from synth.studio.sounds import Sound, read_sound
from synth.synthesizer import Synth

_MOST_STEPS = 500
_PAUSE_S = 2
_LONGEST_UNCOPIED_S = 60
_SAME_MOVE_S = 0.8  # changes of one parameter that follow each other so closely are one step


class History(Feature):
    """Only one thread at a time may use it. `on_autosaved` gets the title of unsaved work that was autosaved."""

    def __init__(self, synth: Synth) -> None:
        self._studio = synth.studio
        self.on_autosaved: Callable[[str], None] = lambda _: None
        self.state = State.of(synth.studio)
        self.session_file = next(iter(synth.files - synth.studio.files), None)  # it was loaded from or saved to that
        self.past: deque[State] = deque(maxlen=_MOST_STEPS)
        self.future: list[State] = []
        self.copy_file: Path | None = None  # where the present state is kept while it is unsaved
        self._move: tuple[Hashable, float] = None, 0
        self._saved_session = self.state.session
        self._saved_instruments: list[Instrument] = []  # those that were saved inside a session's file
        self._copied, self._copied_s = self.state, time.monotonic()

    def status(self) -> Message:
        return {"is_unsaved": self.has_unsaved, "can_undo": bool(self.past), "can_redo": bool(self.future)}

    def close(self) -> None:
        self.record()
        self.keep_copy()

    def is_unsaved(self, sound: Sound | None) -> bool:
        return bool(sound and sound.is_edited and all(sound.instrument is not each for each in self._saved_instruments))

    @property
    def has_unsaved(self) -> bool:
        return self.state.session != self._saved_session or any(map(self.is_unsaved, self.state.sounds))

    @property
    def is_behind(self) -> bool:
        return State.of(self._studio) != self.state

    @property
    def is_copy_due(self) -> bool:
        """An autosave waits for a pause in the editing, since the disk would hold up a drag."""
        now_s = time.monotonic()
        is_time = now_s - self._move[1] > _PAUSE_S or now_s - self._copied_s > _LONGEST_UNCOPIED_S
        return self._copied is not self.state and is_time

    def record(self, gesture: str | None = None) -> None:
        """Makes an undo step of whatever has changed in the synthesizer, or extends the last step."""
        old, new = self.state, State.of(self._studio)
        if new == old:
            return
        if self._copied is old:
            self._copied_s = time.monotonic()
        self.state = new
        changed = [(before, now) for before, now in zip(old.sounds, new.sounds, strict=True) if before != now]
        # A song's program changes are nobody's edits.
        if old.session == new.session and not any(sound and sound.is_chosen for pair in changed for sound in pair):
            return
        places = tuple(steps for steps, _ in differences(old.whole(), new.whole()))
        is_turn = len(places) <= 2 and all(now and now.is_edited for _, now in changed)
        move, (last_move, last_s) = gesture or (places if is_turn else object()), self._move
        if move != last_move or not (gesture or time.monotonic() - last_s < _SAME_MOVE_S):
            self.past.append(old)
        self._move = move, time.monotonic()
        self.future.clear()
        for before, now in changed:
            if before and self.is_unsaved(before) and not (now and now.is_edited and now.file == before.file):
                self._autosave(before)

    def _autosave(self, sound: Sound) -> None:
        autosave.keep(sound.instrument, autosave.new_file(sound.title))
        self.on_autosaved(sound.title)

    def end_step(self) -> None:
        self._move = None, 0

    def step(self, is_back: bool) -> None:
        source, target = (self.past, self.future) if is_back else (self.future, self.past)
        if source:
            source[-1].restore(self._studio)
            source.pop()
            target.append(self.state)
            self.record_without_step()

    def record_without_step(self) -> None:
        """Takes the synthesizer's state as the present one, and adds no undo step."""
        self.state = State.of(self._studio)
        self.end_step()

    def follow_files(self, moved: Callable[[Sound], Sound]) -> None:
        """Presets have got other files. That is no step, and no undo may lead back to the old ones."""
        State.of(self._studio).with_each_sound(moved).restore(self._studio)
        self.past = deque((state.with_each_sound(moved) for state in self.past), _MOST_STEPS)
        self.future = [state.with_each_sound(moved) for state in self.future]
        self.record_without_step()

    # What the library tells it

    def loaded(self) -> None:
        """An instrument or a session has been loaded. That is one undo step, and unsaved work in its way is kept."""
        if self._studio.session is self.state.session:
            self.record()
        else:
            self.session_loaded(is_saved=True)

    @contextmanager
    def changing_files(self, replaced: Path | None = None) -> Iterator[None]:
        """Goes around all writing, moving and removing of presets, which then sets off no hot reload.

        What the file `replaced` holds is kept, so that the user can get it back.
        """
        yield
        self.keep_copy()

    def saved(self, file: Path, part: int | None) -> None:
        """A part's instrument in `state`, or with None the session, has been written to `file`."""
        if part is None:
            self.session_file = file.resolve()
            self.session_saved(self.state)
            return
        with self._studio.editing:
            if self._studio.sounds[part] is self.state.sounds[part]:  # or a knob has moved meanwhile, and that stays
                self._studio.edit(None, {part: read_sound(file, is_chosen=True)}, None)
                self.record_without_step()

    def files_moved(self, moves: Mapping[Path, Path], titles: Mapping[Path, str] = {}) -> None:
        """Instruments or sessions have new files, and some new `titles`. The keys are their old, resolved paths."""

        def moved(sound: Sound) -> Sound:
            if sound.file in titles:
                sound = sound._replace(instrument=sound.instrument.model_copy(update={"name": titles[sound.file]}))
            return sound._replace(file=moves[sound.file]) if sound.file in moves else sound

        self.follow_files(moved)

    def session_saved(self, state: State) -> None:
        self._saved_session, self._copied = state.session, state._replace()
        self._saved_instruments = [sound.instrument for sound in state.sounds if sound]

    def session_loaded(self, is_saved: bool) -> None:
        """Makes an undo step of the load. Unsaved work that it replaced is autosaved as a whole session."""
        if self.has_unsaved:
            self.keep_copy()
            self.copy_file = None
            self.on_autosaved("the session")
        self.past.append(self.state)
        self.future.clear()
        self.record_without_step()
        if is_saved:
            self.session_saved(self.state)

    def keep_copy(self) -> None:
        """Autosaves the present state if it is unsaved, so that neither quitting nor a crash loses it."""
        state = self._copied = self.state
        self._copied_s = time.monotonic()
        if self.has_unsaved:
            titles = (sound.title for sound in state.sounds if sound and self.is_unsaved(sound))
            file = self.copy_file or autosave.new_file(f"session {next(titles, '')}")
            autosave.keep(state.for_file(file), file)
            self.copy_file = file
        elif self.copy_file:
            self.copy_file.unlink(missing_ok=True)
            self.copy_file = None
