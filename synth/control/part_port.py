"""A part's `Port`: turns each request of the MIDI logic into an event."""

import itertools
from collections.abc import Callable

from dsp.native.records import FLOAT
from engines.common.note import OFFSETS
from synth.control.core import Core
from synth.control.installer import Installer
from synth.control.port import Strike
from synth.model.session import SYSTEM_EFFECTS
from synth.realtime.ring import Event, Kind

_OFFSET_POSITIONS = {name: position for position, name in enumerate(OFFSETS.names or ())}


class PartPort:
    def __init__(
        self, core: Core, installer: Installer, part: int, names: "itertools.count[int]", on_send: Callable[[], None]
    ):
        """`names` is shared by all parts, so that it tells any two notes' ages. `on_send` comes before any send."""
        self._post, self._installer, self._part, self._names, self._on_send = core.post, installer, part, names, on_send
        record = core.mixer["parts"][part : part + 1]
        self._offsets = {name: record["offsets"][name].ctypes.data for name in _OFFSET_POSITIONS}
        self._gains = [record["gains"]["target"][:, channel].ctypes.data for channel in range(2)]
        self._sends = [record["sends"]["target"][:, index].ctypes.data for index in range(SYSTEM_EFFECTS)]
        self._controllers_address = record["controllers"].ctypes.data
        self._held = installer.held[part]
        self._chokable: dict[int, int] = {}  # by key, the note that may still ring there
        self._stored: dict[int, float] = {}
        self.set_gains(1, 1)

    def _strike(self, kind: Kind, name: int, strike: Strike) -> None:
        self._held[name] = strike
        rack = self._installer.racks[self._part]
        layers = rack.instrument.layers_for(strike.key, strike.midi_velocity) if rack else 0
        self._post(
            Event(kind, self._part, name, layers, strike.velocity, strike.hz, strike.glide_cents, strike.glide_s)
        )

    def _choke(self, name: int, key: int) -> None:
        rack = self._installer.racks[self._part]
        if keys := rack and rack.instrument.keys_choked_by(key):
            for ringing in self._chokable.keys() & keys:
                self.fade(self._chokable.pop(ringing))
            self._chokable[key] = name

    def _store(self, address: int, value: float) -> None:
        if self._stored.get(address, 0) != value:
            self._stored[address] = value
            self._post(Event(Kind.STORE_VALUE, target=address, value=value))

    def start(self, strike: Strike) -> int:
        name = next(self._names)
        self._choke(name, strike.key)
        self._strike(Kind.START, name, strike)
        return name

    def slur(self, name: int, strike: Strike) -> None:
        self._strike(Kind.SLUR, name, strike)

    def release(self, name: int) -> None:
        self._held.pop(name, None)
        self._post(Event(Kind.RELEASE, self._part, name))

    def fade(self, name: int) -> None:
        self._held.pop(name, None)
        self._post(Event(Kind.FADE, self._part, name))

    def silence(self) -> None:
        self._held.clear()
        self._post(Event(Kind.SILENCE_PART, self._part))

    def set_velocity(self, name: int, velocity: float) -> None:
        self._post(Event(Kind.SET_VELOCITY, self._part, name, value=velocity))

    def set_offset(self, offset: str, value: float, name: int = 0) -> None:
        if name:
            self._post(Event(Kind.SET_NOTE_OFFSET, self._part, name, _OFFSET_POSITIONS[offset], value))
        else:
            self._store(self._offsets[offset], value)

    def set_controller(self, number: int, value: float) -> None:
        self._store(self._controllers_address + number * FLOAT.itemsize, value)

    def set_gains(self, left: float, right: float) -> None:
        self._store(self._gains[0], left)
        self._store(self._gains[1], right)

    def set_send(self, index: int, gain: float) -> None:
        if gain:
            self._on_send()
        self._store(self._sends[index], gain)
