import json
import os
import queue
import socket

import pytest
import soundfile
from pythonosc.osc_message import OscMessage
from pythonosc.osc_message_builder import build_msg

from synth import SynthError
from synth.places import factory_data_folder
from synth.remote.osc import OscServer
from tests.sound import synth_with
from tests.synth.midi.listening import SINE, keys_heard, perform
from tests.waiting import eventually

CUTOFF = "/parts/0/layers/0/filter/cutoff_hz"
BUNDLE = b"#bundle\0" + bytes(7) + b"\1"


class Remote:
    def __init__(self, synth, server, connection, reports):
        self.synth, self.server, self.connection, self.reports = synth, server, connection, reports

    def send(self, address, *values):
        self.connection.send(build_msg(address, list(values)).dgram)

    def ask(self, address):
        self.send(address)
        answer = OscMessage(self.connection.recv(65535))
        assert answer.address == address
        return answer.params


@pytest.fixture
def remote():
    synth, reports = synth_with(SINE), queue.Queue()
    with OscServer(synth, 0, on_report=reports.put) as server, socket.socket(type=socket.SOCK_DGRAM) as connection:
        connection.settimeout(60)
        connection.connect(("127.0.0.1", server.port))
        yield Remote(synth, server, connection, reports)


def test_notes_and_controllers_play_also_from_a_bundle(remote):
    elements = [build_msg("/note_on", values).dgram for values in ([60, 100], [67.0, 100.0, 1])]
    remote.connection.send(BUNDLE + b"".join(len(each).to_bytes(4) + each for each in elements))
    remote.send("/control", 64, 127)
    remote.send("/note_off", 60)
    remote.send("/bend", 8191)
    remote.ask("/name")
    assert keys_heard(perform(remote.synth, 0.1, 0.5)) == [62, 69]


def test_parameters_are_set_and_read(remote):
    for address, values in {
        CUTOFF: [800],
        "/parts/0/muted": [1.0],
        "/parts/0/keys": [10.0, 20],
        "/name": ["é"],
    }.items():
        remote.send(address, *values)
        assert remote.ask(address) == values
    remote.send("/parts/0/pan", 0.1)
    assert json.loads(remote.ask("/parts/0/layers/0/filter")[0])["cutoff_hz"] == 800
    assert remote.synth.get("parts.0.pan") == 0.1
    remote.send("/load", "round-bass", 2)
    assert remote.ask("/parts/2/name") == ["Round bass"]
    assert remote.reports.empty()


def test_the_set_list_is_stepped(remote):
    remote.send("/set_list", "marimba", "round-bass")
    remote.ask("/set_list")
    for address, values, name in ("/go_to", [1.0], "Round bass"), ("/next_sound", [], "Marimba"):
        remote.send(address, *values)
        assert remote.ask("/parts/0/name") == [name]


def test_a_flood_is_coalesced_and_does_not_hold_up_notes(remote):
    changes, notes = [], []
    remote.synth.go_live()
    remote.synth.watch(lambda: changes.append(1) or eventually(lambda: notes))
    remote.synth.watch_midi(notes.append)
    remote.send(CUTOFF, 99)
    eventually(lambda: changes)
    for cutoff_hz in range(100, 200):
        remote.send(CUTOFF, cutoff_hz)
    remote.send("/note_on", 60, 100)
    assert (remote.ask(CUTOFF), len(changes)) == ([199], 2)
    remote.synth.close()


@pytest.mark.parametrize(
    ("packet", "words"),
    [
        (b"", "not OSC"),
        (b"/a\0\0,i\0\0", "not OSC"),
        (BUNDLE + b"\xff\xff\xff\xfc", "not OSC"),
        (build_msg("/note_on", [200, 1]).dgram, "MIDI's range"),
        (build_msg("/note_on", [60, float("nan")]).dgram, "MIDI's range"),
        (build_msg("/master/volume_db", 1000).dgram, "volume_db"),
        (build_msg("/master/volum_db\x1b", 0).dgram, "did you mean"),
    ],
)
def test_a_bad_packet_is_reported_and_the_server_carries_on(remote, packet, words):
    remote.connection.send(packet)
    assert words in (report := remote.reports.get(timeout=30)) and report.isprintable()
    assert remote.ask("/master/volume_db") == [0]


@pytest.mark.parametrize("address", ["/load", "/parts/0/instrument", "/set_list", "/set_list/0", "/parts/0.instrument"])
def test_only_the_librarys_files_can_be_loaded(remote, address, tmp_path):
    (tmp_path / "own.yaml").write_text("layers: [{engine: add}]")
    remote.send(address, str(tmp_path / "own.yaml"))
    assert "library has no preset" in remote.reports.get(timeout=30)
    assert not remote.synth.files


def test_a_layer_can_be_given_only_the_factorys_recordings(remote, tmp_path):
    address, own, factory = "/parts/0/layers/1/zones/0/file", tmp_path / "own.wav", factory_data_folder()
    *_, first, second = sorted(file for file in factory.rglob("*") if file.suffix in (".flac", ".wav"))
    remote.synth.set("parts.0.layers.1", {"engine": "sample", "zones": [{"file": first, "root_key": 60}]})
    before = remote.synth.get("parts.0.layers")
    soundfile.write(own, [0.5, -0.5] * 2000, 48000)
    for name in (str(own), f"factory:{own}", f"factory:{os.path.relpath(own, factory)}"):
        remote.send(address, name)
        remote.ask("/name")
        assert remote.synth.get("parts.0.layers") == before
        assert "only the factory's files" in remote.reports.get_nowait()
    remote.send(address, f"factory:{second.relative_to(factory).as_posix()}")
    assert remote.ask(address) == [str(second.resolve())]


def test_a_port_in_use_is_a_clear_error(remote):
    with pytest.raises(SynthError, match="cannot listen"), OscServer(remote.synth, remote.server.port):
        pass
