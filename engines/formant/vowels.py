"""Formants, and the named vowels that are made of them, for each type of voice."""

import functools
import math
from typing import Literal

from dsp.filters.vowels import VOWELS
from dsp.params import Params, number, setting
from dsp.scales import AUDIO_HZ, FADER_DB
from engines.formant.singer import MOST_FORMANTS


class FormantPeak(Params):
    """One peak of the spectrum, which stays where it is on every key."""

    hz: float = number(
        1000,
        0,
        20000,
        "Centre. It goes no lower than the fundamental, so 0 follows that.",
        "Frequency",
        AUDIO_HZ.over(0, 10000, "square"),
    )
    bandwidth_hz: float = number(
        200,
        0,
        10000,
        "Width between the -6 dB points. 0 leaves the bare carrier.",
        "Bandwidth",
        AUDIO_HZ.over(0, 3000, "square"),
    )
    gain_db: float = number(
        0, -120, 24, "Height. The highest formant's is the level of the whole sound.", "Gain", FADER_DB
    )


class OwnVowel(Params):
    """A vowel, or any other sound of the mouth, given by its formants."""

    name: str = setting("own", "What `vowels` calls it. It may take the place of a named vowel.", "Name")
    formants: tuple[FormantPeak, ...] = setting(
        (FormantPeak.model_construct(),),
        "Each glides to the one that has its place in the next vowel's list.",
        "Formants",
        min_length=1,
        max_length=MOST_FORMANTS,
    )


VoiceType = Literal["bass", "tenor", "alto", "soprano", "child"]

# A man's first four formants, as (hz, gain_db). The formant filter's levels leave a fall of 6 dB an octave to a saw.
_SPOKEN = {
    name: [(each.hz, each.gain_db - vowel[0].gain_db - 20 * math.log10(each.hz / vowel[0].hz)) for each in vowel]
    for name, vowel in VOWELS.items()
} | {
    "ae": [(700, 0), (1680, -7), (2410, -16), (3400, -24)],
    "uh": [(540, 0), (1350, -9), (2450, -21), (3400, -27)],
    "er": [(490, 0), (1350, -9), (1690, -13), (3300, -32)],
    "ue": [(280, 0), (1750, -17), (2150, -21), (3300, -32)],
    "m": [(250, 0), (1200, -27), (2050, -32), (3300, -44)],
}
VOWEL_NAMES = tuple(_SPOKEN)
# The fifth stands for all higher ones too, so it is broad. Its level is against the fourth's.
_FIFTH_HZ, _FIFTH_BANDWIDTH_HZ, _FIFTH_DB = 4600, 1600, -17

# How much higher the formants of a shorter throat lie; the lift of the third and fourth, with which a trained voice
# rings; and the level of the broad peak on the fundamental, which is the glottis's own sound.
_VOICES = {
    "bass": (0.9, 3, -16),
    "tenor": (1.0, 5, -16),
    "alto": (1.12, 0, -12),
    "soprano": (1.2, -1, -10),
    "child": (1.35, -4, -9),
}
_GLOTTIS_BANDWIDTH_HZ = 620


@functools.cache
def named_vowel(name: str, voice: str) -> tuple[FormantPeak, ...]:
    """Five formants and the glottis. They are wider than a throat's resonances, as their skirts fall more steeply."""
    scale, ring_db, glottis_db = _VOICES[voice]
    peaks = [
        (hz, 110 + 0.08 * hz, gain_db + (ring_db if at >= 2 else 0)) for at, (hz, gain_db) in enumerate(_SPOKEN[name])
    ]
    peaks += [(_FIFTH_HZ, _FIFTH_BANDWIDTH_HZ, peaks[-1][2] + _FIFTH_DB), (0, _GLOTTIS_BANDWIDTH_HZ, glottis_db)]
    return tuple(FormantPeak(hz=hz * scale, bandwidth_hz=width * scale, gain_db=db) for hz, width, db in peaks)
