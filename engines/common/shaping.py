"""The envelopes, LFOs and filter that shape a layer, and again each voice of ADsynth."""

import math

import numpy as np

from dsp.envelope import (
    ENVELOPE,
    ENVELOPE_STATE,
    AmpEnvelope,
    OctaveEnvelope,
    PitchEnvelope,
    pack_envelope,
    skip_envelope,
    start_envelope,
    step_envelope,
)
from dsp.filters.filter import Filter
from dsp.lane_math import sin_cycles
from dsp.lanes import LANES, Lanes, lane_numbers, load, minimum, store
from dsp.lfo import LFO, LFO_STATE, AmpLfo, FilterLfo, PitchLfo, follow_tempo, pack_lfo, start_lfo, step_lfo
from dsp.native.kernel import Kernel, inlined, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import ADDRESS, FLOAT, LONG, Array, Record, call, record
from dsp.native.setup import Setup
from dsp.noise import uniform
from dsp.params import Inactive, Params, Reasons, layout, number, pack, setting
from dsp.quantum import QUANTUM, doubled
from dsp.scales import AUDIO_HZ, DETUNE_CENTS, FADER_DB, PAN, SEMITONES, SHARE, VELOCITY_POWER, Scale
from engines.common.note import GROUPS

PITCH_KEYS = "transpose_semitones detune_cents key_tracking reference_hz offset_hz bend_scale pitch_envelope pitch_lfo"


class Shaped(Params):
    """Level, place, pitch and colour, and how they move."""

    volume_db: float = number(0, -120, 60, "Level at full velocity.", "Volume", FADER_DB, front=True)
    velocity_sensing: float = number(
        0, 0, 10, "Power of the velocity that the gain follows; 0 ignores it.", "Velocity sensing", VELOCITY_POWER
    )
    pan: float = number(
        0, -1, 1, "Left to right. The two channels' gains are 1 - pan and 1 + pan.", "Pan", PAN, front=True
    )
    pan_randomness: float = number(
        0, 0, 2, "How far each note may land from `pan`. Past a side, the other inverts.", "Pan randomness", SHARE
    )
    transpose_semitones: float = number(0, -512, 512, "Coarse tuning.", "Transpose", SEMITONES, front=True)
    detune_cents: float = number(0, -38400, 38400, "Fine tuning.", "Detune", DETUNE_CENTS, front=True)
    key_tracking: float = number(
        1, 0, 8, "Octaves of pitch for each octave of keys; 0 is a fixed frequency.", "Key tracking", SHARE.over(-2, 2)
    )
    reference_hz: float = number(
        440,
        0.01,
        20000,
        "The frequency on key 69, and so on all keys if they are not tracked.",
        "Reference pitch",
        AUDIO_HZ,
    )
    offset_hz: float = number(
        0,
        -1000,
        1000,
        "Added to the frequency: beats that are as fast on every key.",
        "Frequency offset",
        Scale("Hz", -100, 100, "cube"),
    )
    bend_scale: float = number(1, -4, 4, "How much of the pitch wheel it follows.", "Bend scale", SHARE.over(-2, 2))
    amp_envelope: AmpEnvelope | None = setting(None, "The course of the level.", "Amp envelope")
    amp_lfo: AmpLfo | None = setting(None, "Tremolo.", "Amp LFO", front=True)
    pitch_envelope: PitchEnvelope | None = setting(None, "The course of the pitch.", "Pitch envelope", front=True)
    pitch_lfo: PitchLfo | None = setting(None, "Vibrato.", "Pitch LFO")
    filter: Filter | None = setting(None, "A resonant filter.", "Filter", front=True)
    filter_envelope: OctaveEnvelope | None = setting(None, "The course of the cutoff.", "Filter envelope", front=True)
    filter_lfo: FilterLfo | None = setting(None, "A sweep of the cutoff.", "Filter LFO", front=True)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if not self.filter:
            yield Inactive("filter_envelope filter_lfo", "Needs a filter")

    def followed_offsets(self) -> set[str]:
        """Which of the controllers' optional offsets it follows: `cutoff`, `q`, `bandwidth` and so on."""
        return {"cutoff", "q"} if self.filter else set()

    def pack_shaping(self, setup: Setup) -> np.ndarray:
        """A SHAPING record."""
        filter_record = np.zeros((), _FILTER)
        if self.filter:
            kernel, patch = self.filter.kernel().address, setup.address(self.filter.patch(setup))
            filter_record = pack(self.filter, _FILTER, kernel=kernel, patch=patch, type=0)
        return pack(
            self,
            SHAPING,
            amp_envelope=pack_envelope(self.amp_envelope, setup, rest=1),
            pitch_envelope=pack_envelope(self.pitch_envelope, setup),
            filter_envelope=pack_envelope(self.filter_envelope, setup),
            amp_lfo=pack_lfo(self.amp_lfo),
            pitch_lfo=pack_lfo(self.pitch_lfo),
            filter_lfo=pack_lfo(self.filter_lfo),
            filter=filter_record,
        )

    def filter_states(self, setup: Setup) -> tuple[int, int]:
        """A FILTER_STATES record's value."""
        if not self.filter:
            return 0, 0
        states = self.filter.states(setup, GROUPS)
        return setup.address(states), states.itemsize

    def filter_kernels(self) -> tuple[Kernel, ...]:
        return (self.filter.kernel(),) if self.filter else ()


