"""Wah: the dynamic filter as a pedal. A foot, the LFO and the input's level all push one peak from heel to toe."""

import math
from typing import Literal

from dsp.filters.filter import Filter
from dsp.params import inherited, number, setting
from effects.common.front_panel import FrontPanel
from effects.common.sweep import SweptEffect
from effects.dynamic_filter import DynamicFilter
from effects.effect import Effect

_BAND_MAKEUP_DB = 4  # for the low harmonics that it removes, which hold most of a note's power
_MEAN_OVER_RMS = 2 * math.sqrt(2) / math.pi  # of a sine: the dynamic filter follows the mean size


class Wah(FrontPanel, SweptEffect):
    """A vocal peak that rocks by itself, or follows a pedal."""

    kernel = DynamicFilter.kernel

    type: Literal["wah"] = "wah"
    mix: float = inherited(Effect, "mix", 1)
    rate_hz: float = inherited(SweptEffect, "rate_hz", 1.5)
    stereo_phase: float = inherited(SweptEffect, "stereo_phase", 0)
    pedal: float = number(0, 0, 1, "Where the peak rests, from `low_hz` to `high_hz`: the target for a controller.")
    depth: float = number(1, 0, 1, "Share of the pedal's remaining way that the sweep covers.")
    sensing: float = number(0, 0, 1, "Share of the pedal's remaining way that an input of `open_db` covers.")
    low_hz: float = number(380, 50, 10000, "The peak with the heel down.")
    high_hz: float = number(2200, 50, 10000, "The peak with the toe down. It goes no higher.")
    q: float = number(4, 0.5, 20, "Higher is narrower and more vocal.")
    response: Literal["bandpass", "lowpass"] = setting("bandpass", "`lowpass` keeps the bass below the peak.")
    open_db: float = number(-18, -60, 0, "The input's RMS level that `sensing` refers to; 12 dB less goes half as far.")
    lag_ms: float = number(25, 0, 1000, "Time by which the peak lags the input's level.")

    def circuit(self) -> DynamicFilter:
        way_octaves = math.log2(self.high_hz / self.low_hz)
        remaining_octaves = (1 - self.pedal) * way_octaves
        peak = Filter.model_construct(
            type=self.response,
            cutoff_hz=self.low_hz * 2 ** (self.pedal * way_octaves),
            ceiling_hz=max(self.low_hz, self.high_hz),
            q=self.q,
            gain_db=_BAND_MAKEUP_DB if self.response == "bandpass" else 0,
        )
        return DynamicFilter.model_construct(
            **{name: getattr(self, name) for name in SweptEffect.model_fields if name not in Effect.model_fields},
            filter=peak,
            depth_octaves=self.depth * remaining_octaves,
            sensing_octaves=self.sensing * remaining_octaves / math.sqrt(_MEAN_OVER_RMS * 10 ** (self.open_db / 20)),
            smoothing_ms=self.lag_ms,
        )
