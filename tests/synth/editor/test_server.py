"""The editor's server, through its socket: what it refuses, and what it keeps."""

import asyncio
import base64
import http.client
import itertools
import signal
import subprocess
from urllib.parse import urlsplit

import aiohttp
import mido
import pytest

from synth import Synth, SynthError
from synth.editor import Editor
from synth.editor.access import users_token
from synth.editor.schema import schema
from synth.formats import documents
from synth.library import catalog
from tests.command import HALOSYNTH, SINE
from tests.songs import midi_file, track
from tests.waiting import eventually

CUTOFF = "parts.0.instrument.layers.0.filter.cutoff_hz"
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": base64.b64encode(bytes(16)).decode(),
}


def replies(url, *messages):
    """Sends them all at once. Each is a command's name and its arguments."""

    async def talk():
        async with aiohttp.ClientSession() as client, client.ws_connect(f"{url}socket", max_msg_size=0) as socket:
            for number, (name, arguments) in enumerate(messages):
                await socket.send_json({"id": number, "command": name, **arguments})
            found = {}
            while len(found) < len(messages):
                if (message := await socket.receive_json(timeout=300))["type"] == "reply":
                    found[message["id"]] = message
            return [found[number] for number in sorted(found)]

    return asyncio.run(talk())


def do(editor, command, **arguments):
    (reply,) = replies(editor.url, (command, arguments))
    if "error" in reply:
        raise SynthError(reply["error"])
    return reply["result"]


def status_of(editor, path, **headers):
    connection = http.client.HTTPConnection("127.0.0.1", urlsplit(editor.url).port, timeout=30)
    try:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


def test_it_needs_the_token_and_its_own_host_and_origin(editor, home):
    address = urlsplit(editor.url)
    root, socket = address.path, f"{address.path}socket"
    assert address.hostname == "127.0.0.1"
    assert status_of(editor, root) == status_of(editor, root, Host=f"localhost:{address.port}") == 200
    assert status_of(editor, socket, **UPGRADE, Origin=f"http://{address.netloc}") == 101
    for path in ("/", "/main.js", "/socket", f"/{'0' * 32}/", f"{root[:-2]}/", "/%C3%A9/"):
        assert status_of(editor, path) == status_of(editor, path, **UPGRADE) == 403
    for host in ("other.invalid", f"127.0.0.1.other.invalid:{address.port}", "localhost@other.invalid"):
        assert status_of(editor, root, Host=host) == 403
    for origin in ("http://other.invalid", "null", f"http://127.0.0.1:{address.port + 1}"):
        assert status_of(editor, socket, **UPGRADE, Origin=origin) == 403
    for name in ("../server.py", "..%2Fserver.py", "%2e%2e/access.py"):
        assert status_of(editor, root + name) == 404
    assert (home / "data" / "halosynth" / "editor-token").stat().st_mode & 0o077 == 0
    with pytest.raises(SynthError, match="cannot listen"), Editor(None, port=address.port):
        pass


def test_a_token_that_others_could_read_is_replaced(home):
    token = users_token()
    assert users_token() == token
    (home / "data" / "halosynth" / "editor-token").chmod(0o644)
    assert users_token() != token


def test_it_reads_and_writes_only_in_its_folders(editor, synth, home):
    outside = home / "outside.yaml"
    outside.write_text(SINE)
    file, part = str(outside), {"instrument": str(outside)}
    changes = [{"parts.0.instrument": file}, {"parts.00.instrument": file}, {"parts.0": part}, {"parts": [part]}]
    changes += [{"set_list": [file]}, {"set_list.0": file}]
    refused = replies(
        editor.url,
        *(("set", {"changes": each}) for each in changes),
        ("add_item", {"path": "parts", "item": part}),
        ("add_item_after", {"path": "parts.0", "item": part}),
        ("choose_file", {"path": "parts.0.instrument", "file": file}),
        *(("load", {"name": name, "part": 0}) for name in (file, "../../../outside", "unsaved/../../../../outside")),
        *(("remove", {"name": name}) for name in (file, "saw-lead", "unsaved/../../../../outside")),
        ("rename", {"name": file, "title": "Mine"}),
        ("save", {"title": "Out", "bank": "../..", "part": 0}),
        ("export_song", {"suffix": "/../x.wav"}),
    )
    assert [each for each in refused if "error" not in each or "fault" in each["error"]] == []
    assert (synth.get("parts.0.name"), outside.read_text()) == ("Saw lead", SINE)

    do(editor, "save", title="../../up", bank="", part=0)
    do(editor, "create_bank", name="../../bank")
    song = base64.b64encode(midi_file(track((0, "90 45 64"), (10, "80 45 00")))).decode()
    do(editor, "upload", name="../../../song.mid", content=song)
    do(editor, "export_song", suffix=".wav")
    eventually(lambda: (home / "music" / "Halosynth" / "song-song.wav").exists(), 300)
    folders = (catalog.user_folder(), home / "music" / "Halosynth")
    strays = {each.name for each in home.rglob("*") if each.is_file() and not any(map(each.is_relative_to, folders))}
    assert strays == {"outside.yaml", "editor-token"}


