import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import soundfile

from dsp.native.object_cache import compile_listeners
from synth.cli.progress import compiling
from synth.cli.status import status
from synth.formats import documents
from synth.live import devices
from tests.command import halosynth
from tests.needs import need

BANKS = Path("/usr/share/zynaddsubfx/banks")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("render nothing.mid", "nothing.mid: cannot read it"),
        ("render sine.yaml", "not a MIDI file"),
        ("render song.mid -o out.aac", "must end in .wav"),
        ("render song.mid -o out.mp3 --rate 96000", "not 96000"),
        ("render song.mid --rate 100", "16000 to 192000"),
        ("render song.mid --bits 12", "16, 24 or 32"),
        ("render song.mid -o nowhere/out.wav", "no folder nowhere"),
        ("render song.mid -o out.wav --format mp3", "does not go with"),
        ("render song.mid --preset warm-chior", "did you mean `warm-choir`"),
        ("render song.mid --tuning nothing.scl", "nothing.scl"),
        ("render song.mid other.mid -o out.wav", "need a folder"),
        ("render song.mid other/Song.mid -o out", "would both be written"),
        ("render song.mid other.mid -o sine.yaml", "a folder is needed"),
        ("render song.mid other.mid -o out --preset nothing", "no preset or file"),
        ("convert sine.yaml ./sine.yaml", "is an input"),
        ("convert sine.yaml out.xiz", "must end in .yaml"),
        ("convert song.mid out.yaml", "this is a MIDI file"),
        ("convert . out", "there is no .xiz"),
        ("export-tables sine.yaml out", "has none"),
        ("play warm-chior", "did you mean `warm-choir`"),
        ("list qqq", "no preset matches"),
    ],
)
def test_a_mistake_is_one_line_on_standard_error_and_writes_nothing(command, arguments, reason):
    result = command(*arguments.split())
    (line,) = [line for line in result.complained.splitlines() if not line.startswith(("Compiling", "  "))]
    assert (result.status, result.said) == (1, "")
    assert line.startswith("error: ")
    assert reason in line
    assert sorted(path.name for path in Path().iterdir()) == ["sine.yaml", "song.mid"]


def test_names_are_neither_markup_nor_terminal_escapes(command):
    name = "[/bold] :smile: \x1b[2J\x9b\u202e.mid"
    shown = r"[/bold] :smile: \x1b[2J\x9b\u202e"
    assert shown in command("render", name).complained
    assert shown in command("render", "song.mid", "--preset", "sine.yaml", "-o", "x.wav", "--tuning", name).complained
    assert status("[red]\x1b[2J", 0, 0, 0, 0).plain.startswith(r"[red]\x1b[2J")


def test_the_status_line_fits_80_columns():
    line = status("A name that is far too long for the line", 256, 0.5, 1.0, 100).plain
    assert re.search(r"256 voices .* -6 dB +DSP 100% +100 dropouts$", line)
    assert len(line) < 80


@pytest.mark.parametrize(("argument", "shown"), [("--help", "render"), ("--version", "halosynth 0."), ("list", "saw")])
def test_quick_commands_import_nothing_heavy(argument, shown):
    result = halosynth(argument, PYTHONPROFILEIMPORTTIME="1")
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert shown in result.stdout
    assert "typer" in imported
    assert not imported & {"numba", "numpy", "sounddevice", "rtmidi"}


def test_list_searches(command):
    said = command("list", "CHOIR", "warm").said
    assert "warm-choir" in said
    assert "saw-lead" not in said


def test_convert_copies_a_factory_preset_for_editing(command):
    assert command("convert", "warm-choir", "mine.yaml").status == 0
    assert documents.read("mine.yaml").layers[0].engine == "pad"


def test_a_converted_session_finds_its_instruments_from_its_new_folder(command):
    Path("gig.yaml").write_text("parts: [{instrument: sine}, {instrument: saw-lead}]\nset_list: [sine.yaml]")
    Path("tour").mkdir()
    assert command("convert", "gig.yaml", "tour").status == 0
    session = documents.read("tour/gig.yaml")
    assert [part.instrument for part in session.parts[:3]] == ["../sine.yaml", "saw-lead", None]
    assert session.set_list == ("../sine.yaml",)


def test_convert_mirrors_a_folder_and_carries_on_past_a_bad_file(command):
    need(BANKS.is_dir(), "zynaddsubfx-data is not installed")
    original = min(BANKS.glob("Bass/*.xiz"))
    Path("bank/low").mkdir(parents=True)
    Path("bank/bad.xiz").write_text("no instrument")
    for name in ("a.xiz", "a.xiy", "._a.xiz"):
        shutil.copy(original, Path("bank/low", name))
    status, said, complained = command("convert", "bank", "out")
    assert (status, said) == (1, "Wrote 2 files to out\n")
    assert "bad.xiz" in complained
    assert documents.read("out/low/a.yaml") == documents.read("out/low/a.xiz.yaml") == documents.read(original)


def test_export_tables_writes_those_of_each_pad_layer(command):
    Path("two.yaml").write_text("layers: [{engine: pad}, {engine: add}, {engine: pad}]")
    said = command("export-tables", "two.yaml", "tables").said
    files = sorted(Path("tables").iterdir())
    assert said.count("Wrote") == len(files)
    assert {file.name.split("-")[1] for file in files} == {"layer0", "layer2"}


def test_with_no_device_play_says_so_and_the_demo_goes_to_a_file(command, monkeypatch):
    monkeypatch.setattr(devices, "outputs", list)
    played, shown = command("play"), command("demo")
    assert played.status == 1
    assert "no audio output" in played.complained
    assert shown.status == 0
    assert "demo.wav" in shown.said
    audio, rate = soundfile.read("demo.wav")
    seconds = np.sqrt(np.mean(np.square(audio[: 24 * rate].reshape(24, -1)), axis=1))
    assert 24 < len(audio) / rate < 40
    assert 0.01 < seconds.min() < seconds.max() < 0.3
    assert 0.4 < np.abs(audio).max() <= 1


def test_with_no_portaudio_play_names_the_package():
    script = "import ctypes.util; ctypes.util.find_library = lambda name: None; from synth.cli import main; main()"
    result = subprocess.run([sys.executable, "-c", script, "play"], capture_output=True, text=True, timeout=300)
    assert result.returncode == 1
    assert re.fullmatch(r"error: .*apt install libportaudio2.*\n", result.stderr)


def test_a_log_shows_what_is_being_compiled(capsys):
    with compiling():
        for name, is_starting in [("a.kernel", True), ("b.kernel", True), ("a.kernel", False), ("b.kernel", False)]:
            compile_listeners[-1](name, is_starting)
    assert re.fullmatch(r"Compiling .*\n  a.kernel\n  b.kernel\n", capsys.readouterr().err)
    assert not compile_listeners
