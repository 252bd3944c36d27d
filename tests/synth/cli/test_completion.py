import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from synth.cli.completion import preset_names
from tests.command import SINE, halosynth
from tests.needs import need


@pytest.fixture
def ask(command, monkeypatch):
    """As the script of a shell asks."""

    def ask(line, shell="fish"):
        monkeypatch.setenv("_HALOSYNTH_COMPLETE", f"complete_{shell}")
        monkeypatch.setenv("_TYPER_COMPLETE_ARGS", f"halosynth {line}")
        monkeypatch.setenv("_TYPER_COMPLETE_WORD_TO_COMPLETE", line.split(" ")[-1])
        monkeypatch.setenv("_TYPER_COMPLETE_FISH_ACTION", "get-args")
        return command().said

    return ask


@pytest.mark.parametrize("shell", ["zsh", "fish", "powershell"])
def test_each_shell_gets_commands_options_and_presets(command, ask, shell):
    assert f"complete_{shell}" in command("completion", shell).said
    assert "doctor" in ask("doc", shell)
    assert "--buffer" in ask("play --bu", shell)
    assert "warm-choir" in ask("play warm-c", shell)


@pytest.mark.parametrize("start", ["play", "edit", "show", "convert", "export-tables", "render song.mid --preset"])
def test_presets_and_their_files_are_offered_wherever_one_is_wanted(ask, start):
    assert {"saw-lead", "sine.yaml"} <= set(ask(f"{start} s").split())


def test_engines_are_offered(ask):
    assert ask("new --engine su").split() == ["sub"]


def test_bash_runs_its_script(command):
    need(shutil.which("bash"), "bash is not installed")
    script = command("completion", "bash").said
    Path("halosynth").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m synth "$@"\n')
    Path("halosynth").chmod(0o755)
    script += "COMP_WORDS=(halosynth play warm-ch) COMP_CWORD=2; _halosynth_completion ./halosynth; echo $COMPREPLY"
    assert subprocess.run(["bash", "-c", script], capture_output=True, text=True).stdout == "warm-choir\n"


def test_it_imports_nothing_slow():
    request = {"_HALOSYNTH_COMPLETE": "complete_bash", "COMP_WORDS": "halosynth play saw-l", "COMP_CWORD": "2"}
    result = halosynth(PYTHONPROFILEIMPORTTIME="1", **request)
    imported = {line.split()[-1] for line in result.stderr.splitlines()}
    assert "saw-lead" in result.stdout.split()
    assert imported & {"typer", "numba", "numpy", "sounddevice", "matplotlib"} == {"typer"}


def test_banks_open_one_level_at_a_time(monkeypatch):
    names = ["zither", "zyn/pads/soft", "zyn/pads/hard", "zyn/organs/reed"]
    monkeypatch.setattr("synth.library.catalog.names", names.copy)
    assert preset_names("z") == ["zither", "zyn/"]
    assert preset_names("zy") == ["zyn/organs/", "zyn/pads/"]
    assert preset_names("zyn/o") == ["zyn/organs/reed"]


def test_names_that_need_quotes_are_left_to_the_shell():
    Path("qq (old).yaml").write_text(SINE)
    assert preset_names("qq") == []


def test_broken_settings_leave_the_factory_presets(monkeypatch, tmp_path):
    monkeypatch.setattr("platformdirs.user_config_path", lambda *_, **__: tmp_path)
    Path("settings.yaml").write_text("buffer: [")
    assert preset_names("warm-cho") == ["warm-choir"]
