"""Where each recording belongs: its instrument, its key, and its dynamics among the others of that key."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from dsp.analysis.partials import Partials
from synth.analysis.labels import Label
from synth.errors import SynthError

_LONE_DYNAMICS = 0.7
_COLOUR_PARTIALS = 12


@dataclass(frozen=True)
class AnalyzedNote:
    """One recording, and its place in the instrument."""

    path: Path
    name: str  # in the analysis file
    instrument: str
    key: int
    dynamics: float  # the velocity that it stands for, as a share of 127
    loop_s: tuple[float, float] | None  # None if it dies away
    partials: Partials


def unique_names(paths: Sequence[Path]) -> list[str]:
    names: list[str] = []
    for path in paths:
        stem = "".join(each if each.isprintable() else "_" for each in path.stem).strip() or "note"
        numbered = (f"{stem}-{number}" for number in itertools.count(2))
        names.append(next(name for name in itertools.chain([stem], numbered) if name not in names))
    return names


def _effort_db(partials: Partials) -> float:
    """Level and brightness together: playing harder raises both, but libraries often even out the level."""
    return partials.loudest_db() + float(np.maximum(partials.spectrum_db()[:_COLOUR_PARTIALS], -70).mean())


def _spread(count: int) -> list[float]:
    """Close enough to the middle that ordinary soft and hard playing reach the outermost recordings themselves."""
    margin = min(0.05 * (count - 2), 0.25)
    return np.linspace(0.4 - margin, 0.7 + margin, count).round(3).tolist()


def _placed_on_key(group: Sequence[tuple[AnalyzedNote, Label]]) -> list[AnalyzedNote]:
    if len(group) == 1:
        note, label = group[0]
        return [replace(note, dynamics=_LONE_DYNAMICS if label.dynamics is None else label.dynamics)]
    is_marked = all(label.dynamics is not None for _, label in group)
    group = sorted(group, key=lambda pair: (pair[1].dynamics if is_marked else 0, _effort_db(pair[0].partials)))
    exact = [label.dynamics for _, label in group if label.is_velocity and label.dynamics is not None]
    places = exact if len(set(exact)) == len(group) else _spread(len(group))
    return [replace(note, dynamics=place) for (note, _), place in zip(group, places, strict=True)]


def placed(notes: Sequence[AnalyzedNote], labels: Sequence[Label], *, keeps_dynamics: bool) -> list[AnalyzedNote]:
    """The notes in the order of the mesh. Instruments keep the order in which they came."""
    instruments = list(dict.fromkeys(note.instrument for note in notes))
    groups: dict[tuple[int, int], list[tuple[AnalyzedNote, Label]]] = {}
    for note, label in zip(notes, labels, strict=True):
        groups.setdefault((instruments.index(note.instrument), note.key), []).append((note, label))
    if not keeps_dynamics:
        return [note for _, group in sorted(groups.items()) for note in _placed_on_key(group)]
    ordered = sorted(notes, key=lambda note: (instruments.index(note.instrument), note.key, note.dynamics))
    for first, second in itertools.pairwise(ordered):
        if (first.instrument, first.key) == (second.instrument, second.key) and second.dynamics - first.dynamics < 1e-3:
            raise SynthError(f"{first.path} and {second.path} would have the same instrument, key and dynamics")
    return ordered
