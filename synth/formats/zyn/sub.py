"""`SUB_SYNTH_PARAMETERS` as a `sub` layer."""

import math

from dsp.quantum import REFERENCE_RATE
from engines.common.source import LAYER_RMS
from engines.sub.bank import MOST_STAGES
from engines.sub.design import band_octaves, power_series, section_octaves
from engines.sub.model import WIDEST_CENTS
from synth.formats.zyn.filters import filter_settings
from synth.formats.zyn.modulation import Settings, decibels, sub_shaping
from synth.formats.zyn.oscillator import overtones
from synth.formats.zyn.tree import Branch, tidy

_HARMONIC_COUNT = 64
_RANGES_DB = {1: 40, 2: 60, 3: 80, 4: 100}
# The power of one narrow stage at full magnitude. Its noise has a power of 1/3, and a gain of 1500 / (octaves x Hz).
_BAND_POWER = 1500 / 3 * math.pi * math.log(2) / REFERENCE_RATE


def sub_layer(parameters: Branch) -> Settings:
    stages = parameters.integer("num_stages", 2, low=1)
    if stages > MOST_STAGES:
        parameters.warn(f"SUBsynth has {MOST_STAGES} stages in place of {stages}")
        stages = MOST_STAGES
    levels, factors = _harmonics(parameters)
    frequency = parameters.branch("FREQUENCY_PARAMETERS")
    spread = (frequency.integer(f"overtone_spread_par{number}", 0, high=255) for number in (1, 2, 3))

    # The original filters the plain sum of the bands, and only then divides by the sum of their levels.
    source_rms = math.hypot(*levels) * math.sqrt(_BAND_POWER * power_series(stages)[0])
    gain = source_rms / (sum(levels) if sum(levels) >= 0.001 else 1) / LAYER_RMS
    element = parameters.branch("FILTER_PARAMETERS").branch("FILTER")
    shaping = sub_shaping(parameters, filter_settings(element, source_rms=source_rms))
    return {
        "engine": "sub",
        **shaping,
        "volume_db": decibels(shaping["volume_db"] + 20 * math.log10(gain or 1)),
        "harmonics": [tidy(level) for level in levels],
        "overtones": overtones(frequency.integer("overtone_spread_type", 0), *spread, linear_power=True),
        **_widths(frequency, factors, stages),
        "stages": stages,
        "start": ("silent", "random", "full")[parameters.integer("start", 1, high=2)],
        "stereo": parameters.branch("AMPLITUDE_PARAMETERS").flag("stereo", True),
        "shared_noise": True,
        "steady_level": False,
    }


def _harmonics(parameters: Branch) -> tuple[list[float], list[float]]:
    """Levels and width factors, up to the last harmonic that sounds."""
    listed = parameters.branch("HARMONICS")
    if not listed:
        return [1], [1]
    range_db = _RANGES_DB.get(parameters.integer("harmonic_mag_type", 0))
    levels, factors = [], []
    for index in range(_HARMONIC_COUNT):
        harmonic = listed.branch("HARMONIC", index)
        share = harmonic.integer("mag", 0) / 127
        levels.append(10 ** (range_db * (share - 1) / 20) if share and range_db else share)
        factors.append(100 ** (harmonic.integer("relbw", 64) / 64 - 1) if share else 1)
    count = max((index + 1 for index, level in enumerate(levels) if level), default=1)
    return levels[:count], factors[:count]


def _widths(frequency: Branch, factors: list[float], stages: int) -> Settings:
    octaves = stages * 10 ** (4 * (frequency.integer("bandwidth", 40) / 127 - 1))
    excess = max(octaves / section_octaves(WIDEST_CENTS / 1200, stages), 1)
    factors = [tidy(factor * excess) for factor in factors]
    while factors and factors[-1] == 1:
        factors.pop()
    return {
        "bandwidth_cents": min(tidy(1200 * band_octaves(octaves, stages)), WIDEST_CENTS),
        "bandwidth_factors": factors,
        "bandwidth_scale": tidy(3 * (1 - frequency.integer("bandwidth_scale", 64) / 64)),
    }
