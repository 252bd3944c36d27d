"""Portamento: where each note's pitch starts, and how long it takes to arrive.

A part's glider follows its latest note, so that the next glide starts where an unfinished one has got to.
"""

import math

from dsp.native.kernel import routine
from dsp.native.records import Record
from synth.realtime.midi.pitch import cents_between
from synth.realtime.settings import TIMING

_TOLERANCE_CENTS = 0.012


@routine
def place_glider(glider: Record, hz: float) -> None:
    """Puts the pitch at rest. From 0 Hz, the next note does not glide."""
    glider.hz, glider.cents, glider.time_s = hz, 0.0, 0.0


@routine
def _is_within_thresholds(portamento: Record, cents: float) -> bool:
    least_cents = max(_TOLERANCE_CENTS, 100 * portamento.min_semitones - _TOLERANCE_CENTS)
    return bool(least_cents <= cents <= 100 * portamento.max_semitones + _TOLERANCE_CENTS)


@routine
def _interval_stretch(portamento: Record, octaves: float) -> float:
    if portamento.timing == TIMING.proportional:
        return math.pow(2**octaves / portamento.proportional_ratio, float(portamento.proportional_power))
    return octaves if portamento.timing == TIMING.per_octave else 1.0


@routine
def move_glider(glider: Record, hz: float, now_s: float, portamento: Record, time_s: float, is_forced: bool) -> None:
    """Sets off for `hz`. A glide that `is_forced` covers any interval."""
    cents = 0.0
    if glider.hz and time_s:
        interval_cents = cents_between(glider.hz, hz)
        if is_forced or _is_within_thresholds(portamento, abs(interval_cents)):
            elapsed_s = max(now_s - glider.since_s, 0.0)
            left_cents = glider.cents * (1 - elapsed_s / glider.time_s) if elapsed_s < glider.time_s else 0.0
            cents = left_cents - interval_cents
            time_s *= portamento.up_stretch if interval_cents > 0 else portamento.down_stretch
            time_s *= _interval_stretch(portamento, abs(cents) / 1200)
    place_glider(glider, hz)
    if cents and time_s:
        glider.cents, glider.time_s, glider.since_s = cents, time_s, now_s
