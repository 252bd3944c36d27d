"""How time and memory grow with the file that effects run over."""

import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile

from benchmarks.common import RATE, in_new_process
from synth import apply_effects

_CHAIN = ("eq", "compressor", "chorus", "hall")


def _noise(seconds, channels):
    return np.random.default_rng(0).normal(0, 0.05, (seconds * RATE, channels)).astype(np.float32)


def run():
    """eq, compressor, chorus and hall over an array, and by `halosynth fx` over 24-bit WAV with start-up included"""
    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.wav"), Path(folder, "out.wav")
        for index, (channels, seconds) in enumerate(((2, 1), (2, 10), (2, 600), (2, 3600), (6, 600))):
            second = _noise(1, channels)
            with soundfile.SoundFile(source, "w", RATE, channels, "PCM_24") as file:
                for _ in range(seconds):
                    file.write(second)
            _, cpu_s, memory_mb = in_new_process("-m", "synth", "fx", source, "-o", output, *_CHAIN)
            cost = f"{seconds / cpu_s:4.0f} x real time, {cpu_s:4.1f} s of CPU, {memory_mb:.0f} MB"
            if index:  # the first only fills the kernel cache
                print(f"  a file,   {channels} channels, {seconds:4d} s: {cost}", flush=True)
    # Last, since a new process's peak memory counts what this one holds.
    audio = _noise(60, 2)
    apply_effects(audio[:RATE], _CHAIN, RATE)  # loads the kernels
    began = time.process_time()
    apply_effects(audio, _CHAIN, RATE, tail_s=0)
    print(f"  an array, 2 channels,   60 s: {60 / (time.process_time() - began):4.0f} x real time", flush=True)
