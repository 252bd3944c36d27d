"""What a PADsynth table holds: the power in each bin, before the bins get their phases."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from dsp.oscillator.cycle import TOP_HARMONIC
from dsp.oscillator.oscillator import NEEDS_HARMONICS, Waveform
from dsp.oscillator.overtones import Overtones
from dsp.oscillator.resonance import Resonance
from dsp.oscillator.wavetable import harmonic_levels
from dsp.params import Inactive, Reasons, number, setting
from dsp.quantum import REFERENCE_RATE
from dsp.scales import CENTS, PLAIN
from engines.pad.profile import Profile
from engines.pad.spreading import spread

_FAINTEST_LEVEL = 1e-4  # a harmonic under this share of the fundamental's level is not worth spreading


class Spectrum(Waveform):
    """The harmonics of a waveform, moved, weighted and widened."""

    bandwidth_cents: float = number(
        20,
        0,
        12000,
        "The fundamental's width, between the points where a Gaussian has fallen to 1/e.",
        "Bandwidth",
        CENTS.over(0, 1200),
        baked=True,
        front=True,
    )
    bandwidth_scale: float = number(
        1,
        -1,
        2,
        "Widths in Hz grow with this power of the harmonic: 1 is equal in cents, 0 in Hz.",
        "Bandwidth scale",
        PLAIN.over(-2, 2),
        baked=True,
    )
    profile: Profile = setting(Profile.model_construct(), "The shape of each harmonic.", "Profile", baked=True)
    overtones: Overtones = setting(Overtones.model_construct(), "Where the harmonics lie.", "Overtones", baked=True)
    resonance: Resonance | None = setting(
        None, "A fixed curve over frequency that weights the harmonics.", "Resonance", baked=True, front=True
    )
    mode: Literal["bands", "lines", "continuous"] = setting(
        "bands",
        "Each harmonic is a band or a pure line, or they are joined into one coloured noise.",
        "Mode",
        front=True,
    )
    exact_levels: bool = setting(
        True,
        "Keeps each harmonic's power and pitch exact. If not, narrow ones weaken and overlapping ones swell.",
        "Exact levels",
    )

    @model_validator(mode="after")
    def _has_harmonics(self) -> Self:
        if not self.is_pitched:
            raise ValueError(f"wave: {self.wave} has no harmonics to spread; for noise, use `mode: continuous`")
        return self

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.mode != "bands":
            yield Inactive("bandwidth_cents bandwidth_scale profile", "Needs the mode Bands")
        if self.bandwidth_cents == 0:
            yield Inactive("bandwidth_scale", "Needs some bandwidth")
        if self.has_one_harmonic():
            yield Inactive("resonance", NEEDS_HARMONICS)
            if self.harmonics[0] and self.harmonic_shift == 0:
                yield Inactive("overtones bandwidth_scale", "Needs a harmonic above the first")
        is_summed = self.wave != "sine" and np.count_nonzero(self.harmonics) > 1  # so that harmonics meet
        if not (is_summed or self.wave_warp or self.shaper or self.warp or self.adaptive):
            yield Inactive("harmonic_phases custom_phases", "Needs a shaper or a warp, as only levels are spread")

    def powers(self, base_hz: float, size: int, ceiling_hz: float) -> np.ndarray:
        """The powers for the `size / 2` bins of a table at 44,100 Hz. Harmonics from `ceiling_hz` up are left out."""
        bin_hz, count = REFERENCE_RATE / size, size // 2
        ratios, levels = self.overtones.ratios(TOP_HARMONIC), harmonic_levels(self, base_hz)
        is_kept = (ratios > 0) & (ratios * base_hz < ceiling_hz)
        if self.mode == "bands":
            is_kept &= levels >= _FAINTEST_LEVEL * max(levels[0], 1e-3)
        if self.resonance:
            levels = levels * self.resonance.gains(np.maximum(ratios * base_hz, 1e-3))
        ratios, levels = ratios[is_kept], levels[is_kept]
        if not levels.any():
            return np.zeros(count, np.float32)

        levels, centres = levels / levels.max(), ratios * (base_hz / bin_hz)
        if self.mode == "bands":
            bandwidths_hz = (2 ** (self.bandwidth_cents / 1200) - 1) * base_hz * ratios**self.bandwidth_scale
            spans = bandwidths_hz * (self.profile.reach / bin_hz)
            powers = spread(self.profile.levels(), centres, spans, levels, count, exact=self.exact_levels)
        else:
            powers = self._unspread_powers(centres, levels, count)
        powers[0] = 0
        powers[int(ceiling_hz / bin_hz) + 1 :] = 0
        return powers

    def _unspread_powers(self, centres: np.ndarray, levels: np.ndarray, count: int) -> np.ndarray:
        bins = np.minimum(centres + 0.5 * self.exact_levels, count - 1).astype(int)
        powers = np.zeros(count, np.float32)
        if self.exact_levels:
            np.add.at(powers, bins, levels**2)
        else:
            powers[bins] = levels**2
        if self.mode == "continuous":
            corners = np.unique([0, *bins, count - 1])
            return np.square(np.interp(np.arange(count), corners, np.sqrt(powers[corners])), dtype=np.float32)
        return powers
