"""A stream to a sound card or the system's sound server.

sounddevice's public streams call Python on the audio thread. Its private base class takes a C callback,
and this is the only file that uses it.
"""

from typing import Any

from synth.live.callback import fill
from synth.live.callback_state import CallbackState
from synth.live.devices import Device, DeviceError, portaudio

_DEAD_AFTER_S = 2.0


class PortAudioStream:
    def __init__(self, device: Device, state: CallbackState, buffer_frames: int | None) -> None:
        """Starts at once: at the synthesizer's rate if the device takes that, else at its own."""
        self._state = state
        for sample_rate in dict.fromkeys([state.setup.sample_rate, device.sample_rate]):
            try:
                self._stream = self._start(device, sample_rate, buffer_frames)
            except portaudio().PortAudioError as error:
                reason = error.args[0]
            else:
                self.sample_rate, self.latency_s = sample_rate, float(self._stream.latency)
                return
        raise DeviceError(f"cannot play through {device.title}: {reason}. `halosynth devices` lists the others")

    def _start(self, device: Device, sample_rate: int, buffer_frames: int | None) -> Any:
        sounddevice = portaudio()
        self._state.set_device(sample_rate, buffer_frames)
        stream = sounddevice._StreamBase(
            kind="output",
            device=device.index,
            samplerate=sample_rate,
            channels=self._state.channels,
            dtype="float32",
            blocksize=buffer_frames or 0,  # 0 takes the driver's own period, with no buffer in between
            latency=2 * buffer_frames / sample_rate if buffer_frames else "low",
            callback=sounddevice._ffi.cast("void*", fill.address),
            userdata=sounddevice._ffi.cast("void*", self._state.shared.ctypes.data),
        )
        try:
            stream.start()
        except BaseException:
            stream.close()
            raise
        return stream

    def has_failed(self, stalled_s: float) -> bool:
        """Most drivers do not report an unplugged device. They only stop asking."""
        return stalled_s > _DEAD_AFTER_S

    def close(self) -> None:
        """Closes the stream once the device has played what it holds."""
        self._stream.stop()
        self._stream.close()
