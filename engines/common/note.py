"""A note as the voice allocator hands it to the layers of an instrument."""

from dsp.lanes import LANES
from dsp.native.records import FLOAT, INT, LONG, SPAN, record

SLOTS = 384  # notes of one instrument: the polyphony, and room for stolen notes to fade
GROUPS = SLOTS // LANES

# Every controller reaches the sound as one of these. They are all 0 at rest, and a note's own add to its part's.
OFFSETS = record(
    bend_cents=FLOAT,  # times a layer's or a voice's `bend_scale`
    tuning_cents=FLOAT,
    vibrato_cents=FLOAT,  # added to the depth of a layer's pitch LFO
    vibrato_change=FLOAT,  # the depth of a layer's pitch LFO is multiplied by 1 + this
    level_db=FLOAT,
    cutoff_octaves=FLOAT,
    q_octaves=FLOAT,
    bandwidth_octaves=FLOAT,  # SUBsynth's bands; ADsynth's detune and unison
    modulation_change=FLOAT,  # the depth of ADsynth's modulators is multiplied by 1 + this
    resonance_center_octaves=FLOAT,  # read when a note starts
    resonance_width_octaves=FLOAT,
    attack_octaves=FLOAT,  # scales the envelopes' times: 1 doubles them
    release_octaves=FLOAT,
    pressure=FLOAT,  # these four are only sources for modulation routes
    timbre=FLOAT,
    bend=FLOAT,
    release_velocity=FLOAT,
)
OFFSET_COUNT = len(OFFSETS.names or ())
OFFSET_VALUES = record(values=(FLOAT, OFFSET_COUNT))  # the same record, by position

NOTE = record(
    note_id=LONG,  # counts up, so a higher one is a newer note
    layers=LONG,  # a bit for each layer in which it still sounds; 0 in a free slot
    hz=FLOAT,
    velocity=FLOAT,  # 0 to 1
    delay_frames=INT,  # 0 to QUANTUM - 1: it is rendered as without them, and joins the bus this much later
    glide_cents=FLOAT,  # what is left of a portamento
    glide_step_cents=FLOAT,  # the portamento's step in each quantum
    age_s=FLOAT,  # the note's age, if it carries on from an instrument that was edited; else 0
    fade=FLOAT,  # a gain that rises to 1, and falls to 0 once the note is stolen or silenced; the layers then end it
    fade_step=FLOAT,  # the change of `fade` in each quantum
    is_fading=INT,
    is_new=INT,  # no layer has seen it yet
    is_released=INT,
    level=FLOAT,  # the layers raise it to their gain, so that quiet notes can be stolen first
    offsets=OFFSETS,  # the sum of the part's and `own_offsets`
    own_offsets=OFFSETS,
    overrides=SPAN,  # what modulation makes of the patches for this note
)
