"""Open Sound Control over UDP: notes, controllers, presets and every parameter path."""

import json
import select
import socket
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Self

import mido
from pythonosc.osc_message import OscMessage, ParseError
from pythonosc.osc_message_builder import build_msg

from dsp.data_file import FACTORY_PREFIX
from dsp.parameter_info import file_keys
from synth.errors import SynthError, SynthWarning
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.spelling import did_you_mean, quoted, slug
from synth.places import factory_data_folder
from synth.studio.jobs import JobQueue, explained

if TYPE_CHECKING:
    from synth.synthesizer import Synth

_LARGEST_PACKET = 65535
_LARGEST_ANSWER = 65000
_RECEIVE_BUFFER = 1 << 22  # what does not fit is lost, note-offs too
_BUNDLE_MARK, _BUNDLE_HEAD = b"#bundle\0", 16
_MOST_REPORTS_A_SECOND = 5
_LONGEST_REPORT = 300

# The type of MIDI message, and its values in order. A channel from 1 to 16 may follow them.
_MIDI = {
    "/note_on": ("note_on", "note", "velocity"),
    "/note_off": ("note_off", "note"),
    "/control": ("control_change", "control", "value"),
    "/bend": ("pitchwheel", "pitch"),
    "/pressure": ("aftertouch", "value"),
    "/program": ("program_change", "program"),
}


def _messages(packet: bytes) -> Iterator[OscMessage]:
    """Bundles are opened here, as python-osc never returns from one whose element has a negative size."""
    if not packet.startswith(_BUNDLE_MARK):
        if not packet.startswith(b"/"):
            raise ParseError
        yield OscMessage(packet)
        return
    at = _BUNDLE_HEAD
    while at < len(packet):
        end = at + 4 + int.from_bytes(packet[at : at + 4])
        if end > len(packet):
            raise ParseError
        yield from _messages(packet[at + 4 : end])
        at = end


def _rounded(value: Any) -> Any:
    """Many senders have only 32-bit floats, in which 0.1 is 0.100000001 and 3 is 3.0."""
    if isinstance(value, float):
        return int(value) if value.is_integer() else float(f"{value:.7g}")
    return value


def _midi(address: str, values: list[Any]) -> mido.Message:
    kind, *names = _MIDI[address]
    try:
        *data, channel = values if len(values) > len(names) else (*values, 1)
        return mido.Message(kind, channel=round(channel) - 1, **dict(zip(names, map(round, data), strict=True)))
    except (ValueError, TypeError, OverflowError):
        wanted = f"{' and '.join(names)} in MIDI's range, then optionally a channel from 1 to 16"
        raise SynthError(f"{address} takes {wanted}, not {values}") from None


def _preset(name: Any) -> str:
    """The file of a preset that the library lists. A sender must not be able to have other files read."""
    files = catalog.files_by_name()
    if not isinstance(name, str) or name not in files:
        raise SynthError(f"the library has no preset {name!r}{did_you_mean(str(name), files)}")
    return str(files[name])


def _check_data_file(name: Any) -> None:
    """Refuses any recording or analysis but the factory's, so that a sender cannot have other files read."""
    folder = factory_data_folder()
    offered = [FACTORY_PREFIX + file.relative_to(folder).as_posix() for file in folder.rglob("*")]
    if name is not None and name not in offered:
        raise SynthError(f"a layer can be given only the factory's files, as {FACTORY_PREFIX}NAME, not {quoted(name)}")


def _warn(text: str) -> None:
    warnings.warn(text, SynthWarning, stacklevel=2)


