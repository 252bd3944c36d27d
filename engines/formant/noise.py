"""The noise stage, which spreads each harmonic into a band that meets its neighbours'.

    noisy part -> three all-passes -> four delayed copies, each times its own slow noise -> sum

One noise would move all harmonics together. Through the delays, each gets its own blend of the four. The all-passes
are our addition: they smear the pulses, which would crackle on low notes, and leave the spectrum as it is.
"""

import math

import numpy as np

from dsp.delay_line import DELAY_LINE, advance, read, write
from dsp.lanes import LANES, gather_fours, lane_numbers, load, store, to_float, to_word
from dsp.native.kernel import routine
from dsp.native.records import FLOAT, INT, SPAN, UINT, Array, Record, address_of, clear, items, record
from dsp.native.setup import Setup
from dsp.quantum import QUANTUM
from engines.common.note import SLOTS
from engines.formant.cycle import CLEAN, NOISY

_COPIES = 4
_COPY_DELAYS_S = (0, 0.0023, 0.0061, 0.0097)
_ALL_PASS_DELAYS_S = (0.00041, 0.00073, 0.00127)  # each is at least eight frames at any rate
_ALL_PASSES = len(_ALL_PASS_DELAYS_S)
_ALL_PASS_GAIN = 0.62
_RING_S = 0.04  # the time until the lines are empty

_TABLE_BITS = 15
_FRACTION_BITS = 32 - _TABLE_BITS
_FRACTIONS = 1 << _FRACTION_BITS
_POINTS_PER_PERIOD = 12.37  # not whole, so the noise meets the pulses differently each time round

NOISE = record(
    table=SPAN,
    copy_frames=(INT, _COPIES),
    all_pass_frames=(INT, _ALL_PASSES),
    line_sizes=(INT, _ALL_PASSES + 1),
    ring_quanta=INT,
    step_per_hz=FLOAT,
    stereo=INT,
)
NOISE_STATE = record(lines=(DELAY_LINE, _ALL_PASSES + 1), place=UINT, quanta_left=INT)


def _slow_noises() -> np.ndarray:
    """Four loops side by side, with a power of 1 in all. Bands that lie a fundamental apart add up to a flat one."""
    size = 1 << _TABLE_BITS
    harmonics = np.fft.rfftfreq(size, 1 / _POINTS_PER_PERIOD)
    levels = np.cos(np.pi * (harmonics - 0.25).clip(0, 0.5)) * (harmonics > 0)
    angles = np.random.default_rng(0).uniform(0, 2 * np.pi, (_COPIES, len(levels)))
    noises = np.fft.irfft(levels * np.exp(1j * angles)).T
    noises /= noises.std() * math.sqrt(_COPIES)
    return np.ascontiguousarray(np.vstack([noises, noises[:1]]), FLOAT)


def line_sizes(sample_rate: int) -> list[int]:
    """The lengths of one note's delay lines."""
    return [
        (int(time_s * sample_rate) // QUANTUM + 3) * QUANTUM for time_s in (*_ALL_PASS_DELAYS_S, _COPY_DELAYS_S[-1])
    ]


def pack_noise(setup: Setup, stereo: bool) -> np.ndarray:
    rate = setup.sample_rate
    copies, all_passes = ([int(time_s * rate) for time_s in each] for each in (_COPY_DELAYS_S, _ALL_PASS_DELAYS_S))
    table = setup.span(setup.table("formant noise", _slow_noises))
    step_per_hz = _POINTS_PER_PERIOD * _FRACTIONS / rate
    return np.array(
        (table, copies, all_passes, line_sizes(rate), _RING_S * rate // QUANTUM, step_per_hz, stereo), NOISE
    )


@routine
def start_noise(patch: Record, noise: Record, memory: Array, slot: int, place: int) -> None:
    """Gives a note its share of the layer's memory, and its own place in the noise."""
    sizes, start = patch.line_sizes, slot * (len(memory) // SLOTS)
    for index in range(len(sizes)):
        samples = noise.lines[index].samples
        samples.address, samples.count = address_of(memory) + start * memory.itemsize, sizes[index]
        start += sizes[index]
    noise.place = place


@routine
def _all_pass(line: Record, delay_frames: int, wave: Array) -> None:
    tape = advance(line)
    for frame in range(0, QUANTUM, LANES):
        delayed = read(tape, frame, delay_frames)
        fed = load(wave, frame) + delayed * _ALL_PASS_GAIN
        write(tape, frame, fed)
        store(wave, frame, delayed - fed * _ALL_PASS_GAIN)


@routine
def _add_noise(patch: Record, noise: Record, hz: float, parts: Array, left: Array, right: Array) -> None:
    for index in range(_ALL_PASSES):
        _all_pass(noise.lines[index], patch.all_pass_frames[index], parts[NOISY])
    copies = advance(noise.lines[_ALL_PASSES])
    for frame in range(0, QUANTUM, LANES):
        write(copies, frame, load(parts, (NOISY, frame)))

    table, step, delays = items(patch.table, FLOAT), int(hz * patch.step_per_hz), patch.copy_frames
    places, right_sign = to_word(lane_numbers()) * step + noise.place, -1.0 if patch.stereo else 1.0
    for frame in range(0, QUANTUM, LANES):
        row = (places >> _FRACTION_BITS) * _COPIES
        share = to_float(places & (_FRACTIONS - 1)) * (1 / _FRACTIONS)
        now, ahead = gather_fours(table, row), gather_fours(table, row + _COPIES)
        mid = (now[0] + (ahead[0] - now[0]) * share) * read(copies, frame, delays[0])
        side = (now[1] + (ahead[1] - now[1]) * share) * read(copies, frame, delays[1])
        mid += (now[2] + (ahead[2] - now[2]) * share) * read(copies, frame, delays[2])
        side += (now[3] + (ahead[3] - now[3]) * share) * read(copies, frame, delays[3])
        mid += load(parts, (CLEAN, frame))
        store(left, frame, mid + side)
        store(right, frame, mid + side * right_sign)
        places += LANES * step
    noise.place += QUANTUM * step


@routine
def apply_noise(patch: Record, noise: Record, block: Record, left: Array, right: Array) -> None:
    """Writes the clean part plus the noise to both channels. Without a noisy part, the stage soon goes to sleep."""
    if block.has_noise:
        if noise.quanta_left == 0:
            for line in noise.lines:
                clear(items(line.samples, FLOAT))
        noise.quanta_left = patch.ring_quanta
    if noise.quanta_left:
        noise.quanta_left -= 1
        _add_noise(patch, noise, block.hz, block.parts, left, right)
    else:
        for frame in range(0, QUANTUM, LANES):
            store(left, frame, load(block.parts, (CLEAN, frame)))
            store(right, frame, load(block.parts, (CLEAN, frame)))
