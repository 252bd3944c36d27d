"""One audio file, analysed."""

import warnings
from pathlib import Path

import numpy as np

from dsp.analysis.background import cleaned
from dsp.analysis.extent import loudest_note
from dsp.analysis.mono import mono_of
from dsp.analysis.partials import Partials
from dsp.analysis.pitch import NoPitchError, note_pitch
from dsp.analysis.second_note import second_pitch_hz
from dsp.analysis.stages import decays, flutter_db
from dsp.analysis.tracker import track_partials
from dsp.data_file import AudioFile
from synth.errors import SynthError, SynthWarning
from synth.model.tuning import equal_tempered_hz

_READ_S = 120  # enough for any silence before the note
_LEAST_SHARE = 0.25  # of the energy, that the note's partials must hold
_GOOD_SHARE = 0.6
_WIDEST_MOVEMENT_CENTS = 130  # an opera singer's vibrato has 100
_WIDEST_DRIFT_CENTS = 70  # a step of a semitone has 100
_NOISE_MOVEMENT_CENTS, _NOISE_FLUTTER_DB, _LONE_LINE_DB = 16, 2.6, -16
_ADVICE = "Give a recording of one pitched note"
_KEY_ADVICE = f"{_ADVICE}, or name the note in this one with --key"


def _warn(path: Path, problem: str) -> None:
    warnings.warn(f"{path}: {problem}", SynthWarning, stacklevel=3)


def _note_in(path: Path, longest_s: float) -> tuple[np.ndarray, int]:
    """Its samples, and their rate."""
    try:
        file = AudioFile.at(path)
        mono, rate = mono_of(file.read(0, _READ_S * file.sample_rate).T), file.sample_rate
    except ValueError as error:
        raise SynthError(str(error)) from None
    recording = cleaned(mono - np.median(mono), rate)
    start, end, has_others = loudest_note(recording, rate)
    if has_others:
        _warn(path, f"it holds several sounds; the loudest is taken, from {start / rate:.1f} to {end / rate:.1f} s")
    return recording.mono[start:end][: int(longest_s * rate)], rate


def _found_hz(mono: np.ndarray, sample_rate: int, key: int | None) -> float:
    """A given key picks its note from among several pitches."""
    try:
        return note_pitch(mono, sample_rate)
    except NoPitchError as error:
        if key is None or error.kind != "chord":
            raise
        return equal_tempered_hz(key)


def _is_band_of_noise(partials: Partials) -> bool:
    """That passes for one line, but its level and its pitch are both restless."""
    return (
        np.count_nonzero(partials.spectrum_db() > _LONE_LINE_DB) == 1
        and partials.movement_cents() > _NOISE_MOVEMENT_CENTS
        and flutter_db(partials) > _NOISE_FLUTTER_DB
        and not decays(partials)
    )


def _doubt(mono: np.ndarray, sample_rate: int, pitch_hz: float, partials: Partials) -> str | None:
    """Why it may not be one note, unless the user says so."""
    if second_hz := second_pitch_hz(mono, sample_rate, pitch_hz, partials.stiffness):
        return f"it has several pitches, like a chord: {pitch_hz:.0f} and {second_hz:.0f} Hz"
    if _is_band_of_noise(partials):
        return f"it is noise in a narrow band around {pitch_hz:.0f} Hz, with no steady pitch"
    if partials.drift_cents() > _WIDEST_DRIFT_CENTS:
        return "it has no steady pitch, like a slide or a tune"
    return None


def analyzed(path: Path, key: int | None, longest_s: float) -> Partials:
    """A given key overrules the pitch that is found."""
    mono, rate = _note_in(path, longest_s)
    try:
        found_hz = _found_hz(mono, rate, key)
        pitch_hz = found_hz if key is None else equal_tempered_hz(key)
        partials = track_partials(mono, rate, pitch_hz)
    except ValueError as error:
        is_chord = isinstance(error, NoPitchError) and error.kind == "chord"
        raise SynthError(f"{path}: {error}. {_KEY_ADVICE if is_chord else _ADVICE}") from None

    share = np.trapezoid(10 ** (partials.total_db / 10), partials.times_s) / (np.var(mono) * len(mono) / rate)
    found_key = round(69 + 12 * np.log2(found_hz / 440))
    is_other_key = key is not None and abs(found_key - key) > 1
    if key is not None and (share < _LEAST_SHARE or abs(partials.key - key) > 1):
        instead = f"but of key {found_key}" if is_other_key else "or other sound drowns it"
        raise SynthError(f"{path}: its note is not that of key {key}, {instead}")
    if key is None and (doubt := _doubt(mono, rate, pitch_hz, partials)):
        raise SynthError(f"{path}: {doubt}. {_KEY_ADVICE}")
    if share < _LEAST_SHARE or partials.movement_cents() > _WIDEST_MOVEMENT_CENTS:
        raise SynthError(f"{path}: it has no steady pitch. {_ADVICE}")
    if is_other_key:
        _warn(path, f"it is taken as key {key}, but sounds like key {found_key}; middle C is C4, or 60")
    if share < _GOOD_SHARE:
        _warn(path, f"only {share:.0%} of its energy lies in one note's partials, and the rest will be missing")
    return partials
