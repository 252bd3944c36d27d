"""Songs in the editor, without a page. The synthesizer's clock moves only as it renders."""

import base64
import contextlib

import mido
import pytest

from synth import Synth
from synth.editor.downloads import Downloads
from synth.editor.history import History
from synth.editor.song import Songs
from tests.songs import TICKS_PER_S, midi_file, track
from tests.synth.editor.driving import eventually

DRUMS_ON_2 = "F0 0A 41 10 42 12 40 12 15 01 18 F7"
LEADS = (
    (0, "C0 50"),
    (0, "90 45 64"),
    (TICKS_PER_S, "C0 51"),
    (0, "92 30 64"),
    (0, "92 32 64"),
    (TICKS_PER_S, "90 45 00"),
)


@pytest.fixture
def synth():
    return Synth(44100, seed=1)


@pytest.fixture
def history(synth):
    return History(synth)


@pytest.fixture
def songs(synth, history):
    complaints = []
    with contextlib.closing(Songs(synth, history, Downloads(), lambda text, _: complaints.append(text))) as songs:
        drop(songs, *LEADS)
        yield songs
    assert complaints == []


def drop(songs, *events):
    songs.upload("song.mid", base64.b64encode(midi_file(track(*events))))
    songs._follow()  # its own thread would do that a little later


def file_for(synth, program, is_drums=False):
    return synth.studio.programs.file(0, 0, program, is_drums)


def test_a_pick_outlasts_the_songs_programs_until_it_is_given_back(songs, synth):
    songs.play_song()
    synth.render(0.5)
    synth.load("round-bass", 0)
    synth.render(0.6)
    assert synth.get("parts.0.name") == "Round bass" and songs.messages()["song_parts"]["parts"][1]["is_picked"]
    songs.follow_song(1)
    assert synth.file_of(0) == file_for(synth, 0x51) and not songs.messages()["song_parts"]["parts"][1]["is_picked"]


@pytest.mark.parametrize("how", ["undo", "load"])
def test_undoing_or_loading_a_session_during_a_song_leaves_it_its_sounds(songs, synth, history, home, how):
    synth.save(home / "session.yaml")
    history.record()
    synth.set("master.volume_db", -3)
    history.record()
    songs.play_song()
    synth.render(1.1)
    history.step(is_back=True) if how == "undo" else synth.load(home / "session.yaml")
    assert synth.get("master.volume_db") == 0
    eventually(lambda: synth.file_of(0) == file_for(synth, 0x51))


def test_a_keyboards_program_change_holds_until_the_song_moves(songs, synth):
    synth.send(mido.Message("program_change", program=0x51))
    songs._follow()
    assert synth.file_of(0) == file_for(synth, 0x51)
    songs.seek_song(0.5)
    assert synth.file_of(0) == file_for(synth, 0x50)


def test_a_song_inherits_no_program_drum_channel_or_controller(songs, synth):
    drop(songs, (0, DRUMS_ON_2), (0, "B1 07 00"), (0, "C0 50"), (0, "91 24 64"), (TICKS_PER_S, "90 45 64"))
    songs.play_song()
    synth.render(0.1)
    assert [synth.file_of(part) for part in (0, 1)] == [file_for(synth, 0x50), file_for(synth, 0, is_drums=True)]
    drop(songs, (0, "91 45 64"))
    assert [synth.file_of(part) for part in (0, 1)] == [file_for(synth, 0)] * 2
    synth.send(mido.Message("program_change", channel=1, program=0x50))
    assert synth.file_of(1) == file_for(synth, 0x50) and synth.performance.moved == {}


def test_seeking_loads_that_places_sounds_and_stopping_ends_all_notes(songs, synth):
    songs.seek_song(1.5)
    assert synth.file_of(0) == file_for(synth, 0x51)
    songs.play_song()
    songs.seek_song(0)
    synth.render(0.7)
    assert (songs.status()["song"]["seconds"], synth.voices) == (0.7, 1)
    songs.stop_song()
    synth.render(0.1)
    assert synth.is_silent and songs.status()["song"] == {"seconds": 0, "is_playing": False, "is_looping": False}


def test_a_song_without_any_message_plays_and_loops(songs, synth):
    drop(songs)
    songs.loop_song(True)
    songs.seek_song(5)
    songs.play_song()
    assert not synth.render(0.5).any() and songs.status()["song"]["is_playing"]


def test_the_overview_has_the_keys_that_each_channel_strikes_in_each_slice(songs):
    channels = {each["channel"]: each["activity"] for each in songs.messages()["song"]["song"]["channels"]}
    struck = {(channel, at): keys for channel, slices in channels.items() for at, keys in enumerate(slices) if keys}
    assert struck == {(1, 0): [0x45], (3, 120): [0x30, 0x32]}
