"""Envelopes: level and time codes to gains, cents, octaves and seconds."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from dsp.envelope import LONGEST_S
from synth.formats.zyn.tree import Branch, clamp, tidy

TICK_S = 256 / 44100  # the original's control period, at which its instruments were voiced
MOST_STRETCH = 8

_MOST_POINTS = 40
_CENTRE = 64
_SPARE_POINT = (0.0713, _CENTRE)

Codes = list[tuple[float, int]]  # seconds from the point before, and level code


class Stages(NamedTuple):
    """An envelope outside free mode, in seconds and level codes. Each place has its own defaults."""

    attack_s: float
    decay_s: float
    release_s: float
    start: int = _CENTRE
    peak: int = _CENTRE
    sustain: int = 127
    end: int = _CENTRE
    stretch: int = 0
    forced_release: bool = False


class KeyFollow(NamedTuple):
    """The pitch that stretches times and moves cutoffs, in octaves from 440 Hz: slope * the key's + offset."""

    slope: float = 1
    offset_octaves: float = 0


THE_KEY = KeyFollow()


def amp_envelope(
    branch: Branch, defaults: Stages, head_start_s: float, follow: KeyFollow = THE_KEY, *, is_modulator: bool = False
) -> dict[str, Any]:
    """An `AmpEnvelope`. The levels of all but a modulator's changed their meaning in version 2.4.4."""
    is_linear = branch.flag("linear_envelope", False)
    is_old = branch.version < (2, 4, 4) and not is_modulator

    def gain(code: int) -> float:
        return code / 127 if is_linear else (100 ** (code / 127 - 1) - 0.01) / 0.99

    def stored_gain(code: int) -> float:
        return gain(_renewed(code) if is_old else code)

    def points(stages: Stages) -> Codes:
        return [(0, 0), (stages.attack_s, 127), (stages.decay_s, stages.sustain), (stages.release_s, 0)]

    stages = _stages(branch, defaults)
    if branch.flag("free_mode", False):
        course = _free_course(branch, points(defaults), stored_gain)
    else:
        course = _times(stages) | {"sustain": tidy(stored_gain(stages.sustain))}
    envelope = _timed(course, branch, stages, follow)
    if not is_linear and course.get("sustain_point", 2) < 2:
        envelope["loop"] = False
    return envelope | {"curve": "linear" if is_linear else "exponential", "head_start_s": tidy(head_start_s)}


def pitch_envelope(branch: Branch, defaults: Stages, follow: KeyFollow = THE_KEY) -> dict[str, Any] | None:
    """A `PitchEnvelope`, or None if it is flat."""

    def cents(code: int) -> float:
        return math.copysign(100 * (2 ** (6 * abs(code - _CENTRE) / 64) - 1), code - _CENTRE)

    return _offset_envelope(branch, defaults, follow, cents, "cents", has_decay=False)


def filter_envelope(branch: Branch, defaults: Stages, follow: KeyFollow = THE_KEY) -> dict[str, Any] | None:
    """An `OctaveEnvelope` for a cutoff, or None if it is flat."""
    return _offset_envelope(branch, defaults, follow, lambda code: 6 * (code / 64 - 1), "octaves", has_decay=True)


def bandwidth_envelope(branch: Branch, defaults: Stages, follow: KeyFollow = THE_KEY) -> dict[str, Any] | None:
    """An `OctaveEnvelope` for SUBsynth's bands, or None if it is flat."""
    return _offset_envelope(branch, defaults, follow, lambda code: 10 * (code / 64 - 1), "octaves", has_decay=False)


def _offset_envelope(
    branch: Branch, defaults: Stages, follow: KeyFollow, level: Callable[[int], float], unit: str, has_decay: bool
) -> dict[str, Any] | None:
    def points(stages: Stages) -> Codes:
        middle = [(stages.attack_s, stages.peak), (stages.decay_s, _CENTRE)]
        middle = middle if has_decay else [(stages.attack_s, _CENTRE)]
        return [(0, stages.start), *middle, (stages.release_s, stages.end)]

    stages = _stages(branch, defaults)
    if not has_decay:
        stages = stages._replace(decay_s=0, peak=_CENTRE)
    if branch.flag("free_mode", False):
        course = _free_course(branch, points(defaults), level)
        is_flat = not any(value for _, value in course["points"])
    else:
        levels = {"start": stages.start, "peak": stages.peak, "end": stages.end}
        course = _times(stages) | {f"{name}_{unit}": tidy(level(code)) for name, code in levels.items()}
        is_flat = all(code == _CENTRE for code in levels.values())
    return None if is_flat else _timed(course, branch, stages, follow)


def _renewed(code: int) -> int:
    """An old level code on the scale of 2.4.4, whose bottom is silence. So an old 0 stays 40 dB down."""
    return round(127 * (1 + 0.5 * math.log10(0.01 + 0.99 * 100 ** (code / 127 - 1))))


def _seconds(code: int) -> float:
    return (2 ** (12 * code / 127) - 1) / 100


def _stages(branch: Branch, defaults: Stages) -> Stages:
    if not branch:
        return defaults
    names = ("A_dt", "D_dt", "R_dt")
    if branch.real("A_dt", None) is None:
        attack_s, decay_s, release_s = (_seconds(branch.integer(name, 0)) for name in names)
    else:
        attack_s, decay_s, release_s = map(branch.real, names, defaults[:3])
    return Stages(
        attack_s,
        decay_s,
        release_s,
        start=branch.integer("A_val", defaults.start),
        peak=branch.integer("D_val", defaults.peak),
        sustain=branch.integer("S_val", defaults.sustain),
        end=branch.integer("R_val", defaults.end),
        stretch=branch.integer("env_stretch", defaults.stretch),
        forced_release=branch.flag("forced_release", defaults.forced_release),
    )


def _times(stages: Stages) -> dict[str, Any]:
    return {"attack_s": stages.attack_s, "decay_s": stages.decay_s, "release_s": stages.release_s}


def _free_course(branch: Branch, defaults: Codes, level: Callable[[int], float]) -> dict[str, Any]:
    count = branch.integer("env_points", len(defaults), 1, _MOST_POINTS)
    points = []
    for index in range(count):
        time_s, code = defaults[index] if index < len(defaults) else _SPARE_POINT
        point = branch.branch("POINT", index)
        time_s = point.real("dt", _seconds(point.integer("dt", 0)) if point.has_integer("dt") else time_s)
        points.append([time_s if index else 0, tidy(level(point.integer("val", code)))])
    sustain_point = branch.integer("env_sustain", len(defaults) - 2)
    return {
        "points": points if count > 1 else points * 2,
        "sustain_point": sustain_point if sustain_point < count else 0,
    }


def _timed(course: dict[str, Any], branch: Branch, stages: Stages, follow: KeyFollow) -> dict[str, Any]:
    """The course with its stretch. Where that follows a detuned pitch, the detune goes into the times."""
    stretch = stages.stretch / 64
    scale = 2 ** clamp(-stretch * follow.offset_octaves, -32, 32)

    def scaled(time_s: float) -> float:
        return tidy(clamp(time_s * scale, 0, LONGEST_S))

    envelope = {name: scaled(value) if name.endswith("_s") else value for name, value in course.items()}
    if "points" in course:
        envelope["points"] = [[scaled(time_s), level] for time_s, level in course["points"]]
    return envelope | {
        "loop": branch.flag("repeating_envelope", False),
        "stretch": tidy(min(stretch * follow.slope, MOST_STRETCH)),
        "forced_release": stages.forced_release,
    }
