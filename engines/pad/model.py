"""A PADsynth layer: its parameters, and the records that it prepares."""

from typing import ClassVar, Literal

import numpy as np

from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.oscillator.wavetable import build_spectrum
from dsp.params import pack, setting
from dsp.quantum import QUANTUM
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.pad.loop import make_loop
from engines.pad.playback import CROSSFADE_S, PATCH, PLAYER, STATE, play_tables
from engines.pad.spreading import spread_partials
from engines.pad.tables import Tabled


class PadLayer(Tabled, Layer):
    """PADsynth: every harmonic is a band of many partials, like a choir or a string section."""

    kernel: ClassVar[Kernel] = play_tables

    engine: Literal["pad"] = setting("pad", "Which engine makes the sound.", "Engine")
    stereo: bool = setting(True, "The right channel reads half a loop ahead of the left.", "Stereo")

    def patch(self, setup: Setup) -> np.ndarray:
        recipe = ("pad", setup.sample_rate, setup.seed, *(getattr(self, name) for name in Tabled.model_fields))
        tables = setup.table(recipe, lambda: self.table_set(setup.sample_rate, setup.seed))
        return pack(
            self,
            PATCH,
            tables=setup.span(tables.records),
            is_cubic=self.interpolation == "cubic",
            is_stereo=self.stereo,
            follows_pitch=self.antialias,
            fade_per_quantum=QUANTUM / (CROSSFADE_S * setup.sample_rate),
        )

    def state(self, setup: Setup) -> np.ndarray:
        return pack(self, STATE, players=setup.note_zeros(SLOTS, PLAYER))

    def kernels(self) -> tuple[Kernel, ...]:
        return *super().kernels(), spread_partials, make_loop, *([build_spectrum] if self.adaptive else [])
