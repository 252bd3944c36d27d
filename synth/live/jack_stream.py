"""A client of the JACK server, with a port for each channel.

PortAudio can play through JACK too, but only on as many channels as the sound card has, and once the server has gone
it can neither close nor start again.
"""

import ctypes
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from dsp.native.records import ADDRESS, FLOAT
from synth.control.ring import publish_count
from synth.live.callback import MOST_JACK_FRAMES, count_notice, process, report_latency
from synth.live.callback_state import CallbackState
from synth.live.devices import Device, DeviceError, jack_client, jack_module, skip_portaudio_shutdown
from synth.live.jack_library import c_library, handle, link_functions, pointer, set_callback
from synth.live.jack_midi import JackMidi
from synth.model.session import PARTS

Wiring = list[list[str]]  # for each of our ports, those that it is connected to

_STEMS = [*(f"part_{part}" for part in range(PARTS)), "effects"]
_PORT_NAMES = ["out_0", "out_1", *(f"{stem}_{side}" for stem in _STEMS for side in "LR")]

_PLAYBACK_LATENCY = 1


class JackStream:
    def __init__(self, device: Device, state: CallbackState, wiring: Wiring) -> None:
        """Starts the client. It connects as in `wiring` as far as it can, and the mix otherwise to the device."""
        if not (client := jack_client()):
            raise DeviceError("the JACK server is not running")
        self._client, self._state = client, state
        self._midi: JackMidi | None = None
        self.sample_rate: int = client.samplerate
        self.latency_s = 0.0  # of the device, by the server's count
        self._has_other_rate = False
        try:
            self._set_callbacks()
            client.activate()  # first, since a patchbay connects a port as soon as it sees it
            self._ports = [client.outports.register(name) for name in _PORT_NAMES[: state.channels]]
            handles = np.array([handle(port) for port in self._ports], ADDRESS)
            state.shared["jack"]["ports"]["address"] = state.setup.address(handles)
            publish_count(state.shared["jack"]["ports"]["count"], len(handles))
            self._connect(device, wiring)
            self.watch()
        except BaseException as error:
            client.close()
            if isinstance(error, jack_module().JackError):
                raise DeviceError(f"cannot play through {device.title}: {error}") from error
            raise

    def _set_callbacks(self) -> None:
        shared = self._state.shared
        self._state.set_device(self.sample_rate, self._client.blocksize)
        shared["audio"] = self._state.setup.zeros(MOST_JACK_FRAMES * self._state.channels, FLOAT)
        link_functions(shared["jack"])
        set_callback(self._client, "jack_set_process_callback", process, shared)
        set_callback(self._client, "jack_set_latency_callback", report_latency, shared)
        set_callback(self._client, "jack_set_xrun_callback", count_notice, shared["dropouts"])
        set_callback(self._client, "jack_on_shutdown", count_notice, shared["shutdowns"])

    def _connect(self, device: Device, wiring: Wiring) -> None:
        inputs = self._client.get_ports(is_audio=True, is_input=True)
        own = [port.name for port in inputs if port.name.startswith(f"{device.name}:")]
        self._device_port = own[0] if own else None
        names = {port.name for port in inputs}
        wiring = [[name for name in targets if name in names] for targets in wiring]
        if not any(wiring):
            wiring = [[name] for name in own]
        for port, targets in zip(self._ports, wiring, strict=False):
            for target in targets:
                with suppress(jack_module().JackError):  # a patchbay was quicker
                    self._client.connect(port, target)

    def open_midi(self, wanted: Sequence[str]) -> JackMidi:
        self._midi = JackMidi(self._client, self._state, wanted)
        return self._midi

    def has_failed(self, _stalled_s: float) -> bool:
        """A server that only stalls may carry on, and would not answer a request to close."""
        return bool(self._state.shared["shutdowns"]) or self._has_other_rate

    def watch(self) -> None:
        """Follows the server's rate and period, which may change while it runs."""
        self._has_other_rate = self._client.samplerate != self.sample_rate
        self.latency_s = max(self._device_latency_frames(), self._client.blocksize) / self.sample_rate
        state, shared = self._state, self._state.shared
        own = round(state.mix_latency_s * self.sample_rate), round(state.stem_latency_s * self.sample_rate)
        if own != (shared["mix_latency_frames"], shared["stem_latency_frames"]):
            shared["mix_latency_frames"], shared["stem_latency_frames"] = own
            c_library().jack_recompute_total_latencies(pointer(self._client))

    def _device_latency_frames(self) -> int:
        frames = (ctypes.c_uint32 * 2)()  # the least and the most
        with suppress(jack_module().JackError):  # the port has vanished
            if self._device_port:
                port = self._client.get_port_by_name(self._device_port)
                c_library().jack_port_get_latency_range(pointer(port), _PLAYBACK_LATENCY, frames)
        return int(frames[1])

    def wiring(self) -> Wiring:
        """The connections of our audio ports; empty if there are none."""
        with suppress(jack_module().JackError):  # a port vanished while they were listed
            if any(wiring := [[other.name for other in port.connections] for port in self._ports]):
                return wiring
        return []

    def close(self) -> None:
        if self._state.shared["shutdowns"]:
            skip_portaudio_shutdown()
        if self._midi:
            self._midi.close()
        self._client.deactivate()
        self._client.close()
