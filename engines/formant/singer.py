"""One note's formants. Every few milliseconds they get a new goal, and they move to it frame by frame.

One period of each goal is worked out ahead, to find its mean and power. So whatever the carrier, the modulator and
the way that formants overlap, the sound has no DC and its level is exact.

The lanes are the formants while a goal is made, and consecutive frames while they sound.
"""

import math

from dsp.lane_math import clamp, exp2, largest, log2, sin_cycles
from dsp.lanes import LANES, Lanes, any_lane, load, maximum, minimum, sqrt, store, where
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import FLOAT, INT, SPAN, Array, Record, items, record, view
from dsp.quantum import QUANTUM, doubled, ramp
from engines.common.source import SOURCE_RMS, TONE
from engines.formant.cycle import (
    CLEAN,
    NOISY,
    PHASE,
    PLAYHEAD,
    SEQUENCE,
    VOICE_BLOCK,
    accumulate,
    advance_phase,
    advance_playhead,
    lay_out_period,
    mean_and_power,
    points_for,
)
from engines.formant.waves import (
    CARRIER,
    MODULATOR,
    deviation_of,
    index_and_height,
    modulation,
    two_cosines,
    windowed_cosine,
    windowed_share,
)

MOST_FORMANTS = LANES
_AIM_S = 0.004
_TILT_PIVOT_HZ = 500
_FADE_HZ = 1000  # formants fade out over this much below the top of the spectrum
_MOST_MAKE_UP = 10  # the most gain that makes up for formants that are beyond hearing

_ROW = (FLOAT, LANES)
VOWEL = record(hz=_ROW, bandwidth_hz=_ROW, gain_db=_ROW, presence=_ROW)  # 1 for a formant that it has, else 0
_PEAKS = record(hz=_ROW, bandwidth_hz=_ROW, gain=_ROW)
FORMANTS = record(
    vowels=SPAN,
    sequence=SEQUENCE,
    count=INT,
    carrier=INT,
    modulator=INT,
    glide_s=FLOAT,
    shift_semitones=FLOAT,
    bandwidth_factor=FLOAT,
    tilt_db=FLOAT,
    noise=FLOAT,
    noise_above_hz=FLOAT,
    sample_rate=FLOAT,
    top_hz=FLOAT,
)

# A shape's rows are each part's gains, then these. All but the last have a formant in each lane.
_CENTRE, _INDEX, _WINDOWED, _COMMON = range(2, 6)
_HZ = 2  # the fundamental's lane in the common row, after each part's mean
_SHAPE = (FLOAT, (_COMMON + 1, LANES))
SINGER = record(
    peaks=_PEAKS,
    playhead=PLAYHEAD,
    phase=PHASE,
    raw_goal=_SHAPE,  # the goal before its level and mean were measured
    goal=_SHAPE,
    shape=_SHAPE,
    last_shape=_SHAPE,
    level=FLOAT,
    quanta=INT,  # the quanta from one goal to the next
    quanta_left=INT,
)


@inlined
def _ramp_of(start: Array, end: Array, row: int, lane: int) -> tuple[Lanes, float]:
    """The first eight frames, and what to add for each next eight."""
    return ramp(start[row, lane], end[row, lane], 0), (end[row, lane] - start[row, lane]) / LANES


@inlined
def _make_carrier(start: Array, end: Array, formant: int, block: Record, is_fm: bool, is_windowed: bool) -> None:
    centre, centre_step = _ramp_of(start, end, _CENTRE, formant)
    index, index_step = _ramp_of(start, end, _INDEX, formant)
    windowed, windowed_step = _ramp_of(start, end, _WINDOWED, formant)
    for frame in range(0, block.count, LANES):
        phase, haversine = load(block.phases, frame), load(block.haversines, frame)
        deviation = deviation_of(is_fm, haversine, index)
        wave = two_cosines(phase, centre, deviation)
        if is_windowed:
            wave += windowed * (windowed_cosine(phase, haversine, centre, deviation) - wave)
        store(block.carrier, frame, wave)
        centre, index, windowed = centre + centre_step, index + index_step, windowed + windowed_step


