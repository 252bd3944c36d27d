"""Runs a filter's kernel by itself."""

import numpy as np

from dsp.filters.block import FILTER_BLOCK
from dsp.filters.filter import Filter
from dsp.lanes import LANES
from dsp.native.setup import Setup
from dsp.quantum import QUANTUM


def run(settings, signal, rate=44100, cutoffs=None, qs=None, starts=(0,)):
    """Filters `signal`, which spreads to (channel, lane, frame). `cutoffs` and `qs` spread to (quantum, lane)."""
    model, setup = Filter(**settings), Setup(rate)
    patch, states, block = model.patch(setup), model.states(setup, 2), np.zeros((), FILTER_BLOCK)
    audio = np.array(np.broadcast_to(signal, (2, LANES, np.shape(signal)[-1])), np.float32)
    shape = (audio.shape[-1] // QUANTUM, LANES)
    cutoffs = np.broadcast_to(model.cutoff_hz if cutoffs is None else cutoffs, shape)
    qs = np.broadcast_to(model.q if qs is None else qs, shape)
    process, addresses = model.kernel().function_pointer(), [each.ctypes.data for each in (patch, states[1:], block)]
    for index, (cutoff_hz, q) in enumerate(zip(cutoffs, qs, strict=True)):
        quantum = audio[..., index * QUANTUM : (index + 1) * QUANTUM]
        block["audio"], block["cutoff_hz"], block["q"], block["starting"] = quantum, cutoff_hz, q, index in starts
        process(*addresses)
        quantum[:] = block["audio"]
    return audio


def response_db(settings, frequencies_hz, rate=44100, seconds=0.2):
    """From an impulse too faint to saturate."""
    impulse = np.zeros(int(rate * seconds) // QUANTUM * QUANTUM)
    impulse[0] = 1e-3
    ring = run(settings, impulse, rate)[1, 5] / impulse[0]
    waves = np.exp(-2j * np.pi * np.outer(frequencies_hz, np.arange(len(ring))) / rate)
    return 20 * np.log10(abs(waves @ ring))
