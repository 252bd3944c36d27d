"""Python's end of a driver's callback."""

import numpy as np

from dsp.native.setup import Setup
from synth.control.core import Core
from synth.live.callback import STREAM
from synth.live.overload import wind_up
from synth.live.resampler import prepare_resampler


class Feed:
    """Keeps alive all that the callback uses. Each opening of a device has its own."""

    def __init__(self, core: Core, channels: int) -> None:
        self.channels = channels
        self.setup = Setup(core.sample_rate)
        self.shared = np.zeros((), STREAM)
        self._core = core
        self.shared["render_kernel"], self.shared["mixer"] = core.render_kernel, core.mixer_address
        self.shared["request"]["channels"] = channels
        wind_up(self.shared["stopwatch"])

    def set_device_rate(self, sample_rate: int) -> None:
        self.shared["frame_s"] = 1 / sample_rate
        self.shared["resampler"] = np.zeros((), STREAM["resampler"])
        prepare_resampler(self.shared["resampler"], self.setup, sample_rate, self.channels)
