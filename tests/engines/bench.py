"""Runs the layer kernel by itself."""

import numpy as np

from dsp.lanes import LANES
from dsp.native.setup import Setup, aligned_zeros, span_of
from dsp.quantum import QUANTUM
from engines.common.layer_kernel import BUS, LAYER_BLOCK, layer_patch, layer_state, play_layer
from engines.common.note import NOTE
from engines.common.source import BATCH

RATE = 44100


class Bench:
    """One layer with sixteen slots. `prepared` is what the patch is made from, if not the layer itself."""

    def __init__(self, layer, prepared=None, period_s=0, tables=None):
        self.setup = Setup(RATE, 1, tables)
        self.patch = self.setup.address(layer_patch(prepared or layer, self.setup, period_s))
        self._state_setup = Setup(RATE, 1, tables)
        self._state = self._state_setup.address(layer_state(layer, self._state_setup))
        self.notes = aligned_zeros(2 * LANES, NOTE)
        self._bus, self._batch, self.block = (aligned_zeros(1, kind) for kind in (BUS, BATCH, LAYER_BLOCK))
        self.block["notes"], self.block["layer_bit"], self.block["tempo"] = span_of(self.notes), 1, (0, 2)
        self.block["bus"], self.block["batch"] = self._bus.ctypes.data, self._batch.ctypes.data

    def start(self, slot=0, **fields):
        self.notes[slot] = np.zeros((), NOTE)
        for name, value in {"layers": 1, "hz": 220, "velocity": 0.8, "fade": 1, "is_new": 1, **fields}.items():
            self.notes[name][slot] = value

    def render(self, quanta):
        """As (frame, channel). Like a rack, it calls the kernel only while a note sounds."""
        audio, play = np.zeros((quanta, 2, QUANTUM), np.float32), play_layer.function_pointer(keep_gil=True)
        for quantum in audio:
            if self.notes["layers"].any():
                self._bus["audio"] = 0
                play(self.patch, self._state, self.block.ctypes.data)
                quantum[:], self.notes["is_new"] = self._bus["audio"][0], 0
            self.block["clock_s"] += QUANTUM / RATE
        return audio.transpose(0, 2, 1).reshape(-1, 2)
