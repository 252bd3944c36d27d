"""SUBsynth's source. Each quartet of notes takes its turn: tune its banks if need be, run them, and sum them."""

import math

from dsp.changes import has_changed
from dsp.envelope import ENVELOPE, ENVELOPE_STATE, step_envelope
from dsp.lanes import LANES, any_lane, load, maximum, minimum, spread, sqrt, store, where
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import FLOAT, INT, LONG, SPAN, UINT, Array, Record, clear, items, record
from dsp.noise import random_word
from dsp.quantum import QUANTUM, doubled
from engines.common.shaping import begin_envelope
from engines.common.source import BATCH, SOURCE_RMS, TONE
from engines.sub.bands import BANDS, HARMONIC, PLACE, are_outdated, fill_bands
from engines.sub.bank import (
    BANK,
    BANK_BANDS,
    BANK_NOTES,
    MOST_STAGES,
    SCRATCH,
    both_bands,
    draw_noise,
    eight_frames,
    run_bank,
)
from engines.sub.design import (
    WIDEST_OCTAVES,
    audibility,
    narrow_share,
    section,
    section_octaves_in_kernel,
    strike,
    tune,
)

_PIVOT_HZ = 1000  # where `bandwidth_scale` changes nothing
_MOST_MAKE_UP = 16  # the most gain that makes up for the bands that are beyond hearing
_ROW = (FLOAT, LANES)

PATCH = record(
    harmonics=SPAN,
    stages=INT,
    start=INT,
    stereo=INT,
    shared_noise=INT,
    steady_level=INT,
    bandwidth_cents=FLOAT,
    bandwidth_scale=FLOAT,
    sample_rate=FLOAT,
    top_hz=FLOAT,
    power_series=(FLOAT, MOST_STAGES),
    bandwidth_envelope=ENVELOPE,
)
_NOTE = record(
    tuned_to=(FLOAT, 4),  # the pitch at rest and the widths, when they last changed
    played_cents=FLOAT,
    widening_octaves=FLOAT,
    bandwidth_envelope=ENVELOPE_STATE,
)
# Four notes that share their banks, and in a bank's lanes, what they ask of them.
QUARTET = record(
    home_hz=_ROW,
    pitch_ratio=_ROW,
    offset_hz=_ROW,
    tilt=_ROW,  # a section's width in octaves, after `bandwidth_scale`
    widening=_ROW,  # what envelope and controller multiply that by
    starting=_ROW,
    steady=_ROW,  # 1 where the bands must keep their amplitude through the change
    seeds=(UINT, (2, LANES)),
    notes=(_NOTE, BANK_NOTES),
    bandwidth_scale=FLOAT,  # the scale that the bands' widths were made with
    band_count=LONG,
    bank_count=LONG,  # how many banks are in use: the rest lie beyond hearing
)
STATE = record(quartets=SPAN, banks=SPAN, bands=SPAN, places=SPAN, banks_per_quartet=LONG, scratch=SPAN)


@inlined
def _put(row: Array, member: int, value: float) -> None:
    row[member] = row[member + BANK_NOTES] = value


@inlined
def _draw_seeds(patch: Record, quartet: Record, member: int, tone: Record) -> None:
    left = random_word(tone.random) | 1
    _put(quartet.seeds[0], member, left)
    _put(quartet.seeds[1], member, (random_word(tone.random) | 1) if patch.stereo else left)


@inlined
def width_octaves(patch: Record, hz: float) -> float:
    """The width of a section of the fundamental's band, before its own factor."""
    octaves = section_octaves_in_kernel(patch.bandwidth_cents / 1200, patch.stages)
    return octaves * doubled(patch.bandwidth_scale * math.log2(hz / _PIVOT_HZ))


