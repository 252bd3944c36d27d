"""The saxophone and the piano of the shared notes, in one instrument."""

import numpy as np
import pytest

from synth import analyze
from tests.needs import SHARED, need
from tests.sound import db, hz_of, rms
from tests.synth.analysis.hearing import errors_db, harmonics_db, player, read_mono

NOTES = SHARED / "data" / "notes"
RATE = 44100
KEYS = {"sax-C4": 60, "sax-C5": 72, "piano-A3": 57, "piano-A4": 69}
NAMES = [f"{note}-{dynamic}" for note in KEYS for dynamic in "pf"]


@pytest.fixture(scope="module")
def analysed(tmp_path_factory):
    need(NOTES.is_dir(), "the recorded notes are not there")
    preset = tmp_path_factory.mktemp("notes") / "both.yaml"
    notes = analyze([next(NOTES.glob(f"{name}.*")) for name in NAMES], preset)
    return player(preset, RATE), {note.name: note for note in notes}


def test_each_note_finds_its_place(analysed):
    notes = analysed[1]
    for name, key in KEYS.items():
        soft, loud = notes[f"{name}-p"], notes[f"{name}-f"]
        assert soft.dynamics < loud.dynamics
        for note in (soft, loud):
            assert (note.key, note.instrument) == (key, name.split("-")[0])
            assert (note.loop_s is None) == (note.instrument == "piano")


@pytest.mark.parametrize("name", NAMES)
def test_the_first_20_harmonics_are_within_2_db_through_attack_and_sustain(analysed, name):
    play, note = analysed[0], analysed[1][name]
    recording, rate = read_mono(note.path)
    audio = play(note.key, note.dynamics, note.loop_s[1] if note.loop_s else 2, wheel=note.instrument == "piano")
    hz = note.partials.pitch_hz
    assert max(errors_db(recording, audio, rate, hz, hz_of(note.key) / hz)) < 2


@pytest.mark.parametrize("other", ["sax-C4-p", "piano-A3-f"])
def test_the_measure_tells_another_recording_apart(analysed, other):
    play, note = analysed[0], analysed[1][other]
    audio = play(60, note.dynamics, 2, wheel=note.instrument == "piano")
    assert min(errors_db(read_mono(NOTES / "sax-C4-f.wav")[0], audio, RATE, hz_of(60))) > 4


@pytest.mark.parametrize(("key", "dynamics"), [(60, 0.7), (66, 0.55), (69, 0.4)])
def test_the_saxophone_turns_steadily_into_the_piano(analysed, key, dynamics):
    sounds = [analysed[0](key, dynamics, 1, wheel) for wheel in np.linspace(0, 1, 9)]
    hz = hz_of(key)
    spectra = np.array([harmonics_db(audio, RATE, hz, hz * np.arange(1, 13))[10:] for audio in sounds])
    spectra = np.maximum(spectra, spectra.max() - 70)
    from_sax, from_piano = (np.abs(spectra - end).mean(axis=(1, 2)) for end in spectra[[0, -1]])
    assert from_sax[-1] > 10
    for steps in (np.diff(from_sax), -np.diff(from_piano)):
        assert steps.min() / from_sax[-1] > 0.03 and steps.max() / from_sax[-1] < 0.25
    starts = [rms(audio[: RATE // 2]) for audio in sounds]
    assert min(starts) > 0.7 * min(starts[0], starts[-1])  # no hole on the way


@pytest.mark.parametrize("name", NAMES[:4])
def test_a_saxophone_holds_for_long_with_no_step_or_dip_that_the_recording_lacks(analysed, name):
    def course_db(audio):
        pieces = np.lib.stride_tricks.sliding_window_view(audio[RATE // 2 :], 2048)[::512] * np.hanning(2048)
        levels_db = db(pieces.std(axis=1))
        return levels_db - levels_db[:200].mean()

    note = analysed[1][name]
    held_db = course_db(analysed[0](note.key, note.dynamics, 14))
    recorded_db = course_db(read_mono(note.path)[0][: round(note.loop_s[1] * RATE)])
    assert np.abs(np.diff(held_db)).max() < 1.5 * np.abs(np.diff(recorded_db)).max()
    assert held_db.min() > recorded_db.min() - 1
