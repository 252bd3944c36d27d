"""Makes the audio thread match the model, changing no more than differs."""

from collections.abc import Hashable
from functools import partial
from weakref import WeakSet

from dsp.live_numbers import structure
from dsp.native.setup import aligned_zeros
from dsp.parameter_info import live_number_at
from synth.control.changes import Commit, replace_unit, store_moved
from synth.control.core import Core, number_parts
from synth.control.keeper import Lent
from synth.control.mixer_installer import MixerInstaller
from synth.control.rack import Playing, Rack
from synth.control.targets import Targets
from synth.control.workshop import Workshop
from synth.model.instrument import Instrument
from synth.model.session import PARTS
from synth.realtime.event import Event, Kind
from synth.realtime.records import SCENE


class Installer:
    """One scene's record, with its mixer and the racks of its sixteen parts.

    All randomness follows from the seed and the place, whatever came before.
    """

    def __init__(self, core: Core, seed: int) -> None:
        self._core = core
        self._workshop = Workshop(core.sample_rate, seed, core.tables)
        self.record = aligned_zeros(1, SCENE)
        self.record["is_finished"], self._scene = True, self.record.reshape(())
        number_parts(self._scene)
        self._replaced = WeakSet[Lent]()  # racks and units that may still be ringing out
        self._inherited: list[Lent] = []
        self._ring_out = partial(_ring_out, core, self._replaced)
        self.mixer = MixerInstaller(core, self._workshop, self._scene, self._ring_out)
        self.targets = Targets(core, self.record)
        self.racks: list[Rack | None] = [None] * PARTS

    def start(self) -> None:
        """Makes it the scene that plays."""
        self._core.post(Event(Kind.START_SCENE, target=self.record.ctypes.data))
        self._core.scene = self._scene

    def switch_to(self, step: int = 0) -> None:
        """The same for a step of the set list, after which knobs pick up. `step` is its number, if it was reported."""
        self._core.post(Event(Kind.SWITCH_SCENE, target=self.record.ctypes.data, word=step))
        self._core.scene = self._scene

    def retire(self) -> None:
        """Keeps all of it until it has rung out. The audio thread never lets go of what lies in a silent scene."""
        self._inherited = list(self._replaced)
        self._core.keeper.forget(set(self._inherited))
        self._core.keeper.retire(self)

    def build(self, part: int, instrument: Instrument) -> Rack:
        return Rack(instrument, self._workshop, (part, 0), self._scene["parts"]["controllers"][part])

    def prepare_instrument(self, part: int, instrument: Instrument, is_edit: bool) -> Commit:
        """Held notes follow an edit, by a cross-fade if it needs a new rack. Otherwise they ring out as they were."""
        old = self.racks[part]
        if old and is_edit and old.fits(instrument):
            return self._prepare_edit(part, old, instrument)
        return partial(self.install, part, self.build(part, instrument), is_edit=is_edit)

    def install(self, part: int, rack: Rack, *, is_edit: bool = False) -> None:
        old, self.racks[part] = self.racks[part], rack
        self._core.post(
            Event(Kind.INSTALL_RACK, self._scene["parts"][part:].ctypes.data, rack.record.ctypes.data, is_edit)
        )
        if old and old is not rack:
            self._ring_out(old)

    def install_again(self) -> None:
        """Undoes any head start that the audio thread took and Python did not follow: see `realtime/set_list.py`."""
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
            self._ring_out(old)
        self.racks[part] = None
        for flag in ("has_instrument", "has_asked"):
            self._core.store(self._scene["parts"][flag][part:], False)

    def discard(self, rack: Rack) -> None:
        """For one that was on offer, and that the audio thread may have installed meanwhile."""
        if rack not in self.racks:
            self._ring_out(rack)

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
                    replace_unit(
                        core, rack.record["effects"][0, index:], self._scene["parts"]["is_sounding"][part:], new
                    )
                    self._ring_out(old)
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


def _ring_out(core: Core, replaced: WeakSet[Lent], old: Lent) -> None:
    replaced.add(old)
    core.keeper.retire(old)


def _routes_of(instrument: Instrument) -> Hashable:
    """All that a routing is built from, but for live numbers."""
    return structure((instrument.macros, instrument.lfos, instrument.envelopes, instrument.modulation))
