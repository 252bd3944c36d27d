"""ADsynth's settings and running state, as its kernel sees them."""

from dsp.envelope import ENVELOPE, ENVELOPE_STATE
from dsp.filters.block import FILTER_BLOCK
from dsp.gain import GAIN
from dsp.lanes import LANES
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, INT, SPAN, UINT, record
from dsp.oscillator.wavetable import TABLE_REQUEST, TABLE_SCRATCH
from dsp.oversampling import DOWNSAMPLER, OVERSAMPLING, UPSAMPLER
from dsp.params import layout
from dsp.quantum import QUANTUM
from engines.add.noises import NOISE
from engines.add.tables import TABLE, WAVEFORM
from engines.add.voice import MOST_VOICES, Modulator, Voice
from engines.common.shaping import FILTER_STATES, SHAPING, SHAPING_STATE

NO_VOICE = -1

MODULATOR = layout(
    Modulator,
    kernel=ADDRESS,  # 0 if there is no modulator
    fixed_hz=FLOAT,  # 0 if it follows the voice
    from_voice=INT,
    waveform=WAVEFORM,
    amp_envelope=ENVELOPE,
    pitch_envelope=ENVELOPE,
)
VOICE = layout(
    Voice,
    source=INT,
    shaping=SHAPING,
    waveform=WAVEFORM,
    waveform_number=INT,  # voices that borrow a wave have the lender's
    modulator=MODULATOR,
    copies_per_member=INT,
    copy_gain=FLOAT,
    oversampling=INT,
    is_tapped=INT,  # a later voice is modulated by it
)
ADD = record(voices=SPAN, noise=NOISE, sample_rate=FLOAT, detune_scale=FLOAT, shared_randomness=INT, bypasses=INT)

# Eight unison copies of one voice in one note. Phases and steps are in 2^-32 of a cycle.
COPIES = record(
    **dict.fromkeys(("phase", "step", "modulator_phase", "modulator_step"), (UINT, LANES)),
    drift=(FLOAT, LANES),  # the cycles that frequency modulation has added up to
    next_drift=(FLOAT, LANES),
    detune=(FLOAT, LANES),  # -1 to 1
    vibrato_cycles=(FLOAT, LANES),
    vibrato_pace=(FLOAT, LANES),
    sign=(FLOAT, LANES),
    side=(FLOAT, LANES),  # -1 to 1, before `stereo_spread`
    gains=(FLOAT, (2, LANES)),
)

WAITING, SOUNDING, ENDED = range(3)

# One voice in one note.
VOICE_STATE = record(
    status=INT,
    is_starting=INT,
    ticks_to_wait=INT,
    age_frames=FLOAT,  # counted until the fade-in is over
    fade_in_frames=FLOAT,
    hz=FLOAT,  # the frequency of its highest copy
    modulator_hz=FLOAT,
    is_retuned=INT,  # whether the pitch changed in this quantum
    tuning=(DOUBLE, 6),  # all that the copies were last tuned from
    level=FLOAT,  # the envelope's gain, where the last quantum's ramp ended
    ring_level=FLOAT,
    gains=(GAIN, (2,)),  # volume and pan
    last_depth=FLOAT,  # the depth of the modulation, at the start and at the end of this quantum
    depth=FLOAT,
    tick_depths=(FLOAT, 2),  # the depth at the tick before, and at this one
    copies=SPAN,
    table=TABLE,
    modulator_table=TABLE,
    depth_envelope=ENVELOPE_STATE,
    modulator_envelope=ENVELOPE_STATE,
    shaping=SHAPING_STATE,
)
RESAMPLERS = record(up=UPSAMPLER, down=(DOWNSAMPLER, (2,)))

# One voice in all notes: each span is ordered by slot, and is empty if the voice has no use for it.
VOICE_STATES = record(
    states=SPAN, copies=SPAN, tables=SPAN, modulator_tables=SPAN, resamplers=SPAN, noises=SPAN, filters=FILTER_STATES
)

_WIDE = (FLOAT, (2, OVERSAMPLING * QUANTUM))
ADD_STATE = record(
    rows=FILTER_BLOCK,  # the voice in hand, for eight notes
    sum=_WIDE,  # the sum of one note's copies
    outgoing_sum=_WIDE,  # the same from a table that is being replaced
    modulation=(FLOAT, OVERSAMPLING * QUANTUM),  # another voice's signal
    taps=(FLOAT, (MOST_VOICES, LANES, QUANTUM)),
    table_scratch=TABLE_SCRATCH,
    request=TABLE_REQUEST,
    voices=SPAN,
)
