"""Delay lines that are read and written eight frames at a time.

A line is a ring of whole quanta. A copy of its first eight samples follows its end, so no read has to wrap midway.
"""

from typing import NamedTuple

import numpy as np

from dsp.lanes import LANES, Lanes, floor, gather_fours, gather_pairs, lane_numbers, load, store, to_word, where
from dsp.native.kernel import inlined
from dsp.native.records import FLOAT, LONG, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.quantum import QUANTUM

DELAY_LINE = record(samples=SPAN, position=LONG)


def delay_line(setup: Setup, longest_frames: float) -> np.ndarray:
    size = -(-int(longest_frames + 2 * LANES) // QUANTUM) * QUANTUM
    return np.array((setup.memory(size + LANES), 0), DELAY_LINE)


def whole_frames(setup: Setup, time_s: float) -> int:
    """Rounds down, but 0.35 s at 48 kHz is 16,800 frames although the product falls just short."""
    return int(time_s * setup.sample_rate + 1e-3)


class Tape(NamedTuple):
    """A line during one quantum."""

    samples: Array
    size: int
    position: int  # of the quantum's first frame


@inlined
def advance(line: Record) -> Tape:
    """Call it once a quantum."""
    samples, position = items(line.samples, FLOAT), line.position
    size = len(samples) - LANES
    line.position = position + QUANTUM if position + QUANTUM < size else 0
    return Tape(samples, size, position)


@inlined
def write(tape: Tape, frame: int, value: Lanes) -> None:
    store(tape.samples, tape.position + frame, value)
    if tape.position + frame == 0:
        store(tape.samples, tape.size, value)


@inlined
def read(tape: Tape, frame: int, delay_frames: int) -> Lanes:
    at = tape.position + frame - delay_frames
    return load(tape.samples, at + tape.size if at < 0 else at)


@inlined
def read_between(tape: Tape, frame: int, delay_frames: Lanes, is_cubic: bool) -> Lanes:
    """Each frame at its own delay. The cubic also uses a sample that is one frame newer than the linear's."""
    whole = floor(delay_frames)
    share = delay_frames - whole  # from the newer sample towards the older
    at = lane_numbers() + (tape.position + frame - 1 - is_cubic) - whole
    indices = to_word(where(at < 0, at + tape.size, at))
    if not is_cubic:
        older, newer = gather_pairs(tape.samples, indices)
        return newer + share * (older - newer)
    oldest, older, newer, newest = gather_fours(tape.samples, indices)
    rise, newer_slope, older_slope = older - newer, 0.5 * (older - newest), 0.5 * (oldest - newer)
    cube = newer_slope + older_slope - 2 * rise
    return newer + share * (newer_slope + share * (rise - newer_slope - cube + share * cube))


@inlined
def passes_for(delay_frames: int) -> int:
    """How often to work out eight frames that feed back this soon: each pass gets `delay_frames` more of them right."""
    return 1 if delay_frames >= LANES else (LANES + delay_frames - 1) // delay_frames
