"""Pitch and colour."""

from typing import NamedTuple

import numpy as np

from benchmarks.bank.roles import Pitch
from benchmarks.bank.takes import RATE

BAND_EDGES_HZ = 1000 * 2 ** (np.arange(-14.5, 13) / 3)  # thirds of an octave, from 35 Hz to 18 kHz

_SEMITONE = 2 ** (1 / 12) - 1
_HARMONICS = np.arange(1, 9)


class Tuning(NamedTuple):
    cents: float
    doubt: str  # why it is another note than the key's, if it is


class Spectrum:
    """Power over frequency, of both channels. The window is flat, so that a short note's attack counts in full."""

    def __init__(self, audio: np.ndarray) -> None:
        frames = np.arange(len(audio), dtype=np.float32)
        ramps = np.minimum(np.minimum(frames / (0.002 * RATE), frames[::-1] / (0.2 * len(audio))), 1)
        bins = np.fft.rfft(audio.T * np.square(np.sin(np.pi / 2 * ramps)))
        self.hz = np.fft.rfftfreq(len(audio), 1 / RATE)
        self.power = np.square(np.abs(bins), dtype=float).sum(axis=0) / len(audio) ** 2 + 1e-30
        self._below = np.concatenate([[0], np.cumsum(self.power)])

    def between(self, low_hz: np.ndarray | float, high_hz: np.ndarray | float) -> np.ndarray:
        return self._below[np.searchsorted(self.hz, high_hz)] - self._below[np.searchsorted(self.hz, low_hz)]

    def bands(self) -> np.ndarray:
        return self.between(BAND_EDGES_HZ[:-1], BAND_EDGES_HZ[1:])

    def centroid_hz(self) -> float:
        """Weighted by amplitude in thirds of an octave, so that weak overtones count but a floor of noise does not."""
        return float(np.average(np.sqrt(BAND_EDGES_HZ[:-1] * BAND_EDGES_HZ[1:]), weights=np.sqrt(self.bands() + 1e-30)))

    def partials(self, hz: float, ratios: np.ndarray = _HARMONICS) -> np.ndarray:
        """The power within a semitone of each, and never as far as halfway to the next harmonic."""
        reach = np.minimum(ratios * _SEMITONE, 0.2)
        return self.between(hz * (ratios - reach), hz * (ratios + reach))

    def cents_off(self, hz: float, ratios: np.ndarray) -> float:
        """The centre of the power within a semitone of these partials."""
        offsets, weights = [], []
        for centre_hz in hz * ratios:
            near = slice(*np.searchsorted(self.hz, centre_hz * 2 ** (np.array([-1, 1]) / 12)))
            offsets.append(1200 * np.log2(self.hz[near] / centre_hz))
            weights.append(self.power[near])
        return float(np.average(np.concatenate(offsets), weights=np.concatenate(weights)))

    def tuning(self, hz: float, pitch: Pitch) -> Tuning:
        """The strongest peak is often not the pitch, so the key's series is weighed against all else that sounds."""
        if pitch in (Pitch.BAR, Pitch.CHIME):
            ratios = np.array([2 if pitch is Pitch.CHIME else 1])
            total = self._below[-1]
            needs = {
                f"at {ratios[0]} x the key's pitch": (self.partials(hz, ratios)[0] / total, 0.1),
                "at or above that partial": (self.between(0.8 * ratios[0] * hz, RATE) / total, 0.6),
            }
        else:
            ratios = _HARMONICS[:4]
            harmonics, total = self.partials(hz), self.between(0, 8.5 * hz)
            ranks = self.partials(hz, _HARMONICS - 0.5).sum() if pitch is Pitch.STACKED else 0
            needs = {
                "on the key's harmonics (is it an octave low?)": ((harmonics.sum() + ranks) / total, 2 / 3),
                "on odd harmonics (is it an octave high?)": (harmonics[_HARMONICS % 2 > 0].sum() / total, 0.02),
                "off every third one (is it a twelfth high?)": (harmonics[_HARMONICS % 3 > 0].sum() / total, 0.02),
            }
        doubts = (
            f"{share:.0%} of the power, not {least:.0%} or more, is {where}"
            for where, (share, least) in needs.items()
            if share < least
        )
        return Tuning(self.cents_off(hz, ratios), "; ".join(doubts))