_FILTER = layout(Filter, kernel=ADDRESS, patch=ADDRESS)
FILTER_STATES = record(address=ADDRESS, size_bytes=LONG)  # one for each group of eight notes
SHAPING = layout(
    Shaped,
    amp_envelope=ENVELOPE,
    pitch_envelope=ENVELOPE,
    filter_envelope=ENVELOPE,
    amp_lfo=LFO,
    pitch_lfo=LFO,
    filter_lfo=LFO,
    filter=_FILTER,
)
SHAPING_STATE = record(
    last_gain=FLOAT,  # envelope times LFO, at the tick before and at this one
    gain=FLOAT,
    envelope_cents=FLOAT,
    vibrato=FLOAT,  # -1 to 1
    cutoff_hz=FLOAT,
    q=FLOAT,
    pan_draw=FLOAT,  # -1 to 1
    amp_envelope=ENVELOPE_STATE,
    pitch_envelope=ENVELOPE_STATE,
    filter_envelope=ENVELOPE_STATE,
    amp_lfo=LFO_STATE,
    pitch_lfo=LFO_STATE,
    filter_lfo=LFO_STATE,
)


@inlined
def octaves_of(hz: float) -> float:
    """A frequency in octaves from 440 Hz. That is the usual one, and takes no logarithm."""
    return math.log2(hz / 440) if hz != 440 else 0.0


@inlined
def velocity_power(tone: Record, power: float) -> float:
    """The note's velocity to a power."""
    return doubled(tone.velocity_octaves * power)


@routine
def begin_envelope(envelope: Record, state: Record, tone: Record) -> None:
    start_envelope(envelope, state, tone.key_hz, tone.tick_s)
    skip_envelope(envelope, state, tone.skipped_s / tone.tick_s)


@routine
def begin_amp_envelope(envelope: Record, state: Record, tone: Record, speed: float) -> None:
    """A gain ramps towards each tick's value, so this envelope runs one step ahead of the others."""
    begin_envelope(envelope, state, tone)
    for _ in range(1 + round(envelope.head_start_s / tone.tick_s)):
        step_envelope(envelope, state, False, speed)


@routine
def _begin_lfo(lfo: Record, state: Record, tone: Record, clock_s: float) -> None:
    start_lfo(lfo, state, tone.key_hz, tone.tick_s, clock_s, tone.random)
    state.age_s = tone.skipped_s


@routine
def _next_wave(lfo: Record, state: Record, tone: Record) -> float:
    follow_tempo(lfo, state, tone.tempo, tone.tick_s)
    return step_lfo(lfo, state, tone.is_released, tone.tick_s, tone.random)


@routine
def _tremolo(shaping: Record, state: Record, tone: Record) -> float:
    swing = shaping.amp_lfo.depth / 2
    return 1 + swing * (_next_wave(shaping.amp_lfo, state.amp_lfo, tone) - 1) if swing else 1.0


