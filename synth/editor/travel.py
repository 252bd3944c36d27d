"""A number's unit, and how far its knob turns. Limits are wide enough for any import, and a knob needs far less."""

from typing import Any

# By the end of the name: the unit, the ends of the travel, and the power that spreads out small values.
# A power of 0 is logarithmic. The first that fits counts.
_TRAVELS: dict[str, tuple[str, float, float, float]] = {
    "rate_hz": ("Hz", 0.02, 40, 0),
    "vibrato_hz": ("Hz", 0.05, 20, 0),
    "smoothing_hz": ("Hz", 0.1, 1000, 0),
    "reference_hz": ("Hz", 220, 880, 0),
    "offset_hz": ("Hz", -100, 100, 2),
    "deviation_hz": ("Hz", 0, 10000, 3),
    "hz": ("Hz", 20, 20000, 0),
    "per_s": ("", -20, 20, 2),
    "s": ("s", -10, 10, 3),
    "ms": ("ms", -500, 500, 2),
    "volume_db": ("dB", -60, 12, 1),
    "return_db": ("dB", -60, 12, 1),
    "threshold_db": ("dB", -90, 0, 1),
    "db": ("dB", -30, 30, 1),
    "detune_cents": ("ct", -100, 100, 1),
    "bandwidth_cents": ("ct", 0, 1200, 3),
    "spread_cents": ("ct", 0, 200, 2),
    "cents": ("ct", -2400, 2400, 3),
    "octaves": ("oct", -8, 8, 1),
    "semitones": ("st", -48, 48, 1),
    "transpose": ("st", -48, 48, 1),
    "rad": ("rad", 0, 30, 2),
    "bpm": ("bpm", 40, 240, 1),
    "q": ("", 0.3, 30, 0),
    "pan": ("pan", -1, 1, 1),
    "key": ("key", 0, 127, 1),
    "keys": ("key", 0, 127, 1),
    "key_tracking": ("", -2, 2, 1),
    "velocity_sensing": ("", 0, 4, 1),
    "unison": ("", 1, 16, 1),
    "ratio": ("", 0.125, 16, 0),
    "harmonic": ("", 1, 128, 0),
    "stiffness": ("", 0, 0.1, 3),
    "amount": ("", -100, 100, 1),
}
_WIDE_RATIO = 100  # of limits that call for a logarithmic knob
_REACH = 16  # how far a knob with no known unit goes beyond its default


def _ending(name: str) -> str | None:
    return next((ending for ending in _TRAVELS if f"_{name}".endswith(f"_{ending}")), None)


def label_of(name: str) -> str:
    """Without the unit, unless that is all there is or it tells two parameters apart."""
    name = name.replace("_per_s", "/s")
    stem, _, last = name.rpartition("_")
    is_unit = last in ("hz", "s", "ms", "db", "cents", "octaves", "semitones", "rad", "bpm")
    words = (stem if stem and is_unit and name != "velocity_octaves" else name).split("_")
    text = " ".join(word.upper() if word.rstrip("s") in ("lfo", "nrpn", "mpe", "q") else word for word in words)
    return (text[0].upper() + text[1:]).replace("LFOS", "LFOs")


def travel_of(name: str, low: float, high: float, default: float | None, is_whole: bool) -> dict[str, Any]:
    """The travel lies within the limits, and holds the default."""
    middle = low if default is None else default
    if ending := _ending(name):
        unit, least, most, power = _TRAVELS[ending]
    elif is_whole:
        unit, least, most, power = "", low, high, 1
    elif low > 0 and high / low > _WIDE_RATIO:
        unit, least, most, power = "", middle / _REACH, middle * _REACH, 0
    else:
        reach = _REACH * max(abs(middle), 1)
        unit, least, most, power = "", -reach, reach, 1 if high - low <= 4 else 2
    if not unit and not is_whole and low in (-1, 0) and high == 1:
        unit = "%"
    least, most = max(least, low), min(most, high)
    if least >= most:
        least, most = low, high
    if default is not None:
        least, most = min(least, default), max(most, default)
    is_log = power == 0 and least > 0 and not is_whole
    return {"unit": unit, "travel": {"low": least, "high": most, "log": is_log, "power": power or (1 if is_log else 3)}}
