"""What sets a string going: one period of a shape -> combs for pick and pickup -> a low-pass for soft playing.

Karplus and Strong's fresh noise gives each harmonic a level by chance, so notes come out uneven. A shape has fixed
levels instead, and each note's loudness is worked out from them before it sounds. It is fed in as the loop runs, so
a note starts without any table being filled.
"""

import math
from typing import Literal

import numpy as np

from dsp.damping import damped, damper_at
from dsp.lane_math import clamp, power, sin_cycles, total
from dsp.lanes import LANES, Lanes, floor, gather_pairs, lane_numbers, load, minimum, spread, store, to_word, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, INT, LONG, Array, Record, record

Excitation = Literal["pick", "hammer", "noise", "scrape"]
# Harmonic k has the amplitude k to this power. The force on a bridge is a pulse wave for a string that was pulled
# aside, and a train of clicks for one that was struck.
SLOPES = {"pick": -1.0, "hammer": 0.0, "noise": 0.0, "scrape": -1.0}
NOISY = ("noise", "scrape")

_HARMONICS = 512
_SIZE = 8 * _HARMONICS
_STRIDE = _SIZE + 2  # a cycle is followed by its first samples again, for the interpolation
_OCTAVES = 8  # a shape comes with 512 harmonics, 256, and so on, since a short string has room for few
_HEARD_HZ = 16000  # loudness counts the harmonics up to here
_HEARD_S = 0.1  # loudness is measured over this long
_LEAD = 16  # samples of silence first, so that the output's low-pass rounds the first edge as it does all others
_SETTLING = 16  # time constants, after which the low-pass has nothing more to give

EXCITER = record(
    memory=(FLOAT, (2, LANES)),
    end=LONG,  # the sample after which it is silent
    octave=INT,  # which of the shapes fits
    cycles_per_sample=FLOAT,
    start=FLOAT,  # these three are places in the shape, in cycles
    pick=FLOAT,
    pickup=FLOAT,
    pole=FLOAT,
    gain=FLOAT,
)


def shapes_of(excitation: Excitation) -> np.ndarray:
    """A cycle for each octave. They are integrated, so that the differences over any period add up to exactly 0."""
    harmonics = np.arange(1, _HARMONICS + 1)
    if excitation in NOISY:
        phases = np.random.default_rng(0).random(_HARMONICS)
    else:
        phases = np.full(_HARMONICS, SLOPES[excitation] / 4)
    spectrum = harmonics ** SLOPES[excitation] * np.exp(2j * np.pi * phases) / (2j * np.pi * harmonics)
    cycles = [np.fft.irfft(np.append(0, spectrum[: _HARMONICS >> octave]), _SIZE) for octave in range(_OCTAVES)]
    return np.pad(np.array(cycles) * (_SIZE / 2), ((0, 0), (0, _STRIDE - _SIZE)), "wrap").astype(FLOAT)


@inlined
def _comb_gain(place: float, harmonics: Lanes) -> Lanes:
    return 2 * sin_cycles(harmonics * (place / 2)) if place else spread(1.0)


@routine
def start_exciter(
    exciter: Record, slope: float, hz: float, period: float, corner_hz: float, treble_loss: float
) -> None:
    """Gives the string an RMS of 1, but for its fundamental's decay. The exciter's places have been set.

    In each lap, the loop's low-pass takes `treble_loss` nepers from the fundamental.
    """
    angle = 2 * math.pi * math.hypot(corner_hz / hz, 1.0) / period
    pole = exciter.pole = math.exp(-angle)
    depth = 4 * pole / ((1 - pole) * (1 - pole))
    exciter.octave = min(max(math.ceil(math.log2(2 * _HARMONICS / period)), 0), _OCTAVES - 1)
    most = _HARMONICS >> exciter.octave
    exciter.start -= 2 / most  # not in the middle of the first edge or click
    count, laps, powers = min(max(_HEARD_HZ / hz, 1.0), most), max(_HEARD_S * hz, 1.0), spread(0.0)
    for first in range(1, int(count) + 1, LANES):
        harmonics = lane_numbers() + first
        sine = sin_cycles(harmonics * (0.5 / period))
        level = power(harmonics, slope) * _comb_gain(exciter.pick, harmonics) * _comb_gain(exciter.pickup, harmonics)
        level /= 1 + depth * sine * sine
        # The share of power that a lap keeps.
        kept = minimum((1 + 2 * treble_loss) / (1 + 2 * treble_loss * harmonics * harmonics), 0.9999)
        powers += where(harmonics <= count, level * level * (1 - power(kept, laps)) / (laps * (1 - kept)), 0.0)
    exciter.gain = period / math.sqrt(total(powers) / 2)
    exciter.cycles_per_sample, exciter.end = 1 / period, int(_LEAD + period + _SETTLING / angle) + LANES


@inlined
def _read(shape: Array, cycles: Lanes) -> Lanes:
    place = (cycles - floor(cycles)) * _SIZE
    whole = floor(place)
    left, right = gather_pairs(shape, to_word(whole))
    return left + (right - left) * (place - whole)


@inlined
def _picked(exciter: Record, shape: Array, cycles: Lanes) -> Lanes:
    return _read(shape, cycles) - _read(shape, cycles - exciter.pick) if exciter.pick else _read(shape, cycles)


@routine
def _integral(exciter: Record, shape: Array, samples: Lanes) -> Lanes:
    cycles = clamp(samples * exciter.cycles_per_sample, 0.0, 1.0) + exciter.start
    direct = _picked(exciter, shape, cycles)
    return direct - _picked(exciter, shape, cycles - exciter.pickup) if exciter.pickup else direct


@routine
def excite(exciter: Record, shapes: Array, first: int) -> Lanes:
    """The next eight samples."""
    samples, x = lane_numbers() + (first - _LEAD), spread(0.0)
    if (first - _LEAD) * exciter.cycles_per_sample < 1:
        shape = shapes[exciter.octave * _STRIDE :]
        x = (_integral(exciter, shape, samples + 1) - _integral(exciter, shape, samples)) * exciter.gain
    low_pass = damper_at(exciter.pole)
    for row in range(2):
        x = damped(low_pass, x * low_pass.passed, load(exciter.memory, row))
        store(exciter.memory, row, x)
    return x
