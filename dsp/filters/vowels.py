"""The vowels of a formant filter, and the way that its cutoff travels through them."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from dsp.params import Inactive, Params, Reasons, number, setting, within
from dsp.scales import AUDIO_HZ, FADER_DB, PLAIN, SECONDS, Q

MOST_FORMANTS = 12
MOST_VOWELS = 16


class Formant(Params):
    """One resonance of a vowel."""

    hz: float = number(1000, 1, 1e6, "Centre frequency.", "Frequency", AUDIO_HZ.over(100, 10000))
    gain_db: float = number(0, -120, 24, "Level.", "Gain", FADER_DB)
    q: float = number(10, 0.01, 1000, "Sharpness, which the filter's `q` multiplies.", "Sharpness", Q.over(1, 100))


# A man's voice, as (hz, gain_db, q). The levels suit a source that falls by 6 dB an octave, as a saw does.
_SPOKEN = {
    "a": ((730, 0, 11), (1090, -2, 14), (2440, -9, 24), (3400, -12, 26)),
    "e": ((500, -2, 10), (1840, -2, 22), (2480, -4, 24), (3400, -9, 26)),
    "i": ((280, -3, 7), (2250, -3, 26), (3000, -3, 28), (3600, -7, 28)),
    "o": ((460, -1, 9), (800, -3, 12), (2500, -16, 24), (3300, -18, 26)),
    "u": ((310, -2, 7), (750, -9, 12), (2300, -20, 24), (3300, -24, 26)),
}
VOWELS = {
    name: tuple(Formant.model_construct(hz=float(hz), gain_db=float(db), q=float(q)) for hz, db, q in formants)
    for name, formants in _SPOKEN.items()
}


def _spelt_out(vowel: Any) -> Any:
    if isinstance(vowel, str) and vowel not in VOWELS:
        raise ValueError(f"a vowel is one of {', '.join(VOWELS)}, or a list of formants")
    return VOWELS[vowel] if isinstance(vowel, str) else vowel


_Formants = Annotated[tuple[Formant, ...], Field(min_length=1, max_length=MOST_FORMANTS)]
Vowel = Annotated[
    _Formants, BeforeValidator(_spelt_out, json_schema_input_type=Literal["a", "e", "i", "o", "u"] | _Formants)
]


class Vowels(Params):
    """A circle of vowels. A cutoff of 1 kHz gives the first, and a rising cutoff goes on to the next."""

    vowels: tuple[Vowel, ...] = setting(
        tuple(VOWELS.values()),
        "Each is a, e, i, o or u, or a list of formants.",
        "Vowels",
        min_length=1,
        max_length=MOST_VOWELS,
        front=True,
    )
    sequence: tuple[Annotated[int, within(0, MOST_VOWELS - 1, "Vowel")], ...] = setting(
        (), "The order of the vowels, counted from 0. If empty, as they are listed.", "Sequence", max_length=MOST_VOWELS
    )
    vowels_per_octave: float = number(
        1,
        -64,
        64,
        "How far an octave of cutoff goes; backwards if negative.",
        "Vowels per octave",
        PLAIN.over(-8, 8),
        front=True,
    )
    clearness: float = number(
        2,
        0.01,
        100,
        "Low values blend evenly; high ones stay on a vowel, then jump.",
        "Clearness",
        PLAIN.over(0.1, 30, "log"),
        front=True,
    )
    slowness_s: float = number(
        0.02, 0, 20000, "Time constant with which the formants follow.", "Slowness", SECONDS.over(0, 2)
    )

    @model_validator(mode="after")
    def _names_its_vowels(self) -> Self:
        if max(self.sequence, default=0) >= len(self.vowels):
            raise ValueError(f"sequence must hold numbers from 0 to {len(self.vowels) - 1}, as it counts the vowels")
        return self

    def inactive(self) -> Reasons:
        spoken = set(self.sequence or range(len(self.vowels)))
        unspoken = (f"vowels.{index}" for index in range(len(self.vowels)) if index not in spoken)
        yield Inactive(" ".join(unspoken), "Not in the sequence")
        if len(spoken) == 1:
            yield Inactive("vowels_per_octave clearness slowness_s", "Needs two vowels")
        if self.vowels_per_octave == 0:
            yield Inactive("clearness slowness_s", "Needs some vowels per octave")

    def circle(self) -> list[tuple[Formant, ...]]:
        """The vowels in the order in which they are spoken."""
        return [self.vowels[index] for index in self.sequence or range(len(self.vowels))]

    def formant_count(self) -> int:
        return max(map(len, self.vowels))