@routine
def _follow(patch: Record, quartet: Record, member: int, tone: Record, has_new_bands: bool) -> bool:
    """Takes a note's controls into its lanes. Returns whether they have changed."""
    note = quartet.notes[member]
    envelope, widening_octaves, is_reset = note.bandwidth_envelope, note.widening_octaves, has_new_bands
    apply_modulation(tone.overrides)
    if tone.is_starting:
        begin_envelope(patch.bandwidth_envelope, envelope, tone)
        is_reset = True
    if tone.is_ticking:
        step_envelope(patch.bandwidth_envelope, envelope, tone.is_released, 1.0)
        widening_octaves = envelope.value + tone.offsets.bandwidth_octaves
        is_reset |= has_changed(
            (tone.home_hz, tone.offset_hz, patch.bandwidth_cents, patch.bandwidth_scale), note.tuned_to
        )
    if not is_reset and tone.pitch_ratio == quartet.pitch_ratio[member] and widening_octaves == note.widening_octaves:
        return False

    played_cents = tone.glide_cents + tone.bend_cents
    if is_reset:
        _put(quartet.home_hz, member, tone.home_hz)
        _put(quartet.offset_hz, member, tone.offset_hz)
        _put(quartet.tilt, member, width_octaves(patch, tone.home_hz))
    _put(quartet.pitch_ratio, member, tone.pitch_ratio)
    _put(quartet.widening, member, doubled(min(max(widening_octaves, -32), 32)))
    _put(quartet.starting, member, tone.is_starting)
    _put(quartet.steady, member, patch.steady_level != 0 or is_reset or played_cents != note.played_cents)
    note.played_cents, note.widening_octaves = played_cents, widening_octaves
    return True


@routine
def _update_bands(patch: Record, state: Record, number: int, tones: Array, batch: Record) -> bool:
    """The four notes share their bands, and so the modulation of those. Returns whether they were made anew."""
    is_ticking = has_older_note = False
    for tone in tones:
        is_ticking |= tone.is_sounding != 0 and tone.is_ticking != 0
        has_older_note |= tone.is_sounding != 0 and not tone.is_starting
    if not is_ticking:
        return False
    apply_modulation(batch.overrides)
    quartet, harmonics = items(state.quartets, QUARTET)[number], items(patch.harmonics, HARMONIC)
    places = items(state.places, PLACE)[number * len(harmonics) :]
    if has_older_note and patch.bandwidth_scale == quartet.bandwidth_scale and not are_outdated(harmonics, places):
        return False
    bands, taken = items(state.bands, BANDS)[number * state.banks_per_quartet :], quartet.band_count * has_older_note
    quartet.band_count = fill_bands(harmonics, patch.bandwidth_scale, places, bands, taken)
    quartet.bandwidth_scale = patch.bandwidth_scale
    return True


@inlined
def _audible_banks(patch: Record, quartet: Record, all_bands: Array, lowest_hz: float) -> int:
    count = (quartet.band_count + BANK_BANDS - 1) // BANK_BANDS
    while count and not any_lane(load(all_bands[count - 1].ratio, 0) * lowest_hz < patch.top_hz):
        count -= 1
    return count


