"""Filters in series whose settings mostly stand still, worked out for eight consecutive frames at once.

With one or two channels there is nothing to put across lanes but time. A section of `dsp.filters.biquad` is linear,
so eight outputs are its drive convolved with the start of its impulse response, plus what its state leaves behind.
Where a band lets the treble through, the section makes only the difference from the input: a low band would
otherwise differentiate the treble twice and integrate it twice, and turn the rounding errors into rumble.
"""

import math
from collections.abc import Sequence
from typing import get_args

import numpy as np

from dsp.filters.biquad import Response, design
from dsp.filters.filter import BOOSTING
from dsp.lane_math import running_total
from dsp.lanes import LANES, Lanes, lane_of, load, shuffler, spread, spread_last, store
from dsp.native.kernel import inlined, routine
from dsp.native.records import DOUBLE, FLOAT, INT, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Params, Reasons, keys_of, number, pack, setting
from dsp.quantum import QUANTUM
from dsp.scales import AUDIO_HZ, GAIN_DB, PLAIN, Q
from effects.common.controls import controls, follower, following, glide, has_changed, last_seen
from effects.common.stereo import PannedEffect

MOST_BANDS = 8

_NUMBERS = controls("frequency_hz", "q", "gain_db")
_CONTROLS = controls("log_cycles", "log_q", "log_amplitude")  # logarithms, so that glides sound even
_RESPONSE = (FLOAT, 2 * LANES)  # eight zeros, then the first eight frames after an impulse
_BAND = record(
    drive=(FLOAT, QUANTUM),
    seen=last_seen(_NUMBERS),
    goal=_CONTROLS,
    controls=follower(_CONTROLS),
    sample_rate=DOUBLE,
    response=INT,
    stages=INT,  # 0 for a band that is off
    direct=FLOAT,  # 1 if the input goes round the section, else 0
    **dict.fromkeys(("carry", "spring", "level", "slope", "bend"), FLOAT),
    ys=_RESPONSE,
    steps=_RESPONSE,
    pasts=SPAN,  # for each stage and channel
)
_PAST = record(x=FLOAT, dx=FLOAT, y=FLOAT, step=FLOAT)

BANDS = (_NUMBERS, MOST_BANDS)  # a field of a patch; the field of the state is a SPAN

_one_earlier = shuffler(7, 8, 9, 10, 11, 12, 13, 14)


class Band(Params):
    """One filter of an equaliser."""

    type: Response = setting("peak", "The response. A band-pass has a gain of 1 at its centre.", "Type", front=True)
    frequency_hz: float = number(
        1000,
        10,
        30000,
        "Centre or cutoff; for a shelf, where it has half its gain in dB.",
        "Frequency",
        AUDIO_HZ,
        front=True,
    )
    gain_db: float = number(
        0, -60, 60, "Boost or cut of a peak or shelf, all stages together.", "Gain", GAIN_DB, front=True
    )
    q: float = number(0.707, 0.01, 100, "Of each stage: higher is narrower, or more resonant.", "Q", Q, front=True)
    stages: int = number(1, 1, 5, "Equal filters in series, for a steeper slope.", "Stages", PLAIN)
    enabled: bool = setting(True, "A band that is off keeps its place and its settings.", "Enabled", front=True)

    def inactive(self) -> Reasons:
        if not self.enabled:
            yield Inactive(keys_of(Band, but="enabled"), "The band is off")
        if self.type.endswith("1pole"):
            yield Inactive("q", "One pole has no resonance")
        if self.type not in BOOSTING:
            yield Inactive("gain_db", "Needs a peak or a shelf")
        elif self.gain_db == 0:
            yield Inactive("frequency_hz q stages" + " enabled" * self.enabled, "Needs a gain other than 0 dB")


class TonedEffect(PannedEffect):
    """An effect with a low-pass and a high-pass filter."""

    lowpass_hz: float | None = number(
        8000, 10, 30000, "Cuts the treble above this; null for no filter.", "Low-pass", AUDIO_HZ
    )
    highpass_hz: float | None = number(
        20, 10, 30000, "Cuts the bass below this; null for no filter.", "High-pass", AUDIO_HZ.over(10, 20000)
    )
    tone_q: float = number(0.707, 0.1, 10, "Resonance of those two filters.", "Tone Q", Q)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if not self.tone():
            yield Inactive("tone_q", "Needs a low-pass or a high-pass")

    def tone(self) -> list[Band]:
        cutoffs: dict[Response, float | None] = {"lowpass": self.lowpass_hz, "highpass": self.highpass_hz}
        return [Band.model_construct(type=name, frequency_hz=hz, q=self.tone_q) for name, hz in cutoffs.items() if hz]


