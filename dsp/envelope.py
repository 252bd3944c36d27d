"""Envelopes: a list of points, walked one control tick at a time. ADSR is a list of four.

No segment takes less than one tick. An exponential envelope rises straight in gain; its later segments are
straight in decibels over a range of 40 dB, shifted so that the bottom of the range is silence.
"""

import math
import re
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Params, Reasons, keys_of, number, pack, setting, within
from dsp.scales import CENTS, OCTAVES, SECONDS, SHARE, Scale

LONGEST_S = 3600
MOST_POINTS = 64
_FLOOR = 0.01
_NEEDS_CHANGE = "Needs a change of level"
_LEVEL_KEY = re.compile("(start|peak|sustain|end)(_cents|_octaves)?")

Seconds = Annotated[float, within(0, LONGEST_S, "Time", SECONDS)]
Points = tuple[tuple[float, float], ...]


def _points_setting(unit: str) -> Points | None:
    meaning = f"A free shape in place of the four stages: pairs of [seconds from the point before, {unit}]."
    return setting(None, meaning, "Points", min_length=2, max_length=MOST_POINTS)


class Envelope(Params):
    """What all envelopes share."""

    attack_s: float = number(0, 0, LONGEST_S, "Time from the start to the peak.", "Attack", SECONDS, front=True)
    decay_s: float = number(0, 0, LONGEST_S, "Time from the peak to the sustain level.", "Decay", SECONDS, front=True)
    release_s: float = number(
        0, 0, LONGEST_S, "Time from the key's release to the end.", "Release", SECONDS, front=True
    )
    points: Points | None = None
    sustain_point: int = number(
        0, 0, MOST_POINTS - 1, "Which of `points`, counted from 0, waits for the key; 0: none.", "Sustain point"
    )
    loop: bool = setting(False, "While the key is down, starts again on reaching the sustain point.", "Loop")
    stretch: float = number(
        0, -8, 8, "1 halves all times with each octave above key 69; 0 keeps them.", "Stretch", SHARE.over(-2, 2)
    )
    forced_release: bool = setting(True, "Releases at once. If false, attack and decay finish first.", "Forced release")

    @model_validator(mode="after")
    def _sustains_on_a_point(self) -> Self:
        if self.points and self.sustain_point >= len(self.points):
            raise ValueError(f"sustain_point must be from 0 to {len(self.points) - 1}, as it counts the points from 0")
        return self

    def inactive(self) -> Reasons:
        levels = " ".join(key for key in type(self).model_fields if _LEVEL_KEY.fullmatch(key))
        if self.points:
            yield Inactive(f"attack_s decay_s release_s {levels}", "Not with free points", is_hidden=True)
            if not 0 < self.sustain_point < len(self.points) - 1:
                yield Inactive("loop", "Needs a sustain point before the last point")
            return
        yield Inactive("sustain_point", "Needs free points", is_hidden=True)
        start, peak, sustain, end = self.stage_levels()
        if self.attack_s == 0:
            yield Inactive(" ".join(key for key in levels.split() if key.startswith("start")), "Needs an attack time")
        if peak == sustain == end and (start == peak or self.attack_s == 0):
            yield Inactive(keys_of(Envelope, but="points" if start == peak else "points attack_s"), _NEEDS_CHANGE)
        # A stage that keeps its level matters only if it delays a later one, or if a release can cut it short.
        has_still_decay = peak == sustain and (self.forced_release or sustain == end)
        is_still = {
            "attack_s": has_still_decay and start == peak,
            "decay_s": has_still_decay,
            "release_s": sustain == end and not self.forced_release,
        }
        yield Inactive(" ".join(key for key in is_still if is_still[key]), _NEEDS_CHANGE)
        if peak == sustain:
            yield Inactive("loop", _NEEDS_CHANGE)
        if self.attack_s == self.decay_s == 0:
            yield Inactive("forced_release", "Needs an attack or a decay time")
        if all(is_still[key] or getattr(self, key) == 0 for key in is_still):
            yield Inactive("stretch", "Needs a stage that takes time")

    def stage_levels(self) -> tuple[float, float, float, float]:
        """Start, peak, sustain and end."""
        raise NotImplementedError

    def course(self) -> tuple[Points, int]:
        """The points, and the number of the one that sustains."""
        if self.points:
            return self.points, self.sustain_point
        start, peak, sustain, end = self.stage_levels()
        return ((0, start), (self.attack_s, peak), (self.decay_s, sustain), (self.release_s, end)), 2


