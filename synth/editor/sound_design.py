"""The Sound view's commands that change several things at once: each is one edit and one undo step, or none."""

from itertools import count
from typing import Literal

from synth.editor.feature import Feature
from synth.editor.history import History
from synth.editor.protocol import PartNumber, ShownPart, command
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.session import PARTS
from synth.parameters import paths
from synth.studio.sounds import Sound
from synth.studio.studio import Studio
from synth.validation.problems import validated

SourceList = Literal["macros", "lfos", "envelopes"]


def _with_new_source(instrument: Instrument, key: SourceList, path: str) -> tuple[Instrument, str]:
    """Also returns the source's name."""
    taken = {source.name for source in (*instrument.macros, *instrument.lfos, *instrument.envelopes)}
    name = next(name for number in count(1) if (name := f"{key.removesuffix('s')} {number}") not in taken)
    return paths.changed(instrument, [key, str(len(getattr(instrument, key)))], {"name": name}, path), name


class SoundDesign(Feature):
    def __init__(self, studio: Studio, history: History) -> None:
        self._studio, self._history = studio, history

    @command
    def new_instrument(self, part: PartNumber, engine: str) -> None:
        """One layer with its engine's defaults. Held notes ring out, as when a preset is loaded."""
        instrument = validated(Instrument, {"layers": [{"engine": engine}]}, "cannot make that instrument")
        self._studio.apply(None, {part: Sound(instrument, None, is_chosen=True)})
        self._record_step()

    @command
    def add_source(self, part: ShownPart, key: SourceList) -> str:
        """Returns its name."""
        with self._studio.editing:
            instrument, name = _with_new_source(self._studio.sound(part).instrument, key, f"parts.{part}.{key}")
            self._install(part, instrument)
        self._record_step()
        return name

    @command
    def modulate(
        self, path: str, source: str = "", new_source: SourceList | None = None, amount: float = 0, octaves: float = 0
    ) -> str:
        """Routes a source, or a new one, to a parameter, unless that route exists. Returns the source's name."""
        owner, _, target = path.partition(".instrument.")
        if not target:
            raise SynthError("only a parameter of an instrument can be modulated")
        part = paths.list_index(owner.removeprefix("parts."), PARTS, path)
        with self._studio.editing:
            instrument = self._studio.sound(part).instrument
            if new_source:
                instrument, source = _with_new_source(instrument, new_source, f"parts.{part}.{new_source}")
            if not any((route.source, route.target) == (source, target) for route in instrument.modulation):
                route = {"source": source, "target": target, "amount": amount, "octaves": octaves}
                self._install(
                    part, paths.changed(instrument, ["modulation", str(len(instrument.modulation))], route, path)
                )
        self._record_step()
        return source

    def _install(self, part: int, instrument: Instrument) -> None:
        sound = self._studio.sound(part)._replace(instrument=instrument, is_chosen=True, is_edited=True)
        self._studio.edit(None, {part: sound}, None)

    def _record_step(self) -> None:
        """An undo step that no change before or after it joins."""
        self._history.end_step()
        self._history.record()
        self._history.end_step()
