"""White and pink noise, as loud as a table in the audible band at any sample rate."""

import math

import numpy as np

from dsp.lane_math import total
from dsp.lanes import LANES, load, store
from dsp.native.kernel import routine
from dsp.native.records import FLOAT, UINT, Array, Record, record
from dsp.noise import seed_lanes, white
from dsp.quantum import QUANTUM, REFERENCE_RATE

# Paul Kellet's "refined" pinking filter for 44.1 kHz: one-pole low-passes in parallel, one in each lane.
_POLES = np.array([0.99886, 0.99332, 0.969, 0.8665, 0.55, -0.7616, 0, 0])
_GAINS = np.array([0.0555179, 0.0750759, 0.153852, 0.3104856, 0.5329522, -0.016898, 0.5362, 0])
_DELAYED_GAIN = 0.115926
_IMPULSE_RESPONSE = _POLES ** np.arange(8192)[:, None] @ _GAINS + _DELAYED_GAIN * (np.arange(8192) == 1)
PINKING_GAIN = float(np.linalg.norm(_IMPULSE_RESPONSE))

NOISE = record(white_gain=FLOAT, poles=(FLOAT, LANES), gains=(FLOAT, LANES))
NOISE_STATE = record(seeds=(UINT, LANES), poles=(FLOAT, LANES), last=FLOAT)


def pack_noise(sample_rate: int) -> np.ndarray:
    speed = sample_rate / REFERENCE_RATE
    poles = np.where(_POLES > 0, np.abs(_POLES) ** (1 / speed), _POLES)
    return np.array((math.sqrt(1.5 * speed), poles, _GAINS * (1 - poles) / (1 - _POLES)), NOISE)


@routine
def start_noise(state: Record, random: Record) -> None:
    seed_lanes(state.seeds, random)
    store(state.poles, 0, 0.0)
    state.last = 0.0


@routine
def make_noise(noise: Record, state: Record, is_pink: bool, row: Array) -> None:
    seeds = load(state.seeds, 0)
    for frame in range(0, QUANTUM, LANES):
        seeds, samples = white(seeds)
        store(row, frame, samples * noise.white_gain)
    store(state.seeds, 0, seeds)
    if is_pink:
        poles, gains, memory, last = load(noise.poles, 0), load(noise.gains, 0), load(state.poles, 0), state.last
        for frame in range(QUANTUM):
            sample = row[frame]
            memory = memory * poles + gains * sample
            row[frame] = (total(memory) + _DELAYED_GAIN * last) / PINKING_GAIN
            last = sample
        store(state.poles, 0, memory)
        state.last = last
