"""What people write about a note, in a file's name or in an option: its key, its dynamics and its instrument."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from synth.errors import SynthError

# Each is a share of the highest velocity.
_MARKS = {"pppp": 0.1, "ppp": 0.2, "pp": 0.3, "p": 0.4, "mp": 0.5, "mf": 0.6, "f": 0.7, "ff": 0.8, "fff": 0.9}
_MARKS |= {"ffff": 1.0, "pianissimo": 0.3, "soft": 0.4, "quiet": 0.4, "medium": 0.55, "mezzo": 0.55}
_MARKS |= {"loud": 0.7, "hard": 0.7, "forte": 0.7, "fortissimo": 0.8}
_MOST_LAYERS = 16  # `v3` counts a sampler's layers, and `v80` is a velocity

_SEMITONES = {"c": 0, "d": 2, "e": 4, "f": 5, "g": 7, "a": 9, "b": 11}
_ACCIDENTALS = {"": 0, "#": 1, "s": 1, "\u266f": 1, "b": -1, "\u266d": -1}
_NOTE_NAME = r"([a-g])([#sb\u266f\u266d]?)"
_VELOCITY = re.compile(r"(?<![a-z])(?:v|vel|velocity|layer)[-_ =]?(\d{1,3})(?!\d)")
_KEY_IN_NAME = re.compile(
    r"(?<![^\W\d_])(?:[a-g](?:[#sb\u266f\u266d]|is|es|[-_ ]?(?:sharp|flat))?\d(?!\d)"
    r"|[a-g](?:b|[-_ ]?(?:sharp|flat))(?![^\W\d_]))"
)
_MEZZO = re.compile(r"mezzo[-_ ]?(?:(p)iano|(f)orte)")
_SAY_NOTHING = re.compile(
    r"(note|sample|take|rec|recording|audio|track|untitled|test|tone|sound|key|midi|copy|final|mono|stereo)s?"
    r"|(low|mid|middle|high|dark|bright)(er|est)?|top|bottom|rr|v[lmh]|sus|sustain|hz|khz|bit|first|second|third|."
)


class Label(NamedTuple):
    instrument: str  # empty if the name has no word for it
    dynamics: float | None
    is_velocity: bool  # the dynamics are an exact velocity, and do not only tell an order


def key_number(key: int | str) -> int:
    """Of a number, or of a name such as F#3. C4 is 60."""
    text = str(key).strip().lower()
    number = int(text) if re.fullmatch(r"[0-9]{1,3}", text) else -1
    if name := re.fullmatch(_NOTE_NAME + "([0-9])", text):
        number = 12 * (int(name[3]) + 1) + _SEMITONES[name[1]] + _ACCIDENTALS[name[2]]
    if not 12 <= number <= 127:
        raise SynthError(f"`{key}` is not a key: give a number from 12 to 127, or a name such as C4 or F#3")
    return number


def dynamics_number(dynamics: float | str) -> float:
    text = str(dynamics).strip().lower()
    number = float(text) if re.fullmatch(r"[0-9]*\.?[0-9]+", text) else _MARKS.get(text, -1)
    if not 0 <= number <= 1:
        raise SynthError(f"`{dynamics}` is not a dynamic: give a mark from ppp to fff, or a number from 0 to 1")
    return number


def _words(text: str) -> list[str]:
    return [word for word in re.findall(r"[^\W\d_]+", text) if word in _MARKS or not _SAY_NOTHING.fullmatch(word)]


def _label(name: str) -> Label:
    text = _MEZZO.sub(r" m\1\2 ", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())
    velocity = _VELOCITY.search(text)
    words, *later = map(_words, _KEY_IN_NAME.split(_VELOCITY.sub(" ", text)))
    # After an instrument and a key, as in violin_A4_piano, that word is a mark.
    is_named = any(word not in _MARKS for word in words)
    words += ["p" if word == "piano" and is_named else word for part in later for word in part]
    instrument = " ".join(dict.fromkeys(word for word in words if word not in _MARKS))
    if velocity and int(velocity[1]) <= 127:
        return Label(instrument, round(int(velocity[1]) / 127, 3), int(velocity[1]) > _MOST_LAYERS)
    return Label(instrument, next((_MARKS[word] for word in reversed(words) if word in _MARKS), None), False)


def labels_of(paths: Sequence[Path]) -> list[Label]:
    """Where the files lie in different folders, a folder's name says what a file's does not."""
    folders = [path.absolute().parent for path in paths]
    labels = []
    for path, folder in zip(paths, folders, strict=True):
        own, outer = _label(path.stem), _label(folder.name if len(set(folders)) > 1 else "")
        labels.append((outer if own.dynamics is None else own)._replace(instrument=own.instrument or outer.instrument))
    return labels
