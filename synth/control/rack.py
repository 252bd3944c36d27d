"""An instrument as prepared for the audio thread, with the memory that it owns.

Preparing is slow and touches nothing that sounds, so any thread may do it.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from dsp.live_numbers import structure
from dsp.native.kernel import load_all
from dsp.native.setup import Setup, aligned_zeros
from effects.effect import Effect
from engines.common.layer_kernel import layer_patch, layer_state, play_layer
from engines.common.note import NOTE, SLOTS
from synth.control.routing import Routing, RoutingState, at_rest, generators
from synth.control.settings import pack_playing
from synth.control.unit import Unit
from synth.control.workshop import Prepared, Workshop, gain_from_db
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.realtime.modulation import modulate
from synth.realtime.records import RACK, VOICE


@contextmanager
def _blaming_layer(instrument: Instrument, index: int) -> Iterator[None]:
    """Some faults show only once a layer's files are read, such as a recording that has no pitch."""
    try:
        yield
    except ValueError as error:
        raise SynthError(": ".join(filter(None, (instrument.name, f"layers.{index}", str(error))))) from error


class Playing:
    """How an instrument answers keys and controllers."""

    def __init__(self, instrument: Instrument, setup: Setup) -> None:
        self._setup = setup
        self.address = setup.address(pack_playing(instrument, setup))


class Rack:
    """An instrument in one part."""

    def __init__(
        self, instrument: Instrument, workshop: Workshop, place: tuple[int, ...], controllers: np.ndarray
    ) -> None:
        kernels = [kernel for layer in instrument.layers for kernel in layer.kernels()]
        kernels += [kernel for effect in instrument.effects if not effect.bypass for kernel in effect.kernels()]
        load_all([*kernels, play_layer, *([modulate] if instrument.modulation else [])])
        self._workshop, self._controllers = workshop, controllers
        self.instrument = instrument
        self.place = place
        self.record = aligned_zeros(1, RACK)
        self._states = [workshop.setup(*place, index) for index in range(len(instrument.layers))]

        resting, record = at_rest(instrument), self.record[0]
        record["notes"] = self._states[0].note_zeros(SLOTS, NOTE)
        record["voices"] = self._states[0].note_zeros(SLOTS, VOICE)
        self.playing = Playing(instrument, workshop.setup())
        record["playing"], record["layer_kernel"], record["is_finished"] = (
            self.playing.address,
            play_layer.address,
            True,
        )
        record["layer_count"], record["effect_count"] = len(instrument.layers), len(instrument.effects)
        self.units = [self.unit_for(effect, index) for index, effect in enumerate(resting.effects)]
        record["effects"]["unit"][: len(self.units)] = [unit.record.ctypes.data for unit in self.units]
        for index, (layer, setup) in enumerate(zip(resting.layers, self._states, strict=True)):
            with _blaming_layer(resting, index):
                state = setup.address(layer_state(layer, setup))
            record["layers"][index] = 0, state, min(layer.to_effect, len(self.units))
        self.layers = [self.prepare_layer(resting, index) for index in range(len(resting.layers))]
        for prepared in (*self.layers, self.prepare_volume(resting)):
            for field, value in prepared.fields:
                field[...] = value

        self.routing: Routing | None = None
        if instrument.modulation:
            self._routing_state = RoutingState(instrument, workshop.setup(*place))
            self.routing = self.prepare_routing(instrument, self.layers, [(unit, unit.prepared) for unit in self.units])
            record["routing_kernel"], record["routing"] = modulate.address, self.routing.address
            record["routing_state"] = self._routing_state.record.ctypes.data

    def unit_for(self, effect: Effect, index: int) -> Unit:
        return Unit(effect, self._workshop, (*self.place, index), False)

    def fits(self, instrument: Instrument) -> bool:
        """Whether its notes can carry on as `instrument`. Effects can be exchanged, though not added or removed."""

        def outline(each: Instrument) -> Hashable:
            counts = len(each.layers), len(each.effects), len(generators(each))
            return each.control_period_s, bool(each.modulation), counts

        pairs = zip(instrument.layers, self.instrument.layers, strict=False)
        return outline(instrument) == outline(self.instrument) and all(
            new == old or structure(new) == structure(old) for new, old in pairs
        )

    def prepare_layer(self, instrument: Instrument, index: int) -> Prepared:
        setup = self._workshop.setup(index)  # the same in every part, so that parts share tables
        with _blaming_layer(instrument, index):
            patch = setup.address(layer_patch(instrument.layers[index], setup, instrument.control_period_s))
        return Prepared(setup, [(self.record["layers"]["patch"][:, index], patch)])

    def prepare_volume(self, instrument: Instrument) -> Prepared:
        return Prepared(self._workshop.setup(), [(self.record["volume"]["target"], gain_from_db(instrument.volume_db))])

    def prepare_routing(
        self, instrument: Instrument, layers: list[Prepared], effects: list[tuple[Unit, Prepared]]
    ) -> Routing:
        """For these layers and effects, which were prepared from the instrument `at_rest`."""

        def unit_of(steps: Sequence[str]) -> tuple[Prepared, Callable[[Instrument], Prepared]]:
            if steps[0] == "volume_db":
                return self.prepare_volume(at_rest(instrument)), self.prepare_volume
            index = int(steps[1])
            if steps[0] == "layers":
                return layers[index], lambda moved: self.prepare_layer(moved, index)
            return effects[index][1], lambda moved: effects[index][0].prepare(moved.effects[index])

        return Routing(instrument, unit_of, self._controllers, self._routing_state, self._workshop.setup())
