"""Dynamic filter: any of the notes' filters, moved by an LFO and by the loudness of its input.

`common/moving_filter.py` has the signal path.
"""

import math
from typing import Literal

import numpy as np

from dsp.filters.filter import BOOSTING, Filter
from dsp.native.kernel import Kernel, kernel, routine
from dsp.native.records import Record, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, inherited, inside, keys_of, number, pack, setting
from dsp.scales import MILLISECONDS, OCTAVES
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

_NUMBERS = controls(
    "pan", "level_db", "cutoff_hz", "q", "depth_octaves", "sensing_octaves", "averaging_ms", "smoothing_ms"
)
_PATCH = record(numbers=_NUMBERS, moving=MOVING_FILTER)
_STATE = record(seen=last_seen(_NUMBERS), moving=MOVING_FILTER_STATE)


@routine
def _derive(numbers: Record, moving: Record) -> None:
    goal = moving.goal
    aim_pan(goal, numbers.pan, 10 ** (numbers.level_db / 20))
    goal.cutoff_octaves, goal.q_octaves = math.log2(numbers.cutoff_hz), math.log2(numbers.q)
    goal.depth_octaves, goal.sensing_octaves = numbers.depth_octaves, numbers.sensing_octaves
    set_lags(moving, numbers.averaging_ms, numbers.smoothing_ms)


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state.moving)
    run_moving_filter(patch.moving, state.moving, math.inf, block)  # the filter applies its own `ceiling_hz`


class DynamicFilter(SweptEffect):
    """An auto-wah, or a filter that sweeps by itself."""

    kernel = process

    type: Literal["dynamic_filter"] = "dynamic_filter"
    mix: float = inherited(Effect, "mix", 1)
    filter: Filter = setting(
        Filter.model_construct(cutoff_hz=350.0, q=2.5),
        "The filter at rest. Keys and velocity play no part.",
        "Filter",
        front=True,
    )
    rate_hz: float = inherited(SweptEffect, "rate_hz", 2)
    stereo_phase: float = inherited(SweptEffect, "stereo_phase", 0)
    depth_octaves: float = number(0, 0, 8, "How far the sweep raises the cutoff.", "Depth", OCTAVES, front=True)
    sensing_octaves: float = number(
        7,
        -20,
        20,
        "Rise of the cutoff for a full-scale input; a quarter gives half.",
        "Sensing",
        OCTAVES.over(-12, 12),
        front=True,
    )
    averaging_ms: float = number(
        5, 0, 1000, "Time over which the input's level is measured.", "Averaging", MILLISECONDS
    )
    smoothing_ms: float = number(30, 0, 1000, "Time by which the cutoff lags that level.", "Smoothing", MILLISECONDS)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        of_notes = inside("filter", "key_tracking velocity_octaves velocity_sensing q_scale")
        yield Inactive(of_notes, "Only for a note's filter", is_hidden=True)
        if self.sensing_octaves == 0:
            yield Inactive("averaging_ms smoothing_ms", "Needs some sensing")
        if self.filter.type in BOOSTING and self.filter.gain_db == 0:
            yield Inactive(keys_of(DynamicFilter, but=f"filter {keys_of(PannedEffect)}"), "Needs a gain in the filter")

    def sweeps(self) -> bool:
        return self.depth_octaves != 0

    def patch(self, setup: Setup) -> np.ndarray:
        model, level_db = self.filter, 0.0
        if model.type not in BOOSTING:  # its gain is only a level: with the pan, it glides
            model, level_db = model.model_copy(update={"gain_db": 0.0}), model.gain_db
        numbers = pack(self, _NUMBERS, level_db=level_db, cutoff_hz=model.cutoff_hz, q=model.q)
        return pack(self, _PATCH, numbers=numbers, moving=pack_moving_filter(setup, self, model))

    def state(self, setup: Setup) -> np.ndarray:
        return pack(self, _STATE, moving=moving_filter_state(setup, self, self.filter))

    def kernels(self) -> tuple[Kernel, ...]:
        return self.kernel, self.filter.kernel()
