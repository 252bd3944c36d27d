"""A stream from the renderer to an audio device.

sounddevice's public streams call Python on the audio thread. Its private base class takes a C callback,
and this is the only file that uses it.
"""

import numpy as np

from synth.errors import SynthError
from synth.live.callback import STREAM, fill
from synth.live.devices import Device, DeviceError, portaudio
from synth.live.quiet import quiet_drivers


class Output:
    def __init__(
        self, device: Device, sample_rate: int, render_kernel: int, engine: int, buffer_frames: int | None = None
    ) -> None:
        """Starts at once. The kernel and its engine are addresses, and must stay valid until `close`."""
        if device.is_jack and sample_rate != device.sample_rate:
            raise SynthError(f"the JACK server runs at {device.sample_rate} Hz, so it cannot play at {sample_rate}")
        self._shared = np.zeros((), STREAM)
        self._shared["render_kernel"], self._shared["engine"] = render_kernel, engine
        sounddevice, callback = portaudio(), fill.address
        try:
            with quiet_drivers():
                self._stream = sounddevice._StreamBase(
                    kind="output",
                    device=device.index,
                    samplerate=sample_rate,
                    channels=2,
                    dtype="float32",
                    blocksize=buffer_frames or 0,  # 0 takes the driver's own period, with no buffer in between
                    latency=2 * buffer_frames / sample_rate if buffer_frames else "low",
                    callback=sounddevice._ffi.cast("void*", callback),
                    userdata=sounddevice._ffi.cast("void*", self._shared.ctypes.data),
                )
                try:
                    self._stream.start()
                except BaseException:
                    self._stream.close()
                    raise
        except sounddevice.PortAudioError as error:
            raise DeviceError(
                f"cannot play through {device.title} at {sample_rate} Hz: {error.args[0]}. "
                "`halosynth devices` lists the others"
            ) from error
        self.latency_s = float(self._stream.latency)

    @property
    def frames(self) -> int:
        """How many the device has asked for."""
        return int(self._shared["frames"])

    @property
    def dropouts(self) -> int:
        return int(self._shared["dropouts"])

    @property
    def load(self) -> float:
        """The share of real time that rendering takes."""
        return float(self._stream.cpu_load)

    def close(self) -> None:
        """Lets the device play what it holds. The callback does not run after this."""
        with quiet_drivers():
            self._stream.stop()
            self._stream.close()
