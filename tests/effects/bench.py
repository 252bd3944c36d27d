"""Runs an effect's kernel alone, so that tests see its wet signal and nothing of the mixer."""

import ctypes

import numpy as np
from scipy import signal, special

from dsp.lanes import LANES, load, store
from dsp.live_numbers import Tags, live_numbers, structure
from dsp.native.denormals import FLUSH_DENORMALS, float_mode, set_float_mode
from dsp.native.kernel import kernel
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, SPAN, call, items, record
from dsp.native.setup import Setup, aligned_zeros, span_of
from dsp.quantum import QUANTUM
from effects.effect import EFFECT_BLOCK

RATE = 48000
_UNIT = record(kernel=ADDRESS, patch=ADDRESS, state=ADDRESS, quantum_s=DOUBLE, longest_silence_s=DOUBLE)
_TAKE = record(left=SPAN, right=SPAN)


@kernel(_UNIT, EFFECT_BLOCK, _TAKE)
def run_quanta(unit, block, take):
    mode = float_mode()
    set_float_mode(mode | FLUSH_DENORMALS)
    left, right = items(take.left, FLOAT), items(take.right, FLOAT)
    for start in range(0, len(left), QUANTUM):
        for frame in range(0, QUANTUM, LANES):
            store(block.audio, (0, frame), load(left, start + frame))
            store(block.audio, (1, frame), load(right, start + frame))
        block.longest_silence_s = unit.longest_silence_s
        call(unit.kernel, unit.patch, unit.state, block)
        for frame in range(0, QUANTUM, LANES):
            store(left, start + frame, load(block.audio, (0, frame)))
            store(right, start + frame, load(block.audio, (1, frame)))
        block.clock_s += unit.quantum_s
    set_float_mode(mode)


class Bench:
    def __init__(self, effect, rate=RATE, seed=1):
        self.setup = Setup(rate, seed)
        self.block = aligned_zeros(1, EFFECT_BLOCK)
        self.effect, tags = effect, Tags()
        self.patch = self.setup.address(tags.tagged(effect).patch(self.setup))
        self.addresses = tags.resolve(self.setup.lent)
        self.state = effect.state(self.setup)

    def change(self, effect):
        """Writes another effect's live numbers into the patch."""
        assert structure(effect) == structure(self.effect)
        for path, value in live_numbers(effect).items():
            for address in self.addresses[path]:
                ctypes.c_float.from_address(address).value = value

    @property
    def longest_silence_s(self):
        """As of the last quantum."""
        return self.block["longest_silence_s"].item()

    def clear(self):
        for address, size_bytes in self.setup.memories:
            ctypes.memset(address, 0, size_bytes)

    def sleep(self, frames):
        self.block["clock_s"] += frames / self.setup.sample_rate

    def run(self, audio):
        """From mono or (2, frames) to (2, frames). The end is padded to a whole quantum."""
        frames = audio.shape[-1]
        rows = np.zeros((2, frames + -frames % QUANTUM), FLOAT)
        rows[:, :frames] = audio
        addresses = self.effect.kernel.address, self.patch, self.state.ctypes.data
        unit = np.array((*addresses, QUANTUM / self.setup.sample_rate, self.effect.longest_silence_s()), _UNIT)
        run_quanta(unit, self.block, np.array(tuple(span_of(row) for row in rows), _TAKE))
        return rows[:, :frames].astype(float)


def wet(effect, audio, rate=RATE):
    return Bench(effect, rate).run(audio)


def impulse(time_s, rate=RATE):
    return np.eye(1, round(time_s * rate))[0]


def sine(hz, time_s, rate=RATE, level=0.25):
    return level * np.sin(2 * np.pi * hz * np.arange(round(time_s * rate)) / rate)


def noise(time_s, rate=RATE, level=0.1):
    return np.random.default_rng(0).normal(0, level, (2, round(time_s * rate)))


def level_db(audio):
    return 10 * np.log10(np.mean(np.square(audio)) + 1e-30)


def gains_db(response, frequencies_hz, rate=RATE):
    """Of an impulse response."""
    unit_delays = np.exp(-2j * np.pi * np.asarray(frequencies_hz) / rate)
    return 20 * np.log10(abs(np.polyval(response[::-1], unit_delays)))


def decay_time_s(response, rate=RATE):
    """Schroeder's backward integral, fitted from -5 to -35 dB."""
    remaining = np.cumsum(np.square(response).sum(axis=0)[::-1])[::-1]
    curve_db = 10 * np.log10(remaining / remaining[0] + 1e-30)
    fitted = np.flatnonzero((curve_db < -5) & (curve_db > -35))
    return -60 / np.polyfit(fitted / rate, curve_db[fitted], 1)[0]


def around(hz, audio, rate=RATE, octaves=0.275):
    edges_hz = hz * 2 ** (np.array([-0.5, 0.5]) * octaves)
    return signal.sosfilt(signal.butter(4, edges_hz, "bandpass", fs=rate, output="sos"), audio)


def echo_density(response, rate=RATE):
    """Abel and Huang's, for each 25 ms: the share of samples beyond the RMS, against that share in noise."""
    windows = response[: len(response) // (rate // 40) * (rate // 40)].reshape(-1, rate // 40)
    return np.mean(abs(windows) > windows.std(axis=1, keepdims=True), axis=1) / special.erfc(0.5**0.5)
