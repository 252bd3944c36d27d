"""Stands in for an audio device where there is none: a thread renders in real time, and pages play the tape."""

import threading
import time
from contextlib import ExitStack
from typing import Self

import numpy as np

from dsp.quantum import QUANTUM
from synth.errors import SynthError
from synth.live.player import responsive_interpreter
from synth.synthesizer import Synth

_BLOCK_FRAMES = 8 * QUANTUM
_LATEST_S = 0.25  # a thread that is further behind counts a dropout, and does not catch up
_LOAD_SMOOTHING = 0.02


class DummyOutput:
    def __init__(self, synth: Synth) -> None:
        self._synth = synth
        self.load, self.dropouts = 0.0, 0
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._render, name="halosynth-dummy-output", daemon=True)

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            if not self._synth.go_live():
                raise SynthError("this synthesizer is already playing on a device")
            stack.callback(self._synth.close)
            self._synth.core.limit()
            stack.callback(self._synth.core.unlimit)
            stack.enter_context(responsive_interpreter())
            self._thread.start()
            stack.callback(self._thread.join)
            stack.callback(self._stopping.set)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()

    def _render(self) -> None:
        audio, block_s = np.empty((_BLOCK_FRAMES, 2), np.float32), _BLOCK_FRAMES / self._synth.sample_rate
        due_s = time.monotonic()
        while not self._stopping.wait(due_s - time.monotonic()):
            start_s = time.monotonic()
            self._synth.core.render(audio)
            self.load += _LOAD_SMOOTHING * ((time.monotonic() - start_s) / block_s - self.load)
            self._synth.poll()
            if start_s - due_s > _LATEST_S:
                due_s, self.dropouts = start_s, self.dropouts + 1
            due_s += block_s
