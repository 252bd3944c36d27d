import mido

from synth import Synth
from synth.formats.midi_file import Event, Song
from synth.live.backing import Backing

RATE = 48000


def backing(*events, **options):
    song = Song([Event(time_s, mido.Message.from_hex(data)) for time_s, data in events], 10)
    return Backing(song, RATE, **options)


def played(backing, frame):
    return [(due, message.hex()) for due, message in backing.due(frame) if hasattr(message, "channel")]


def test_nothing_is_sent_before_it_is_due_and_the_first_channel_is_left_to_the_player():
    song = backing((0, "90 3C 64"), (1, "91 40 64"), (2, "C0 05"))
    song.start(1000)
    assert played(song, 999) == []
    assert played(song, RATE + 999) == [(1000, "9F 3C 64")]
    assert played(song, 2 * RATE + 1000) == [(RATE + 1000, "91 40 64"), (2 * RATE + 1000, "CF 05")]
    assert {data[:2] for _, data in played(song, 11 * RATE)} == {"BF", "B1"}


def test_a_song_on_all_channels_shares_the_first_but_does_not_change_its_sound():
    song = backing((0, "C0 05"), (0, "C1 05"), *((0, f"9{channel:X} 3C 64") for channel in range(16)))
    song.start(0)
    assert played(song, 0)[:2] == [(0, "C1 05"), (0, "90 3C 64")]


def test_a_session_keeps_its_channels_and_sounds():
    song = backing((0, "C1 05"), (0, "90 3C 64"), (0, "91 3C 64"), is_as_written=True)
    song.start(0)
    assert played(song, 0) == [(0, "90 3C 64"), (0, "91 3C 64")]


def test_each_channel_has_its_first_sound_before_the_song_starts():
    synth, expected = Synth(RATE), Synth(RATE)
    synth.set("parts.1.instrument", {"name": "Mine", "layers": [{"engine": "add"}]})
    expected.send(mido.Message("program_change", channel=2, program=16))
    backing((0, "91 3C 64"), (5, "C2 10"), (5, "92 3C 64")).cue(synth)
    assert [synth.file_of(part) for part in (1, 2)] == [expected.file_of(part) for part in (1, 2)]
    assert synth.file_of(1) != synth.file_of(2)
