"""Scala's scales (.scl) and keyboard maps (.kbm), as fields of a `Tuning`.

In both, a line that starts with `!` is a comment, and whatever follows a line's value is ignored.
"""

import re
from pathlib import Path
from typing import Any, NoReturn

from synth.errors import SynthError
from synth.formats.text import read_text
from synth.model.tuning import HIGHEST_DEGREE, HIGHEST_HZ, LOWEST_HZ, MOST_STEPS, Step, step_cents

# A value must not run on into more of a number: "701,955" is neither the ratio 701 nor 701 cents.
_ENDS = r"(?![0-9./]|[,:*^'\\][0-9]|[eE][-+]?[0-9]|\s*/)"
_DECIMAL = r"[-+]?(?:[0-9]+\.[0-9]*|\.[0-9]+)"
_CENTS = re.compile(_DECIMAL + _ENDS)
_RATIO = re.compile(r"\+?([0-9]+)(?:\s*/\s*([0-9]+))?" + _ENDS)
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}" + _ENDS)
_FREQUENCY = re.compile(rf"(?:{_DECIMAL}|[0-9]+)" + _ENDS)


class _Lines:
    """The lines of a file that are not comments. Errors name the one that was read last."""

    def __init__(self, path: str | Path) -> None:
        self._path = path
        self._rest = enumerate(read_text(path).removesuffix("\n").split("\n"), 1)
        self.number = 0

    def next(self, *, or_blank: bool = False) -> str | None:
        for number, line in self._rest:
            self.number, text = number, line.strip()
            if not text.startswith("!") and (text or or_blank):
                return text
        return None

    def need(self, what: str) -> str:
        return self.next() or self.refuse(f"the file ends before {what}")

    def integer(self, what: str, low: int, high: int, text: str | None = None) -> int:
        text = text or self.need(what)
        digits = _INTEGER.match(text)
        if not digits or not low <= int(digits[0]) <= high:
            self.refuse(f"{what} must be a whole number from {low} to {high}, not {text[:40]!r}")
        return int(digits[0])

    def refuse(self, reason: str, number: int | None = None) -> NoReturn:
        raise SynthError(f"{self._path}, line {number or self.number}: {reason}")


def read_scale(path: str | Path) -> dict[str, Any]:
    """A description, the number of pitches, then each of them; the root, 1/1, is left out."""
    lines = _Lines(path)
    description = lines.next(or_blank=True) or ""
    count = lines.integer("the number of pitches", 0, MOST_STEPS)
    scale = [_step(lines, f"pitch {index + 1} of {count}") for index in range(count)]
    return {"name": Path(path).stem, "description": description, "scale": scale or ["1/1"]}


def _step(lines: _Lines, what: str) -> Step:
    text = lines.need(what)
    step: Step
    if cents := _CENTS.match(text):
        step = float(cents[0])
    elif ratio := _RATIO.match(text):
        step = f"{ratio[1]}/{ratio[2] or 1}"
    else:
        lines.refuse(f"{what} must be cents with a point (701.955) or a positive ratio (3/2), not {text[:40]!r}")
    try:
        step_cents(step)
    except ValueError as error:
        lines.refuse(str(error))
    return step


def read_keymap(path: str | Path) -> dict[str, Any]:
    """Seven values, then the degree of each key in the pattern. Unmapped keys at its end may be left out."""
    lines = _Lines(path)
    size = lines.integer("the size of the map", 0, MOST_STEPS)
    first_key = lines.integer("the first key", 0, 127)
    last_key = lines.integer("the last key", first_key, 127)
    root_key = lines.integer("the middle key", -256, 256)
    reference_key = lines.integer("the reference key", 0, 127)
    reference_line = lines.number
    reference_hz = _frequency(lines)
    period = lines.integer("the degree of the formal octave", -HIGHEST_DEGREE, HIGHEST_DEGREE)
    degrees = [_degree(lines) for _ in range(size)]
    if degrees and degrees[(reference_key - root_key) % size] == "x":
        lines.refuse(
            f"the reference key, {reference_key}, is unmapped (x), so its frequency fixes no pitch: "
            "choose a key that the map plays",
            reference_line,
        )
    # Files write 0 for "the scale's own period". Taken as a degree, it would put all repeats at one pitch.
    keymap = {"degrees": degrees, "period_degrees": period if size and period else None, "keys": (first_key, last_key)}
    return {"root_key": root_key, "reference_key": reference_key, "reference_hz": reference_hz, "keymap": keymap}


def _frequency(lines: _Lines) -> float:
    text = lines.need("the reference frequency")
    digits = _FREQUENCY.match(text)
    if not digits or not LOWEST_HZ <= float(digits[0]) <= HIGHEST_HZ:
        lines.refuse(
            f"the reference frequency must be {LOWEST_HZ} to {HIGHEST_HZ} Hz, written like 261.63, not {text[:40]!r}"
        )
    return float(digits[0])


def _degree(lines: _Lines) -> int | str:
    text = lines.next()
    if text is None or text[0] in "xX":
        return "x"
    return lines.integer("a key's degree, unless it is x,", -HIGHEST_DEGREE, HIGHEST_DEGREE, text)
