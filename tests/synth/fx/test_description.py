from pathlib import Path

import pytest

from effects.echo import Echo
from effects.hall import Hall
from effects.reverb import Reverb
from synth import SynthError
from synth.formats import documents
from synth.fx.description import effects_of
from synth.library import catalog

CHAIN = (Echo(delay_s=0.25, sync="1/8."), Reverb(time_s=3, mix=0.5))
LIST = "- {type: echo, delay_s: 0.25, sync: 1/8.}\n- {type: reverb, time_s: 3, mix: 0.5}\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("my chain.yaml").write_text(LIST, "utf-16")
    Path("named.yaml").write_text(f"name: Mine\neffects:\n{LIST}")
    Path("whole.yaml").write_text(f"layers: [{{engine: add}}]\neffects:\n{LIST}")
    Path("one.yaml").write_text("type: echo\ndelay_s: 0.25\n")
    Path("bad.yaml").write_text("- type: echo\n- type: reverb\n  time: 3\n")
    Path("empty.yaml").touch()
    Path("dry.yaml").write_text("layers: [{engine: add}]")
    Path("session.yaml").write_text("parts: []")


@pytest.mark.parametrize(
    "description",
    [
        "echo delay_s=0.25 sync=1/8. reverb time_s=3 mix=0.5",
        ["echo", "delay_s=0.25", "sync=1/8.", "Reverb", "time-s=3", "mix=.5"],
        ["echo:delay_s=0.25,sync=1/8.", "reverb:time_s=3, mix=0.5"],
        ["{type: echo, delay_s: 0.25, sync: 1/8.}", "[{type: reverb, time_s: 3}]", "mix=0.5"],
        [{"type": "echo", "delay_s": 0.25, "sync": "1/8."}, CHAIN[1]],
        "my chain.yaml",
        Path("named.yaml"),
        "whole",
        "one.yaml sync=1/8. reverb time_s=3 mix=0.5",
    ],
)
def test_there_are_many_ways_to_say_one_chain(description):
    assert effects_of(description) == CHAIN


def test_keys_reach_into_groups_and_lists():
    eq, fuzz = effects_of("eq bands=[{type: peak, q: 2}] bands.0.gain_db=-4 distortion shaper.drive=0.9")
    assert ([(band.q, band.gain_db) for band in eq.bands], fuzz.shaper.drive) == ([(2, -4)], 0.9)


def test_a_whole_number_is_a_note_value_where_the_key_wants_one():
    (echo,) = effects_of("echo sync=2 gain_db=-2")
    assert (echo.sync, echo.gain_db) == ("2", -2)


def test_a_named_preset_is_the_start_that_keys_change():
    expected = Hall.model_validate({"preset": "cathedral", "mix": 0.9})
    assert expected.time_s > Hall().time_s
    assert effects_of("hall:Cathedral mix=0.9") == effects_of("hall mix=0.9 preset=cathedral") == (expected,)


def test_an_instruments_name_stands_for_its_effects():
    assert effects_of("saw-lead") == documents.read(catalog.resolve("saw-lead")).effects != ()


@pytest.mark.parametrize(
    ("description", "reason"),
    [
        ("revreb", "no effect, preset or file named `revreb`; did you mean `reverb`"),
        ("echo reverb time=3", r"effect 2 \(reverb\): time: there is no such key; did you mean `time_s`"),
        ("hall:cathedrale", "did you mean `cathedral`"),
        ("reverb mix=2", "mix: must be a number from 0 to 1, not `2`"),
        ("reverb mix=0,3", "decimal comma"),
        ("reverb mix=", "mix: must be a number from 0 to 1, not empty"),
        ("mix=1 reverb", "must follow the effect"),
        ("eq bands=[{", "not valid YAML"),
        ("eq bands.7.q=1", "bands.7.q"),
        ("bad.yaml", "bad.yaml, line 3: effects.1.time"),
        ("empty.yaml", "empty"),
        ("gone.yaml", "no such file"),
        ("dry.yaml", "has no effects"),
        ("session.yaml", "is a session"),
        ([{"mix": 1}], "effect 1: type: this is missing"),
        (None, "not as `None`"),
        ("eq " * 65, "at most 64"),
    ],
)
def test_a_mistake_is_explained(description, reason):
    with pytest.raises(SynthError, match=reason):
        effects_of(description)
