"""SUBsynth's source. Lanes are bands, so each note takes its turn: tune its banks if need be, run them, sum them."""

import math

from dsp.envelope import ENVELOPE, ENVELOPE_STATE, start_envelope, step_envelope
from dsp.lane_math import total
from dsp.lanes import LANES, Lanes, Words, load, minimum, spread, spread_word, store
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import FLOAT, INT, LONG, SPAN, UINT, Array, Record, clear, items, record
from dsp.noise import random_word
from engines.common.shaping import doubled
from engines.common.source import BATCH, SOURCE_RMS, TONE
from engines.sub.bank import BANK, MOST_STAGES, SCRATCH, draw_noise, run_bank, sum_bands
from engines.sub.design import WIDEST_OCTAVES, audibility, section, strike, tune

PIVOT_HZ = 1000  # where `bandwidth_scale` changes nothing
_MOST_MAKE_UP = 16  # for the bands that are beyond hearing

# Eight bands, as the patch describes them. Bands are in rising order.
BANDS = record(
    ratio=(FLOAT, LANES),
    level=(FLOAT, LANES),  # the squares of all of them add up to 1
    octaves=(FLOAT, LANES),  # a section's width, when the fundamental is at the pivot
    stream=(UINT, LANES),  # odd numbers: multiplied into a seed, they give each band random numbers of its own
)
PATCH = record(
    bands=SPAN,
    edition=LONG,  # no two patches have the same, so that sounding notes notice an edit
    stages=INT,
    start=INT,
    stereo=INT,
    shared_noise=INT,
    steady_level=INT,
    bandwidth_scale=FLOAT,
    sample_rate=FLOAT,
    top_hz=FLOAT,
    power_series=(FLOAT, MOST_STAGES),
    bandwidth_envelope=ENVELOPE,
)
# What a note's banks were last tuned to.
TUNING = record(
    edition=LONG,
    home_hz=FLOAT,
    pitch_ratio=FLOAT,
    played_cents=FLOAT,
    widening_octaves=FLOAT,
    bank_count=INT,  # that are in use: the rest lie beyond hearing
    bandwidth_envelope=ENVELOPE_STATE,
)
STATE = record(tunings=SPAN, banks=SPAN, banks_per_note=LONG, scratch=SPAN)


@inlined
def _channel_words(patch: Record, tone: Record) -> tuple[int, int]:
    left = random_word(tone.random) | 1
    return left, (random_word(tone.random) | 1) if patch.stereo else left


@inlined
def _start_bank(patch: Record, bank: Record, tone: Record, hz: Lanes, octaves: Lanes, streams: Words) -> None:
    clear(bank)
    words = _channel_words(patch, tone)
    design = section(patch, hz, octaves)
    for channel in range(2):
        strike(patch, bank.memory, channel, design, streams * words[channel])


@routine
def _retune(patch: Record, tuning: Record, banks: Array, first: int, tone: Record, widening_octaves: float) -> None:
    played_cents = tone.glide_cents + tone.bend_cents
    is_played = tone.home_hz != tuning.home_hz or played_cents != tuning.played_cents
    keeps_ringing = patch.steady_level or is_played or patch.edition != tuning.edition
    tilt = doubled(patch.bandwidth_scale * math.log2(tone.home_hz / PIVOT_HZ))
    widening, count, power = doubled(min(max(widening_octaves, -32), 32)), 0, spread(0.0)
    for bands in items(patch.bands, BANDS):
        if bands.ratio[0] * tone.home_hz * tone.pitch_ratio >= patch.top_hz:
            break
        bank, is_new = banks[first + count], count >= tuning.bank_count
        home_hz = load(bands.ratio, 0) * tone.home_hz
        hz, moved_hz = home_hz * tone.pitch_ratio, (home_hz + tone.offset_hz) * tone.pitch_ratio
        octaves = minimum(load(bands.octaves, 0) * tilt, WIDEST_OCTAVES) * widening
        if is_new:
            struck_hz = home_hz + tone.offset_hz if tone.is_starting and not patch.steady_level else moved_hz
            _start_bank(patch, bank, tone, struck_hz, octaves, load(bands.stream, 0))
        tune(patch, bank, section(patch, moved_hz, octaves), hz, octaves, keeps_ringing and not is_new)
        weight = load(bands.level, 0) * audibility(patch, hz)
        store(bank.next_weight, 0, weight)
        power += weight * weight
        count += 1

    gain = SOURCE_RMS / max(math.sqrt(total(power)), 1 / _MOST_MAKE_UP) if patch.steady_level else SOURCE_RMS
    for index in range(first, first + count):
        weight = load(banks[index].next_weight, 0) * gain
        store(banks[index].next_weight, 0, weight)
        if tone.is_starting:
            store(banks[index].weight, 0, weight)
    tuning.edition, tuning.home_hz, tuning.pitch_ratio = patch.edition, tone.home_hz, tone.pitch_ratio
    tuning.played_cents, tuning.widening_octaves, tuning.bank_count = played_cents, widening_octaves, count


@routine
def _control(patch: Record, tuning: Record, banks: Array, first: int, tone: Record) -> None:
    envelope, widening_octaves = tuning.bandwidth_envelope, tuning.widening_octaves
    if tone.is_starting:
        tuning.bank_count = 0
        start_envelope(patch.bandwidth_envelope, envelope, tone.key_hz, tone.tick_s)
    if tone.is_ticking:
        step_envelope(patch.bandwidth_envelope, envelope, tone.is_released, 1.0)
        widening_octaves = envelope.value + tone.offsets.bandwidth_octaves
    has_moved = tone.home_hz != tuning.home_hz or tone.pitch_ratio != tuning.pitch_ratio
    if tone.is_starting or has_moved or widening_octaves != tuning.widening_octaves or patch.edition != tuning.edition:
        _retune(patch, tuning, banks, first, tone, widening_octaves)


@kernel(PATCH, STATE, BATCH)
def play(patch: Record, state: Record, batch: Record) -> None:
    tones, tunings, banks = items(batch.tones, TONE), items(state.tunings, TUNING), items(state.banks, BANK)
    bands, scratch = items(patch.bands, BANDS), items(state.scratch, SCRATCH)[0]
    for lane in range(LANES):
        tone, slot = tones[lane], batch.group * LANES + lane
        if not tone.is_sounding:
            continue
        first = slot * state.banks_per_note
        _control(patch, tunings[slot], banks, first, tone)
        clear(scratch.sums)
        left, right = _channel_words(patch, tone)
        for index in range(tunings[slot].bank_count):
            if index == 0 or not patch.shared_noise:
                streams = spread_word(1) if patch.shared_noise else load(bands[index].stream, 0)
                draw_noise(banks[first + index], scratch, streams * left, streams * right)
            run_bank(banks[first + index], scratch, patch.stages)
        sum_bands(scratch, batch.rows.audio, lane)
