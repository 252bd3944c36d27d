import mido
import pytest

from synth import SynthError
from tests.synth.songs.test_chasing import HALF_VOLUME, WIDE_BEND, level, synth_of

# The messages, and the setting that they move with the value that is then heard.
MOVES = [
    (["B0 07 32"], "parts.0.volume_db", -12.04),
    (["B0 07 32", "B0 0B 40"], "parts.0.volume_db", -23.95),
    (["B0 07 00"], "parts.0.volume_db", -120),
    (["B1 0A 7F"], "parts.1.pan", 1),
    (["B0 5B 40"], "parts.0.sends.0", 0.504),
    ([HALF_VOLUME], "master.volume_db", -11.9),
    (["B0 7E 00"], "parts.0.instrument.mode", "mono"),
    (["B0 44 7F"], "parts.0.instrument.mode", "legato"),
    (["B0 41 7F"], "parts.0.instrument.portamento.enabled", True),
    (["B0 05 7F"], "parts.0.instrument.portamento.time_s", 4),
    (WIDE_BEND, "parts.0.instrument.controllers.bend_cents", 1200),
]


@pytest.fixture
def synth():
    synth = synth_of()
    synth.set("system_effects", [{}])
    return synth


def send(synth, *messages):
    for data in messages:
        synth.send(mido.Message.from_hex(data))


@pytest.mark.parametrize(("messages", "path", "value"), MOVES)
def test_what_midi_moves_shows_until_it_is_taken_back_or_ends(synth, messages, path, value):
    for undo in (lambda: synth.take_back(path), synth.end_performance, synth.reset):
        send(synth, *messages)
        assert synth.performance.moved == {path: pytest.approx(value, abs=0.01)}
        undo()
        assert synth.performance.moved == {}


def test_the_value_that_is_shown_is_the_one_that_is_heard():
    moved, set_there = synth_of(), synth_of()
    moved.set("parts.0.pan", 0.2)
    send(moved, "B0 07 32", "B0 0B 60", "B0 0A 20", HALF_VOLUME)
    for path, value in moved.performance.moved.items():
        set_there.set(path, value)
    send(moved, "90 3C 64")
    send(set_there, "90 3C 64")
    audio = moved.render(0.2)
    assert level(audio - set_there.render(0.2)) < 1e-3 * level(audio)
    for path in moved.performance.moved:
        moved.take_back(path)
    assert level(moved.render(0.2)) > 5 * level(audio)


def test_channels_have_their_wheels_pedals_keys_and_learned_knobs(synth):
    synth.set("midi_learn", [{"controller": 16}])
    synth.send(mido.MetaMessage("set_tempo", tempo=600_000))
    send(synth, "E1 00 00", "B1 01 20", "B1 40 7F", "D1 11", "91 3C 64", "91 3E 64", "81 3C 00", "B1 10 05")
    assert synth.performance.channels[1] == ({1: 32, 16: 5, 64: 127}, -1, 17, [62])
    assert synth.performance.moved == {"master.tempo_bpm": 100}
    synth.panic()
    assert synth.performance.channels[1] == ({16: 5}, 0, None, [])


def test_a_controller_that_a_part_ignores_moves_nothing(synth):
    synth.set("parts.0.instrument.controllers.ignore", [7])
    send(synth, "B0 07 00")
    assert synth.performance.moved == {}


@pytest.mark.parametrize(
    ("method", "argument"),
    [("take_back", "parts.16.pan"), ("take_back", "name"), ("end_performance", [16]), ("end_performance", 3)],
)
def test_bad_arguments_are_refused(synth, method, argument):
    with pytest.raises(SynthError):
        getattr(synth, method)(argument)
