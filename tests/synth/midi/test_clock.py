import random

import numpy as np
import pytest
from mido import Message, MetaMessage, bpm2tempo

from synth import Synth
from synth.midi.clock import Clock
from tests.sound import RATE, off, on, synth_with
from tests.synth.midi.listening import perform

CLOCK = Message("clock")


class Ticker:
    def __init__(self):
        self.clock, self.now_s = Clock(), 0

    def tick(self, bpm, count, jitter_s=0.0):
        """Returns the tempo after each tick."""
        rng, tempi = random.Random(1), []
        for _ in range(count):
            self.now_s += 2.5 / bpm
            self.clock.tick(self.now_s + rng.uniform(-jitter_s, jitter_s))
            tempi.append(self.clock.bpm)
        return tempi


def test_jitter_is_smoothed_and_a_new_tempo_is_followed():
    ticker = Ticker()
    assert ticker.tick(100, 400, 0.003)[96:] == pytest.approx([100] * 304, rel=0.001)
    assert ticker.tick(140, 200, 0.003)[36:] == pytest.approx([140] * 164, rel=0.02)
    assert ticker.clock.bpm == pytest.approx(140, rel=0.001)


def beat_after(synth, bpm, count):
    """Sends so many ticks, and returns the beat at the last one, which is where the rendering stops."""
    for _ in range(count):
        perform(synth, 2.5 / bpm, CLOCK)
    return float(synth.core.mixer["tempo"]["beats"])


def test_a_stall_or_a_pause_leaves_the_tempo_alone():
    synth = Synth()
    beat_after(synth, 125, 96)
    for gap in ((0.08, CLOCK, CLOCK, CLOCK, CLOCK), (5,)):
        perform(synth, *gap)
        for _ in range(24):
            beat_after(synth, 125, 1)
            assert 60 * synth.core.mixer["tempo"]["beats_per_s"] == pytest.approx(125, rel=0.001)


def test_the_transport_sets_the_beat():
    synth = Synth()
    assert beat_after(synth, 125, 48) == pytest.approx(2, abs=0.02)  # it runs freely
    synth.send(Message("start"))
    assert beat_after(synth, 125, 25) == pytest.approx(1)
    perform(synth, Message("stop"), Message("songpos", pos=32))
    beat_after(synth, 125, 30)
    synth.send(Message("continue"))
    assert beat_after(synth, 125, 13) == pytest.approx(8.5)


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
