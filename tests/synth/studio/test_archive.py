"""Loading a dict, and what a saved session says of its parts."""

import mido
import numpy as np
import pytest
import yaml

from synth import Synth, SynthError
from tests.sound import RATE, on

BELL = {"name": "Bell", "layers": [{"engine": "add", "filter": {"cutoff_hz": 900}}]}
SPLIT = {
    "parts": [{"instrument": BELL, "keys": [0, 70]}, {"instrument": "marimba", "channel": 1}],
    "set_list": ["flute"],
}
GENERAL_MIDI_ON = mido.Message("sysex", data=(0x7E, 0x7F, 9, 1))


def loaded(source):
    synth = Synth(RATE, seed=1)
    synth.load(source)
    return synth


def note(synth, channel=0):
    synth.send(on(60, channel=channel))
    return synth.render(0.1)


@pytest.mark.parametrize("data", [BELL, SPLIT], ids=["instrument", "session"])
def test_a_dict_loads_as_its_file_would(data, tmp_path):
    (tmp_path / "sound.yaml").write_text(yaml.safe_dump(data))
    synth, from_file = loaded(data), loaded(tmp_path / "sound.yaml")
    assert (audio := note(synth)).any()
    assert np.array_equal(audio, note(from_file))
    assert synth.files == from_file.files - {tmp_path.resolve() / "sound.yaml"}
    assert synth.title == data.get("name", "untitled")


def test_what_get_gives_can_be_loaded():
    instrument = loaded("toy-piano").get("parts.0.instrument")
    assert loaded(instrument).get("parts.0.instrument") == instrument


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({}, "^layers: this is missing"),
        ({1: 2, None: 3}, "there is no such key"),
        ({"layer": [{"engine": "add"}]}, "did you mean `layers`"),
        ({"layers": [{"engine": "add", "pan": 3}]}, "^layers.0.pan: must be a number from -1 to 1"),
        ({"layers": [{"engine": "add", "pan": object()}]}, "^layers.0.pan: must be"),
        ({"format": 2, "sparkle": 1}, "^format: 2 is newer"),
        ({"parts": [{}, {"instrument": "absent.yaml"}]}, "^parts.1.instrument: .*no such file"),
        ({"set_list": ["absent.yaml"]}, "^set_list: .*no such file"),
    ],
)
def test_a_wrong_dict_is_explained_and_changes_nothing(data, message):
    synth = loaded(BELL)
    with pytest.raises(SynthError, match=message):
        synth.load(data)
    assert (synth.title, synth.get("parts.0.name")) == ("Bell", "Bell")


def test_a_session_that_was_only_played_names_no_preset(tmp_path):
    synth = Synth(RATE, seed=1)
    assert note(synth).any() and note(synth, channel=9).any()
    synth.save(tmp_path / "untouched.yaml")
    assert yaml.safe_load((tmp_path / "untouched.yaml").read_text()) == {"format": 1, "parts": []}


def test_a_saved_session_keeps_which_parts_follow_program_changes(tmp_path):
    synth = loaded("marimba")
    piano = synth.file_of(1)
    synth.send(mido.Message("program_change", program=12, channel=1))
    synth.render(0.01)
    marimba = synth.file_of(0)
    synth.save(tmp_path / "gig.yaml")
    loaded(tmp_path / "gig.yaml").save(tmp_path / "again.yaml")
    parts = yaml.safe_load((tmp_path / "again.yaml").read_text())["parts"]
    assert parts == [{"instrument": "marimba"}, {"instrument": "program:marimba"}]

    other = loaded(tmp_path / "again.yaml")
    assert (other.file_of(0), other.file_of(1)) == (marimba, marimba)
    other.send(GENERAL_MIDI_ON)
    other.render(0.01)
    assert (other.file_of(0), other.file_of(1)) == (marimba, piano)


def test_a_set_lists_sound_whose_file_is_gone_is_saved_beside_the_session(tmp_path):
    (tmp_path / "bell.yaml").write_text(yaml.safe_dump(BELL))
    synth = loaded({"set_list": [str(tmp_path / "bell.yaml"), "marimba"]})
    (tmp_path / "bell.yaml").unlink()
    (tmp_path / "gig-bell.yaml").write_text("another file")
    for _ in range(2):
        synth.save(tmp_path / "gig.yaml")
    other = loaded(tmp_path / "gig.yaml")
    assert other.get("set_list") == ["gig-bell-2.yaml", "marimba"]
    assert other.get("parts.0.instrument") == synth.get("parts.0.instrument")
    assert (tmp_path / "gig-bell.yaml").read_text() == "another file"


def test_repr_says_what_is_playing():
    synth = loaded(BELL)
    note(synth)
    assert repr(synth) == "<Synth 'Bell', 48000 Hz, frame 4800, voices 1>"
