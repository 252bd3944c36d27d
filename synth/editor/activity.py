"""Tells the page which controls cannot act, so that it dims or hides them."""

from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import Message
from synth.editor.state import State
from synth.model.session import PARTS
from synth.studio.activity import Activity


class InactiveControls(Feature):
    """Its message has `parts`, a table for each, and `session`. A table maps paths to [reason, is hidden]."""

    def __init__(self, history: History) -> None:
        self._history = history
        self._state: State | None = None
        self._inputs: dict[int | None, object] = {}
        self._tables: dict[int | None, dict[str, tuple[str, bool]]] = {}

    def messages(self) -> dict[str, Message]:
        if (state := self._history.state) is not self._state:
            self._state, activity = state, Activity(state.session, state.sounds)
            for part in (None, *range(PARTS)):
                if (inputs := activity.inputs(part)) != self._inputs.get(part):
                    self._inputs[part] = inputs
                    self._tables[part] = {
                        path: (each.reason, each.is_hidden) for path, each in activity.found(part).items()
                    }
        return {"inactive": {"session": self._tables[None], "parts": [self._tables[part] for part in range(PARTS)]}}
