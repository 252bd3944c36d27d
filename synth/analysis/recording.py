"""One audio file, analysed."""

import warnings
from pathlib import Path

import numpy as np

from dsp.analysis.mono import mono_of
from dsp.analysis.partials import Partials
from dsp.analysis.pitch import NoPitchError, note_pitch
from dsp.analysis.second_note import second_pitch_hz
from dsp.analysis.stages import onset
from dsp.analysis.tracker import track_partials
from dsp.data_file import AudioFile
from synth.errors import SynthError, SynthWarning

_READ_S = 120  # enough for any silence before the note
_LEAST_SHARE = 0.25  # of the energy, that the note's partials must hold
_GOOD_SHARE = 0.6
_WIDEST_MOVEMENT_CENTS = 130  # an opera singer's vibrato has 100
_ADVICE = "Give a recording of one pitched note"


def _pitch_hz(mono: np.ndarray, sample_rate: int, key: int | None) -> float:
    """A given key overrules what is found, and picks its note from among several pitches."""
    try:
        found_hz = note_pitch(mono, sample_rate)
    except NoPitchError as error:
        if key is None or error.kind != "chord":
            raise
    return found_hz if key is None else 440 * 2 ** ((key - 69) / 12)


def analyzed(path: Path, key: int | None, longest_s: float) -> Partials:
    try:
        file = AudioFile.at(path)
        mono = mono_of(file.read(0, _READ_S * file.sample_rate).T)
    except ValueError as error:
        raise SynthError(str(error)) from None
    mono -= np.median(mono)
    mono = mono[onset(mono, file.sample_rate) :][: int(longest_s * file.sample_rate)]
    try:
        pitch_hz = _pitch_hz(mono, file.sample_rate, key)
        partials = track_partials(mono, file.sample_rate, pitch_hz)
    except ValueError as error:
        raise SynthError(f"{path}: {error}. {_ADVICE}") from None

    share = np.trapezoid(10 ** (partials.total_db / 10), partials.times_s) / (
        np.var(mono) * len(mono) / file.sample_rate
    )
    if key is not None and (share < _LEAST_SHARE or abs(partials.key - key) > 1):
        raise SynthError(f"{path}: its note is not that of key {key}")
    if key is None and (second_hz := second_pitch_hz(mono, file.sample_rate, pitch_hz, partials.stiffness)):
        pitches = f"{pitch_hz:.0f} and {second_hz:.0f} Hz"
        raise SynthError(f"{path}: it has several pitches, like a chord: {pitches}. {_ADVICE}")
    if share < _LEAST_SHARE or partials.movement_cents() > _WIDEST_MOVEMENT_CENTS:
        raise SynthError(f"{path}: it has no steady pitch. {_ADVICE}")
    if share < _GOOD_SHARE:
        problem = f"only {share:.0%} of its energy lies in one note's partials, and the rest will be missing"
        warnings.warn(f"{path}: {problem}", SynthWarning, stacklevel=2)
    return partials