def test_bad_messages_get_an_error_and_change_nothing(editor, synth):
    before = synth.get("parts.0.instrument")
    errors = replies(
        editor.url,
        ("close", {}),
        ("set", {}),
        ("set", {"changes": {CUTOFF: float("nan")}}),
        ("set", {"changes": {"parts.0.instrument.layers": []}}),
        ("remove_item", {"path": "parts.0.instrument.effects.7"}),
        ("act", {"path": "parts.99.__class__", "name": "smooth"}),
        ("load", {"name": "saw-lead", "part": 16}),
        ("midi", {"data": [1, 2, 999]}),
        ("upload", {"name": "noise.mid", "content": "AAAA"}),
        ("play_song", {}),
    )
    assert [each for each in errors if "error" not in each or "fault" in each["error"]] == []
    assert errors[8]["error"].startswith("noise.mid")
    assert synth.get("parts.0.instrument") == before


def test_a_flood_of_moves_ends_at_the_last_and_is_one_step(editor, synth):
    before, changes = synth.get(CUTOFF), itertools.count()
    synth.watch(lambda: next(changes))
    replies(editor.url, *(("set", {"changes": {CUTOFF: hz}, "gesture": "drag"}) for hz in range(100, 600)))
    assert synth.get(CUTOFF) == 599
    assert next(changes) < 500
    do(editor, "undo")
    assert synth.get(CUTOFF) == before


def test_the_users_presets_are_renamed_renumbered_and_removed(editor, synth):
    do(editor, "create_bank", name="Stage")
    name = do(editor, "save", title="Lead", bank="Stage", part=0)
    assert replies(editor.url, ("save", {"title": "Lead", "bank": "Stage", "part": 0}))[0]["is_name_taken"]
    do(editor, "rename", name=name, title="Solo")
    do(editor, "renumber", name="user/stage/solo", program=41)
    assert (synth.file_of(0).name, synth.get("parts.0.name")) == ("042-Solo.yaml", "Solo")
    do(editor, "remove", name="user/stage/solo")
    assert "user/stage/solo" not in catalog.names()


def test_sends_and_learned_controllers_stay_with_effects_that_move(editor, synth):
    binding = {"controller": 20, "path": "system_effects.0.effect.time_s"}
    do(editor, "set", changes={"parts.3.sends": [0.5], "system_effects.0.sends": [0, 0.2], "midi_learn": [binding]})
    do(editor, "move_item", path="system_effects.0", step=1)
    assert synth.get("parts.3.sends") == [0, 0.5]
    assert synth.get("midi_learn.0.path") == "system_effects.1.effect.time_s"


def test_a_learned_controller_stays_with_its_effect_however_its_path_is_spelt(editor, synth):
    bindings = [{"path": "parts.0.effects.0.mix"}, {"path": "parts.0.instrument.effects.0.gain_db"}]
    do(editor, "set", changes={"parts.0.effects": [{"type": "echo"}, {"type": "reverb"}], "midi_learn": bindings})
    do(editor, "move_item", path="parts.0.instrument.effects.0", step=1)
    paths = [binding["path"] for binding in synth.get("midi_learn")]
    assert paths == ["parts.0.effects.1.mix", "parts.0.instrument.effects.1.gain_db"]


def test_a_learned_controller_stays_with_a_macro_or_a_layer_that_is_renamed(editor, synth):
    before = ["parts.0.macros.air", "parts.0.instrument.layers.saws.pan", "parts.0.macros.airy", "parts.1.macros.air"]
    named = {"parts.0.macros": [{"name": "air"}, {"name": "airy"}], "parts.0.layers.0.name": "saws"}
    do(editor, "set", changes=named | {"midi_learn": [{"path": path} for path in before]})
    do(editor, "set", changes={"parts.0.instrument.macros.0.name": "wind", "parts.0.instrument.layers.0.name": "top"})
    paths = [binding["path"] for binding in synth.get("midi_learn")]
    assert paths == ["parts.0.macros.wind", "parts.0.instrument.layers.top.pan", *before[2:]]


