"""The MIDI ports of our JACK client. Python opens and connects them, and `midi_callback.py` reads them.

A port's name begins with its client's, and DAWs know ours as `Halosynth:Halosynth` and `Halosynth audio:out_0`. So the
virtual port belongs to a second client, which passes its messages on to the first. That connection also makes the
server run the two in order, within one period.
"""

import itertools
import warnings
from collections import deque
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from dsp.native.setup import aligned_zeros
from synth.control.ring import SharedCount, publish_count
from synth.errors import SynthWarning
from synth.live.callback_state import CallbackState
from synth.live.devices import jack_client, jack_module
from synth.live.jack_library import handle, link_functions, set_callback
from synth.live.midi_callback import HELD_KINDS, INPUTS, THRU, pass_through
from synth.live.midi_ports import MOST_PORTS, THRU_PORT, VIRTUAL_PORT, Arrival, is_wanted
from synth.live.packets import RING_BYTES, Packet, PacketRing

_NEVER = 2**62


class JackMidi:
    """One thread may `scan` and `close` it, another `forward`, and whoever answers the reports may `take_returned`."""

    def __init__(self, client: Any, state: CallbackState, wanted: Sequence[str]) -> None:
        """Opens the virtual port, and each input that has one of `wanted` in its name; by default, all."""
        self.input_names: list[str] = []
        self._client, self._wanted = client, wanted
        self._inputs = aligned_zeros(1, INPUTS).reshape(())
        self._thru = np.zeros((), THRU)
        self._ports: list[Any] = []  # none is ever unregistered, since the callback may be reading it
        self._port_of_source: dict[str, Any] = {}
        self._refused: set[str] = set()
        self._forwarded, self._returned = PacketRing(self._inputs["forwarded"]), PacketRing(self._inputs["returned"])
        self._forwarded_at_frame = SharedCount(self._inputs["forwarded_at_frame"])
        self._forwarded_at_frame.set(_NEVER)
        self._backlog: deque[Packet] = deque()
        self._unclaimed: dict[int, Packet] = {}
        self._thru_client: Any = None
        self._thru_output: Any = None
        self.has_virtual_port = False
        link_functions(self._inputs["jack"])
        link_functions(self._thru["jack"])
        publish_count(state.shared["midi_inputs"], state.setup.address(self._inputs))
        try:
            self._open_virtual_port()
        except jack_module().JackError as error:
            warnings.warn(f"cannot open the virtual port {VIRTUAL_PORT}: {error}", SynthWarning, stacklevel=2)
        self.scan()

    def _add_port(self) -> Any:
        number = len(self._ports)
        port = self._client.midi_inports.register(f"midi_in_{number}" if number else "midi_in")
        self._ports.append(port)
        self._inputs["ports"]["address"][number] = handle(port)
        publish_count(self._inputs["port_count"], len(self._ports))
        return port

    def _open_virtual_port(self) -> None:
        main_port = self._add_port()
        if not (client := jack_client(VIRTUAL_PORT)):
            raise jack_module().JackError("the server takes no more clients")
        self._thru_client = client
        set_callback(client, "jack_set_process_callback", pass_through, self._thru)
        client.activate()
        self._thru_output = client.midi_outports.register(THRU_PORT)
        publish_count(self._thru["output"], handle(self._thru_output))
        with suppress(jack_module().JackError):  # a patchbay was quicker
            self._client.connect(self._thru_output, main_port)
        # The virtual port comes last, since a DAW may play as soon as it sees it.
        publish_count(self._thru["input"], handle(client.midi_inports.register(VIRTUAL_PORT)))
        self.has_virtual_port = True

    def scan(self) -> list[bytes]:
        """Follows what was plugged in or out. Returns the releases of all that the vanished inputs held."""
        releases = []
        with suppress(jack_module().JackError):  # a port vanished while they were listed
            present = [port.name for port in self._client.get_ports(is_midi=True, is_output=True)]
            for name in self._port_of_source.keys() - present:
                del self._port_of_source[name]
            for number, port in enumerate(self._ports):
                if not port.number_of_connections:
                    releases += self._take_releases(number)
            if self._thru_output and not self._thru_output.is_connected_to(self._ports[0]):  # a patchbay has cut it
                self._client.connect(self._thru_output, self._ports[0])
            for name in present:
                if name not in self._port_of_source and is_wanted(name, "JACK", self._wanted):
                    self._connect(name)
        self.input_names = list(self._port_of_source)
        return releases

    def _connect(self, source: str) -> None:
        """Each source gets a port to itself, which tells the echo filter where a message came from."""
        taken = self._port_of_source.values()
        port = next((each for each in self._ports[1:] if not (each in taken or each.number_of_connections)), None)
        if not port and len(self._ports) == MOST_PORTS:
            if source not in self._refused:
                self._refused.add(source)
                warnings.warn(f"cannot open {source}: too many inputs are open", SynthWarning, stacklevel=2)
            return
        with suppress(jack_module().JackError):  # a port is listed before its owner is ready; the next scan tries again
            port = port or self._add_port()
            self._client.connect(source, port)
            self._port_of_source[source] = port

    def _take_releases(self, port_number: int) -> list[bytes]:
        held = self._inputs["ports"]["held"][port_number]
        places = np.argwhere(held).tolist() if held.any() else []
        for place in places:
            held[tuple(place)] = 0
        return [bytes([HELD_KINDS[row] | channel, number, 0]) for row, channel, number in places]

    def forward(self, arrivals: Iterable[Arrival], due_frame: int, read_at_frame: int) -> None:
        """Hands the audio thread what other drivers' ports held when the synthesizer stood at `read_at_frame`."""
        self._backlog.extend(
            Packet(due_frame, MOST_PORTS + port, data) for port, data in arrivals if len(data) < RING_BYTES // 2
        )
        while self._backlog and self._forwarded.write(self._backlog[0]):
            self._backlog.popleft()
        if not self._backlog:
            self._forwarded_at_frame.set(read_at_frame)

    def take_returned(self, position: int) -> Packet | None:
        """The packet that a ticket on the timeline stands for."""
        self._unclaimed |= self._returned.read()
        # `Synth.reset` drops tickets, whose packets would stay here for ever.
        for stale in list(itertools.takewhile(lambda each: each < position - RING_BYTES, self._unclaimed)):
            del self._unclaimed[stale]
        return self._unclaimed.pop(position, None)

    def close(self) -> None:
        if self._thru_client:
            self._thru_client.deactivate()
            self._thru_client.close()

    def leftovers(self) -> list[bytes]:
        """Returns the messages that the ended callback never took, and the releases of all that the ports held."""
        unplayed = [packet.data for packet in (*self._forwarded.read().values(), *self._backlog)]
        return unplayed + [data for number in range(len(self._ports)) for data in self._take_releases(number)]
