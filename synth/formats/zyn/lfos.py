"""LFOs: rate, depth and phase codes to hertz, real depths and cycles."""

from typing import Any, NamedTuple, get_args

from dsp.lfo import Shape
from synth.formats.zyn.envelopes import MOST_STRETCH, THE_KEY, TICK_S, KeyFollow
from synth.formats.zyn.tree import Branch, clamp, tidy

_SHAPES = get_args(Shape)  # in the order of `lfo_type`
_LONGEST_S = 60
_NO_FADE_OUT_S = 10
_TEMPO_BPM = 120


class Swing(NamedTuple):
    """The defaults of an LFO, which differ by place."""

    rate_hz: float
    intensity: int = 0
    start_phase: int = 64
    delay_s: float = 0
    hears_release: bool = True


def amp_lfo(branch: Branch, defaults: Swing, follow: KeyFollow = THE_KEY) -> dict[str, Any] | None:
    """An `AmpLfo`, or None if it has no depth."""
    return _lfo(branch, defaults, follow, "depth", 2 * _intensity(branch, defaults))


def pitch_lfo(branch: Branch, defaults: Swing, follow: KeyFollow = THE_KEY) -> dict[str, Any] | None:
    """A `PitchLfo`, or None if it has no depth. It starts a quarter cycle before the others."""
    return _lfo(branch, defaults, follow, "depth_cents", 2 ** (11 * _intensity(branch, defaults)) - 1, lag=0.25)


def filter_lfo(branch: Branch, defaults: Swing, follow: KeyFollow = THE_KEY) -> dict[str, Any] | None:
    """A `FilterLfo`, or None if it has no depth."""
    return _lfo(branch, defaults, follow, "depth_octaves", 4 * _intensity(branch, defaults))


def _intensity(branch: Branch, defaults: Swing) -> float:
    return branch.integer("intensity", defaults.intensity) / 127


def _lfo(
    branch: Branch, defaults: Swing, follow: KeyFollow, depth_name: str, depth: float, lag: float = 0
) -> dict[str, Any] | None:
    if not depth:
        return None
    kind = branch.integer("lfo_type", 0)
    shape = _SHAPES[kind if kind < len(_SHAPES) else 0]
    start_code = branch.integer("start_phase", defaults.start_phase)
    start = "free" if branch.flag("continous", False) else "note" if start_code else "random"
    lead = 0.25 if shape == "sine" else 0  # the original's sine is a cosine
    rate_hz, stretch = _rate(branch, defaults)
    lfo = {
        depth_name: tidy(depth),
        "rate_hz": tidy(min(rate_hz * 2 ** (stretch * follow.offset_octaves), 1000)),
        "shape": shape,
        "phase": 0 if start == "random" else tidy(((start_code + 63) / 127 + lead - lag) % 1),
        "start": start,
        "delay_s": _time(branch.real("delay", 4 * branch.integer("delay", 0) / 127) if branch else defaults.delay_s),
        "fade_in_s": _time(branch.real("fadein", 0)),
        "stretch": tidy(clamp(stretch * follow.slope, -MOST_STRETCH, MOST_STRETCH)),
        "depth_randomness": tidy(branch.integer("randomness_amplitude", 0) / 127),
        "rate_randomness_octaves": tidy(4 * (branch.integer("randomness_frequency", 0) / 127) ** 2),
    }
    fade_out_s = branch.real("fadeout", _NO_FADE_OUT_S)
    if defaults.hears_release and fade_out_s != _NO_FADE_OUT_S:
        lfo["fade_out_s"] = _time(fade_out_s)
    cutoff = branch.integer("cutoff", 127)
    if cutoff < 127 and shape in ("square", "random"):
        lfo["smoothing_hz"] = tidy(max((cutoff + 7) ** 2 / 450.56, 0.001 / TICK_S))
    if branch.flag("bpm", False):
        branch.warn("Yoshimi's tempo sync of LFOs is not reproduced")
    return lfo


def _rate(branch: Branch, defaults: Swing) -> tuple[float, float]:
    """Hertz on key 69, and octaves of rate for each octave of keys."""
    numerator, denominator = branch.integer("numerator", 0, high=99), branch.integer("denominator", 4, high=99)
    if numerator and denominator:
        branch.warn(f"tempo-synced LFOs do not follow the tempo; they run as at {_TEMPO_BPM} beats a minute")
        return _TEMPO_BPM * denominator / (240 * numerator), 0
    rate_hz = branch.real("freq", defaults.rate_hz)
    if branch and branch.version < (3, 0, 4):
        rate_hz = (2 ** (10 * clamp(rate_hz, 0, 1)) - 1) / 12
    return abs(rate_hz), (branch.integer("stretch", 64, low=1) - 64) / 63


def _time(seconds: float) -> float:
    return tidy(clamp(seconds, 0, _LONGEST_S))
