"""Portamento: where each note's pitch starts, and how long it takes to arrive."""

import math

from synth.model.playing import Portamento

_TOLERANCE_CENTS = 0.012
_NO_GLIDE = (0.0, 0.0)


def cents_between(from_hz: float, to_hz: float) -> float:
    return 1200 * math.log2(to_hz / from_hz)


class Glider:
    """Follows the latest note's pitch, so that the next glide starts where an unfinished one has got to."""

    def __init__(self) -> None:
        self._hz: float | None = None
        self._cents = 0.0
        self._time_s = 0.0
        self._since_s = 0.0

    def place(self, hz: float | None) -> None:
        """Puts the pitch at rest. From None, the next note does not glide."""
        self._hz = hz
        self._cents, self._time_s = _NO_GLIDE

    def move(
        self, hz: float, now_s: float, portamento: Portamento, time_s: float, *, any_interval: bool = False
    ) -> tuple[float, float]:
        """Goes to `hz`. Returns how far from it the pitch starts, in cents, and the glide's time."""
        glide = _NO_GLIDE
        if self._hz is not None and time_s:
            interval_cents = cents_between(self._hz, hz)
            if any_interval or _is_within_thresholds(portamento, abs(interval_cents)):
                cents = self._remaining_cents(now_s) - interval_cents
                time_s *= portamento.up_stretch if interval_cents > 0 else portamento.down_stretch
                time_s *= _interval_stretch(portamento, abs(cents) / 1200)
                glide = (cents, time_s) if cents and time_s else _NO_GLIDE
        self._hz, self._since_s = hz, now_s
        self._cents, self._time_s = glide
        return glide

    def _remaining_cents(self, now_s: float) -> float:
        elapsed_s = max(0, now_s - self._since_s)
        return self._cents * (1 - elapsed_s / self._time_s) if elapsed_s < self._time_s else 0


def _is_within_thresholds(portamento: Portamento, cents: float) -> bool:
    if cents < max(_TOLERANCE_CENTS, 100 * portamento.min_semitones - _TOLERANCE_CENTS):
        return False
    return portamento.max_semitones is None or cents <= 100 * portamento.max_semitones + _TOLERANCE_CENTS


def _interval_stretch(portamento: Portamento, octaves: float) -> float:
    if portamento.timing == "proportional":
        return math.pow(2**octaves / portamento.proportional_ratio, portamento.proportional_power)
    return octaves if portamento.timing == "per_octave" else 1
