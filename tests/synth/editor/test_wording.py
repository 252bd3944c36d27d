"""Errors in the page's words."""

import ast
import re
from pathlib import Path

import pytest

from dsp.parameter_info import parameters_of, tags_of
from effects import EFFECTS
from engines import ENGINES
from synth import SynthError
from synth.editor.wording import in_page_words, reworded, worded_schema
from synth.model.instrument import Instrument
from synth.model.session import Part, Session
from synth.parameters import paths
from synth.validation.problems import validated

ROOT = Path(__file__).parents[3]
JARGON = re.compile(r"`|--\w|\b[a-z]+_[a-z]+|\b[a-z]+\.(\d|[a-z]+\.)|cannot set")
SOUND = {
    "layers": [{"engine": "add", "voices": [{}, {}], "filter": {}}, {"engine": "pad"}],
    "effects": [{"type": "reverb"}, {"type": "echo"}],
}


def refusal(instrument, path, value):
    """What the page is told when it sets something in the first part's instrument."""
    with pytest.raises(SynthError) as error:
        paths.changed(instrument, path.split("."), value, f"parts.0.instrument.{path}")
    return in_page_words(str(error.value), Session(parts=(Part(instrument=instrument),)))


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("layers.0.filter.cutoff_hz", -3, "Layer 1 › Filter › Cutoff: must be a number from 0.1 to 1000000, not “-3”"),
        ("effects.1.mix", 2, "Echo 2 › Mix: must be a number from 0% to 100%, not 200%"),
        ("layers.0.voices.0.waveform_of", 1, "Layer 1 › Voice 1 › Waveform of must be an earlier voice"),
        ("layers.1.keys", [80, 20], "Layer 2 › Keys: the lowest cannot be above the highest"),
        ("layers.1.wave", "white_noise", "set Mode to Continuous"),
        ("layers.1.tables.lowest_hz", 19999, "Layer 2 › Tables › Lowest"),
        ("modulation.0", {"source": "wheel", "target": "layers.1.bandwidth_cents"}, "Layer 2 › Bandwidth cannot move"),
    ],
)
def test_a_refused_edit_names_its_control(path, value, words):
    said = refusal(validated(Instrument, SOUND), path, value)
    assert words in said
    assert not JARGON.search(said)


@pytest.mark.parametrize("model", [*ENGINES, *EFFECTS], ids=lambda model: model.__name__)
def test_every_number_of_every_engine_and_effect_is_refused_by_its_label(model):
    group = "layers" if model in ENGINES else "effects"
    instrument = validated(Instrument, SOUND).model_copy(update={group: (model.model_construct(**tags_of(model)),)})
    for key, info in parameters_of(model).items():
        if info.high is not None:
            said = refusal(instrument, f"{group}.0.{key}", info.high + 1)
            assert f" 1 › {info.label}: must be" in said
            assert not JARGON.search(said)


def written_messages():
    """The text of every refusal by a model, with 1 for whatever is filled in."""
    folders = "dsp", "effects", "engines", "synth/model"
    for file in (file for folder in folders for file in (ROOT / folder).rglob("*.py")):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "ValueError" and node.args:
                pieces = getattr(node.args[0], "values", node.args[:1])
                yield "".join(str(each.value) if isinstance(each, ast.Constant) else "1" for each in pieces)


def test_no_refusal_by_a_model_keeps_a_key_or_a_flag():
    whole = [text for text in written_messages() if not re.search(r"\.1\.1|^1\.1", text)]
    assert len(whole) > 40
    assert [said for text in whole if JARGON.search(said := in_page_words(text, Session()))] == []


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a.wav: its rate is low; --rate converts it", "a.wav: its rate is low; convert it in an audio editor first"),
        ("zone 0: cannot find the root of my_kick.wav: it is noise. Give its `root_key`, or write `pitched: false`",
         "zone 1: cannot find the root of my_kick.wav: it is noise. Give its Root key, or switch Pitched off"),
        ("my pad.yaml, line 8: layers.0.amp_envelope.sustain: must be a number from 0 to 1, not `80`",
         "my pad.yaml, line 8: Layer 1 › Amp envelope › Sustain: must be a number from 0 to 1, not “80”"),
        ("cannot set parts.2.transpose: parts.2.transpose: must be 1", "Part 3 › Transpose: must be 1"),
        ("there is no preset named `pan`", "there is no preset named “pan”"),
        ("cutoff_hz.wav: this is not a text file", None),
        ("Exported /music/root_key/take_2.wav", None),
        ("name is missing", None),
    ],
)  # fmt: skip
def test_advice_for_files_and_commands_is_reworded_and_users_names_stay(text, words):
    assert in_page_words(text, Session()) == (words or text)


def test_descriptions_name_other_controls_by_their_labels():
    models = worded_schema()["models"]
    about = {(name, field["name"]): field["about"] for name, model in models.items() for field in model["fields"]}
    assert about["Echo", "sync"].endswith("in place of Delay.")
    assert [text for text in about.values() if JARGON.search(text) or "null" in text] == []


def test_errors_warnings_and_notices_are_reworded_in_any_message_and_nothing_else_is():
    text, words = "give its `root_key`", "give its Root key"
    body = {"audio": {"error": text, "result": {"warnings": [text], "name": text}}, "text": text}
    expected = {"audio": {"error": words, "result": {"warnings": [words], "name": text}}, "text": text}
    assert reworded("audio_file", body, Session) == expected
    assert reworded("notice", {"text": text}, Session) == {"text": words}
