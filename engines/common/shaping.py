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
    start_amp_envelope,
    start_envelope,
    step_envelope,
)
from dsp.filters.filter import Filter
from dsp.lanes import LANES, store
from dsp.lfo import LFO, LFO_STATE, AmpLfo, FilterLfo, PitchLfo, pack_lfo, start_lfo, step_lfo
from dsp.native.kernel import Kernel, inlined, routine
from dsp.native.records import ADDRESS, FLOAT, LONG, Record, call, record
from dsp.native.setup import Setup
from dsp.noise import uniform
from dsp.params import Params, layout, number, pack, setting
from dsp.quantum import QUANTUM
from engines.common.note import GROUPS


class Shaped(Params):
    """Level, place, pitch and colour, and how they move."""

    volume_db: float = number(0, -120, 60, "Level at full velocity.")
    velocity_sensing: float = number(0, 0, 10, "Power of the velocity that the gain follows; 0 ignores it.")
    pan: float = number(0, -1, 1, "Left to right. The two channels' gains are 1 - pan and 1 + pan.")
    pan_randomness: float = number(0, 0, 2, "How far each note may land from `pan`. Past a side, the other inverts.")
    transpose_semitones: float = number(0, -512, 512, "Coarse tuning.")
    detune_cents: float = number(0, -38400, 38400, "Fine tuning.")
    key_tracking: float = number(1, 0, 8, "Octaves of pitch for each octave of keys; 0 is a fixed frequency.")
    reference_hz: float = number(
        440, 0.01, 20000, "The frequency on key 69, and so on all keys if they are not tracked."
    )
    offset_hz: float = number(0, -1000, 1000, "Added to the frequency: beats that are as fast on every key.")
    bend_scale: float = number(1, -4, 4, "How much of the pitch wheel it follows.")
    amp_envelope: AmpEnvelope | None = setting(None, "The course of the level.")
    amp_lfo: AmpLfo | None = setting(None, "Tremolo.")
    pitch_envelope: PitchEnvelope | None = setting(None, "The course of the pitch.")
    pitch_lfo: PitchLfo | None = setting(None, "Vibrato.")
    filter: Filter | None = setting(None, "A resonant filter.")
    filter_envelope: OctaveEnvelope | None = setting(None, "The course of the cutoff.")
    filter_lfo: FilterLfo | None = setting(None, "A sweep of the cutoff.")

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
def doubled(octaves: float) -> float:
    """2 to the power of an offset, which is usually 0."""
    return math.exp(octaves * math.log(2)) if octaves else 1.0


@inlined
def sensed(tone: Record, power: float) -> float:
    """The note's velocity to a power."""
    return doubled(tone.velocity_octaves * power)


@routine
def _tremolo(shaping: Record, state: Record, tone: Record) -> float:
    if not shaping.amp_lfo.swing:
        return 1.0
    wave = step_lfo(shaping.amp_lfo, state.amp_lfo, tone.is_released, tone.tick_s, tone.random)
    return 1 + shaping.amp_lfo.swing * (wave - 1)


@routine
def start_shaping(shaping: Record, state: Record, tone: Record, clock_s: float) -> None:
    key_hz, tick_s = tone.key_hz, tone.tick_s
    start_amp_envelope(shaping.amp_envelope, state.amp_envelope, key_hz, tick_s, tone.envelope_speed)
    start_envelope(shaping.pitch_envelope, state.pitch_envelope, key_hz, tick_s)
    start_envelope(shaping.filter_envelope, state.filter_envelope, key_hz, tick_s)
    start_lfo(shaping.amp_lfo, state.amp_lfo, key_hz, tick_s, clock_s, tone.random)
    start_lfo(shaping.pitch_lfo, state.pitch_lfo, key_hz, tick_s, clock_s, tone.random)
    start_lfo(shaping.filter_lfo, state.filter_lfo, key_hz, tick_s, clock_s, tone.random)
    state.gain = state.amp_envelope.value * _tremolo(shaping, state, tone)
    state.pan_draw = 2 * uniform(tone.random) - 1


@routine
def tick_shaping(shaping: Record, state: Record, tone: Record, needs_vibrato: bool) -> None:
    """Takes one control step. Once the amplitude envelope has finished, the gain heads for 0."""
    is_released, speed = tone.is_released, tone.envelope_speed
    gain = step_envelope(shaping.amp_envelope, state.amp_envelope, is_released, speed) * _tremolo(shaping, state, tone)
    state.last_gain, state.gain = state.gain, 0.0 if state.amp_envelope.is_finished else gain
    state.envelope_cents = step_envelope(shaping.pitch_envelope, state.pitch_envelope, is_released, 1.0)
    state.vibrato = 0.0
    if needs_vibrato or shaping.pitch_lfo.swing:
        state.vibrato = step_lfo(shaping.pitch_lfo, state.pitch_lfo, is_released, tone.tick_s, tone.random)

    settings = shaping.filter
    if settings.kernel:
        octaves = step_envelope(shaping.filter_envelope, state.filter_envelope, is_released, speed)
        if shaping.filter_lfo.swing:
            wave = step_lfo(shaping.filter_lfo, state.filter_lfo, is_released, tone.tick_s, tone.random)
            octaves += shaping.filter_lfo.swing * wave
        if settings.velocity_octaves:
            octaves += settings.velocity_octaves * (sensed(tone, settings.velocity_sensing) - 1)
        octaves += settings.key_tracking * tone.key_octaves + tone.offsets.cutoff_octaves
        state.cutoff_hz = settings.cutoff_hz * doubled(octaves)
        state.q = settings.q * doubled(tone.offsets.q_octaves * settings.q_scale)


@inlined
def gain_at(state: Record, tick_share: float) -> float:
    """Envelope times LFO, part of the way through a tick."""
    return state.last_gain + (state.gain - state.last_gain) * tick_share


@inlined
def panned(shaping: Record, state: Record, gain: float) -> tuple[float, float]:
    pan = shaping.pan + shaping.pan_randomness * state.pan_draw
    return gain * (1 - pan), gain * (1 + pan)


@inlined
def steer_filter(state: Record, block: Record, lane: int, is_sounding: bool, is_starting: bool) -> None:
    block.cutoff_hz[lane], block.q[lane] = state.cutoff_hz, state.q
    block.starting[lane] = is_sounding and is_starting
    if not is_sounding:
        for frame in range(0, QUANTUM, LANES):
            store(block.audio, (0, lane, frame), 0.0)
            store(block.audio, (1, lane, frame), 0.0)


@inlined
def run_filter(shaping: Record, states: Record, group: int, block: Record) -> None:
    if shaping.filter.kernel:
        call(shaping.filter.kernel, shaping.filter.patch, states.address + group * states.size_bytes, block)
