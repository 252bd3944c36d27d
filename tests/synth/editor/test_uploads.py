"""Audio files and a layer's recordings, as the page sends them to the server."""

import asyncio
import io
import json
import tempfile
import threading
from urllib.error import HTTPError
from urllib.parse import quote, urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import aiohttp
import mido
import numpy as np
import pytest
import soundfile

from engines.morph.analysis_file import write_analysis
from engines.morph.built_in import built_in_recordings
from synth import SynthError
from synth.editor import Editor, data_files
from synth.fx.stream import ChainStream
from tests.effects.bench import sine
from tests.synth.editor.test_server import do
from tests.waiting import eventually


def wav(audio, rate=44100):
    file = io.BytesIO()
    soundfile.write(file, audio, rate, format="WAV")
    return file.getvalue()


def fetch(url, content=None, **headers):
    with build_opener(ProxyHandler({})).open(Request(url, content, headers), timeout=60) as response:
        return response.read()


def upload(editor, name, content):
    return json.loads(fetch(f"{editor.url}upload?name={quote(name)}", content))["result"]


def told(editor, is_wanted):
    """The first such message that a page gets when it opens."""

    async def listen():
        async with (
            aiohttp.ClientSession() as client,
            client.ws_connect(f"{editor.url}socket", max_msg_size=0) as socket,
        ):
            while not is_wanted(message := await socket.receive_json(timeout=300)):
                pass
            return message

    return asyncio.run(listen())


def ending(editor):
    return told(editor, lambda message: {"result", "error"} & set(message.get("audio") or ()))["audio"]


def test_uploads_and_results_need_the_token_and_the_editors_own_host_and_origin(editor, synth):
    synth.set("parts.0.effects", [])
    do(editor, "open_audio", upload=upload(editor, "../../tone.wav", content := wav(sine(440, 0.1))))
    do(editor, "process_audio", part=0)
    result = ending(editor)["result"]
    assert result["name"] == "tone-fx.wav"
    assert fetch(f"{editor.url}result/{result['number']}") == content
    strangers_url = editor.url.replace(urlsplit(editor.url).path, f"/{'0' * 32}/")
    for route, body in ("upload", b"audio"), (f"result/{result['number']}", None):
        for url, headers in (
            (strangers_url, {}),
            (editor.url, {"Origin": "http://other.invalid"}),
            (editor.url, {"Host": "other.invalid"}),
        ):
            with pytest.raises(HTTPError, match="403"):
                fetch(url + route, body, **headers)
    with pytest.raises(HTTPError, match="404"):
        fetch(f"{editor.url}result/{result['number'] + 1}")


def test_errors_and_warnings_name_the_users_file_and_nothing_stays_behind(synth, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    synth.set("parts.0.effects", [{"type": "eq", "gain_db": 20}])
    with Editor(synth, port=0) as editor:
        with pytest.raises(SynthError, match="drop an audio file"):
            do(editor, "process_audio", part=0)
        do(editor, "open_audio", upload=upload(editor, "loud.wav", wav(sine(440, 0.1), 96000)))
        with pytest.raises(SynthError, match=r"^empty\.wav: the file is empty"):
            do(editor, "open_audio", upload=upload(editor, "empty.wav", b""))
        do(editor, "process_audio", part=0, suffix=".mp3")
        assert ending(editor)["error"].startswith("loud-fx.mp3: .mp3 holds")
        do(editor, "process_audio", part=0)
        assert ending(editor)["result"]["warnings"][0].startswith("loud-fx.wav: the result would clip")
        assert len(list(tmp_path.glob("halosynth-*/*"))) == 2
    assert not list(tmp_path.glob("halosynth-*"))


def test_notes_and_edits_go_on_while_a_file_is_processed(editor, synth, monkeypatch):
    may_go_on, process = threading.Event(), ChainStream.process
    monkeypatch.setattr(ChainStream, "process", lambda *arguments: may_go_on.wait(300) and process(*arguments))
    do(editor, "open_audio", upload=upload(editor, "tone.wav", wav(sine(440, 0.1))))
    do(editor, "process_audio", part=0)
    try:
        tape = synth.core.tape()
        synth.send(mido.Message("note_on", note=60))
        eventually(lambda: np.abs(tape.read()[1]).max(initial=0) > 0.001)
        do(editor, "set", changes={"parts.0.volume_db": -3})
    finally:
        may_go_on.set()
    assert ending(editor)["result"]["length_s"] > 0.1


LAYER = "parts.0.instrument.layers.0"


def test_a_layers_file_is_kept_in_the_data_folder_and_replaces_no_other(editor, synth):
    def give(content):
        do(editor, "set_file", path=f"{LAYER}.file", upload=upload(editor, "../My Note.WAV", content))
        return synth.get(f"{LAYER}.file")

    synth.set(LAYER, {"engine": "sample"})
    low, high, folder = wav(sine(220, 0.3)), wav(sine(440, 0.3)), data_files.folder().resolve()
    assert [give(low), give(high), give(low)] == [str(folder / f"My Note{n}.wav") for n in ("", "-2", "")]
    with pytest.raises(SynthError, match=r"My Note\.WAV is not an audio file"):
        give(b"no audio")
    assert {file.read_bytes() for file in data_files.offered()["Yours"]} == {low, high}


def test_a_morphs_notes_start_anew_if_another_analysis_lacks_their_recordings(editor, synth):
    write_analysis({"other": built_in_recordings()["string"]}, file := io.BytesIO())
    synth.set(LAYER, {"engine": "morph", "notes": [{"recording": "string"}], "speed": 2})
    do(editor, "set_file", path=f"{LAYER}.analysis", upload=upload(editor, "other.npz", file.getvalue()))
    layer = synth.get(LAYER)
    assert (layer["notes"], layer["speed"], layer["analysis"].endswith("other.npz")) == ([], 2, True)


def test_the_page_can_name_only_files_that_it_was_given(editor, synth, tmp_path):
    file = tmp_path / "elsewhere.wav"
    file.write_bytes(wav(sine(220, 0.3)))
    layer = {"engine": "sample", "zones": [{"file": str(file)}]}
    for path in (LAYER, "parts.0.layers.0", "parts.00.layers.1"):
        with pytest.raises(SynthError, match="cannot be reached from the editor"):
            do(editor, "set", changes={path: layer})
    synth.set(LAYER, layer)  # as a preset that the user loads would
    do(editor, "load", name="saw-lead", part=0)
    do(editor, "add_item", path="parts.0.instrument.layers", item=layer)
    assert synth.get("parts.0.layers.1.zones.0.file") == str(file)


def test_the_page_is_told_of_a_file_by_its_path(editor, synth, tmp_path):
    (file := tmp_path / "note.wav").write_bytes(wav(sine(220, 0.3)))
    synth.set(LAYER, {"engine": "sample", "zones": [{"file": file}]})
    do(editor, "set", changes={f"{LAYER}.file": str(file)})
    session = told(editor, lambda message: message["type"] == "hello")["session"]
    layer = session["parts"][0]["instrument"]["layers"][0]
    assert layer["file"] == layer["zones"][0]["file"] == str(file)
