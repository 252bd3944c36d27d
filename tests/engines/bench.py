"""Runs the layer kernel by itself."""

import ctypes

import numpy as np

from dsp.lanes import LANES
from dsp.live_numbers import Tags, live_numbers
from dsp.native.overrides import OVERRIDE
from dsp.native.setup import Setup, aligned_zeros, span_of
from dsp.quantum import QUANTUM
from engines.common.layer_kernel import BUS, LAYER_BLOCK, layer_patch, layer_state, play_layer
from engines.common.note import NOTE
from engines.common.source import BATCH

RATE = 44100


class Bench:
    """One layer with sixteen slots, prepared as a rack prepares it."""

    def __init__(self, layer, period_s=0, tables=None):
        self.setup, tags = Setup(RATE, 1, tables), Tags()
        self.patch = self.setup.address(layer_patch(tags.tagged(layer), self.setup, period_s))
        self._addresses = tags.resolve(self.setup.lent)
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

    def change(self, layer):
        """Writes the live numbers of a layer of the same structure."""
        for path, value in live_numbers(layer).items():
            for address in self._addresses[path]:
                ctypes.c_float.from_address(address).value = value

    def override(self, paths, layers):
        """Gives the note in each slot one layer's numbers at these paths. What notes share follows the last."""
        for slot, layer in enumerate(layers):
            numbers = live_numbers(layer)
            pairs = [(address, numbers[path]) for path in paths for address in self._addresses[path]]
            overrides = np.zeros(len(pairs), OVERRIDE)
            overrides["address"], overrides["value"] = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
            self.notes["overrides"][slot] = self.block["overrides"] = self.setup.span(overrides)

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
