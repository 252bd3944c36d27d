"""A stream from the renderer to an audio device.

sounddevice's public streams call Python on the audio thread. Its private base class takes a C callback,
and this is the only file that uses it.
"""

import atexit
import threading

import numpy as np

from synth.core.core import Core
from synth.errors import SynthError
from synth.live.callback import STREAM, fill
from synth.live.devices import Device, DeviceError, portaudio
from synth.live.quiet import quiet_drivers

_LONGEST_CLOSE_S = 2.0


class Output:
    def __init__(self, device: Device, core: Core, buffer_frames: int | None = None) -> None:
        """Starts at once."""
        self._core, sample_rate = core, core.sample_rate
        if device.is_jack and sample_rate != device.sample_rate:
            raise SynthError(f"the JACK server runs at {device.sample_rate} Hz, so it cannot play at {sample_rate}")
        self._shared = np.zeros((), STREAM)
        self._shared["render_kernel"], self._shared["engine"] = core.render_kernel, core.engine_address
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
        """Lets the device play what it holds."""
        closing = threading.Thread(target=self._stop_and_close, name="audio closing", daemon=True)
        with quiet_drivers():
            closing.start()
            closing.join(_LONGEST_CLOSE_S)
        if closing.is_alive():
            # PortAudio waits minutes for a server that has gone, here and at exit. The thread keeps the core alive.
            atexit.unregister(portaudio()._exit_handler)

    def _stop_and_close(self) -> None:
        self._stream.stop()
        self._stream.close()
