"""The kernel cache while the source is edited, in a copy of `dsp` that has a small kernel of its own."""

import os
import shutil
import subprocess
import sys

import pytest

from dsp.native.sources import CHANGED
from tests.needs import ROOT

LAYOUT = "from dsp.native.records import FLOAT, record\nPAIR = record(first=FLOAT, second=FLOAT)\n"
KERNEL = """
from dsp.layout import PAIR
from dsp.native.kernel import kernel

@kernel(PAIR, PAIR, PAIR)
def mark(patch, state, block):
    block.first = 1
"""
PROLOGUE = """
import importlib, pathlib, time, numpy
from dsp.native import object_cache

def edit(name="layout", old="first=FLOAT, second=FLOAT", new="second=FLOAT, first=FLOAT, third=FLOAT"):
    file = pathlib.Path(f"dsp/{name}.py")
    time.sleep(0.02)  # the clock of file times is coarse
    file.write_text(file.read_text().replace(old, new))

def play():
    from dsp.probe import PAIR, mark
    block = numpy.zeros((), PAIR)
    try:
        mark(block, block, block)
    except RuntimeError as error:
        print(error)
    else:
        print(block["first"], block["second"])
"""
RIGHT = "1.0 0.0"


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "dsp", tmp_path / "dsp")
    (tmp_path / "dsp" / "layout.py").write_text(LAYOUT)
    (tmp_path / "dsp" / "probe.py").write_text(KERNEL)
    environment = os.environ | {"HALOSYNTH_CACHE_DIR": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path)}

    def run(script):
        command = [sys.executable, "-c", PROLOGUE + script]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True).strip()

    return run


def test_a_running_program_keeps_the_code_of_what_it_imported_and_the_next_gets_the_new(run, tmp_path):
    assert run("play()") == RIGHT
    assert run("import dsp.probe; edit(); play()") == RIGHT
    assert len(list(tmp_path.rglob("*.o"))) == 1
    assert run("play()") == RIGHT
    assert len(list(tmp_path.rglob("*.o"))) == 2


@pytest.mark.parametrize(
    "script",
    [
        "import dsp.probe; edit()",
        "import dsp.layout; edit()",
        "import dsp.probe; edit(); importlib.reload(dsp.layout); importlib.reload(dsp.probe)",
    ],
    ids=["before its first use", "before the kernel is imported", "and reloaded"],
)
def test_a_source_that_has_changed_since_it_was_imported_is_not_compiled(run, tmp_path, script):
    assert run(f"{script}; play()").endswith(CHANGED)
    assert not list(tmp_path.rglob("*.o"))


def test_the_key_ignores_other_files_and_times_in_the_future(run, tmp_path):
    show = "import dsp.probe; print(object_cache.build_key('dsp.probe.mark'))"
    before = run(f"edit('limiter', 'import', 'import '); {show}")
    os.utime(tmp_path / "dsp" / "layout.py", (2**31 - 1, 2**31 - 1))
    (tmp_path / "dsp" / "limiter.py").write_text("")
    assert run(show) == before
