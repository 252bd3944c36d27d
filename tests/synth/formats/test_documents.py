import re

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from synth.errors import SynthError, SynthWarning
from synth.formats import documents
from synth.formats.yaml_reader import parse_yaml
from synth.formats.yaml_writer import yaml_text
from synth.library import catalog
from synth.model.instrument import Instrument
from synth.model.session import Session
from synth.validation.problems import validated

LAYER = "layers:\n  - engine: add\n    "


@pytest.fixture
def read(tmp_path):
    def read(text, name="sound.yaml"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return catalog.read(tmp_path / name)

    return read


@pytest.mark.parametrize(
    ("written", "clean"),
    [
        ("filter: {cutoff_hz: 1e3}", "filter: {cutoff_hz: 1000}"),
        ('filter: {cutoff_hz: " 1000"}', "filter: {cutoff_hz: 1000}"),
        ("Filter: {Type: High-Pass, CUTOFF HZ: 010}", "filter: {type: highpass, cutoff_hz: 10}"),
        ("volume_db: \N{MINUS SIGN}3", "volume_db: -3"),
        ("muted:\N{NO-BREAK SPACE}true", "muted: true"),
        ("muted: On", "muted: true"),
        ("filter: off", "filter: null"),
        ("amp_envelope:", "muted: false"),
        ("name: off", 'name: "off"'),
        ("name: 1.10", 'name: "1.10"'),
        ("keys: [0,59]", "keys: [0, 59]"),
        ("voices: [&a {wave: saw}, {<<: *a, pan: 1}]", "voices: [{wave: saw}, {wave: saw, pan: 1}]"),
    ],
)
def test_forgives_what_is_unambiguous(read, written, clean):
    assert read(LAYER + written) == Instrument.model_validate(yaml.safe_load(LAYER + clean))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LAYER + "pan: 2", "line 3: layers.0.pan: must be a number from -1 to 1, not `2`"),
        (LAYER + "pan: true", "line 3: layers.0.pan: must be a number from -1 to 1, not `true`"),
        (LAYER + "pan: 1e999", "line 3: layers.0.pan: must be a number from -1 to 1"),
        (LAYER + "pan: 0:1", "line 3: layers.0.pan: must be a number"),
        (LAYER + "pan:", "line 3: layers.0.pan: must be a number from -1 to 1, not empty"),
        (LAYER + "pan: 0,5", "for a decimal comma write `0.5`"),
        (LAYER + "punch: {time_s: 0,5}", "line 3: `0,5` has a decimal comma"),
        (LAYER + "voices: [{harmonics: [1, 0,5]}]", "line 3: `0,5` has a decimal comma"),
        (
            LAYER + "filter:\n      cutoff: 9",
            "line 4: layers.0.filter.cutoff: there is no such key; did you mean `cutoff_hz`?",
        ),
        (LAYER + "filter: {q:2}", "put a space after the colon"),
        (LAYER + "voices: [{wave: sqare}]", "not `sqare`; did you mean `square`?"),
        (LAYER + "voices: [{unison: 2.5}]", "unison: must be a whole number from 1 to"),
        (LAYER + "voices: {wave: saw}", "layers.0.voices: must be a list of 1 to 16 items, not a map"),
        (LAYER + "keys: [60, 200]", "layers.0.keys.1: must be a whole number from 0 to 127"),
        (LAYER + "keys: [60]", "layers.0.keys: must be a list of 2 items"),
        (LAYER + "keys: [60, 50]", "line 3: layers.0.keys: the lowest comes first"),
        (LAYER + "voices:\n      - {}\n      - waveform_of: 1", "line 5: layers.0: voices.1.waveform_of must be"),
        (LAYER + "pan: 0\n    Pan: 1", "line 4: the key `Pan` repeats the one on line 3"),
        ("layers:\n\t- engine: add", "line 2: there is a tab"),
        ("layers: [{engine: padd}]", "layers.0.engine: must be one of add, sub, pad"),
        ("layers: [{engin: add}]", "layers.0.engine: this is missing"),
        ("layers: [{Engine: ADD}]\neffects: [{type: reverbb}]", "line 2: effects.0.type: must be one of reverb"),
        ("layer: [{engine: add}]", "line 1: layer: there is no such key; did you mean `layers`?"),
        ("name: Empty", "layers: this is missing"),
        ("format: 2\nsparkle: 1", "line 1: format: 2 is newer"),
        ("parts:\n  - {}\n  - instrument: absent.yaml", "line 3: parts.1.instrument: "),
        ("parts: [{instrument: {layers: [{engine: add, pan: 3}]}}]", "parts.0.instrument.layers.0.pan: must be"),
        ("insertion_effects: [{part: mastr}]", "must be a whole number from 0 to 15 or master, not `mastr`"),
        ("", "the file is empty"),
        ("just words", "not an instrument or a session"),
        ("layers: [{engine: add}", "not valid YAML"),
        ("name: a\n---\nname: b", "line 3: a second YAML document"),
        ("name: a\nauthor: \a", "line 2: the control character U+0007"),
        ("name: !!python/name:os.getcwd", "tag"),
        ("layers: &a [*a]", "the alias `a`"),
        pytest.param("layers: " + "[" * 100_000, "limit of 32 levels", id="deep"),
        pytest.param("#" * 4_200_000, "limit of 4 MB", id="large"),
        pytest.param(
            "a0: &a0 [1]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12)),
            "limit of 300,000 values",
            id="aliases",
        ),
    ],
)
def test_names_the_mistake_once(read, text, message):
    with pytest.raises(SynthError, match=rf"sound\.yaml.*{re.escape(message)}") as caught:
        read(text)
    assert "\n" not in str(caught.value)


