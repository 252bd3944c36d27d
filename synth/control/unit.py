"""An effect as prepared for the audio thread, with the memory that it owns."""

from typing import get_args

import numpy as np

from dsp.live_numbers import Tags, structure
from dsp.native.kernel import load_all
from dsp.native.records import SPAN
from dsp.native.setup import aligned_zeros
from effects.effect import Effect, Route
from synth.control.workshop import Workshop
from synth.realtime.unit import UNIT


class Unit:
    """An effect, or with None an empty slot. A system effect has no dry signal.

    `addresses` has the FLOAT fields that hold each live number, by its path in the effect. Writing those is all that
    a change takes. A number that plays no part, such as any of a bypassed effect, has none.
    """

    def __init__(self, effect: Effect | None, workshop: Workshop, place: tuple[int, ...], is_system: bool) -> None:
        self.built_from = effect  # its live numbers may have moved since
        self.record = record = aligned_zeros(1, UNIT)
        self._state, self._patch, tags = workshop.setup(*place), workshop.setup(*place), Tags()
        record["feed"] = 1
        if effect:
            record["route"], tagged = get_args(Route).index(effect.route), tags.tagged(effect)
        if effect and not effect.bypass:
            load_all(effect.kernels())
            played = tagged.model_copy(update={"mix": 1.0}) if is_system else tagged
            record["kernel"], record["has_tail"] = effect.kernel.address, effect.has_tail
            record["state"] = self._state.address(effect.state(self._state))
            record["memories"] = self._state.span(np.array(self._state.memories, SPAN))
            record["longest_silence_s"] = effect.longest_silence_s()
            record["patch"] = self._patch.address(played.patch(self._patch))
            record["mix"], record["gain_db"] = played.outer_mix(), played.gain_db
        self.addresses = tags.resolve([record, *self._patch.lent])

    def fits(self, effect: Effect | None) -> bool:
        """Whether `effect` differs in live numbers alone."""
        return structure(effect) == structure(self.built_from)
