"""What users stored with release 0.1.0 opens whole, and keeps its sound."""

import gzip
import json
import sys
from pathlib import Path

import numpy as np
import pytest

from synth import Synth
from synth.editor import autosave
from synth.library import catalog, user_banks
from synth.library.settings import read_settings
from tests.sound import control
from tests.stored.measures import fingerprint, opened, values

HOME = Path(__file__).resolve().parent / "0.1.0"
MEASURED = json.loads(gzip.decompress((HOME / "measured.json.gz").read_bytes()))


def lost(old, new, path=""):
    """The paths at which `new` differs. It may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [each for key in old for each in lost(old[key], new.get(key, "absent"), f"{path}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [
            each for index, pair in enumerate(zip(old, new, strict=True)) for each in lost(*pair, f"{path}.{index}")
        ]
    return [] if old == new else [f"{path}: {old} is now {new}"]


def excess_db(name, synth):
    """By how much each measure is further off than 1 dB and five times its deviation from seed to seed."""
    stored = MEASURED[name]
    return np.abs(fingerprint(synth) - stored["mean_db"]) - 1 - 5 * np.array(stored["deviation_db"])


@pytest.mark.filterwarnings("error::synth.errors.SynthWarning")
@pytest.mark.parametrize("name", MEASURED)
def test_it_opens_whole_and_keeps_its_sound(name):
    synth, stored = opened(HOME / name, seed=100), MEASURED[name]["values"]
    assert lost(stored, values(synth, is_session="parts" in stored)) == []
    assert excess_db(name, synth).max() <= 0


@pytest.mark.parametrize("name", [name for name in MEASURED if name.startswith("effect-")])
def test_the_measures_notice_an_effect_that_is_gone(name):
    synth = opened(HOME / name)
    synth.set("parts.0.effects.0.bypass", True)
    assert excess_db(name, synth).max() > 0


@pytest.mark.parametrize("name", [name for name in MEASURED if not name.startswith("effect-")])
def test_the_measures_notice_another_level(name):
    synth = opened(HOME / name)
    synth.set("master.volume_db", synth.get("master.volume_db") - 6)
    assert excess_db(name, synth).max() > 0


def test_the_sessions_knobs_keep_their_ranges_and_its_footswitch_steps_through_its_set_list():
    synth = opened(HOME / "session.yaml")
    for position, expected in (0, (-60, 60)), (127, (6, 180)):
        for number in 21, 22:
            synth.send(control(number, position))
        synth.render(0.01)
        assert (synth.get("parts.2.volume_db"), synth.get("master.tempo_bpm")) == pytest.approx(expected)
    assert synth.file_of(0).name == "recorded.yaml"
    synth.send(control(80, 127))
    synth.render(0.01)
    assert synth.file_of(0).name == "analysed.yaml"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a variable move these folders")
def test_settings_banks_favourites_and_unsaved_work_are_found(monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(HOME / "data"))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(HOME / "config"))
    settings = {"device": "USB", "midi": ("keys",), "rate": 44100, "buffer": 128, "bank_folders": ("x",)}
    assert lost(settings, read_settings().model_dump()) == []
    assert user_banks.favourites() == ["user/stage/echo-lead"]
    assert catalog.program(100, 1, 0) == (catalog.resolve("user/stage/echo-lead"), True)
    unsaved = {HOME / name for name in MEASURED if ".unsaved/" in name}
    rows = autosave.Listing().read()
    assert ({row.files[0] for row in rows}, len(unsaved)) == (unsaved, 2)
    assert {(row.note.title, row.is_offered) for row in rows} == {("Effect chorus", True), ("Effect echo", False)}
    for row in rows:
        (restored := Synth()).archive.return_to(autosave.read(row, []).state.snapshot(), None)
        (loaded := Synth()).load(row.files[0])
        assert restored.get("parts.0.instrument") == loaded.get("parts.0.instrument")
        assert restored.studio.session == loaded.studio.session
