"""ZynAddSubFX's OSCIL and RESONANCE branches, and the overtone positions that SUBsynth and PADsynth share."""

import cmath
import math
from typing import Any, get_args

from dsp.oscillator.cycle import TOP_HARMONIC
from dsp.oscillator.overtones import Spacing
from dsp.oscillator.spectral import FilterType
from dsp.oscillator.waves import FAMILIES
from dsp.waveshapers import ShaperType
from synth.formats.zyn.effects import shaper
from synth.formats.zyn.tree import Branch, tidy

Fields = dict[str, Any]

_SAMPLED_WAVES = dict(enumerate(FAMILIES, start=1))
_USER_WAVE = 127
_LEVEL_RANGES_DB = {1: 40, 2: 60, 3: 80, 4: 100}
_RESONANCE_POINTS = 256
_RESONANCE_TOLERANCE_DB = 0.1


def oscillator(branch: Branch) -> Fields:
    """The fields of an `Oscillator`, with the polarity and phase of the original's table."""
    return waveform(branch) | _randomness(branch)


def waveform(branch: Branch) -> Fields:
    """The fields of a `Waveform`."""
    fields = _wave(branch)
    fields |= _harmonics(branch, is_sine=fields["wave"] == "sine")
    steps = {
        "shaper": _shaper(branch),
        "harmonic_filter": _harmonic_filter(branch),
        "warp": _warp(branch),
        "spectrum_adjustment": _spectrum_adjustment(branch),
        "harmonic_shift": -branch.integer("harmonic_shift", 0, -64, 64),
        "adaptive": _adaptive(branch),
    }
    fields |= {name: step for name, step in steps.items() if step}
    if branch.integer("filter_before_wave_shaping", 0) and steps["shaper"] and steps["harmonic_filter"]:
        fields["filter_before_shaper"] = True
    if branch.flag("harmonic_shift_first", False) and steps["harmonic_shift"]:
        fields["shift_first"] = True
    return fields


def _without_trailing_zeros(values: list[float]) -> list[float]:
    count = max((place for place, value in enumerate(values, start=1) if value), default=0)
    return [tidy(value) for value in values[:count]]


def _wave(branch: Branch) -> Fields:
    number, code = branch.integer("base_function", 0), branch.integer("base_function_par", 64)
    if number == _USER_WAVE:
        return _custom_wave(branch.branch("BASE_FUNCTION"))
    if number not in _SAMPLED_WAVES:
        if number:
            branch.warn(f"there is no base function {number}, so it is a sine")
        return {"wave": "sine"}
    fields: Fields = {"wave": _SAMPLED_WAVES[number], "shape": 0.5 if code == 64 else tidy((code + 0.5) / 128)}
    warp = _wave_warp(branch)
    return fields | {"wave_warp": warp} if warp else fields


def _custom_wave(branch: Branch) -> Fields:
    sines = [0j] * TOP_HARMONIC
    for number, harmonic in branch.branches("BF_HARMONIC").items():
        if 1 <= number <= TOP_HARMONIC:
            sines[number - 1] = 1j * complex(harmonic.real("cos", 0), harmonic.real("sin", 0))
    peak = max(map(abs, sines)) or 1
    return {
        "wave": "custom",
        "custom_levels": _without_trailing_zeros([abs(sine) / peak for sine in sines]) or [0],
        "custom_phases": _without_trailing_zeros([cmath.phase(sine) / math.tau if sine else 0 for sine in sines]),
    }


def _harmonics(branch: Branch, is_sine: bool) -> Fields:
    sign, count = (-1, 127) if is_sine else (1, 128)  # the original's sine starts downwards, and ignores the last
    range_db = _LEVEL_RANGES_DB.get(branch.integer("harmonic_mag_type", 0))
    listed = branch.branch("HARMONICS")
    levels, phases = [0.0] * count, [0.0] * count
    for number, harmonic in listed.branches("HARMONIC").items():
        offset = (harmonic.integer("mag", 64) - 64) / 64
        if offset and 1 <= number <= count:
            size = 10 ** (range_db * (abs(offset) - 1) / 20) if range_db else abs(offset)
            levels[number - 1] = sign * math.copysign(size, offset)
            phases[number - 1] = (harmonic.integer("phase", 64) - 64) / 128
    if not listed:
        levels[0] = sign
    peak = max(map(abs, levels)) or 1
    return {
        "harmonics": _without_trailing_zeros([level / peak for level in levels]) or [0],
        "harmonic_phases": _without_trailing_zeros(phases),
    }


