"""What each numbered parameter of ZynAddSubFX's effects means, in the terms of our models.

A law takes a code from 0 to 127 and the effect's settings so far, and gives the settings that change. Files and NRPN
messages go through the same laws. Parameter 0, the volume, depends on where the effect sits, and is not here.
"""

import math
from collections.abc import Callable
from typing import Any, get_args

from dsp.quantum import REFERENCE_RATE
from dsp.waveshapers import ShaperType
from effects.common.bands import MOST_BANDS, Band
from effects.phaser import AnalogCircuit, allpass_pole
from synth.formats.zyn.tree import clamp

Settings = dict[str, Any]
Law = Callable[[int, Settings], Settings]

_BUFFER_FRAMES = 256
_FRAME_MS = 1000 / REFERENCE_RATE
_HALF_POWER_DB = 10 * math.log10(2)


def _plain(name: str, value_of: Callable[[int], Any]) -> Law:
    return lambda code, _: {name: value_of(code)}


def _share(name: str) -> Law:
    return _plain(name, lambda code: code / 127)


def _inside(group: str, law: Law) -> Law:
    """The law, for a group of settings that may be absent."""
    return lambda code, settings: {group: settings[group] | law(code, settings[group])} if settings[group] else {}


def _filter_hz(frequency_hz: float) -> int:
    return min(math.ceil(round(frequency_hz, 3)), 20000)


def _damping_hz(pole: float) -> float | None:
    return max(1, REFERENCE_RATE * (1 - pole) / (2 * math.pi * math.sqrt(pole))) if pole else None


def _highpass(span: float) -> Law:
    return _plain("highpass_hz", lambda code: _filter_hz(span ** math.sqrt(code / 127) + 20) if code else None)


_LOWPASS = _plain("lowpass_hz", lambda code: _filter_hz(25000 ** math.sqrt(code / 127) + 40) if code < 127 else None)
_PAN = _plain("pan", lambda code: max(code - 1, 0) / 63 - 1)
_SWEPT = {
    1: _PAN,
    2: _plain("rate_hz", lambda code: min(0.03 * (2 ** (10 * code / 127) - 1), REFERENCE_RATE / _BUFFER_FRAMES / 2)),
    3: _share("randomness"),
    4: _plain("shape", lambda code: "triangle" if code else "sine"),
    5: _plain("stereo_phase", lambda code: (code - 64) / 127 % 1),
}


def _reverb_type(code: int, settings: Settings) -> Settings:
    bandwidth_cents = (settings["bandwidth_cents"] or 200 * (20 / 127) ** 2) if code >= 2 else None
    return {"room": "tuned" if code else "random", "bandwidth_cents": bandwidth_cents}


def _reverb_bandwidth(code: int, settings: Settings) -> Settings:
    return {} if settings["bandwidth_cents"] is None else {"bandwidth_cents": 200 * (code / 127) ** 2}


_REVERB = {
    1: _PAN,
    2: _plain("time_s", lambda code: 60 ** (code / 127) - 0.97),
    3: _plain("predelay_ms", lambda code: max(0, (50 * code / 127) ** 2 - 1)),
    4: _plain("predelay_feedback", lambda code: code / 128),
    7: _LOWPASS,
    8: _highpass(10000),
    9: lambda code, _: {"damping_hz": _damping_hz((max(code - 64, 0) / 64.1) ** 2), "treble_ratio": 1},
    10: _reverb_type,
    11: _plain("size", lambda code: 10 ** ((code - 64) / (32 if code > 64 else 64)) if code else 1),
    12: _reverb_bandwidth,
}

_ECHO = {
    1: _PAN,
    2: _plain("delay_s", lambda code: min(1.5 * code / 127, 2)),
    3: _plain("offset_ms", lambda code: math.copysign(2 ** (9 * abs(code - 64) / 64) - 1, code - 64)),
    # The right side takes its share from the left side's result, which is partly its own signal.
    4: lambda code, _: {"cross": code / 127, "right_cross": code / 127 * (1 - code / 127)},
    5: _plain("feedback", lambda code: -code / 128),
    6: _plain("damping_hz", lambda code: _damping_hz(code / 127)),
}

