"""All MIDI inputs of a player. The audio thread reads our JACK client's ports, and the MIDI thread rtmidi's."""

import threading
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

import mido

from synth.control.messages import events_of
from synth.live.echoes import EchoFilter
from synth.live.jack_midi import JackMidi
from synth.live.midi_ports import SCAN_EVERY_S, MidiPorts, port_titles
from synth.live.output import Output
from synth.live.resets import OBEYED_KINDS
from synth.midi.thinning import thinned
from synth.realtime.event import Event

_FLOOD_MESSAGES = 32  # in one poll: more than any player sends


class Inputs:
    """The MIDI thread calls `read`. The thread that looks after the output calls `join`, `watch` and `leave`."""

    def __init__(self, output: Output, wanted: Sequence[str]) -> None:
        """Opens each input that has one of `wanted` in its name; by default, all. `join` adds those on JACK."""
        self._output, self._wanted = output, wanted
        self._echoes = EchoFilter()
        self._ports = MidiPorts(wanted, with_jack=not output.device.is_jack)
        self._jack: JackMidi | None = None
        self._last_jack: JackMidi | None = None  # its tickets may still be on the timeline
        self._parsers: defaultdict[int, mido.Parser] = defaultdict(mido.Parser)  # by port: sysex may come in pieces
        self._releases: list[bytes] = []
        self._scanned_at_s = time.monotonic()
        self._lock = threading.Lock()

    @property
    def titles(self) -> list[str]:
        ports, jack = self._ports, self._jack
        has_virtual_port = ports.has_virtual_port or bool(jack and jack.has_virtual_port)
        return port_titles(has_virtual_port, [*ports.input_names, *(jack.input_names if jack else ())])

    def join(self) -> None:
        """Opens JACK's ports, and drivers that have begun to work. Call it whenever the output has opened."""
        jack = self._output.open_midi(self._wanted)
        with self._lock:
            self._jack = self._last_jack = jack
            self._ports.join_drivers()

    def watch(self) -> None:
        if self._jack and time.monotonic() - self._scanned_at_s > SCAN_EVERY_S:
            self._scanned_at_s, releases = time.monotonic(), self._jack.scan()
            with self._lock:
                self._releases += releases

    def leave(self) -> None:
        """Gives up JACK's ports, and lets go of what they held. Call it when the output has closed."""
        with self._lock:
            if self._jack:
                self._releases += self._jack.leftovers()
            self._jack = None

    def read(self, due_frame: int, buffer_s: float) -> list[mido.Message]:
        """Returns what has arrived for Python to play, each message once."""
        started_s, started_frame = time.monotonic(), self._output.rendered_frames
        with self._lock:
            arrivals, arrived, self._releases = self._ports.read(), self._releases, []
            if not self._jack:
                arrived += [data for port, data in arrivals if self._echoes.is_new(port, data, time.monotonic())]
                self._echoes.note_read(started_s, buffer_s)
            elif self._ports.has_drivers:
                self._jack.forward(arrivals, due_frame, started_frame)
        messages = list(_messages(arrived))
        return thinned(messages) if len(messages) > _FLOOD_MESSAGES else messages

    def redeem(self, ticket: int) -> list[tuple[mido.Message, list[Event]]]:
        """The messages that the audio thread has left to Python under a ticket, each with its events still to come."""
        if not (packet := self._last_jack and self._last_jack.take_returned(ticket)):
            return []
        messages = list(_messages([packet.data]))
        if not messages:  # a piece of sysex, or noise
            self._parsers[packet.port].feed(packet.data)
            messages = [message for message in self._parsers[packet.port] if message.type == "sysex"]
        obeyed = OBEYED_KINDS if packet.is_obeyed else ()
        return [(message, [each for each in events_of(message) if each.kind not in obeyed]) for message in messages]

    def close(self) -> None:
        """Closes rtmidi's ports. JACK's close with the output."""
        self._ports.close()


def _messages(arrived: Iterable[bytes]) -> Iterator[mido.Message]:
    for data in arrived:
        with suppress(ValueError):  # noise on the cable
            yield mido.Message.from_bytes(data)
