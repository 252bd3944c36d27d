"""Makes a note's wavetable, quickly enough for the audio thread.

band limit or adaptive harmonics -> randomness -> resonance -> normalisation -> inverse FFT
"""

import math

import numpy as np

from dsp.lane_math import largest, power, sin_cycles, total
from dsp.lanes import LANES, lane_numbers, load, maximum, spread, store, where
from dsp.native.kernel import kernel, routine
from dsp.native.records import FLOAT, INT, SPAN, UINT, Array, Record, items, record
from dsp.native.setup import Setup, span_of
from dsp.noise import RANDOM, seed_lanes, uniform, white
from dsp.oscillator.adaptive import ADAPTIVE, adapt
from dsp.oscillator.cycle import BINS, TOP_HARMONIC
from dsp.oscillator.oscillator import LevelPattern, Waveform
from dsp.oscillator.resonance import RESONANCE, Resonance, resonate, scale_bins
from dsp.oscillator.synthesis import phasor, plan, product, synthesise
from dsp.params import codes, pack

MIN_SIZE_BITS = 7
MAX_SIZE_BITS = 13

_ORDER, _COSINES, _SINES = plan(MAX_SIZE_BITS)
_PATTERN = codes(LevelPattern)
_SPECTRUM = (FLOAT, (2, BINS))  # real and imaginary parts

WAVE = record(
    bins=_SPECTRUM,
    top=INT,  # the last harmonic in `bins` that counts
    phase_randomness=FLOAT,
    level_randomness=FLOAT,
    level_pattern=INT,
    adaptive=ADAPTIVE,
    resonance=RESONANCE,
)
TABLE_SCRATCH = record(bins=_SPECTRUM, seeds=(UINT, LANES))
TABLE_REQUEST = record(
    hz=FLOAT,  # the pitch that adaptive harmonics and the resonance go by
    harmonic_count=INT,  # the band limit
    center_octaves=FLOAT,  # moves the resonance
    width_octaves=FLOAT,
    random=RANDOM,
    table=SPAN,  # room for 129 floats or more; 8,193 are the most that it can use
    size_bits=INT,  # the answer: the cycle has 2^size_bits samples, and then its first again
)

_WEAKEST_ENERGY = 1e-6  # a spectrum with less is what a band limit or a shift left over: it is not turned up
_INAUDIBLE_SHARE = 1e-12  # a share of the energy
_INTERPOLATION_NOISE = 2.16  # a line between samples errs by this times (harmonic / size)^4 of a harmonic's energy
_TOLERATED_NOISE = 2e-8  # -77 dB


def _last_harmonic(spectrum: np.ndarray) -> int:
    from_here_up = np.cumsum(np.abs(spectrum[::-1]).astype(float) ** 2)[::-1]
    return max(int(np.count_nonzero(from_here_up > _INAUDIBLE_SHARE * from_here_up[0])) - 1, 1)


def top_harmonic(oscillator: Waveform) -> int:
    """The highest harmonic that can be audible in any note."""
    return TOP_HARMONIC if oscillator.adaptive else _last_harmonic(oscillator.spectrum())


def _packed(waveform: Waveform, resonance: Resonance | None) -> np.ndarray:
    spectrum = waveform.spectrum()
    return pack(
        waveform,
        WAVE,
        bins=(spectrum.real, spectrum.imag),
        top=_last_harmonic(spectrum),
        adaptive=pack(waveform.adaptive, ADAPTIVE, is_on=True) if waveform.adaptive else np.zeros((), ADAPTIVE),
        resonance=resonance.packed() if resonance else np.zeros((), RESONANCE),
    )


def pack_wave(oscillator: Waveform, resonance: Resonance | None, setup: Setup) -> np.ndarray:
    """A WAVE record, which is shared and must not be changed."""
    return setup.table(("wave", oscillator.waveform_key(), resonance), lambda: _packed(oscillator, resonance))


@routine
def _harmonics_at(wave: Record, hz: float, harmonic_count: int, bins: Array) -> int:
    """Writes the wave's spectrum for a pitch. Gives its last harmonic; the rest of that one's eight bins are 0."""
    top = min(max(harmonic_count, 0), TOP_HARMONIC)
    if wave.adaptive.is_on:
        adapt(wave.adaptive, wave.bins, wave.top, hz, bins, top)
        return top
    top = min(top, wave.top)
    for part in range(2):
        for first in range(0, top + 1, LANES):
            store(bins, (part, first), where(lane_numbers() + first <= top, load(wave.bins, (part, first)), 0.0))
    return top


