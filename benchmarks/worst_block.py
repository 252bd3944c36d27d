"""Live playing is judged by its slowest blocks."""

import random
import time
import warnings

import numpy as np
from mido import Message

from benchmarks.common import RATE, has_original
from benchmarks.original import corpus
from synth import Synth, SynthWarning
from synth.library import catalog

_BLOCK = 128
_DEADLINE_S = _BLOCK / RATE
_BLOCKS_A_CHORD = 188  # half a second
_TRIAL_CHORDS = 12  # long enough for notes with slow releases to pile up
_TARGET = 0.5  # of the deadline
_ENOUGH_IN_A_ROW = 10


def block_times(file, chords):
    """Ten-note chords, each released as the next is struck. A block's time includes starting its notes."""
    synth, chance, keys, times = Synth(RATE, seed=1), random.Random(1), [], []
    synth.load(file)
    synth.core.limit()
    audio = np.empty((_BLOCK, 2), np.float32)
    for _ in range(chords):
        for key in keys:
            synth.send(Message("note_off", note=key))
        keys = chance.sample(range(36, 90), 10)
        for key in keys:
            synth.send(Message("note_on", note=key, velocity=100))
        for _ in range(_BLOCKS_A_CHORD):
            began = time.perf_counter()
            synth.core.render(audio)
            times.append(time.perf_counter() - began)
    return np.array(times) / _DEADLINE_S


def _report(files):
    """From the heaviest in a short trial downwards, until several in a row meet the target."""
    misses = met_in_a_row = 0
    for file in sorted(files, key=lambda file: -np.percentile(block_times(file, _TRIAL_CHORDS), 99.7)):
        times = block_times(file, 40)
        worst = np.percentile(times, 99.9)
        print(f"  {worst:6.0%} (mean {times.mean():4.0%})  {file.parent.name}/{file.name}", flush=True)
        misses += worst > _TARGET
        met_in_a_row = 0 if worst > _TARGET else met_in_a_row + 1
        if met_in_a_row == _ENOUGH_IN_A_ROW:
            break
    print(f"  {misses} of {len(files)} take over {_TARGET:.0%}")


def run():
    """99.9th percentile of block time against the deadline; 128 frames, 10-note chords, the heaviest instruments"""
    warnings.simplefilter("ignore", SynthWarning)
    _report([entry.path for entry in catalog.factory_entries()])
    if has_original():
        _report(corpus.instruments())
