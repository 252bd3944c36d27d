"""ZynAddSubFX's effects: from a file's EFFECT element, or from an NRPN message, to settings of our models."""

import math
from typing import Any, get_args

from dsp.quantum import REFERENCE_RATE
from dsp.waveshapers import ShaperType
from effects import EFFECTS
from effects.effect import Effect
from synth.formats.zyn.effect_laws import LAWS, Settings, phaser_sweep
from synth.formats.zyn.filters import IN_EFFECT, filter_settings
from synth.formats.zyn.tree import Branch, clamp, tidy

_MODELS = {model.model_fields["type"].default: model for model in EFFECTS}

# From parameter 0 on.
_DEFAULT_CODES = {
    "reverb": (40, 64, 63, 24, 0, 0, 0, 85, 5, 83, 1, 64, 20),
    "echo": (33, 64, 35, 64, 30, 59, 0),
    "chorus": (64, 64, 50, 0, 0, 90, 40, 85, 64, 119, 0, 0),
    "phaser": (64, 64, 36, 0, 0, 64, 110, 64, 1, 0, 0, 20, 0, 0, 0),
    "alienwah": (127, 64, 70, 0, 0, 62, 60, 105, 25, 0, 64),
    "distortion": (127, 64, 35, 56, 70, 0, 0, 96, 0, 0, 0, 32, 64),
    "eq": (67, *[0] * 9, *(0, 64, 64, 64, 0) * 8),
    "dynamic_filter": (110, 64, 80, 0, 0, 64, 0, 90, 0, 60),
}
_DEFAULT_SYSTEM_VOLUMES = {"reverb": 80, "echo": 67, "alienwah": 63, "distortion": 190, "dynamic_filter": 55}

# What the original has no parameter for.
_FIXED: dict[str, Settings] = {
    "reverb": {"tone_q": 1, "diffusion": 0.7},
    "chorus": {"random_start": True, "interpolation": "linear"},
    "phaser": {"random_start": True},
    "alienwah": {"random_start": True},
    "distortion": {"tone_q": 1, "antialias": False},
    "eq": {"bands": []},
    "dynamic_filter": {"random_start": True},
}

_WITH_TAILS = ("reverb", "echo")
_TEMPO_BPM = 120
_SILENT_DB = -120


def shaper(function_number: int, drive_code: int, softness_code: int = 0, offset_code: int = 64) -> Settings:
    """Waveshaper 1 to 17."""
    return {
        "type": get_args(ShaperType)[function_number - 1],
        "drive": tidy(drive_code / 127),
        "offset": tidy((offset_code - 64) / 64),
        "softness": tidy(softness_code / 127),
    }


def effect(branch: Branch) -> Settings | None:
    """An EFFECT in an instrument or an insertion slot; None if the slot is empty."""
    if not (found := _read(branch, is_system=False)):
        return None
    settings, volume_code = found
    return settings | _levels(*_dry_and_wet(settings, volume_code))


def system_effect(branch: Branch) -> Settings:
    """The `effect` and `return_db` of a system slot. What it sends to later slots does not depend on its volume."""
    if not (found := _read(branch, is_system=True)):
        return {"effect": None, "return_db": 0.0}
    settings, volume_code = found
    return_db = _decibels(_return_gain(settings["type"], volume_code))
    return {"effect": settings | _levels(0, _system_scale(settings)), "return_db": return_db}


def with_code(effect: Effect, number: int, code: int, is_system: bool) -> Settings:
    """The settings that change when parameter `number` is set, each with its whole new value.

    A system effect's volume gives `return_db`, which belongs to its slot.
    """
    if effect.type not in LAWS:
        return {}
    settings, gain = effect.model_dump(), 10 ** (effect.gain_db / 20)
    if number == 0 and is_system:
        return {"return_db": _decibels(_return_gain(effect.type, code) * _system_scale(settings) / gain, highest=40)}
    if number == 0:
        return _levels(*_dry_and_wet(settings, code))
    law = LAWS[effect.type].get(number)
    changes: Settings = _tidied(law(code, settings)) if law else {}
    growth = _wet_scale(settings | changes) / _wet_scale(settings)
    if growth != 1:
        mix = 1 if is_system else effect.mix
        changes |= _levels(gain * (1 - mix), gain * mix * growth)
    return changes


