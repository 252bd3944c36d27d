"""An effect as prepared for the audio thread, with the memory that it owns."""

from typing import get_args

import numpy as np

from dsp.live_numbers import Tags, structure
from dsp.native.kernel import load_all
from dsp.native.records import SPAN
from dsp.native.setup import aligned_zeros
from effects.effect import Effect, Route
from synth.control.workshop import Prepared, Workshop
from synth.realtime.unit import UNIT


class Unit:
    """An effect, or with None an empty slot. A system effect has no dry signal.

    `addresses` has the FLOAT fields that hold each live number, by its path in the effect. Writing those is all that
    a change takes. A number that plays no part, such as any of a bypassed effect, has none.
    """

    def __init__(self, effect: Effect | None, workshop: Workshop, place: tuple[int, ...], is_system: bool) -> None:
        self._workshop, self._place, self._is_system = workshop, place, is_system
        self.effect = effect
        self.record = aligned_zeros(1, UNIT)
        self.record["feed"] = 1
        self._state = workshop.setup(*place)
        if effect:
            self.record["route"] = get_args(Route).index(effect.route)
        if effect and not effect.bypass:
            load_all(effect.kernels())
            self.record["kernel"], self.record["has_tail"] = effect.kernel.address, effect.has_tail
            self.record["state"] = self._state.address(effect.state(self._state))
            self.record["memories"] = self._state.span(np.array(self._state.memories, SPAN))
            self.record["longest_silence_s"] = effect.longest_silence_s()
        tags = Tags()
        self.prepared = self.prepare(effect and tags.tagged(effect))
        for field, value in self.prepared.fields:
            field[...] = value
        self.addresses = tags.resolve([self.record, *self.prepared.setup.lent])
        self.prepared.fields[:] = [(field, field.item()) for field, _ in self.prepared.fields]  # without the tags

    def _as_played(self, effect: Effect) -> Effect:
        return effect.model_copy(update={"mix": 1.0}) if self._is_system else effect

    def fits(self, effect: Effect | None) -> bool:
        """Whether `effect` differs in live parameters alone."""
        return structure(effect) == structure(self.effect)

    def prepare(self, effect: Effect | None) -> Prepared:
        setup = self._workshop.setup(*self._place)
        patch, mix, gain_db = 0, 0.0, 0.0
        if effect and not effect.bypass:
            effect = self._as_played(effect)
            patch, mix, gain_db = setup.address(effect.patch(setup)), effect.outer_mix(), effect.gain_db
        record = self.record
        values = {"patch": patch, "mix": float(np.float32(mix)), "gain_db": float(np.float32(gain_db))}
        return Prepared(setup, [(record[name], value) for name, value in values.items()])
