"""Makes the audio thread match the model, changing no more than differs.

Each change has two steps. Preparing may take seconds and disturbs nothing; the `Commit` that it returns only posts
events. So a failed load leaves the sound as it was, and notes are never held up.
"""

import itertools
from collections.abc import Callable

import numpy as np

from effects.effect import Effect
from synth.core.core import Core
from synth.core.loaded import Rack, Unit, Workshop, gain_from_db
from synth.core.records import MASTER
from synth.core.ring import Event, Kind
from synth.model.instrument import Instrument
from synth.model.session import INSERTION_EFFECTS, PARTS, SYSTEM_EFFECTS, InsertionEffect, Session, SystemEffect

Commit = Callable[[], None]

_INSERTIONS, _SYSTEMS = PARTS, PARTS + 1  # places, for seeding


def together(commits: list[Commit]) -> Commit:
    def commit() -> None:
        for each in commits:
            each()

    return commit


class Desk:
    """The racks of the sixteen parts, and the mixer's effects."""

    def __init__(self, core: Core, seed: int) -> None:
        self._core = core
        self._workshop = Workshop(core.sample_rate, seed)
        self._generation = itertools.count()
        self.racks: list[Rack | None] = [None] * PARTS
        self._insertions: list[Unit | None] = [None] * INSERTION_EFFECTS
        self._places = [MASTER] * INSERTION_EFFECTS
        self._systems: list[Unit | None] = [None] * SYSTEM_EFFECTS
        self._is_faded_out = False

    def prepare_instrument(self, part: int, instrument: Instrument, is_edit: bool) -> Commit:
        """Sounding notes follow an edit of live parameters. Otherwise they ring out as they were."""
        old = self.racks[part]
        if old and is_edit and old.fits(instrument):
            return self._prepare_edit(part, old, instrument)
        rack = Rack(instrument, self._workshop, (part, next(self._generation)))

        def commit() -> None:
            self.racks[part] = rack
            self._core.post(Event(Kind.INSTALL_RACK, part, rack.record.ctypes.data))
            if old:
                self._core.ring_out(self._core.engine["parts"]["rack"][part : part + 1], old)

        return commit

    def _prepare_edit(self, part: int, rack: Rack, instrument: Instrument) -> Commit:
        changed = (index for index, layer in enumerate(instrument.layers) if layer != rack.instrument.layers[index])
        patches = {index: rack.layer_patch(instrument, index) for index in changed}
        slots = rack.record["effects"][0]
        effects = [
            self._prepare_effect(rack.units, index, slots[index : index + 1], effect, part, rack.place)
            for index, effect in enumerate(instrument.effects)
        ]

        def commit() -> None:
            for index, (setup, patch) in patches.items():
                self._core.store(rack.record["layers"]["patch"][:, index], patch)
                self._core.keep_until_applied(rack.patches[index])
                rack.patches[index] = setup
            self._core.store(rack.record["volume"]["target"], gain_from_db(instrument.volume_db))
            rack.instrument = instrument

        return together([*effects, commit])

    def _prepare_effect(
        self,
        units: list[Unit | None],
        index: int,
        slot: np.ndarray,
        effect: Effect | None,
        part: int,
        place: tuple[int, ...],
    ) -> Commit:
        """`part` is the one whose sound passes the slot, or MASTER."""
        old, core = units[index], self._core
        if effect == (old.effect if old else None):
            return together([])
        if old and old.fits(effect):
            patch, settings = old.settings(effect)

            def adjust() -> None:
                for field, value in settings:
                    core.store(field, value)
                core.keep_until_applied(old.patch)
                old.patch, old.effect = patch, effect

            return adjust

        unit = Unit(effect, self._workshop, (*place, index), is_system=units is self._systems)

        def replace() -> None:
            units[index] = unit
            core.post(Event(Kind.INSTALL_UNIT, part, slot.ctypes.data, unit.record.ctypes.data))
            if old:
                core.ring_out(slot, old)

        return replace

    def prepare_mixer(self, session: Session, with_system_effects: bool) -> Commit:
        """Without `with_system_effects` those stay unloaded, which spares their compilation until they are fed."""
        engine, commits = self._core.engine, []
        values: list[tuple[np.ndarray, float]] = []
        insertions = (*session.insertion_effects, *[InsertionEffect.model_construct()] * INSERTION_EFFECTS)
        places = [MASTER if slot.part == "master" else slot.part for slot in insertions[:INSERTION_EFFECTS]]
        for index, place in enumerate(places):
            record, effect = engine["insertions"][index : index + 1], insertions[index].effect
            if effect is None:
                place = places[index] = self._places[index]  # where its last effect rings out
            commits.append(self._prepare_effect(self._insertions, index, record["slot"], effect, place, (_INSERTIONS,)))
            values.append((record["place"], place))

        systems = (*session.system_effects, *[SystemEffect.model_construct()] * SYSTEM_EFFECTS)
        for index, system in enumerate(systems[:SYSTEM_EFFECTS]):
            record, effect = engine["systems"][index : index + 1], system.effect if with_system_effects else None
            commits.append(self._prepare_effect(self._systems, index, record["slot"], effect, MASTER, (_SYSTEMS,)))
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
        """For good."""
        self._is_faded_out = True
        self._core.store(self._core.engine["volume"]["target"], 0)