class OscServer:
    """Listens while it is entered. With port 0 it takes a free one, which `port` then holds.

    Notes and controllers are played as they arrive. Parameters wait their turn on another thread, where only the
    latest value of each counts.
    """

    def __init__(
        self, synth: "Synth", port: int, host: str = "127.0.0.1", on_report: Callable[[str], object] = _warn
    ) -> None:
        self._synth, self._on_report = synth, on_report
        self.port, self.host = port, host
        self._jobs = JobQueue(self._report)
        self._stopping = threading.Event()
        self._report_second = self._reports = 0

    def __enter__(self) -> Self:
        if not 0 <= self.port <= 65535:
            raise SynthError(f"the OSC port must be from 0 to 65535, not {self.port}")
        self._socket = socket.socket(socket.AF_INET6 if ":" in self.host else socket.AF_INET, socket.SOCK_DGRAM)
        try:
            self._socket.bind((self.host, self.port))
        except (OSError, TypeError, ValueError) as error:
            self._socket.close()
            reason = getattr(error, "strerror", None) or error
            raise SynthError(f"cannot listen for OSC on {self.host} port {self.port}: {reason}") from None
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER)
        self.port = self._socket.getsockname()[1]
        self._stopping.clear()
        self._jobs.start("halosynth-osc-changes")
        self._thread = threading.Thread(target=self._listen, name="halosynth-osc", daemon=True)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stopping.set()
        self._thread.join()
        self._jobs.stop()
        self._socket.close()

    def _report(self, text: str) -> None:
        """A sender's text may be long, repeat without end, or hold codes for the terminal."""
        second = int(time.monotonic())
        self._reports = self._reports + 1 if second == self._report_second else 1
        self._report_second = second
        if self._reports <= _MOST_REPORTS_A_SECOND:
            self._on_report("OSC: " + "".join(c if c.isprintable() else " " for c in text[:_LONGEST_REPORT]))

    def _listen(self) -> None:
        while not self._stopping.is_set():
            try:
                if select.select([self._socket], [], [], 0.1)[0]:
                    self._handle_packet(*self._socket.recvfrom(_LARGEST_PACKET))
            except OSError as error:  # Windows tells here of an answer that found no listener
                self._report(str(error))

    def _handle_packet(self, packet: bytes, sender: Any) -> None:
        try:
            messages = list(_messages(packet))
        except Exception:  # python-osc raises several kinds
            self._report(f"a packet of {len(packet)} bytes from {sender[0]} is not OSC")
            return
        for message in messages:
            try:
                self._handle_message(message.address, [_rounded(value) for value in message.params], sender)
            except Exception as error:
                self._report(explained(error))

    def _handle_message(self, address: str, values: list[Any], sender: Any) -> None:
        synth, path = self._synth, address.strip("/").replace("/", ".")
        match address, values:
            case _ if address in _MIDI:
                synth.send(_midi(address, values))
            case "/panic", _:
                synth.panic()
            case "/next_sound", [] | [_]:
                synth.next_sound(*values)
            case "/go_to", [position]:
                synth.go_to(position)
            case "/load", [name] | [name, _]:
                self._jobs.add((address, str(values[1:])), lambda: synth.load(_preset(name), *values[1:]))
            case "/load" | "/next_sound" | "/go_to", _:
                raise SynthError(
                    "the forms are /load NAME, /load NAME PART, /next_sound, /next_sound STEP and /go_to POSITION"
                )
            case _, []:
                self._jobs.add((path, sender), lambda: self._answer(address, synth.get(path), sender))
            case _:
                self._jobs.add(path, lambda: self._set(path, values))

    def _set(self, path: str, values: list[Any]) -> None:
        steps, old = path.split("."), None
        if steps[0] == "set_list" or steps[-1] == "instrument":
            values = [_preset(name) for name in values]
        if slug(steps[-1]).replace("-", "_") in file_keys(Instrument):
            _check_data_file(values[0])
        if not steps[-1].isdecimal():  # an item may be new
            old = self._synth.get(path)
        if isinstance(old, bool) and values in ([0], [1]):
            values = [bool(values[0])]
        is_list = len(values) > 1 or (isinstance(old, list) and not isinstance(values[0], list))
        self._synth.set(path, values if is_list else values[0])

    def _answer(self, address: str, value: Any, sender: Any) -> None:
        """Sends a value back: a list as its items, and a group as JSON."""
        items = value if isinstance(value, list) else [value]
        is_flat = not any(isinstance(item, dict | list) for item in items)
        answer = build_msg(address, items if is_flat else [json.dumps(value)]).dgram
        if len(answer) > _LARGEST_ANSWER:
            raise SynthError(f"{address} is too large for one packet; ask for a part of it")
        self._socket.sendto(answer, sender)
