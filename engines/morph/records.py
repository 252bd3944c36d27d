"""What the morph engine's kernel reads and keeps. Levels and pitches are in octaves: log2 of a gain or a ratio."""

import math

from dsp.analysis.partials import BANDS, MOST_PARTIALS
from dsp.lanes import LANES
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, record

OCTAVES_PER_DB = math.log2(10) / 20
BY_PARTIAL = (FLOAT, MOST_PARTIALS)
BY_BAND = (FLOAT, BANDS)

# A curve over frequency has evenly spaced points on a scale of octaves, and one more for the interpolation.
CURVE_LOW_HZ, CURVE_OCTAVES, CURVE_STEPS = 40, 9, 511
CURVE = record(levels=(FLOAT, CURVE_STEPS + 2))
GLIDE_STEPS = 8  # curves from one instrument to the next

# Above a recording's last partial, its spectral envelope falls on, and so creates those that are missing.
FALL_OCTAVES = 4 * OCTAVES_PER_DB  # the fall with each rank
CREATED_PARTIALS = 8  # how many created partials that are still loud enough to be worth playing

# One analysed note. Each of its frames is a row for each of these, by partial, and then a MOMENT.
ENVELOPE, DETAIL, WANDER, ROWS = range(4)
MOMENT = record(noise=BY_BAND, level=FLOAT, pitch=FLOAT)
TAKE = record(
    rows=SPAN,
    moments=SPAN,
    count=INT,  # the number of its partials
    width=INT,  # the length of a row
    key_octaves=FLOAT,  # the key, from 440 Hz
    attack_s=FLOAT,
    end_s=DOUBLE,
    loop_s=DOUBLE,  # the length of the loop that ends there, or 0
    fade_per_s=FLOAT,  # how its level falls after the end, without a loop
    stretches=BY_PARTIAL,  # how far each lies above its harmonic
    phases=BY_PARTIAL,
)

# The mesh is a tree: root, instruments, keys, dynamics. Children lie in rising order; a leaf's `first` is its take.
BRANCH = record(place=FLOAT, first=INT, count=INT)
LEAVES = 8  # the takes that one note blends: two neighbours at each of the three depths

# What glides to its setting, so that controllers make no steps. They are as many as the lanes.
_CONTROL_NAMES = "velocity dynamics instrument intensity brightness_db formant_shift_semitones detail shape_amount"
CONTROLS = record(**dict.fromkeys(_CONTROL_NAMES.split(), FLOAT))
CONTROL_LANES = record(values=(FLOAT, LANES))

PATCH = record(
    takes=SPAN,
    branches=SPAN,
    glides=SPAN,  # CURVE records, or none
    shape=SPAN,  # a CURVE, or none
    noise_loop=SPAN,
    controls=CONTROLS,  # `velocity` is how much of it counts
    shape_shift_semitones=FLOAT,
    noise=FLOAT,
    key_trend=FLOAT,
    keep_formants=FLOAT,
    pitch_movement=FLOAT,
    inharmonicity=FLOAT,
    speed=FLOAT,
    stretch=FLOAT,
    partials=INT,
    step_quanta=INT,  # the quanta from one blend to the next, in the attack
    step_s=FLOAT,
    glide_share=FLOAT,
    sample_rate=FLOAT,
    rank_octaves=BY_PARTIAL,
    band_octaves=BY_BAND,  # each band's distance from a curve's first point
    gains=BY_PARTIAL,
)

# From here on, vectors come first and `spare` fills whole lanes: one that is not aligned takes two reads.
BANK = record(**dict.fromkeys(("x", "y", "turn", "amplitude", "turn_slope", "slope", "goal"), (FLOAT, LANES)))
SINES = record(
    banks=(BANK, (MOST_PARTIALS // LANES,)),
    count=INT,  # how many partials sound, rounded up to whole lanes
    goal_count=INT,  # how many will sound once the slopes have reached their goals
    spare=(INT, LANES - 2),
)
NOISE = record(gains=BY_BAND, slopes=BY_BAND, goals=BY_BAND, position=INT, is_sounding=INT, spare=(INT, LANES - 2))
VOICE = record(
    attack_share=DOUBLE,  # how much of every take's attack has passed
    held_s=DOUBLE,  # the time since the takes ended their attacks
    quanta_left=INT,
    spare=(INT, 3),
    controls=CONTROLS,
    sines=SINES,
    noise=NOISE,
)

# The neighbours of one note, as a binary tree whose root is node 1, and in which node n has 2n and 2n + 1 below it.
CHOICE = record(
    branches=(INT, 2 * LEAVES),  # -1 for a node that is not needed
    weights=(FLOAT, 2 * LEAVES),  # each node's weight, from 0 to 1, even when extrapolating
    shares=(FLOAT, LEAVES),  # each node's blend, from the first node below (0) to the second (1), and beyond
    lone_weight=FLOAT,  # the weight of the keys that were recorded at one dynamic only
)
# Its pitches are from the harmonics.
SPECTRUM = record(levels=BY_PARTIAL, pitches=BY_PARTIAL, noise=BY_BAND, level=FLOAT, spare=(FLOAT, LANES - 1))
STATE = record(
    spectra=(SPECTRUM, (LEAVES,)),
    envelope=(FLOAT, MOST_PARTIALS + LANES),
    amplitudes=BY_PARTIAL,
    cycles=BY_PARTIAL,  # each partial's cycles in a frame
    band_gains=BY_BAND,
    band_ranks=BY_BAND,  # each band's place, in octaves from the note's pitch
    sums=(FLOAT, (LANES, LANES)),
    turned=(FLOAT, (LANES, LANES)),
    voices=SPAN,
    choice=CHOICE,
)
