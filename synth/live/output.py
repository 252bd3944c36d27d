"""The way from the renderer to an audio device, which may go away and come back."""

import threading
import time
from collections.abc import Sequence

import numpy as np

from dsp.native.kernel import load_all
from dsp.quantum import QUANTUM
from synth.control.core import STEM_CHANNELS, Core
from synth.errors import SynthError
from synth.live import devices
from synth.live.callback import count_notice, fill, process, report_latency
from synth.live.callback_state import CallbackState
from synth.live.devices import Device, DeviceError
from synth.live.jack_midi import JackMidi
from synth.live.jack_stream import JackStream, Wiring
from synth.live.midi_callback import pass_through
from synth.live.portaudio_stream import PortAudioStream
from synth.live.quiet import quiet_drivers

_LONGEST_CLOSE_S = 2.0
_LONGEST_STEP_S = 0.25  # a longer one between two looks means that this process stood still, not the device


class Output:
    """Any thread may read its figures. Only one may open, watch and close it."""

    def __init__(
        self, device: Device, core: Core, buffer_frames: int | None = None, has_part_outputs: bool = False
    ) -> None:
        """Opens the device, which starts at once."""
        if has_part_outputs and device.channels < 4:
            raise SynthError(f"{device.title} has only two channels, and outputs for the parts need more")
        self.device = device
        self.sample_rate = device.sample_rate
        self.latency_s = 0.0  # the device's, by its driver's count
        self.stalled_s = 0.0  # since the device last asked for audio
        self._seen = 0, 0.0  # its frame, and the time, at the last look
        self._core = core
        self._buffer_frames = buffer_frames
        self._has_part_outputs = has_part_outputs
        self._stream: JackStream | PortAudioStream | None = None
        self._wiring: Wiring = []
        self._state = CallbackState(core, 2)
        if has_part_outputs:
            core.enable_stems()
        self._open(device)

    @property
    def frame(self) -> int:
        """The first frame, on the synthesizer's count, that the device has not asked for yet."""
        return max(int(self._state.shared["frames"]), self._core.frame)

    @property
    def rendered_frames(self) -> int:
        return self._core.frame

    @property
    def delay_frames(self) -> int:
        """By how much a live message is put off: a quantum if the device's blocks do not fit the quanta, else 0."""
        return int(self._state.shared["delay_frames"])

    @property
    def own_latency_s(self) -> float:
        """The latency that comes before the device's: that delay, rate conversion and the limiter."""
        return self._state.mix_latency_s

    @property
    def channels(self) -> int:
        return self._state.channels

    @property
    def dropouts(self) -> int:
        return int(self._state.shared["dropouts"])

    @property
    def load(self) -> float:
        """The share of real time that rendering takes."""
        return float(self._state.shared["governor"]["load"])

    @property
    def sheddings(self) -> int:
        """How often notes have been shed to keep up."""
        return int(self._state.shared["governor"]["sheddings"])

    @property
    def is_open(self) -> bool:
        return self._stream is not None

    @property
    def has_failed(self) -> bool:
        """Whether the stream is still open, but of no more use."""
        stream = self._stream
        return stream is not None and stream.has_failed(self.stalled_s)

    def watch(self) -> None:
        """Keeps `stalled_s` up to date. Call it several times a second."""
        (frame, then_s), now_s = self._seen, time.monotonic()
        self._seen = self.frame, now_s
        self.stalled_s = 0.0 if self.frame != frame else self.stalled_s + min(now_s - then_s, _LONGEST_STEP_S)
        if isinstance(self._stream, JackStream) and not self.has_failed:
            self._stream.watch()
            self.latency_s = self._stream.latency_s
            self._wiring = self._stream.wiring() or self._wiring  # a server that is stopping undoes it

    def open_midi(self, wanted: Sequence[str]) -> JackMidi | None:
        """Gives a JACK client its MIDI ports, which close with it. Other devices have none."""
        # Opening a client after the server has gone would make JACK's library free the clients that we still hold.
        if not isinstance(self._stream, JackStream) or self.has_failed:
            return None
        return self._stream.open_midi(wanted)

    def reopen(self) -> bool:
        """Tries to open the lost device again. Returns whether it is back."""
        try:
            self._open(devices.find_again(self.device))
        except DeviceError:
            return False
        return True

    def render_and_discard(self, frames: int) -> None:
        """Renders in place of the closed device, so that time goes on and events do not pile up."""
        self._core.render(np.empty((frames, 2), np.float32))

    def close(self) -> None:
        stream, self._stream = self._stream, None
        if not stream:
            return
        closing = threading.Thread(target=stream.close, name="audio closing", daemon=True)
        with quiet_drivers():
            closing.start()
            closing.join(_LONGEST_CLOSE_S)
        self._state.shared["is_retired"] = True
        if closing.is_alive():  # a driver may wait minutes for its device. The thread keeps the callback's memory alive
            devices.skip_portaudio_shutdown()

    def _open(self, device: Device) -> None:
        channels = min(device.channels // 2 * 2, 2 + STEM_CHANNELS) if self._has_part_outputs else 2
        state = CallbackState(self._core, channels)
        state.shared["dropouts"], state.shared["governor"]["sheddings"] = self.dropouts, self.sheddings
        stream: JackStream | PortAudioStream
        load_all([process, report_latency, count_notice, pass_through] if device.is_jack else [fill])
        self.render_and_discard(-self._core.frame % QUANTUM)  # so that the device's first block begins with a quantum
        with quiet_drivers():
            if device.is_jack:
                stream = JackStream(device, state, self._wiring)
            else:
                stream = PortAudioStream(device, state, self._buffer_frames)
        self.device, self.sample_rate, self.latency_s = device, stream.sample_rate, stream.latency_s
        self.stalled_s, self._seen = 0.0, (self.frame, time.monotonic())
        self._state, self._stream = state, stream
