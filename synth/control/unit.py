"""An effect as prepared for the audio thread, with the memory that it owns."""

import math
from typing import get_args

import numpy as np

from dsp.live_numbers import structure
from dsp.native.kernel import load_all
from dsp.native.records import SPAN
from dsp.native.setup import aligned_zeros
from dsp.quantum import QUANTUM
from effects.effect import Effect, Route
from synth.control.workshop import Prepared, Workshop, gain_from_db
from synth.realtime.unit import UNIT


class Unit:
    """An effect, or with None an empty slot. A system effect has no dry signal."""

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
            self.record["state"] = self._state.address(self._as_played(effect).state(self._state))
            self.record["memories"] = self._state.span(np.array(self._state.memories, SPAN))
        self.prepared = self.prepare(effect)
        for field, value in self.prepared.fields:
            field[...] = value

    def _as_played(self, effect: Effect) -> Effect:
        return effect.model_copy(update={"mix": 1.0}) if self._is_system else effect

    def fits(self, effect: Effect | None) -> bool:
        """Whether `effect` differs in live parameters alone."""
        return structure(effect) == structure(self.effect)

    def prepare(self, effect: Effect | None) -> Prepared:
        setup = self._workshop.setup(*self._place)
        patch, hold_s, dry, wet = 0, 0.0, 1.0, 0.0
        if effect and not effect.bypass:
            effect = self._as_played(effect)
            patch, hold_s = setup.address(effect.patch(setup)), effect.longest_silence_s()
            gain, mix = gain_from_db(effect.gain_db), effect.outer_mix()
            dry, wet = gain * (1 - mix), gain * mix
        hold_quanta = math.ceil(hold_s * setup.sample_rate / QUANTUM) + 2
        record = self.record
        fields = [
            (record["patch"], patch),
            (record["hold_quanta"], hold_quanta),
            (record["dry"], dry),
            (record["wet"]["target"], wet),
        ]
        return Prepared(setup, fields)
