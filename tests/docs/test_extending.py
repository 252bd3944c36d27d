"""The steps for adding an effect and an engine, taken in a copy of the source."""

import re
import shutil

import pytest
import soundfile

from tests.command import halosynth
from tests.docs.inputs import provide
from tests.docs.pages import blocks
from tests.needs import ROOT
from tests.sound import rms

PRESET = """
layers: [{engine: bent}]
effects: [{type: lean, amount: 1, mix: 1}]
modulation: [{source: velocity, target: layers.0.bend, amount: 0.2}]
"""


def register(registry, module, name):
    text, count = re.subn(r"\)\n\Z", f"    {name},\n)\n", registry.read_text())
    assert count == 1
    registry.write_text(text.replace("\nfrom ", f"\nfrom {module} import {name}\nfrom ", 1))


@pytest.mark.parametrize("page", ["docs/architecture.md", "tests/stored/0.1.0/extending.md"])
def test_one_file_and_one_entry_are_enough(page, tmp_path):
    for package in ("dsp", "effects", "engines", "presets", "synth"):
        shutil.copytree(ROOT / package, tmp_path / package)
    for block in blocks(ROOT / page):
        if found := re.match(r"# (\w+)/(\w+)\.py\n.*\nclass (\w+)", block.text, re.DOTALL):
            package, module, name = found.groups()
            (tmp_path / package / f"{module}.py").write_text(block.text)
            register(tmp_path / package / "__init__.py", f"{package}.{module}", name)
    (tmp_path / "new.yaml").write_text(PRESET)
    provide("song.mid", tmp_path)
    result = halosynth("render", "song.mid", "--preset", "new.yaml", "--bits", 32, cwd=tmp_path)
    assert result.returncode == 0
    assert re.fullmatch(r"(Compiling for .*\n(  [\w.]+\n)+)?", result.stderr), result.stderr
    audio, _ = soundfile.read(tmp_path / "song.wav")
    assert rms(audio[:, 0]) < 1e-6 < 0.01 < rms(audio[:, 1])
