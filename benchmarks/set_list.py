"""What a set list of whole sessions costs: to load, to keep, and to step through."""

import json
import resource
import tempfile
import time
from pathlib import Path

import numpy as np
from mido import Message

from synth import Synth

_ENTRIES = 32
_PERIOD_FRAMES = 128
_SPLIT = [
    {"instrument": "round-bass", "keys": [0, 54]},
    {"instrument": "electric-piano", "channel": 1, "keys": [55, 127], "sends": [0.3]},
    {"instrument": "warm-pad", "channel": 1, "keys": [55, 127], "sends": [0.6]},
]


def _peak_mb():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def _period_s(synth, *messages):
    """The CPU time of one period of the device, which begins with these messages."""
    audio = np.empty((_PERIOD_FRAMES, 2), np.float32)
    for message in messages:
        synth.send(message)
    began = time.thread_time()
    synth.core.render(audio)
    return time.thread_time() - began


def run():
    """A live gig of 32 sessions, each a split of three factory presets with a reverb and a chorus"""
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{number}.yaml") for number in range(_ENTRIES)]
        for file in files:
            file.write_text(json.dumps({"parts": _SPLIT}))
        synth = Synth(seed=1)
        synth.load(files[0])
        synth.go_live()
        began, before_mb = time.process_time(), _peak_mb()
        synth.set("set_list", list(map(str, files)))
    load_s, loaded_mb = time.process_time() - began, _peak_mb()
    print(f"  each entry: {1000 * load_s / _ENTRIES:.0f} ms to load, {(loaded_mb - before_mb) / _ENTRIES:.1f} MB")
    times = []
    for position in range(_ENTRIES):
        _period_s(synth)  # takes what the last step has left to do
        idle_s, step_s = _period_s(synth), _period_s(synth, Message("program_change", program=position))
        began = time.process_time()
        synth.poll()
        while not all(synth.studio.sounds):
            time.sleep(0.005)
        times.append((step_s - idle_s, time.process_time() - began))
        time.sleep(0.2)
    step_s, filling_s = np.median(times, axis=0)
    print(f"  a step: {1e6 * step_s:.0f} µs of the audio thread")
    print(
        f"  its left-out parts: {1000 * filling_s:.0f} ms later; after all steps, {_peak_mb() - loaded_mb:.0f} MB more"
    )
    synth.close()
