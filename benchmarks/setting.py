"""How long `Synth.set` takes for a live number."""

import random
import time

import numpy as np
from mido import Message

from benchmarks.common import RATE
from synth import Synth
from synth.places import factory_folder

_NUMBERS_EACH = 40
_TRIES = 3


def _times_ms(synth, rng, groups=("parts.0", "master", "system_effects")):
    """For numbers drawn from all over the instrument and the session. Each is set to three values in its range."""
    infos = [info for path in groups for info in synth.parameters(path)]
    live = [info for info in infos if info.is_live and synth.get(info.path) is not None]
    for info in rng.sample(live, min(_NUMBERS_EACH, len(live))):
        old, times_ms = synth.get(info.path), []
        for _ in range(_TRIES):
            value = old + (rng.uniform(info.useful_low, info.useful_high) - old) / 100
            began = time.perf_counter()
            synth.set(info.path, value)
            times_ms.append(1000 * (time.perf_counter() - began))
            synth.render_frames(64)
        yield info.path, times_ms


def run():
    """`Synth.set` of a live number while a note sounds, over all factory presets"""
    rng, rows = random.Random(1), []
    for file in sorted(factory_folder().rglob("*.yaml")):
        synth = Synth(RATE, seed=1)
        synth.load(file)
        synth.send(Message("note_on", note=60, velocity=100))
        rows += [(times_ms, f"{file.stem}, {path}") for path, times_ms in _times_ms(synth, rng)]
    every_ms = np.ravel([times_ms for times_ms, _ in rows])
    median, late, longest = np.percentile(every_ms, (50, 99.9, 100))
    print(f"  {len(every_ms)} calls: median {median:.3f} ms, 99.9 % in {late:.3f} ms, at most {longest:.3f} ms")
    times_ms, name = max(rows, key=lambda row: np.median(row[0]))
    print(f"  the slowest number, at the median of its {_TRIES} calls: {np.median(times_ms):.3f} ms ({name})")
    tuning_ms = [times_ms for _, times_ms in _times_ms(synth, rng, ["tuning"])]
    print(f"  the tuning's, which make a table of pitches: median {np.median(tuning_ms):.3f} ms")
