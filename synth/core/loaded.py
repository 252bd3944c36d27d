"""Effects and instruments as prepared for the audio thread, with the memory that they own.

Preparing is slow and touches nothing that sounds, so any thread may do it.
"""

import math
from collections.abc import Hashable
from typing import Any, get_args
from weakref import WeakValueDictionary

import numpy as np

from dsp.native.kernel import load_all
from dsp.native.records import SPAN
from dsp.native.setup import Setup, aligned_zeros
from dsp.params import structure
from dsp.quantum import QUANTUM
from effects.effect import Effect, Route
from engines.common.layer_kernel import layer_patch, layer_state, play_layer
from engines.common.note import NOTE, SLOTS
from synth.core.records import RACK, UNIT
from synth.model.instrument import Instrument


def gain_from_db(level_db: float) -> float:
    return float(10 ** (level_db / 20))


class Workshop:
    """What all of one synthesizer's units are prepared with."""

    def __init__(self, sample_rate: int, seed: int) -> None:
        self.sample_rate = sample_rate
        self._seed = seed
        self._tables: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()

    def setup(self, *place: int) -> Setup:
        """The same `place` has the same randomness, and so can share tables."""
        return Setup(self.sample_rate, hash((self._seed, *place)) % 2**63, self._tables)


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
        self.patch, settings = self.settings(effect)
        for field, value in settings:
            field[...] = value

    def _as_played(self, effect: Effect) -> Effect:
        return effect.model_copy(update={"mix": 1.0}) if self._is_system else effect

    def fits(self, effect: Effect | None) -> bool:
        """Whether `effect` differs in live parameters alone."""
        return structure(effect) == structure(self.effect)

    def settings(self, effect: Effect | None) -> tuple[Setup, list[tuple[np.ndarray, float]]]:
        """The fields that follow live parameters, with their values and the memory that those point to."""
        setup = self._workshop.setup(*self._place)
        patch, hold_s, dry, wet = 0, 0.0, 1.0, 0.0
        if effect and not effect.bypass:
            effect = self._as_played(effect)
            patch, hold_s = setup.address(effect.patch(setup)), effect.longest_silence_s()
            gain, mix = gain_from_db(effect.gain_db), effect.outer_mix()
            dry, wet = gain * (1 - mix), gain * mix
        hold_quanta = math.ceil(hold_s * setup.sample_rate / QUANTUM) + 2
        record = self.record
        return setup, [
            (record["patch"], patch),
            (record["hold_quanta"], hold_quanta),
            (record["dry"], dry),
            (record["wet"]["target"], wet),
        ]


class Rack:
    """An instrument in one part."""

    def __init__(self, instrument: Instrument, workshop: Workshop, place: tuple[int, ...]) -> None:
        kernels = [kernel for each in (*instrument.layers, *instrument.effects) for kernel in each.kernels()]
        load_all([play_layer, *kernels])
        self._workshop = workshop
        self.instrument = instrument
        self.place = place
        self.record = aligned_zeros(1, RACK)
        units = [Unit(effect, workshop, (*place, index), False) for index, effect in enumerate(instrument.effects)]
        self.units: list[Unit | None] = list(units)
        self.patches: list[Setup] = []
        self._states = [workshop.setup(*place, index) for index in range(len(instrument.layers))]

        record = self.record[0]
        record["notes"] = self._states[0].note_zeros(SLOTS, NOTE)
        record["layer_kernel"] = play_layer.address
        record["volume"]["target"] = gain_from_db(instrument.volume_db)
        record["layer_count"], record["effect_count"] = len(instrument.layers), len(self.units)
        for index, (layer, setup) in enumerate(zip(instrument.layers, self._states, strict=True)):
            patch_setup, patch = self.layer_patch(instrument, index)
            self.patches.append(patch_setup)
            state = setup.address(layer_state(layer, setup))
            record["layers"][index] = patch, state, min(layer.to_effect, len(self.units))
        for index, unit in enumerate(units):
            record["effects"]["unit"][index] = unit.record.ctypes.data

    def fits(self, instrument: Instrument) -> bool:
        """Whether its notes can carry on as `instrument`. Effects can be exchanged, though not added or removed."""
        old = self.instrument
        return (
            instrument.control_period_s == old.control_period_s
            and len(instrument.effects) == len(old.effects)
            and len(instrument.layers) == len(old.layers)
            and all(a == b or structure(a) == structure(b) for a, b in zip(instrument.layers, old.layers, strict=True))
        )

    def layer_patch(self, instrument: Instrument, index: int) -> tuple[Setup, int]:
        setup = self._workshop.setup(index)  # the same in every part, so that parts share tables
        return setup, setup.address(layer_patch(instrument.layers[index], setup, instrument.control_period_s))
