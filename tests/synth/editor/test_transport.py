import base64
import contextlib

import pytest

from synth import Synth
from synth.editor.history import History
from synth.editor.transport import Transport
from tests.songs import TICKS_PER_S, midi_file, track


@pytest.mark.parametrize(("is_picked", "name"), [(False, "Violin"), (True, "Round bass")])
def test_a_songs_program_change_gives_way_to_a_preset_picked_while_it_plays(is_picked, name):
    synth = Synth(44100, seed=1)  # its clock moves only as it renders
    history, complaints = History(synth), []
    song = midi_file(track((0, "90 45 64"), (TICKS_PER_S, "C0 28"), (0, "80 45 00")))
    with contextlib.closing(Transport(synth, history, lambda text, _: complaints.append(text))) as transport:
        transport.upload("song.mid", base64.b64encode(song))
        transport.play_song()
        synth.render(0.5)
        assert transport.status()["song_s"] == 0.5
        if is_picked:
            synth.load("round-bass", 0)
            history.record()
        synth.render(0.6)
        assert transport.status()["song_s"] is None
    assert (synth.get("parts.0.name"), complaints) == (name, [])


@pytest.fixture
def transport(synth):
    with contextlib.closing(Transport(synth, History(synth), print)) as transport:
        notes = (0, "C0 28"), (0, "90 45 64"), (TICKS_PER_S, "92 30 64"), (0, "92 32 64"), (TICKS_PER_S, "90 45 00")
        transport.upload("song.mid", base64.b64encode(midi_file(track(*notes))))
        yield transport


def test_playing_again_starts_over_and_stopping_ends_all_notes(transport, synth):
    for _ in range(2):
        transport.play_song()
        synth.render(0.7)
        assert (transport.status()["song_s"], synth.voices) == (0.7, 1)
    transport.stop_song()
    synth.render(0.1)
    assert synth.is_silent and transport.status()["song_s"] is None
    assert synth.get("parts.0.name") == "Saw lead"


def test_the_overview_has_the_keys_that_each_channel_strikes_in_each_slice(transport):
    channels = {each["channel"]: each["activity"] for each in transport.overview["channels"]}
    struck = {(channel, at): keys for channel, slices in channels.items() for at, keys in enumerate(slices) if keys}
    assert struck == {(1, 0): [0x45], (3, 120): [0x30, 0x32]}
