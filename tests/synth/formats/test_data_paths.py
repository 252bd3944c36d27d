"""Wherever a preset or a session is written, it goes on naming the same recordings."""

import shutil

import numpy as np
import pytest
import soundfile
import yaml

from synth import Synth, SynthError
from synth.cli.convert import convert
from synth.editor import Editor
from synth.editor.data_files import named_in
from synth.formats import documents
from synth.library import user_banks
from tests.sound import RATE, on, pitch_hz
from tests.synth.editor.test_server import do

INSTRUMENT = """{layers: [{engine: sample, pitched: false, file: takes/tone.wav, zones: [
  {keys: [0, 99]}, {keys: [100, 127], file: "factory:toy-piano-knock.flac"}]}]}"""
DOCUMENTS = {
    "preset": INSTRUMENT,
    "session": f"parts: [{{instrument: {INSTRUMENT}}}]",
    "session-of-names": "parts: [{instrument: preset.yaml}]",
}


@pytest.fixture
def songs(tmp_path, monkeypatch):
    """A folder in a project, with each document and their recording."""
    for name in ("XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_MUSIC_DIR"):
        monkeypatch.setenv(name, str(tmp_path / "user"))
    folder = tmp_path.resolve() / "project" / "songs"
    (folder / "takes").mkdir(parents=True)
    soundfile.write(folder / "takes" / "tone.wav", 0.3 * np.sin(2 * np.pi * 500 * np.arange(4800) / RATE), RATE)
    for name, text in DOCUMENTS.items():
        (folder / f"{name}.yaml").write_text(text)
    return folder


def loaded(file):
    synth = Synth(RATE)
    synth.load(file)
    return synth


def heard_hz(file):
    synth = loaded(file)
    synth.send(on(60))
    return round(pitch_hz(synth.render(0.1)))


def saved_again(source, target):
    loaded(source).save(target, part=0 if source.stem == "preset" else None)


@pytest.mark.parametrize(
    ("place", "expected"),
    [(".", "takes/tone.wav"), ("takes", "tone.wav"), ("../live", "../songs/takes/tone.wav"), ("../../far/away", None)],
)
def test_a_near_file_is_relative_and_a_far_one_absolute(songs, place, expected):
    (songs / place).mkdir(parents=True, exist_ok=True)
    documents.write(documents.read(songs / "preset.yaml"), target := songs / place / "copy.yaml")
    (layer,) = yaml.safe_load(target.read_text())["layers"]
    assert layer["file"] == (expected or str(songs / "takes" / "tone.wav"))
    assert layer["zones"][1]["file"] == "factory:toy-piano-knock.flac"
    assert documents.read(target) == documents.read(songs / "preset.yaml")


@pytest.mark.parametrize("name", ["~tone.wav", "none", "1.5", "a: #b é.wav", "factory:tone.wav"])
def test_a_name_that_looks_like_something_else_reads_back(songs, name):
    try:
        shutil.copy(songs / "takes" / "tone.wav", songs / name)
    except OSError:
        pytest.skip("this system has no such names")
    synth = loaded(songs / "preset.yaml")
    synth.set("parts.0.layers.0.file", songs / name)
    synth.save(songs / "copy.yaml", part=0)
    assert songs / name in named_in(documents.read(songs / "copy.yaml"))


@pytest.mark.parametrize("name", DOCUMENTS)
@pytest.mark.parametrize("write", [saved_again, lambda old, new: convert(str(old), new)], ids=["save", "convert"])
def test_a_copy_in_the_project_moves_with_it(songs, tmp_path, name, write):
    (songs.parent / "live").mkdir()
    write(songs / f"{name}.yaml", songs.parent / "live" / "copy.yaml")
    assert heard_hz(songs.parent.rename(tmp_path / "on tour") / "live" / "copy.yaml") == 500


def test_what_the_editor_saves_finds_its_recordings(songs):
    with Editor(loaded(songs / "session-of-names.yaml"), port=0) as editor:
        do(editor, "create_bank", name="Stage")
        do(editor, "set", changes={"parts.0.instrument.layers.0.transpose_semitones": 12})
        session = do(editor, "save", title="Set", bank="Stage", part=None)
        preset = do(editor, "save", title="Mine", bank="Stage", part=0)
    assert heard_hz(session) == heard_hz(user_banks.rename(preset, "Ours").path) == 1000


def test_a_preset_that_left_its_recording_behind_says_where_it_looked(songs):
    moved = (songs / "preset.yaml").rename(songs.parent / "preset.yaml")
    with pytest.raises(SynthError, match=r"line 1: layers\.0\.file: there is no file .*project.takes.tone\.wav"):
        loaded(moved)