@routine
def _retune(patch: Record, quartet: Record, banks: Array, all_bands: Array, lowest_hz: float) -> None:
    pitch_ratio, starting = load(quartet.pitch_ratio, 0), load(quartet.starting, 0) > 0
    count, power = _audible_banks(patch, quartet, all_bands, lowest_hz), spread(0.0)
    for index in range(count):
        bank, bands = banks[index], all_bands[index]
        home_hz = load(bands.ratio, 0) * load(quartet.home_hz, 0)
        hz, rest_hz = home_hz * pitch_ratio, home_hz + load(quartet.offset_hz, 0)
        octaves = minimum(load(bands.width, 0) * load(quartet.tilt, 0), WIDEST_OCTAVES) * load(quartet.widening, 0)
        design = section(patch, rest_hz * pitch_ratio, octaves)
        noise = banks[0].noise if patch.shared_noise else bank.noise
        tune(patch, bank, noise, design, narrow_share(patch, hz, octaves), load(quartet.steady, 0) > 0)

        fresh = starting | (spread(index) >= quartet.bank_count)
        if any_lane(fresh):
            if not patch.steady_level:  # struck at rest, and only then moved by the pitch envelope
                design = section(patch, where(starting, rest_hz, rest_hz * pitch_ratio), octaves)
            for channel in range(2):
                strike(patch, bank, channel, design, load(bands.stream, 0) * load(quartet.seeds, channel), fresh)
            store(bank.weight, 0, where(fresh, 0.0, load(bank.weight, 0)))
        weight = load(bands.level, 0) * audibility(patch, hz)
        store(bank.next_weight, 0, weight)
        power += weight * weight

    gain = spread(SOURCE_RMS)
    if patch.steady_level:
        gain /= maximum(sqrt(both_bands(power, power)), 1 / _MOST_MAKE_UP)
    for index in range(count):
        weight = load(banks[index].next_weight, 0) * gain
        store(banks[index].next_weight, 0, weight)
        store(banks[index].weight, 0, where(starting, weight, load(banks[index].weight, 0)))
    store(quartet.starting, 0, 0.0)
    store(quartet.steady, 0, 0.0)
    quartet.bank_count = count


@routine
def _control(patch: Record, state: Record, number: int, tones: Array, batch: Record) -> bool:
    """Returns whether any of the four notes sounds."""
    quartet, first = items(state.quartets, QUARTET)[number], number * state.banks_per_quartet
    has_new_bands, lowest_hz, needs_tuning = _update_bands(patch, state, number, tones, batch), math.inf, False
    for member in range(BANK_NOTES):
        tone = tones[member]
        if tone.is_sounding:
            _draw_seeds(patch, quartet, member, tone)
            needs_tuning |= _follow(patch, quartet, member, tone, has_new_bands)
            lowest_hz = min(lowest_hz, tone.home_hz * tone.pitch_ratio)
    if needs_tuning:
        _retune(patch, quartet, items(state.banks, BANK)[first:], items(state.bands, BANDS)[first:], lowest_hz)
    return lowest_hz < math.inf


@inlined
def _write_rows(sums: Array, rows: Array, tones: Array, first_lane: int) -> None:
    for channel in range(2):
        for frame in range(0, QUANTUM, LANES):
            first, second, third, fourth = eight_frames(sums, channel, frame)
            if tones[first_lane].is_sounding:
                store(rows, (channel, first_lane, frame), first)
            if tones[first_lane + 1].is_sounding:
                store(rows, (channel, first_lane + 1, frame), second)
            if tones[first_lane + 2].is_sounding:
                store(rows, (channel, first_lane + 2, frame), third)
            if tones[first_lane + 3].is_sounding:
                store(rows, (channel, first_lane + 3, frame), fourth)


@kernel(PATCH, STATE, BATCH)
def play(patch: Record, state: Record, batch: Record) -> None:
    tones, banks, bands = items(batch.tones, TONE), items(state.banks, BANK), items(state.bands, BANDS)
    scratch = items(state.scratch, SCRATCH)[0]
    for first_lane in range(0, LANES, BANK_NOTES):
        number = (batch.group * LANES + first_lane) // BANK_NOTES
        quartet, first = items(state.quartets, QUARTET)[number], number * state.banks_per_quartet
        if not _control(patch, state, number, tones[first_lane : first_lane + BANK_NOTES], batch):
            continue
        clear(scratch.sums)
        left, right = load(quartet.seeds, 0), load(quartet.seeds, 1)
        for index in range(quartet.bank_count):
            if not patch.shared_noise:
                streams = load(bands[first + index].stream, 0)
                draw_noise(banks[first + index], scratch, streams * left, streams * right)
            elif index == 0:
                draw_noise(banks[first], scratch, left, right)
            run_bank(banks[first + index], scratch, patch.stages)
        _write_rows(scratch.sums, batch.rows.audio, tones, first_lane)
