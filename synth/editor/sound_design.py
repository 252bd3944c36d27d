"""The Sound view's commands that change several things at once: each is one edit and one undo step, or none."""

import re
from collections.abc import Callable
from itertools import count
from typing import Any, Literal

from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import PartNumber, ShownPart, command
from synth.editor.references import SOURCE_LISTS
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.session import PARTS
from synth.parameters import paths
from synth.studio.sounds import Sound
from synth.studio.studio import Studio
from synth.validation.problems import validated

_ROUTES = re.compile(r"parts\.(\d+)\.instrument\.modulation")

SourceList = Literal["macros", "lfos", "envelopes"]


def _appended(instrument: Instrument, part: int, key: str, item: dict[str, Any]) -> Instrument:
    return paths.changed(instrument, [key, str(len(getattr(instrument, key)))], item, f"parts.{part}.instrument.{key}")


def _with_new_source(instrument: Instrument, part: int, key: SourceList) -> tuple[Instrument, str]:
    """Also returns the source's name."""
    taken = {source.name for each in SOURCE_LISTS for source in getattr(instrument, each)}
    name = next(name for number in count(1) if (name := f"{key.removesuffix('s')} {number}") not in taken)
    return _appended(instrument, part, key, {"name": name}), name


class SoundDesign(Feature):
    def __init__(self, studio: Studio, history: History) -> None:
        self._studio, self._history = studio, history

    @command
    def new_instrument(self, part: PartNumber, engine: str) -> None:
        """One layer with its engine's defaults. Held notes ring out, as when a preset is loaded."""
        instrument = validated(Instrument, {"layers": [{"engine": engine}]}, "cannot make that instrument")
        self._studio.apply(None, {part: Sound(instrument, None, is_chosen=True)})
        self._history.loaded()

    @command
    def add_source(self, part: ShownPart, key: SourceList) -> str:
        """Returns its name."""
        return self._edit(part, lambda instrument: _with_new_source(instrument, part, key))

    @command
    def modulate(self, path: str, item: dict[str, str | float], new_source: SourceList | None = None) -> str:
        """Adds a route to the list at `path`, unless one has the same ends. Returns the name of its source."""
        if not (found := _ROUTES.fullmatch(path)):
            raise SynthError("only a parameter of an instrument can be modulated")
        part = paths.list_index(found[1], PARTS, path)

        def with_route(instrument: Instrument) -> tuple[Instrument, str]:
            source = str(item.get("source", ""))
            if new_source:
                instrument, source = _with_new_source(instrument, part, new_source)
            if any((route.source, route.target) == (source, item.get("target")) for route in instrument.modulation):
                return instrument, source
            return _appended(instrument, part, "modulation", item | {"source": source}), source

        return self._edit(part, with_route)

    def _edit(self, part: int, change: Callable[[Instrument], tuple[Instrument, str]]) -> str:
        """`change` gives the new instrument, and the name to return."""
        studio = self._studio
        with studio.editing:
            scene, old = studio.scene, studio.sound(part)
            instrument, name = change(old.instrument)
            if instrument is not old.instrument:
                new = old._replace(instrument=instrument, is_chosen=True, is_edited=True)
                studio.apply(None, {part: new}, {part: old}, scene=scene)
        self._history.end_step()
        self._history.record()
        self._history.end_step()
        return name
