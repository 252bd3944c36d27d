"""SUBsynth's parameters, and the records that they become."""

import math
from typing import Annotated, ClassVar, Literal

import numpy as np

from dsp.envelope import OctaveEnvelope, pack_envelope
from dsp.native.kernel import Kernel
from dsp.native.setup import Setup
from dsp.oscillator.oscillator import NEEDS_HARMONICS
from dsp.oscillator.overtones import Overtones
from dsp.params import Inactive, Reasons, number, pack, setting, within
from dsp.quantum import REFERENCE_RATE
from dsp.scales import CENTS, PLAIN, RATIO
from engines.common.layer import Layer
from engines.common.note import SLOTS
from engines.sub.bands import BANDS, HARMONIC, PLACE
from engines.sub.bank import BANK, BANK_BANDS, BANK_NOTES, MOST_STAGES, SCRATCH
from engines.sub.design import Start, power_series
from engines.sub.kernel import PATCH, QUARTET, STATE, play

MOST_HARMONICS = 256
WIDEST_CENTS = 2400
_HIGHEST_RATIO = 1e9  # some overtone spacings would overflow a float


class SubLayer(Layer):
    """SUBsynth: noise through a band-pass for each harmonic. Breath, wind, bowed and struck glass."""

    kernel: ClassVar[Kernel] = play

    engine: Literal["sub"] = setting(..., "Which engine makes the sound.", "Engine")
    harmonics: tuple[Annotated[float, within(0, 1000, "Level", PLAIN.over(0, 1))], ...] = setting(
        (1.0,),
        "Linear RMS levels from the fundamental up, whatever a harmonic's width.",
        "Harmonics",
        min_length=1,
        max_length=MOST_HARMONICS,
    )
    overtones: Overtones = setting(Overtones.model_construct(), "Moves the bands off the harmonic series.", "Overtones")
    bandwidth_cents: float = number(
        20,
        0.01,
        WIDEST_CENTS,
        "A band's width between its -3 dB points.",
        "Bandwidth",
        CENTS.over(1, 2400, "log"),
        front=True,
    )
    bandwidth_factors: tuple[Annotated[float, within(0.001, 1000, "Factor", RATIO)], ...] = setting(
        (),
        "Multiply each harmonic's width, from the fundamental up; 1 where the list ends.",
        "Bandwidth factors",
        max_length=MOST_HARMONICS,
    )
    bandwidth_scale: float = number(
        0,
        -4,
        4,
        "Widths are multiplied by (frequency / 1 kHz) to this power: -1 makes all as many hertz wide.",
        "Bandwidth scale",
        PLAIN.over(-2, 2),
        front=True,
    )
    bandwidth_envelope: OctaveEnvelope | None = setting(
        None, "The course of the widths: each octave doubles them.", "Bandwidth envelope", front=True
    )
    stages: int = number(
        2, 1, MOST_STAGES, "Band-passes in series. More leave less noise between the harmonics.", "Stages", front=True
    )
    start: Start = setting(
        "settled",
        "Bands begin at their lasting level, swell from `silent`, or are struck with `random` or `full` strength.",
        "Start",
    )
    stereo: bool = setting(True, "Left and right have their own noise.", "Stereo")
    shared_noise: bool = setting(
        False, "One noise feeds all bands, so that those which overlap reinforce each other.", "Shared noise"
    )
    steady_level: bool = setting(
        True,
        "Holds the level whatever happens to the bands. If false, only narrow ones have their exact level, those "
        "beyond hearing are not made up for, and a ring swells when the pitch envelope falls.",
        "Steady level",
    )

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if not any(self.harmonics[1:]):
            yield Inactive("overtones", "Needs a harmonic above the first")
        if np.count_nonzero(self.harmonics) < 2:
            yield Inactive("shared_noise", NEEDS_HARMONICS)

    def followed_offsets(self) -> set[str]:
        return super().followed_offsets() | {"bandwidth"}

    def patch(self, setup: Setup) -> np.ndarray:
        return pack(
            self,
            PATCH,
            harmonics=setup.span(self._harmonics(setup)),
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
            bands=setup.note_zeros(quartets * banks_per_quartet, BANDS),
            places=setup.note_zeros(quartets * len(self.harmonics), PLACE),
            banks_per_quartet=banks_per_quartet,
            scratch=setup.zeros(1, SCRATCH),
        )

    def _harmonics(self, setup: Setup) -> np.ndarray:
        harmonics = np.ones(len(self.harmonics), HARMONIC)
        factors = self.bandwidth_factors[: len(harmonics)]
        ratios = np.clip(self.overtones.ratios(len(harmonics)), 1 / _HIGHEST_RATIO, _HIGHEST_RATIO)
        harmonics["ratio"], harmonics["level"] = ratios, self.harmonics
        harmonics["width_factor"][: len(factors)] = factors
        harmonics = harmonics[np.argsort(ratios, kind="stable")]
        harmonics["stream"] = setup.random().integers(2**32, size=len(harmonics)) | 1
        return harmonics