class AmpEnvelope(Envelope):
    """The course of a level. Its note ends when it does."""

    attack_s: float = number(0.005, 0, LONGEST_S, "Time from silence to full level.", "Attack", SECONDS, front=True)
    decay_s: float = number(
        0.1, 0, LONGEST_S, "Time from full level to the sustain level.", "Decay", SECONDS, front=True
    )
    sustain: float = number(1, 0, 1, "Gain while the key is held.", "Sustain", SHARE, front=True)
    release_s: float = number(
        0.1, 0, LONGEST_S, "Time from the key's release to silence.", "Release", SECONDS, front=True
    )
    points: tuple[tuple[Seconds, Annotated[float, within(0, 1, "Level", SHARE)]], ...] | None = _points_setting("gain")
    curve: Literal["exponential", "linear"] = setting("exponential", "How the level moves after the attack.", "Curve")
    head_start_s: float = number(
        0, -0.02, 0.02, "Begins this far into its course, in whole control ticks.", "Head start", Scale("s")
    )

    def stage_levels(self) -> tuple[float, float, float, float]:
        return 0, 1, self.sustain, 0


_CENTS = 9600


class PitchEnvelope(Envelope):
    """The course of a pitch, in cents from the key's."""

    starting_values: ClassVar = {"start_cents": -100, "attack_s": 0.1, "decay_s": 0.1, "release_s": 0.1}

    start_cents: float = number(0, -_CENTS, _CENTS, "Where the pitch starts.", "Start", CENTS, front=True)
    peak_cents: float = number(0, -_CENTS, _CENTS, "Where the attack leads.", "Peak", CENTS, front=True)
    sustain_cents: float = number(
        0, -_CENTS, _CENTS, "Where it stays while the key is held.", "Sustain", CENTS, front=True
    )
    end_cents: float = number(0, -_CENTS, _CENTS, "Where the release leads.", "End", CENTS, front=True)
    points: tuple[tuple[Seconds, Annotated[float, within(-_CENTS, _CENTS, "Level", CENTS)]], ...] | None = (
        _points_setting("cents")
    )

    def stage_levels(self) -> tuple[float, float, float, float]:
        return self.start_cents, self.peak_cents, self.sustain_cents, self.end_cents


_OCTAVES = 12


class OctaveEnvelope(Envelope):
    """The course of a cutoff or a bandwidth, in octaves from its setting."""

    starting_values: ClassVar = {"peak_octaves": 2, "attack_s": 0.02, "decay_s": 0.4, "release_s": 0.2}

    start_octaves: float = number(0, -_OCTAVES, _OCTAVES, "Where it starts.", "Start", OCTAVES, front=True)
    peak_octaves: float = number(0, -_OCTAVES, _OCTAVES, "Where the attack leads.", "Peak", OCTAVES, front=True)
    sustain_octaves: float = number(
        0, -_OCTAVES, _OCTAVES, "Where it stays while the key is held.", "Sustain", OCTAVES, front=True
    )
    end_octaves: float = number(0, -_OCTAVES, _OCTAVES, "Where the release leads.", "End", OCTAVES, front=True)
    points: tuple[tuple[Seconds, Annotated[float, within(-_OCTAVES, _OCTAVES, "Level", OCTAVES)]], ...] | None = (
        _points_setting("octaves")
    )

    def stage_levels(self) -> tuple[float, float, float, float]:
        return self.start_octaves, self.peak_octaves, self.sustain_octaves, self.end_octaves


_POINT = record(time_s=FLOAT, level=FLOAT)

# With no points it is absent, and its value stays at `rest`.
ENVELOPE = record(
    points=SPAN,
    sustain_point=INT,
    loop=INT,
    forced_release=INT,
    is_gain=INT,
    is_exponential=INT,
    rest=FLOAT,
    stretch=FLOAT,
    head_start_s=FLOAT,
)
# A height is a level on the scale on which the segments are straight.
ENVELOPE_STATE = record(
    progress=DOUBLE,
    value=FLOAT,
    origin=FLOAT,  # the height at which the segment began
    known_gain=FLOAT,  # the last level whose height took a logarithm, and that height
    known_height=FLOAT,
    tick_s=FLOAT,
    segment=INT,
    is_released=INT,
    is_finished=INT,
)


