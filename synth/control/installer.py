"""Makes the audio thread match the model, changing no more than differs.

Each change has two steps. Preparing may take seconds and disturbs nothing; the `Commit` that it returns only posts
events. So a failed load leaves the sound as it was, and notes are never held up.
"""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from effects.effect import Effect
from synth.control.core import Core
from synth.control.port import Strike
from synth.control.rack import Rack
from synth.control.routing import at_rest
from synth.control.unit import Unit
from synth.control.workshop import Prepared, Workshop, gain_from_db
from synth.model.instrument import Instrument
from synth.model.session import INSERTION_EFFECTS, PARTS, SYSTEM_EFFECTS, InsertionEffect, Session, SystemEffect
from synth.realtime.records import MASTER
from synth.realtime.ring import Event, Kind

Commit = Callable[[], None]

_INSERTIONS, _SYSTEMS = PARTS, PARTS + 1  # places, for seeding


def together(commits: list[Commit]) -> Commit:
    def commit() -> None:
        for each in commits:
            each()

    return commit


class _EffectChange(NamedTuple):
    unit: Unit
    prepared: Prepared
    commit: Commit


class Installer:
    """The racks of the sixteen parts, and the mixer's effects."""

    def __init__(self, core: Core, seed: int) -> None:
        self._core = core
        self._workshop = Workshop(core.sample_rate, seed)
        self._generation = itertools.count()
        self.racks: list[Rack | None] = [None] * PARTS
        self.held: list[dict[int, Strike]] = [{} for _ in range(PARTS)]  # unreleased notes of those racks, by name
        self._insertions: dict[int, Unit] = {}
        self._places = [MASTER] * INSERTION_EFFECTS
        self._systems: dict[int, Unit] = {}
        self._is_faded_out = False

    def prepare_instrument(self, part: int, instrument: Instrument, is_edit: bool) -> Commit:
        """Held notes follow an edit, by a cross-fade if it needs a new rack. Otherwise they ring out as they were."""
        old, core = self.racks[part], self._core
        if old and is_edit and old.fits(instrument):
            return self._prepare_edit(part, old, instrument)
        controllers = core.mixer["parts"]["controllers"][part]
        rack = Rack(instrument, self._workshop, (part, next(self._generation)), controllers)

        def commit() -> None:
            old, self.racks[part] = self.racks[part], rack  # a set list prepares its racks long before
            core.post(Event(Kind.INSTALL_RACK, part, rack.record.ctypes.data))
            if not is_edit:
                self.held[part].clear()
            for name, strike in self.held[part].items():
                core.post(Event(Kind.HAND_OVER, part, name, instrument.layers_for(strike.key, strike.midi_velocity)))
            if old:
                core.ring_out(old)

        return commit

    def _store(self, prepared: Prepared, outdated: object = None) -> None:
        for field, value in prepared.fields:
            self._core.store(field, value)
        self._core.keep_until_applied(outdated)

    def _prepare_macros(self, rack: Rack, instrument: Instrument) -> Commit:
        def commit() -> None:
            if rack.routing:
                for index, macro in enumerate(instrument.macros):
                    self._core.store(rack.routing.macros[index : index + 1], macro.value)
            rack.instrument = instrument

        return commit

    def _prepare_edit(self, part: int, rack: Rack, instrument: Instrument) -> Commit:
        old = rack.instrument
        has_same_macros = [macro.name for macro in instrument.macros] == [macro.name for macro in old.macros]
        if has_same_macros and instrument.model_copy(update={"macros": old.macros}) == old:
            return self._prepare_macros(rack, instrument)

        # Modulation writes into the patches, so with it they are all made anew.
        resting, slots = at_rest(instrument), rack.record["effects"][0]
        layers = [
            rack.prepare_layer(resting, index) if rack.routing or layer != old.layers[index] else rack.layers[index]
            for index, layer in enumerate(resting.layers)
        ]
        effects = [
            self._prepare_effect(unit, slots[index : index + 1], effect, part, (*rack.place, index))
            if rack.routing or effect != unit.effect
            else _EffectChange(unit, unit.prepared, together([]))
            for index, (unit, effect) in enumerate(zip(rack.units, resting.effects, strict=True))
        ]
        routing = rack.routing and rack.prepare_routing(instrument, layers, [change[:2] for change in effects])

        def commit() -> None:
            if routing:
                self._core.store(rack.record["routing"], routing.address)
            for change in effects:
                change.commit()
            for prepared, before in zip(layers, rack.layers, strict=True):
                if prepared is not before:
                    self._store(prepared)
            self._store(rack.prepare_volume(resting), outdated=(rack.layers, rack.routing))
            rack.instrument, rack.layers, rack.routing = instrument, layers, routing
            rack.units = [change.unit for change in effects]

        return commit

    def _prepare_effect(
        self, old: Unit | None, slot: np.ndarray, effect: Effect | None, part: int, place: tuple[int, ...]
    ) -> _EffectChange:
        """`part` is the one whose sound passes the slot, or MASTER."""
        if old and old.fits(effect):
            prepared = old.prepare(effect)

            def adjust() -> None:
                self._store(prepared, outdated=old.prepared)
                old.prepared, old.effect = prepared, effect

            return _EffectChange(old, prepared, adjust)

        unit = Unit(effect, self._workshop, place, is_system=place[0] == _SYSTEMS)

        def replace() -> None:
            self._core.post(Event(Kind.INSTALL_UNIT, part, slot.ctypes.data, unit.record.ctypes.data))
            if old:
                self._core.ring_out(old)

        return _EffectChange(unit, unit.prepared, replace)

    def _prepare_shared_effect(
        self, place: int, index: int, slot: np.ndarray, effect: Effect | None, part: int
    ) -> Commit:
        units = self._systems if place == _SYSTEMS else self._insertions
        old = units.get(index)
        if effect == (old.effect if old else None):
            return together([])
        change = self._prepare_effect(old, slot, effect, part, (place, index))
        return together([change.commit, lambda: units.update({index: change.unit})])

    def prepare_mixer(self, session: Session, with_system_effects: bool) -> Commit:
        """Without `with_system_effects` those stay unloaded, which spares their compilation until they are fed."""
        engine, commits = self._core.mixer, []
        values: list[tuple[np.ndarray, float]] = []
        insertions = (*session.insertion_effects, *[InsertionEffect.model_construct()] * INSERTION_EFFECTS)
        places = [MASTER if slot.part == "master" else slot.part for slot in insertions[:INSERTION_EFFECTS]]
        for index, place in enumerate(places):
            record, effect = engine["insertions"][index : index + 1], insertions[index].effect
            if effect is None:
                place = places[index] = self._places[index]  # where its last effect rings out
            commits.append(self._prepare_shared_effect(_INSERTIONS, index, record["slot"], effect, place))
            values.append((record["place"], place))

        systems = (*session.system_effects, *[SystemEffect.model_construct()] * SYSTEM_EFFECTS)
        for index, system in enumerate(systems[:SYSTEM_EFFECTS]):
            record, effect = engine["systems"][index : index + 1], system.effect if with_system_effects else None
            commits.append(self._prepare_shared_effect(_SYSTEMS, index, record["slot"], effect, MASTER))
            values.append((record["back"]["target"], gain_from_db(system.return_db)))
            for other, gain in itertools.zip_longest(range(SYSTEM_EFFECTS), system.sends, fillvalue=0):
                values.append((record["sends"]["target"][:, other], gain))
        for index, part in enumerate(session.parts):
            values.append((engine["parts"]["voice_limit"][index : index + 1], part.voice_limit))

        def commit() -> None:
            self._places, master_gain = places, gain_from_db(session.master.volume_db)
            for field, value in values:
                self._core.store(field, value)
            self._core.store(engine["volume"]["target"], 0 if self._is_faded_out else master_gain)

        return together([*commits, commit])

    def fade_out(self) -> None:
        """Until `fade_in`, whatever else is changed."""
        self._is_faded_out = True
        self._core.store(self._core.mixer["volume"]["target"], 0)

    def fade_in(self, volume_db: float) -> None:
        self._is_faded_out = False
        self._core.store(self._core.mixer["volume"]["target"], gain_from_db(volume_db))