@routine
def _randomise(wave: Record, scratch: Record, top: int, random: Record) -> None:
    bins, exponent, reach = scratch.bins, wave.level_randomness, wave.phase_randomness
    seed_lanes(scratch.seeds, random)
    seeds, comb_spacing = load(scratch.seeds, 0), uniform(random)
    make_up = math.sqrt(1 + exponent / 3)  # high powers would often leave too little to be turned up
    for first in range(0, top + 1, LANES):
        harmonics = lane_numbers() + first
        if reach:
            seeds, noise = white(seeds)
            turn = abs(noise) * harmonics * reach
            real, imaginary = product((load(bins, (0, first)), load(bins, (1, first))), phasor(turn, 1.0))
            store(bins, (0, first), real)
            store(bins, (1, first), imaginary)
        if exponent:
            seeds, draws = white(seeds)
            if wave.level_pattern == _PATTERN.comb:
                draws = sin_cycles(harmonics * comb_spacing)
                draws *= draws
            scale_bins(bins, first, power(abs(draws), exponent) * make_up)


@routine
def _measure(bins: Array, top: int) -> tuple[float, float, int]:
    """The energy, the same weighted by the fourth power of the harmonic, and the last harmonic that has any."""
    energy, roughness, last = spread(0.0), spread(0.0), spread(0.0)
    for first in range(0, top + 1, LANES):
        real, imaginary, harmonics = load(bins, (0, first)), load(bins, (1, first)), lane_numbers() + first
        energies, squares = real * real + imaginary * imaginary, harmonics * harmonics
        energy += energies
        roughness += energies * squares * squares
        last = maximum(where(energies > 0, harmonics, 0.0), last)
    return total(energy), total(roughness), int(largest(last))


@routine
def make_table(
    wave: Record,
    hz: float,
    harmonic_count: int,
    center_octaves: float,
    width_octaves: float,
    random: Record,
    scratch: Record,
    table: Array,
) -> int:
    """Writes a cycle with the RMS of a sine whose peak is 1, in the fewest samples that interpolate cleanly."""
    most_bits = MAX_SIZE_BITS
    while most_bits > MIN_SIZE_BITS and len(table) <= 1 << most_bits:
        most_bits -= 1
    top = _harmonics_at(wave, hz, min(harmonic_count, (1 << most_bits - 1) - 1), scratch.bins)
    if wave.phase_randomness or wave.level_randomness:
        _randomise(wave, scratch, top, random)
    if wave.resonance.is_on:
        resonate(wave.resonance, scratch.bins, top, hz, center_octaves, width_octaves)
    energy, roughness, top = _measure(scratch.bins, top)

    size_bits = MIN_SIZE_BITS
    while size_bits < most_bits and _INTERPOLATION_NOISE * roughness > _TOLERATED_NOISE * energy * (1 << 4 * size_bits):
        size_bits += 1
    gain = 0.5 / math.sqrt(energy) if energy >= _WEAKEST_ENERGY else 0.5
    top = min(top, (1 << size_bits - 1) - 1)
    synthesise((_ORDER, _COSINES, _SINES), (scratch.bins[0], scratch.bins[1]), top, gain, table, size_bits)
    table[1 << size_bits] = table[0]
    return size_bits


@kernel(WAVE, TABLE_SCRATCH, TABLE_REQUEST)
def build_table(wave: Record, scratch: Record, request: Record) -> None:
    request.size_bits = make_table(
        wave,
        request.hz,
        request.harmonic_count,
        request.center_octaves,
        request.width_octaves,
        request.random,
        scratch,
        items(request.table, FLOAT),
    )


def wavetable(wave: np.ndarray, hz: float, harmonic_count: int = TOP_HARMONIC, seed: int = 0) -> np.ndarray:
    """`build_table` for Python: the cycle, and then its first sample again."""
    table = np.empty((1 << MAX_SIZE_BITS) + 1, FLOAT)
    request = np.array((hz, harmonic_count, 0, 0, (seed,), span_of(table), 0), TABLE_REQUEST)
    build_table(wave, np.zeros((), TABLE_SCRATCH), request)
    return table[: (1 << int(request["size_bits"])) + 1].copy()


@kernel(WAVE, TABLE_SCRATCH, TABLE_REQUEST)
def build_spectrum(wave: Record, scratch: Record, request: Record) -> None:
    _harmonics_at(wave, request.hz, TOP_HARMONIC, scratch.bins)


def harmonic_levels(waveform: Waveform, hz: float) -> np.ndarray:
    """The magnitudes of harmonics 1 to 511 at a pitch, with a total energy of 1 unless they are too weak."""
    if waveform.adaptive:
        scratch, request = np.zeros((), TABLE_SCRATCH), np.zeros((), TABLE_REQUEST)
        request["hz"] = hz
        build_spectrum(_packed(waveform, None), scratch, request)
        levels = np.hypot(*scratch["bins"][:, 1:], dtype=float)
    else:
        levels = np.abs(waveform.spectrum()[1:]).astype(float)
    energy = np.sum(levels**2)
    return levels / np.sqrt(energy) if energy >= _WEAKEST_ENERGY else levels