@routine
def start_shaping(shaping: Record, state: Record, tone: Record, clock_s: float) -> None:
    begin_amp_envelope(shaping.amp_envelope, state.amp_envelope, tone, tone.envelope_speed)
    begin_envelope(shaping.pitch_envelope, state.pitch_envelope, tone)
    begin_envelope(shaping.filter_envelope, state.filter_envelope, tone)
    _begin_lfo(shaping.amp_lfo, state.amp_lfo, tone, clock_s)
    _begin_lfo(shaping.pitch_lfo, state.pitch_lfo, tone, clock_s)
    _begin_lfo(shaping.filter_lfo, state.filter_lfo, tone, clock_s)
    state.gain = state.amp_envelope.value * _tremolo(shaping, state, tone)
    state.pan_draw = 2 * uniform(tone.random) - 1


@routine
def tick_shaping(shaping: Record, state: Record, tone: Record, needs_vibrato: bool) -> None:
    """Takes one control step. Once the amplitude envelope has finished, the gain heads for 0."""
    is_released, speed = tone.is_released, tone.envelope_speed
    gain = step_envelope(shaping.amp_envelope, state.amp_envelope, is_released, speed * tone.amp_envelope_speed)
    gain *= _tremolo(shaping, state, tone)
    state.last_gain, state.gain = state.gain, 0.0 if state.amp_envelope.is_finished else gain
    state.envelope_cents = step_envelope(shaping.pitch_envelope, state.pitch_envelope, is_released, 1.0)
    state.vibrato = 0.0
    if needs_vibrato or shaping.pitch_lfo.depth_cents:
        state.vibrato = _next_wave(shaping.pitch_lfo, state.pitch_lfo, tone)

    settings = shaping.filter
    if settings.kernel:
        octaves = step_envelope(shaping.filter_envelope, state.filter_envelope, is_released, speed)
        if shaping.filter_lfo.depth_octaves:
            octaves += shaping.filter_lfo.depth_octaves * _next_wave(shaping.filter_lfo, state.filter_lfo, tone)
        if settings.velocity_octaves:
            octaves += settings.velocity_octaves * (velocity_power(tone, settings.velocity_sensing) - 1)
        octaves += settings.key_tracking * tone.key_octaves + tone.offsets.cutoff_octaves
        state.cutoff_hz = settings.cutoff_hz * doubled(octaves)
        state.q = settings.q * doubled(tone.offsets.q_octaves * settings.q_scale)


@inlined
def gain_at(state: Record, tick_share: float) -> float:
    """Envelope times LFO, part of the way through a tick."""
    return state.last_gain + (state.gain - state.last_gain) * tick_share


@inlined
def loudness(shaping: Record, tone: Record, offset_db: float) -> float:
    """Volume and velocity."""
    return doubled(
        (shaping.volume_db + offset_db) * (math.log2(10) / 20) + tone.velocity_octaves * shaping.velocity_sensing
    )


@inlined
def set_gain_targets(shaping: Record, state: Record, gain: float, gains: Array) -> None:
    """Pans a gain into the targets of two GAIN records."""
    pan = shaping.pan + shaping.pan_randomness * state.pan_draw
    gains[0].target, gains[1].target = gain * (1 - pan), gain * (1 + pan)


@inlined
def scale_row(rows: Array, lane: int, frame: int, gain: Lanes) -> None:
    for channel in range(2):
        store(rows, (channel, lane, frame), load(rows, (channel, lane, frame)) * gain)


@routine
def fade_in(rows: Array, lane: int, age_frames: float, length_frames: float) -> None:
    """Half a cosine. It comes before a filter, which would ring at a sudden start."""
    for frame in range(0, QUANTUM, LANES):
        rise = sin_cycles(minimum((lane_numbers() + (age_frames + frame)) / length_frames, 1.0) * 0.25)
        scale_row(rows, lane, frame, rise * rise)


@inlined
def set_filter_lane(state: Record, block: Record, lane: int, is_sounding: bool, is_starting: bool) -> None:
    block.cutoff_hz[lane], block.q[lane] = state.cutoff_hz, state.q
    block.starting[lane] = is_sounding and is_starting
    if not is_sounding:
        for frame in range(0, QUANTUM, LANES):
            store(block.audio, (0, lane, frame), 0.0)
            store(block.audio, (1, lane, frame), 0.0)


@inlined
def run_filter(shaping: Record, states: Record, batch: Record, block: Record) -> None:
    apply_modulation(batch.overrides)
    call(shaping.filter.kernel, shaping.filter.patch, states.address + batch.group * states.size_bytes, block)
