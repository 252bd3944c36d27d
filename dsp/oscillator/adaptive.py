"""Adaptive harmonics: the spectrum is resampled for each pitch, so that its peaks stay put, as formants do."""

import math
from typing import Literal

from dsp.native.kernel import routine
from dsp.native.records import INT, Array, Record, clear
from dsp.oscillator.cycle import TOP_HARMONIC
from dsp.params import Inactive, Params, Reasons, codes, layout, number, setting
from dsp.scales import AUDIO_HZ, SHARE

Emphasis = Literal["none", "odd", "multiples", "transposed"]
_EMPHASIS = codes(Emphasis)


class Adaptive(Params):
    """Holds the wave's colour at fixed frequencies, instead of moving it with the key."""

    base_hz: float = number(
        300, 10, 10000, "The pitch at which the wave is as written.", "Base pitch", AUDIO_HZ.over(30, 3000), front=True
    )
    strength: float = number(
        1,
        0,
        2,
        "1 holds the colour still; 0 lets it follow the key; 2 moves it the other way.",
        "Strength",
        SHARE,
        front=True,
    )
    emphasis: Emphasis = setting(
        "none",
        "Favours odd harmonics or the multiples of `multiple`, or blends in the wave at `multiple` times the pitch.",
        "Emphasis",
        front=True,
    )
    multiple: int = number(2, 2, 16, "For the emphasis.", "Multiple", front=True)
    amount: float = number(0.65, 0, 1, "How strong the emphasis is.", "Amount", SHARE)

    def inactive(self) -> Reasons:
        if self.strength == 0:
            yield Inactive("base_hz", "Needs some strength")
        if self.emphasis == "none":
            yield Inactive("multiple amount", "Needs an emphasis")
        if self.amount == 0:
            yield Inactive("multiple" if self.emphasis == "none" else "emphasis multiple", "Needs some amount")
        if self.emphasis == "odd":
            yield Inactive("multiple", "Not for this emphasis")


ADAPTIVE = layout(Adaptive, is_on=INT)


@routine
def _squeeze(source: Array, source_top: int, target: Array, top: int, ratio: float) -> None:
    """Shares each harmonic between the two nearest to its new place. None may fall below the fundamental."""
    for harmonic in range(1, source_top + 1):
        position = max(harmonic / ratio, 1.0)
        below = int(position)
        if below > top:
            break
        target[below] += source[harmonic] * (below + 1 - position)
        if below < top:
            target[below + 1] += source[harmonic] * (position - below)


@routine
def _stretch(source: Array, target: Array, top: int, ratio: float) -> None:
    for harmonic in range(1, top + 1):
        position = harmonic * ratio
        below = min(int(position), TOP_HARMONIC - 1)
        target[harmonic] = source[below] + (source[below + 1] - source[below]) * (position - below)


@routine
def _emphasise(adaptive: Record, row: Array, top: int) -> None:
    emphasis, amount = adaptive.emphasis, adaptive.amount
    multiple = 2 if emphasis == _EMPHASIS.odd else adaptive.multiple
    for harmonic in range(top, 0, -1):  # downwards, so that what is transposed is still untouched
        is_multiple = harmonic % multiple == 0
        if emphasis == _EMPHASIS.transposed:
            row[harmonic] += amount * ((row[harmonic // multiple] if is_multiple else 0.0) - row[harmonic])
        elif is_multiple == (emphasis == _EMPHASIS.odd):
            row[harmonic] *= 1 - amount


@routine
def adapt(adaptive: Record, source: Array, source_top: int, hz: float, target: Array, top: int) -> None:
    """Makes harmonics 1 to `top` for a pitch, and clears the rest. Each array's rows are real and imaginary parts."""
    ratio = math.exp(adaptive.strength * math.log((hz if 1 <= hz < math.inf else 440.0) / adaptive.base_hz))
    clear(target)
    for part in range(2):
        if ratio > 1:
            _squeeze(source[part], source_top, target[part], top, ratio)
        else:
            _stretch(source[part], target[part], top, ratio)
        if adaptive.emphasis != _EMPHASIS.none:
            _emphasise(adaptive, target[part], top)
