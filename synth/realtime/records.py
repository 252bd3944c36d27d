"""All that the audio thread works on, from the mixer down. Python prepares it, and changes it through events alone."""

from dsp.gain import GAIN
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, INT, LONG, SPAN, record
from dsp.quantum import STEREO
from dsp.tempo import TEMPO
from effects.effect import EFFECT_BLOCK
from engines.common.layer_kernel import LAYER_BLOCK
from engines.common.note import OFFSETS
from synth.model.instrument import MOST_EFFECTS, MOST_LAYERS
from synth.model.session import INSERTION_EFFECTS, PARTS, SYSTEM_EFFECTS
from synth.realtime.ring import RING
from synth.realtime.unit import SLOT

MASTER = PARTS  # as the place of an insertion effect
MOST_RINGING_OUT = 8  # replaced racks or units in one place; beyond that the oldest are faded

_RACK_LAYER = record(patch=ADDRESS, state=ADDRESS, bus=LONG)

# One loaded instrument.
RACK = record(
    notes=SPAN,
    slots_in_use=LONG,  # up to the highest that sounds, in whole groups
    notes_per_key=LONG,  # 0 for no limit
    layer_kernel=ADDRESS,
    layers=(_RACK_LAYER, (MOST_LAYERS,)),
    layer_count=LONG,
    effects=(SLOT, (MOST_EFFECTS,)),
    effect_count=LONG,
    volume=GAIN,
    routing_kernel=ADDRESS,
    routing=ADDRESS,  # 0 without modulation
    routing_state=ADDRESS,
    is_sounding=INT,
    previous=ADDRESS,
    is_finished=LONG,
)

PART = record(
    rack=ADDRESS,
    offsets=OFFSETS,
    controllers=(FLOAT, (128,)),  # 0 to 1, for modulation routes
    gains=(GAIN, (2,)),
    sends=(GAIN, (SYSTEM_EFFECTS,)),
    voice_limit=LONG,
    is_sounding=INT,
    peak=FLOAT,
)
_INSERTION = record(slot=SLOT, place=LONG)
_SYSTEM = record(input=STEREO, slot=SLOT, back=GAIN, sends=(GAIN, (SYSTEM_EFFECTS,)), is_fed=INT, is_sounding=INT)

# Room to work in, shared by all racks and slots.
WORK = record(
    buses=(FLOAT, (MOST_EFFECTS + 1, *STEREO[1])),  # the input of each of a rack's effects, then its output
    part=STEREO,
    wet=STEREO,
    effect=EFFECT_BLOCK,
    layer=LAYER_BLOCK,
    quantum_s=DOUBLE,
    fade_step=FLOAT,  # a quantum, for what is stolen, silenced or replaced
    glide_share=FLOAT,
    faults=LONG,  # how often an effect's or the mix's sound was not finite; `layer` counts the notes'
)

MIXER = record(
    mix=STEREO,  # the last quantum
    work=WORK,
    parts=(PART, (PARTS,)),
    insertions=(_INSERTION, (INSERTION_EFFECTS,)),
    systems=(_SYSTEM, (SYSTEM_EFFECTS,)),
    volume=GAIN,
    limiter_kernel=ADDRESS,
    limiter_patch=ADDRESS,
    limiter_state=ADDRESS,
    ring=RING,
    events_kernel=ADDRESS,
    tape=SPAN,  # if not empty: a loop of the interleaved output
    stems=SPAN,  # if not empty: a BUS for each part, and one for the system effects, after the master volume
    tempo=TEMPO,
    polyphony=LONG,  # the device's callback lowers it under overload
    frames_mixed=LONG,
    frames_delivered=LONG,
    voices=LONG,
    is_sounding=INT,
    peak=FLOAT,  # since Python last set it to 0
)
