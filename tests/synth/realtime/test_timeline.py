"""When things happen: messages and settings with frames, in any order, beside those that act at once."""

import random

import numpy as np
import pytest
from mido import Message

from dsp.quantum import QUANTUM
from synth import SynthError
from synth.realtime.event import RING_CAPACITY
from tests.engines.test_every_engine import MOVING, NAMES
from tests.sound import RATE, control, db, off, on, rms, synth_with
from tests.synth.midi.listening import SINE, between, keys_heard
from tests.synth.midi.messages import program

VOLUME = "parts.0.layers.0.volume_db"
PHRASE = [
    (0, on(50, 100)),
    (700, on(66, 60)),
    (1501, Message("pitchwheel", pitch=3000)),
    (2222, control(1, 90)),
    (3000, off(50)),
    (3010, on(50)),
    (4444, off(66)),
    (5000, off(50)),
]


def scheduled(synth, timed, shift=0):
    for frame, message in timed:
        synth.send(message, frame + shift)
    return synth


@pytest.mark.parametrize("name", NAMES)
def test_a_phrase_sent_later_is_the_same_audio_later(name):
    layer = {"engine": name, **MOVING}
    first = scheduled(synth_with(layer), PHRASE).render_frames(9000)
    assert rms(first) > 0.01
    for shift in (1, 31, 63, 64, 65, 1001, 48017):
        later = scheduled(synth_with(layer), PHRASE, shift).render_frames(9000 + shift)
        assert not later[:shift].any()
        assert db(np.abs(later[shift:] - first).max() / np.abs(first).max()) < -60, shift


def test_shuffled_sends_give_the_same_bits_as_sorted_ones():
    rng = random.Random(1)
    kinds = [
        lambda: on(rng.randrange(50, 60), rng.randrange(1, 128)),
        lambda: off(rng.randrange(50, 60)),
        lambda: control(rng.choice([1, 7, 10, 64, 74]), rng.randrange(128)),
        lambda: Message("pitchwheel", pitch=rng.randrange(-8192, 8192)),
    ]
    timed = [(frame, rng.choice(kinds)()) for frame in sorted(rng.sample(range(RATE), 3 * RING_CAPACITY))]
    expected = scheduled(synth_with(SINE), timed).render(1.1)
    rng.shuffle(timed)
    assert rms(expected) > 0.01
    assert np.array_equal(scheduled(synth_with(SINE), timed).render(1.1), expected)


def test_notes_that_are_sent_one_after_the_other_with_their_ends_sound_together():
    synth = synth_with(SINE)
    for key in (60, 64, 67):
        scheduled(synth, [(0, on(key)), (RATE, off(key))])
    assert keys_heard(synth.render(0.9)) == [60, 64, 67]


def test_messages_for_one_frame_keep_their_order():
    assert scheduled(synth_with(SINE), [(500, off(60)), (500, on(60))]).render(0.5)[-100:].any()
    assert not scheduled(synth_with(SINE), [(500, on(60)), (500, off(60))]).render(0.5)[-100:].any()


def test_a_frame_that_is_mixed_already_means_the_next_that_is_not():
    synth = synth_with(SINE)
    synth.render_frames(100)
    synth.send(on(60), frame=101)
    audio = synth.render_frames(200)
    assert not audio[: 2 * QUANTUM - 100].any() and audio[2 * QUANTUM - 100 :][:3].any()


def test_what_acts_at_once_does_not_wait_behind_a_later_message():
    synth = scheduled(synth_with(SINE), [(0, on(60)), (5 * RATE, off(60))])
    loud = rms(synth.render(0.2))
    synth.set(VOLUME, -20)
    assert db(rms(between(synth.render(0.3), 0.1, 0.3)) / loud) == pytest.approx(-20, abs=0.2)
    synth.panic()
    assert not between(synth.render(0.1), 0.02, 0.1).any()


@pytest.mark.parametrize(
    ("path", "value"),
    [(VOLUME, -20), ("parts.0.volume_db", -20), ("master.volume_db", -20), ("parts.0.layers.0.voices.0.wave", "saw")],
)
def test_a_set_with_a_frame_is_a_set_made_at_that_frame(path, value):
    timed, plain = synth_with(SINE), synth_with(SINE)
    old = timed.get(path)
    timed.set(path, value, frame=100 * QUANTUM)
    assert timed.get(path) == old
    for synth in (timed, plain):
        synth.send(on(60))
    before = plain.render_frames(100 * QUANTUM)
    plain.set(path, value)
    assert np.array_equal(
        timed.render_frames(200 * QUANTUM), np.concatenate([before, plain.render_frames(len(before))])
    )
    assert timed.get(path) == value


def test_sets_with_frames_may_come_in_any_order_and_a_note_on_the_same_frame_has_the_value():
    synth, expected = synth_with(SINE), synth_with({**SINE, "transpose_semitones": 7})
    path = "parts.0.layers.0.transpose_semitones"
    for frame, semitones in ((RATE, 12), (1001, 7), (10, 3)):
        synth.set(path, semitones, frame)
    for each in (synth, expected):
        each.send(on(60), 1001)
    assert np.array_equal(synth.render(0.5), expected.render(0.5))
    synth.render(0.6)
    assert synth.get(path) == 12


def test_a_set_with_a_frame_finds_its_number_in_an_instrument_that_came_later():
    synth = synth_with(SINE)
    synth.set(VOLUME, -20, frame=RATE // 10)
    synth.load({"layers": [{**SINE, "voices": [{"wave": "square"}]}]})
    synth.send(on(60))
    audio = synth.render(0.5)
    assert db(rms(between(audio, 0.3, 0.5)) / rms(between(audio, 0.02, 0.1))) == pytest.approx(-20, abs=0.3)


@pytest.mark.parametrize(("value", "frame"), [(1000, 10), ("loud", 10), (0, -1), (0, 1.5)])
def test_a_bad_set_with_a_frame_is_refused_when_it_is_made(value, frame):
    synth = synth_with(SINE)
    with pytest.raises(SynthError):
        synth.set(VOLUME, value, frame)
    assert synth.is_silent


def test_offline_the_note_after_a_program_change_has_the_new_sound_on_its_frame():
    changed, loaded = synth_with(SINE), synth_with(SINE)
    scheduled(changed, [(1001, program(80)), (1001, on(60))])
    loaded.send(program(80))
    loaded.send(on(60), 1001)
    audio = changed.render(0.2)
    assert rms(audio) > 0.01 and np.array_equal(audio, loaded.render(0.2))