def _warp_codes(branch: Branch, name: str) -> tuple[int, int, int, int]:
    first, second, third = (branch.integer(f"{name}_par{n}", default) for n, default in ((1, 64), (2, 64), (3, 32)))
    return branch.integer(name, 0), first, second, third


def _bend(kind: int, depth: float, phase: float, third_code: int) -> Fields | None:
    """The three kinds of modulation that the wave and the finished cycle both have."""
    count = math.floor(2 ** (5 * third_code / 127))
    kinds: dict[int, Fields] = {
        1: {"speed": count - 1 or -1},
        2: {"ripples": count},
        3: {"curve": "bump", "sharpness": tidy(0.01 + (2 ** (16 * third_code / 127) - 1) / 10)},
    }
    return {"depth": tidy(depth), "phase": tidy(phase), **kinds[kind]} if kind in kinds else None


def _wave_warp(branch: Branch) -> Fields | None:
    kind, first, second, third = _warp_codes(branch, "base_function_modulation")
    if kind == 4:
        return {"depth": 0, "speed": tidy(2 ** (first / 32 + second / 2048)), "offset": tidy(third / 127)}
    return _bend(kind, (2 ** ((7 if kind == 3 else 5) * first / 127) - 1) / 10, second / 127, third)


def _warp(branch: Branch) -> Fields | None:
    kind, first, second, third = _warp_codes(branch, "modulation")
    return _bend(kind, (2 ** ((9 if kind == 3 else 7) * first / 127) - 1) / 100, 0.5 - second / 127, third)


def _shaper(branch: Branch) -> Fields | None:
    number = branch.integer("wave_shaping_function", 0)
    return shaper(number, branch.integer("wave_shaping", 64)) if 1 <= number <= len(get_args(ShaperType)) else None


def _decay_length(ratio: float) -> float:
    """After how many steps a geometric series has fallen to 1/e."""
    return -1 / math.log(ratio) if ratio > 0 else 0


def _harmonic_filter(branch: Branch) -> Fields | None:
    number, amount_code = branch.integer("filter_type", 0), branch.integer("filter_par2", 64)
    if not 1 <= number <= len(get_args(FilterType)):
        return None
    name = get_args(FilterType)[number - 1]
    place = branch.integer("filter_par1", 64) / 128
    rest = 1 - place
    harmonic = {
        "lowpass": _decay_length(1 - 0.99 * rest**3),
        "highpass": _decay_length(1 - rest**2),
        "steep_highpass": math.sqrt(20 * _decay_length(1.001 - 0.999 * max(rest, 0.25 * rest + 0.15) ** 2)),
        "bandpass": 2 ** (7.5 * place) - 1,
        "bandstop": 2 ** (7.5 * place) - 1,
        "step_lowpass": math.floor(2 ** (10 * place)) - 1,
        "step_highpass": math.floor(2 ** (7 * place)),
        "step_bandpass": 2 ** (7 * place),
        "step_bandstop": 2 ** (7 * place),
        "cosine_comb": rest**-2,
        "sine_comb": rest**-2,
        "low_shelf": 64 * (place + 0.2) ** 2,
        "boost": math.floor(2 ** (7.2 * place)),
        "resonant_lowpass": 64 * (place + 0.05),
    }[name]
    is_even_comb = name.endswith("comb") and amount_code == 64
    return {"type": name, "harmonic": tidy(harmonic), "amount": 0.5 if is_even_comb else tidy(amount_code / 127)}


def _spectrum_adjustment(branch: Branch) -> Fields | None:
    share = branch.integer("spectrum_adjust_par", 64) / 127
    return {
        1: {"type": "power", "power": tidy((5 if share <= 0.5 else 8) ** (1 - 2 * share))},
        2: {"type": "gate", "threshold_db": tidy(-60 * share)},
        3: {"type": "limit", "threshold_db": tidy(-60 * share)},
    }.get(branch.integer("spectrum_adjust_type", 0))


