"""The record that a driver's callback works on, as Python prepares and reads it."""

import numpy as np

from dsp.native.setup import Setup
from dsp.quantum import QUANTUM
from synth.control.core import Core
from synth.live.callback import STREAM
from synth.live.overload import prepare_stopwatch
from synth.live.resampler import prepare_resampler


class CallbackState:
    """Keeps alive all that the callback uses. Each opening of a device has its own."""

    def __init__(self, core: Core, channels: int) -> None:
        self.channels = channels
        self.setup = Setup(core.sample_rate)
        self.shared = np.zeros((), STREAM)
        self._core = core
        self.shared["render_kernel"], self.shared["mixer"] = core.render_kernel, core.mixer_address
        self.shared["request"]["channels"] = channels
        prepare_stopwatch(self.shared["stopwatch"])

    def set_device(self, sample_rate: int, block_frames: int | None = None) -> None:
        """Call it before the callback runs. The callback finds out about blocks whose size is not known."""
        self.shared["frame_s"] = 1 / sample_rate
        self.shared["resampler"] = np.zeros((), STREAM["resampler"])
        prepare_resampler(self.shared["resampler"], self.setup, sample_rate, self.channels)
        fits_quanta = sample_rate == self._core.sample_rate and not (block_frames or 0) % QUANTUM
        self.shared["delay_frames"] = 0 if fits_quanta else QUANTUM

    @property
    def stem_latency_s(self) -> float:
        """The time from a live message to its sound in the device's buffer: the delay and half the resampler's taps."""
        frames = int(self.shared["delay_frames"]) + int(self.shared["resampler"]["weights"]["count"]) // 2
        return frames / self._core.sample_rate

    @property
    def mix_latency_s(self) -> float:
        """The same for the mix, which also passes the limiter."""
        return self.stem_latency_s + self._core.latency_frames / self._core.sample_rate