def test_a_name_of_digits_is_not_taken_for_a_place_in_the_list(editor, synth):
    layers, binding = [{"engine": "add", "name": "1"}, {"engine": "add"}], {"path": "parts.0.layers.1.pan"}
    do(editor, "set", changes={"parts.0.layers": layers, "midi_learn": [binding]})
    do(editor, "set", changes={"parts.0.instrument.layers.0.name": "top"})
    assert synth.get("midi_learn.0.path") == binding["path"]


def test_a_songs_controllers_are_not_learned(editor, synth):
    sent = []
    synth.watch_midi(sent.append)
    song = base64.b64encode(midi_file(track((0, "B0 07 64"), (0, "90 45 64"), (10, "80 45 00")))).decode()
    do(editor, "upload", name="song.mid", content=song)
    do(editor, "learn", path=CUTOFF)
    do(editor, "play_song")
    eventually(lambda: any(each.type == "note_off" for each in sent))
    assert synth.learning == CUTOFF


def test_the_set_list_and_undo_follow_presets_that_move(editor, synth):
    names = [do(editor, "save", title=title, bank="", part=part) for part, title in enumerate(("Lead", "Pad"))]
    synth.set("set_list", names)
    synth.next_sound()
    do(editor, "set", changes={"master.tempo_bpm": 90})
    do(editor, "rename", name="user/lead", title="Solo")
    do(editor, "renumber", name="user/solo", program=1)
    do(editor, "undo")
    assert [synth.file_of(part).name for part in (0, 1)] == ["002-Solo.yaml", "001-Pad.yaml"]
    session = catalog.resolve(do(editor, "save", title="Gig", bank="", part=None))
    assert documents.read(session).set_list == ("002-Solo.yaml", "001-Pad.yaml")
    synth.next_sound()
    assert synth.title == "Pad"


def test_a_preset_in_the_set_list_is_neither_removed_nor_replaced_by_the_session(editor, synth):
    synth.set("set_list", [do(editor, "save", title="Lead", bank="", part=0)])
    with pytest.raises(SynthError, match="in the set list"):
        do(editor, "save", title="Lead", bank="", part=None, overwrite=True)
    with pytest.raises(SynthError, match="in the set list"):
        do(editor, "remove", name="user/lead")
    assert documents.read(catalog.resolve("user/lead")).layers


def test_after_the_editor_the_synthesizer_renders_without_a_limiter(synth):
    synth.set("master.volume_db", 40)
    with Editor(synth, port=0):
        pass
    synth.send(mido.Message("note_on", note=60, velocity=100))
    assert abs(synth.render(0.2)).max() > 2


def test_notes_end_when_their_page_goes(editor, synth):
    sent = []
    synth.watch_midi(sent.append)
    do(editor, "midi", data=[0x92, 60, 100])
    eventually(lambda: [(each.type, each.channel) for each in sent] == [("note_on", 2), ("note_off", 2)])


def test_a_knob_is_its_parameters_row():
    def field(model, name):
        return next(each for each in schema()["models"][model]["fields"] if each["name"] == name)

    knob = field("Tuning", "reference_hz")
    assert (knob["label"], knob["unit"], knob["default"], knob["live"]) == ("Reference", "Hz", 440, True)
    assert (knob["low"], knob["high"]) == (0.1, 50000)
    assert knob["travel"] == {"low": 220, "high": 880, "log": True, "power": 1}
    assert field("Part", "sends")["item"]["travel"] == {"low": 0, "high": 1, "log": False, "power": 2}
    ends = [(end["label"], end["unit"], end["default"]) for end in field("Part", "keys")["ends"]]
    assert ends == [("Keys: lowest", "key", 0), ("Keys: highest", "key", 127)]


def test_every_group_has_a_control_on_show_and_no_file_is_folded_away():
    for name, model in schema()["models"].items():
        assert any(field["front"] for field in model["fields"]), name
        assert all(field["front"] for field in model["fields"] if field["kind"] == "file"), name


def test_the_command_prints_its_address_and_where_unsaved_work_is(monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    command = [*HALOSYNTH, "edit", "saw-lead", "--stream", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = next(line.split()[1] for line in process.stdout if line.startswith("Editor:"))
            replies(url, ("set", {"changes": {CUTOFF: 333}}))
        finally:
            process.send_signal(signal.SIGINT)
        last_line = process.communicate(timeout=60)[0].strip()
    assert process.returncode == 0
    (synth := Synth()).load(last_line.partition(" in ")[2])
    assert synth.get(CUTOFF) == 333
