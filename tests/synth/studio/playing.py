"""A session with a little of everything, and MIDI to try it with."""

import hashlib
import random
import shutil
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from synth import Synth
from tests.sound import RATE, control, off, on
from tests.synth.formats.zyn.made_up import document, xml
from tests.synth.midi.messages import bend, program, random_message

_STORED = Path(__file__).resolve().parents[2] / "stored" / "0.1.0"
_FILES = "session recorded analysed marimba effect-eq"


def gig(folder, rate=RATE, seed=7):
    """Recordings, an analysis, an import, edits, a tuning, bindings, a set list, and a part that follows programs."""
    folder.mkdir()
    for name in (*(f"{each}.yaml" for each in _FILES.split()), "reed-A3.flac", "analysed.partials.npz"):
        shutil.copy(_STORED / name, folder)
    voice = xml("VOICE", xml("OSCIL", base_function=3, rand=100), id=0, enabled=True)
    item = xml("INSTRUMENT_KIT_ITEM", xml("ADD_SYNTH_PARAMETERS", voice), id=0, enabled=True, add_enabled=True)
    (folder / "saw.xiz").write_text(document(xml("INSTRUMENT", xml("INSTRUMENT_KIT", item))))
    synth = Synth(rate, seed)
    synth.load(folder / "session.yaml")
    synth.load(folder / "saw.xiz", part=3)
    synth.load(folder / "recorded.yaml", part=4)
    synth.set("parts.4.layers.0.pan", -0.3)
    synth.set("parts.2.volume_db", -4.123456789)
    synth.next_sound()
    synth.send(program(73, channel=5))
    synth.render(0.01)
    return synth


@contextmanager
def live(synth):
    """A thread stands in for the device."""
    stopping, block = threading.Event(), np.empty((256, 2), np.float32)

    def play():
        while not stopping.is_set():
            synth.core.render(block)
            synth.poll()
            time.sleep(0.001)

    synth.go_live()
    device = threading.Thread(target=play)
    device.start()
    try:
        yield
    finally:
        stopping.set()
        device.join()
        synth.close()


def phrase(synth):
    """Plays on seven channels, with a bound knob, the footswitch, sends, a bend and a program change."""
    notes = [on(key, 100, channel) for channel in (0, 3, 4, 5, 6, 9) for key in (48, 62)]
    moves = [control(21, 100), control(91, 90, 6), bend(3000), off(62), control(80, 127), on(65), program(12, 5)]
    for step, message in enumerate([*notes, *moves, on(67, channel=5)]):
        synth.send(message, frame=301 * step)
    return synth.render_frames(12000)


def bits(synth):
    audio = phrase(synth)
    assert abs(audio).max() > 0.01
    return hashlib.sha256(audio.tobytes()).hexdigest()


def improvise(synth, seed, frames=6000):
    """Random messages and timed sets, of which a quarter are still waiting at the end."""
    chance, first = random.Random(seed), synth.frame
    for _ in range(200):
        synth.send(random_message(chance, channels=4), frame=first + chance.randrange(frames * 4 // 3))
    for path, low, high in ("master.volume_db", -9, 0), ("parts.1.pan", -1, 1), ("parts.1.layers.0.pan", -1, 1):
        for _ in range(2):
            synth.set(path, chance.uniform(low, high), frame=first + chance.randrange(frames * 4 // 3))
    return synth.render_frames(frames)
