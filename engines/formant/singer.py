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
    JOURNEY,
    NOISY,
    PHASE,
    SEQUENCE,
    STRETCH,
    mean_and_power,
    points_for,
    survey,
    tally,
    travel,
    turn,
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
_FADE_HZ = 1000  # below the top of the spectrum
_MOST_MAKE_UP = 10  # for formants that are beyond hearing

_ROW = (FLOAT, LANES)
VOWEL = record(hz=_ROW, bandwidth_hz=_ROW, gain_db=_ROW, presence=_ROW)  # 1 for a formant that it has, else 0
_MOUTH = record(hz=_ROW, bandwidth_hz=_ROW, gain=_ROW)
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
_HZ = 2  # in the common row, after each part's mean
_SHAPE = (FLOAT, (_COMMON + 1, LANES))
SINGER = record(
    mouth=_MOUTH,
    journey=JOURNEY,
    phase=PHASE,
    wish=_SHAPE,  # the goal before it was measured
    goal=_SHAPE,
    shape=_SHAPE,
    last_shape=_SHAPE,
    level=FLOAT,
    quanta=INT,  # from one goal to the next
    quanta_left=INT,
)


@inlined
def _ramp_of(start: Array, end: Array, row: int, lane: int) -> tuple[Lanes, float]:
    """The first eight frames, and what to add for each next eight."""
    return ramp(start[row, lane], end[row, lane], 0), (end[row, lane] - start[row, lane]) / LANES


@inlined
def _make_carrier(start: Array, end: Array, formant: int, stretch: Record, is_fm: bool, is_windowed: bool) -> None:
    centre, centre_step = _ramp_of(start, end, _CENTRE, formant)
    index, index_step = _ramp_of(start, end, _INDEX, formant)
    windowed, windowed_step = _ramp_of(start, end, _WINDOWED, formant)
    for frame in range(0, stretch.count, LANES):
        phase, haversine = load(stretch.phases, frame), load(stretch.haversines, frame)
        deviation = deviation_of(is_fm, haversine, index)
        wave = two_cosines(phase, centre, deviation)
        if is_windowed:
            wave += windowed * (windowed_cosine(phase, haversine, centre, deviation) - wave)
        store(stretch.carrier, frame, wave)
        centre, index, windowed = centre + centre_step, index + index_step, windowed + windowed_step


@inlined
def _add_modulated(start: Array, end: Array, formant: int, stretch: Record, modulator: int) -> None:
    index, index_step = _ramp_of(start, end, _INDEX, formant)
    clean, clean_step = _ramp_of(start, end, CLEAN, formant)
    noisy, noisy_step = _ramp_of(start, end, NOISY, formant)
    for frame in range(0, stretch.count, LANES):
        phase, haversine = load(stretch.phases, frame), load(stretch.haversines, frame)
        wave = load(stretch.carrier, frame) * modulation(modulator, phase, haversine, index)
        store(stretch.parts, (CLEAN, frame), load(stretch.parts, (CLEAN, frame)) + wave * clean)
        store(stretch.parts, (NOISY, frame), load(stretch.parts, (NOISY, frame)) + wave * noisy)
        index, clean, noisy = index + index_step, clean + clean_step, noisy + noisy_step


@routine
def _sound(patch: Record, start: Array, end: Array, stretch: Record) -> None:
    """Both parts, at the stretch's phases, as one shape turns into another.

    Carrier and modulator have a loop each: one loop for both would run out of registers.
    """
    is_fm, is_windowed = patch.modulator == MODULATOR.fm, patch.carrier == CARRIER.windowed
    for frame in range(0, stretch.count, LANES):
        sine = sin_cycles(load(stretch.phases, frame) * 0.5)
        store(stretch.haversines, frame, sine * sine)
        for part in range(2):
            store(stretch.parts, (part, frame), -ramp(start[_COMMON, part], end[_COMMON, part], frame))
    for formant in range(patch.count):
        if is_fm or is_windowed:
            _make_carrier(start, end, formant, stretch, is_fm, is_windowed)
        else:  # compiled apart, without what it does not need
            _make_carrier(start, end, formant, stretch, False, False)
        _add_modulated(start, end, formant, stretch, patch.modulator)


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
def _move_mouth(patch: Record, singer: Record, tone: Record) -> None:
    time_s = tone.skipped_s if tone.is_starting else singer.quanta * QUANTUM / patch.sample_rate
    vowels, place = items(patch.vowels, VOWEL), travel(patch.sequence, singer.journey, time_s)
    step = int(place)
    left, ahead, share = vowels[step], vowels[step + 1 if step + 1 < len(vowels) else 0], place - step
    lag = 0.0 if tone.is_starting else doubled(-math.log2(math.e) * time_s / max(patch.glide_s, 1e-6))
    shift = doubled(patch.shift_semitones / 12 + tone.offsets.resonance_center_octaves)
    widening = patch.bandwidth_factor * doubled(tone.offsets.bandwidth_octaves)
    _approach(singer.mouth.hz, _between(left.hz, ahead.hz, share) * shift, lag)
    _approach(singer.mouth.bandwidth_hz, _between(left.bandwidth_hz, ahead.bandwidth_hz, share) * widening, lag)
    _approach(singer.mouth.gain, _gains(left) + (_gains(ahead) - _gains(left)) * share, lag)


