import signal
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from synth import cli
from tests.command import SINE
from tests.songs import TICKS_PER_S, midi_file, track


class Result(NamedTuple):
    status: int
    said: str
    complained: str


@pytest.fixture(autouse=True)
def installer(tmp_path, monkeypatch):
    """The current folder, with a preset and a song: key 69 for a second, after a program change."""
    monkeypatch.chdir(tmp_path)
    Path("sine.yaml").write_text(SINE)
    Path("song.mid").write_bytes(midi_file(track((0, "C0 51"), (0, "90 45 64"), (TICKS_PER_S, "80 45 00"))))


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs `halosynth` in this process, which is quicker than starting one."""
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def command(*arguments):
        cli.console.warn.cache_clear()
        monkeypatch.setattr(sys, "argv", ["halosynth", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            cli.main()
        return Result(ending.value.code, *capsys.readouterr())

    return command
