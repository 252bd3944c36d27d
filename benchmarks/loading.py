"""Loading every instrument of the installed banks."""

import time
import warnings
from pathlib import Path

import numpy as np
from mido import Message

from benchmarks.common import has_original
from benchmarks.original import corpus
from synth import Synth, SynthWarning


def _load_s(file):
    synth = Synth(seed=1)
    began = time.perf_counter()
    synth.load(file)
    seconds = time.perf_counter() - began
    for key in (38, 60, 84):
        synth.send(Message("note_on", note=key, velocity=100))
    if not np.isfinite(synth.render(0.5)).all() or synth.core.faults:
        print(f"  NOT FINITE: {file}")
    return seconds


def run():
    """`Synth.load` of each instrument, which must then play finite audio"""
    if not has_original():
        return
    warnings.simplefilter("ignore", SynthWarning)
    yoshimi = sorted(Path("/usr/share/yoshimi").rglob("*.xi[zy]"))
    for name, files in (("ZynAddSubFX", corpus.instruments()), ("Yoshimi", yoshimi)):
        if files:
            median, late, longest = np.percentile([_load_s(file) * 1000 for file in files], (50, 95, 100))
            print(
                f"  {name}, {len(files)} files: median {median:.0f} ms, 95 % in {late:.0f} ms, at most {longest:.0f} ms"
            )
