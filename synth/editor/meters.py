"""What the page shows of the sound: levels, a steady stretch of the wave, and the spectrum."""

import numpy as np

from synth.control.core import Core
from synth.editor.protocol import Message
from synth.model.session import PARTS

_FRAMES = 4096
_SCOPE_S = 0.016
_POINTS = 160
_FLOOR_DB = -96
_FALL_DB = 2.5  # in each reading


def _decibels(levels: np.ndarray) -> np.ndarray:
    return 20 * np.log10(np.maximum(levels, 10 ** (_FLOOR_DB / 20)))


class Meters:
    def __init__(self, core: Core) -> None:
        self._core, self._tape = core, core.tape()
        self._recent = np.zeros(_FRAMES)
        self._window = np.hanning(_FRAMES) * 4 / _FRAMES  # a sine at full scale reads 0 dB
        top_hz = min(20000, 0.49 * core.sample_rate)
        self._bins = np.geomspace(30, top_hz, _POINTS) * _FRAMES / core.sample_rate
        self._levels_db, self._spectrum_db = np.full(PARTS + 1, _FLOOR_DB, float), np.full(_POINTS, _FLOOR_DB, float)

    def read(self) -> Message:
        audio = self._tape.read()[1][-_FRAMES:]
        self._recent = np.concatenate((self._recent, audio.mean(axis=1)))[-_FRAMES:]
        peaks = np.array([abs(audio).max(initial=0), *self._core.take_part_peaks()])
        self._levels_db = np.maximum(_decibels(peaks), self._levels_db - _FALL_DB)
        self._spectrum_db = np.maximum(_decibels(self._spectrum()), self._spectrum_db - 2 * _FALL_DB)
        master_db, *parts_db = self._levels_db.round().tolist()
        pictures = {"wave": (self._wave().round(3) + 0).tolist(), "spectrum_db": self._spectrum_db.round().tolist()}
        return {"master_db": master_db, "parts_db": parts_db, **pictures}

    def _spectrum(self) -> np.ndarray:
        """A level for each point: interpolated where the FFT's bins are sparse, their maximum where they are dense."""
        levels = abs(np.fft.rfft(self._recent * self._window))
        between = np.interp(self._bins, np.arange(len(levels)), levels)
        highest = np.maximum.reduceat(levels, self._bins.round().astype(int))
        return np.where(np.gradient(self._bins) > 1, highest, between)

    def _wave(self) -> np.ndarray:
        """The scope's trace starts at the last rise through zero before the peak, so that a note stands still."""
        length = min(round(_SCOPE_S * self._core.sample_rate), _FRAMES // 3)
        recent = self._recent[-3 * length :]
        peak = length + int(recent[length : 2 * length].argmax())
        start = int(np.flatnonzero(recent[:peak] <= 0).max(initial=0))
        return recent[start + np.linspace(0, length - 1, _POINTS).astype(int)]
