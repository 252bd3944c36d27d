import numpy as np

from benchmarks.bank.roles import DRUM_KEYS
from synth import Synth
from tests.sound import control, off, on


def test_every_general_midi_drum_sounds_to_its_end_however_short_the_note():
    synth = Synth(seed=1)
    for key in DRUM_KEYS:
        synth.send(on(key, 100, channel=9))
        synth.send(off(key, channel=9))
        assert 0.03 < np.abs(synth.render(0.3)).max() < 0.8, key
        synth.send(control(120, 0, channel=9))