def _read(branch: Branch, is_system: bool) -> tuple[Settings, int] | None:
    """All settings but the levels, and the volume's code."""
    type_number = branch.integer("type", 0)
    if not 1 <= type_number <= len(LAWS):
        if type_number:
            branch.warn(f"effect type {type_number} is unknown, so its slot stays empty")
        return None
    name = list(LAWS)[type_number - 1]
    codes = _codes(branch, name, is_system)
    defaults = _MODELS[name]().model_dump()
    settings: Settings = {"type": name, **_FIXED.get(name, {})}
    for number, law in LAWS[name].items():
        settings |= law(codes[number], defaults | settings)

    if name == "chorus" and settings["delay_ms"] < 1000 / REFERENCE_RATE:
        if settings["depth_ms"]:
            branch.warn("a chorus whose delay sweeps down to 0 does not leak audio from 250 ms earlier")
        else:
            settings |= LAWS[name][10](1, settings)
    elif name == "phaser":
        settings |= phaser_sweep(codes[6] / 127, codes[11] / 127, settings.get("analog"))
        if settings.get("analog") and codes[4] == 2:
            branch.warn("the analog phaser's barber-pole sweep is played as a triangle")
    elif name == "eq":
        while settings["bands"] and not settings["bands"][-1]["enabled"]:
            settings["bands"].pop()
    elif name == "dynamic_filter":
        settings["filter"] = filter_settings(
            branch.branch("EFFECT_PARAMETERS").branch("FILTER"), IN_EFFECT, source_rms=1
        )
    return _tidied(settings), codes[0]


def _codes(branch: Branch, name: str, is_system: bool) -> list[int]:
    codes = list(_DEFAULT_CODES[name])
    if is_system:
        codes[0] = _DEFAULT_SYSTEM_VOLUMES.get(name, codes[0])
    if parameters := branch.branch("EFFECT_PARAMETERS"):
        if branch.version < (3, 0, 6):  # these left out zeros; the distortion's last two parameters came later
            zeroed = 11 if name == "distortion" else len(codes)
            codes[:zeroed] = [0] * zeroed
        for number, parameter in parameters.branches("par_no").items():
            code = parameter.integer("par", 0)
            if 0 <= number < len(codes):
                codes[number] = code
    whole_notes = branch.integer("numerator", 0, high=99) / branch.integer("denominator", 4, low=1, high=99)
    if whole_notes and name == "echo":
        codes[2] = round(20320 * whole_notes / _TEMPO_BPM) % 256
    elif whole_notes and "rate_hz" in _MODELS[name].model_fields:
        codes[2] = round(12.7 * math.log2(1 + _TEMPO_BPM / (240 * whole_notes) / 0.03)) % 256
    return codes


def _wet_scale(settings: Settings) -> float:
    """The original's wet signal in an instrument, over ours."""
    match settings["type"]:
        case "reverb" | "distortion":
            return 1
        case "echo":
            return math.sqrt(2)
        case "eq":  # its band-passes grow with their Q
            passes = (band for band in settings["bands"] if band["enabled"] and band["type"] == "bandpass")
            return float(math.prod((band["q"] + 1) ** (band["stages"] / 2) for band in passes))
        case "alienwah":
            feedback = settings["feedback"]
            size = max(0.4, abs(feedback))
            return 10 * (size + math.copysign(0.1, feedback)) * math.sqrt((1 - size) / (1 + size) / 2)
    return math.sqrt(0.5)


def _system_scale(settings: Settings) -> float:
    return _wet_scale(settings) * (1 if settings["type"] in ("reverb", "eq") else 2)


def _dry_and_wet(settings: Settings, volume_code: int) -> tuple[float, float]:
    if settings["type"] == "eq":
        return 0, _return_gain("eq", volume_code) * _wet_scale(settings)
    volume = volume_code / 127
    wet = min(2 * volume, 1) ** (2 if settings["type"] in _WITH_TAILS else 1)
    return min(2 - 2 * volume, 1), wet * _wet_scale(settings)


def _return_gain(name: str, volume_code: int) -> float:
    volume = volume_code / 127
    if name == "eq":
        return 10 * math.pow(0.005, 1 - volume)
    if name == "distortion" or (name in _WITH_TAILS and volume):
        return 4 * math.pow(0.01, 1 - volume)
    return volume


def _levels(dry: float, wet: float) -> Settings:
    return {"mix": tidy(wet / (dry + wet)), "gain_db": _decibels(dry + wet)}


def _decibels(gain: float, highest: float = 60) -> float:
    return tidy(clamp(20 * math.log10(gain), _SILENT_DB, highest) if gain else _SILENT_DB)


def _tidied(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _tidied(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_tidied(item) for item in value]
    return tidy(value) if isinstance(value, float) else value
