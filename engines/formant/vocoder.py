"""The vocoder: a snippet of a recording takes the place of the windowed carrier's cosine.

A note is always fading from one grain, which is a snippet fitted to its pitch, to the next. All partials of all
snippets are cosines, so nothing cancels on the way, and a jump through the recording is as smooth as a step.
"""

import math

from dsp.lane_math import sin_cycles
from dsp.lanes import LANES, Lanes, gather_fours, load, minimum, store, to_float, to_word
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

SNIPPETS_PER_S = 100
GUARD = 4  # zeros after each snippet, for the interpolation

_HIGHEST_VOICE_HZ = 700  # above this pitch the formants rise with it, or it would leave them all behind
_WINDOW_HARMONICS = 3  # how far the window spreads a snippet's spectrum
_SLOWEST_FADE, _FASTEST_FADE = 0.1, 4.0  # multiples of the pace at which the snippets were cut
_MOST_MISFIT = 1.1  # the pitch over that which the grains were fitted to

# A snippet is even in time, so only its later half is kept, from one sample before the middle.
BAND = record(samples=SPAN, size=INT, rate_hz=FLOAT, top_hz=FLOAT)  # all snippets, each band an octave narrower
SNIPPET = record(loudness=FLOAT, noise=FLOAT)
VOCODER = record(
    bands=SPAN,
    snippets=SPAN,
    sequence=SEQUENCE,
    snippet_periods=INT,
    shift_semitones=FLOAT,
    noise=FLOAT,
    consonants=FLOAT,
    sample_rate=FLOAT,
)
_GRAIN = record(snippet=INT, band=INT, hz=FLOAT, samples_per_period=FLOAT, mean=FLOAT, gains=(FLOAT, 2))
SPEAKER = record(playhead=PLAYHEAD, phase=PHASE, old=_GRAIN, new=_GRAIN, fade=FLOAT)


@inlined
def _spline(samples: Array, first: int, place: Lanes) -> Lanes:
    """A cubic B-spline, whose dullness the snippets make up for."""
    whole = to_word(place)
    x = place - to_float(whole)
    a, b, c, d = gather_fours(samples, whole + first)
    bend = (a + c) * 0.5 - b
    return b + bend * (1 / 3) + x * ((c - a) * 0.5 + x * (bend + x * ((d - a) * (1 / 6) + (b - c) * 0.5)))


@routine
def _read(patch: Record, grain: Record, block: Record, wave: Array) -> None:
    """Reads the grain at the block's phases, under a Hann window. One of two periods overlaps its neighbours'."""
    band, periods = items(patch.bands, BAND)[grain.band], patch.snippet_periods
    samples, first, last = items(band.samples, FLOAT), grain.snippet * band.size, band.size - GUARD
    scale, mean = grain.samples_per_period, grain.mean
    for frame in range(0, block.count, LANES):
        distance = abs(load(block.phases, frame))
        sine = sin_cycles(distance * (0.5 / periods))
        value = (1 - sine * sine) * _spline(samples, first, minimum(distance * scale, last))
        if periods == 2:
            value += sine * sine * _spline(samples, first, minimum((1 - distance) * scale, last))
        store(wave, frame, value - mean)


@routine
def _cut(patch: Record, grain: Record, tone: Record, place: float, hz: float, block: Record) -> None:
    """Fits the nearest snippet to a pitch: as wide a band as cannot alias, at the recording's level, with no DC."""
    bands, room = items(patch.bands, BAND), patch.sample_rate / (2 * hz)
    shift_octaves = min(max(patch.shift_semitones / 12 + tone.offsets.resonance_center_octaves, -3.0), 3.0)
    # The spacing of the harmonics, in the snippet's spectrum.
    spacing_hz = min(hz * doubled(-shift_octaves), _HIGHEST_VOICE_HZ)
    grain.snippet, grain.band, grain.hz, grain.mean = min(int(place + 0.5), patch.sequence.count - 1), 0, hz, 0.0
    while grain.band < len(bands) - 1 and bands[grain.band].top_hz / spacing_hz + _WINDOW_HARMONICS > room:
        grain.band += 1
    grain.samples_per_period = bands[grain.band].rate_hz / spacing_hz

    points = points_for(bands[grain.band].top_hz / spacing_hz + _WINDOW_HARMONICS, 0.5)
    for first in range(0, points, QUANTUM):
        lay_out_period(block, first, points, 0.5)
        _read(patch, grain, block, block.parts[CLEAN])
        accumulate(block, CLEAN)
    grain.mean, power = mean_and_power(block, CLEAN, points)

    snippet = items(patch.snippets, SNIPPET)[grain.snippet]
    # With room for under four harmonics, the window itself would alias.
    gain = SOURCE_RMS * snippet.loudness * min(max(room - _WINDOW_HARMONICS, 0.0), 1.0) / math.sqrt(power + 1e-12)
    clean_share = min(max((1 - patch.noise) * (1 - patch.consonants * snippet.noise), 0.0), 1.0)
    grain.gains[CLEAN], grain.gains[NOISY] = gain * math.sqrt(clean_share), gain * math.sqrt(1 - clean_share)


@inlined
def _pace(patch: Record, old: Record, new: Record, place: float, hz: float) -> float:
    """A fade's pace, against the recording's own: a slow reading glides between its snippets, unless it falls behind.

    A grain that was fitted to another pitch has its formants in the wrong place, and has to go soon.
    """
    reading = max(1.0 * abs(patch.sequence.speed), abs(place - new.snippet) - 2, _SLOWEST_FADE)
    misfit = max(abs(hz / old.hz - 1), abs(hz / new.hz - 1))
    return max(min(reading, 1.0), min(20 * misfit, _FASTEST_FADE))


@kernel(VOCODER, SPEAKER, VOICE_BLOCK)
def speak(patch: Record, speaker: Record, block: Record) -> None:
    tone, hz = view(block.tone, TONE), block.hz
    apply_modulation(tone.overrides)
    quantum_s = QUANTUM / patch.sample_rate
    place = advance_playhead(patch.sequence, speaker.playhead, tone.skipped_s if tone.is_starting else quantum_s)
    if tone.is_starting or speaker.fade >= 1:
        speaker.old, speaker.fade = speaker.new, 0.0
        _cut(patch, speaker.new, tone, place, hz, block)
        if tone.is_starting:
            speaker.old = speaker.new
    old, new, parts, start = speaker.old, speaker.new, block.parts, speaker.fade
    end = speaker.fade = min(start + _pace(patch, old, new, place, hz) * SNIPPETS_PER_S * quantum_s, 1.0)

    # A leap waits a few milliseconds for its grain: the old one would hiss at the new pitch.
    fitted_hz = old.hz + (new.hz - old.hz) * start
    advance_phase(speaker.phase, min(hz, fitted_hz * _MOST_MISFIT) / patch.sample_rate, block)
    _read(patch, old, block, parts[0])
    _read(patch, new, block, parts[1])
    for frame in range(0, QUANTUM, LANES):
        share = ramp(start, end, frame)
        falling, rising = load(parts, (0, frame)) * (1 - share), load(parts, (1, frame)) * share
        for part in range(2):
            store(parts, (part, frame), falling * old.gains[part] + rising * new.gains[part])
    block.has_noise = old.gains[NOISY] + new.gains[NOISY] > 0