_CHORUS = _SWEPT | {
    6: _plain("depth_ms", lambda code: 64 ** (code / 127) - 1),
    7: _plain("delay_ms", lambda code: 100 ** (code / 127) - 1),
    8: _plain("feedback", lambda code: (code - 64) / 64.1),
    9: _share("cross"),
    # "Flange" sets the delay to 0, which reads the far end of the line.
    10: lambda code, _: {"delay_ms": 250, "depth_ms": 0} if code else {},
    11: _plain("invert", bool),
}


def phaser_sweep(depth: float, width: float, circuit: Settings | None) -> Settings:
    """Parameters 6 and 11, as shares, set both ends of the sweep together."""
    if circuit:
        return {"analog": circuit | {"bias": depth - 0.5, "width": width}}
    bottom = 1 - width * (1 - depth)
    poles = clamp(bottom, 1e-5, 1 - 1e-5), clamp(bottom - (1 - width) * depth, 1e-5, 1 - 1e-5)
    low_hz, high_hz = (math.atan((1 - pole) / (1 + pole)) * REFERENCE_RATE / math.pi for pole in poles)
    return {"low_hz": low_hz, "high_hz": high_hz}


def _phaser_depth_and_width(settings: Settings) -> tuple[float, float]:
    """Two pairs give the same sweep. This is the larger, as the original's defaults are."""
    if circuit := settings["analog"]:
        return min(circuit["bias"] + 0.5, 1), circuit["width"]
    bottom, top = allpass_pole(settings["low_hz"]), allpass_pole(settings["high_hz"])
    excess = 1 - 2 * bottom + top  # of the width over the depth
    width = (1 + excess + math.sqrt(max(0, (1 + excess) ** 2 - 4 * (1 - bottom)))) / 2
    return clamp(width - excess, 0, 1), clamp(width, 0, 1)


