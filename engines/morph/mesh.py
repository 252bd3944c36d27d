"""The mesh: where each analysed note lies among instruments, keys and dynamics."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from dsp.analysis.partials import LONGEST_S, Partials
from dsp.params import Params, number, setting, within
from dsp.scales import KEY, SECONDS, SHARE
from engines.morph.curves import MorphModel, glide_curves
from engines.morph.records import BRANCH, TAKE
from engines.morph.takes import EnvelopeModel, Take, make_take

_Seconds = Annotated[float, within(0, LONGEST_S, "Time", SECONDS.over(0, 10, "square"))]


class Note(Params):
    """One recording of the analysis, and where it sounds as it was recorded. Between notes, they are blended."""

    recording: str = setting("", "Its name in the analysis; if empty, the first.", "Recording")
    key: float | None = number(
        None, 0, 135, "The key that it stands for; if not set, the one nearest its pitch.", "Key", KEY
    )
    dynamics: float = number(0.7, 0, 1, "The velocity that it stands for, as a share of 127.", "Dynamics", SHARE)
    instrument: float = number(
        0, 0, 1, "Its instrument's position. Notes of one instrument have the same.", "Instrument", SHARE
    )
    loop_s: tuple[_Seconds, _Seconds] | None = setting(
        None, "The start and end of its loop. Without one it dies away.", "Loop"
    )

    @model_validator(mode="after")
    def _loops_forwards(self) -> Self:
        if self.loop_s and self.loop_s[0] >= self.loop_s[1]:
            raise ValueError("loop_s must end after it starts")
        return self

    def partials(self, recordings: Mapping[str, Partials]) -> Partials:
        return recordings[self.recording or next(iter(recordings))]

    def place(self, recordings: Mapping[str, Partials]) -> tuple[float, float, float]:
        """Rounded, so that two different places are also different to the kernel."""
        key = round(self.partials(recordings).key) if self.key is None else self.key
        return round(self.instrument, 4), round(key, 2), round(self.dynamics, 4)


@dataclass(frozen=True)
class Mesh:
    branches: np.ndarray  # BRANCH records
    take_records: np.ndarray  # TAKE records
    glides: np.ndarray  # CURVE records
    takes: list[Take]  # what the records point to


def _branches(places: Sequence[tuple[float, ...]]) -> np.ndarray:
    """The tree over sorted places, depth by depth, so that each branch's children lie side by side."""
    paths = [path for depth in range(4) for path in dict.fromkeys(place[:depth] for place in places)]
    branches = np.zeros(len(paths), BRANCH)
    for index, path in reversed(list(enumerate(paths))):
        if path:
            parent = branches[paths.index(path[:-1])]
            parent["first"], parent["count"] = index, parent["count"] + 1
            branches[index]["place"] = (path[-1] - 69) / 12 if len(path) == 2 else path[-1]
    branches["first"][-len(places) :] = range(len(places))
    return branches


def make_mesh(
    notes: Sequence[Note], recordings: Mapping[str, Partials], envelope_model: EnvelopeModel, morph_model: MorphModel
) -> Mesh:
    notes = sorted(notes, key=lambda note: note.place(recordings))
    places = [note.place(recordings) for note in notes]
    takes = [
        make_take(note.partials(recordings), key, note.loop_s, envelope_model)
        for note, (_, key, _) in zip(notes, places, strict=True)
    ]
    instruments = itertools.groupby(notes, lambda note: note.place(recordings)[0])
    glides = glide_curves([[note.partials(recordings) for note in each] for _, each in instruments], morph_model)
    return Mesh(_branches(places), np.array([take.record for take in takes], TAKE), glides, takes)
