import itertools

import mido
import pytest
from hypothesis import given
from hypothesis import strategies as st

from synth.formats.midi_file import Song
from synth.midi.kinds import is_press
from synth.songs.overlaps import LOOK_AHEAD_S, untangled

ON, OFF, ENDED = "90 3C 64", "80 3C 40", "90 3C 00"


def as_played(events):
    return list(untangled(Song.of(events, 0)).events)


def timed(events):
    return [(time_s, mido.Message.from_hex(data)) for time_s, data in events]


@pytest.mark.parametrize(
    ("written", "played"),
    [
        ([(0, ON), (1, ON), (1, OFF), (2, OFF)], [(0, ON), (1, ENDED), (1, ON), (2, OFF)]),
        ([(0, ON), (1, ON), (1.1, ENDED), (2, ENDED)], [(0, ON), (1, ENDED), (1, ON), (2, ENDED)]),
        (
            [(0, ON), (1, ON), (1, OFF), (1.5, "B0 07 10"), (2, ON), (2, OFF), (3, OFF)],
            [(0, ON), (1, ENDED), (1, ON), (1.5, "B0 07 10"), (2, ENDED), (2, ON), (3, OFF)],
        ),
        ([(0, ON), (0.01, ON), (1, OFF), (2, OFF)], [(0, ON), (0.01, ON), (2, OFF)]),
    ],
    ids=["swapped", "overlapping", "a chain", "doubled"],
)
def test_a_note_is_not_ended_by_the_note_off_of_the_one_before(written, played):
    assert as_played(timed(written)) == timed(played)


@pytest.mark.parametrize(
    "written",
    [
        [(0, ON), (1, OFF), (1, ON), (2, OFF)],
        [(0, ON), (1, "91 3C 64"), (1, "90 3D 64"), (1, OFF), (2, "81 3C 40"), (2, "80 3D 40")],
        [(0, ON), (1, ON), (2, OFF), (3, ON), (4, OFF)],
        [(0, OFF), (1, ON), (2, OFF), (3, OFF)],
        [(0, ON), (1, ON), (2, OFF), (3 + LOOK_AHEAD_S, "F8"), (4 + LOOK_AHEAD_S, OFF)],
    ],
    ids=["in order", "other keys", "a note-off missing", "one too many", "one much later"],
)
def test_anything_else_is_played_as_written(written):
    assert as_played(timed(written)) == timed(written)


@given(st.lists(st.tuples(st.sampled_from([0, 0.01, 1, 15]), st.sampled_from([ON, OFF, "90 3D 64", "80 3D 40"]))))
def test_every_strike_is_kept_on_time_and_no_note_is_left_hanging(steps):
    written = timed(zip(itertools.accumulate(gap_s for gap_s, _ in steps), (data for _, data in steps), strict=True))
    played = as_played(written)
    assert [each for each in played if is_press(each[1])] == [each for each in written if is_press(each[1])]
    assert [time_s for time_s, _ in played] == sorted(time_s for time_s, _ in played)
    assert {each[1].note: each for each in played} == {each[1].note: each for each in written}  # each key's last


@pytest.mark.parametrize("count", [0, 1, 100])
def test_a_song_without_note_offs_is_played_as_written(count):
    written = timed((time_s, ON) for time_s in range(count))
    assert as_played(written) == written
