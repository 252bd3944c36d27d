"""Prepares an instrument's modulation. It knows no engine or effect, only the addresses of their live numbers."""

from collections.abc import Callable

import numpy as np

from dsp.envelope import Envelope, pack_envelope
from dsp.lfo import Lfo, pack_lfo
from dsp.live_numbers import Tags
from dsp.native.overrides import NUMBER, OVERRIDE
from dsp.native.records import ADDRESS, FLOAT
from dsp.native.setup import Setup, aligned_zeros
from dsp.quantum import QUANTUM
from engines.common.note import SLOTS
from synth.model.instrument import Instrument
from synth.model.modulation import NOTE_SOURCES, Macro, controller_number, source_named, target_at
from synth.realtime.modulation import (
    FIRST_GENERATOR,
    GENERATOR,
    GENERATOR_STATE,
    NOT_RUN,
    ROUTE,
    ROUTING,
    ROUTING_STATE,
    TARGET,
)


def generators(instrument: Instrument) -> dict[str, Lfo | Envelope]:
    """The LFOs and envelopes that routes follow, by name."""
    sources = {route.source: source_named(instrument, route.source) for route in instrument.modulation}
    return {name: source for name, source in sources.items() if isinstance(source, Lfo | Envelope)}


def _plain_path(path: str) -> str:
    """Without leading zeros, so that each number has one."""
    return ".".join(str(int(step)) if step.isdecimal() else step for step in path.split("."))


class RoutingState:
    """The running LFOs and envelopes. It serves any routing with as many of them."""

    def __init__(self, instrument: Instrument, setup: Setup) -> None:
        count = len(generators(instrument))
        self._setup = setup
        self.values = aligned_zeros(FIRST_GENERATOR + count, FLOAT)
        self.record = aligned_zeros(1, ROUTING_STATE)
        self.record["generators"] = setup.note_zeros((SLOTS + 1) * count, GENERATOR_STATE)
        self.record["values"], self.record["newest_values"] = setup.span(self.values), setup.zeros(len(self.values))
        self.record["random"], self.record["next_clock_s"] = (setup.random().integers(2**63),), -1


class Routing:
    """An instrument's routes.

    `addresses` has the places of the live numbers that it reads: macros, amounts, its LFOs' and envelopes' settings,
    and the unmodulated value of each target. `targets` has the places that it overwrites, by path.
    """

    def __init__(
        self,
        instrument: Instrument,
        find: Callable[[str], list[int]],
        controllers: np.ndarray,
        state: RoutingState,
        setup: Setup,
    ) -> None:
        """`find` gives a target's addresses in the layers' and the effects' records."""
        self._setup, tags = setup, Tags()
        tagged = tags.tagged(instrument)
        paths = [_plain_path(route.target) for route in tagged.modulation]
        self.targets = {path: find(path) for path in paths}
        sources = generators(tagged)
        macros = np.array([(macro.value,) for macro in tagged.macros], NUMBER)
        setup.span(macros)

        def address_of(name: str) -> int:
            if (number := controller_number(name)) is not None:
                return int(controllers[number:].ctypes.data)
            if isinstance(macro := source_named(tagged, name), Macro):
                return int(macros[tagged.macros.index(macro) :].ctypes.data)
            return int(state.values[[*NOTE_SOURCES, *sources].index(name) :].ctypes.data)

        packed = [
            (True, pack_lfo(each), pack_envelope(None, setup))
            if isinstance(each, Lfo)
            else (False, pack_lfo(None), pack_envelope(each, setup))
            for each in sources.values()
        ]
        routes = [
            (address_of(route.source), list(self.targets).index(path), route.amount, route.octaves)
            for route, path in zip(tagged.modulation, paths, strict=True)
        ]
        targets = [
            (setup.span(np.array(addresses, ADDRESS)), *target_at(tagged, path), 0, 0)
            for path, addresses in self.targets.items()
        ]
        lists = (packed, GENERATOR), (routes, ROUTE), (targets, TARGET)
        spans = [setup.span(np.array(rows, dtype)) for rows, dtype in lists]
        self.addresses = tags.resolve(setup.lent)
        count = sum(map(len, self.targets.values()))
        overrides = setup.note_zeros((SLOTS + 1) * count, OVERRIDE)
        self._values = setup.lent[-1]["value"].reshape(SLOTS + 1, count)
        self._record = np.array((*spans, overrides, count, QUANTUM / setup.sample_rate, NOT_RUN), ROUTING)
        self.address = setup.address(self._record)

    def latest_values(self) -> dict[str, float]:
        """By path, what the audio thread last gave the newest note, the effects and the volume.

        It takes no lock: each value is one float that is written whole, though two may be from different quanta.
        """
        slot, column, values = int(self._record["newest_slot"]), 0, {}
        for path, addresses in self.targets.items() if slot != NOT_RUN else ():
            is_for_notes = path.startswith("layers.")
            if addresses and not (is_for_notes and slot == SLOTS):
                values[path] = float(self._values[slot if is_for_notes else SLOTS, column])
            column += len(addresses)
        return values
