"""Band-limited tables for ADsynth's oscillators.

A wave that is the same in every note has a ladder of tables, made in advance, with fewer harmonics on each rung.
One that depends on the note (randomness, adaptive harmonics, resonance) is made on the audio thread.
"""

from dataclasses import dataclass

import numpy as np

from dsp.native.kernel import routine
from dsp.native.records import ADDRESS, FLOAT, INT, LONG, SPAN, Record, address_of, call, items, record
from dsp.native.setup import Setup, Span, span_of
from dsp.oscillator.cycle import TOP_HARMONIC
from dsp.oscillator.oscillator import Oscillator
from dsp.oscillator.resonance import Resonance
from dsp.oscillator.wavetable import build_table, pack_wave, top_harmonic, wavetable
from dsp.quantum import REFERENCE_RATE
from engines.common.note import SLOTS

_RUNGS_PER_OCTAVE = 6  # the rung below loses at most what lies above 19.6 kHz
_NOTE_TABLE_FLOATS = 4096 + 16
_HEADROOM = 1.06  # a table made for a note leaves room for vibrato
_SLACK = 1.3  # the pitch must fall this far before a brighter table takes over, so that vibrato does not flap

_RUNG = record(samples=SPAN, size_bits=INT, harmonics=INT)
WAVEFORM = record(
    rungs=SPAN,  # one for each count of harmonics that fit; empty if tables are made for each note
    wave=ADDRESS,
    build_kernel=ADDRESS,
    top_harmonic=INT,
    is_adaptive=INT,
    start_randomness=FLOAT,
    band_limit_hz=FLOAT,
)
TABLE = record(samples=SPAN, size_bits=INT, harmonics=INT, seed=LONG)  # the one that an oscillator is reading


@dataclass
class _Ladder:
    tables: list[np.ndarray]
    rungs: np.ndarray


def _ladder(wave: np.ndarray, top: int) -> _Ladder:
    steps = np.arange(np.log2(TOP_HARMONIC) * _RUNGS_PER_OCTAVE)
    counts = np.unique([0, top, *np.minimum(2 ** (steps / _RUNGS_PER_OCTAVE), top).astype(int)])
    tables = [wavetable(wave, 440, count) for count in counts]
    rungs = np.array(
        [(span_of(table), table.size.bit_length() - 1, count) for table, count in zip(tables, counts, strict=True)],
        _RUNG,
    )
    return _Ladder(tables, rungs[np.searchsorted(counts, np.arange(top + 1), side="right") - 1])


def _is_made_for_each_note(oscillator: Oscillator, resonance: Resonance | None) -> bool:
    return oscillator.varies_by_note or resonance is not None


def pack_waveform(oscillator: Oscillator, resonance: Resonance | None, setup: Setup) -> np.ndarray:
    wave, top, rungs = pack_wave(oscillator, resonance, setup), top_harmonic(oscillator), (0, 0)
    if not _is_made_for_each_note(oscillator, resonance):
        rungs = setup.span(setup.table(("ladder", oscillator.waveform_key()), lambda: _ladder(wave, top)).rungs)
    band_limit_hz = min(setup.sample_rate, REFERENCE_RATE) / 2
    addresses = setup.address(wave), build_table.address
    return np.array(
        (rungs, *addresses, top, bool(oscillator.adaptive), oscillator.start_randomness, band_limit_hz), WAVEFORM
    )


def note_tables(oscillator: Oscillator, resonance: Resonance | None, setup: Setup) -> Span:
    """Room for each slot's table, if the wave needs it."""
    if not _is_made_for_each_note(oscillator, resonance):
        return 0, 0
    return setup.zeros(SLOTS * _NOTE_TABLE_FLOATS, resident_share=4 / SLOTS)


@routine
def _harmonics_that_fit(waveform: Record, hz: float) -> int:
    return int(min(waveform.band_limit_hz / max(hz, 1.0), waveform.top_harmonic))


@routine
def is_outgrown(waveform: Record, table: Record, hz: float) -> bool:
    """Whether the table would alias at this pitch, or be dull."""
    return (
        _harmonics_that_fit(waveform, hz) < table.harmonics
        or _harmonics_that_fit(waveform, hz * _SLACK) > table.harmonics
    )


@routine
def choose_table(
    waveform: Record, table: Record, hz: float, will_follow: bool, room: Record, slot: int, tone: Record, work: Record
) -> None:
    """Points `table` to one for this pitch. The same `table.seed` gives the same random changes."""
    if waveform.rungs.count:
        rung = items(waveform.rungs, _RUNG)[_harmonics_that_fit(waveform, hz)]
        table.samples, table.size_bits, table.harmonics = rung.samples, rung.size_bits, rung.harmonics
        return
    request = work.request
    table.harmonics = _harmonics_that_fit(waveform, hz * _HEADROOM if will_follow else hz)
    table.samples.address = address_of(items(room, FLOAT)[slot * _NOTE_TABLE_FLOATS :])
    table.samples.count = _NOTE_TABLE_FLOATS
    request.hz, request.harmonic_count, request.table = hz, table.harmonics, table.samples
    request.center_octaves = tone.offsets.resonance_center_octaves
    request.width_octaves = tone.offsets.resonance_width_octaves
    request.random.counter = table.seed
    call(waveform.build_kernel, waveform.wave, work.table_scratch, request)
    table.size_bits = request.size_bits


@routine
def rising_crossings(table: Record, phase: int, hz: float, time_s: float) -> int:
    """How often the wave rises through 0 in its first moments."""
    samples, size = items(table.samples, FLOAT), 1 << table.size_bits
    count, last = 0, 0.0
    for frame in range(int(time_s * REFERENCE_RATE)):
        sample = samples[int((phase * 2.0**-32 + frame * hz / REFERENCE_RATE) * size + 0.5) & (size - 1)]
        count += last < 0 < sample
        last = sample or last
    return count
