"""Small kernels that run the sound's own routines by themselves, and write down what comes out."""

import math

from dsp.envelope import ENVELOPE, ENVELOPE_STATE, start_envelope, step_envelope
from dsp.lanes import lane_of, spread
from dsp.lfo import LFO, LFO_STATE, start_lfo, step_lfo
from dsp.native.denormals import FLUSH_DENORMALS, float_mode, set_float_mode
from dsp.native.kernel import kernel
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, LONG, SPAN, Record, call, items, record
from dsp.noise import RANDOM
from dsp.quantum import QUANTUM
from engines.sub.bands import HARMONIC, level_scale, relative_width
from engines.sub.design import WIDEST_OCTAVES, audibility, section
from engines.sub.kernel import PATCH, width_octaves

_KEY_HZ = 440.0  # where `stretch` changes nothing

TRACE = record(values=SPAN, tick_s=DOUBLE, release_tick=LONG, random=RANDOM)


@kernel(ENVELOPE, ENVELOPE_STATE, TRACE)
def trace_envelope(envelope: Record, state: Record, trace: Record) -> None:
    values = items(trace.values, FLOAT)
    start_envelope(envelope, state, _KEY_HZ, trace.tick_s)
    for tick in range(len(values)):
        values[tick] = state.value
        step_envelope(envelope, state, tick >= trace.release_tick, 1.0)


@kernel(LFO, LFO_STATE, TRACE)
def trace_lfo(lfo: Record, state: Record, trace: Record) -> None:
    values = items(trace.values, FLOAT)
    start_lfo(lfo, state, _KEY_HZ, trace.tick_s, 0.0, trace.random)
    for tick in range(len(values)):
        values[tick] = step_lfo(lfo, state, tick >= trace.release_tick, trace.tick_s, trace.random)


UNIT = record(kernel=ADDRESS, patch=ADDRESS, state=ADDRESS, block=ADDRESS)
ROW = record(samples=SPAN)  # one channel of the block's audio


@kernel(UNIT, ROW, SPAN)
def run_unit(unit: Record, row: Record, span: Record) -> None:
    """Passes a signal through a filter's or an effect's kernel, in place."""
    mode = float_mode()
    set_float_mode(mode | FLUSH_DENORMALS)
    signal, samples = items(span, FLOAT), items(row.samples, FLOAT)
    for quantum in range(len(signal) // QUANTUM):
        for frame in range(QUANTUM):
            samples[frame] = signal[quantum * QUANTUM + frame]
        call(unit.kernel, unit.patch, unit.state, unit.block)
        for frame in range(QUANTUM):
            signal[quantum * QUANTUM + frame] = samples[frame]
    set_float_mode(mode)


NOTE = record(hz=DOUBLE)
BIN = record(cosine=DOUBLE, sine=DOUBLE, power=DOUBLE, real=DOUBLE, imaginary=DOUBLE)


@kernel(PATCH, NOTE, SPAN)
def sum_bands(patch: Record, note: Record, span: Record) -> None:
    """SUBsynth's bands as its kernel designs them, added up both as powers and as amplitudes."""
    bins, harmonics = items(span, BIN), items(patch.harmonics, HARMONIC)
    octaves, scale = width_octaves(patch, note.hz), level_scale(harmonics)
    for harmonic in harmonics:
        if harmonic.level:
            hz, width = spread(harmonic.ratio * note.hz), relative_width(harmonic, patch.bandwidth_scale)
            design = section(patch, hz, spread(min(width * octaves, WIDEST_OCTAVES)))
            share, centre_cosine, passed = lane_of(design.share, 0), 1.0 - lane_of(design.sag, 0), 0.0
            for term in range(patch.stages):
                passed = (passed + patch.power_series[patch.stages - 1 - term]) * share
            weight = harmonic.level * scale * lane_of(audibility(patch, hz), 0) / math.sqrt(passed)
            for index in range(len(bins)):
                point = bins[index]
                detuning = (centre_cosine - point.cosine) * (1 - share) / (share * point.sine)
                in_phase = 1 / (1 + detuning * detuning)  # a section's response is 1 / (1 + j detuning)
                real, imaginary = weight, 0.0
                for _ in range(patch.stages):
                    real, imaginary = (real + imaginary * detuning) * in_phase, (imaginary - real * detuning) * in_phase
                point.power += real * real + imaginary * imaginary
                point.real += real
                point.imaginary += imaginary
