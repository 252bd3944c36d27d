"""Musical time: the tempo that kernels follow, and note values such as 1/8, 1/4. and 1/8t."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator

from dsp.native.records import DOUBLE, record
from dsp.params import setting

TEMPO = record(beats=DOUBLE, beats_per_s=DOUBLE)  # a beat is a quarter note; `beats` is the place in the song

_NOTE_VALUE = re.compile(r"([1-9]\d?)(?:/([1-9]\d{0,2}))?([.dt]?)")
_STRETCHES = {"": 1, ".": 3 / 2, "d": 3 / 2, "t": 2 / 3}


def beats_in(note_value: str | None) -> float:
    """0 for None."""
    if note_value is None:
        return 0
    if not (match := _NOTE_VALUE.fullmatch(note_value)):
        raise ValueError(f"must be a note value such as 1/8, 1/4. (dotted), 1/8t (triplet) or 2, not `{note_value}`")
    return 4 * int(match[1]) / int(match[2] or 1) * _STRETCHES[match[3]]


def _checked(text: str) -> str:
    text = "".join(text.split()).lower()
    beats_in(text)
    return text


NoteValue = Annotated[str, AfterValidator(_checked)]


def sync_setting(replaced: str) -> Any:
    return setting(
        None, f"A note value (1/8, 1/4. or 1/8t) that follows the tempo, in place of `{replaced}`.", "Sync", front=True
    )
