"""Steps that weight a cycle's harmonics by their number or by their level."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from dsp.oscillator.cycle import HARMONICS, normalised
from dsp.params import Inactive, Params, Reasons, number, setting
from dsp.scales import FADER_DB, PLAIN, RATIO, SHARE

FilterType = Literal[
    "lowpass",
    "highpass",
    "steep_highpass",
    "bandpass",
    "bandstop",
    "step_lowpass",
    "step_highpass",
    "step_bandpass",
    "step_bandstop",
    "cosine_comb",
    "sine_comb",
    "low_shelf",
    "boost",
    "resonant_lowpass",
]


def _lowpass(k: np.ndarray, corner: float, amount: float) -> np.ndarray:
    """Falls by 8.7 dB every `corner` harmonics, and ten times as fast below a knee that `amount` raises."""
    gains, knee = np.exp(-k / corner), 0.5 * amount**4 + 0.0001
    return gains * np.minimum(gains / knee, 1) ** 9


def _comb_angle(k: np.ndarray, first_turn: float, amount: float) -> np.ndarray:
    """The teeth are evenly spaced at an `amount` of 0.5; above it they crowd towards the top."""
    return np.pi / 2 * 32 * (k / 32) ** 5 ** (2 * amount - 1) / first_turn


def _low_shelf(k: np.ndarray, corner: float, amount: float) -> np.ndarray:
    flatness = (1 - amount) ** 2
    return (1 - flatness) * np.cos(np.pi * np.minimum(k / corner, 1)) + 1.01 + flatness


def _resonant_lowpass(k: np.ndarray, corner: float, amount: float) -> np.ndarray:
    q = 0.5 + amount * np.clip(3.1 - corner / 32, 1, 3)  # a low corner takes a sharper peak
    return ((1 - (k / corner) ** 2) ** 2 + (k / corner / q) ** 2) ** -1.5


# The gain of harmonics k, given the filter's `harmonic` and `amount`.
_GAINS: dict[str, Callable[[np.ndarray, float, float], np.ndarray]] = {
    "lowpass": _lowpass,
    "highpass": lambda k, at, amount: (-np.expm1(-(k + 1) / at)) ** (2 * amount + 0.1),
    "steep_highpass": lambda k, at, amount: (-np.expm1(-(k**2 + 20) / at**2)) ** 25**amount,
    "bandpass": lambda k, at, amount: np.maximum((1 + (k - at) ** 2 / (k + 1)) ** -(25**amount), 1e-5),
    "bandstop": lambda k, at, amount: (np.arctan(np.abs(k - at) / (k / 10 + 1)) / 1.57) ** (23.4 * amount**2 + 0.6),
    "step_lowpass": lambda k, at, amount: 1 - amount * (k > at),
    "step_highpass": lambda k, at, amount: 1 - amount * (k < at),
    "step_bandpass": lambda k, at, amount: 1 - amount * (np.abs(k - at) > k // 2 + 1),
    "step_bandstop": lambda k, at, amount: 1 - amount * (np.abs(k - at) < k // 2 + 1),
    "cosine_comb": lambda k, at, amount: np.cos(_comb_angle(k, at, amount)) ** 2,
    "sine_comb": lambda k, at, amount: np.sin(_comb_angle(k, at, amount)) ** 2,
    "low_shelf": _low_shelf,
    "boost": lambda k, at, amount: np.where(k == round(at), 2 ** (8 * amount**2), 1),
    "resonant_lowpass": _resonant_lowpass,
}


class HarmonicFilter(Params):
    """A filter over harmonic numbers, so every key gets the same waveform."""

    type: FilterType = setting(
        "lowpass", "The curve. `step_` ones have sheer edges; `boost` lifts one harmonic.", "Type"
    )
    harmonic: float = number(
        8, 0, 1e7, "The corner or centre; for a comb, its first notch or peak.", "Harmonic", PLAIN.over(1, 512, "log")
    )
    amount: float = number(
        0.5, 0, 1, "Steepness, depth or resonance; for a comb, how its teeth crowd (0.5 is even).", "Amount", SHARE
    )

    def inactive(self) -> Reasons:
        if self.amount == 0 and self.type.startswith(("step", "boost", "low_shelf")):
            yield Inactive("harmonic", "Needs some amount")

    def apply(self, spectrum: np.ndarray) -> np.ndarray:
        gains = _GAINS[self.type](HARMONICS[1:], max(self.harmonic, 1e-9), self.amount)
        return normalised(spectrum * np.append(1, gains)).astype(np.complex64)


class SpectrumAdjustment(Params):
    """Changes each harmonic by its own level, counted from the strongest."""

    type: Literal["power", "gate", "limit"] = setting(
        "power", "Raises levels to a `power`, silences those under the threshold, or limits those over it.", "Type"
    )
    power: float = number(
        1, 0.05, 20, "Under 1 brings weak harmonics forward; over 1 leaves only the strong.", "Power", RATIO
    )
    threshold_db: float = number(-30, -120, 0, "For `gate` and `limit`.", "Threshold", FADER_DB.over(-80, 0))

    def inactive(self) -> Reasons:
        yield Inactive("threshold_db" if self.type == "power" else "power", "Not for this type")

    def apply(self, spectrum: np.ndarray) -> np.ndarray:
        levels = normalised(np.abs(spectrum))
        threshold = 10 ** (self.threshold_db / 20)
        if self.type == "power":
            levels = levels**self.power
        elif self.type == "gate":
            levels = levels * (levels >= threshold)
        else:
            levels = np.minimum(levels / threshold, 1)
        return levels * np.exp(1j * np.angle(spectrum))
