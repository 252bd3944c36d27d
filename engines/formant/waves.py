"""The carriers, which place a formant, and the modulators, which widen it.

Centres and widths are in harmonics, and a width lies between the -6 dB points. `phase` is in periods from the
nearest pulse, and `haversine` is sin(pi phase) squared, which every formant of a note shares.
"""

import math
from typing import Literal

from dsp.lane_math import clamp, exp2
from dsp.lanes import Lanes, floor, maximum, minimum, nearest, spread, sqrt
from dsp.native.kernel import inlined
from dsp.params import codes

Carrier = Literal["cosines", "windowed"]
Modulator = Literal["cauchy", "gaussian", "fm", "pulse", "smooth_pulse"]
CARRIER, MODULATOR = codes(Carrier), codes(Modulator)

# Windows as sums of cosines, and their widths in bins. The second is the Blackman-Harris kind that ends at 0.
_HANN, _HANN_BINS = (0.5, 0.5, 0.0), 2.0
_HARRIS, _HARRIS_BINS = (0.40897, 0.5, 0.09103), 2.36


@inlined
def _cos(cycles: Lanes) -> Lanes:
    """A cosine that is exact to -120 dB, at half the cost of `cos_cycles`."""
    x = cycles - nearest(cycles)
    s = x * x
    return 0.9999992 + s * (-19.738978 + s * (64.928588 + s * (-85.270844 + s * (58.786941 - s * 21.065429))))


@inlined
def two_cosines(phase: Lanes, centre: Lanes, deviation: Lanes) -> Lanes:
    """The harmonics on either side of the centre, weighted so that it is their centre of mass.

    As the centre passes a harmonic, the one that is exchanged has no weight. So it may move at every frame.
    """
    below = floor(centre)
    angle = below * phase + deviation
    lower = _cos(angle)
    return lower + (centre - below) * (_cos(angle + phase) - lower)


@inlined
def windowed_cosine(phase: Lanes, haversine: Lanes, centre: Lanes, deviation: Lanes) -> Lanes:
    """A cosine at the centre itself, begun anew in each period under a Hann window."""
    return (1 - haversine) * _cos(centre * phase + deviation)


@inlined
def windowed_share(spare: Lanes) -> Lanes:
    """The windowed carrier's share.

    With few harmonics to spare, its sidelobes would alias: the two cosines take over.
    """
    return clamp((spare - 6) * (1 / 6), 0.0, 1.0)


@inlined
def deviation_of(is_fm: bool, haversine: Lanes, index: Lanes) -> Lanes:
    """What FM adds to the carrier's phase: `index` radians times the fundamental's cosine."""
    return index * (0.5 - haversine) * (1 / math.pi) if is_fm else spread(0.0)


@inlined
def _window(terms: tuple[float, float, float], distance: Lanes) -> Lanes:
    cosine = _cos(minimum(distance, 0.5))
    return terms[0] - terms[2] + cosine * (terms[1] + cosine * (2 * terms[2]))


@inlined
def modulation(modulator: int, phase: Lanes, haversine: Lanes, index: Lanes) -> Lanes:
    """What the carrier is multiplied by. The two waveshapers take the square of the paper's index."""
    if modulator == MODULATOR.cauchy:
        return 1 / (1 + index * haversine)
    if modulator == MODULATOR.gaussian:
        return exp2(maximum(index * haversine * -math.log2(math.e), -60.0))
    if modulator == MODULATOR.fm:
        return spread(1.0)
    near = abs(phase) * index  # the neighbouring pulses overlap this one where the index is under 1
    if modulator == MODULATOR.pulse:
        return _window(_HANN, near) + _window(_HANN, index - near)
    return _window(_HARRIS, near) + _window(_HARRIS, index - near) + _window(_HARRIS, index + near)


@inlined
def index_and_height(modulator: int, width: Lanes, spare: Lanes) -> tuple[Lanes, Lanes]:
    """The index for a width, and the gain that brings the formant's peak to 1.

    It is narrowed so that its skirt has died away within `spare` harmonics; the slower that falls, the more so.
    """
    room = spare * spare / (spare + 4)
    if modulator == MODULATOR.cauchy:
        fall = exp2(-2 / maximum(minimum(width, room * (1 / 7)), 0.05))  # the gain from each harmonic to the next
        return 4 * fall / ((1 - fall) * (1 - fall)), (1 + fall) / (1 - fall)
    if modulator == MODULATOR.gaussian:
        width = minimum(width, room * 0.45)
        variance = width * width * (1 / (8 * math.log(2)))
        # Within 0.25 dB of exp(variance) / I0(variance).
        return 2 * variance, sqrt(1 + 2 * math.pi * variance * (variance + 0.2) / (variance + 1))
    if modulator == MODULATOR.fm:
        index = 0.5 * minimum(width, room * 0.5)
        return index, sqrt(1 + index)
    width = minimum(width, room * (1 / 8))
    # At the least index the pulses add up to a constant, and the formant is no wider than its carrier.
    if modulator == MODULATOR.pulse:
        index = maximum(width * (1 / _HANN_BINS), 1 / 2)
        return index, index * (1 / _HANN[0])
    index = maximum(width * (1 / _HARRIS_BINS), 1 / 3)
    return index, index * (1 / _HARRIS[0])
