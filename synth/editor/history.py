"""Undo, redo, and what is unsaved. It follows the synthesizer, so changes by MIDI, OSC or a file count too."""

import time
from collections import deque
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from synth.editor.feature import Feature
from synth.editor.protocol import Message
from synth.editor.saved_files import SavedFiles
from synth.editor.state import State, differences, following_moves, titled
from synth.editor.work import Work
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.session import Session
from synth.remote.reload import own_writes
from synth.studio.archive import session_to_save
from synth.studio.entries import Entry, LoadedSession, read_entry, with_each_sound
from synth.studio.sounds import Sound, read_sound
from synth.synthesizer import Synth

_MOST_STEPS = 500
_SAME_MOVE_S = 0.8  # changes of one parameter that follow each other so closely are one step
_FILE_CHECK_S = 1
_MOST_TAKEN_BACK = 3  # if a new change ends the redo of more steps than this, they are set aside


class Unsaved(NamedTuple):
    sounds: tuple[Sound, ...] = ()
    present: Work | None = None
    undone: Work | None = None  # where redo would end


class History(Feature):
    """Only one thread at a time may change it. Any may read `state` and `unsaved`, and take from `set_aside`.

    Unsaved work that something replaces is in `set_aside` before it leaves `unsaved`.
    """

    def __init__(self, synth: Synth) -> None:
        self._synth, self._studio, self._archive = synth, synth.studio, synth.archive
        self._loads = synth.archive.loads
        self.state = State.of(synth.studio, synth.archive.session_file)._replace(load=self._loads)
        self.past: deque[State] = deque(maxlen=_MOST_STEPS)
        self.future: list[State] = []
        self.set_aside: deque[Work] = deque()
        self._move: tuple[Hashable, float] = None, 0
        self._files = SavedFiles(self.state)
        self._compare_with_files()

    def status(self) -> Message:
        return {"is_unsaved": self.has_unsaved, "can_undo": bool(self.past), "can_redo": bool(self.future)}

    def close(self) -> None:
        self.record()
        self._compare_with_files()

    @property
    def session_file(self) -> Path | None:
        """The file that the session was loaded from, or last saved to."""
        return self.state.file

    def is_unsaved(self, sound: Sound | None) -> bool:
        return any(sound is each for each in self.unsaved.sounds)

    @property
    def has_unsaved(self) -> bool:
        return self.unsaved.present is not None

    @property
    def is_behind(self) -> bool:
        return self._present() != self.state or time.monotonic() - self._compared_s > _FILE_CHECK_S

    def _present(self) -> State:
        """While a session is being loaded, its file and its sounds do not belong together yet."""
        with self._studio.lock:
            if self._archive.is_loading:
                return self.state
            load = self._archive.loads if self._archive.loads > self._loads else self.state.load
            return State.of(self._studio, self._archive.session_file)._replace(load=load)

    def _compare_with_files(self) -> None:
        def unsaved(state: State) -> tuple[tuple[Sound, ...], Work | None]:
            sounds = self._files.unsaved_sounds(state)
            return sounds, Work("left", state) if sounds or not self._files.is_setup_saved(state) else None

        undone = unsaved(self.future[0])[1] if self.future else None
        self.unsaved = Unsaved(*unsaved(self.state), undone and undone._replace(reason="undone"))
        self._compared_s = time.monotonic()

    # Steps

    def record(self, gesture: str | None = None, *, is_load: bool = False) -> None:
        """Makes an undo step of whatever has changed in the synthesizer, or extends the last step."""
        old, new = self.state, self._present()
        is_new_session = new.load != old.load
        if new != old:
            if is_new_session or new.edits != old.edits:  # a song's program changes are nobody's edits
                self._add_step(old, new, object() if is_load or is_new_session else gesture)
                self.set_aside.extend(self._replaced(old, new, is_new_session, is_load))
            self.state, self._loads = new, max(self._loads, new.load)
        elif time.monotonic() - self._compared_s < _FILE_CHECK_S:
            return
        self._compare_with_files()

    def _add_step(self, old: State, new: State, gesture: Hashable) -> None:
        places = () if gesture else tuple(steps for steps, _ in differences(old.whole(), new.whole()))
        changed = (now for before, now in zip(old.sounds, new.sounds, strict=True) if before != now)
        is_turn = len(places) <= 2 and all(now and now.is_edited for now in changed)
        move, (last_move, last_s) = gesture or (places if is_turn else object()), self._move
        if move != last_move or not (gesture or time.monotonic() - last_s < _SAME_MOVE_S):
            self.past.append(old)
        self._move = move, time.monotonic()
        if len(self.future) > _MOST_TAKEN_BACK and self.unsaved.undone:
            self.set_aside.append(self.unsaved.undone)
        self.future = []

    def _replaced(self, old: State, new: State, is_new_session: bool, is_load: bool) -> Iterator[Work]:
        """The unsaved work of `old` that does not go on in `new`."""
        stays_in_entry = old.gig and new.plays_the_entry_of(old)
        if is_new_session or (old.has_edited_entry and not stays_in_entry):
            if self.has_unsaved:
                yield Work("replaced", old)
            return
        for before, now in [(old.own, new.own), *([(old.playing, new.playing)] if stays_in_entry else [])]:
            for part, (was, sound) in enumerate(zip(before.sounds, now.sounds, strict=True)):
                # A preset that is unsaved only because its file has changed or gone was not the user's last word.
                if was and was != sound and self.is_unsaved(was) and (was.is_edited or not was.file):
                    is_edit = sound and sound.is_edited and sound.file == was.file and not is_load
                    if not is_edit:
                        yield Work.of_sound("replaced", was, part)

    def end_step(self) -> None:
        self._move = None, 0

    def step(self, is_back: bool) -> None:
        """Undoes or redoes. A part that follows programs keeps the instrument that a song has given it since."""
        source, target = (self.past, self.future) if is_back else (self.future, self.past)
        if source:
            with self._studio.editing:
                goal = source[-1].with_programs_of(self._present())
                goal.restore(self._studio)
                if goal.file != self._archive.session_file:
                    self._archive.follow(goal.file)
                source.pop()
                target.append(self.state)
                self.state = goal
                self.record_without_step()

    def record_without_step(self) -> None:
        """Takes the synthesizer's state as the present one, and adds no undo step."""
        self.state = self._present()
        self._loads = max(self._loads, self.state.load)
        self.end_step()
        self._compare_with_files()

    # What the library tells it

    def loaded(self) -> None:
        """An instrument or a session has been loaded. That is one undo step, and unsaved work in its way is kept."""
        self.record(is_load=True)

    def session_for(self, file: Path) -> Session:
        """The session as `file` is to hold it. An entry of the set list that no file holds gets one beside that."""
        listed = tuple(self._archive.on_file(entry, file) for entry in self.state.listed)
        return session_to_save(self.state.own.session, self.state.own.sounds, listed, file)

    @contextmanager
    def changing_files(self, replaced: Path | None = None) -> Iterator[None]:
        """Goes around all writing, moving and removing of presets, which then sets off no hot reload.

        What the file `replaced` holds is set aside, so that the user can get it back.
        """
        earlier = replaced and Work.of_file("overwritten", replaced)
        with own_writes(self._synth):
            try:
                yield
                if earlier and replaced and earlier != Work.of_file("overwritten", replaced):
                    self.set_aside.append(earlier)
            finally:
                with self._studio.editing:
                    self._archive.follow(self._archive.session_file)
                self._files.forget_sessions()
                self._compare_with_files()

    def saved(self, file: Path, part: int | None) -> None:
        """A part's instrument in `state`, or with None the session, has been written to `file`."""
        file, written = file.resolve(), self.state
        with self._studio.editing:
            self.record()  # a knob that has moved meanwhile stays where it is
            if part is not None:
                self._instrument_saved(file, part, written.sounds[part])
            else:
                self._session_saved(file, written)

    def _instrument_saved(self, file: Path, part: int, written: Sound | None) -> None:
        """The set list's entries follow the file. Other parts keep what they have."""
        state, new = self.state, read_sound(file, is_chosen=True)
        if written and (same := titled(written, new.instrument.name).instrument) == new.instrument:
            new = new._replace(instrument=same)  # its layers are the ones that play

        def renewed(sound: Sound) -> Sound:
            return new._replace(is_chosen=sound.is_chosen) if sound.shares_file(new) else sound

        is_all_there_is = not state.file and self._files.is_setup_saved(state, ignored=[part])
        state = state._replace(listed=tuple(with_each_sound(entry, renewed) for entry in state.listed))
        self._take_on(state.with_sound(part, new) if state.sounds[part] is written else state)
        if is_all_there_is:  # whoever works on one instrument has no session to save
            self._files.start = self._files.start.with_sound(part, new)

    def _session_saved(self, file: Path, written: State) -> None:
        """Saving gives recordings that came out of unsaved work a lasting place, and the parts move to that."""
        self._archive.follow(file)
        self._rewrite(lambda each: each._replace(file=file) if each.load == written.load else each)
        state = self.state._replace(file=file)
        setup = self._files.setup_of(state)
        for part, choice in enumerate(setup.choices if setup and not state.gig else ()):
            sound = state.sounds[part]
            if (
                isinstance(choice, Instrument)
                and sound
                and sound is written.sounds[part]
                and choice != sound.instrument
            ):
                state = state.with_sound(part, sound._replace(instrument=choice))
        with suppress(SynthError):  # the file may be in its own set list, or have a new list written beside it
            state = state._replace(listed=_as_listed(state.listed, setup.listed if setup else (), file))
        self._take_on(state)

    def files_moved(self, moves: Mapping[Path, Path], titles: Mapping[Path, str] = {}) -> None:
        """Instruments or sessions have new files, and some new `titles`. The keys are their old, resolved paths.

        That is no step, and no undo leads back to the old files.
        """

        followed = following_moves(moves, titles)
        with self._studio.editing:
            self.record()
            self._rewrite(followed)
            self._files.start = followed(self._files.start)
            state = followed(self.state)
            self._archive.follow(state.file)
            self._take_on(state)

    def _rewrite(self, change: Callable[[State], State]) -> None:
        self.past, self.future = deque(map(change, self.past), _MOST_STEPS), list(map(change, self.future))

    def _take_on(self, state: State) -> None:
        if state._replace(file=None, load=0) != State.of(self._studio):
            state.restore(self._studio)
        self.record_without_step()


def _as_listed(listed: tuple[Entry, ...], files: tuple[Path | None, ...], session_file: Path) -> tuple[Entry, ...]:
    def entry(old: Entry, file: Path | None) -> Entry:
        is_stale = file != old.file or (isinstance(old, LoadedSession) and file == session_file)
        return read_entry(file) if file and is_stale else old

    return tuple(map(entry, listed, files)) if len(listed) == len(files) else listed
