from pathlib import Path

import mido
import pytest

from synth import Synth
from synth.formats.midi_file import Song
from synth.songs.rendering import render_song
from tests.sound import on
from tests.synth.midi.listening import SINE, perform
from tests.synth.midi.messages import program

SAVED_BY_RELEASE = Path(__file__).parents[2] / "stored" / "0.1.0" / "all-parts.yaml"
ON_SECOND = {"instrument": {"layers": [SINE]}, "channel": 2}


def loaded(source):
    synth = Synth(seed=1)
    synth.load(source, None)
    return synth


def voices_on(synth, channel):
    perform(synth, on(60, channel=channel), 0.01)
    voices = synth.voices
    synth.panic()
    synth.render(0.05)
    return voices


def copies(synth, folder):
    """Itself, and what a file and a state make of it."""
    synth.save(folder / "copy.yaml")
    restored = Synth()
    restored.restore(synth.state())
    return synth, loaded(folder / "copy.yaml"), restored


@pytest.mark.parametrize("source", [{"parts": [ON_SECOND]}, SAVED_BY_RELEASE])
def test_a_part_that_is_left_out_does_not_double_a_listed_one(source, tmp_path):
    for synth in copies(loaded(source), tmp_path):
        assert (voices_on(synth, 1), voices_on(synth, 2), synth.studio.chosen_channels) == (1, 1, [1])


def test_it_sounds_once_it_is_chosen_or_its_channel_is_free(tmp_path):
    synth = loaded({"parts": [ON_SECOND]})
    synth.load("grand-piano", 1)
    assert [voices_on(each, 1) for each in copies(synth, tmp_path)] == [2, 2, 2]
    synth.set("parts.1.instrument", None)
    assert (voices_on(synth, 1), synth.studio.is_chosen(1)) == (1, False)
    synth.set("parts.0.channel", 1)
    assert (voices_on(synth, 0), voices_on(synth, 1)) == (1, 1)


def test_a_listed_part_without_an_instrument_plays_beside_another():
    assert voices_on(loaded({"parts": [ON_SECOND, {"keys": [0, 70]}]}), 1) == 2


def test_sixteen_choices_stay_choices_though_they_are_the_defaults(tmp_path):
    synth = loaded("grand-piano")
    for _ in range(2):
        assert [len(each.studio.chosen_channels) for each in copies(synth, tmp_path)] == [16, 16, 16]
        synth.load("drum-kit", 9)


def test_a_released_sessions_piano_stays_under_the_layer_that_was_put_on_it(tmp_path):
    parts = [{"instrument": "drum-kit" if part == 9 else "grand-piano"} for part in range(16)]
    parts[1] = ON_SECOND | {"channel": 1}
    synth = loaded({"parts": parts})
    assert (voices_on(synth, 0), synth.studio.chosen_channels) == (2, [0])


def test_a_song_chooses_the_sounds_that_the_session_does_not_but_a_sent_program_changes_any():
    synth = loaded({"parts": [{"instrument": "marimba"}]})
    events = [(0, program(33, channel)) for channel in (0, 1)] + [(0.01, mido.Message("note_off"))]
    list(render_song(synth, Song.of(events, 0.02)))
    assert [synth.get(f"parts.{part}.name") for part in (0, 1)] == ["Marimba", "Fingered bass"]
    synth.send(program(33))
    assert (synth.title, synth.studio.is_chosen(0)) == ("Fingered bass", False)
