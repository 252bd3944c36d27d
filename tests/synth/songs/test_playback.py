import gc

import mido
import numpy as np
import pytest

from synth import Synth, SynthError
from synth.control.track import OTHER, Track, word_of
from tests.sound import off, on, synth_with
from tests.synth.midi.listening import SINE
from tests.synth.midi.messages import program, sysex


def track(*events):
    others = []
    words = [word_of(message, others) for _, message in events]
    return Track(np.array([frame for frame, _ in events], np.int64), np.array(words, np.uint32), others)


def test_tracks_sound_as_their_messages_do_whatever_number_of_events_each_becomes():
    twelve_steps, half_volume, unknown = sysex("7f7f0808037f7f" + "60" * 12), sysex("7f7f04010040"), sysex("7d01")
    tune = [(0, unknown), (1, on(60)), (700, twelve_steps), (900, unknown), (1500, half_volume), (2001, off(60))]
    second = [(10, on(67)), (3000, mido.Message("reset"))]
    played, sent_to = synth_with(SINE), synth_with(SINE)
    for start, events in ((100, tune), (333, second)):
        played.play(track(*events), start)  # nobody keeps the track or its playback
        for frame, message in events:
            sent_to.send(message, start + frame)
    gc.collect()
    expected = sent_to.render_frames(5000)
    assert expected.any()
    np.testing.assert_array_equal(played.render_frames(5000), expected)


def test_a_message_may_stand_for_several_words():
    up, down = sysex("7f7f0808037f7f" + "60" * 12), sysex("7f7f0808037f7f" + "20" * 12)
    words = np.array([word_of(on(60), []), OTHER | 1 << 8, OTHER, OTHER | 1 << 8], np.uint32)
    shared, plain = synth_with(SINE), synth_with(SINE)
    shared.play(Track(500 * np.arange(4), words, [up, down]))
    plain.play(track((0, on(60)), (500, down), (1000, up), (1500, down)))
    np.testing.assert_array_equal(shared.render_frames(2500), plain.render_frames(2500))


@pytest.mark.parametrize("ending", ["stop", "reset", "its end"])
def test_a_track_is_done_and_freed_after(ending):
    synth = synth_with(SINE)
    playback = synth.play(track((1000, on(60))))
    assert not synth.render_frames(900).any() and not playback.is_done and not synth.is_silent
    {"stop": playback.stop, "reset": synth.reset, "its end": lambda: None}[ending]()
    assert synth.render_frames(2000).any() == (ending == "its end")
    assert playback.is_done and not synth.core.keeper.retired
    playback.stop()


def test_an_empty_track_is_done_at_once():
    assert Synth().play(track()).is_done


def test_program_changes_are_skipped_on_the_channels_that_are_ignored_by_then():
    synth = Synth()
    changes = track((0, program(40)), (0, program(40, 1)), (100, program(0)), (100, program(0, 1)))
    piano, playback = synth.file_of(0), synth.play(changes, ignored_programs=[0])
    synth.render_frames(64)
    assert synth.file_of(0) == piano != synth.file_of(1)
    playback.ignore_programs([1])
    synth.render_frames(128)
    assert playback.is_done and synth.file_of(1) != piano


@pytest.mark.parametrize(
    ("frames", "words"),
    [([0], []), ([1, 0], [0x90] * 2), ([-1], [0x90]), ([2**62], [0x90])]
    + [([0], [word]) for word in (0x10, 0x8090, 0x1000090, 0xF8, OTHER)],
)
def test_a_malformed_track_is_refused(frames, words):
    synth = Synth()
    with pytest.raises(SynthError, match="track"):
        synth.play(Track(np.array(frames), np.array(words), []))
    assert synth.is_silent
