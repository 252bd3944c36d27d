"""MIDI from keyboards and DAWs: a virtual port, and the system's inputs as they come and go.

The ports are polled. rtmidi's callbacks would run inside JACK's real-time thread, and wait for the GIL there.
"""

import functools
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import mido

from synth.errors import SynthError, SynthWarning
from synth.formats.takes import follow_held
from synth.live.echoes import EchoFilter
from synth.live.quiet import hush_jack, quiet_drivers

VIRTUAL_PORT = "Halosynth"

_LISTENER = "Halosynth listener"  # the client that connects to one input
_QUEUE_MESSAGES = 16384
_SCAN_EVERY_S = 0.5
_ECHO_S = 0.015  # how much later than the original a copy may come, beyond the buffers that it passes through


@functools.cache
def _rtmidi() -> Any:
    try:
        import rtmidi
    except ImportError as error:
        raise SynthError(
            f"MIDI input cannot start ({error}). On Linux it needs ALSA's library: libasound2 or alsa-lib"
        ) from error
    hush_jack(rtmidi._rtmidi.__file__)  # its wheel brings a copy of its own
    return rtmidi


class _Port:
    """An open input. It knows what it holds down, to let go of that if it is unplugged."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self._releases: dict[tuple[int, int], bytes] = {}

    def read(self) -> Iterator[bytes]:
        while received := self.client.get_message():
            data = bytes(received[0])
            follow_held(self._releases, data)
            yield data

    def close(self) -> list[bytes]:
        """Returns the messages that release its keys and pedals."""
        self.client.close_port()
        self.client.delete()
        return list(self._releases.values())


class _Driver:
    """ALSA, JACK, Core MIDI or Windows' own. Its one lasting client lists the inputs and carries the virtual port."""

    def __init__(self, api: int, client_name: str) -> None:
        self.api = api
        self._input_names: list[str] = []
        self.title = _rtmidi().get_api_display_name(api)
        self.port = _Port(self._client(client_name))

    def input_names(self) -> list[str]:
        with suppress(_rtmidi().RtMidiError):  # a port may vanish while they are listed
            self._input_names = self.port.client.get_ports()
        return self._input_names

    def open(self, name: str) -> _Port:
        client = self._client(_LISTENER)
        try:
            client.open_port(client.get_ports().index(name), "in")
        except BaseException:
            client.delete()
            raise
        return _Port(client)

    def _client(self, name: str) -> Any:
        client = _rtmidi().MidiIn(self.api, name, _QUEUE_MESSAGES)
        client.ignore_types(sysex=False, timing=False)
        return client


def _drivers(client_name: str, known: Sequence[_Driver] = ()) -> list[_Driver]:
    """Those that work here: ALSA needs its sequencer, and JACK a running server."""
    found, rtmidi = [], _rtmidi()
    for api in rtmidi.get_compiled_api():
        if all(driver.api != api for driver in known):
            with quiet_drivers(), suppress(rtmidi.RtMidiError):
                found.append(_Driver(api, client_name))
    return found


def driver_titles() -> list[str]:
    drivers = _drivers(_LISTENER)
    for driver in drivers:
        driver.port.close()
    return [driver.title for driver in drivers]


def input_titles() -> list[str]:
    drivers = _drivers(_LISTENER)
    titles = [f"{name} ({driver.title})" for driver in drivers for name in driver.input_names()]
    for driver in drivers:
        driver.port.close()
    return titles


class MidiInput:
    def __init__(self, wanted: Sequence[str] = ()) -> None:
        """Opens the virtual port, and each input that has one of `wanted` in its name; by default, all."""
        self._wanted = [part.casefold() for part in wanted]
        self._drivers: list[_Driver] = []
        self._virtual: list[_Port] = []
        self._inputs: dict[tuple[_Driver, str], _Port] = {}
        self._echoes = EchoFilter()
        self._new: set[tuple[_Driver, str]] = set()
        self._scanned_at_s = time.monotonic()
        self.join_drivers()

    def join_drivers(self) -> None:
        """Those that work now, and did not before."""
        for driver in _drivers(VIRTUAL_PORT, self._drivers):
            self._drivers.append(driver)
            with suppress(NotImplementedError, _rtmidi().RtMidiError):  # Windows has no virtual ports
                driver.port.client.open_virtual_port(VIRTUAL_PORT)
                self._virtual.append(driver.port)
        self._seen = self._present()
        self._open(self._seen - self._inputs.keys())
        self.titles = self._titles()

    def leave_jack(self) -> list[mido.Message]:
        """For when its server has gone. Returns the releases of all that its ports held."""
        gone = [driver for driver in self._drivers if driver.api == _rtmidi().API_UNIX_JACK]
        ports = [self._inputs.pop(key) for key in list(self._inputs) if key[0] in gone]
        ports += [driver.port for driver in gone]
        self._drivers = [driver for driver in self._drivers if driver not in gone]
        self._virtual = [port for port in self._virtual if port not in ports]
        self.titles = self._titles()
        with quiet_drivers():
            return [mido.Message.from_bytes(data) for port in ports for data in port.close()]

    def read(self, buffer_s: float = 0) -> list[mido.Message]:
        """What has arrived, each message once. A route through an audio server may take two of its buffers longer."""
        started_s = time.monotonic()
        arrived = [
            data
            for port in (*self._virtual, *self._inputs.values())
            for data in port.read()
            if self._echoes.is_new(port, data, time.monotonic())
        ]
        self._echoes.forget_before(started_s - _ECHO_S - 2 * buffer_s)
        if started_s - self._scanned_at_s > _SCAN_EVERY_S * (2 if arrived else 1):  # best done in a lull
            self._scanned_at_s, arrived = started_s, arrived + self._scan()
        messages = []
        for data in arrived:
            with suppress(ValueError):  # noise on the cable
                messages.append(mido.Message.from_bytes(data))
        return messages

    def close(self) -> None:
        with quiet_drivers():
            for port in (*self._inputs.values(), *(driver.port for driver in self._drivers)):
                port.close()

    def _scan(self) -> list[bytes]:
        """Follows what was plugged in or out. Returns the releases of all that the vanished inputs held."""
        present = self._present()
        releases = [data for gone in self._inputs.keys() - present for data in self._inputs.pop(gone).close()]
        # A port is listed before its owner is ready for a connection, so a new one waits for the next scan.
        settled, self._new = self._new & present, present - self._seen
        self._seen = present
        self._open(settled)
        self.titles = self._titles()
        return releases

    def _present(self) -> set[tuple[_Driver, str]]:
        return {
            (driver, name)
            for driver in self._drivers
            for name in driver.input_names()
            if not self._wanted or any(part in f"{name} ({driver.title})".casefold() for part in self._wanted)
        }

    def _open(self, inputs: set[tuple[_Driver, str]]) -> None:
        for driver, name in inputs:
            try:
                with quiet_drivers():
                    self._inputs[driver, name] = driver.open(name)
            except (_rtmidi().RtMidiError, ValueError):
                warnings.warn(f"cannot open {name}; is another program using it?", SynthWarning, stacklevel=2)

    def _titles(self) -> list[str]:
        virtual = [f"virtual port {VIRTUAL_PORT}"] if self._virtual else []
        return virtual + sorted(name for _, name in self._inputs)
