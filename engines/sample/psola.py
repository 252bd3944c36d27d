"""Pitch by TD-PSOLA (time-domain pitch-synchronous overlap-add), which keeps formants and duration.

A grain is the recording around one pitch mark, faded in and out. The grains follow each other at the period of the
note, each from the mark that is nearest to a playhead with a speed of its own. A fade lasts one period of the
recording, or of the note if that is shorter, so just two grains sound at once: one falling and one rising.
"""

import math

from dsp.lane_math import clamp, total
from dsp.lanes import (
    LANES,
    Lanes,
    any_lane,
    floor,
    gather_fours,
    lane_numbers,
    load,
    minimum,
    spread,
    store,
    to_float,
    to_word,
)
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import FLOAT, Array, Record, clear, items
from dsp.noise import uniform
from dsp.quantum import QUANTUM, doubled
from engines.common.source import BATCH, TONE
from engines.sample.reading import FASTEST_STEP, PADDING, read, set_reader_speed
from engines.sample.records import MARK, PATCH, PLAYER, STATE, ZONE, has_zone, hold_gate, looped, pitch_ratio

REACH_S = 0.06  # the farthest that a grain reads from the playhead

# Further up a grain is too short to hold the sound, and further down it is a click. There the formants move too.
_LOWEST_SHIFT, _HIGHEST_SHIFT = 1 / 8, 4.0
_SHORTEST_PERIOD_FRAMES = 2.2  # the shortest period in output frames: higher notes are silent
_SLOWEST_STEP = 1 / 256
_MOST_GAIN = 30.0
_NOISE_SPACING_S, _NOISE_SCATTER_S = 0.006, 0.012


@inlined
def _fade(distance: Lanes) -> Lanes:
    """A grain's window, from 1 at a grain's centre to 0 at a distance of 1: a cubic that is within 1 % of Hann's
    window.
    """
    return 1 - distance * distance * (3 - 2 * distance)


@inlined
def _read_cubic(samples: Array, centre: float, offsets: Lanes) -> Lanes:
    """Reads between samples by a cubic through four samples, which is close enough for measuring."""
    whole = min(int(centre), len(samples)) - 1
    places = clamp(offsets + (centre - 1 - whole), -whole, len(samples) - whole - 2 * LANES)
    steps = to_word(floor(places))
    (a, b, c, d), x = gather_fours(samples, steps + whole), places - to_float(steps)
    return b + x * (c - b + (x - 1) * ((2 - x) * (a + c - 2 * b) + (1 + x) * (b + d - 2 * c)) * (1 / 6))


