"""What several benchmarks need."""

import os
import subprocess
import sys
import time
from pathlib import Path

from mido import Message

from benchmarks.original import corpus
from synth import Synth

RATE = 48000
ROOT = Path(__file__).resolve().parents[1]


def holding(instrument, notes):
    """A synthesizer that holds so many notes, on the 64 keys from 32 up."""
    synth = Synth(RATE, seed=1)
    synth.set("parts.0.instrument", instrument)
    for note in range(notes):
        synth.send(Message("note_on", note=32 + note * 27 % 64, velocity=100))
    synth.render(0.1)
    if synth.voices != notes:
        raise RuntimeError(f"{synth.voices} of {notes} notes sound")
    return synth


def load_of(synths, seconds=1.0):
    """The share of one core that playing them all takes, in turns of 128 frames: the best of three."""
    shares = []
    for _ in range(3):
        began = time.process_time()
        for _ in range(round(seconds * RATE / 128)):
            for synth in synths:
                synth.render_frames(128)
        shares.append((time.process_time() - began) / seconds)
    return min(shares)


def in_new_process(*arguments, **environment):
    """Runs Python. Returns wall seconds, CPU seconds and the peak memory in MB."""
    began = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    child = subprocess.Popen([sys.executable, *map(str, arguments)], cwd=ROOT, env=os.environ | environment, **quiet)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise RuntimeError(f"{child.args} failed")
    return time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def has_original():
    if not corpus.instruments():
        print("  needs: apt-get install zynaddsubfx-dssi zynaddsubfx-data")
    return bool(corpus.instruments())