def pack_bands(bands: Sequence[Band]) -> np.ndarray:
    packed = np.zeros(MOST_BANDS, _NUMBERS)
    for index, band in enumerate(bands):
        packed[index] = pack(band, _NUMBERS)
    return packed


def band_states(setup: Setup, bands: Sequence[Band]) -> tuple[int, int]:
    states = np.zeros(len(bands), _BAND)
    for index, band in enumerate(bands):
        states[index] = pack(
            band,
            _BAND,
            controls=following(setup, _CONTROLS),
            sample_rate=setup.sample_rate,
            response=get_args(Response).index(band.type),
            direct=not band.type.startswith(("lowpass", "bandpass")),
            stages=band.stages * band.enabled,
            pasts=setup.memory(2 * band.stages, _PAST),
        )
    return setup.span(states)


@routine
def _derive(numbers: Record, band: Record) -> None:
    band.goal.log_cycles = math.log(numbers.frequency_hz / band.sample_rate)
    band.goal.log_q = math.log(numbers.q)
    band.goal.log_amplitude = numbers.gain_db * math.log(10) / (40 * band.stages)


@routine
def _design(band: Record) -> None:
    now = band.controls.now
    cycles, q, amplitude = math.exp(now.log_cycles), math.exp(now.log_q), math.exp(now.log_amplitude)
    section = design(band.response, spread(cycles), spread(q), spread(amplitude))
    band.carry, band.spring = lane_of(section.carry, 0), lane_of(section.spring, 0)
    band.level = lane_of(section.level, 0) - band.direct * band.spring
    band.slope = lane_of(section.slope, 0) - band.direct * (1 - band.carry - band.spring)
    band.bend = lane_of(section.bend, 0) - band.direct * band.carry
    y = step = 1.0
    for at in range(LANES, 2 * LANES):
        band.ys[at], band.steps[at] = y, step
        step = band.carry * step - band.spring * y
        y += step


@inlined
def _shifts(response: Array) -> tuple[Lanes, ...]:
    """The response to an impulse in each of eight frames."""
    early = load(response, 8), load(response, 7), load(response, 6), load(response, 5)
    return early + (load(response, 4), load(response, 3), load(response, 2), load(response, 1))  # noqa: RUF005


@inlined
def _convolved(shifts: tuple[Lanes, ...], row: Array, at: int) -> Lanes:
    early = shifts[0] * row[at] + shifts[1] * row[at + 1] + shifts[2] * row[at + 2] + shifts[3] * row[at + 3]
    return early + shifts[4] * row[at + 4] + shifts[5] * row[at + 5] + shifts[6] * row[at + 6] + shifts[7] * row[at + 7]


@routine
def _run_section(band: Record, past: Record, row: Array) -> None:
    level, slope, bend, direct = band.level, band.slope, band.bend, band.direct
    x, dx = spread(past.x), spread(past.dx)
    for frame in range(0, QUANTUM, LANES):
        earlier_x, earlier_dx = x, dx
        x = load(row, frame)
        dx = x - _one_earlier(earlier_x, x)
        store(band.drive, frame, level * x + slope * dx + bend * (dx - _one_earlier(earlier_dx, dx)))
    past.x, past.dx = lane_of(x, LANES - 1), lane_of(dx, LANES - 1)

    # The last step acts like more drive in the first frame, and the last output like less drive in every frame.
    ys, steps = _shifts(band.ys), _shifts(band.steps)
    y_by_step, step_by_step = band.carry * ys[0], band.carry * steps[0]
    y_by_y, step_by_y = -band.spring * running_total(ys[0]), -band.spring * ys[0]
    y, step = spread(past.y), spread(past.step)
    for frame in range(0, QUANTUM, LANES):
        next_ys = _convolved(ys, band.drive, frame) + y_by_step * step + y_by_y * y + y
        next_steps = _convolved(steps, band.drive, frame) + step_by_step * step + step_by_y * y
        store(row, frame, next_ys + direct * load(row, frame))
        y, step = spread_last(next_ys, next_ys), spread_last(next_steps, next_steps)
    past.y, past.step = lane_of(y, 0), lane_of(step, 0)


@routine
def run_bands(numbers: Array, states: Record, audio: Array, channels: int) -> None:
    """Filters the first `channels` of a quantum in place."""
    bands = items(states, _BAND)
    for index in range(len(bands)):
        band = bands[index]
        if not band.stages:
            continue
        if has_changed(numbers[index], band.seen):
            _derive(numbers[index], band)
        if glide(band.goal, band.controls):
            _design(band)
        pasts = items(band.pasts, _PAST)
        for stage in range(band.stages):
            for channel in range(channels):
                _run_section(band, pasts[2 * stage + channel], audio[channel])
