"""An instrument as prepared for the audio thread, with the memory that it owns.

Preparing is slow and touches nothing that sounds, so any thread may do it.
"""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from dsp.live_numbers import Tags, structure
from dsp.native.kernel import load_all
from dsp.native.setup import Setup, aligned_zeros
from effects.effect import Effect
from engines.common.layer_kernel import layer_patch, layer_state, play_layer
from engines.common.note import NOTE, SLOTS
from synth.control.routing import Routing, RoutingState, generators
from synth.control.settings import pack_playing
from synth.control.unit import Unit
from synth.control.workshop import Workshop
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
        self._setup, tags = setup, Tags()
        tagged = tags.tagged(instrument, only=("macros", "portamento", "controllers"))
        self.address = setup.address(pack_playing(tagged, setup))
        self.addresses = tags.resolve(setup.lent)


class Rack:
    """An instrument in one part. An edit may exchange its `units`, `playing` and `routing`, but not its layers."""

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
        # A patch's randomness is the same in every part, so that parts share tables.
        self._patches = [workshop.setup(index) for index in range(len(instrument.layers))]

        record = self.record[0]
        record["notes"] = self._states[0].note_zeros(SLOTS, NOTE)
        record["voices"] = self._states[0].note_zeros(SLOTS, VOICE)
        record["layer_kernel"], record["is_finished"] = play_layer.address, True
        record["layer_count"], record["effect_count"] = len(instrument.layers), len(instrument.effects)
        self.playing = Playing(instrument, workshop.setup())
        record["playing"] = self.playing.address
        self.units = [self.unit_for(effect, index) for index, effect in enumerate(instrument.effects)]
        record["effects"]["unit"][: len(self.units)] = [unit.record.ctypes.data for unit in self.units]
        self._layer_addresses = self._prepare_layers()

        self.routing: Routing | None = None
        if instrument.modulation:
            self._routing_state = RoutingState(instrument, workshop.setup(*place))
            self.routing = self.routing_for(instrument, self.units)
            record["routing_kernel"], record["routing"] = modulate.address, self.routing.address
            record["routing_state"] = self._routing_state.record.ctypes.data

    def _prepare_layers(self) -> dict[str, list[int]]:
        """Returns the addresses of their live numbers, and of the volume."""
        instrument, record, tags = self.instrument, self.record[0], Tags()
        tagged = tags.tagged(instrument, only=("layers", "volume_db"))
        for index, (state, patch) in enumerate(zip(self._states, self._patches, strict=True)):
            layer = instrument.layers[index]
            with _blaming_layer(instrument, index):
                running = state.address(layer_state(layer, state))
                settings = patch.address(layer_patch(tagged.layers[index], patch, instrument.control_period_s))
            record["layers"][index] = settings, running, min(layer.to_effect, len(self.units))
        record["volume_db"] = tagged.volume_db
        return tags.resolve([self.record, *(array for patch in self._patches for array in patch.lent)])

    def unit_for(self, effect: Effect, index: int) -> Unit:
        return Unit(effect, self._workshop, (*self.place, index), False)

    def routing_for(self, instrument: Instrument, units: Sequence[Unit]) -> Routing:
        def find(path: str) -> list[int]:
            return self._sounding_addresses(path, units) or []

        return Routing(instrument, find, self._controllers, self._routing_state, self._workshop.setup())

    def _sounding_addresses(self, path: str, units: Sequence[Unit]) -> list[int] | None:
        key, _, rest = path.partition(".")
        if key != "effects":
            return self._layer_addresses.get(path)
        index, _, rest = rest.partition(".")
        return next((unit.addresses.get(rest) for at, unit in enumerate(units) if str(at) == index), None)

    def addresses(self, path: str) -> list[int] | None:
        """All the places of a live number. None if the path leads to anything else."""
        found = (
            self._sounding_addresses(path, self.units),
            self.playing.addresses.get(path),
            self.routing.addresses.get(path) if self.routing else None,
        )
        return None if found == (None, None, None) else [address for each in found for address in each or ()]

    def fits(self, instrument: Instrument) -> bool:
        """Whether its notes can carry on as `instrument`. Effects can be exchanged, though not added or removed."""

        def outline(each: Instrument) -> Hashable:
            counts = len(each.layers), len(each.effects), len(generators(each))
            return each.control_period_s, bool(each.modulation), counts

        pairs = zip(instrument.layers, self.instrument.layers, strict=False)
        return outline(instrument) == outline(self.instrument) and all(
            new == old or structure(new) == structure(old) for new, old in pairs
        )
