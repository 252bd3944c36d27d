from pathlib import Path

import numpy as np
import pytest
import soundfile

from synth import Synth
from tests.dsp.analysis.test_pitch import RATE, SAW, noise, tone
from tests.sound import db, hz_of, on

HOLLOW = [1, 0.05, 0.5, 0.03, 0.3, 0.1]


def saved(name, audio):
    soundfile.write(name, audio, RATE, "PCM_24")
    return name


def colour_db(preset, key, velocity, count):
    synth = Synth(RATE, seed=1)
    synth.load(preset)
    synth.send(on(key, velocity))
    audio = synth.render(15)[:, 0]  # a PADsynth harmonic's level wanders
    ranks = np.round(np.fft.rfftfreq(len(audio), 1 / RATE) / hz_of(key)).astype(int)
    levels_db = db(np.sqrt(np.bincount(ranks, np.abs(np.fft.rfft(audio)) ** 2)[1 : count + 1]))
    return levels_db - levels_db[0]


@pytest.mark.parametrize("engine", ["morph", "pad"])
def test_notes_become_an_instrument_that_plays_each_in_its_place(command, engine):
    takes = {
        "reed-A3-p.wav": (57, HOLLOW),
        "reed-A3-f.wav": (57, SAW[:6]),
        "reed-A4.flac": (69, [0.5, 1, 0.4, 0.1, 0.2, 0.05]),
    }
    files = [saved(name, tone(hz_of(key), levels)) for name, (key, levels) in takes.items()]
    result = command("analyze", *files, "-o", "reed.yaml", "--engine", engine)
    assert not result.status and not result.complained
    assert ["reed-A4.flac", "reed", "69", "+0", "0.7"] in [line.split()[:5] for line in result.said.splitlines()]
    assert f"engine: {engine}" in Path("reed.yaml").read_text()
    assert Path("reed.partials.npz").exists() == (engine == "morph")
    for (key, levels), velocity in zip(takes.values(), (40, 100, 100), strict=True):
        assert colour_db("reed.yaml", key, velocity, 6) == pytest.approx(db(np.divide(levels, levels[0])), abs=1)


def test_the_two_files_can_move_together_and_need_no_recording(command):
    assert not command("analyze", saved("note.wav", tone(220, HOLLOW)), "-o", "my: reed #1.yaml").status
    Path("note.wav").unlink()
    Path("moved").mkdir()
    for file in Path().glob("my*"):
        file.rename("moved" / file)
    assert colour_db("moved/my: reed #1.yaml", 57, 90, 6) == pytest.approx(db(np.array(HOLLOW)), abs=0.5)


def test_options_overrule_the_names(command):
    files = [saved(f"sax-{mark}.wav", tone(220)) for mark in "pf"]
    options = "--key A3 --dynamics ff --instrument one --instrument two --sustain decay"
    rows = command("analyze", *files, "-o", "out.yaml", *options.split()).said.splitlines()[1:3]
    assert [[row.split()[at] for at in (1, 2, 4, 6)] for row in rows] == [
        [name, "57", "0.8", "decays"] for name in ("one", "two")
    ]


@pytest.mark.parametrize("engine", ["morph", "pad"])
@pytest.mark.parametrize(
    ("audio", "word"),
    [
        (np.zeros(RATE), "only silence"),
        (noise(), "it is noise"),
        (sum(tone(hz_of(key)) for key in (60, 64, 67)), "like a chord"),
        (tone(440, seconds=0.02), "too short"),
    ],
    ids=["silence", "noise", "chord", "scrap"],
)
def test_what_is_not_a_note_gets_one_clear_message_and_nothing_is_lost(command, audio, word, engine):
    Path("out.yaml").write_text("mine")
    files = saved("good.wav", tone(220, seconds=0.2)), saved("bad.wav", audio)
    before = set(Path().iterdir())
    result = command("analyze", *files, "-o", "out.yaml", "--engine", engine)
    assert result.status and len(result.complained.splitlines()) == 1
    assert "bad.wav" in result.complained and word in result.complained
    assert Path("out.yaml").read_text() == "mine" and set(Path().iterdir()) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.wav -o out.yaml", "missing.wav"),
        ("song.mid -o out.yaml", "song.mid"),
        ("note.wav -o out.wav", "must end in .yaml"),
        ("note.wav -o out.yaml --key H9", "is not a key"),
        ("note.wav -o out.yaml --key C4", "not that of key 60, but of key 57"),
        pytest.param(64 * "note.wav " + "-o out.yaml --engine pad", "from 1 to 63 recordings", id="too many layers"),
        ("note.wav -o out.yaml --dynamics 3", "is not a dynamic"),
        ("note.wav -o out.yaml --key 57 --key 58", "2 keys for 1 file"),
        ("note.wav -o out.yaml --longest 0", "from 0.1 to 20 s"),
        ("note.wav note.wav -o out.yaml --dynamics p", "same instrument, key and dynamics"),
    ],
)
def test_mistakes_are_named(command, arguments, message):
    saved("note.wav", tone(220, seconds=0.2))
    result = command("analyze", *arguments.split())
    assert result.status and message in result.complained and not list(Path().glob("out*"))
