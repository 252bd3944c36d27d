"""The wheel, and the `run` script."""

import ctypes.util
import io
import os
import runpy
import shutil
import subprocess
import sys
import zipfile

import pytest
import soundfile

from tests.command import halosynth
from tests.needs import ROOT
from tests.songs import midi_file, track


def test_the_wheel_holds_the_presets_and_works_outside_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {path.name for path in site.iterdir() if not path.suffix} == {"dsp", "effects", "engines", "synth"}
    presets = site / "synth/factory_presets"
    assert {path.name for path in presets.iterdir()} == {path.name for path in (ROOT / "presets").iterdir()}

    (presets / "saw-lead.yaml").rename(presets / "only-in-the-wheel.yaml")
    (tmp_path / "song.mid").write_bytes(midi_file(track((0, "90 45 64"), end=200)))
    result = halosynth("render", "song.mid", "--preset", "only-in-the-wheel", cwd=tmp_path, PYTHONPATH=str(site))
    assert result.returncode == 0, result.stderr
    assert soundfile.read(tmp_path / "song.wav")[0].max() > 0.01


@pytest.fixture
def run(tmp_path, monkeypatch):
    """A copy of the script on a Debian machine with no PortAudio. Gives its `main`, and the commands it would run."""
    for name in ("run", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    script, commands = runpy.run_path(str(tmp_path / "run")), []

    def pretend(command, **_):
        commands.append(" ".join(map(str, command)))
        if "venv" in command:
            script["PYTHON"].parent.mkdir(parents=True)
            script["PYTHON"].symlink_to(sys.executable)
        return 0

    monkeypatch.setattr(subprocess, "call", pretend)
    monkeypatch.setattr(subprocess, "run", lambda command, **_: subprocess.CompletedProcess(command, 0))
    monkeypatch.setattr(os, "execv", lambda _, command: pretend(command))
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(shutil, "which", lambda name: name in ("apt-get", "sudo", "jackd"))
    monkeypatch.setattr(ctypes.util, "find_library", lambda _: None)

    def run(*arguments, user=0):
        monkeypatch.setattr(os, "geteuid", lambda: user)
        commands.clear()
        script["main"](*arguments)
        return "\n".join(commands)

    return run


def test_run_installs_once_and_again_only_when_more_is_needed(run, tmp_path):
    first = run()
    assert all(part in first for part in ("apt-get install", "libportaudio2", "-m venv", "--editable .", "synth demo"))
    assert run("list", "warm pad") == f"{tmp_path}/.venv/bin/python -P -m synth list warm pad"
    assert "--editable .[dev]" in run("test")
    assert "pip" not in run("test") + run("list")
    with (tmp_path / "pyproject.toml").open("a") as file:
        file.write("# changed\n")
    again = run("list")
    assert "pip install" in again
    assert "-m venv" not in again


@pytest.mark.parametrize(
    ("answer", "is_terminal", "installs"), [("y", True, True), ("", True, False), ("y", False, False)]
)
def test_run_asks_before_it_uses_sudo(run, monkeypatch, capsys, answer, is_terminal, installs):
    keyboard = io.StringIO(answer)
    keyboard.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stdin", keyboard)
    commands = run(user=1000)
    assert ("sudo" in commands) == ("libportaudio2" in commands) == installs
    assert "libportaudio2" in capsys.readouterr().err
    assert commands.endswith("synth demo")
