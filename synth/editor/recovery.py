"""Unsaved work: keeping it on the disk, listing it, offering it, and restoring it."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from synth.editor import autosave
from synth.editor.autosave import Kept, RunningCopy
from synth.editor.feature import Feature
from synth.editor.history import History, Unsaved
from synth.editor.protocol import Message, PartNumber, command, command_in
from synth.editor.state import State, following_moves
from synth.errors import SynthError
from synth.formats import documents
from synth.formats.carried_files import CarriedFiles
from synth.library import catalog
from synth.library.moves import Moves
from synth.studio.entries import sounds_in
from synth.studio.jobs import explained
from synth.synthesizer import Synth

_TICK_S = 0.1  # work is written once it has stood still for one tick
_LONGEST_UNKEPT_S = 2  # or after this time of unbroken change
_REST_SHARE = 4  # after a write, the disk is left alone for so many times as long as that took
_LIST_S = 1
_RETRY_S = 2


def _with_present_files(state: State) -> State:
    """Presets may have been renamed or moved since the work was kept."""
    targets = Moves(catalog.user_folder()).targets()
    moves = {old: new for old, new in targets.items() if new.is_file() and not old.exists()}
    files = {each.file for each in (state, *state.listed, *sounds_in((state.playing, state.gig, *state.listed)))}
    titles = {}
    for file in filter(files.__contains__, moves):
        with suppress(SynthError):
            if title := documents.read(moves[file]).name:
                titles[file] = title
    return following_moves(moves, titles)(state)


class Recovery(Feature):
    """A thread of its own does the writing, so that no edit waits for the disk."""

    def __init__(self, synth: Synth, history: History, notify: Callable[[str], None]) -> None:
        self._synth, self._history, self._notify = synth, history, notify
        self._present, self._undone = RunningCopy(), RunningCopy()
        self._carried = CarriedFiles(is_lenient=True)
        self._fault: str | None = None
        self._listing, self._listing_lock = autosave.Listing(), threading.Lock()
        self._answered: set[Path] = set()  # in case the disk cannot note it
        self._list()
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="halosynth-recovery", daemon=True)
        self._thread.start()

    @property
    def file(self) -> Path | None:
        """Where the unsaved work that plays is kept."""
        return self._present.file

    def status(self) -> Message:
        return {"is_kept": self._is_kept(self._history.unsaved)}

    def messages(self) -> dict[str, Message]:
        return {"unsaved": {"rows": self._rows, "fault": self._fault}}

    def close(self) -> None:
        self._stopping.set()
        self._thread.join()
        try:
            self._keep(self._history.unsaved)
        finally:
            self._present.release()
            self._undone.release()

    # Keeping

    def _is_kept(self, unsaved: Unsaved) -> bool:
        copies = self._present.work, self._undone.work
        return copies == (unsaved.present, unsaved.undone) and not self._history.set_aside

    def _run(self) -> None:
        autosave.remove_leftovers()
        seen, kept_s, listed_s, rest_until_s = None, 0.0, 0.0, 0.0
        while not self._stopping.wait(_TICK_S):
            before, seen, now_s = seen, self._history.unsaved, time.monotonic()
            if self._is_kept(seen):
                kept_s, self._fault = now_s, None
            elif now_s > rest_until_s and (seen == before or now_s - kept_s > _LONGEST_UNKEPT_S):
                try:
                    self._keep(seen)
                    kept_s, self._fault = time.monotonic(), None
                    rest_until_s = kept_s + min(_REST_SHARE * (kept_s - now_s), _LONGEST_UNKEPT_S)
                except Exception as error:  # the thread must outlive it, to try again
                    self._fault, rest_until_s = explained(error).rpartition(": ")[2], now_s + _RETRY_S
            if now_s - listed_s > _LIST_S:
                listed_s = now_s
                self._list()

    def _keep(self, unsaved: Unsaved) -> None:
        """Whatever leaves one file is in another by then, so a crash or a failure between two steps loses nothing."""
        waiting = self._history.set_aside
        while waiting:
            work = waiting[0]
            state, note = autosave.packed(work, self._carried.copy())
            if all(each.name != note.digest for each in self._list()):
                autosave.write(state, note, autosave.new_file())
                self._list()
            waiting.popleft()
            if work.reason == "replaced":
                self._notify(f"Your changes to “{work.title}” are kept in Unsaved work.")
        if unsaved.undone and unsaved.undone != self._undone.work:
            self._undone.write(unsaved.undone, self._carried.copy())
        if unsaved.present and unsaved.present != self._present.work:
            self._present.write(unsaved.present, self._carried)
        for copy, wanted in (self._present, unsaved.present), (self._undone, unsaved.undone):
            if not wanted:
                copy.remove()

    # The list

    def _list(self) -> list[Kept]:
        with self._listing_lock:
            found = self._listing.read()
            self._rows = [
                each.note.model_dump(exclude={"session_file", "digest"})
                | {"name": each.name, "is_offered": each.is_offered and not self._answered.issuperset(each.files)}
                for each in found
            ]
        return found

    def _find(self, name: str) -> Kept:
        for each in self._list():
            if each.name == name:
                return each
        raise SynthError("that is no longer in Unsaved work")

    def _answer(self, names: list[str]) -> None:
        for each in self._list():
            if each.name in names:
                autosave.mark_answered(each)
                self._answered.update(each.files)
        self._list()

    @command
    def restore_unsaved(self, name: str, part: PartNumber) -> None:
        """An instrument goes into `part`. It is one undo step, and the row stays."""
        missing: list[str] = []
        work = autosave.read(self._find(name), missing)
        state = _with_present_files(work.state)
        if work.is_instrument:
            self._synth.studio.apply(None, {part: state.sounds[0]}, title=work.title)
        else:
            self._synth.archive.return_to(state.snapshot(work.title), state.file)
        self._history.loaded()
        self._answer([name])
        if missing:
            self._notify(f"Restored without “{'”, “'.join(dict.fromkeys(missing))}”, which cannot be found.")

    @command_in("recovery")
    def decline_unsaved(self, names: list[str]) -> None:
        """Ends the offer of these rows, which stay in the list."""
        self._answer(names)

    @command_in("recovery")
    def remove_unsaved(self, name: str) -> None:
        autosave.remove(self._find(name))
        self._list()