def _phaser_circuit(code: int, settings: Settings) -> Settings:
    if bool(code) == bool(settings["analog"]):
        return {}
    if code:
        circuit = AnalogCircuit(mismatch=settings["cross"]).model_dump()
        changes = {"analog": circuit, "stages": (settings["stages"] + 1) // 2}
    else:
        changes = {"analog": None, "stages": min(2 * settings["stages"], 24), "cross": settings["analog"]["mismatch"]}
    return changes | phaser_sweep(*_phaser_depth_and_width(settings), changes["analog"])


_PHASER = _SWEPT | {
    14: _phaser_circuit,  # first, as the others depend on it
    6: lambda code, settings: phaser_sweep(code / 127, _phaser_depth_and_width(settings)[1], settings["analog"]),
    7: _plain("feedback", lambda code: (code - 64) / 64.2),
    8: lambda code, settings: {"stages": clamp(code, 1, 12) * (1 if settings["analog"] else 2)},
    9: lambda code, settings: _inside("analog", _share("mismatch"))(code, settings) or {"cross": code / 127},
    10: _plain("invert", bool),
    11: lambda code, settings: phaser_sweep(_phaser_depth_and_width(settings)[0], code / 127, settings["analog"]),
    12: _inside("analog", _plain("squared_sweep", bool)),
    13: _inside("analog", _share("distortion")),
}


def _alienwah_feedback(code: int, _: Settings) -> Settings:
    size = max(0.4, math.sqrt(abs(code - 64) / 64.1))
    return {"feedback": -size if code < 64 else size, "invert": code < 64}


_ALIENWAH = _SWEPT | {
    6: _share("depth"),
    7: _alienwah_feedback,
    8: _plain("delay_ms", lambda code: clamp(code, 1, 100) * _FRAME_MS),
    9: _share("cross"),
    10: _plain("phase", lambda code: (code - 64) / 128),
}


def _input_trim_db(is_stereo: bool) -> float:
    """The original's pan is 3 dB down at the centre, and in mono it adds the channels where we average them."""
    return -_HALF_POWER_DB if is_stereo else _HALF_POWER_DB


def _distortion_drive(code: int, settings: Settings) -> Settings:
    input_db = 20 * math.log10(5) * (code - 32) / 127 + _input_trim_db(settings["stereo"])
    return {"input_db": input_db, "shaper": settings["shaper"] | {"drive": code / 127}}


def _distortion_stereo(code: int, settings: Settings) -> Settings:
    input_db = settings["input_db"] + _input_trim_db(bool(code)) - _input_trim_db(settings["stereo"])
    return {"stereo": bool(code), "input_db": clamp(input_db, -60, 60)}


_DISTORTION = {
    1: _PAN,
    2: _share("cross"),
    9: _distortion_stereo,
    3: _distortion_drive,
    4: _plain("output_db", lambda code: 60 * code / 127 - 40 + 2 * _HALF_POWER_DB),
    5: _inside("shaper", _plain("type", lambda code: get_args(ShaperType)[min(code, 16)])),
    6: _plain("invert", bool),
    7: _LOWPASS,
    8: _highpass(25000),
    10: _plain("tone_first", bool),
    11: _inside("shaper", _share("softness")),
    12: _inside("shaper", _plain("offset", lambda code: (code - 64) / 64)),
}

_BAND_TYPES = (
    *("lowpass_1pole", "highpass_1pole", "lowpass", "highpass"),
    *("bandpass", "notch", "peak", "low_shelf", "high_shelf"),
)
_ROOT_Q_TYPES = ("notch", "low_shelf", "high_shelf")
_UNUSED_BAND = Band(frequency_hz=600, q=3, enabled=False).model_dump()


def _band_q(whole_q: float, band: Settings) -> float:
    """The original shares its Q between the stages, and each type reads it in its own way."""
    q = whole_q ** (1 / band["stages"]) if whole_q > 1 else whole_q
    return clamp(3 * q if band["type"] == "peak" else math.sqrt(q) if band["type"] in _ROOT_Q_TYPES else q, 0.01, 100)


def _with_same_q(changes: Settings, band: Settings) -> Settings:
    q = band["q"] / 3 if band["type"] == "peak" else band["q"] ** 2 if band["type"] in _ROOT_Q_TYPES else band["q"]
    return changes | {"q": _band_q(q ** band["stages"] if q > 1 else q, band | changes)}


def _band_type(code: int, band: Settings) -> Settings:
    is_known = 1 <= code <= len(_BAND_TYPES)
    return _with_same_q({"type": _BAND_TYPES[code - 1], "enabled": True}, band) if is_known else {"enabled": False}


_BAND: tuple[Law, ...] = (
    _band_type,
    _plain("frequency_hz", lambda code: _filter_hz(600 * 30 ** ((code - 64) / 64))),
    _plain("gain_db", lambda code: 60 * (code - 64) / 64),
    lambda code, band: {"q": _band_q(30 ** ((code - 64) / 64), band)},
    lambda code, band: _with_same_q({"stages": min(code, 4) + 1}, band),
)


def _of_band(index: int, law: Law) -> Law:
    def apply(code: int, settings: Settings) -> Settings:
        bands = [*settings["bands"], *[_UNUSED_BAND] * (index + 1 - len(settings["bands"]))]
        bands[index] = bands[index] | law(code, bands[index])
        return {"bands": bands}

    return apply


_EQ = {10 + 5 * band + at: _of_band(band, law) for band in range(MOST_BANDS) for at, law in enumerate(_BAND)}


def _follower_lags(code: int, _: Settings) -> Settings:
    """The original averages at every frame, and then smooths three times at every buffer."""
    frame_pace = 0.99 * math.exp(-10 * code / 127)
    buffer_pace = 0.3 * frame_pace**0.2
    return {
        "averaging_ms": (1 / frame_pace - 1) * _FRAME_MS,
        "smoothing_ms": 3 * (1 / buffer_pace - 1) * _BUFFER_FRAMES * _FRAME_MS,
    }


def _sensing(code: int, settings: Settings) -> Settings:
    return {"sensing_octaves": math.copysign(10 * (code / 127) ** 2.5, settings["sensing_octaves"])}


_DYNAMIC_FILTER = _SWEPT | {
    6: _plain("depth_octaves", lambda code: 5 * (code / 127) ** 2),
    7: _sensing,
    8: lambda code, settings: {"sensing_octaves": abs(settings["sensing_octaves"]) * (-1 if code else 1)},
    9: _follower_lags,
}

# In the order of the effects' type numbers, from 1.
LAWS: dict[str, dict[int, Law]] = {
    "reverb": _REVERB,
    "echo": _ECHO,
    "chorus": _CHORUS,
    "phaser": _PHASER,
    "alienwah": _ALIENWAH,
    "distortion": _DISTORTION,
    "eq": _EQ,
    "dynamic_filter": _DYNAMIC_FILTER,
}
