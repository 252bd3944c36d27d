"""ZynAddSubFX's `CONTROLLER` branch, as portamento and controller settings."""

import math
from typing import Any

from synth.formats.zyn.tree import Branch, tidy

# Breath, glide time, sostenuto, soft pedal, legato pedal, release, attack and glide source do nothing there.
_UNKNOWN_CONTROLLERS = (2, 5, 66, 67, 68, 72, 73, 84)
_SWITCHES = {
    7: "volume_receive",
    11: "expression_receive",
    64: "sustain_receive",
    65: "portamento_receive",
    76: "fm_amp_receive",
}


def playing(branch: Branch) -> dict[str, Any]:
    """The `portamento` and `controllers` of an instrument or a part. An empty branch gives the original's defaults."""
    return {"portamento": _portamento(branch), "controllers": _controllers(branch)}


def _portamento(branch: Branch) -> dict[str, Any]:
    stretch = branch.integer("portamento_updowntimestretch", 64)
    settings: dict[str, Any] = {
        "enabled": branch.integer("portamento_portamento", 0) != 0,
        "time_s": tidy(0.02 * 100 ** (branch.integer("portamento_time", 64) / 127)),
        "between": "overlapping_unless_poly",
        "up_stretch": tidy(0.1 ** (max(0, 64 - stretch) / 64)) if stretch > 0 else 0,
        "down_stretch": tidy(0.1 ** (max(0, stretch - 64) / 63)) if stretch < 127 else 0,
    }
    if bound := {0: "max_semitones", 1: "min_semitones"}.get(branch.integer("portamento_pitchthreshtype", 1)):
        settings[bound] = branch.integer("portamento_pitchthresh", 3)
    if branch.integer("portamento_proportional", 0):
        settings |= {
            "timing": "proportional",
            "proportional_ratio": tidy(0.05 + 3 * branch.integer("portamento_proprate", 80) / 127),
            "proportional_power": tidy(0.2 + 1.6 * branch.integer("portamento_propdepth", 90) / 127),
        }
    return settings


def _controllers(branch: Branch) -> dict[str, Any]:
    def depth(name: str, at_64: float) -> float:
        return tidy(at_64 * branch.integer(f"{name}_depth", 64) / 64)

    switched_off = [control for control, name in _SWITCHES.items() if not branch.flag(name, True)]
    bandwidth = branch.integer("bandwidth_depth", 64)
    settings: dict[str, Any] = {
        "curves": "linear",
        "ignore": sorted((*_UNKNOWN_CONTROLLERS, *switched_off)),
        "bend_cents": branch.integer("pitchwheel_bendrange", 200, -6400, 6400),
        "vibrato_scaling": _vibrato_scaling(branch),
        "channel_pressure": None,
        "pan_depth": depth("panning", 1),
        "q_octaves": depth("filter_q", math.log2(30)),
        "cutoff_octaves": depth("filter_cutoff", math.log2(10)),
        "bandwidth": _linear_scaling(bandwidth, 25 ** ((bandwidth / 127) ** 1.5) - 1),
        "resonance_center_octaves": depth("resonance_center", math.log2(3)),
        "resonance_width_octaves": depth("resonance_bandwidth", math.log2(1.5) * 64 / 127),
    }
    if branch.flag("pitchwheel_split", False):
        settings["bend_down_cents"] = branch.integer("pitchwheel_bendrange_down", 0, -6400, 6400)
    return settings


def _vibrato_scaling(branch: Branch) -> dict[str, Any]:
    depth = branch.integer("mod_wheel_depth", 80)
    if branch.flag("mod_wheel_exponential", False):
        return {"low": tidy(25 ** (-depth / 80)), "high": tidy(25 ** (depth / 80)), "curve": "exponential"}
    return _linear_scaling(depth, 25 ** (2 * (depth / 127) ** 1.5 - 1))


def _linear_scaling(depth: int, slope: float) -> dict[str, Any]:
    """From half depth on, the lower half of the travel always ends at 0."""
    return {"low": 0 if depth >= 64 else tidy(1 - slope), "high": round(1 + slope, 3), "curve": "linear"}
