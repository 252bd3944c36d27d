"""Hall: the lengths and losses of a feedback delay network. `common/delay_network.py` has the signal path.

Every delay, in the loops or before them, loses as many dB as its length takes of the decay. So each echo is as loud
as its age says, whichever way it came, and the measured decay is `time_s`.
"""

import math
from typing import Literal

import numpy as np

from dsp.damping import damping_pole
from dsp.delay_line import delay_line, whole_frames
from dsp.native.setup import Setup
from dsp.params import inherited, number, pack
from dsp.quantum import QUANTUM
from effects.common.bands import TonedEffect, band_states, pack_bands
from effects.common.controls import following
from effects.common.delay_network import CONTROLS, DELAY, DIFFUSERS, LINES, PAIRS, PAST, PATCH, STATE, process
from effects.effect import Effect

_BASS_HZ, _MIDDLE_HZ, _TREBLE_HZ = 200, 1000, 8000
_DULLEST_HZ = 2000  # a lower corner would cut into the middle


def _scattered(row: int, count: int = LINES) -> np.ndarray:
    """Numbers from 0 to 1 with no pattern, and the same for every seed: the fractions of irrational roots."""
    return (1000 * np.cbrt(np.arange(count) + row * LINES + 0.5)) % 1


def _shares(row: int) -> np.ndarray:
    """One in each sixteenth of the way from 0 to 1, in no order."""
    return (_scattered(row).argsort() + 0.1 + 0.8 * _scattered(row + 1)) / LINES


def _lengths_s() -> np.ndarray:
    """For a size of 1: a row for each diffuser, and the loops last."""
    loops_s = 0.045 * 3 ** _shares(0)
    # The last diffuser hands the input over at the pace at which the loops will return it: no gap, and no flutter.
    ages_s = np.array([0, *np.sort(loops_s)])
    handed_over = np.minimum.outer(ages_s, loops_s).sum(axis=1) / loops_s.sum()
    return np.array([0.009 * _shares(2), 0.026 * _shares(4), np.interp(_shares(6), handed_over, ages_s), loops_s])


_LENGTHS_S = _lengths_s()
_SIGNS = np.where([_scattered(8 + stage) < 0.5 for stage in range(DIFFUSERS)], -1, 1)  # or the bass would pile up


def _delay(setup: Setup, frames: int) -> np.ndarray:
    return np.array((delay_line(setup, frames + QUANTUM), frames), DELAY)


class Hall(TonedEffect):
    """A dense, smooth and wide reverb, from a small room to a cathedral."""

    kernel = process
    has_tail = True

    type: Literal["hall"] = "hall"
    mix: float = inherited(Effect, "mix", 0.25)
    time_s: float = number(2.4, 0.1, 60, "Time to fall by 60 dB, at 1 kHz. It does not change the loudness.")
    size: float = number(1, 0.2, 3, "Scales the distance between reflections, but not the time.", baked=True)
    predelay_ms: float = number(15, 0, 500, "A gap before the reverb begins.", baked=True)
    bass_ratio: float = number(1, 0.25, 3, "The decay time well below 200 Hz, as a share of `time_s`.")
    treble_ratio: float = number(0.8, 0.2, 1, "The decay time at 8 kHz, as a share of `time_s`.")
    early: float = number(0.5, 0, 2, "Gain of the first reflections: more is nearer, and 0 swells in.")
    width: float = number(1, 0, 1, "From mono to two unrelated channels.")
    rate_hz: float = number(0.4, 0, 4, "How fast the reflections shift, so that no pitch rings. Above 1, a chorus.")
    lowpass_hz: float | None = inherited(TonedEffect, "lowpass_hz", 7000)
    highpass_hz: float | None = inherited(TonedEffect, "highpass_hz", 40)

    def patch(self, setup: Setup) -> np.ndarray:
        tone, bass_pole = pack_bands(setup, self.tone()), damping_pole(_BASS_HZ, setup.sample_rate)
        return pack(self, PATCH, controls=self._controls(setup), tone=tone, bass_pole=bass_pole)

    def state(self, setup: Setup) -> np.ndarray:
        *diffusers, loops = self._lengths(setup)
        return pack(
            self,
            STATE,
            controls=following(setup, self._controls(setup), time_s=0.03),
            cycles=_scattered(11, PAIRS),
            speeds=np.linspace(0.5, 1.5, PAIRS) * np.resize((1, -1), PAIRS),  # both ways, so the pitch stays
            quantum_s=QUANTUM / setup.sample_rate,
            predelays=np.array([_delay(setup, whole_frames(setup, self.predelay_ms / 1000)) for _ in "LR"]),
            tone=band_states(setup, self.tone()),
            diffusers=np.array([[_delay(setup, frames) for frames in stage] for stage in diffusers]),
            loops=np.array([_delay(setup, frames - QUANTUM) for frames in loops]),
            past=setup.memory(1, PAST),
        )

    def longest_silence_s(self) -> float:
        return self.predelay_ms / 1000 + self.size * float(_LENGTHS_S[-1].max()) + 0.01

    def _lengths(self, setup: Setup) -> np.ndarray:
        return np.rint(_LENGTHS_S * (self.size * setup.sample_rate)).astype(int)

    def _controls(self, setup: Setup) -> np.ndarray:
        remaining = 0.001 ** (self._lengths(setup) / (setup.sample_rate * self.time_s))
        first, second, third, loop = np.mean(remaining**2, axis=1)  # of the power
        power = LINES * first * second * (self.early**2 + third / (1 - loop))
        after_mix = 1 / math.sqrt(LINES)
        diffuser_gains = _SIGNS * remaining[:-1]
        diffuser_gains[1:] *= after_mix
        poles, middle_gains = self._treble_filters(remaining[-1], setup.sample_rate)
        loop_gains = remaining[-1] / middle_gains
        return pack(
            self,
            CONTROLS,
            **self.pan_gains(math.sqrt(2 / (1 + self.width**2))),
            feed=1 / math.sqrt(power),
            diffuser_gains=diffuser_gains,
            loop_gains=after_mix * loop_gains,
            bass_extras=after_mix * (remaining[-1] ** (1 / self.bass_ratio) - loop_gains),
            treble_poles=poles,
        )

    def _treble_filters(self, remaining: np.ndarray, sample_rate: int) -> tuple[list[float], np.ndarray]:
        """Each loop's pole, and its gain in the middle. A low-pass divides the power by 1 + (f / corner)^2."""
        middle, treble = (sample_rate / np.pi * np.sin(np.pi / sample_rate * np.array([_MIDDLE_HZ, _TREBLE_HZ]))) ** 2
        if sample_rate <= 2 * _TREBLE_HZ:  # no such frequency exists, and its alias would tilt the loops the wrong way
            treble = _TREBLE_HZ**2
        steepest = (_DULLEST_HZ**2 + treble) / (_DULLEST_HZ**2 + middle)
        tilts = np.clip(remaining ** (2 - 2 / self.treble_ratio), 1 + 1e-9, steepest)
        corners_hz = np.sqrt((treble - tilts * middle) / (tilts - 1))
        return [damping_pole(hz, sample_rate) for hz in corners_hz], (1 + middle / corners_hz**2) ** -0.5
