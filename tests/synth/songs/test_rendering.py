import mido
import numpy as np
import pytest

from synth import Synth
from synth.control.track import message_of
from synth.formats.midi_file import Event, Song
from synth.realtime.event import RING_CAPACITY
from synth.songs import demo, rendering
from synth.songs.rendering import render_song
from synth.songs.timing import track_of
from tests.command import SINE
from tests.sound import synth_with
from tests.synth.midi.listening import SINE as SINE_LAYER


@pytest.fixture
def rendered(tmp_path):
    def rendered(events, length_s, preset=SINE, rate=48000):
        (tmp_path / "preset.yaml").write_text(preset)
        synth = Synth(rate, seed=1)
        synth.load(tmp_path / "preset.yaml", part=None)
        song = Song.of([Event(time_s, mido.Message.from_hex(data)) for time_s, data in events], length_s)
        return np.concatenate(list(render_song(synth, song)))[:, 0]

    return rendered


@pytest.mark.parametrize("rate", [22050, 48000, 192000])
def test_every_note_starts_on_the_frame_nearest_to_its_time(rendered, rate):
    times_s = 0.1003 * np.arange(20)
    events = [event for time_s in times_s for event in ((time_s, "90 5D 64"), (time_s + 0.03, "80 5D 00"))]
    heard = np.flatnonzero(rendered(events, 2.1, rate=rate))
    onsets = heard[np.diff(heard, prepend=-rate) > 0.02 * rate]
    assert set(onsets - np.rint(times_s * rate)) in ({0}, {1})  # a wave's first sample may be zero


def test_silence_at_the_end_of_a_song_is_kept_and_little_is_added(rendered):
    assert 3 <= len(rendered([(0, "90 45 64"), (0.1, "80 45 00")], 3)) / 48000 < 3.1


def test_notes_and_pedals_left_down_end_with_the_song(rendered):
    audio = rendered([(0, "B5 40 7F"), (0, "95 45 64"), (0, "92 40 64"), (0.1, "B2 42 7F")], 1)
    assert np.abs(audio[47000:48000]).max() > 0.01
    assert len(audio) < 1.3 * 48000
    assert abs(audio[-1]) < 1e-5


def test_a_key_that_is_struck_again_just_before_it_is_let_go_sounds_on(rendered):
    audio = rendered([(0, "90 45 64"), (0.5, "90 45 64"), (0.5, "80 45 00"), (1, "80 45 00")], 1.5)
    first, second, after = (np.abs(audio[start : start + 9600]).max() for start in (9600, 33600, 57600))
    assert second == pytest.approx(first, rel=0.01) and first > 0.01 and after == 0


def test_the_tail_rings_out(rendered):
    audio = rendered([(0, "90 45 64")], 0.5, SINE + "effects: [{type: reverb, time_s: 2, mix: 0.5}]")
    assert 2 < len(audio) / 48000 < 8
    assert np.abs(audio[-1000:]).max() < 1e-3 * np.abs(audio).max()


def test_an_endless_tail_is_faded_at_the_limit(rendered, monkeypatch):
    monkeypatch.setattr(rendering, "LONGEST_TAIL_S", 3)
    audio = rendered([(0, "90 45 64")], 1, SINE.replace("0.005", "30"))
    assert len(audio) / 48000 == pytest.approx(4, abs=0.01)
    assert np.abs(audio[-200:]).max() < 1e-4 < np.abs(audio[-48000:]).max()


def test_the_limiter_keeps_a_pile_of_notes_below_full_scale(rendered):
    events = [(0, f"9{channel:X} {key:02X} 7F") for channel in range(8) for key in range(50, 70)]
    assert 0.7 < np.abs(rendered(events, 0.5)).max() <= 1


def test_the_demo_ends_each_note_before_it_strikes_that_key_again():
    down = set()
    for _, message in demo.demo_song().events:
        if message.type in ("note_on", "note_off"):
            key = message.channel, message.note
            assert (key in down) == (message.type == "note_off")
            down ^= {key}
    assert not down


@pytest.mark.parametrize("flood", [0, 2 * RING_CAPACITY])
def test_a_song_sounds_as_its_messages_do_when_each_is_sent_with_its_frame(flood):
    """Also where one block has more events than the ring holds."""
    events = [Event(0.2, mido.Message("pitchwheel", pitch=each % 2 * 500)) for each in range(flood)]
    for step in range(30):
        time_s, channel = 0.2 + 0.043 * step, 9 * (step % 2)
        events.append(Event(time_s, mido.Message("note_on", channel=channel, note=40 + step)))
        if step % 7 == 6:
            events.append(Event(time_s, mido.Message("program_change", program=step // 7)))
    song, sent_to = Song.of(events, 1.5), Synth(seed=1)
    track = track_of(song, sent_to.sample_rate)
    for frame, word in zip(track.frames.tolist(), track.words.tolist(), strict=True):
        sent_to.send(message_of(word, track.others), frame)
    expected = sent_to.render(1.5)
    assert expected.any()
    np.testing.assert_array_equal(np.concatenate(list(render_song(Synth(seed=1), song)))[: len(expected)], expected)


def test_a_render_that_is_abandoned_leaves_no_song_behind():
    synth = synth_with(SINE_LAYER)
    blocks = render_song(synth, Song.of([(5, mido.Message("note_on"))], 6))
    next(blocks)
    blocks.close()
    assert synth.is_silent


def test_a_song_starts_at_once_on_a_synthesizer_that_has_rendered_part_of_a_quantum():
    song, synth = Song.of([(0, mido.Message("note_on"))], 0.1), synth_with(SINE_LAYER)
    synth.render_frames(10)
    late, fresh = (np.concatenate(list(render_song(each, song))) for each in (synth, synth_with(SINE_LAYER)))
    assert fresh.any()
    np.testing.assert_array_equal(late, fresh)


def test_a_flurry_of_program_changes_keeps_few_instruments_and_sounds_the_same_each_time():
    events = []
    for step in range(120):
        events.append(Event(step / 500, mido.Message("program_change", program=(11, 12)[step % 2])))
        events.append(Event(step / 500, mido.Message("note_on", note=40 + step % 50)))

    def rendered():
        synth, kept = Synth(seed=1), []
        synth.watch(lambda: kept.append(len(synth.core.keeper.retired)))
        return np.concatenate(list(render_song(synth, Song.of(events, 0.5)))), max(kept)

    (first, most_kept), (second, _) = rendered(), rendered()
    assert 8 < most_kept < 40
    np.testing.assert_array_equal(first, second)
