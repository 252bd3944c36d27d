"""Unsaved work: offering it, and restoring it."""

from collections.abc import Callable

from synth.editor import autosave
from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message, command
from synth.synthesizer import Synth


class Recovery(Feature):
    def __init__(self, synth: Synth, history: History, notify: Callable[[str], None]) -> None:
        self._synth, self._history = synth, history
        self._offered = autosave.latest_unoffered_session()
        history.on_autosaved = lambda title: notify(f"Your changes to {title} are kept in “Unsaved work”.")

    def messages(self) -> dict[str, Message]:
        entry = self._offered
        return {"unsaved": {"text": f"{entry.title}. {entry.description}"}} if entry else {}

    @command
    def restore_unsaved(self) -> None:
        if entry := self._offered:
            self._synth.load(entry.path)
            self._history.session_loaded(is_saved=False)
            autosave.mark_offered()
