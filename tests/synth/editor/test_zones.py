"""A sample layer's files and zones."""

import numpy as np

from tests.effects.bench import RATE, sine
from tests.sound import pitch_hz, play
from tests.synth.editor.test_server import do
from tests.synth.editor.test_uploads import upload, wav

LAYER = "parts.0.instrument.layers.0"


def give(editor, path, audio):
    return do(editor, "set_file", path=path, upload=upload(editor, "note.wav", wav(audio, RATE)))


def test_a_new_file_gets_its_own_root_and_loop_and_other_zones_keep_theirs(editor, synth):
    synth.set(LAYER, {"engine": "sample"})
    give(editor, f"{LAYER}.file", sine(330, 1))
    marks = {"root_key": 40, "loop": True, "loop_start_s": 0.6, "loop_end_s": 0.9}
    synth.set(LAYER, synth.get(LAYER) | marks)
    give(editor, f"{LAYER}.zones", sine(880, 0.3))
    assert [{key: zone[key] for key in marks} for zone in synth.get(f"{LAYER}.zones")] == [marks, dict.fromkeys(marks)]
    do(editor, "undo")
    give(editor, f"{LAYER}.file", sine(220, 0.3))
    assert abs(pitch_hz(play(synth.get(LAYER), key=69, seconds=0.5)) - 440) < 1


def test_a_recording_without_a_pitch_plays_on_middle_c(editor, synth):
    synth.set(LAYER, {"engine": "sample"})
    assert "No pitch was found" in give(editor, f"{LAYER}.zones", np.random.default_rng(1).uniform(-0.5, 0.5, 22050))
    assert synth.get(f"{LAYER}.zones.0.root_key") == 60
