"""The nine responses of `dsp.filters.biquad` as a note's filter: equal sections in series."""

from dsp.filters.biquad import HIGHEST_CYCLES, RESPONSE, Past, Section, design, filtered
from dsp.filters.block import FILTER_BLOCK, clear_starting_lanes, load_frame, store_frame, transpose_tiles
from dsp.filters.circuit import CIRCUIT, MOST_STAGES, set_cutoff_target, stage_gain, stage_q
from dsp.filters.glide import GLIDE, Glide, advanced, is_moving, pace_of, store_glide
from dsp.lane_math import cos_cycles, sin_cycles
from dsp.lanes import LANES, Lanes, any_lane, floor, load, minimum, spread, sqrt, store, where
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import FLOAT, Array, Record, record
from dsp.quantum import QUANTUM, REFERENCE_RATE

_PAST_ROWS = len(Past._fields)
_STAGE_ROWS = 2 * _PAST_ROWS
_FLAT_Q = 0.7
_LATCH_HZ = 2  # a glide with less than this to go does not release a latched Q

CASCADE = record(glide=GLIDE, q=(FLOAT, LANES), memory=(FLOAT, (MOST_STAGES * _STAGE_ROWS, LANES)))


@inlined
def _load_state(memory: Array, row: int) -> Past:
    return Past(load(memory, row), load(memory, row + 1), load(memory, row + 2), load(memory, row + 3))


@inlined
def _store_state(memory: Array, row: int, past: Past) -> None:
    store(memory, row, past.x)
    store(memory, row + 1, past.dx)
    store(memory, row + 2, past.y)
    store(memory, row + 3, past.step)


@inlined
def _latched(state: Record, glide: Glide, q: Lanes, starting: Lanes) -> Lanes:
    has_moved = floor(-glide.target) != floor(-load(state.glide.target, 0))
    return where(has_moved | (abs(glide.lag) > _LATCH_HZ) | (starting > 0), q, load(state.q, 0))


@inlined
def _as_at_reference_rate(q: Lanes, cutoff_hz: Lanes, sample_rate: float) -> Lanes:
    """A damped low-pass begins to fall far below a high cutoff, and where depends on the sample rate's warping."""
    ours, reference = cutoff_hz * (0.5 / sample_rate), minimum(cutoff_hz / REFERENCE_RATE, HIGHEST_CYCLES) * 0.5
    warping = sin_cycles(reference) * cos_cycles(ours) * ours / (cos_cycles(reference) * sin_cycles(ours) * reference)
    return where(q < _FLAT_Q, 1 / sqrt((1 / (q * q) - 2) / (warping * warping) + 2), q)


@inlined
def _run_tile(section: Section, memory: Array, row: int, audio: Array, tile: int) -> None:
    left, right = _load_state(memory, row), _load_state(memory, row + _PAST_ROWS)
    for frame in range(LANES):
        left_in, right_in = load_frame(audio, tile, frame)
        left, right = filtered(section, left, left_in), filtered(section, right, right_in)
        store_frame(audio, tile, frame, left.y, right.y)
    _store_state(memory, row, left)
    _store_state(memory, row + _PAST_ROWS, right)


@routine
def run_cascade(circuit: Record, state: Record, audio: Array, cutoff_hz: Lanes, q: Lanes, starting: Lanes) -> None:
    """Filters a quantum whose tiles are transposed."""
    response, stages, frame_s = circuit.response, circuit.stages, 1 / circuit.sample_rate
    clear_starting_lanes(state.memory, stages * _STAGE_ROWS, starting)
    glide = set_cutoff_target(circuit, state.glide, cutoff_hz, starting)
    if circuit.latch_q:
        q = _latched(state, glide, q, starting)
    store(state.q, 0, q)

    # Only a resonance grows from stage to stage; a notch, peak or shelf has the same Q in each.
    q = stage_q(q, stages if response <= RESPONSE.bandpass else 1)
    if response == RESPONSE.lowpass and circuit.sample_rate > REFERENCE_RATE and any_lane(q < _FLAT_Q):
        q = _as_at_reference_rate(q, minimum(glide.target + glide.lag, REFERENCE_RATE / 2), circuit.sample_rate)
    gain, amplitude = spread(stage_gain(circuit)), spread(1.0)
    if response == RESPONSE.bandpass:
        gain *= sqrt(q + 1)  # makes up for what a narrower band leaves out
    elif RESPONSE.peak <= response <= RESPONSE.high_shelf:
        gain, amplitude = amplitude, sqrt(gain)

    is_gliding, pace = is_moving(glide), pace_of(circuit.glide_s, circuit.sample_rate)
    section = Section(gain, gain, gain, gain, gain)  # designed in the first tile
    for tile in range(0, QUANTUM, LANES):
        if is_gliding or tile == 0:
            glide = advanced(glide, pace)
            carry, spring, level, slope, bend = design(response, (glide.target + glide.lag) * frame_s, q, amplitude)
            section = Section(carry, spring, level * gain, slope * gain, bend * gain)
        for stage in range(stages):
            _run_tile(section, state.memory, stage * _STAGE_ROWS, audio, tile)
    store_glide(state.glide, glide)


@kernel(CIRCUIT, CASCADE, FILTER_BLOCK)
def process(circuit: Record, state: Record, block: Record) -> None:
    transpose_tiles(block.audio)
    run_cascade(circuit, state, block.audio, load(block.cutoff_hz, 0), load(block.q, 0), load(block.starting, 0))
    transpose_tiles(block.audio)
