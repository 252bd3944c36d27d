from unittest.mock import Mock

import numpy as np
import pytest

from synth.cli.piano import Piano
from synth.cli.terminal import Decoder


def typed(*strokes, synth=None):
    """Takes times with what the terminal sends. Returns each note's key, start and end."""
    notes, decoder, waiting = [], Decoder(), sorted(strokes, key=lambda stroke: stroke[0])

    def play(message):
        if message.type == "note_on":
            notes.append([message.note, now_s, None])
        else:
            next(note for note in notes if note[0] == message.note and note[2] is None)[2] = now_s

    piano = Piano(synth, play)
    for now_s in (step / 100 for step in range(900)):
        while waiting and waiting[0][0] <= now_s + 1e-9:
            for key in decoder.keys(waiting.pop(0)[1]):
                piano.take(key, now_s)
        piano.end_notes(now_s)
    return notes


def held(key, start_s, end_s, delay_s=0.5):
    return [(start_s, key), *((time_s, key) for time_s in np.arange(start_s + delay_s, end_s, 0.03))]


def near(notes):
    return [pytest.approx(note, abs=0.16) for note in notes]


def test_a_tap_is_a_short_note_and_a_second_tap_strikes_again():
    assert typed((0, "a"), (0.3, "A"), (2, "xw")) == near([[60, 0, 0.3], [60, 0.3, 0.85], [73, 2, 2.55]])


def test_auto_repeat_holds_a_whole_chord():
    assert typed((0, "a"), (0.01, "d"), *held("g", 0.02, 3)) == near([[60, 0, 3], [64, 0, 3], [67, 0, 3]])


@pytest.mark.parametrize("delay_s", [0.25, 0.66])
def test_another_repeat_delay_is_learned_from_the_first_held_key(delay_s):
    assert typed(*held("a", 0, 2, delay_s), *held("s", 3, 5, delay_s))[2:] == near([[62, 3, 5]])


def test_with_kittys_protocol_a_note_lasts_until_its_key_comes_up():
    down, repeat, up = "\x1b[113::97u", "\x1b[113::97;1:2u", "\x1b[113::97;1:3u"  # A's place, on a French keyboard
    octave = "\x1b[120u\x1b[120;1:2u\x1b[120;1:3u"
    assert typed((0, down), (1, repeat), (2, octave), (3, up[:5]), (4, up[5:]), (5, down), (8, "\x1b[O")) == [
        [60, 0, 4],
        [72, 5, 8],
    ]


def test_arrows_step_through_sounds_space_is_panic_and_other_sequences_play_nothing():
    synth = Mock()
    strokes = (0, "\x1b[C\x1bOD\x1b[1;1:3C\x1b[A\x1b[3~\x1b[97;3u\x1b[99999999u\x1b[I"), (1, "\x1b[97u"), (2, " ")
    assert typed(*strokes, synth=synth) == [[60, 1, 2]]
    assert [str(call) for call in synth.mock_calls] == ["call.next_sound(1)", "call.next_sound(-1)", "call.panic()"]


def test_every_key_plays_in_the_highest_and_lowest_octave():
    assert [note[0] for note in typed((0, "x" * 20 + "'"), (1, "z" * 20 + "a"))] == [125, 12]
