"""What a filter kernel works on: one quantum of eight stereo signals, each with its own cutoff and Q."""

from dsp.lanes import LANES
from dsp.native.records import FLOAT, record
from dsp.quantum import QUANTUM

ROWS = (FLOAT, (2, LANES, QUANTUM))  # channel, lane, frame

FILTER_BLOCK = record(
    audio=ROWS,  # filtered in place; silence in a lane that is not in use
    cutoff_hz=(FLOAT, LANES),  # where the cutoff should be: any value, so the filter applies its own limits
    q=(FLOAT, LANES),
    starting=(FLOAT, LANES),  # 1 where a note begins: that lane forgets its past, even if that is NaN
)
