"""Places in a session, under the names that the page gives them: "Layer 1 › Filter › Cutoff"."""

from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

from pydantic import BaseModel

from dsp.parameter_info import ParameterInfo, info_of, parameters_of, reachable_models
from effects.effect import Effect
from synth.editor.schema import schema
from synth.model.instrument import Instrument
from synth.model.session import Part, Session

SEPARATOR = " › "
_ITEMS = {"modulation": "Route", "midi_learn": "Learned controller", "set_list": "Set list entry"}


class Place(NamedTuple):
    """The `value` is None where the session has nothing yet, as with an item that was refused."""

    info: ParameterInfo
    value: Any = None
    labels: tuple[str, ...] = ()
    parent: "Place | None" = None

    def at(self, steps: Iterable[str]) -> "Place | None":
        place: Place | None = self
        for step in steps:
            place = place and (place._item(int(step)) if step.isdecimal() else place._member(step))
        return place

    def outwards(self) -> list["Place"]:
        """This place, then those around it."""
        return [self, *(self.parent.outwards() if self.parent else ())]

    def _item(self, index: int) -> "Place | None":
        if not self.info.items:
            return None
        info, items = self.info.item(index), self.value if isinstance(self.value, tuple) else ()
        value = items[index] if index < len(items) else None
        if self.info.is_fixed:
            return Place(info, value, (*self.labels, info.label), self)
        noun = _ITEMS.get(self.info.path, self.info.label.removesuffix("s"))
        if isinstance(value, Effect):
            noun = schema()["models"][type(value).__name__]["title"]
        outer = self.labels if self.parent and self.parent.info.items else self.labels[:-1]
        return Place(info, value, (*outer, f"{noun} {index + 1}"), self)

    def _member(self, key: str) -> "Place | None":
        models = [type(self.value)] if isinstance(self.value, BaseModel) else []
        for model in (*models, *self.info.models):
            if info := parameters_of(model).get(key):
                if info.models == (Instrument,):  # the page shows a part's instrument as the part itself
                    return Place(info, getattr(self.value, key, None), self.labels, self)
                return Place(info, getattr(self.value, key, None), (*self.labels, info.label), self)
        instrument = self._member("instrument") if self.info.models == (Part,) else None
        return instrument and instrument._member(key)


def roots(session: Session) -> list[Place]:
    """Where a path may start: in this session, or in an instrument that is not a part of it."""
    return [Place(info_of(Session), session), Place(info_of(Instrument))]


@cache
def every_group() -> list[Place]:
    """Where to look for a key whose group is not known."""
    return [Place(info_of(model)) for model in reachable_models(Session, Instrument)]
