"""Wah: the dynamic filter as a pedal. A foot, the LFO and the input's level all push one peak from heel to toe."""

import math
from typing import Literal

import numpy as np

from dsp.filters.filter import Filter
from dsp.native.kernel import Kernel, kernel, routine
from dsp.native.records import Record, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, inherited, keys_of, number, pack, setting
from dsp.scales import AUDIO_HZ, FADER_DB, MILLISECONDS, SHARE, Q
from effects.common.controls import controls, has_changed, last_seen
from effects.common.moving_filter import (
    MOVING_FILTER,
    MOVING_FILTER_STATE,
    moving_filter_state,
    pack_moving_filter,
    run_moving_filter,
    set_lags,
)
from effects.common.stereo import PannedEffect, aim_pan
from effects.common.sweep import SweptEffect
from effects.effect import EFFECT_BLOCK, Effect

_BAND_MAKEUP_DB = 4  # for the low harmonics that the band-pass removes, which hold most of a note's power
_MEAN_OVER_RMS = 2 * math.sqrt(2) / math.pi  # of a sine: the filter follows the input's mean size
_AVERAGING_MS = 5.0

_NUMBERS = controls("pan", "level", "pedal", "depth", "sensing", "low_hz", "high_hz", "q", "open_db", "lag_ms")
_PATCH = record(numbers=_NUMBERS, moving=MOVING_FILTER)
_STATE = record(seen=last_seen(_NUMBERS), moving=MOVING_FILTER_STATE)


@routine
def _derive(numbers: Record, moving: Record) -> None:
    goal, way_octaves = moving.goal, math.log2(np.float64(numbers.high_hz) / numbers.low_hz)
    remaining_octaves, open_size = (1 - numbers.pedal) * way_octaves, _MEAN_OVER_RMS * 10 ** (numbers.open_db / 20)
    aim_pan(goal, numbers.pan, numbers.level)
    goal.cutoff_octaves, goal.q_octaves = math.log2(numbers.low_hz) + numbers.pedal * way_octaves, math.log2(numbers.q)
    goal.depth_octaves = numbers.depth * remaining_octaves
    goal.sensing_octaves = numbers.sensing * remaining_octaves / math.sqrt(open_size)
    set_lags(moving, _AVERAGING_MS, numbers.lag_ms)


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state.moving)
    run_moving_filter(patch.moving, state.moving, max(patch.numbers.low_hz, patch.numbers.high_hz), block)


class Wah(SweptEffect):
    """A vocal peak that rocks by itself, or follows a pedal."""

    kernel = process

    type: Literal["wah"] = "wah"
    mix: float = inherited(Effect, "mix", 1)
    rate_hz: float = inherited(SweptEffect, "rate_hz", 1.5)
    stereo_phase: float = inherited(SweptEffect, "stereo_phase", 0)
    pedal: float = number(
        0,
        0,
        1,
        "Where the peak rests, from `low_hz` to `high_hz`: the target for a controller.",
        "Pedal",
        SHARE,
        front=True,
    )
    depth: float = number(
        1, 0, 1, "Share of the pedal's remaining way that the sweep covers.", "Depth", SHARE, front=True
    )
    sensing: float = number(
        0, 0, 1, "Share of the pedal's remaining way that an input of `open_db` covers.", "Sensing", SHARE, front=True
    )
    low_hz: float = number(380, 50, 10000, "The peak with the heel down.", "Low", AUDIO_HZ)
    high_hz: float = number(2200, 50, 10000, "The peak with the toe down. It goes no higher.", "High", AUDIO_HZ)
    q: float = number(4, 0.5, 20, "Higher is narrower and more vocal.", "Q", Q, front=True)
    response: Literal["bandpass", "lowpass"] = setting(
        "bandpass", "`lowpass` keeps the bass below the peak.", "Response"
    )
    open_db: float = number(
        -18,
        -60,
        0,
        "The input's RMS level that `sensing` refers to; 12 dB less goes half as far.",
        "Open level",
        FADER_DB,
    )
    lag_ms: float = number(25, 0, 1000, "Time by which the peak lags the input's level.", "Lag", MILLISECONDS)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.pedal == 1:
            sweep = keys_of(SweptEffect, but=keys_of(PannedEffect))
            yield Inactive(f"{sweep} depth sensing open_db lag_ms low_hz", "Needs the pedal below 100%")
        if self.sensing == 0:
            yield Inactive("open_db lag_ms", "Needs some sensing")
        if self.pedal == self.depth == self.sensing == 0:
            yield Inactive("high_hz", "Needs some pedal, depth or sensing")

    def sweeps(self) -> bool:
        return self.depth != 0

    def patch(self, setup: Setup) -> np.ndarray:
        numbers = pack(self, _NUMBERS, level=10 ** (_BAND_MAKEUP_DB / 20) if self.response == "bandpass" else 1)
        return pack(self, _PATCH, numbers=numbers, moving=pack_moving_filter(setup, self, self._filter()))

    def state(self, setup: Setup) -> np.ndarray:
        return pack(self, _STATE, moving=moving_filter_state(setup, self, self._filter()))

    def kernels(self) -> tuple[Kernel, ...]:
        return self.kernel, self._filter().kernel()

    def _filter(self) -> Filter:
        return Filter.model_construct(type=self.response)
