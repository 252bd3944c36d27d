"""A chain of effect slots alone, for sound that comes from a file or an array instead of from notes."""

import math

from dsp.native.denormals import FLUSH_DENORMALS, float_mode, set_float_mode
from dsp.native.kernel import kernel, routine
from dsp.native.records import FLOAT, INT, LONG, SPAN, Array, Record, clear, items, record, view
from dsp.params import codes
from dsp.quantum import QUANTUM, add_stereo, peak
from effects.effect import Route
from synth.realtime.records import WORK
from synth.realtime.slot import run_slot
from synth.realtime.unit import SLOT, UNIT

_ROUTE = codes(Route)

PAIR = record(left=LONG, right=LONG)  # the channels that pass the chain; one alone is both
CHAIN = record(work=WORK, slots=SPAN, quanta_done=LONG, is_sounding=INT)
TAKE = record(audio=SPAN, channels=LONG)  # interleaved, in whole quanta


@routine
def _run_slots(chain: Record, signal: Array, out: Array) -> None:
    """Routed as in an instrument."""
    work, slots = chain.work, items(chain.slots, SLOT)
    work.effect.clock_s = chain.quanta_done * work.quantum_s
    clear(out)
    chain.is_sounding = False
    for index in range(len(slots)):
        chain.is_sounding |= run_slot(slots[index], signal, work)
        route = view(slots[index].unit, UNIT).route
        if route != _ROUTE.next:
            add_stereo(out, signal)
            clear(signal)
        add_stereo(out if route == _ROUTE.out else signal, work.wet)
    add_stereo(out, signal)
    if math.isnan(peak(out)):  # gains so high that they overflow
        clear(out)
        work.faults += 1
    chain.quanta_done += 1
    work.effect.tempo.beats += work.effect.tempo.beats_per_s * work.quantum_s


@kernel(PAIR, CHAIN, TAKE)
def run_chain(pair: Record, chain: Record, take: Record) -> None:
    """Replaces the pair's channels. One alone gets the mean of the stereo result."""
    callers_mode = float_mode()
    set_float_mode(callers_mode | FLUSH_DENORMALS)
    audio, channels, left, right = items(take.audio, FLOAT), take.channels, pair.left, pair.right
    signal, out = chain.work.buses[0], chain.work.buses[1]
    for quantum in range(len(audio) // (channels * QUANTUM)):
        for frame in range(QUANTUM):
            at = (quantum * QUANTUM + frame) * channels
            signal[0, frame], signal[1, frame] = audio[at + left], audio[at + right]
        _run_slots(chain, signal, out)
        for frame in range(QUANTUM):
            at = (quantum * QUANTUM + frame) * channels
            if left == right:
                audio[at + left] = 0.5 * out[0, frame] + 0.5 * out[1, frame]
            else:
                audio[at + left], audio[at + right] = out[0, frame], out[1, frame]
    set_float_mode(callers_mode)
