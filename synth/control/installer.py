"""Makes the audio thread match the model, changing no more than differs."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from dsp.native.records import ADDRESS, SPAN
from synth.control.changes import Commit, EffectChange, prepare_effect, store_prepared, together
from synth.control.core import Core
from synth.control.mixer_installer import MixerInstaller
from synth.control.rack import Playing, Rack
from synth.control.routing import at_rest
from synth.control.workshop import Workshop
from synth.model.instrument import Instrument
from synth.model.session import PARTS
from synth.realtime.event import Event, Kind


class Installer:
    """The racks of the sixteen parts. All randomness follows from the seed and the place, whatever came before."""

    def __init__(self, core: Core, seed: int) -> None:
        self._core = core
        self._workshop = Workshop(core.sample_rate, seed, core.tables)
        self.mixer = MixerInstaller(core, self._workshop)
        self.racks: list[Rack | None] = [None] * PARTS
        self._offered: set[Rack] = set()
        self._offer = self._workshop.setup()

    def build(self, part: int, instrument: Instrument) -> Rack:
        return Rack(instrument, self._workshop, (part, 0), self._core.mixer["parts"]["controllers"][part])

    def prepare_instrument(self, part: int, instrument: Instrument, is_edit: bool) -> Commit:
        """Held notes follow an edit, by a cross-fade if it needs a new rack. Otherwise they ring out as they were."""
        old = self.racks[part]
        if old and is_edit and old.fits(instrument):
            return self._prepare_edit(part, old, instrument)
        return partial(self.install, part, self.build(part, instrument), is_edit=is_edit)

    def install(self, part: int, rack: Rack, *, is_edit: bool = False) -> None:
        old, self.racks[part] = self.racks[part], rack
        self._core.post(Event(Kind.INSTALL_RACK, part, rack.record.ctypes.data, is_edit))
        if old and old is not rack:
            self._core.keeper.retire(old)

    def install_again(self) -> None:
        """Undoes any head start that the audio thread took and Python did not follow: see `offer`."""
        for part, rack in enumerate(self.racks):
            if rack:
                self.install(part, rack)

    def addresses(self, part: int | None, path: str) -> list[int] | None:
        """Of a live number in a part's instrument, or with None in the session. None if it is no such number."""
        return self.mixer.addresses(path) if part is None else None

    def empty(self, part: int) -> None:
        """The part starts no notes until it has an instrument again. Those that it has ring on."""
        if old := self.racks[part]:
            self._core.keeper.retire(old)
        self.racks[part] = None
        for flag in ("has_instrument", "has_asked"):
            self._core.store(self._core.mixer["parts"][flag][part:], False)

    def offer(self, rows: Sequence[Mapping[int, Rack]]) -> None:
        """Lets the audio thread install a row's racks, by part, when a program change names the row.

        That is only a head start: Python then installs them too, or else those that it holds to be right.
        """
        addresses, setup = np.zeros((len(rows), PARTS), ADDRESS), self._workshop.setup()
        for row, racks in zip(addresses, rows, strict=True):
            row[list(racks)] = [rack.record.ctypes.data for rack in racks.values()]
        self._core.store(self._core.mixer["set_list"], setup.address(np.array(setup.span(addresses), SPAN)))
        offered = {rack for racks in rows for rack in racks.values()}
        for rack in self._offered - offered - set(self.racks):
            self._core.keeper.retire(rack)
        self._core.keeper.keep(self._offer)
        self._offered, self._offer = offered, setup

    def retire_all(self) -> None:
        """For when another installer takes over the core."""
        for lent in (*filter(None, self.racks), *self._offered, *self.mixer.units.values()):
            self._core.keeper.retire(lent)
        self._core.keeper.keep(self)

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
            prepare_effect(self._core, unit, slots[index:], effect, part, partial(rack.unit_for, effect, index))
            if rack.routing or effect != unit.effect
            else EffectChange(unit, unit.prepared, together([]))
            for index, (unit, effect) in enumerate(zip(rack.units, resting.effects, strict=True))
        ]
        routing = rack.routing and rack.prepare_routing(instrument, layers, [change[:2] for change in effects])

        playing = Playing(instrument, self._workshop.setup())

        def commit() -> None:
            if routing:
                self._core.store(rack.record["routing"], routing.address)
            for change in effects:
                change.commit()
            for prepared, before in zip(layers, rack.layers, strict=True):
                if prepared is not before:
                    store_prepared(self._core, prepared)
            store_prepared(self._core, rack.prepare_volume(resting), outdated=(rack.layers, rack.routing, rack.playing))
            self._core.store(rack.record["playing"], playing.address)
            rack.playing = playing
            rack.instrument, rack.layers, rack.routing = instrument, layers, routing
            rack.units = [change.unit for change in effects]

        return commit