@routine
def _measure(samples: Array, centre: float, period: float, spacing: float, density: float) -> tuple[float, float]:
    """The mean and the power of one grain, repeated at a spacing, from `density` points for each sample."""
    count, width = (int(spacing * density) // LANES + 2) * LANES, min(period, spacing)
    sums, squares = spread(0.0), spread(0.0)
    for first in range(0, count, LANES):
        after = (lane_numbers() + first) * (spacing / count)
        sound = _read_cubic(samples, centre, after) * _fade(minimum(after * (1 / width), 1.0))
        sound += _read_cubic(samples, centre, after - spacing) * _fade(minimum((spacing - after) * (1 / width), 1.0))
        sums, squares = sums + sound, squares + sound * sound
    mean = total(sums) / count
    return mean, max(total(squares) / count - mean * mean, 0.0)


@routine
def _level(grain: Record, reader: Record, spacing: float) -> None:
    """Grains that overlap may add or cancel, and leave an offset. This gives them the recording's own power."""
    centre, period = grain.centre * reader.scale + PADDING, grain.period * reader.scale
    wanted, power, mean, density = 0.0, 1e-20, 0.0, 1 / max(reader.scale, 1.0)
    for channel in range(2):
        if channel == 0 or reader.is_stereo:
            samples = items(reader.copy.right if channel else reader.copy.left, FLOAT)
            mean, channel_power = _measure(samples, centre, period, spacing * reader.scale, density)
            wanted, power = wanted + _measure(samples, centre, period, period, density)[1], power + channel_power
        grain.offsets[channel] = mean
    grain.gain *= min(math.sqrt(wanted / power), _MOST_GAIN)


@routine
def _nearest_mark(marks: Array, position: float) -> int:
    low, high = 0, len(marks) - 1
    while high - low > 1:
        middle = (low + high) >> 1
        low, high = (middle, high) if marks[middle].frame <= position else (low, middle)
    return low if position - marks[low].frame < marks[high].frame - position else high


@routine
def _spacing(patch: Record, zone: Record, player: Record, period: float) -> float:
    return period * doubled((1 - patch.intonation) * math.log2(zone.usual_period / period)) / player.shift


@routine
def _cut_grain(patch: Record, zone: Record, player: Record, tone: Record, lead: float) -> None:
    """Makes the rising grain, from where the playhead will be when `lead` frames of grain have been played."""
    pace = patch.speed * zone.rate / (patch.sample_rate * player.step)
    player.position = looped(zone, player.position + lead * pace, REACH_S * zone.rate)
    position = looped(zone, player.position + patch.position_s * zone.rate, REACH_S * zone.rate)
    marks, grain = items(zone.marks, MARK), player.rising
    mark = marks[_nearest_mark(marks, position)]
    if position > zone.end and not zone.loop_length:
        clear(grain)
    elif mark.period:
        spacing = _spacing(patch, zone, player, mark.period)
        if grain.centre != mark.frame or grain.spacing != spacing:  # else it is the last one again
            grain.centre, grain.period, grain.spacing = mark.frame, mark.period, spacing
            grain.gain = zone.gain * (spacing >= _SHORTEST_PERIOD_FRAMES * player.step)
            _level(grain, player.reader, spacing)
    else:
        clear(grain)
        # Noise that is repeated would hum, so its grains are scattered. Then they add in power, to 3/4 of it.
        scatter = min(4 * abs(pace - 1), 1.0)
        grain.centre = position + scatter * (2 * uniform(tone.random) - 1) * _NOISE_SCATTER_S * zone.rate
        grain.gain = zone.gain * (1 + scatter * (math.sqrt(4 / 3) - 1))


@routine
def _next_grain(patch: Record, zone: Record, player: Record, tone: Record) -> None:
    player.falling = player.rising
    if player.falling.period:
        spacing = _spacing(patch, zone, player, player.falling.period)
    else:
        spacing = (0.5 + uniform(tone.random)) * _NOISE_SPACING_S * zone.rate
    player.spacing = max(spacing, _SHORTEST_PERIOD_FRAMES * player.step)
    _cut_grain(patch, zone, player, tone, player.spacing)


@routine
def _update_controls(patch: Record, zone: Record, player: Record, tone: Record) -> None:
    ratio = min(max(pitch_ratio(zone, tone), 1e-3), 1e4)
    player.shift = min(max(ratio / doubled(patch.formant_semitones / 12), _LOWEST_SHIFT), _HIGHEST_SHIFT)
    player.step = min(max(ratio / player.shift * zone.rate / patch.sample_rate, _SLOWEST_STEP), FASTEST_STEP)
    set_reader_speed(player.reader, zone.copies, patch.sincs, player.step)
    if tone.is_starting:
        player.position, player.elapsed, player.spacing = tone.skipped_s * patch.speed * zone.rate, 0.0, 0.0
        clear(player.rising)
        _cut_grain(patch, zone, player, tone, 0.0)


@routine
def _render_grain(player: Record, grain: Record, offset: float) -> tuple[Lanes, Lanes]:
    """Eight frames of one grain, from so far after its centre."""
    width = min(grain.period, player.spacing) if grain.period else player.spacing
    distances = abs(lane_numbers() * player.step + offset)
    share = _fade(distances * (1 / player.spacing)) * -grain.gain
    left, right = share * grain.offsets[0], share * grain.offsets[1]
    if grain.gain and any_lane(distances < width):
        pair = read(player.reader, grain.centre + offset, player.step)
        fade = _fade(minimum(distances * (1 / width), 1.0)) * grain.gain
        left, right = left + pair[0] * fade, right + pair[1] * fade
    return left, right


@routine
def _play(patch: Record, zone: Record, player: Record, tone: Record, audio: Array) -> None:
    """Frames past the next grain's centre are written too, and then written over."""
    frame = 0
    while frame < QUANTUM:
        if player.elapsed >= player.spacing:
            player.elapsed -= player.spacing
            _next_grain(patch, zone, player, tone)
            continue
        falling = _render_grain(player, player.falling, player.elapsed)
        rising = _render_grain(player, player.rising, player.elapsed - player.spacing)
        store(audio, (0, frame), falling[0] + rising[0])
        store(audio, (1, frame), falling[1] + rising[1])
        count = min(LANES, QUANTUM - frame, math.ceil((player.spacing - player.elapsed) / player.step))
        player.elapsed, frame = player.elapsed + count * player.step, frame + count


@kernel(PATCH, STATE, BATCH)
def overlap_grains(patch: Record, state: Record, batch: Record) -> None:
    tones, players, rows = items(batch.tones, TONE), items(state.players, PLAYER), batch.rows.audio
    for lane in range(LANES):
        tone, player = tones[lane], players[batch.group * LANES + lane]
        if not tone.is_sounding:
            continue
        apply_modulation(tone.overrides)
        if patch.one_shot:
            hold_gate(tone, patch.longest_s / max(patch.speed, 1 / 16))
        if not has_zone(patch, state, player, tone, rows, lane):
            continue
        zone = items(patch.zones, ZONE)[player.zone]
        if tone.is_ticking:
            _update_controls(patch, zone, player, tone)
        _play(patch, zone, player, tone, state.audio)
        for channel in range(2):
            for frame in range(0, QUANTUM, LANES):
                store(rows, (channel, lane, frame), load(state.audio, (channel, frame)))
