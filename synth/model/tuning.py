"""Which frequency each key has."""

import math
import re
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, field_validator, model_validator

from dsp.params import Inactive, Params, Reasons, number, setting
from dsp.scales import (
    AUDIO_HZ,
    DETUNE_CENTS,
    KEY,
    PLAIN,
)
from engines.common.layer import KeyRange

MOST_STEPS = 10_000
MOST_CENTS = 120_000
HIGHEST_DEGREE = 100_000
# A scale with wide steps runs far out of hearing on the outer keys, which are then silent.
LOWEST_HZ = 0.1
HIGHEST_HZ = 50_000

_RATIO = re.compile(r"\s*([0-9]{1,300})\s*/\s*([0-9]{1,300})\s*")


def equal_tempered_hz(key: float) -> float:
    return 440 * 2 ** ((key - 69) / 12)


def step_cents(step: Any) -> float:
    """The size of a step that is written in cents, or as a ratio such as "3/2"."""
    if isinstance(step, str) and (ratio := _RATIO.fullmatch(step)):
        above, below = map(int, ratio.groups())
        if not above or not below:
            raise ValueError(f"the ratio {step} has a 0 in it")
        cents = 1200 * (math.log2(above) - math.log2(below))
    elif isinstance(step, int | float) and not isinstance(step, bool):
        cents = step
    else:
        raise ValueError(f"{step!r} is neither cents, such as 701.955, nor a ratio, such as 3/2")
    if not abs(cents) <= MOST_CENTS:
        raise ValueError(f"{step} is further than {MOST_CENTS // 1200} octaves")
    return cents


def _checked_step(step: Any) -> Any:
    step_cents(step)
    return step


def _checked_degree(degree: Any) -> Any:
    if degree != "x" and not (type(degree) is int and abs(degree) <= HIGHEST_DEGREE):
        raise ValueError(f"{degree!r} is neither a degree of the scale, up to {HIGHEST_DEGREE}, nor x for a silent key")
    return degree


Step = Annotated[float | str, BeforeValidator(_checked_step)]
Degree = Annotated[int | Literal["x"], BeforeValidator(_checked_degree)]


@lru_cache(maxsize=16)
def _degrees_cents(scale: tuple[Step, ...]) -> tuple[float, ...]:
    return 0, *map(step_cents, scale or range(100, 1201, 100))


class Keymap(Params):
    """Which degree of the scale each key plays."""

    degrees: tuple[Degree, ...] = setting(
        (),
        "A pattern that repeats from `root_key`; x is silent. If absent, a degree a key.",
        "Degrees",
        max_length=MOST_STEPS,
    )
    period_degrees: int | None = number(
        None,
        -HIGHEST_DEGREE,
        HIGHEST_DEGREE,
        "The degree whose interval lies between repeats. If absent, the last.",
        "Period degrees",
        PLAIN.over(1, 72),
    )
    keys: KeyRange = setting((0, 127), "The lowest and highest key that sounds.", "Keys")

    def inactive(self) -> Reasons:
        if not self.degrees:
            yield Inactive("period_degrees", "Needs degrees")


class Tuning(Params):
    """A scale, its place on the keys, and the reference pitch."""

    name: str = setting("", "A label.", "Name")
    description: str = setting("", "A line about it.", "Description")
    scale: tuple[Step, ...] = setting(
        (),
        "Each degree above the root, in cents or as a ratio such as 3/2. The last is the period, usually 2/1. "
        "If absent, equal temperament.",
        "Scale",
        baked=True,
        max_length=MOST_STEPS,
        front=True,
    )
    scale_shift: int = number(
        0,
        -MOST_STEPS,
        MOST_STEPS,
        "Starts the scale from this degree, as a mode of it.",
        "Scale shift",
        PLAIN.over(-36, 36),
    )
    root_key: int | None = number(
        None, -256, 256, "The key on which the scale starts. If absent, `reference_key`.", "Root key", KEY.over(0, 127)
    )
    reference_key: int = number(69, 0, 127, "The key whose frequency is given.", "Reference key", KEY, front=True)
    reference_hz: float = number(
        440, LOWEST_HZ, HIGHEST_HZ, "Its frequency.", "Reference", AUDIO_HZ.over(220, 880), front=True
    )
    detune_cents: float = number(0, -1200, 1200, "Moves all keys.", "Detune", DETUNE_CENTS)
    mirror_key: int | None = number(
        None, 0, 127, "Inverts the keyboard around this key, so that it falls to the right.", "Mirror key", KEY
    )
    keymap: Keymap = setting(Keymap.model_construct(), "Which degree of the scale each key plays.", "Keymap")

    @field_validator("scale", mode="before")
    @classmethod
    def _period_is_no_bare_ratio(cls, scale: Any) -> Any:
        """Scala reads 2 as an octave. Here it would be two cents, which nobody means."""
        if isinstance(scale, list | tuple) and scale and type(scale[-1]) is int and 2 <= scale[-1] <= 4:
            raise ValueError(f"a plain number is cents: write {scale[-1]}/1 for the ratio, or {scale[-1]}.0 for cents")
        return scale

    @model_validator(mode="after")
    def _reference_is_mapped(self) -> Self:
        if self._key_cents(self.reference_key, _degrees_cents(self.scale)) is None:
            raise ValueError(
                f"the reference key, {self.reference_key}, is unmapped (x), so its frequency fixes no pitch: "
                "choose a key that the map plays"
            )
        return self

    def inactive(self) -> Reasons:
        if not (self.scale or self.keymap.degrees):
            yield Inactive("root_key", "Needs a scale")
        if not self.scale:
            yield Inactive("scale_shift", "Needs a scale")

    def frequencies(self, transpose: int = 0) -> list[float | None]:
        """Hz for each of the 128 keys, moved by the interval of `transpose` degrees; None where a key is silent."""
        scale = _degrees_cents(self.scale)
        moved_cents = self.detune_cents + _interval_cents(transpose, scale)
        moved_cents -= self._key_cents(self.reference_key, scale) or 0
        table: list[float | None] = [None] * 128
        for key in range(self.keymap.keys[0], self.keymap.keys[1] + 1):
            cents = self._key_cents(key if self.mirror_key is None else 2 * self.mirror_key - key, scale)
            if cents is not None and abs(cents + moved_cents) < MOST_CENTS:
                hz = self.reference_hz * 2 ** ((cents + moved_cents) / 1200)
                table[key] = hz if LOWEST_HZ <= hz <= HIGHEST_HZ else None
        return table

    def interval_cents(self, degree: int) -> float:
        """The interval from the root to any degree, in any period."""
        return _interval_cents(degree, _degrees_cents(self.scale))

    def _key_cents(self, key: int, scale: tuple[float, ...]) -> float | None:
        distance = key - (self.reference_key if self.root_key is None else self.root_key)
        if not self.keymap.degrees:
            return _interval_cents(distance + self.scale_shift, scale)
        repeats, place = divmod(distance, len(self.keymap.degrees))
        degree = self.keymap.degrees[place]
        if degree == "x":
            return None
        period = self.keymap.period_degrees
        period_cents = scale[-1] if period is None else _interval_cents(period, scale)
        return _interval_cents(degree + self.scale_shift, scale) + repeats * period_cents


def _interval_cents(degree: int, scale: tuple[float, ...]) -> float:
    periods, step = divmod(degree, len(scale) - 1)
    return periods * scale[-1] + scale[step]
