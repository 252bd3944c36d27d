"""What formants and vocoder share: the fundamental's phase, measuring one period, and the way through a sequence."""

import math

from dsp.lane_math import total
from dsp.lanes import LANES, lane_numbers, load, store, to_float, to_word
from dsp.native.kernel import inlined, routine
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, INT, UINT, Record, clear, record
from dsp.quantum import QUANTUM

CLEAN, NOISY = 0, 1  # the two parts of the sound: the second goes through the noise stage
LOWEST_HZ = 4  # the cost of measuring a period grows with its length

# Up to a quantum of one note: the block that the singer's or the vocoder's kernel fills.
VOICE_BLOCK = record(
    tone=ADDRESS,
    hz=FLOAT,
    has_noise=INT,
    count=INT,
    phases=(FLOAT, QUANTUM),  # the phases in periods, from -0.5 to 0.5; each period's pulse is at 0
    haversines=(FLOAT, QUANTUM),
    carrier=(FLOAT, QUANTUM),
    parts=(FLOAT, (2, QUANTUM)),
    sums=(FLOAT, (2, LANES)),
    squares=(FLOAT, (2, LANES)),
)
PHASE = record(word=UINT)
_FIRST_PHASE = 0xB0000000  # a note begins in the quiet before a pulse

# Vowels or snippets, in order.
# `steps_per_s` is the rate at a `speed` of 1.
SEQUENCE = record(count=INT, loop=INT, position=FLOAT, speed=FLOAT, steps_per_s=FLOAT)
PLAYHEAD = record(steps=DOUBLE)


@routine
def advance_phase(phase: Record, periods_per_frame: float, block: Record) -> None:
    """Lays out the next quantum's phases."""
    step = int(min(periods_per_frame, 0.5) * 2.0**32)
    words = to_word(lane_numbers()) * step + (_FIRST_PHASE + phase.word)
    for frame in range(0, QUANTUM, LANES):
        store(block.phases, frame, to_float(words) * 2.0**-32)
        words += LANES * step
    phase.word += QUANTUM * step
    block.count = QUANTUM


@inlined
def points_for(harmonics: float, periods: float) -> int:
    """How many even steps give the exact mean and power of a wave with so many harmonics.

    They span one period, or half of one if the wave is the same on both sides of its pulse.
    """
    return (int(2 * periods * harmonics) // LANES + 1) * LANES


@routine
def lay_out_period(block: Record, first: int, points: int, periods: float) -> None:
    """Lays out the phases of those steps, from the `first` on."""
    if first == 0:
        clear(block.sums)
        clear(block.squares)
    block.count = min(points - first, QUANTUM)
    for frame in range(0, QUANTUM, LANES):
        store(block.phases, frame, (lane_numbers() + (first + frame + 0.5)) * (periods / points) - 0.5)


@routine
def accumulate(block: Record, part: int) -> None:
    sums, squares = load(block.sums, part), load(block.squares, part)
    for frame in range(0, block.count, LANES):
        wave = load(block.parts, (part, frame))
        sums, squares = sums + wave, squares + wave * wave
    store(block.sums, part, sums)
    store(block.squares, part, squares)


@routine
def mean_and_power(block: Record, part: int, points: int) -> tuple[float, float]:
    """The mean and power of a period that has been accumulated. The power is what is left without the mean."""
    mean = total(load(block.sums, part)) / points
    return mean, max(total(load(block.squares, part)) / points - mean * mean, 0.0)


@routine
def advance_playhead(sequence: Record, playhead: Record, time_s: float) -> float:
    """Moves on, and returns the place. In a loop, a place past the last step lies on the way back to the first."""
    origin = sequence.position * (sequence.count - 1)
    place = origin + playhead.steps + sequence.speed * sequence.steps_per_s * time_s
    if sequence.loop:
        place -= sequence.count * math.floor(place / sequence.count)
    place = min(max(place, 0.0), sequence.count - (1e-6 if sequence.loop else 1.0))
    playhead.steps = place - origin
    return place
