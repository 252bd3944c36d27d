"""Reads a recording between its samples, at any speed, without aliasing.

A recording is kept at its own rate, at half that, a quarter, and so on. A reader takes the copy that it passes
through at one to two samples a frame, and a windowed sinc that is as much wider and duller as it is faster than one.
"""

import math

from dsp.lane_math import total
from dsp.lanes import LANES, load, spread
from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, Record, items, record

OCTAVES = 9  # copies of a recording
FASTEST_STEP = 2.0**OCTAVES  # in its frames for each of ours; beyond that it is silent
PADDING = 160  # samples before and after each copy: room for the widest sinc, and for the copy's own ringing
SINCS_PER_OCTAVE = 8
PHASES = 64  # a sinc is tabulated at so many places between two samples

SINC = record(weights=SPAN, taps=INT)  # PHASES + 1 rows of `taps`
COPY = record(left=SPAN, right=SPAN)  # the same span twice for a mono recording
READER = record(copy=COPY, sinc=SINC, scale=DOUBLE, is_stereo=INT)


@routine
def aim(reader: Record, copies: Record, sincs: Record, step: float) -> None:
    """Readies a reader for `step` frames of the recording in each frame of output."""
    notch = math.ceil(math.log2(min(max(step, 1.0), FASTEST_STEP)) * SINCS_PER_OCTAVE - 0.01)
    octave = min(notch // SINCS_PER_OCTAVE, OCTAVES - 1)
    reader.copy, reader.sinc = items(copies, COPY)[octave], items(sincs, SINC)[notch - octave * SINCS_PER_OCTAVE]
    reader.scale, reader.is_stereo = 1 / (1 << octave), reader.copy.left.address != reader.copy.right.address


@inlined
def read(reader: Record, frame: float, is_stereo: bool) -> tuple[float, float]:
    """Left and right at a frame of the recording. Outside it there is silence."""
    left, right = items(reader.copy.left, FLOAT), items(reader.copy.right, FLOAT)
    weights, taps = items(reader.sinc.weights, FLOAT), reader.sinc.taps
    start = frame * reader.scale + (PADDING + 1 - (taps >> 1))
    left_sum, right_sum = spread(0.0), spread(0.0)
    if 0 <= start < len(left) - taps:
        fine = int(start * PHASES)
        first, row, between = fine // PHASES, fine % PHASES * taps, spread(start * PHASES - fine)
        for tap in range(0, taps, LANES):
            weight = load(weights, row + tap)
            weight += (load(weights, row + taps + tap) - weight) * between
            left_sum += load(left, first + tap) * weight
            if is_stereo:
                right_sum += load(right, first + tap) * weight
    return total(left_sum), total(right_sum if is_stereo else left_sum)
