"""The hall's signal path: a feedback delay network of sixteen lines, after Jot and Chaigne.

    input -> pre-delay -> tone -> 16 delays -> mix -> 16 delays -> early taps -> mix -> 16 delays -> diffused

    diffused -> (+) -> late taps -> turn -> mix -> 16 delays -.
                 ^---------------- absorption ----------------'

Each mix is a Hadamard matrix, which sends every line to all the others and keeps the power. So the three stages
in front make thousands of echoes of a click, and unlike all-passes they have no loop that could ring.

What moves is the matrix and not the delays, as in Schlecht and Habets, "Time-varying feedback matrices in feedback
delay networks". That smears the resonances with no interpolation, whose loss of treble would shorten the decay.

Every stage runs across time.
"""

from dsp.damping import damped, damper_at
from dsp.delay_line import DELAY_LINE, advance, read, write
from dsp.lane_math import cos_cycles, sin_cycles
from dsp.lanes import LANES, load, spread, store
from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, LONG, SPAN, Array, Record, clear, items, record
from dsp.quantum import QUANTUM, ramp
from effects.common.bands import run_bands
from effects.common.controls import controls, follower
from effects.common.stereo import apply_pan

LINES = 16
PAIRS = LINES // 2  # one row of lanes
DIFFUSERS = 3

_EACH, _ROWS = (FLOAT, LINES), (FLOAT, (LINES, QUANTUM))
CONTROLS = controls(
    "left",
    "right",
    "width",
    "feed",
    "early",
    diffuser_gains=(FLOAT, (DIFFUSERS, LINES)),
    loop_gains=_EACH,
    bass_extras=_EACH,  # what the bass adds to those
    treble_poles=_EACH,
)
DELAY = record(line=DELAY_LINE, frames=LONG)  # the line must be a quantum longer
PAST = record(rows=_ROWS, dulled=(FLOAT, (LINES, LANES)), bass=(FLOAT, (LINES, LANES)))
NETWORK = record(
    diffused=_ROWS,
    controls=follower(CONTROLS),
    cosines=(FLOAT, (2, PAIRS)),  # of each pair's angle, at the quantum's start and end
    sines=(FLOAT, (2, PAIRS)),
    cycles=(DOUBLE, PAIRS),
    speeds=(DOUBLE, PAIRS),  # against `rate_hz`
    bass_pole=FLOAT,
    clock_s=DOUBLE,
    quantum_s=DOUBLE,
    predelays=(DELAY, 2),
    tone=SPAN,
    diffusers=(DELAY, (DIFFUSERS, LINES)),
    loops=(DELAY, LINES),  # each trip takes a quantum more
    past=SPAN,
)


@routine
def _delay(delay: Record, source: Array, target: Array, gain_before: float, gain_now: float) -> None:
    tape, frames = advance(delay.line), delay.frames
    for frame in range(0, QUANTUM, LANES):
        write(tape, frame, load(source, frame))
    gain, step = ramp(gain_before, gain_now, 0), spread((gain_now - gain_before) * (LANES / QUANTUM))
    for frame in range(0, QUANTUM, LANES):
        store(target, frame, read(tape, frame, frames) * gain)
        gain += step


@inlined
def _mix_four(rows: Array, first: int, apart: int, frame: int) -> None:
    places = (first, frame), (first + apart, frame), (first + 2 * apart, frame), (first + 3 * apart, frame)
    a, b, c, d = load(rows, places[0]), load(rows, places[1]), load(rows, places[2]), load(rows, places[3])
    a, b, c, d = a + b, a - b, c + d, c - d
    store(rows, places[0], a + c)
    store(rows, places[1], b + d)
    store(rows, places[2], a - c)
    store(rows, places[3], b - d)


@routine
def _mix(rows: Array) -> None:
    """Multiplies the power by `LINES`, which the gains allow for."""
    for frame in range(0, QUANTUM, LANES):
        for group in range(4):
            _mix_four(rows, 4 * group, 1, frame)
        for group in range(4):
            _mix_four(rows, group, 4, frame)


