"""The dependencies, their lock file, and the `run` script."""

import ctypes.util
import io
import os
import re
import runpy
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.needs import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
LOCK, REFRESH = "requirements-dev.lock", "run python3 run lock"


def test_the_lock_is_not_stale():
    pins = {name: (pin, users) for name, pin, users in _locked()}
    wanted = _requirements(*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["dev"])
    assert {name for name, (_, users) in pins.items() if "pyproject.toml" in users} == set(wanted), REFRESH
    assert [name for name, each in wanted.items() if pins[name][0] not in each.specifier] == [], REFRESH


def _locked():
    """Each line's name, version and comment. A line that is more than a pin, such as a path or an index, fails."""
    for line in (ROOT / LOCK).read_text().splitlines():
        assert "/" not in line
        if not line.startswith("#"):
            yield re.fullmatch(r"([\w-]+)==([\w.]+)(?: ; [^#]+)? +# via (.*)", line).groups()


def _requirements(*lines):
    return {canonicalize_name(each.name): each for each in map(Requirement, lines)}


def test_every_library_that_the_product_imports_is_a_dependency():
    packages = {"dsp", "effects", "engines", "synth"}
    imported = {
        module
        for package in packages
        for file in (ROOT / package).rglob("*.py")
        for found in re.findall(
            r"^ *(?:import (\w+)[\w.]*(?: as \w+)?$|from (\w+)[\w.]* import )", file.read_text("utf-8"), re.M
        )
        for module in filter(None, found)
    }
    owners, declared = packages_distributions(), _requirements(*PROJECT["dependencies"])
    declared["pydantic-core"] = declared["pydantic"]  # which pins it
    foreign = imported - packages - sys.stdlib_module_names
    assert len(foreign) > 10
    assert [name for name in foreign if not declared.keys() & map(canonicalize_name, owners.get(name, ()))] == []


@pytest.fixture
def run(tmp_path, monkeypatch):
    """A copy of the script on a Debian machine with no PortAudio. Gives its `main`, and the commands it would run."""
    for name in ("run", "pyproject.toml", LOCK):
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


@pytest.mark.parametrize("changed", ["pyproject.toml", LOCK])
def test_run_installs_once_and_again_only_when_more_is_needed(run, tmp_path, changed):
    first = run()
    assert all(part in first for part in ("apt-get install", "libportaudio2", "-m venv", "--editable .", "synth demo"))
    assert run("list", "warm pad") == f"{tmp_path}/.venv/bin/python -P -m synth list warm pad"
    assert f"--requirement {LOCK} --editable .[dev]" in run("test")
    assert "pip" not in run("test") + run("list")
    with (tmp_path / changed).open("a") as file:
        file.write("# changed\n")
    again = run("list")
    assert "pip install" in again
    assert "-m venv" not in again


@pytest.mark.parametrize("arguments", [["--quick", "-x"], []])
def test_run_names_only_tests_that_exist(run, arguments):
    last = run("test", *arguments).splitlines()[-1].split()
    paths = [word for word in last if word.startswith("tests/")]
    assert "--quick" not in last and ("-x" in last) == bool(arguments)
    assert any(path.startswith("tests/synth/realtime") for path in paths)
    assert [path for path in paths if not (ROOT / path).exists()] == []


@pytest.mark.parametrize(("version", "compiles"), [((3, 12, 9), False), ((3, 13, 0), True)])
def test_run_brings_a_compiler_and_headers_where_rtmidi_has_no_wheel(run, monkeypatch, version, compiles):
    exists = Path.exists
    monkeypatch.setattr(Path, "exists", lambda path: path.suffix != ".h" and exists(path))
    monkeypatch.setattr(sys, "version_info", version)
    before_pip = run("list").partition("pip install")[0].split()
    for package in ("g++", "pkg-config", "python3-dev", "libasound2-dev", "libjack-jackd2-dev"):
        assert (package in before_pip) == compiles
    assert "apt-get" not in run("list")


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
