from pathlib import Path

import numpy as np
import pytest

from engines.morph.analysis_file import AnalysisFile
from synth import SynthError
from tests.engines.morph.made_up import note
from tests.sound import synth_with


def test_an_analysis_comes_back_within_its_steps(layer):
    recording = note(course_db=lambda time_s: -37.3 * time_s, cents=np.sin, stiffness=1e-4, noise_db=-60.4)
    written, read = recording[0], AnalysisFile.at(layer(recording)["analysis"]).recordings["note-0"]
    for name, step in {"levels_db": 0.25, "noise_db": 1, "pitch_cents": 0.1, "ratios": 0, "pitch_hz": 0}.items():
        assert np.abs(getattr(read, name) - getattr(written, name)).max() <= step / 2 + 1e-9
    assert np.abs(read.levels_db - written.levels_db)[:, 0].max() < 0.02


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "update Halosynth"),
        ({"version": 0}, "is damaged"),
        ({"names": ["a", "b"]}, "is damaged"),
        ({"0/ratios": [1.0]}, "is damaged"),
        ({"0/pitch_hz": np.nan}, "is damaged"),
        ({"0/phases": np.array([{}] * 32)}, "is damaged"),
    ],
)
def test_a_wrong_file_is_refused_before_the_kernel_reads_it(layer, change, message):
    settings = layer(note())
    with np.load(settings["analysis"]) as archive:
        arrays = dict(archive) | change
    np.savez(settings["analysis"], **arrays)
    with pytest.raises(SynthError, match=message):
        synth_with(settings)


@pytest.mark.parametrize("kept", [0, 10, 300, -10])
def test_a_file_that_was_cut_short_is_refused(layer, kept):
    settings = layer(note())
    file = Path(settings["analysis"])
    file.write_bytes(file.read_bytes()[:kept])
    with pytest.raises(SynthError, match="is damaged"):
        synth_with(settings)


@pytest.mark.parametrize(
    ("notes", "message"),
    [
        ([{"recording": "oboe"}], "has no `oboe`, only note-0"),
        ([{}, {"key": 57}], "same key, dynamics and instrument"),
        ([{"loop_s": [0.4, 0.2]}], "must end after it starts"),
    ],
)
def test_notes_that_make_no_mesh_are_refused(layer, notes, message):
    with pytest.raises(SynthError, match=message):
        synth_with(layer(note()) | {"notes": notes})
