"""Under overload, notes are shed before the sound drops out.

The callback times its own rendering, and lowers the polyphony when several stretches in a row come close to their
deadline. The allocator then fades the notes that are missed least. One slow stretch is the machine's doing, and
shedding would not mend it.
"""

import ctypes
import sys
import time

import numpy as np

from dsp.native.kernel import routine
from dsp.native.records import ADDRESS, DOUBLE, LONG, Record, call, record
from synth.model.session import POLYPHONY

FEWEST_VOICES = 4

_STRETCH_S = 0.0025  # a shorter callback may render a whole quantum or none, so those are added up
_STRETCHES = 3
_HEAVY_LOAD, _SAFE_LOAD = 0.8, 0.65
_REGAINED_VOICES_PER_S = 40
_METER_S = 0.2

STOPWATCH = record(function=ADDRESS, first=LONG, second=LONG, tick_s=DOUBLE, seconds=LONG, ticks=LONG)
GOVERNOR = record(
    busy_s=DOUBLE,
    played_s=DOUBLE,
    loads=(DOUBLE, (_STRETCHES,)),
    stretches=LONG,
    regained=DOUBLE,  # a fraction of a voice
    load=DOUBLE,  # smoothed, for the meter
    sheddings=LONG,
)


def prepare_stopwatch(stopwatch: np.ndarray) -> None:
    """Gives the stopwatch a clock of the C library: the thread's CPU time, where the system has that."""
    if sys.platform == "win32":
        kernel32, ticks_per_s = ctypes.windll.kernel32, ctypes.c_int64()
        kernel32.QueryPerformanceFrequency(ctypes.byref(ticks_per_s))
        function, tick_s = kernel32.QueryPerformanceCounter, 1 / ticks_per_s.value
        arguments = stopwatch["ticks"].ctypes.data, 0
    else:
        function, tick_s = ctypes.CDLL(None).clock_gettime, 1e-9
        arguments = time.CLOCK_THREAD_CPUTIME_ID, stopwatch["seconds"].ctypes.data
    stopwatch["function"], stopwatch["tick_s"] = ctypes.cast(function, ctypes.c_void_p).value, tick_s
    stopwatch["first"], stopwatch["second"] = arguments


@routine
def read_s(stopwatch: Record) -> float:
    call(stopwatch.function, stopwatch.first, stopwatch.second, 0)
    return stopwatch.seconds + stopwatch.ticks * stopwatch.tick_s


@routine
def govern(governor: Record, mixer: Record, busy_s: float, played_s: float) -> None:
    """Updates the load and the polyphony, given that `played_s` of sound took `busy_s` to render."""
    governor.busy_s += busy_s
    governor.played_s += played_s
    stretch_s = governor.played_s
    if stretch_s < _STRETCH_S:
        return
    load = governor.busy_s / stretch_s
    governor.busy_s = governor.played_s = 0
    governor.load += (load - governor.load) * min(stretch_s / _METER_S, 1)
    governor.loads[governor.stretches % _STRETCHES] = load
    governor.stretches += 1
    lightest = heaviest = load
    for index in range(_STRETCHES):
        lightest, heaviest = min(lightest, governor.loads[index]), max(heaviest, governor.loads[index])
    if lightest > _HEAVY_LOAD and mixer.voices > FEWEST_VOICES:
        affordable = int(mixer.voices * _SAFE_LOAD / lightest)
        mixer.polyphony = max(min(affordable, mixer.polyphony), FEWEST_VOICES)
        governor.sheddings += 1
        governor.loads[governor.stretches % _STRETCHES] = 0  # those notes take a moment to fade
        governor.stretches += 1
    elif heaviest < _SAFE_LOAD and mixer.polyphony < POLYPHONY:
        governor.regained += _REGAINED_VOICES_PER_S * stretch_s
        mixer.polyphony = min(mixer.polyphony + int(governor.regained), POLYPHONY)
        governor.regained -= int(governor.regained)
