"""Which harmonic each band of a quartet's banks plays. A harmonic whose level is 0 gets no band, and costs nothing.

Bands start in rising order. While notes sound, a harmonic keeps its band, and one that comes in takes the next free
one: so no edit moves a ring from one harmonic to another, which would click.
"""

import math

from dsp.lanes import LANES
from dsp.native.kernel import inlined, routine
from dsp.native.records import FLOAT, INT, UINT, Array, Record, record
from engines.sub.bank import BANK_BANDS, BANK_NOTES

_ROW = (FLOAT, LANES)
_NO_BAND = -1

# In the patch, in rising order. `stream` is odd: multiplied into a seed, it gives a band random numbers of its own.
HARMONIC = record(ratio=FLOAT, level=FLOAT, width_factor=FLOAT, stream=UINT)
# A quartet's band for one harmonic, and the live numbers that this was made from.
PLACE = record(band=INT, level=FLOAT, width_factor=FLOAT)
# A bank's two bands.
BANDS = record(
    ratio=_ROW,
    level=_ROW,  # the squares of all bands' add up to 1
    width=_ROW,  # the width against the patch's, when the fundamental is at the pivot
    stream=(UINT, LANES),
)


@routine
def level_scale(harmonics: Array) -> float:
    """What gives the levels a total power of 1."""
    power = 1e-100
    for harmonic in harmonics:
        power += (1.0 * harmonic.level) * harmonic.level
    return 1 / math.sqrt(power)


@inlined
def relative_width(harmonic: Record, bandwidth_scale: float) -> float:
    tilt = (1.0 * harmonic.ratio) ** bandwidth_scale if bandwidth_scale else 1.0
    return min(max(harmonic.width_factor * tilt, 1e-20), 1e20)


@inlined
def are_outdated(harmonics: Array, places: Array) -> bool:
    differs = False
    for index in range(len(harmonics)):
        harmonic, place = harmonics[index], places[index]
        differs |= (harmonic.level != place.level) | (harmonic.width_factor != place.width_factor)
    return differs


@routine
def fill_bands(harmonics: Array, bandwidth_scale: float, places: Array, all_bands: Array, count: int) -> int:
    """`count` bands are taken already, and stay so; 0 starts afresh. Returns how many are taken now."""
    scale, is_fresh = level_scale(harmonics), count == 0
    for index in range(len(harmonics)):
        harmonic, place = harmonics[index], places[index]
        place.level, place.width_factor = harmonic.level, harmonic.width_factor
        if is_fresh:
            place.band = _NO_BAND
        if place.band == _NO_BAND and harmonic.level > 0:
            place.band, count = count, count + 1
        if place.band != _NO_BAND:
            bands, first = all_bands[place.band // BANK_BANDS], place.band % BANK_BANDS * BANK_NOTES
            width, end = relative_width(harmonic, bandwidth_scale), first + BANK_NOTES
            for lane in range(first, LANES if place.band == count - 1 else end):  # a silent copy fills the last bank
                bands.ratio[lane], bands.width[lane] = harmonic.ratio, width
                bands.level[lane] = harmonic.level * scale if lane < end else 0.0
                bands.stream[lane] = harmonics[place.band].stream
    return count
