import itertools
import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from synth import Synth
from synth.formats import documents
from synth.manual import reference
from synth.manual.starter import engines_by_name
from tests.sound import RATE, band_rms, control, db, on, rms


@pytest.fixture(scope="module")
def validator():
    return jsonschema.Draft202012Validator(reference.json_schema())


def note(wheel):
    synth = Synth(RATE, seed=1)
    synth.load("my-sound.yaml")
    synth.send(control(1, wheel))
    synth.send(on(60, 100))
    return synth.render(0.4)


@pytest.mark.parametrize("engine", engines_by_name())
def test_each_engines_preset_plays_and_explains_every_key(command, validator, engine):
    assert command("new", "--engine", engine).status == 0
    text = Path("my-sound.yaml").read_text()
    (layer,) = documents.read("my-sound.yaml").layers
    assert layer.engine == engine
    validator.validate(yaml.safe_load(text))
    lines = text.splitlines()
    assert max(map(len, lines)) <= 120
    assert all(
        "  # " in line or "# " in above for above, line in itertools.pairwise(lines) if re.match(r" *[-\w]", line)
    )
    assert set(type(layer).model_fields) <= set(re.findall(r"\w+", text))
    plain = note(wheel=0)
    assert -32 < db(rms(plain[: RATE // 5])) < -18
    assert band_rms(note(wheel=127), 1500, 20000) > 1.2 * band_rms(plain, 1500, 20000)


@pytest.mark.parametrize(
    ("given", "written", "name"),
    [
        ("big-lead", "big-lead.yaml", "Big lead"),
        ("#1: yes.YML", "#1: yes.YML", "#1: yes"),
        ("é\nx", "é\nx.yaml", "É x"),
    ],
)
def test_it_is_named_after_its_file(command, given, written, name):
    assert command("new", given, "-e", "SUB").status == 0
    assert documents.read(written).name == name


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("new sine.yaml", "exists already"),
        ("new sine", "exists already"),
        ("new link.yaml", "exists already"),
        ("new song.mid", "must end in .yaml"),
        ("new .", "this is a folder"),
        ("new nowhere/x.yaml", "no folder nowhere"),
        (f"new {'x' * 300}", "too long"),
        ("new --engine padd", "did you mean `pad`?"),
        ("schema -o sine.yaml", "must end in .json"),
    ],
)
def test_nothing_is_overwritten_or_left_behind(command, arguments, reason):
    Path("link.yaml").symlink_to("absent.yaml")
    before = {path: path.is_file() and path.read_bytes() for path in Path().iterdir()}
    result = command(*arguments.split())
    assert (result.status, result.said) == (1, "")
    assert reason in result.complained
    assert {path: path.is_file() and path.read_bytes() for path in Path().iterdir()} == before


def test_it_names_the_schema_once_that_is_beside_it(command):
    command("new", "first")
    assert "$schema" not in Path("first.yaml").read_text()
    (advice,) = re.findall(r"`halosynth (schema .*?)`", Path("first.yaml").read_text())
    line = command(*advice.split()).said.splitlines()[-1]
    command("new", "second")
    assert Path("second.yaml").read_text().startswith(f"{line}\n")
    named = Path(line.removeprefix("# yaml-language-server: $schema="))
    assert json.loads(named.read_text()) == json.loads(command("schema").said)


@pytest.mark.parametrize(
    ("text", "is_valid"),
    [("{}", False), ("name: x", False), ("master: {mpe: true}", True), ("parts: [{instrument: mine.yaml}]", True)],
)
def test_the_schema_takes_for_a_session_only_what_the_reader_does(command, validator, text, is_valid):
    Path("mine.yaml").write_text("layers: [{engine: add}]")
    Path("file.yaml").write_text(text)
    assert validator.is_valid(yaml.safe_load(text)) == (command("show", "file.yaml").status == 0) == is_valid
