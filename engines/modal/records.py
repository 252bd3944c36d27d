"""The modal engine's settings and running state, as its kernel sees them. A row holds eight modes."""

from dsp.lanes import LANES
from dsp.native.records import FLOAT, INT, LONG, SPAN, UINT, record
from dsp.oscillator.resonance import RESONANCE
from dsp.quantum import QUANTUM

LONGEST_DECAY_S = 60  # a slower one would drown in a float's rounding
STRIDE = 4  # frames

_ROW = (FLOAT, LANES)

MODES = record(ratio=_ROW, level_db=_ROW, decay_factor=_ROW)  # a body's, or the live ones of the layer's own list
TRAITS = record(
    rise=_ROW,  # a plate's: the share of `top_ratio` - 1 that is added to the ratio
    presence=_ROW,  # 0 for those that only fill up the last row, else 1
    stream=(UINT, LANES),  # odd numbers: multiplied into a seed, they give each mode random numbers of its own
)
MALLET = record(cutoff_hz=FLOAT, q=FLOAT, key_tracking=FLOAT, velocity_octaves=FLOAT, velocity_sensing=FLOAT)
TWIN = record(detune_cents=FLOAT, level_db=FLOAT, decay_factor=FLOAT)
# All other live numbers. They are floats alone, so that a note can compare them with those that it last saw.
NUMBERS = record(
    top_ratio=FLOAT,
    slope_db=FLOAT,
    strike_position=FLOAT,
    decay_s=FLOAT,
    decay_stretch=FLOAT,
    treble_decay_s=FLOAT,
    stiffness=FLOAT,
    stiffness_stretch=FLOAT,
    unevenness_db=FLOAT,
    stereo_spread=FLOAT,
    twin=TWIN,
    mallet=MALLET,  # all 0 for none
)
PATCH = record(
    numbers=NUMBERS,
    modes=SPAN,
    traits=SPAN,
    own_modes=SPAN,  # `modes` as floats, if they are the layer's own and so live; else empty
    twinned=INT,  # how many rows have twins, which ring in the next bank
    sample_rate=FLOAT,
    top_hz=FLOAT,
    resonance=RESONANCE,
)
BANK = record(
    point=(FLOAT, (2, LANES)),  # real and imaginary
    turn=(FLOAT, (2, LANES)),  # what multiplies it in a stride
    taps=(FLOAT, (STRIDE, 2, LANES)),  # what each frame of the stride takes of its two parts
    ratio=_ROW,
    level=_ROW,
    struck=_ROW,  # the level that the mallet gives it
    loss_octaves=_ROW,  # the level lost in each frame
)
NOTE = record(
    pans=(FLOAT, (2, LANES)),
    seen_numbers=NUMBERS,
    home_hz=FLOAT,
    hz=FLOAT,  # the pitch that the banks are tuned to, or -1 while they wait to be tuned
    gain=FLOAT,
    cutoff_octaves=FLOAT,
    bank_count=INT,
)
STATE = record(
    notes=SPAN,
    banks=SPAN,
    banks_per_note=LONG,
    seen_modes=SPAN,  # each slot's copy of `own_modes`
    sums=(FLOAT, (QUANTUM, LANES)),
    lanes=(FLOAT, (LANES, LANES)),
)
