"""One cycle of a waveform, described by how it is made.

    wave (and its warp) -> harmonics -> shaper -> harmonic filter -> warp -> spectrum adjustment -> shift

Adaptive harmonics and randomness follow for each note, in `wavetable`.
"""

from functools import lru_cache
from typing import Annotated, Any, Literal

import numpy as np

from dsp.oscillator.adaptive import Adaptive
from dsp.oscillator.cycle import BINS, HARMONICS, TIMES, TOP_HARMONIC, analysed, normalised, sampled
from dsp.oscillator.spectral import HarmonicFilter, SpectrumAdjustment
from dsp.oscillator.warp import Warp
from dsp.oscillator.waves import FAMILIES, SERIES, UNPITCHED, Wave
from dsp.params import Inactive, Params, Reasons, keys_of, number, setting, within
from dsp.scales import PLAIN, SHARE
from dsp.waveshapers import Shaper, shape_samples

Levels = tuple[Annotated[float, within(-1000, 1000, "Level", PLAIN.over(-1, 1))], ...]
Phases = tuple[Annotated[float, within(-1, 1, "Phase", SHARE)], ...]
LevelPattern = Literal["scatter", "comb"]

NEEDS_HARMONICS = "Needs more than one harmonic"


def _list(default: tuple[float, ...], meaning: str, label: str) -> Any:
    return setting(default, meaning, label, baked=True, min_length=len(default), max_length=TOP_HARMONIC)


class Waveform(Params):
    """One cycle. Its level is always the same, whatever its harmonics."""

    wave: Wave = setting(
        "sine", "What it starts from. The noises and `constant` are for ADsynth's voices alone.", "Wave", front=True
    )
    shape: float = number(0.5, 0, 1, "Morphs the waves from `trapezoid` to `power_sine`.", "Shape", SHARE, baked=True)
    custom_levels: Levels = _list((1.0,), "The harmonics of the `custom` wave.", "Custom levels")
    custom_phases: Phases = _list((), "Their phases, in cycles.", "Custom phases")
    wave_warp: Warp | None = setting(None, "Bends the wave before anything else.", "Wave warp", baked=True)
    harmonics: Levels = _list(
        (1.0,), "Linear levels of the wave at 1, 2, 3... times the pitch; negative inverts.", "Harmonics"
    )
    harmonic_phases: Phases = _list((), "How far each of those is advanced, in its own cycles.", "Harmonic phases")
    shaper: Shaper | None = setting(None, "Distorts the cycle.", "Shaper", baked=True)
    harmonic_filter: HarmonicFilter | None = setting(
        None, "Weights the harmonics by their number.", "Harmonic filter", baked=True
    )
    filter_before_shaper: bool = setting(False, "Swaps the shaper and the harmonic filter.", "Filter before shaper")
    warp: Warp | None = setting(None, "Bends the shaped and filtered cycle.", "Warp", baked=True)
    spectrum_adjustment: SpectrumAdjustment | None = setting(
        None, "Weights the harmonics by level.", "Spectrum adjustment", baked=True
    )
    harmonic_shift: int = number(
        0, -256, 256, "Moves every harmonic up by this many places.", "Harmonic shift", PLAIN.over(-64, 64)
    )
    shift_first: bool = setting(False, "Shifts before the shaper and the filter, instead of last.", "Shift first")
    adaptive: Adaptive | None = setting(
        None, "Holds the colour at fixed frequencies.", "Adaptive harmonics", baked=True
    )

    @property
    def is_pitched(self) -> bool:
        return self.wave not in UNPITCHED

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.wave != "custom":
            yield Inactive("custom_levels custom_phases", "Needs the wave Custom", is_hidden=True)
        if not self.is_pitched:
            yield Inactive(keys_of(Waveform, but="wave"), "Needs a wave with a pitch")
        if self.wave not in FAMILIES:
            yield Inactive("shape", "Not for this wave")
        is_sine = self.wave == "sine" and not self.wave_warp and np.count_nonzero(self.harmonics) == 1
        if is_sine and (self.filter_before_shaper or not self.shaper):
            yield Inactive("harmonic_filter", NEEDS_HARMONICS)
        if is_sine and not (self.shaper or self.warp):
            yield Inactive("spectrum_adjustment", NEEDS_HARMONICS)
        if not (self.shaper and self.harmonic_filter):
            yield Inactive("filter_before_shaper", "Needs a shaper and a harmonic filter")
        if self.harmonic_shift == 0:
            yield Inactive("shift_first", "Needs a harmonic shift")
        if not (self.shaper or self.warp or (self.harmonic_filter and not is_sine)):
            yield Inactive("shift_first", "Needs a shaper, a harmonic filter or a warp")

    def has_one_harmonic(self) -> bool:
        """Whether it is a bare sine, whose colour nothing can change by weighting harmonics."""
        is_bent = self.wave_warp or self.shaper or self.warp or self.adaptive
        return self.wave == "sine" and not is_bent and np.count_nonzero(self.harmonics) == 1

    def waveform_key(self) -> tuple[Any, ...]:
        """Equal for two models whose oscillators are equal, whatever else they hold."""
        return tuple(getattr(self, name) for name in Waveform.model_fields)

    def spectrum(self) -> np.ndarray:
        """X[k] for harmonics k up to 511, read-only: the cycle is the sum of 2 Re(X[k] exp(2 pi i k t))."""
        return _spectrum(Waveform.waveform_key(self))


