"""Makes the audio thread match the model, changing no more than differs."""

from collections.abc import Hashable, Mapping, Sequence
from functools import partial

import numpy as np

from dsp.live_numbers import structure
from dsp.native.records import ADDRESS, SPAN
from dsp.parameter_info import live_number_at
from synth.control.changes import Commit, replace_unit, store_moved
from synth.control.core import Core
from synth.control.mixer_installer import MixerInstaller
from synth.control.rack import Playing, Rack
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
        owner = self.mixer if part is None else self.racks[part]
        return owner.addresses(path) if owner else None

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
        for rack in {*filter(None, self.racks), *self._offered}:
            self._core.keeper.retire(rack)
        for unit in self.mixer.units.values():
            self._core.keeper.retire(unit)
        self._core.keeper.keep(self)

    def _prepare_edit(self, part: int, rack: Rack, instrument: Instrument) -> Commit:
        core = self._core
        units = [
            unit if unit.fits(effect) else rack.unit_for(effect, index)
            for index, (unit, effect) in enumerate(zip(rack.units, instrument.effects, strict=True))
        ]
        playing, routing = Playing(instrument, self._workshop.setup()), rack.routing
        if routing and (units != rack.units or _routes_of(instrument) != _routes_of(rack.instrument)):
            routing = rack.routing_for(instrument, units)

        def commit() -> None:
            for index, (old, new) in enumerate(zip(rack.units, units, strict=True)):
                if new is not old:
                    replace_unit(core, rack.record["effects"][0, index:], part, old, new)
            core.keeper.keep((rack.playing, rack.routing))
            before, old_routing = rack.instrument, rack.routing
            rack.instrument, rack.units, rack.playing, rack.routing = instrument, units, playing, routing
            core.store(rack.record["playing"], playing.address)
            store_moved(core, before, instrument, rack.addresses)
            if routing and old_routing and routing is not old_routing:
                core.store(rack.record["routing"], routing.address)
                for path in old_routing.targets:  # they still hold their last modulated values
                    if found := live_number_at(instrument, path.split(".")):
                        core.store_number(rack.addresses(path) or [], found[1])

        return commit


def _routes_of(instrument: Instrument) -> Hashable:
    """All that a routing is built from, but for live numbers."""
    return structure((instrument.macros, instrument.lfos, instrument.envelopes, instrument.modulation))
