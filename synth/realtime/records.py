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
from synth.realtime.event import EVENT, RING
from synth.realtime.event_queue import QUEUE
from synth.realtime.midi.records import CONTROLS, DEVICE, EXPRESSION, KEYBOARD, KNOBS, PITCHES, STRIKE, ZONES
from synth.realtime.settings import MASTER_SETTINGS, PART_SETTINGS, SETTINGS, STYLE
from synth.realtime.tracks import LINK
from synth.realtime.unit import SLOT

TAPE_FRAMES = 1 << 20  # over five seconds at the highest rate
MASTER = PARTS  # as the place of an insertion effect
MOST_RINGING_OUT = 8  # replaced scenes, or racks or units in one place; beyond that the oldest are faded

_RACK_LAYER = record(patch=ADDRESS, state=ADDRESS, bus=LONG)

# The MIDI side of a slot: events change this, and `voices.py` passes that on to the NOTE that the engines read.
VOICE = record(
    rack=ADDRESS,
    slot=LONG,
    note=ADDRESS,
    next_frame=LONG,  # where the note's next quantum begins
    strike=STRIKE,
    is_struck=LONG,  # since the note's last quantum began
    is_heard=LONG,  # its first has begun
    is_released=LONG,
    is_member=LONG,  # it has a channel to itself, under MPE
    expression=EXPRESSION,
    follows_tuning=LONG,
    transpose=LONG,  # the part's, when it was struck
    retuned_cents=DOUBLE,
)

# One loaded instrument. Replaced racks ring out in a list behind their successor.
RACK = record(
    notes=SPAN,
    voices=SPAN,  # one for each note
    slots_in_use=LONG,  # up to the highest that sounds, in whole groups
    playing=ADDRESS,
    layer_kernel=ADDRESS,
    layers=(_RACK_LAYER, (MOST_LAYERS,)),
    layer_count=LONG,
    effects=(SLOT, (MOST_EFFECTS,)),
    effect_count=LONG,
    volume_db=FLOAT,
    volume=GAIN,
    routing_kernel=ADDRESS,
    routing=ADDRESS,  # 0 without modulation
    routing_state=ADDRESS,
    is_sounding=INT,
    previous=ADDRESS,
    is_finished=LONG,  # the audio thread is not using it, so Python may free it
)

PART = record(
    scene=ADDRESS,
    index=LONG,
    rack=ADDRESS,
    has_instrument=LONG,  # if not, it starts no notes, though a rack may still ring out
    has_asked=LONG,  # for an instrument
    # As last adopted from the session and the instrument
    settings=PART_SETTINGS,
    style=STYLE,
    channel=LONG,  # ABSENT while the part is off
    is_drums=LONG,
    is_muted=LONG,
    # What messages have moved
    controls=CONTROLS,
    keyboard=KEYBOARD,
    pitches=PITCHES,
    is_moved=LONG,  # so what follows from the above is out of date
    has_new_note=LONG,
    is_ringing_out=LONG,  # the performance has ended, and its tails keep what followed from it
    # What follows from both
    offsets=OFFSETS,
    controllers=(FLOAT, (128,)),  # 0 to 1, for modulation routes
    gains=(GAIN, (2,)),
    sends=(GAIN, (SYSTEM_EFFECTS,)),
    is_sounding=INT,
    peak=FLOAT,
)
_INSERTION = record(slot=SLOT, place=LONG)
_SYSTEM = record(input=STEREO, slot=SLOT, back=GAIN, sends=(GAIN, (SYSTEM_EFFECTS,)), is_fed=INT, is_sounding=INT)

# One loaded session. Scenes that the set list has left ring out in a list behind the one that plays.
SCENE = record(
    parts=(PART, (PARTS,)),
    insertions=(_INSERTION, (INSERTION_EFFECTS,)),
    systems=(_SYSTEM, (SYSTEM_EFFECTS,)),
    volume=GAIN,
    settings=SETTINGS,
    master=MASTER_SETTINGS,  # as last followed
    has_system_effects=LONG,  # or has asked for them
    targets=ADDRESS,  # 0 if it has none
    zones=ZONES,
    tempo=TEMPO,  # while it rings out
    is_sounding=INT,
    previous=ADDRESS,
    is_finished=LONG,  # it neither plays nor rings out
)

# Room to work in, shared by all racks and slots.
WORK = record(
    buses=(FLOAT, (MOST_EFFECTS + 1, *STEREO[1])),  # the input of each of a rack's effects, then its output
    part=STEREO,
    scene=STEREO,
    wet=STEREO,
    effect=EFFECT_BLOCK,
    layer=LAYER_BLOCK,
    quantum_s=DOUBLE,
    fade_step=FLOAT,  # a quantum, for what is stolen, silenced or replaced
    glide_share=FLOAT,
    faults=LONG,  # how often an effect's or the mix's sound was not finite; `layer` counts the notes'
)

TIMELINE = record(
    frame=LONG,  # of the event in hand; within the next quantum, or at its end
    end_frame=LONG,  # how far the renderer wants it to get
    event=EVENT,
    queue=QUEUE,
    held=QUEUE,  # changes of parameters that came due in the middle of a quantum
    tracks=LINK,
    tells_of_tracks=LONG,
    is_waiting=LONG,  # for Python, which clears this
    kernel=ADDRESS,
    event_kernel=ADDRESS,
)

MIXER = record(
    mix=STEREO,  # the last quantum
    work=WORK,
    scene=ADDRESS,
    channels=SCENE,  # it has no instruments: each part only keeps what messages have moved on its own channel
    limiter_kernel=ADDRESS,
    limiter_patch=ADDRESS,
    limiter_state=ADDRESS,
    events=RING,
    reports=RING,
    timeline=TIMELINE,
    is_live=LONG,  # a device renders, so nothing waits for Python
    is_edited=LONG,  # something was stored since the settings were last followed
    tempo_bpm=FLOAT,  # the setting, as last followed
    is_tempo_ringing_out=LONG,  # a song's tempo, which echoes keep until silence or the next note
    is_faded_out=LONG,
    learning=LONG,
    knobs=KNOBS,
    set_list=ADDRESS,
    steps=LONG,  # how many program changes have stepped it
    device=DEVICE,
    last_note_id=LONG,
    sample_rate=DOUBLE,
    tape=SPAN,  # if not empty: a loop of the interleaved output
    stems=SPAN,  # if not empty: a BUS for each part, and one for the system effects, after the master volume
    tempo=TEMPO,
    polyphony=LONG,  # the device's callback lowers it under overload
    frames_mixed=LONG,
    frames_delivered=LONG,
    voices=LONG,  # in the last quantum, and started since
    is_sounding=INT,
    peak=FLOAT,  # since Python last set it to 0
)
