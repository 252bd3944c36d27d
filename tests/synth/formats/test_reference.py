import re

import jsonschema
import pytest
import yaml

from synth.library import catalog
from synth.manual import reference
from synth.model.session import Session


@pytest.fixture(scope="module")
def schema():
    return reference.json_schema()


@pytest.fixture(scope="module")
def sections():
    return {text.partition("\n")[0]: text for text in reference.page().split("\n## ")[1:]}


def test_the_page_is_not_stale():
    is_fresh = reference.PAGE.read_text(encoding="utf-8") == reference.page()
    assert is_fresh, "run python -m synth.manual.reference"


def test_every_link_leads_to_one_section(sections):
    assert reference.page().count("\n## ") == len(sections)
    assert set(re.findall(r"\]\(#(.*?)\)", reference.page())) == {name.lower().replace(" ", "-") for name in sections}


def test_every_key_is_in_its_section_or_in_one_that_it_shares(schema, sections):
    by_class = {title.replace(" ", "").lower(): text for title, text in sections.items()}
    for name, definition in schema["$defs"].items():
        text = by_class[name.lower()]
        shared = re.findall(r"\[(.*?)\]", "".join(re.findall("It also has.*", text)))
        text += "".join(sections[title] for title in shared)
        assert [key for key in definition["properties"] if f"| `{key}` |" not in text] == []


def test_rows(sections):
    assert "| `cutoff_hz` | 0.1 to 1000000 | `20000` | live |" in sections["Filter"]
    assert "| `stages` | 1 to 6, whole | `1` | baked |" in sections["Filter"]
    assert "| `reach` | 1 to 64 | `4` | baked |" in sections["Profile"]  # as its group is
    assert "| `size` | `16384`, " in sections["Tables"]
    assert "`rate_hz`" not in sections["Pitch LFO"]


def test_the_schema_takes_the_factory_presets_and_a_session(schema):
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    validator.validate(Session(parts=[{"instrument": "warm-choir"}]).model_dump(mode="json"))
    for entry in catalog.entries():
        if catalog.factory_name(entry.path):
            validator.validate(yaml.safe_load(entry.path.read_text(encoding="utf-8")))


def test_a_knob_is_described_alike_on_the_page_and_in_the_schema(schema, sections):
    assert "| `time_s` | 0 to 60 | `0.15` | live | 0 to 10, cube |" in sections["Portamento"]
    expected = {"title": "Time", "unit": "s", "useful_range": [0, 10], "curve": "cube", "maximum": 60}
    assert expected.items() <= schema["$defs"]["Portamento"]["properties"]["time_s"].items()


@pytest.mark.parametrize(
    "layer", [{"engine": "fog"}, {}, {"engine": "add", "pan": 2}, {"engine": "sub", "harmonics": [-1]}, {"cutof": 1}]
)
def test_the_schema_finds_mistakes(schema, layer):
    assert not jsonschema.Draft202012Validator(schema).is_valid({"layers": [layer]})
