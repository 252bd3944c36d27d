"""MIDI ports through rtmidi: a virtual port, and the system's inputs as they come and go.

The ports are polled. rtmidi's callbacks would run inside JACK's real-time thread, and wait for the GIL there.
"""

import functools
import re
import time
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from synth.errors import SynthError, SynthWarning
from synth.formats.takes import follow_held
from synth.live.quiet import mute_jack_log, quiet_drivers

VIRTUAL_PORT = "Halosynth"
THRU_PORT = "thru"  # on JACK, the output by which the virtual port's messages reach the audio client
SCAN_EVERY_S = 0.5
MOST_PORTS = 128  # that have a number of their own

Arrival = tuple[int, bytes]  # the number of a port, and a message

_LISTENER = "Halosynth listener"  # the client that connects to one input
_OWN_OUTPUT = re.compile(rf"{VIRTUAL_PORT}(-\d+)?:{THRU_PORT}")  # JACK numbers the clients of a second Halosynth
_QUEUE_MESSAGES = 16384


def is_wanted(name: str, driver_title: str, wanted: Sequence[str]) -> bool:
    """Whether an input has one of `wanted` in its title. If that is empty, all are wanted."""
    title = f"{name} ({driver_title})".casefold()
    return not _OWN_OUTPUT.fullmatch(name) and (not wanted or any(part.casefold() in title for part in wanted))


def port_titles(has_virtual_port: bool, input_names: Iterable[str]) -> list[str]:
    return [f"virtual port {VIRTUAL_PORT}"] * has_virtual_port + sorted(input_names)


@functools.cache
def _rtmidi() -> Any:
    try:
        import rtmidi
    except ImportError as error:
        raise SynthError(
            f"MIDI input cannot start ({error}). On Linux it needs ALSA's library: libasound2 or alsa-lib"
        ) from error
    mute_jack_log(rtmidi._rtmidi.__file__)  # its wheel brings a copy of its own
    return rtmidi


class _Port:
    """An open input. It knows what it holds down, to let go of that if it is unplugged."""

    def __init__(self, client: Any) -> None:
        self.client = client
        self.number = 0  # for the echo filter
        self._releases: dict[tuple[int, int], bytes] = {}

    def read(self) -> Iterator[Arrival]:
        while received := self.client.get_message():
            data = bytes(received[0])
            follow_held(self._releases, data)
            yield self.number, data

    def close(self) -> list[Arrival]:
        """Returns the messages that release its keys and pedals."""
        self.client.close_port()
        self.client.delete()
        return [(self.number, data) for data in self._releases.values()]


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


def _drivers(client_name: str, skipped_apis: Sequence[int] = ()) -> list[_Driver]:
    """The drivers that work here: ALSA needs its sequencer, and JACK a running server."""
    found, rtmidi = [], _rtmidi()
    for api in rtmidi.get_compiled_api():
        if api not in skipped_apis:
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
    inputs = [(name, driver.title) for driver in drivers for name in driver.input_names()]
    titles = [f"{name} ({title})" for name, title in inputs if is_wanted(name, title, ())]
    for driver in drivers:
        driver.port.close()
    return titles


class MidiPorts:
    def __init__(self, wanted: Sequence[str] = (), with_jack: bool = True) -> None:
        """Opens the virtual port, and each input that has one of `wanted` in its name; by default, all."""
        self.input_names: list[str] = []
        self._wanted = wanted
        self._skipped_apis = [] if with_jack else [_rtmidi().API_UNIX_JACK]
        self._drivers: list[_Driver] = []
        self._virtual: list[_Port] = []
        self._inputs: dict[tuple[_Driver, str], _Port] = {}
        self._new: set[tuple[_Driver, str]] = set()
        self._scanned_at_s = time.monotonic()
        self.join_drivers()

    @property
    def has_drivers(self) -> bool:
        return bool(self._drivers)

    @property
    def has_virtual_port(self) -> bool:
        return bool(self._virtual)

    @property
    def titles(self) -> list[str]:
        return port_titles(self.has_virtual_port, self.input_names)

    def join_drivers(self) -> None:
        """Adds the drivers that work now, and did not before."""
        for driver in _drivers(VIRTUAL_PORT, [*self._skipped_apis, *(each.api for each in self._drivers)]):
            self._drivers.append(driver)
            with suppress(NotImplementedError, _rtmidi().RtMidiError):  # Windows has no virtual ports
                driver.port.client.open_virtual_port(VIRTUAL_PORT)
                driver.port.number = self._free_number()
                self._virtual.append(driver.port)
        self._seen = self._present()
        self._open(self._seen - self._inputs.keys())

    def read(self) -> list[Arrival]:
        """Returns all that has arrived, echoes included, and the releases of what unplugged inputs held."""
        now_s = time.monotonic()
        arrivals = [each for port in (*self._virtual, *self._inputs.values()) for each in port.read()]
        if now_s - self._scanned_at_s > SCAN_EVERY_S * (2 if arrivals else 1):  # a scan is best done in a lull
            self._scanned_at_s, arrivals = now_s, arrivals + self._scan()
        return arrivals

    def close(self) -> None:
        with quiet_drivers():
            for port in (*self._inputs.values(), *(driver.port for driver in self._drivers)):
                port.close()

    def _scan(self) -> list[Arrival]:
        """Follows what was plugged in or out. Returns the releases of all that the vanished inputs held."""
        present = self._present()
        releases = [each for gone in self._inputs.keys() - present for each in self._inputs.pop(gone).close()]
        # A port is listed before its owner is ready for a connection, so a new one waits for the next scan.
        settled, self._new = self._new & present, present - self._seen
        self._seen = present
        self._open(settled)
        return releases

    def _present(self) -> set[tuple[_Driver, str]]:
        inputs = ((driver, name) for driver in self._drivers for name in driver.input_names())
        return {(driver, name) for driver, name in inputs if is_wanted(name, driver.title, self._wanted)}

    def _free_number(self) -> int:
        """Ports beyond the most share the last number, so the echo filter takes them for one."""
        taken = {port.number for port in (*self._virtual, *self._inputs.values())}
        return min(set(range(MOST_PORTS)) - taken, default=MOST_PORTS - 1)

    def _open(self, inputs: set[tuple[_Driver, str]]) -> None:
        for driver, name in inputs:
            try:
                with quiet_drivers():
                    port = driver.open(name)
            except (_rtmidi().RtMidiError, ValueError):
                warnings.warn(f"cannot open {name}; is another program using it?", SynthWarning, stacklevel=2)
            else:
                port.number = self._free_number()
                self._inputs[driver, name] = port
        self.input_names = [name for _, name in self._inputs]
