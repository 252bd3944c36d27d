"""Someone who follows a page from top to bottom, in an empty folder, with a terminal and a Python prompt."""

import glob
import multiprocessing
import os
import re
import shlex
import signal
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import matplotlib

from dsp.native import object_cache
from tests.docs import inputs, programs
from tests.docs.pages import blocks
from tests.waiting import eventually

PATIENCE_S = 180  # a cold cache compiles kernels on the way

# Commands that start so are not run.
EXCEPTIONS = {
    "python3 run test": "it runs these tests",
    "python3 run lock": "it asks the package index, and rewrites the lock file",
    "pip install .": "it needs the package index; test_package.py installs the wheel",
    "python -m synth.manual.reference": "it rewrites a page of the checkout; test_reference.py calls the same code",
    "python -m benchmarks": "each measures for minutes",
    "ssh ": "it needs a second machine",
}

processes = multiprocessing.get_context("forkserver")
processes.set_forkserver_preload(["tests.docs.warm"])

_NEEDS_SHELL = re.compile(r"[|&;<>$`]")
_WARNING = re.compile(r"^warning: (?!.*(dropout|overload)).*", re.MULTILINE)  # a shared machine stalls


class Reader(ExitStack):
    """A command that plays live goes on until the next `halosynth`, so that Python blocks can talk to it."""

    def __init__(self, home, variables):
        super().__init__()
        self._folder, self._log, self._playing = home / "music", home / "log", None
        self._folder.mkdir()
        self._variables = _environment(home) | variables
        self._prompt = ProcessPoolExecutor(1, processes, programs.enter, (self._folder, self._variables))
        self.enter_context(self._prompt)

    def follow(self, page):
        for block in blocks(page):
            try:
                self._try(block, page)
            except Exception as error:
                raise AssertionError(f"{page.name}, line {block.line}: {error!r}\n{block.text}") from error
        self._stop_playing()

    def _try(self, block, page):
        inputs.provide(block.text, self._folder)
        if block.kind == "sh":
            for command in block.commands():
                if not command.startswith(tuple(EXCEPTIONS)):
                    self._type(command)
        elif block.kind == "python":
            self._prompt.submit(programs.python, block.text, str(page), block.line).result(PATIENCE_S)
        elif block.kind == "yaml":
            self._prompt.submit(programs.yaml_file, block.text).result(PATIENCE_S)
        else:
            assert block.kind == "text", "mark the block as sh, python, yaml or text"

    def _type(self, command):
        # The script would install into the checkout first. test_setup.py shows that it then runs the same command.
        command = re.sub(r"^python3 run(?= |$)", "halosynth", command + " demo" * (command == "python3 run"))
        if command.startswith("halosynth "):
            self._stop_playing()
        if command.startswith("halosynth ") and not _NEEDS_SHELL.search(command):
            self._halosynth([each for word in shlex.split(command)[1:] for each in self._expanded(word)])
            return
        assert not re.search("halosynth (play|edit)", command), "a live command needs a line of its own"
        options = {"cwd": self._folder, "env": self._variables, "stdin": subprocess.DEVNULL, "timeout": PATIENCE_S}
        shell = subprocess.run(["bash", "-eo", "pipefail", "-c", command], capture_output=True, text=True, **options)
        _check(command, shell.returncode, shell.stdout + shell.stderr)

    def _expanded(self, word):
        word = re.sub("^~", self._variables["HOME"], word)
        return sorted(glob.glob(word, root_dir=self._folder)) or [word]  # noqa: PTH207 (`Path.glob` takes no `/usr`)

    def _halosynth(self, arguments):
        self._log.write_text("")
        is_playing, command = processes.RawValue("b"), shlex.join(arguments)
        surroundings = self._folder, self._variables, self._log, is_playing
        process = processes.Process(target=programs.halosynth, args=(arguments, *surroundings))
        process.start()
        self.callback(process.kill)

        def has_started():
            return is_playing.value or re.search(r"played by the page.*Editor: ", self._log.read_text(), re.DOTALL)

        eventually(lambda: not process.is_alive() or has_started(), PATIENCE_S)
        if has_started():
            self._playing = command, process
        else:
            _check(command, process.exitcode, self._log.read_text())
            assert arguments[0] not in ("play", "edit"), f"`{command}` ended by itself"

    def _stop_playing(self):
        if self._playing:
            (command, process), self._playing = self._playing, None
            assert process.is_alive(), f"`{command}` ended by itself:\n{self._log.read_text()}"
            os.kill(process.pid, signal.SIGINT)
            process.join(PATIENCE_S)
            _check(command, process.exitcode, self._log.read_text())


def _check(command, status, said):
    assert status == 0, f"`{command}` gave {status}:\n{said}"
    assert not _WARNING.search(said), f"`{command}` warned:\n{said}"


def _environment(home):
    """No settings, presets or browser, but the caches that exist."""
    kept = {name: value for name, value in os.environ.items() if not re.match("XDG_|(WAYLAND_)?DISPLAY", name)}
    return kept | {
        "HOME": str(home),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "HALOSYNTH_CACHE_DIR": str(object_cache.folder().parent),
        "MPLCONFIGDIR": matplotlib.get_cachedir(),
        "MPLBACKEND": "agg",
    }
