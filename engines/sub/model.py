"""SUBsynth's parameters, and the records that they become."""

import itertools
import math
from typing import Annotated, ClassVar, Literal

import numpy as np

from dsp.envelope import OctaveEnvelope, pack_envelope
from dsp.lanes import LANES
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.oscillator.overtones import Overtones
from dsp.params import number, pack, setting, within
from dsp.quantum import REFERENCE_RATE
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.sub.bank import BANK, BANK_BANDS, BANK_NOTES, MOST_STAGES, SCRATCH
from engines.sub.design import Start, power_series, section_octaves
from engines.sub.kernel import BANDS, PATCH, QUARTET, STATE, play

MOST_HARMONICS = 256
WIDEST_CENTS = 2400
_HIGHEST_RATIO = 1e9  # some overtone spacings would overflow a float
_EDITIONS = itertools.count(1)


class SubLayer(Layer):
    """SUBsynth: noise through a band-pass for each harmonic. Breath, wind, bowed and struck glass."""

    kernel: ClassVar[Kernel] = play

    engine: Literal["sub"] = setting(..., "Which engine makes the sound.")
    harmonics: tuple[Annotated[float, within(0, 1000)], ...] = setting(
        (1.0,),
        "Linear RMS levels from the fundamental up, whatever a harmonic's width.",
        min_length=1,
        max_length=MOST_HARMONICS,
    )
    overtones: Overtones = setting(Overtones.model_construct(), "Moves the bands off the harmonic series.")
    bandwidth_cents: float = number(20, 0.01, WIDEST_CENTS, "A band's width between its -3 dB points.")
    bandwidth_factors: tuple[Annotated[float, within(0.001, 1000)], ...] = setting(
        (), "Multiply each harmonic's width, from the fundamental up; 1 where the list ends.", max_length=MOST_HARMONICS
    )
    bandwidth_scale: float = number(
        0, -4, 4, "Widths are multiplied by (frequency / 1 kHz) to this power: -1 makes all as many hertz wide."
    )
    bandwidth_envelope: OctaveEnvelope | None = setting(None, "The course of the widths: each octave doubles them.")
    stages: int = number(2, 1, MOST_STAGES, "Band-passes in series. More leave less noise between the harmonics.")
    start: Start = setting(
        "settled",
        "Bands begin at their lasting level, swell from `silent`, or are struck with `random` or `full` strength.",
    )
    stereo: bool = setting(True, "Left and right have their own noise.")
    shared_noise: bool = setting(False, "One noise feeds all bands, so that those which overlap reinforce each other.")
    steady_level: bool = setting(
        True,
        "Holds the level whatever happens to the bands. If false, only narrow ones have their exact level, those "
        "beyond hearing are not made up for, and a ring swells when the pitch envelope falls.",
    )

    def patch(self, setup: Setup) -> np.ndarray:
        return pack(
            self,
            PATCH,
            bands=setup.span(self._bands(setup)),
            octaves=section_octaves(self.bandwidth_cents / 1200, self.stages),
            edition=next(_EDITIONS),
            sample_rate=setup.sample_rate,
            top_hz=min(setup.sample_rate, REFERENCE_RATE) / 2,
            power_series=power_series(self.stages),
            bandwidth_envelope=pack_envelope(self.bandwidth_envelope, setup),
        )

    def state(self, setup: Setup) -> np.ndarray:
        quartets, banks_per_quartet = SLOTS // BANK_NOTES, math.ceil(len(self.harmonics) / BANK_BANDS)
        return pack(
            self,
            STATE,
            quartets=setup.note_zeros(quartets, QUARTET),
            banks=setup.note_zeros(quartets * banks_per_quartet, BANK),
            banks_per_quartet=banks_per_quartet,
            scratch=setup.zeros(1, SCRATCH),
        )

    def _bands(self, setup: Setup) -> np.ndarray:
        """The harmonics that sound, in rising order. A silent copy of the last may fill up its bank."""
        levels = np.array(self.harmonics, float)
        ratios = np.clip(self.overtones.ratios(len(levels)), 1 / _HIGHEST_RATIO, _HIGHEST_RATIO)
        factors = np.array((*self.bandwidth_factors, *[1] * len(levels))[: len(levels)])
        widths = factors * ratios**self.bandwidth_scale
        order = np.argsort(ratios, kind="stable")
        order = order[levels[order] > 0]
        bands = np.zeros(math.ceil(len(order) / BANK_BANDS), BANDS)
        if len(order):
            spare = (0, -len(order) % BANK_BANDS)
            columns = {
                "ratio": np.pad(ratios[order], spare, "edge"),
                "width": np.pad(widths[order].clip(1e-20, 1e20), spare, "edge"),
                "level": np.pad(levels[order] / math.hypot(*levels), spare),
                "stream": setup.random().integers(2**32, size=len(bands) * BANK_BANDS) | 1,
            }
            for name, values in columns.items():
                bands[name] = values.repeat(BANK_NOTES).reshape(-1, LANES)
        return bands