def test_several_mistakes_come_in_the_order_of_their_lines(read):
    with pytest.raises(SynthError) as caught:
        read(LAYER + "pan: 2\n    bogus: 1\nvolume_db: loud")
    assert re.findall(r"line (\d)", str(caught.value)) == ["3", "4", "5"]


def test_a_flood_of_mistakes_is_cut_short(read):
    with pytest.raises(SynthError, match=r"^(.*no such key.*\n){5}and more$"):
        read("".join(f"key{number}: 1\n" for number in range(5000)) + LAYER)


def test_data_from_python_is_checked_the_same_way():
    layer = {"engine": "add", "pan": np.float32(0.5), "voices": [{"harmonics": np.ones(2)}]}
    assert validated(Instrument, {"layers": [layer]}).layers[0].voices[0].harmonics == (1, 1)
    with pytest.raises(SynthError, match=r"^set: layers\.0\.pan: must be a number from -1 to 1, not `true`$"):
        validated(Instrument, {"layers": [layer | {"pan": True}]}, where="set")


def test_the_content_decides_the_kind_and_names_stay_names(read):
    read("layers: [{engine: sub}]", "my sound.yml")
    assert read("parts: [{instrument: my sound.yml}]", "gig.txt").parts[0].instrument == "my sound.yml"


def test_a_guessed_code_page_is_mentioned(tmp_path):
    (tmp_path / "old.yaml").write_bytes("name: Flûte ".encode() + b"\xe0\nlayers: [{engine: add}]")
    with pytest.warns(SynthWarning, match="Windows-1252"):
        assert documents.read(tmp_path / "old.yaml").name == "Flûte à"


def test_writes_only_what_differs(read, tmp_path):
    text = """format: 1
name: "On"
layers:
  - engine: add
    amp_envelope: {attack_s: 1.0e-05}
    filter: {type: lowpass}
    voices:
      - {wave: saw, harmonics: [1, 0.5]}
      - {}
effects:
  - {type: echo}
"""
    documents.write(read(text + "volume_db: 0"), tmp_path / "out.yaml")
    assert (tmp_path / "out.yaml").read_text() == text


@pytest.mark.parametrize(
    ("data", "text"),
    [({}, "parts: []"), ({"parts": [{}, {"pan": 1}, {}]}, "parts:\n  - {}\n  - {pan: 1}")],
)
def test_a_session_drops_its_trailing_default_parts(read, data, text):
    session = Session.model_validate(data)
    assert documents.as_yaml(session) == f"format: 1\n{text}\n"
    assert read(documents.as_yaml(session)) == session


@settings(max_examples=200, deadline=None, derandomize=True)
@given(st.text(), st.lists(st.floats(-1e15, 1e15), max_size=30))
def test_any_text_and_numbers_read_back(text, numbers):
    data = {"name": text, "flow": [{"name": text}], "numbers": numbers}
    assert parse_yaml(yaml_text(data), "").value == yaml.safe_load(yaml_text(data)) == data


def test_a_name_from_a_file_name_that_is_no_text_is_read_back(tmp_path):
    name = "caf\udce9"  # as Python sees a file name in Latin-1
    instrument = validated(Instrument, {"name": name, "layers": [{"engine": "add"}]})
    documents.write(instrument, tmp_path / "sound.yaml")
    assert documents.read(tmp_path / "sound.yaml") == instrument


def test_a_missing_recording_in_such_a_folder_is_a_clear_error(tmp_path):
    with pytest.raises(SynthError, match="there is no file"):
        validated(Instrument, {"layers": [{"engine": "morph", "analysis": "gone"}]}, folder=tmp_path / "caf\udce9")
