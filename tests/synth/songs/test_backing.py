import mido

from synth import Synth
from synth.formats.midi_file import Event, Song
from synth.songs.backing import Backing
from tests.sound import synth_with
from tests.synth.midi.listening import SINE

RATE = 48000


def backing(*events, **options):
    song = Song.of([Event(time_s, mido.Message.from_hex(data)) for time_s, data in events], 10)
    return Backing(song, RATE, **options)


class Listener:
    """A synthesizer with cheap sounds that takes note of the channel messages that it plays."""

    def __init__(self, backing, start_frame=0):
        self._synth, self._heard = synth_with(SINE), []
        self._synth.load({"layers": [SINE]}, part=None)
        self._synth.follows_programs = False
        self._synth.watch_midi(self._heard.append)
        backing.cue(self._synth)
        self.cued = self._take()
        backing.start(self._synth, start_frame)

    def _take(self):
        heard = [message.hex() for message in self._heard if hasattr(message, "channel")]
        self._heard.clear()
        return heard

    def until(self, frame):
        self._synth.render_frames(frame - self._synth.frame)
        return self._take()


def test_nothing_is_played_before_it_is_due_and_the_first_channel_is_left_to_the_player():
    song = backing((0, "90 3C 64"), (1, "91 40 64"), (2, "C0 05"), (2, "BF 07 00"))
    listener = Listener(song, 1024)
    assert listener.cued == ["C1 00", "CF 00"]
    assert listener.until(1024) == []
    assert listener.until(RATE + 1024) == ["9F 3C 64"]
    assert song.played_s == 1
    assert listener.until(2 * RATE + 1025) == ["91 40 64", "CF 05"]
    assert {data[:2] for data in listener.until(11 * RATE)} == {"BF", "B1"}
    assert song.played_s == 10


def test_a_song_on_all_channels_shares_the_first_but_does_not_change_its_sound():
    song = backing((0, "C0 05"), (0, "C1 05"), *((0, f"9{channel:X} 3C 64") for channel in range(16)))
    listener = Listener(song)
    assert "C1 05" in listener.cued and not any(data.startswith("C0") for data in listener.cued)
    assert listener.until(1)[:2] == ["90 3C 64", "91 3C 64"]


def test_a_session_keeps_its_channels_and_sounds():
    song = backing((0, "C1 05"), (0, "90 3C 64"), (0, "91 3C 64"), is_as_written=True)
    listener = Listener(song)
    assert listener.cued + listener.until(1) == ["90 3C 64", "91 3C 64"]


def test_a_song_chooses_the_sounds_that_a_session_leaves_out():
    events = (0, "C0 04"), (0, "C1 05"), (0, "90 3C 64"), (0, "91 3C 64")
    assert set(Listener(backing(*events, is_as_written=True, chosen_channels=[0])).cued) == {"C1 05"}


def test_a_song_without_notes_plays_nothing():
    listener = Listener(backing((0, "C1 05")))
    assert listener.cued + listener.until(11 * RATE) == []


def test_each_channel_has_its_first_sound_before_the_song_starts():
    synth, expected = Synth(RATE), Synth(RATE)
    synth.set("parts.1.instrument", {"name": "Mine", "layers": [{"engine": "add"}]})
    expected.send(mido.Message("program_change", channel=2, program=16))
    backing((0, "91 3C 64"), (5, "C2 10"), (5, "92 3C 64")).cue(synth)
    assert [synth.file_of(part) for part in (1, 2)] == [expected.file_of(part) for part in (1, 2)]
    assert synth.file_of(1) != synth.file_of(2)


def test_the_song_leaves_no_controller_program_or_drum_channel_behind():
    synth = Synth(RATE)
    synth.load({"name": "Mine", "layers": [SINE]}, part=None)
    song = backing(
        (0, "F0 41 10 42 12 40 12 15 01 18 F7"), (0, "C2 50"), (0, "91 3C 64"), (0, "92 3C 64"), (1, "B2 07 00")
    )
    song.cue(synth)
    song.start(synth, 0)
    synth.send(mido.Message("control_change", control=7, value=50))
    for seconds, is_over in (2, False), (8.1, True):
        synth.render(seconds)
        song.tidy_up()
        assert {synth.get(f"parts.{part}.name") == "Mine" for part in (1, 2)} == {is_over}
    assert list(synth.performance.moved) == ["parts.0.volume_db"] and not synth.studio.scene.is_drum_part[1]
