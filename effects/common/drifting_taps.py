"""Fifty taps that drift along one delay line. Each is slightly out of tune, so together they widen every partial."""

import math

import numpy as np

from dsp.delay_line import DELAY_LINE, advance, delay_line, read_between, write
from dsp.lanes import LANES, load, store
from dsp.native.kernel import routine
from dsp.native.records import FLOAT, Array, Record, clear, record
from dsp.native.setup import Setup
from dsp.quantum import QUANTUM, ramp

_COUNT = 50
_NEAREST_FRAMES = 2

_EACH = (FLOAT, _COUNT)
TAPS = record(line=DELAY_LINE, places=_EACH, paces=_EACH, reaches=_EACH, delays=_EACH)


def drifting_taps(setup: Setup, bandwidth_cents: float) -> np.ndarray:
    """A slower tap travels further, so all reach the same detuning."""
    random = setup.random().spawn(1)[0]
    periods_s = 2 ** random.uniform(-1, 1, _COUNT)
    reaches = periods_s * setup.sample_rate * (2 ** (bandwidth_cents / 1200) - 1) / 8
    line = delay_line(setup, _NEAREST_FRAMES + reaches.max() + QUANTUM)
    paces = QUANTUM / (periods_s * setup.sample_rate)
    return np.array((line, random.random(_COUNT), paces, reaches, np.full(_COUNT, _NEAREST_FRAMES)), TAPS)


@routine
def run_taps(taps: Record, row: Array) -> None:
    """Replaces one channel by the sum of the taps. Their signs alternate, which keeps the bass from piling up."""
    tape = advance(taps.line)
    for frame in range(0, QUANTUM, LANES):
        write(tape, frame, load(row, frame))
    clear(row)
    gain = 1 / math.sqrt(_COUNT)
    for tap in range(_COUNT):
        place = taps.places[tap] + taps.paces[tap]
        taps.places[tap] = place = place - 1 if place >= 1 else place
        triangle = abs(2 * place - 1)
        start, end = taps.delays[tap], _NEAREST_FRAMES + taps.reaches[tap] * triangle * triangle * (3 - 2 * triangle)
        taps.delays[tap] = end
        for frame in range(0, QUANTUM, LANES):
            store(row, frame, load(row, frame) + gain * read_between(tape, frame, ramp(start, end, frame), False))
        gain = -gain
