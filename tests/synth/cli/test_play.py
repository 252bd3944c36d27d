"""What `play` does before it needs a device, and the settings."""

from pathlib import Path

import pytest

from synth import Synth, SynthError
from synth.cli.learn import write_bindings
from synth.library import catalog
from synth.library.settings import read_settings, settings_file
from synth.live import devices
from tests.command import SINE
from tests.sound import control


@pytest.fixture(autouse=True)
def stage(monkeypatch, tmp_path):
    """A sound card that is never opened, and no settings."""
    monkeypatch.setattr("platformdirs.user_config_path", lambda *_, **__: tmp_path / "config")
    cards = [devices.Device(0, "Built-in", "ALSA", 48000), devices.Device(1, "USB", "ALSA", 44100)]
    monkeypatch.setattr(devices, "find", lambda wanted=None: devices.choose(cards, wanted))
    runs = []
    monkeypatch.setattr("synth.cli.play_loop.PlayLoop.run", lambda _, *arguments: runs.append(arguments))
    return runs


def test_saved_settings_are_used_and_flags_win(command, stage):
    command("play", "--device", "usb", "--buffer", 128, "--midi", "Piano é", "--save-settings")
    command("play", "--buffer", 512)
    device, settings = stage[1]
    assert (device.name, settings.buffer, settings.midi) == ("USB", 512, ("Piano é",))
    assert read_settings().buffer == 128


def test_a_saved_device_that_is_absent_gives_way_with_a_warning(command, stage):
    settings_file().parent.mkdir()
    settings_file().write_text("device: Firewire\n")
    assert "'Firewire', which is not here" in command("play").complained
    assert stage[0][0].name == "Built-in"


@pytest.mark.parametrize(
    ("text", "reason"), [("\nbufer: 64", "line 2"), ("buffer: 3", "16"), ("- 1", "lines such as"), ("a: [", "YAML")]
)
def test_broken_settings_are_explained(command, text, reason):
    settings_file().parent.mkdir()
    settings_file().write_text(text)
    status, _, complained = command("play")
    assert status == 1
    assert all(words in complained for words in (str(settings_file()), reason, "Mend the settings"))


def test_bank_folders_reach_the_library(command):
    for bank in "Gig", "collection/Old":
        Path(bank).mkdir(parents=True)
        Path(bank, "0003-Lead.yaml").write_text(SINE)
    command("play", "--save-settings", "--bank-folder", "Gig", "--bank-folder", "collection")
    entries = [entry for entry in catalog.entries() if entry.name.startswith("banks/")]
    assert [entry.name for entry in entries] == ["banks/gig/lead", "banks/old/lead"]
    assert catalog.program(*entries[0].bank_number, 2) == (catalog.resolve("gig/lead"), True)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ("--song song.mid --record-midi song.mid", "is an input too"),
        ("sine.yaml --save-session sine.yaml", "is an input too"),
        ("--record-midi song.mid", "never replaces"),
        ("--record take.txt", "must end in"),
        ("--record nowhere/take.wav", "no folder"),
        ("--osc-host localhost", "needs --osc"),
        ("--song sine.yaml", "not a MIDI file"),
        ("--buffer 3", "16"),
    ],
)
def test_mistakes_are_refused_before_it_plays(command, stage, arguments, reason):
    status, _, complained = command("play", *arguments.split())
    assert (status, stage) == (1, [])
    assert reason in complained


def learned(text):
    Path("show.yaml").write_bytes(text.encode())
    synth = Synth()
    synth.load("show.yaml")
    synth.learn("master.volume_db")
    synth.send(control(21, 5))
    write_bindings(synth, Path("show.yaml"))
    return Path("show.yaml").read_bytes().decode()


def test_learning_changes_only_the_bindings_in_a_session_file():
    before, after = "# Friday\nname: Show\n", "\n# The band\nparts: [{pan: 0.5}]  # right\n"
    text = learned(f"{before}midi_learn:\n  - {{controller: 20, path: parts.0.pan}}\n{after}")
    assert text.startswith(before)
    assert text.endswith(after)
    assert all(words in text for words in ("controller: 20", "controller: 21"))


def test_learning_keeps_a_windows_file_as_it_is():
    before = "\ufeff# Friday\r\nparts: [{pan: 0.5}]\r\n"
    text = learned(before)
    assert text.startswith(f"{before}midi_learn:")
    assert text.count("\n") == text.count("\r\n")


def test_a_session_file_with_no_place_for_them_is_left_alone():
    with pytest.raises(SynthError, match="--save-session"):
        learned("{parts: []}")
    assert Path("show.yaml").read_text() == "{parts: []}"