def _adaptive(branch: Branch) -> Fields | None:
    mode = branch.integer("adaptive_harmonics", 0, 0, 8)
    fields: Fields = {
        "base_hz": tidy(30 * 10 ** (branch.integer("adaptive_harmonics_base_frequency", 128, 0, 255) / 128)),
        "strength": tidy((branch.integer("adaptive_harmonics_power", 100, 0, 200) + 1) / 101),
    }
    amount = tidy(1 - (1 - branch.integer("adaptive_harmonics_par", 50, 0, 100) / 100) ** 1.5)
    if mode == 2:
        fields |= {"emphasis": "odd", "amount": amount}
    elif mode > 2:
        fields |= {"emphasis": "multiples" if mode % 2 else "transposed", "multiple": (mode + 1) // 2, "amount": amount}
    return fields if mode else None


def _randomness(branch: Branch) -> Fields:
    fields: Fields = {}
    offset = (branch.integer("rand", 64) - 64) / 64
    if offset < 0:
        fields["start_randomness"] = tidy(-offset)
    elif offset > 0:
        fields["phase_randomness"] = tidy(offset**2 / 2)
    power = tidy(15 ** (2 * branch.integer("amp_rand_power", 64) / 127 - 0.5))
    if pattern := {1: "scatter", 2: "comb"}.get(branch.integer("amp_rand_type", 0)):
        fields |= {"level_randomness": power, "level_pattern": pattern}
    return fields


def resonance(branch: Branch) -> Fields | None:
    """The fields of a `Resonance`, or None if it is off."""
    if not branch.flag("enabled", False):
        return None
    listed = branch.branches("RESPOINT")
    codes = [listed[place].integer("val", 64) if place in listed else 64 for place in range(_RESONANCE_POINTS)]
    db_per_code, peak = branch.integer("max_db", 20) / 127, max(codes)
    gains_db = [(code - peak) * db_per_code for code in codes]
    octaves = 0.25 + 10 * branch.integer("octaves_freq", 64) / 127
    low_hz = 100 * 100 ** (branch.integer("center_freq", 64) / 127) * 2 ** (-octaves / 2)
    return {
        "points": [
            [tidy(low_hz * 2 ** (octaves * place / _RESONANCE_POINTS)), round(gains_db[place], 3) + 0.0]
            for place in _corners(gains_db, _RESONANCE_TOLERANCE_DB)
        ],
        "protect_fundamental": branch.flag("protect_fundamental_frequency", False),
    }


def _corners(values: list[float], tolerance: float) -> list[int]:
    """A few places, the ends and the peak among them, whose joining lines pass within `tolerance` of every value."""
    corners, peak = [0], values.index(max(values))
    while (start := corners[-1]) < len(values) - 1:
        # The slopes that pass near every value so far form a fan, which narrows until it closes.
        low, high, reached = -math.inf, math.inf, start + 1
        for place in range(start + 1, peak + 1 if start < peak else len(values)):
            rise, run = values[place] - values[start], place - start
            if low <= rise / run <= high:
                reached = place
            low, high = max(low, (rise - tolerance) / run), min(high, (rise + tolerance) / run)
            if low > high:
                break
        corners.append(reached)
    return corners


def overtones(kind: int, first: int, second: int, third: int, *, linear_power: bool = False) -> Fields:
    """The fields of `Overtones`, from codes of 0 to 255. SUBsynth's `power` has a `linear_power` amount."""
    names = get_args(Spacing)
    if not 0 < kind < len(names):
        return {}
    name = names[kind]
    is_linear = name == "offset" or (name == "power" and linear_power)
    fields = {"type": name, "amount": tidy(first / 255 if is_linear else 10 ** (3 * (first / 255 - 1)))}
    if name in ("wider", "narrower"):
        fields["from_harmonic"] = math.floor(100 * (second / 255) ** 2) + 1
    elif name != "offset":
        fields["shape"] = tidy(second / 255)
    return fields | {"snap": tidy(third / 255)}