class Oscillator(Waveform):
    """A waveform that may differ from note to note."""

    start_randomness: float = number(
        0,
        0,
        1,
        "How far either way from its start a note may enter the cycle; 0.5 is anywhere.",
        "Start randomness",
        SHARE,
        baked=True,
    )
    phase_randomness: float = number(
        0,
        0,
        1,
        "For each note, moves each harmonic by up to this much of the fundamental's cycle.",
        "Phase randomness",
        SHARE,
        baked=True,
    )
    level_randomness: float = number(
        0,
        0,
        64,
        "For each note, weights the harmonics by random numbers raised to this power.",
        "Level randomness",
        PLAIN.over(0, 16, "square"),
        baked=True,
    )
    level_pattern: LevelPattern = setting(
        "scatter", "Whether those numbers are independent, or form a comb.", "Level pattern"
    )

    @property
    def varies_by_note(self) -> bool:
        """Whether notes differ by more than their band limit, so that they cannot share tables."""
        return bool(self.phase_randomness or self.level_randomness or self.adaptive)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if not self.is_pitched:
            yield Inactive(keys_of(Oscillator, but="wave"), "Needs a wave with a pitch")
        if self.level_randomness == 0:
            yield Inactive("level_pattern", "Needs some level randomness")

    def waveform_key(self) -> tuple[Any, ...]:
        randomness = self.start_randomness, self.phase_randomness, self.level_randomness, self.level_pattern
        return *super().waveform_key(), *randomness


@lru_cache(maxsize=256)
def _spectrum(key: tuple[Any, ...]) -> np.ndarray:
    recipe = Waveform.model_construct(**dict(zip(Waveform.model_fields, key, strict=True)))
    spectrum = _mixed(_wave_spectrum(recipe), recipe.harmonics, recipe.harmonic_phases)
    if recipe.shift_first:
        spectrum = _shifted(spectrum, recipe.harmonic_shift)
    if recipe.harmonic_filter and recipe.filter_before_shaper:
        spectrum = recipe.harmonic_filter.apply(spectrum)
    if recipe.shaper:
        spectrum = analysed(shape_samples(recipe.shaper, sampled(spectrum)))
    if recipe.harmonic_filter and not recipe.filter_before_shaper:
        spectrum = recipe.harmonic_filter.apply(spectrum)
    for step in recipe.warp, recipe.spectrum_adjustment:
        if step:
            spectrum = step.apply(spectrum)
    if not recipe.shift_first:
        spectrum = _shifted(spectrum, recipe.harmonic_shift)
    spectrum = spectrum.astype(np.complex64)
    spectrum[0] = 0
    spectrum.flags.writeable = False
    return spectrum


def _by_harmonic(values: tuple[float, ...]) -> np.ndarray:
    padded = np.zeros(BINS)
    padded[1 : len(values) + 1] = values
    return padded


def _relative(levels: tuple[float, ...]) -> np.ndarray:
    return normalised(_by_harmonic(levels), floor=1e-300)


def _wave_spectrum(recipe: Waveform) -> np.ndarray:
    warp = recipe.wave_warp
    if recipe.wave in FAMILIES:
        shape = min(max(recipe.shape, 0.001), 0.999)  # several waves would vanish at the very ends
        return analysed(FAMILIES[recipe.wave](warp.times() if warp else TIMES, shape))
    if recipe.wave == "custom":
        spectrum = -1j * _relative(recipe.custom_levels) * np.exp(2j * np.pi * _by_harmonic(recipe.custom_phases))
    else:
        spectrum = -0.5j * SERIES.get(recipe.wave, np.zeros(BINS))
    return warp.apply(spectrum) if warp else spectrum


def _mixed(wave: np.ndarray, levels: tuple[float, ...], phases: tuple[float, ...]) -> np.ndarray:
    """The sum of the wave at whole multiples of its rate."""
    gains, advances = _relative(levels), _by_harmonic(phases)
    multiples = np.flatnonzero(gains)
    rows, columns = np.nonzero(multiples[:, None] * HARMONICS[1:] <= TOP_HARMONIC)
    multiple, harmonic = multiples[rows], columns + 1
    spectrum = np.zeros(BINS, complex)
    terms = gains[multiple] * wave[harmonic] * np.exp(2j * np.pi * harmonic * advances[multiple])
    np.add.at(spectrum, multiple * harmonic, terms)
    return spectrum.astype(np.complex64)


def _shifted(spectrum: np.ndarray, places: int) -> np.ndarray:
    if not places:
        return spectrum
    sources = HARMONICS - places
    return np.roll(spectrum, places) * ((sources >= 1) & (sources <= TOP_HARMONIC) & (HARMONICS >= 1))
