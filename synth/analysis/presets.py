"""Analysed notes as the settings of an instrument, for the morph engine or for PADsynth."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from dsp.analysis.partials import Partials
from dsp.analysis.stages import attack_s
from dsp.oscillator.overtones import Overtones
from synth.analysis.placing import AnalyzedNote

_RELEASE_S = 0.2
_FAINTEST_DB = -100  # of the harmonics that a PADsynth layer lists
_KNOCK_S = 0.03  # an onset fills the gaps between harmonics, which a steady table must not
_AUDIBLE_STIFFNESS = 2e-5
_BANDWIDTH_CENTS = (15, 60)  # a narrower harmonic fades in and out for seconds at a time
_MOST_FULL_SIZE_LAYERS = 8


def _instruments(notes: Sequence[AnalyzedNote]) -> list[str]:
    return list(dict.fromkeys(note.instrument for note in notes))


def _short(value: float, digits: int = 3) -> float:
    return float(f"{value:.{digits}g}")


def morph_settings(notes: Sequence[AnalyzedNote], analysis: str) -> dict[str, Any]:
    instruments = _instruments(notes)
    rows = [
        {
            "recording": note.name,
            "key": note.key,
            "dynamics": note.dynamics,
            "instrument": round(instruments.index(note.instrument) / max(len(instruments) - 1, 1), 3),
            **({"loop_s": [round(time_s, 4) for time_s in note.loop_s]} if note.loop_s else {}),
        }
        for note in notes
    ]
    envelope = {"attack_s": 0, "release_s": _RELEASE_S}  # the recordings have their own attacks
    settings: dict[str, Any] = {
        "description": "Resynthesised from recordings. Breath makes it louder and brighter.",
        "layers": [{"engine": "morph", "analysis": analysis, "notes": rows, "amp_envelope": envelope}],
        "modulation": [
            {"source": "breath", "target": "layers.0.dynamics", "amount": 0.3},
            {"source": "breath", "target": "layers.0.intensity", "amount": 0.25},
        ],
    }
    if len(instruments) > 1:
        settings["description"] += f" The mod wheel morphs {' into '.join(name or 'unnamed' for name in instruments)}."
        settings["modulation"].append({"source": "wheel", "target": "layers.0.instrument", "amount": 1})
        settings["controllers"] = {"mod_wheel": {"vibrato_cents": 0}}
    return settings


def _range_around(place: float, places: Sequence[float]) -> list[int]:
    """The keys or velocities that lie nearer to it than to the others."""
    lower, higher = [each for each in places if each < place], [each for each in places if each > place]
    low = math.floor((place + max(lower)) / 2) + 1 if lower else 0
    return [low, max(math.floor((place + min(higher)) / 2), low) if higher else 127]


def _overtones(partials: Partials) -> dict[str, Any]:
    """The `power` spacing that comes nearest to the partials."""
    ratios = partials.ratios[:24]
    trials = itertools.product(np.geomspace(1e-6, 0.1, 200).tolist(), (0.55, 0.6, 0.65, 0.7))
    candidates: list[dict[str, Any]] = [
        {"type": "power", "amount": _short(amount), "shape": shape} for amount, shape in trials
    ]
    return min(candidates, key=lambda each: np.sum(np.log(Overtones(**each).ratios(len(ratios)) / ratios) ** 2))


def _amp_envelope(note: AnalyzedNote) -> dict[str, float]:
    envelope = {"attack_s": _short(attack_s(note.partials)), "release_s": _RELEASE_S}
    if note.loop_s:
        return envelope
    levels_db, times_s = note.partials.total_db - note.partials.total_db.max(), note.partials.times_s
    end = np.flatnonzero(levels_db > -25)[-1]
    # An envelope's decay covers 40 dB, and the recording's first 25 set its pace.
    return envelope | {"decay_s": _short(40 * times_s[end] / max(-levels_db[end], 1)), "sustain": 0}


def _pad_layer(note: AnalyzedNote, notes: Sequence[AnalyzedNote]) -> dict[str, Any]:
    partials = note.partials
    spectrum_db = partials.spectrum_db(min(_KNOCK_S, partials.times_s[-1] / 2))
    spectrum_db = spectrum_db[: np.flatnonzero(spectrum_db > _FAINTEST_DB)[-1] + 1] - spectrum_db.max()
    powers = 10 ** (partials.levels_db / 10)
    movement = np.average((partials.pitch_cents[:, None] + partials.wander_cents) ** 2, weights=powers)
    layer: dict[str, Any] = {"engine": "pad", "name": note.name}
    kin = [each for each in notes if each.instrument == note.instrument]
    if (keys := _range_around(note.key, [each.key for each in kin])) != [0, 127]:
        layer["keys"] = keys
    velocities = [127 * each.dynamics for each in kin if each.key == note.key]
    if len(velocities) > 1:
        layer["velocities"] = _range_around(127 * note.dynamics, velocities)
    layer["harmonics"] = [_short(level) for level in 10 ** (spectrum_db / 20)]
    layer["bandwidth_cents"] = round(np.clip(2 * math.sqrt(movement), *_BANDWIDTH_CENTS))  # as the pitch moves
    if partials.stiffness > _AUDIBLE_STIFFNESS:
        layer["overtones"] = _overtones(partials)
    if len(notes) > _MOST_FULL_SIZE_LAYERS:
        layer["tables"] = {"size": 32768}
    return layer | {"amp_envelope": _amp_envelope(note)}


def pad_settings(notes: Sequence[AnalyzedNote]) -> dict[str, Any]:
    """A layer for each note. Several instruments sound together."""
    description = "PADsynth with the harmonics of recordings."
    return {"description": description, "layers": [_pad_layer(note, notes) for note in notes]}
