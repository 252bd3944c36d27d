"""The string: a delay loop that runs on a clock of its own, eight samples at a time.

    excitation ------------------------------------------------.
    ring -> bridge -> low-pass -> all-passes (stiffness) -> sum -> random sign (drum) -> ring

The loop is a whole number of samples long and never changes its length. Pitch is the speed at which it is played,
so tuning costs no treble, and no bend or glide can tear the wave.
"""

import math

from dsp.damping import Damper, damped, damper_at
from dsp.lanes import LANES, Lanes, load, maximum, shuffler, store, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, LONG, UINT, Array, Record, record
from dsp.noise import white
from engines.pluck.excitation import excite

LOOP_RATE = 80000  # the loop's rate for a note at rest, roughly: four times the audio band, so it is easy to resample
RING = 2048
LONGEST_PERIOD = RING - 2 * LANES  # the loop's rate falls for notes below 40 Hz
SHORTEST_PERIOD = 24  # the loop's rate rises for notes above 3.3 kHz

_ALL_PASSES = 4
_SHORTEST_DELAY = LANES + 1  # eight samples and the bridge's neighbour must be known before they are needed
_MOST_TREBLE_LOSS = 0.05  # more would bend the overtones out of tune
# A share of the fundamental's loss: the rest is the same at all frequencies, so that DC dies too.
_MOST_TREBLE_SHARE = 0.9
_BRIDGE_SHARE = 0.002  # how much shorter the string is while it lies on the bridge, as a share of a period

LOOP = record(
    ring=(FLOAT, RING + LANES),  # ends with its first samples again, so that no read has to wrap midway
    memory=(FLOAT, (1 + _ALL_PASSES, LANES)),
    seeds=(UINT, LANES),
    written=LONG,
    period=DOUBLE,  # the period of the fundamental, in samples: the delay and what the filters add to it
    delay=INT,
    gain=FLOAT,
    pole=FLOAT,
    stiff_pole=FLOAT,  # 0 for a limp string, which needs no all-pass
    contact=FLOAT,  # samples by which the bridge shortens the loop
    flip_below=FLOAT,  # a sample changes its sign where noise from -1 to 1 is below this
)

_one_later = shuffler(7, 8, 9, 10, 11, 12, 13, 14)


@inlined
def _lag(pole: float, sine: float, cosine: float) -> float:
    """The phase lag of a one-pole low-pass, in radians.

    An all-pass with that pole lags twice as much, and one sample more.
    """
    return math.atan(pole * sine / (1 - pole * cosine))


@routine
def _fit_filters(loop: Record, treble_loss: float) -> float:
    """Makes the low-pass take this loss from the fundamental. Returns the samples by which all filters delay that."""
    angle = 2 * math.pi / loop.period
    sine, cosine = math.sin(angle), math.cos(angle)
    depth = treble_loss / (1 - cosine)  # equals pole / (1 - pole)^2
    loop.pole = 2 * depth / (1 + 2 * depth + math.sqrt(1 + 4 * depth))
    lag = _lag(loop.pole, sine, cosine)
    if loop.stiff_pole:
        lag += _ALL_PASSES * (angle + 2 * _lag(loop.stiff_pole, sine, cosine))
    return lag / angle - loop.contact / 2


@routine
def cut_to_length(loop: Record, hz: float, stiffness: float) -> None:
    """Sets the loop's length for a new note. Partial k of a stiff string lies at k * sqrt(1 + stiffness * k^2)."""
    loop.period = min(max(LOOP_RATE / hz, SHORTEST_PERIOD), LONGEST_PERIOD)
    if stiffness > 0:
        # An all-pass that delays the bass by t samples leads by (t^3 - t) * angle^3 / 12; partial k needs pi B k^3.
        lead, samples = 12 * math.pi * stiffness / _ALL_PASSES * (loop.period / (2 * math.pi)) ** 3.0, 1.001
        for _ in range(3):
            samples = (lead + samples) ** (1 / 3)
        loop.stiff_pole = (samples - 1) / (samples + 1)
    loop.delay = max(int(loop.period - _fit_filters(loop, 0.0)), _SHORTEST_DELAY)


@routine
def tune(loop: Record, loss: float, treble_loss: float, buzz: float) -> float:
    """Losses are the fundamental's, in nepers a period: in all, and the part that grows with frequency squared.

    Returns what it could give of the second, since the first must cover it.
    """
    treble_loss /= math.hypot(1.0, treble_loss / min(_MOST_TREBLE_SHARE * loss, _MOST_TREBLE_LOSS))
    loop.contact = buzz * _BRIDGE_SHARE * loop.delay
    for _ in range(8):  # the filters depend on the period, and it on them
        guess = loop.period
        loop.period = loop.delay + _fit_filters(loop, treble_loss)
        if abs(loop.period - guess) < 1e-5 * guess:
            break
    loop.gain = math.exp(-loss) * math.sqrt(1 + 2 * treble_loss)
    return treble_loss


@inlined
def _all_passed(damper: Damper, pole: float, x: Lanes, memory: Array, row: int) -> Lanes:
    earlier = load(memory, row)
    inner = damped(damper, x, earlier)
    store(memory, row, inner)
    return _one_later(earlier, inner) - pole * inner


@routine
def run(loop: Record, exciter: Record, shapes: Array, wave: Array, first: int, end: int) -> None:
    """Writes the string's samples from `first`, a multiple of eight, up to `end`. The earliest may be in the ring."""
    ring, memory, written = loop.ring, loop.memory, loop.written
    delay, stiff_pole, contact, flip_below = loop.delay, loop.stiff_pole, loop.contact, loop.flip_below
    for at in range(first, min(written, end), LANES):
        store(wave, at - first, load(ring, at & (RING - 1)))

    low_pass, all_pass = damper_at(loop.pole), damper_at(stiff_pole)
    gain, dulled, excited_until = low_pass.passed * loop.gain, load(memory, 0), exciter.end
    ahead = 1 + int(contact)
    early_share = contact / ahead
    while written < end:
        x = load(ring, (written - delay) & (RING - 1))
        if contact:  # one half of the wave arrives early, and breaks on the other like surf
            x += early_share * (maximum(load(ring, (written - delay + ahead) & (RING - 1)), 0.0) - maximum(x, 0.0))
        x = dulled = damped(low_pass, x * gain, dulled)
        if stiff_pole:
            for row in range(1, 1 + _ALL_PASSES):
                x = _all_passed(all_pass, stiff_pole, x, memory, row)
        if written < excited_until:
            x += excite(exciter, shapes, written)
        if flip_below > -1:
            seeds, noise = white(load(loop.seeds, 0))
            store(loop.seeds, 0, seeds)
            x = where(noise < flip_below, -x, x)

        at = written & (RING - 1)
        store(ring, at, x)
        if at == 0:
            store(ring, RING, x)
        store(wave, written - first, x)
        written += LANES
    store(memory, 0, dulled)
    loop.written = written
