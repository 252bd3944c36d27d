"""Equaliser: up to eight filters in series."""

from typing import Literal

import numpy as np

from dsp.native.kernel import kernel
from dsp.native.records import SPAN, Record, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, inherited, pack, setting
from effects.common.bands import BANDS, MOST_BANDS, Band, band_states, pack_bands, run_bands
from effects.effect import EFFECT_BLOCK, Effect

_PATCH = record(bands=BANDS)
_STATE = record(bands=SPAN)

_LOUDNESS = (
    Band.model_construct(type="low_shelf", frequency_hz=150.0, gain_db=3.0),
    Band.model_construct(type="high_shelf", frequency_hz=5000.0, gain_db=3.0),
)


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    run_bands(patch.bands, state.bands, block.audio, 2)


class Eq(Effect):
    """Boosts and cuts parts of the spectrum."""

    kernel = process

    type: Literal["eq"] = "eq"
    mix: float = inherited(Effect, "mix", 1)
    bands: tuple[Band, ...] = setting(
        _LOUDNESS, "If absent, 3 dB more bass and treble.", "Bands", max_length=MOST_BANDS, front=True
    )

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if not any(band.enabled for band in self.bands):
            yield Inactive("mix", "Needs a band")

    def patch(self, setup: Setup) -> np.ndarray:
        return pack(self, _PATCH, bands=pack_bands(self.bands))

    def state(self, setup: Setup) -> np.ndarray:
        return np.array((band_states(setup, self.bands),), _STATE)
