"""Hall: the lengths and losses of a feedback delay network. `common/delay_network.py` has the signal path.

Every delay, in the loops or before them, loses as many dB as its length takes of the decay. So each echo is as loud
as its age says, whichever way it came, and the measured decay is `time_s`.
"""

import math
from typing import Literal

import numpy as np

from dsp.damping import damping_pole, dullness_of
from dsp.delay_line import delay_line, whole_frames
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import DOUBLE, FLOAT, Record, record
from dsp.native.setup import Setup
from dsp.params import inherited, number, pack
from dsp.quantum import QUANTUM
from dsp.scales import MILLISECONDS, RATE_HZ, RATIO, SECONDS, SHARE
from effects.common.bands import BANDS, TonedEffect, band_states, pack_bands
from effects.common.controls import controls, following, glide, has_changed, last_seen
from effects.common.delay_network import CONTROLS, DELAY, DIFFUSERS, LINES, NETWORK, PAIRS, PAST, run_network
from effects.common.stereo import aim_pan
from effects.effect import EFFECT_BLOCK, Effect

_BASS_HZ, _MIDDLE_HZ, _TREBLE_HZ = 200, 1000, 8000
_DULLEST_HZ = 2000  # a lower corner would cut into the middle
_AFTER_MIX = 1 / math.sqrt(LINES)  # takes back the power that a mix adds

_NUMBERS = controls("pan", "time_s", "bass_ratio", "treble_ratio", "early", "width", "sample_rate")
_PATCH = record(numbers=_NUMBERS, tone=BANDS, rate_hz=FLOAT, middle_hz=DOUBLE, treble_hz=DOUBLE)
_STATE = record(network=NETWORK, seen=last_seen(_NUMBERS), goal=CONTROLS)


def _scattered(row: int, count: int = LINES) -> np.ndarray:
    """Numbers from 0 to 1 with no pattern, and the same for every seed: the fractions of irrational roots."""
    return (1000 * np.cbrt(np.arange(count) + row * LINES + 0.5)) % 1


def _shares(row: int) -> np.ndarray:
    """One in each sixteenth of the way from 0 to 1, in no order."""
    return (_scattered(row).argsort() + 0.1 + 0.8 * _scattered(row + 1)) / LINES


def _lengths_s() -> np.ndarray:
    """For a size of 1: a row for each diffuser, and the loops last."""
    loops_s = 0.045 * 3 ** _shares(0)
    # The last diffuser hands the input over at the pace at which the loops will return it: no gap, and no flutter.
    ages_s = np.array([0, *np.sort(loops_s)])
    handed_over = np.minimum.outer(ages_s, loops_s).sum(axis=1) / loops_s.sum()
    return np.array([0.009 * _shares(2), 0.026 * _shares(4), np.interp(_shares(6), handed_over, ages_s), loops_s])


_LENGTHS_S = _lengths_s()
_SIGNS = np.where([_scattered(8 + stage) < 0.5 for stage in range(DIFFUSERS)], -1, 1)  # or the bass would pile up


@inlined
def _aim_loop(patch: Record, goal: Record, line: int, log_gain: float) -> None:
    """`log_gain` is for one trip, at the middle frequency. A low-pass divides the power by 1 + dullness * f^2."""
    numbers, middle, treble = patch.numbers, patch.middle_hz**2, patch.treble_hz**2
    steepest = (_DULLEST_HZ**2 + treble) / (_DULLEST_HZ**2 + middle)
    tilt = min(math.exp(log_gain * (2 - 2 / numbers.treble_ratio)), steepest)  # the middle's power over the treble's
    dullness = (tilt - 1) / (treble - tilt * middle)
    gain = math.exp(log_gain) * math.sqrt(1 + dullness * middle)
    goal.treble_poles[line] = damping_pole(dullness, numbers.sample_rate)
    goal.loop_gains[line] = _AFTER_MIX * gain
    goal.bass_extras[line] = _AFTER_MIX * (math.exp(log_gain / numbers.bass_ratio) - gain)


@inlined
def _aim_diffuser(network: Record, goal: Record, stage: int, log_gain_per_frame: float) -> float:
    """Returns the share of the power that passes the stage."""
    power = 0.0
    for line in range(LINES):
        gain = math.exp(log_gain_per_frame * network.diffusers[stage, line].frames)
        goal.diffuser_gains[stage, line] = _SIGNS[stage, line] * gain * (_AFTER_MIX if stage else 1.0)
        power += gain * gain / LINES
    return power