@inlined
def _add_modulated(start: Array, end: Array, formant: int, block: Record, modulator: int) -> None:
    index, index_step = _ramp_of(start, end, _INDEX, formant)
    clean, clean_step = _ramp_of(start, end, CLEAN, formant)
    noisy, noisy_step = _ramp_of(start, end, NOISY, formant)
    for frame in range(0, block.count, LANES):
        phase, haversine = load(block.phases, frame), load(block.haversines, frame)
        wave = load(block.carrier, frame) * modulation(modulator, phase, haversine, index)
        store(block.parts, (CLEAN, frame), load(block.parts, (CLEAN, frame)) + wave * clean)
        store(block.parts, (NOISY, frame), load(block.parts, (NOISY, frame)) + wave * noisy)
        index, clean, noisy = index + index_step, clean + clean_step, noisy + noisy_step


@routine
def _render(patch: Record, start: Array, end: Array, block: Record) -> None:
    """Renders both parts at the block's phases, as one shape turns into another.

    Carrier and modulator have a loop each: one loop for both would run out of registers.
    """
    is_fm, is_windowed = patch.modulator == MODULATOR.fm, patch.carrier == CARRIER.windowed
    for frame in range(0, block.count, LANES):
        sine = sin_cycles(load(block.phases, frame) * 0.5)
        store(block.haversines, frame, sine * sine)
        for part in range(2):
            store(block.parts, (part, frame), -ramp(start[_COMMON, part], end[_COMMON, part], frame))
    for formant in range(patch.count):
        if is_fm or is_windowed:
            _make_carrier(start, end, formant, block, is_fm, is_windowed)
        else:  # compiled apart, without what it does not need
            _make_carrier(start, end, formant, block, False, False)
        _add_modulated(start, end, formant, block, patch.modulator)


@inlined
def _between(first: Array, second: Array, share: float) -> Lanes:
    return load(first, 0) + (load(second, 0) - load(first, 0)) * share


@inlined
def _gains(vowel: Record) -> Lanes:
    return exp2(load(vowel.gain_db, 0) * (math.log2(10) / 20)) * load(vowel.presence, 0)


@inlined
def _approach(row: Array, target: Lanes, lag: float) -> None:
    store(row, 0, target + (load(row, 0) - target) * lag)


@routine
def _glide_peaks(patch: Record, singer: Record, tone: Record) -> None:
    time_s = tone.skipped_s if tone.is_starting else singer.quanta * QUANTUM / patch.sample_rate
    vowels, place = items(patch.vowels, VOWEL), advance_playhead(patch.sequence, singer.playhead, time_s)
    step = int(place)
    left, ahead, share = vowels[step], vowels[step + 1 if step + 1 < len(vowels) else 0], place - step
    lag = 0.0 if tone.is_starting else doubled(-math.log2(math.e) * time_s / max(patch.glide_s, 1e-6))
    shift = doubled(patch.shift_semitones / 12 + tone.offsets.resonance_center_octaves)
    widening = patch.bandwidth_factor * doubled(tone.offsets.bandwidth_octaves)
    _approach(singer.peaks.hz, _between(left.hz, ahead.hz, share) * shift, lag)
    _approach(singer.peaks.bandwidth_hz, _between(left.bandwidth_hz, ahead.bandwidth_hz, share) * widening, lag)
    _approach(singer.peaks.gain, _gains(left) + (_gains(ahead) - _gains(left)) * share, lag)


@inlined
def _update_row(raw_goal: Array, row: int, value: Lanes) -> bool:
    """Returns whether the row has changed."""
    is_new = any_lane(load(raw_goal, row) != value)
    store(raw_goal, row, value)
    return is_new