@inlined
def _ask(wish: Array, row: int, value: Lanes) -> bool:
    """Returns whether that is news."""
    is_new = any_lane(load(wish, row) != value)
    store(wish, row, value)
    return is_new


@routine
def _make_wish(patch: Record, singer: Record, hz: float) -> tuple[bool, float]:
    """The mouth's formants on a fundamental. Returns whether they have changed, and how many harmonics they span."""
    wish, gain, room = singer.wish, load(singer.mouth.gain, 0), patch.top_hz / hz
    centre_hz = maximum(load(singer.mouth.hz, 0), hz)  # below the fundamental it would have nothing to sound with
    centre = minimum(centre_hz / hz, max(room - 1, 1.0))
    width, spare = load(singer.mouth.bandwidth_hz, 0) / hz, maximum(room - 2 - centre, 0.0)
    index, height = index_and_height(patch.modulator, width, spare)

    level = largest(gain) * SOURCE_RMS
    gain *= exp2(log2(centre_hz / _TILT_PIVOT_HZ) * (patch.tilt_db * math.log2(10) / 20))
    gain *= height * clamp((patch.top_hz - centre_hz) / _FADE_HZ, 0.0, 1.0) / max(largest(gain), 1e-30)
    lowness = patch.noise_above_hz / centre_hz
    noise = clamp(patch.noise / (1 + lowness * lowness * lowness * lowness), 0.0, 1.0)

    is_new = hz != wish[_COMMON, _HZ] or abs(level - singer.level) > 1e-6 * level
    is_new |= _ask(wish, CLEAN, gain * sqrt(1 - noise)) | _ask(wish, NOISY, gain * sqrt(noise))
    is_new |= _ask(wish, _CENTRE, centre) | _ask(wish, _INDEX, index) | _ask(wish, _WINDOWED, windowed_share(spare))
    wish[_COMMON, _HZ], singer.level = hz, level
    return is_new, min(largest(where(gain > 0, centre + 3 * width, 0.0)) + 3, room)


@routine
def _measure(patch: Record, singer: Record, harmonics: float, stretch: Record) -> None:
    """Makes the wish the goal, at its level and without its mean."""
    wish, goal, periods = singer.wish, singer.goal, 1.0 if patch.modulator == MODULATOR.fm else 0.5
    points = points_for(harmonics, periods)
    for first in range(0, points, QUANTUM):
        survey(stretch, first, points, periods)
        _sound(patch, wish, wish, stretch)
        tally(stretch, CLEAN)
        tally(stretch, NOISY)
    clean_mean, clean_power = mean_and_power(stretch, CLEAN, points)
    noisy_mean, noisy_power = mean_and_power(stretch, NOISY, points)
    gain = singer.level / max(math.sqrt(clean_power + noisy_power), 1 / _MOST_MAKE_UP)
    for row in range(len(goal)):
        store(goal, row, load(wish, row) * (gain if row < _CENTRE else 1.0))
    goal[_COMMON, CLEAN], goal[_COMMON, NOISY] = clean_mean * gain, noisy_mean * gain


@routine
def _aim(patch: Record, singer: Record, tone: Record, stretch: Record) -> None:
    apply_modulation(tone.overrides)
    _move_mouth(patch, singer, tone)
    is_new, harmonics = _make_wish(patch, singer, stretch.hz)
    frames = _AIM_S * patch.sample_rate
    if is_new:
        _measure(patch, singer, harmonics, stretch)
        frames = max(frames, points_for(harmonics, 1.0))  # so measuring never costs much more than playing
    singer.quanta = singer.quanta_left = int(frames / QUANTUM + 0.5)


@kernel(FORMANTS, SINGER, STRETCH)
def sing(patch: Record, singer: Record, stretch: Record) -> None:
    tone = view(stretch.tone, TONE)
    if singer.quanta_left == 0:
        _aim(patch, singer, tone, stretch)
    start, end, remainder = singer.last_shape, singer.shape, 1 - 1 / singer.quanta_left
    for row in range(len(end)):
        goal = load(singer.goal, row)
        now = goal if tone.is_starting else load(end, row)
        store(start, row, now)
        store(end, row, goal + (now - goal) * remainder)
    singer.quanta_left -= 1
    turn(singer.phase, end[_COMMON, _HZ] / patch.sample_rate, stretch)
    _sound(patch, start, end, stretch)
    stretch.has_noise = any_lane(load(start, NOISY) + load(end, NOISY) > 0)