@routine
def _derive(patch: Record, network: Record, goal: Record) -> None:
    numbers = patch.numbers
    log_gain_per_frame = math.log(0.001) / numbers.sample_rate / numbers.time_s
    early_power, late_power, loop_power = float(LINES), 0.0, 0.0
    for stage in range(DIFFUSERS):
        power = _aim_diffuser(network, goal, stage, log_gain_per_frame)
        if stage < DIFFUSERS - 1:
            early_power *= power
        else:
            late_power = early_power * power
    for line in range(LINES):
        log_gain = log_gain_per_frame * (network.loops[line].frames + QUANTUM)
        _aim_loop(patch, goal, line, log_gain)
        loop_power += math.exp(2 * log_gain) / LINES
    goal.feed = 1 / math.sqrt(early_power * numbers.early**2 + late_power / (1 - loop_power))
    goal.early, goal.width = numbers.early, numbers.width
    aim_pan(goal, numbers.pan, math.sqrt(2 / (1 + numbers.width**2)))
    network.bass_pole = damping_pole(dullness_of(_BASS_HZ), numbers.sample_rate)


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch, state.network, state.goal)
    glide(state.goal, state.network.controls)
    run_network(state.network, patch.tone, patch.rate_hz, block)


def _warped_hz(hz: float, sample_rate: int) -> float:
    """Where an analog low-pass loses what the loops' one-pole low-pass loses at `hz`."""
    if sample_rate <= 2 * hz:  # no such frequency exists, and its alias would tilt the loops the wrong way
        return hz
    return sample_rate / math.pi * math.sin(math.pi * hz / sample_rate)


def _delay(setup: Setup, frames: int) -> np.ndarray:
    return np.array((delay_line(setup, frames + QUANTUM), frames), DELAY)


class Hall(TonedEffect):
    """A dense, smooth and wide reverb, from a small room to a cathedral."""

    kernel = process
    has_tail = True

    type: Literal["hall"] = "hall"
    mix: float = inherited(Effect, "mix", 0.25)
    time_s: float = number(
        2.4,
        0.1,
        60,
        "Time to fall by 60 dB, at 1 kHz. It does not change the loudness.",
        "Time",
        SECONDS.over(0.1, 20, "log"),
        front=True,
    )
    size: float = number(
        1, 0.2, 3, "Scales the distance between reflections, but not the time.", "Size", RATIO, baked=True, front=True
    )
    predelay_ms: float = number(
        15, 0, 500, "A gap before the reverb begins.", "Pre-delay", MILLISECONDS, baked=True, front=True
    )
    bass_ratio: float = number(
        1, 0.25, 3, "The decay time well below 200 Hz, as a share of `time_s`.", "Bass ratio", RATIO
    )
    treble_ratio: float = number(0.8, 0.2, 1, "The decay time at 8 kHz, as a share of `time_s`.", "Treble ratio", SHARE)
    early: float = number(0.5, 0, 2, "Gain of the first reflections: more is nearer, and 0 swells in.", "Early", SHARE)
    width: float = number(1, 0, 1, "From mono to two unrelated channels.", "Width", SHARE)
    rate_hz: float = number(
        0.4,
        0,
        4,
        "How fast the reflections shift, so that no pitch rings. Above 1, a chorus.",
        "Rate",
        RATE_HZ.over(0, 4, "square"),
        front=True,
    )
    lowpass_hz: float | None = inherited(TonedEffect, "lowpass_hz", 7000)
    highpass_hz: float | None = inherited(TonedEffect, "highpass_hz", 40)

    def patch(self, setup: Setup) -> np.ndarray:
        return pack(
            self,
            _PATCH,
            numbers=pack(self, _NUMBERS, sample_rate=setup.sample_rate),
            tone=pack_bands(self.tone()),
            middle_hz=_warped_hz(_MIDDLE_HZ, setup.sample_rate),
            treble_hz=_warped_hz(_TREBLE_HZ, setup.sample_rate),
        )

    def state(self, setup: Setup) -> np.ndarray:
        *diffusers, loops = np.rint(_LENGTHS_S * (self.size * setup.sample_rate)).astype(int)
        network = pack(
            self,
            NETWORK,
            controls=following(setup, CONTROLS, time_s=0.03),
            cycles=_scattered(11, PAIRS),
            speeds=np.linspace(0.5, 1.5, PAIRS) * np.resize((1, -1), PAIRS),  # both ways, so the pitch stays
            quantum_s=QUANTUM / setup.sample_rate,
            predelays=np.array([_delay(setup, whole_frames(setup, self.predelay_ms / 1000)) for _ in "LR"]),
            tone=band_states(setup, self.tone()),
            diffusers=np.array([[_delay(setup, frames) for frames in stage] for stage in diffusers]),
            loops=np.array([_delay(setup, frames - QUANTUM) for frames in loops]),
            past=setup.memory(1, PAST),
        )
        return pack(self, _STATE, network=network)

    def longest_silence_s(self) -> float:
        return self.predelay_ms / 1000 + self.size * float(_LENGTHS_S[-1].max()) + 0.01
