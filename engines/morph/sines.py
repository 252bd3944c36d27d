"""A bank of sines, with partials as the lanes.

Each is a coupled-form oscillator: x += t y, then y -= t x, where the turn t is 2 sin(w / 2). Turn and amplitude move in
straight lines from one blend to the next, so each phase is a chain of parabolas with no corner. McAulay and Quatieri's
cubic term only serves to meet measured phases, which a morph does not have.
"""

from dsp.lane_math import cos_cycles, sin_cycles
from dsp.lanes import LANES, Lanes, any_lane, load, maximum, minimum, spread, sqrt, store, where
from dsp.native.kernel import inlined, routine
from dsp.native.records import Array, Record

TOP_CYCLES = 0.495  # the highest frequency, in cycles in a frame

_PAIR = 2 * LANES  # partials that run side by side

Motion = tuple[Lanes, Lanes, Lanes, Lanes]  # x, y, turn and amplitude


@routine
def set_sine_targets(sines: Record, amplitudes: Array, cycles: Array, phases: Array, count: int, frames: int) -> None:
    """Sets the first `count` on their way, to arrive after `frames`. Any others fade out meanwhile.

    One that was silent starts afresh, from its place in `phases`.
    """
    sines.count, sines.goal_count = (max(sines.goal_count, count) + _PAIR - 1) & -_PAIR, count
    for first in range(0, sines.count, LANES):
        bank = sines.banks[first // LANES]
        x, y, turn, _ = _motion(bank)
        reached, goal, goal_turn = load(bank.goal, 0), spread(0.0), turn
        if first < count:
            half_cycles = minimum(load(cycles, first), TOP_CYCLES) * 0.5
            goal, goal_turn = load(amplitudes, first), 2 * sin_cycles(half_cycles)
            is_new = (reached == 0) & (goal > 0)
            if any_lane(is_new):
                x = where(is_new, cos_cycles(load(phases, first)), x)
                y = where(is_new, -sin_cycles(load(phases, first) + half_cycles), y)
                turn = where(is_new, goal_turn, turn)
        # A moving turn changes the swing a little. That goes into the amplitude, whose slope then takes it out.
        swing = sqrt(maximum((x * x + y * y + turn * x * y) / (1 - 0.25 * turn * turn), 1e-12))
        _keep(bank, (x / swing, y / swing, turn, reached * swing))
        store(bank.turn_slope, 0, (goal_turn - turn) * (1 / frames))
        store(bank.slope, 0, (goal - reached * swing) * (1 / frames))
        store(bank.goal, 0, goal)


@routine
def jump_to_amplitudes(sines: Record) -> None:
    """Gives the sines that have just been started their amplitudes at once, in place of a ramp from silence."""
    for bank in sines.banks[: sines.count // LANES]:
        store(bank.amplitude, 0, load(bank.goal, 0))
        store(bank.slope, 0, 0.0)


@inlined
def _motion(bank: Record) -> Motion:
    return load(bank.x, 0), load(bank.y, 0), load(bank.turn, 0), load(bank.amplitude, 0)


@inlined
def _keep(bank: Record, motion: Motion) -> None:
    store(bank.x, 0, motion[0])
    store(bank.y, 0, motion[1])
    store(bank.turn, 0, motion[2])
    store(bank.amplitude, 0, motion[3])


@inlined
def _stepped(bank: Record, motion: Motion) -> Motion:
    x, y, turn, amplitude = motion
    x += turn * y
    return x, y - turn * x, turn + load(bank.turn_slope, 0), amplitude + load(bank.slope, 0)


@inlined
def add_sines(sines: Record, sums: Array) -> None:
    """Adds the sines to eight frames, in which each lane has a sum of its own.

    Each frame waits for the one before. Such short runs, of two banks at once, give the processor work meanwhile.
    """
    for index in range(0, sines.count // LANES, 2):
        low_bank, high_bank = sines.banks[index], sines.banks[index + 1]
        low, high = _motion(low_bank), _motion(high_bank)
        for frame in range(LANES):
            store(sums, frame, load(sums, frame) + low[0] * low[3] + high[0] * high[3])
            low, high = _stepped(low_bank, low), _stepped(high_bank, high)
        _keep(low_bank, low)
        _keep(high_bank, high)
