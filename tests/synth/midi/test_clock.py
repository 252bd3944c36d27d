import random

import numpy as np
import pytest
from mido import Message, MetaMessage, bpm2tempo

from tests.sound import RATE, off, on, synth_with
from tests.synth.midi.bench import Bench
from tests.synth.midi.listening import perform

CLOCK = Message("clock")


def tick(bench, bpm, count, jitter_s=0.0):
    """Returns the tempo after each tick."""
    rng, start_s, tempi = random.Random(1), bench.now_s, []
    for number in range(1, count + 1):
        bench.now_s = start_s + number * 2.5 / bpm + rng.uniform(-jitter_s, jitter_s)
        bench.play(CLOCK)
        tempi.append(bench.bpm)
    bench.now_s = start_s + count * 2.5 / bpm
    return np.array(tempi)


def test_jitter_is_smoothed_and_a_new_tempo_is_followed():
    bench = Bench()
    assert tick(bench, 100, 400, 0.003)[96:] == pytest.approx(100, rel=0.001)
    assert tick(bench, 140, 200, 0.003)[36:] == pytest.approx(140, rel=0.02)
    assert bench.bpm == pytest.approx(140, rel=0.001)


def test_a_stall_or_a_pause_leaves_the_tempo_alone():
    bench = Bench()
    tick(bench, 100, 96)
    bench.play(0.1, CLOCK, CLOCK, CLOCK, CLOCK)
    assert tick(bench, 100, 24) == pytest.approx(100, rel=0.001)
    bench.play(5)
    assert tick(bench, 100, 24) == pytest.approx(100, rel=0.001)


def test_the_transport_sets_the_beat():
    bench = Bench()
    tick(bench, 90, 48)
    assert not bench.beats
    bench.play(Message("start"))
    tick(bench, 90, 25)
    assert bench.beats[-1] == pytest.approx(1)
    bench.play(Message("stop"), Message("songpos", pos=32))
    tick(bench, 90, 30)
    bench.play(Message("continue"))
    tick(bench, 90, 13)
    assert bench.beats[-1] == pytest.approx(8.5)


@pytest.mark.parametrize("source", ["session", "tempo map", "clock"])
def test_an_echo_of_a_quarter_note_follows_the_tempo(source):
    blip = {"engine": "add", "amp_envelope": {"release_s": 0.005}}
    synth = synth_with(blip, effects=[{"type": "echo", "sync": "1/4", "feedback": 0, "mix": 0.5}])
    if source == "session":
        synth.set("master.tempo_bpm", 150)
    elif source == "tempo map":
        synth.send(MetaMessage("set_tempo", tempo=bpm2tempo(150)))
    else:
        perform(synth, *[CLOCK, 2.5 / 150] * 48)
    audio = np.abs(perform(synth, on(81), 0.02, off(81), 0.08, 0.6)).max(axis=1)
    assert 0.1 + np.argmax(audio > 0.3 * audio.max()) / RATE == pytest.approx(0.4, abs=0.005)