@routine
def _add_taps(state: Record, rows: Array, audio: Array, gain_before: float, gain_now: float) -> None:
    """The even lines are the middle and the odd ones the side. They are unrelated, so left and right are too."""
    widths = state.controls.before.width, state.controls.now.width
    for frame in range(0, QUANTUM, LANES):
        middle, side = spread(0.0), spread(0.0)
        for pair in range(PAIRS):
            middle, side = middle + load(rows, (2 * pair, frame)), side + load(rows, (2 * pair + 1, frame))
        gain, side = ramp(gain_before, gain_now, frame), side * ramp(*widths, frame)
        store(audio, (0, frame), load(audio, (0, frame)) + (middle + side) * gain)
        store(audio, (1, frame), load(audio, (1, frame)) + (middle - side) * gain)


@inlined
def _advance_angles(state: Record, rate_hz: float, clock_s: float) -> None:
    """They follow the clock, so that sleeping changes nothing."""
    for pair in range(PAIRS):
        speed_hz = rate_hz * state.speeds[pair]
        start = state.cycles[pair] + speed_hz * (clock_s - state.clock_s)
        start -= int(start)
        state.cycles[pair] = end = start + speed_hz * state.quantum_s
        state.sines[0, pair], state.sines[1, pair] = start, end
    state.clock_s = clock_s + state.quantum_s
    for edge in range(2):
        cycles = load(state.sines, edge)
        store(state.cosines, edge, cos_cycles(cycles))
        store(state.sines, edge, sin_cycles(cycles))


@inlined
def _turn(state: Record, rows: Array) -> None:
    """Rotates each pair of lines by its angle, which keeps their power."""
    for pair in range(PAIRS):
        cosines, sines = (state.cosines[0, pair], state.cosines[1, pair]), (state.sines[0, pair], state.sines[1, pair])
        for frame in range(0, QUANTUM, LANES):
            cosine, sine = ramp(*cosines, frame), ramp(*sines, frame)
            even, odd = load(rows, (2 * pair, frame)), load(rows, (2 * pair + 1, frame))
            store(rows, (2 * pair, frame), cosine * even - sine * odd)
            store(rows, (2 * pair + 1, frame), sine * even + cosine * odd)


@inlined
def _circle(state: Record, past: Record) -> None:
    """The last quantum's rows go into the loops. What comes out, less what the room absorbs, joins the new input."""
    before, now, bass_damper = state.controls.before, state.controls.now, damper_at(state.bass_pole)
    for line in range(LINES):
        row, diffused, treble_damper = past.rows[line], state.diffused[line], damper_at(now.treble_poles[line])
        tape, frames = advance(state.loops[line].line), state.loops[line].frames
        gains = before.loop_gains[line], now.loop_gains[line]
        extras = before.bass_extras[line], now.bass_extras[line]
        dulled, bass = load(past.dulled, line), load(past.bass, line)
        for frame in range(0, QUANTUM, LANES):
            write(tape, frame, load(row, frame))
            dulled = damped(treble_damper, read(tape, frame, frames) * treble_damper.passed, dulled)
            bass = damped(bass_damper, dulled * bass_damper.passed, bass)
            store(row, frame, load(diffused, frame) + dulled * ramp(*gains, frame) + bass * ramp(*extras, frame))
        store(past.dulled, line, dulled)
        store(past.bass, line, bass)


@inlined
def _diffuse(state: Record, audio: Array) -> None:
    """Spreads the input over the lines, and replaces it by the early reflections."""
    before, now, rows = state.controls.before, state.controls.now, state.diffused
    for stage in range(DIFFUSERS):
        if stage:
            _mix(rows)
        for line in range(LINES):
            gains = before.diffuser_gains[stage, line], now.diffuser_gains[stage, line]
            _delay(state.diffusers[stage, line], rows[line] if stage else audio[line % 2], rows[line], *gains)
        if stage == DIFFUSERS - 2:
            clear(audio)
            _add_taps(state, rows, audio, before.early, now.early)


@inlined
def run_network(state: Record, tone: Array, rate_hz: float, block: Record) -> None:
    """Replaces the block's audio by the reverb. The caller has moved `state.controls` on for this quantum."""
    audio, past = block.audio, items(state.past, PAST)[0]
    for channel in range(2):
        row = audio[channel]
        _delay(state.predelays[channel], row, row, state.controls.before.feed, state.controls.now.feed)
    run_bands(tone, state.tone, audio, 2)
    _diffuse(state, audio)
    _circle(state, past)
    _add_taps(state, past.rows, audio, 1.0, 1.0)
    _advance_angles(state, rate_hz, block.clock_s)
    _turn(state, past.rows)
    _mix(past.rows)
    apply_pan(audio, state.controls)
