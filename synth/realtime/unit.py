"""The records of a loaded effect and of the slot that holds it."""

from dsp.gain import GAIN
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, INT, LONG, SPAN, record

# One loaded effect. Units and racks that were replaced ring out in a list behind their successor; the audio thread
# unlinks each when it is silent and sets `is_finished`, after which Python may free it.
UNIT = record(
    kernel=ADDRESS,  # 0 for an empty or bypassed slot
    patch=ADDRESS,
    state=ADDRESS,
    memories=SPAN,  # of SPAN records, in bytes
    longest_silence_s=DOUBLE,  # it sleeps after this much silence, unless its kernel asks for another time
    route=INT,
    has_tail=INT,
    mix=FLOAT,  # live, as is `gain_db`; both are 0 for an empty or bypassed slot
    gain_db=FLOAT,
    wet=GAIN,
    feed=FLOAT,  # cross-fades the input from a replaced unit to its successor
    hush=FLOAT,  # while it is being silenced: a gain that falls to 0
    quanta_awake=LONG,  # left until it sleeps
    previous=ADDRESS,
    is_finished=LONG,
)
SLOT = record(unit=ADDRESS, dry=GAIN)