def pack_envelope(envelope: Envelope | None, setup: Setup, rest: float = 0) -> np.ndarray:
    if envelope is None:
        return pack(Envelope(), ENVELOPE, points=(0, 0), rest=rest)
    points, sustain_point = envelope.course()
    return pack(
        envelope,
        ENVELOPE,
        points=setup.span(np.array(list(points), _POINT)),
        sustain_point=sustain_point,
        is_gain=isinstance(envelope, AmpEnvelope),
        is_exponential=isinstance(envelope, AmpEnvelope) and envelope.curve == "exponential",
    )


@routine
def _gain_at(height: float) -> float:
    return max(0.0, (math.exp(height) - _FLOOR) / (1 - _FLOOR))


@inlined
def _height_of(envelope: Record, state: Record, level: float) -> float:
    if not envelope.is_exponential:
        return level
    if level != state.known_gain:
        state.known_gain, state.known_height = level, math.log(level * (1 - _FLOOR) + _FLOOR)
    return state.known_height


@inlined
def _ends_at_sustain(envelope: Record, points: Array) -> bool:
    """Whether nothing follows the sustain point, or only silence."""
    if not envelope.is_gain:
        return envelope.sustain_point == len(points) - 1
    for index in range(envelope.sustain_point, len(points)):
        if points[index].level:
            return envelope.sustain_point == len(points) - 1
    return True


@routine
def start_envelope(envelope: Record, state: Record, key_hz: float, tick_s: float) -> None:
    state.segment, state.progress, state.is_released, state.is_finished = 1, 0.0, False, False
    state.value, state.known_gain, state.known_height = envelope.rest, 1.0, 0.0
    if envelope.points.count:
        state.value = items(envelope.points, _POINT)[0].level
        state.origin = _height_of(envelope, state, state.value)
        state.tick_s = tick_s * (key_hz / 440) ** envelope.stretch


@routine
def skip_envelope(envelope: Record, state: Record, ticks: float) -> None:
    """Moves one that has just started to where it would be after so many ticks with the key down."""
    points, time_s = items(envelope.points, _POINT), ticks * state.tick_s
    last = envelope.sustain_point if 0 < envelope.sustain_point < len(points) - 1 else len(points) - 2
    if ticks and len(points):
        while state.segment <= last and time_s >= points[state.segment].time_s:
            time_s -= points[state.segment].time_s
            state.segment, state.origin = state.segment + 1, _height_of(envelope, state, points[state.segment].level)
        is_sustaining = envelope.sustain_point != 0 and state.segment > envelope.sustain_point
        if not is_sustaining and state.segment < len(points):
            state.progress = min(time_s / max(points[state.segment].time_s, 1e-9), 1.0)


@routine
def step_envelope(envelope: Record, state: Record, is_released: bool, speed: float) -> float:
    """The value for the next tick. Time passes `speed` times as fast as written."""
    if not envelope.points.count:
        return state.value
    points = items(envelope.points, _POINT)
    last, sustain = len(points) - 1, envelope.sustain_point
    if is_released and not state.is_released and not state.is_finished:
        state.is_released = True
        if envelope.forced_release:
            state.segment, state.progress = min(sustain + 1, last) if sustain else last, 0.0
            state.origin = _height_of(envelope, state, state.value)

    is_waiting = sustain != 0 and state.segment > sustain and not state.is_released
    if is_waiting and envelope.loop and sustain < last:
        state.segment, is_waiting = 1, False
    if state.is_finished:
        state.value = points[last].level
    elif is_waiting:
        state.value, state.is_finished = points[sustain].level, _ends_at_sustain(envelope, points)
        state.origin = _height_of(envelope, state, state.value)
    else:
        point, origin, share = points[state.segment], state.origin, state.progress
        is_attack = envelope.is_exponential and state.segment == 1 and not (state.is_released and last == 1)
        goal, advance = _height_of(envelope, state, point.level), state.tick_s * speed / point.time_s
        state.progress += advance
        if state.progress >= 1:
            share = 1.0 if is_attack or advance >= 1 else share
            state.is_finished = state.segment == last
            state.segment, state.progress, state.origin = state.segment + 1, 0.0, goal
        if is_attack:
            state.value = _gain_at(origin) * (1 - share) + point.level * share
        else:
            height = origin + (goal - origin) * share
            state.value = _gain_at(height) if envelope.is_exponential else height
    return state.value
