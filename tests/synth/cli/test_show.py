import json
from pathlib import Path

import pytest
import soundfile

from synth.formats import documents
from synth.library import catalog
from synth.manual import summary
from synth.pictures.plot import Plot

LAYERED = """
name: "Split \\e[2J"
layers:
  - {engine: add, keys: [0, 47], to_effect: 1, voices: [{wave: saw, unison: 3}], filter: {cutoff_hz: 1200}}
  - {engine: sub, keys: [72, 90], amp_envelope: {attack_s: 0.25}}
effects: [{type: chorus, route: out}, {type: echo, bypass: true}, {type: reverb}]
"""
SESSION = """
parts: [{enabled: false}, {instrument: sine.yaml, channel: 5, keys: [81, 90], sends: [0.5], volume_db: -3}]
insertion_effects: [{part: 1, effect: {type: phaser}}, {part: master, effect: {type: eq}}]
"""


def lines(result):
    assert result.status == 0
    return [" ".join(line.split()) for line in result.said.splitlines()]


@pytest.fixture
def plots(monkeypatch):
    """Those that would have been drawn."""
    plots = []
    monkeypatch.setattr(Plot, "save", lambda plot, *_: plots.append(plot))
    return plots


def strongest_hz(plot):
    hz, levels_db = plot.spectrum()
    return hz[levels_db.argmax()]


def test_an_instruments_signal_path_and_settings(command):
    Path("split.yaml").write_text(LAYERED)
    assert {
        r"Split \x1b[2J",
        "layer 0 keys 0-47 -> add (3 x saw) -> lowpass -> reverb -> out",
        "layer 1 keys 72-90 -> sub -> chorus -> out",
        "filter lowpass, cutoff 1.2 kHz",
        "amp envelope attack 250 ms, decay 100 ms, sustain 1, release 100 ms",
    } <= set(lines(command("show", "split.yaml")))


def test_a_sessions_signal_path(command):
    Path("gig.yaml").write_text(SESSION)
    assert {
        "part 1 channel 5 -> sine.yaml -> phaser -> mix, system 0",
        "part 4 silent: a listed part has its channel",
        "13 parts own channel -> General MIDI -> mix",
        "system 0 reverb -> mix",
        "mix eq -> out",
    } <= set(lines(command("show", "gig.yaml")))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("set_list: [absent.yaml]", "set_list: absent.yaml: there is no such file"),
        ("parts: [{instrument: broken.yaml}]", "broken.yaml"),
        ("set_list: [entry.yaml]", "broken.yaml"),
        ("parts: [{instrument: entry.yaml}]", "a part needs an instrument"),
        ("layers: [{engine: sample, file: silence.wav}]", "only silence"),
    ],
)
def test_it_refuses_what_loading_does(command, text, message):
    Path("broken.yaml").write_text("layers: [{engine: nope}]")
    Path("entry.yaml").write_text("parts: [{instrument: broken.yaml}]")
    soundfile.write("silence.wav", [0.0] * 8000, 16000)
    Path("file.yaml").write_text(text)
    result = command("show", "file.yaml")
    assert (result.status, result.said) == (1, "")
    assert message in result.complained


def test_a_session_overrides_the_programs_of_only_the_parts_that_it_names(command):
    Path("gig.yaml").write_text("parts: [{}, {instrument: sine.yaml}]")
    for name, preset in ("plain", []), ("gig", ["--preset", "gig.yaml"]), ("sine", ["--preset", "sine.yaml"]):
        assert command("render", "song.mid", "-o", f"{name}.wav", "--bits", 32, *preset).status == 0
    plain, gig, sine = (soundfile.read(f"{name}.wav")[0].tobytes() for name in ("plain", "gig", "sine"))
    assert plain == gig != sine


def test_every_factory_preset_has_a_summary():
    for entry in catalog.entries():
        if catalog.factory_name(entry.path):
            assert all(summary.sections(documents.read(entry.path)).values())


def test_the_plot_is_of_a_note_that_sounds(command, plots):
    Path("gig.yaml").write_text("parts: [{enabled: false}, {instrument: sine.yaml, keys: [81, 90]}]")
    for arguments in ["sine.yaml"], ["sine.yaml", "--key", 69], ["gig.yaml"]:
        assert command("show", *arguments, "--plot", "note.png", "--hold", 0.5).status == 0
    assert list(map(strongest_hz, plots)) == pytest.approx([261.6, 440, 880], abs=7)
    assert "makes no sound" in command("show", "gig.yaml", "--plot", "note.png", "--key", 3).complained


def test_render_plots_the_song(command, plots):
    assert command("render", "song.mid", "--preset", "sine.yaml", "--plot", "song.png").status == 0
    assert strongest_hz(plots[0]) == pytest.approx(440, abs=7)
    assert plots[0].frames == soundfile.info("song.wav").frames


def test_writes_an_image(command):
    assert lines(command("show", "sine.yaml", "--plot", "note.png"))[-1] == "Wrote note.png"
    assert Path("note.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["show", "sine.yaml", "--plot", "sine.yaml"], "must end in"),
        (["show", "sine.yaml", "--plot", "nowhere/x.png"], "no folder"),
        (["show", "sine.yaml", "--plot", "x.png", "--hold", "nan"], "--hold"),
        (["render", "song.mid", "--plot", "song.txt"], "must end in"),
        (["show", "song.mid"], "a MIDI file"),
    ],
)
def test_refuses_before_any_work(command, arguments, message):
    result = command(*arguments)
    assert (result.status, result.said) == (1, "")
    assert message in result.complained


def test_schema(command):
    assert "cutoff_hz" in json.loads(command("schema").said)["$defs"]["Filter"]["properties"]
