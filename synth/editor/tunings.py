"""Scales and keyboard maps that are dropped on the page."""

from pathlib import PurePath

from pydantic import Base64Bytes

from synth.editor.feature import Feature, Notify
from synth.editor.history import History
from synth.editor.protocol import command
from synth.editor.small_uploads import as_file
from synth.errors import SynthError
from synth.formats import scala
from synth.synthesizer import Synth

_SUFFIXES = (".scl", ".xsz", ".kbm")


class Tunings(Feature):
    def __init__(self, synth: Synth, history: History, notify: Notify) -> None:
        self._synth, self._history, self._notify = synth, history, notify

    @command
    def open_tuning(self, name: str, content: Base64Bytes, gesture: str | None = None) -> None:
        """A scale replaces the whole tuning, and a map is laid over it. Those of one `gesture` are undone together."""
        synth, named = self._synth, PurePath(name)
        if (suffix := named.suffix.lower()) not in _SUFFIXES:
            raise SynthError(f"{named.name} is no tuning: those end in {', '.join(_SUFFIXES)}")
        with as_file(named.name, content, suffix) as (file, _):
            if suffix == ".kbm":
                synth.set("tuning", synth.get("tuning") | scala.read_keymap(file))
            else:
                synth.load_tuning(file)
                if synth.get("tuning.name") in ("", file.stem):
                    synth.set("tuning.name", named.stem)
        self._history.record(gesture)
        scale = synth.get("tuning.name") or "the present scale"
        self._notify(f"{named.name} now maps the keys to {scale}." if suffix == ".kbm" else f"Tuned to {scale}.", False)
