"""Delay lines that are read and written eight frames at a time.

A line is a ring of whole quanta. A copy of its last quantum precedes its start, so no read has to wrap midway.
"""

from typing import NamedTuple

import numpy as np

from dsp.lanes import LANES, Lanes, any_lane, floor, gather_fours, lane_numbers, lane_of, load, store, to_word, where
from dsp.native.kernel import inlined
from dsp.native.records import FLOAT, LONG, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.quantum import QUANTUM

DELAY_LINE = record(samples=SPAN, position=LONG)


def delay_line(setup: Setup, longest_frames: float) -> np.ndarray:
    size = -(-int(longest_frames + 2 * LANES) // QUANTUM) * QUANTUM
    return np.array((setup.memory(QUANTUM + size), 0), DELAY_LINE)


def whole_frames(setup: Setup, time_s: float) -> int:
    """Rounds down, but 0.35 s at 48 kHz is 16,800 frames although the product falls just short."""
    return int(time_s * setup.sample_rate + 1e-3)


class Tape(NamedTuple):
    """A line during one quantum."""

    samples: Array
    size: int
    position: int  # the index of the quantum's first frame


@inlined
def advance(line: Record) -> Tape:
    """Call it once a quantum."""
    samples = items(line.samples, FLOAT)
    size, position = len(samples) - QUANTUM, line.position + QUANTUM
    if position > size:
        position = QUANTUM
        for frame in range(0, QUANTUM, LANES):
            store(samples, frame, load(samples, size + frame))
    line.position = position
    return Tape(samples, size, position)


@inlined
def write(tape: Tape, frame: int, value: Lanes) -> None:
    store(tape.samples, tape.position + frame, value)


@inlined
def _index(tape: Tape, delay_frames: int) -> int:
    at = tape.position - delay_frames
    return at + tape.size if at < 0 else at


@inlined
def read(tape: Tape, frame: int, delay_frames: int) -> Lanes:
    return load(tape.samples, _index(tape, delay_frames) + frame)


@inlined
def _neighbours(tape: Tape, frame: int, oldest_frames: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """Four consecutive samples for each frame. A slow sweep mostly stays within one whole delay: no need to gather."""
    samples, first = tape.samples, lane_of(oldest_frames, 0)
    if any_lane(oldest_frames != first):
        places = lane_numbers() + (tape.position + frame) - oldest_frames
        return gather_fours(samples, to_word(where(places < 0, places + tape.size, places)))
    at = _index(tape, int(first) - frame)
    return load(samples, at), load(samples, at + 1), load(samples, at + 2), load(samples, at + 3)


@inlined
def read_between(tape: Tape, frame: int, delay_frames: Lanes, is_cubic: bool) -> Lanes:
    """Each frame at its own delay, of at least 1. The cubic also uses the next newer sample, so it needs 2."""
    whole = floor(delay_frames)
    share = delay_frames - whole  # the fraction from the newer sample towards the older
    oldest, older, newer, newest = _neighbours(tape, frame, whole + 2)
    rise = older - newer
    if not is_cubic:
        return newer + share * rise
    newer_slope, older_slope = 0.5 * (older - newest), 0.5 * (oldest - newer)
    cube = newer_slope + older_slope - 2 * rise
    return newer + share * (newer_slope + share * (rise - newer_slope - cube + share * cube))


@inlined
def passes_for(delay_frames: int) -> int:
    """How often to work out eight frames that feed back this soon: each pass gets `delay_frames` more of them right."""
    return 1 if delay_frames >= LANES else (LANES + delay_frames - 1) // delay_frames
