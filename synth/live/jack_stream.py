"""A client of the JACK server, with a port for each channel.

PortAudio can play through JACK too, but only on as many channels as the sound card has, and once the server has gone
it can neither close nor start again. JACK-Client's public callbacks run Python, so these are set through ctypes.
"""

import ctypes
from contextlib import suppress
from typing import Any

import numpy as np

from dsp.native.records import ADDRESS, FLOAT
from synth.control.ring import publish_count
from synth.live.callback import MOST_JACK_FRAMES, process, tally
from synth.live.devices import Device, DeviceError, jack_client, jack_library, spare_portaudio
from synth.live.feed import Feed
from synth.model.session import PARTS

Wiring = list[list[str]]  # for each of our ports, those that it is connected to

_STEMS = [*(f"part_{part}" for part in range(PARTS)), "effects"]
_PORT_NAMES = ["out_0", "out_1", *(f"{stem}_{side}" for stem in _STEMS for side in "LR")]

_PLAYBACK_LATENCY = 1


def _pointer(owner: Any) -> ctypes.c_void_p:
    """Of a client or a port."""
    return ctypes.c_void_p(int(jack_library()._ffi.cast("intptr_t", owner._ptr)))


class JackStream:
    def __init__(self, device: Device, feed: Feed, wiring: Wiring) -> None:
        """Starts at once. Connects as in `wiring` as far as it can, and the mix otherwise to the device."""
        if not (client := jack_client()):
            raise DeviceError("the JACK server is not running")
        self._client, self._feed = client, feed
        self._library = ctypes.CDLL(jack_library()._libname)
        self.sample_rate: int = client.samplerate
        self._has_other_rate = False
        try:
            self._set_callbacks()
            client.activate()  # first, since a patchbay connects a port as soon as it sees it
            self._ports = [client.outports.register(name) for name in _PORT_NAMES[: feed.channels]]
            pointers = np.array([_pointer(port).value for port in self._ports], ADDRESS)
            feed.shared["jack_ports"]["address"] = feed.setup.address(pointers)
            publish_count(feed.shared["jack_ports"]["count"], len(pointers))
            self._connect(device, wiring)
        except BaseException as error:
            client.close()
            if isinstance(error, jack_library().JackError):
                raise DeviceError(f"cannot play through {device.title}: {error}") from error
            raise

    def _set_callbacks(self) -> None:
        library, shared, setup = self._library, self._feed.shared, self._feed.setup
        self._feed.set_device_rate(self.sample_rate)
        shared["audio"] = setup.zeros(MOST_JACK_FRAMES * self._feed.channels, FLOAT)
        shared["jack_buffer_function"] = ctypes.cast(library.jack_port_get_buffer, ctypes.c_void_p).value
        for register, kernel, argument in (
            (library.jack_set_process_callback, process, shared),
            (library.jack_set_xrun_callback, tally, shared["dropouts"]),
            (library.jack_on_shutdown, tally, shared["shutdowns"]),
        ):
            register(_pointer(self._client), ctypes.c_void_p(kernel.address), ctypes.c_void_p(argument.ctypes.data))

    def _connect(self, device: Device, wiring: Wiring) -> None:
        inputs = self._client.get_ports(is_audio=True, is_input=True)
        own = [port.name for port in inputs if port.name.startswith(f"{device.name}:")]
        names = {port.name for port in inputs}
        wiring = [[name for name in targets if name in names] for targets in wiring]
        if not any(wiring):
            wiring = [[name] for name in own]
        for port, targets in zip(self._ports, wiring, strict=False):
            for target in targets:
                with suppress(jack_library().JackError):  # a patchbay was quicker
                    self._client.connect(port, target)

    @property
    def latency_s(self) -> float:
        frames = (ctypes.c_uint32 * 2)()  # the least and the most
        self._library.jack_port_get_latency_range(_pointer(self._ports[0]), _PLAYBACK_LATENCY, frames)
        return float(max(frames[1], self._client.blocksize) / self.sample_rate)

    def has_failed(self, _stalled_s: float) -> bool:
        """A server that only stalls may carry on, and would not answer a request to close."""
        return bool(self._feed.shared["shutdowns"]) or self._has_other_rate

    def watch(self) -> None:
        self._has_other_rate = self._client.samplerate != self.sample_rate  # PipeWire changes it while it runs

    def wiring(self) -> Wiring:
        """Empty if nothing is connected."""
        with suppress(jack_library().JackError):  # a port vanished while they were listed
            if any(wiring := [[other.name for other in port.connections] for port in self._ports]):
                return wiring
        return []

    def close(self) -> None:
        if self._feed.shared["shutdowns"]:
            spare_portaudio()
        self._client.deactivate()
        self._client.close()