@routine
def _make_raw_goal(patch: Record, singer: Record, hz: float) -> tuple[bool, float]:
    """Fits the formants to a fundamental. Returns whether they have changed, and how many harmonics they span."""
    raw_goal, gain, room = singer.raw_goal, load(singer.peaks.gain, 0), patch.top_hz / hz
    # A formant below the fundamental would have no harmonic to sound with.
    centre_hz = maximum(load(singer.peaks.hz, 0), hz)
    centre = minimum(centre_hz / hz, max(room - 1, 1.0))
    width, spare = load(singer.peaks.bandwidth_hz, 0) / hz, maximum(room - 2 - centre, 0.0)
    index, height = index_and_height(patch.modulator, width, spare)

    level = largest(gain) * SOURCE_RMS
    gain *= exp2(log2(centre_hz / _TILT_PIVOT_HZ) * (patch.tilt_db * math.log2(10) / 20))
    gain *= height * clamp((patch.top_hz - centre_hz) / _FADE_HZ, 0.0, 1.0) / max(largest(gain), 1e-30)
    lowness = patch.noise_above_hz / centre_hz
    noise = clamp(patch.noise / (1 + lowness * lowness * lowness * lowness), 0.0, 1.0)

    is_new = hz != raw_goal[_COMMON, _HZ] or abs(level - singer.level) > 1e-6 * level
    is_new |= _update_row(raw_goal, CLEAN, gain * sqrt(1 - noise)) | _update_row(raw_goal, NOISY, gain * sqrt(noise))
    is_new |= (
        _update_row(raw_goal, _CENTRE, centre)
        | _update_row(raw_goal, _INDEX, index)
        | _update_row(raw_goal, _WINDOWED, windowed_share(spare))
    )
    raw_goal[_COMMON, _HZ], singer.level = hz, level
    return is_new, min(largest(where(gain > 0, centre + 3 * width, 0.0)) + 3, room)


@routine
def _measure(patch: Record, singer: Record, harmonics: float, block: Record) -> None:
    """Turns the raw goal into the goal: scales it to its level, and takes out its mean."""
    raw_goal, goal, periods = singer.raw_goal, singer.goal, 1.0 if patch.modulator == MODULATOR.fm else 0.5
    points = points_for(harmonics, periods)
    for first in range(0, points, QUANTUM):
        lay_out_period(block, first, points, periods)
        _render(patch, raw_goal, raw_goal, block)
        accumulate(block, CLEAN)
        accumulate(block, NOISY)
    clean_mean, clean_power = mean_and_power(block, CLEAN, points)
    noisy_mean, noisy_power = mean_and_power(block, NOISY, points)
    gain = singer.level / max(math.sqrt(clean_power + noisy_power), 1 / _MOST_MAKE_UP)
    for row in range(len(goal)):
        store(goal, row, load(raw_goal, row) * (gain if row < _CENTRE else 1.0))
    goal[_COMMON, CLEAN], goal[_COMMON, NOISY] = clean_mean * gain, noisy_mean * gain


@routine
def _set_next_goal(patch: Record, singer: Record, tone: Record, block: Record) -> None:
    apply_modulation(tone.overrides)
    _glide_peaks(patch, singer, tone)
    is_new, harmonics = _make_raw_goal(patch, singer, block.hz)
    frames = _AIM_S * patch.sample_rate
    if is_new:
        _measure(patch, singer, harmonics, block)
        frames = max(frames, points_for(harmonics, 1.0))  # so measuring never costs much more than playing
    singer.quanta = singer.quanta_left = int(frames / QUANTUM + 0.5)


@kernel(FORMANTS, SINGER, VOICE_BLOCK)
def sing(patch: Record, singer: Record, block: Record) -> None:
    tone = view(block.tone, TONE)
    if singer.quanta_left == 0:
        _set_next_goal(patch, singer, tone, block)
    start, end, remainder = singer.last_shape, singer.shape, 1 - 1 / singer.quanta_left
    for row in range(len(end)):
        goal = load(singer.goal, row)
        now = goal if tone.is_starting else load(end, row)
        store(start, row, now)
        store(end, row, goal + (now - goal) * remainder)
    singer.quanta_left -= 1
    advance_phase(singer.phase, end[_COMMON, _HZ] / patch.sample_rate, block)
    _render(patch, start, end, block)
    block.has_noise = any_lane(load(start, NOISY) + load(end, NOISY) > 0)
