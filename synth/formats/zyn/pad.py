"""ZynAddSubFX's PAD_SYNTH_PARAMETERS as a `pad` layer."""

import math

import numpy as np

from engines.common.source import LAYER_RMS
from engines.pad.profile import STEPS, Profile
from synth.formats.zyn.filters import filter_settings
from synth.formats.zyn.modulation import Settings, decibels, pad_shaping
from synth.formats.zyn.oscillator import overtones, resonance, waveform
from synth.formats.zyn.tree import Branch, tidy

_TABLE_RMS = 50 / 512
_MOST_TABLES = 64
_BANDWIDTH_SCALES = {1: 0, 2: 0.25, 3: 0.5, 4: 0.75, 5: 1.5, 6: 2, 7: -0.5}
_CONTOUR_SHAPES = {1: "gaussian", 2: "cosine", 3: "flat_top"}
_CONTOUR_MODES = {1: "multiply", 2: "divide", 3: "divide_by_profile"}


def pad_layer(branch: Branch) -> Settings:
    """The layer's settings, without the master's gain."""
    filter_branch = branch.branch("FILTER_PARAMETERS").branch("FILTER")
    shaping = pad_shaping(branch, filter_settings(filter_branch, source_rms=_TABLE_RMS))
    shaping["volume_db"] = decibels(shaping["volume_db"] + 20 * math.log10(_TABLE_RMS / LAYER_RMS))
    positions = branch.branch("HARMONIC_POSITION")
    position_codes = (positions.integer(f"parameter{number}", 0, high=255) for number in (1, 2, 3))
    layer = {
        "engine": "pad",
        **waveform(branch.branch("OSCIL")),
        **_spreading(branch),
        "overtones": overtones(positions.integer("type", 0), *position_codes),
        "tables": _tables(branch.branch("SAMPLE_QUALITY")),
        "stereo": branch.flag("stereo", True),
        "exact_levels": False,
        "interpolation": "linear",
        "antialias": False,
    }
    if curve := resonance(branch.branch("RESONANCE")):
        layer["resonance"] = curve | {"protect_fundamental": False}  # the original ignores that switch here
    return layer | shaping


def _spreading(branch: Branch) -> Settings:
    if mode := branch.integer("mode", 0):
        return {"mode": "continuous" if mode == 2 else "lines"}
    shape = branch.branch("HARMONIC_PROFILE")
    profile = _profile(shape)
    cents = 0.25 * 10 ** (4 * (branch.integer("bandwidth", 500, high=1000) / 1000) ** 1.1)
    # The original's bandwidth covers this share of the span; ours covers one part in `reach`.
    share = _effective_share(Profile(**profile).levels()) if shape.flag("autoscale", True) else 0.5
    return {
        "bandwidth_cents": tidy(1200 * math.log2(1 + (2 ** (cents / 1200) - 1) / (share * profile["reach"]))),
        "bandwidth_scale": _BANDWIDTH_SCALES.get(branch.integer("bandwidth_scale", 0), 1),
        "profile": profile,
    }


def _effective_share(levels: np.ndarray) -> float:
    """What is left of the span once the faint skirts are trimmed from both ends."""
    trimmed_power = np.cumsum((levels**2 + levels[::-1] ** 2)[: STEPS // 2 - 2])
    return 1 - int(np.searchsorted(trimmed_power, 4)) / (STEPS // 2)


def _count(code: int) -> int:
    return math.floor(2 ** (5 * code / 127) + 1e-6)


def _profile(branch: Branch) -> Settings:
    profile: Settings = {
        "shape": {1: "rectangle", 2: "exponential"}.get(branch.integer("base_type", 0), "gaussian"),
        "reach": tidy(2 ** (6 * (1 - branch.integer("base_par1", 80) / 127))),
        "peaks": _count(branch.integer("frequency_multiplier", 0)),
        "fill": tidy(((branch.integer("width", 127) + 22) / 150) ** 2),
        "half": {1: "upper", 2: "lower"}.get(branch.integer("one_half", 0), "both"),
    }
    if depth_code := branch.integer("modulator_par1", 0):
        lobes = _count(branch.integer("modulator_frequency", 30))
        profile |= {"warp_depth": tidy(5 * (depth_code / 127) ** 4 / math.sqrt(lobes)), "warp_lobes": lobes}
    if shape := _CONTOUR_SHAPES.get(branch.integer("amplitude_multiplier_type", 0)):
        profile["contour"] = {
            "shape": shape,
            "mode": _CONTOUR_MODES.get(branch.integer("amplitude_multiplier_mode", 0), "add"),
            "narrowness": tidy(2 ** (10 * (branch.integer("amplitude_multiplier_par1", 80) / 127) ** 2) - 0.999),
            "amount": tidy(0.001 + 0.998 * branch.integer("amplitude_multiplier_par2", 64) / 127),
        }
    return profile


def _tables(branch: Branch) -> Settings:
    octave, has_fifth = divmod(branch.integer("basenote", 4, high=8), 2)
    centre_hz = 65.406 * 2**octave * (1.5 if has_fifth else 1)
    octaves, density = branch.integer("octaves", 3, high=7) + 1, branch.integer("samples_per_octave", 2, high=6)
    count = min(octaves * {5: 6, 6: 12}.get(density, density) or octaves // 2 + 1, _MOST_TABLES)
    reach = 2 ** (octaves / count * (count - 1) / 2)
    return {
        "size": 2 ** (14 + branch.integer("samplesize", 3, high=6)),
        "count": count,
        "lowest_hz": tidy(centre_hz / reach),
        "highest_hz": tidy(centre_hz * reach),
    }
