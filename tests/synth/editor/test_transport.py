import base64
import contextlib

import pytest

from synth import Synth
from synth.editor.history import History
from synth.editor.transport import Transport
from tests.songs import TICKS_PER_S, midi_file, track
from tests.waiting import eventually


@pytest.mark.parametrize(("is_picked", "name"), [(False, "Violin"), (True, "Round bass")])
def test_a_songs_program_change_gives_way_to_a_preset_picked_while_it_plays(is_picked, name):
    synth = Synth(44100, seed=1)  # its clock moves only as it renders
    history, complaints = History(synth.studio, lambda _: None), []
    song = midi_file(track((0, "90 45 64"), (TICKS_PER_S, "C0 28"), (0, "80 45 00")))
    with contextlib.closing(Transport(synth, history, lambda text, _: complaints.append(text))) as transport:
        transport.upload("song.mid", base64.b64encode(song))
        transport.play_song()
        eventually(lambda: transport.status()["song_s"] is not None, 300)  # it has read the change, and waits
        if is_picked:
            synth.load("round-bass", 0)
            history.note()
        synth.render(1.1)
        eventually(lambda: transport.status()["song_s"] is None, 300)
    assert (synth.get("parts.0.name"), complaints) == (name, [])
