"""Reverb, after Schroeder and Moorer, with the delay lengths that Freeverb made well known.

    mono sum -> pre-delay -> drifting taps -> tone -> for each channel: 8 damped combs side by side -> 4 all-passes

Every delay is at least eight frames long, so each stage runs across time.
"""

import math
from typing import ClassVar, Literal

import numpy as np

from dsp.damping import Damper, damped, damper_at, damping_pole, dullness_of
from dsp.delay_line import DELAY_LINE, advance, delay_line, read, whole_frames, write
from dsp.lanes import LANES, Lanes, load, store
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import FLOAT, INT, LONG, SPAN, Array, Record, clear, items, record
from dsp.native.setup import Setup
from dsp.params import Inactive, Reasons, inherited, number, pack, setting
from dsp.quantum import QUANTUM, REFERENCE_RATE, ramp
from dsp.scales import AUDIO_HZ, CENTS, MILLISECONDS, RATIO, SECONDS, SHARE
from effects.common.bands import BANDS, TonedEffect, band_states, pack_bands, run_bands
from effects.common.controls import controls, follower, following, glide, has_changed, last_seen
from effects.common.drifting_taps import TAPS, drifting_taps, run_taps
from effects.common.stereo import aim_pan, apply_pan, mix_to_left
from effects.effect import EFFECT_BLOCK, Effect

_MOST_COMBS, _MOST_ALLPASSES = 8, 4

# Lengths in frames at the reference rate, for a size of 1.
_COMB_FRAMES = (1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617)
_RANDOM_FROM, _RANDOM_TO = (800, 500), (2200, 1000)  # of a comb and of an all-pass

_TREBLE_HZ = 8000
_AUTOMATIC = -1  # in place of a `diffusion` that is absent
_LEVEL = math.sqrt(2) / _MOST_COMBS  # with those combs, the wet signal is as loud as the input when `time_s` is 2

_NUMBERS = controls(
    "pan", "level", "time_s", "predelay_feedback", "treble_ratio", "damping_hz", "diffusion", "sample_rate"
)
_CONTROLS = controls("left", "right", "predelay_feedback", "pole", "diffusion", comb_gains=(FLOAT, (2, _MOST_COMBS)))
_DELAY = record(line=DELAY_LINE, frames=LONG)
_OUTPUTS = record(left=(FLOAT, LANES), right=(FLOAT, LANES))  # a comb's last eight frames
_PATCH = record(numbers=_NUMBERS, tone=BANDS)
_STATE = record(
    source=(FLOAT, QUANTUM),
    seen=last_seen(_NUMBERS),
    goal=_CONTROLS,
    controls=follower(_CONTROLS),
    predelay=_DELAY,
    taps=SPAN,  # none or one
    tone=SPAN,
    combs=INT,
    allpasses=INT,
    delays=(_DELAY, (2, _MOST_COMBS + _MOST_ALLPASSES)),
    comb_outputs=SPAN,
)


@inlined
def _predelay(delay: Record, row: Array, feedback_before: float, feedback_now: float) -> None:
    tape, frames = advance(delay.line), delay.frames
    for frame in range(0, QUANTUM, LANES):
        late = read(tape, frame, frames)
        write(tape, frame, load(row, frame) + late * ramp(feedback_before, feedback_now, frame))
        store(row, frame, late)


@inlined
def _gain_ramp(state: Record, channel: int, comb: int, damper: Damper) -> tuple[Lanes, Lanes]:
    """For the first eight frames, and the step to the next eight."""
    start, end = state.controls.before.comb_gains[channel, comb], state.controls.now.comb_gains[channel, comb]
    return damper.passed * ramp(start, end, 0), damper.passed * (end - start) * (LANES / QUANTUM)


@inlined
def _add_combs(state: Record, comb: int, damper: Damper, audio: Array) -> None:
    """One comb of each channel: while one waits for its last result, the processor works on the other."""
    left_delay, right_delay = state.delays[0, comb], state.delays[1, comb]
    left_tape, left_frames = advance(left_delay.line), left_delay.frames
    right_tape, right_frames = advance(right_delay.line), right_delay.frames
    left_gain, left_step = _gain_ramp(state, 0, comb, damper)
    right_gain, right_step = _gain_ramp(state, 1, comb, damper)
    outputs = items(state.comb_outputs, _OUTPUTS)[comb]
    left, right = load(outputs.left, 0), load(outputs.right, 0)
    for frame in range(0, QUANTUM, LANES):
        left = damped(damper, read(left_tape, frame, left_frames) * left_gain, left)
        right = damped(damper, read(right_tape, frame, right_frames) * right_gain, right)
        source = load(state.source, frame)
        write(left_tape, frame, source + left)
        write(right_tape, frame, source + right)
        store(audio, (0, frame), load(audio, (0, frame)) + left)
        store(audio, (1, frame), load(audio, (1, frame)) + right)
        left_gain, right_gain = left_gain + left_step, right_gain + right_step
    store(outputs.left, 0, left)
    store(outputs.right, 0, right)


@inlined
def _allpass(delay: Record, row: Array, gain_before: float, gain_now: float) -> None:
    tape, frames = advance(delay.line), delay.frames
    for frame in range(0, QUANTUM, LANES):
        late, gain = read(tape, frame, frames), ramp(gain_before, gain_now, frame)
        inner = load(row, frame) + gain * late
        write(tape, frame, inner)
        store(row, frame, late - gain * inner)


@inlined
def _remaining(numbers: Record, frames: int) -> float:
    """What a trip through a delay leaves of the sound, if it is to fall by 60 dB in `time_s`."""
    return math.exp(math.log(0.001) * frames / numbers.sample_rate / numbers.time_s)


@routine
def _derive(numbers: Record, state: Record) -> None:
    goal, mean_gain, longest_allpass_frames = state.goal, 0.0, 0
    aim_pan(goal, numbers.pan, numbers.level)
    goal.predelay_feedback = numbers.predelay_feedback
    for channel in range(2):
        for comb in range(state.combs):
            gain = _remaining(numbers, state.delays[channel, comb].frames)
            goal.comb_gains[channel, comb] = -gain  # negative, so that no resonance lies at 0 Hz
            mean_gain += gain / (2 * state.combs)
        for allpass in range(state.combs, state.combs + state.allpasses):
            longest_allpass_frames = max(longest_allpass_frames, state.delays[channel, allpass].frames)
    goal.diffusion = numbers.diffusion
    if numbers.diffusion == _AUTOMATIC:
        goal.diffusion = min(0.7, _remaining(numbers, longest_allpass_frames) ** 2)
    # A low-pass divides the power by 1 + (f / corner)^2, and the terms of two gentle ones add.
    treble_loss = max(max(mean_gain, 1e-3) ** (2 / numbers.treble_ratio - 2), 1e-6)
    dullness = (1 / treble_loss - 1) / _TREBLE_HZ**2 + dullness_of(numbers.damping_hz)
    goal.pole = damping_pole(dullness, numbers.sample_rate)


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state)
    glide(state.goal, state.controls)
    before, now, audio = state.controls.before, state.controls.now, block.audio
    mix_to_left(audio)
    if state.predelay.frames:
        _predelay(state.predelay, audio[0], before.predelay_feedback, now.predelay_feedback)
    if state.taps.count:
        run_taps(items(state.taps, TAPS)[0], audio[0])
    run_bands(patch.tone, state.tone, audio, 1)
    for frame in range(0, QUANTUM, LANES):
        store(state.source, frame, load(audio, (0, frame)))
    clear(audio)
    damper = damper_at(now.pole)
    for comb in range(state.combs):
        _add_combs(state, comb, damper, audio)
    for allpass in range(state.combs, state.combs + state.allpasses):
        for channel in range(2):
            _allpass(state.delays[channel, allpass], audio[channel], before.diffusion, now.diffusion)
    apply_pan(audio, state.controls)


def _delay(setup: Setup, frames: int) -> np.ndarray:
    return np.array((delay_line(setup, frames), frames), _DELAY)


class Reverb(TonedEffect):
    """The sound of a room."""

    kernel = process
    has_tail = True
    comb_frames: ClassVar[tuple[int, ...]] = _COMB_FRAMES
    allpass_frames: ClassVar[tuple[int, ...]] = (225, 341, 441, 556)
    right_extra_frames: ClassVar[int] = 23

    type: Literal["reverb"] = "reverb"
    mix: float = inherited(Effect, "mix", 0.25)
    time_s: float = number(2, 0.03, 60, "Time to fall by 60 dB.", "Time", SECONDS.over(0.1, 20, "log"), front=True)
    size: float = number(
        1, 0.1, 100, "Scales the distance between reflections, but not the time.", "Size", RATIO, baked=True, front=True
    )
    room: Literal["tuned", "random"] = setting(
        "tuned", "Reflections that are spread evenly, or drawn from the seed.", "Room"
    )
    predelay_ms: float = number(
        10, 0, 2500, "A gap before the reverb begins.", "Pre-delay", MILLISECONDS, baked=True, front=True
    )
    predelay_feedback: float = number(
        0, 0, 0.995, "Repeats the input at each `predelay_ms`.", "Pre-delay feedback", SHARE
    )
    treble_ratio: float = number(
        0.8, 0.01, 1, "The decay time at 8 kHz, as a share of `time_s`.", "Treble ratio", SHARE
    )
    damping_hz: float | None = number(
        None, 1, 1e6, "A further low-pass at every reflection, whatever the time.", "Damping", AUDIO_HZ.over(200, 20000)
    )
    diffusion: float | None = number(
        None,
        0,
        0.9,
        "How much each reflection is smeared. If absent 0.7, or less where that would outlast `time_s`.",
        "Diffusion",
        SHARE,
    )
    bandwidth_cents: float | None = number(
        None,
        0,
        200,
        "Detunes many copies of the input, for a lush tail. Narrow widths lose bass.",
        "Bandwidth",
        CENTS.over(0, 200, "square"),
        baked=True,
    )
    highpass_hz: float | None = inherited(TonedEffect, "highpass_hz", 40)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if self.predelay_ms == 0:
            yield Inactive("predelay_feedback", "Needs a pre-delay")

    def patch(self, setup: Setup) -> np.ndarray:
        trips = sum(1 / frames for frames in self.comb_frames) / sum(1 / frames for frames in _COMB_FRAMES)
        numbers = pack(
            self,
            _NUMBERS,
            level=_LEVEL * math.sqrt(self.size / trips),  # each trip through a comb adds power
            damping_hz=self.damping_hz or 0,
            diffusion=_AUTOMATIC if self.diffusion is None else self.diffusion,
            sample_rate=setup.sample_rate,
        )
        return pack(self, _PATCH, numbers=numbers, tone=pack_bands(self.tone()))

    def state(self, setup: Setup) -> np.ndarray:
        predelay_frames = whole_frames(setup, self.predelay_ms / 1000)
        delays = np.zeros(_STATE["delays"].shape, _DELAY)
        for place, frames in np.ndenumerate(self._lengths(setup)):
            delays[place] = _delay(setup, int(frames))
        return pack(
            self,
            _STATE,
            controls=following(setup, _CONTROLS),
            predelay=_delay(setup, predelay_frames and max(predelay_frames, LANES)),
            taps=(0, 0) if self.bandwidth_cents is None else setup.span(drifting_taps(setup, self.bandwidth_cents)),
            tone=band_states(setup, self.tone()),
            combs=len(self.comb_frames),
            allpasses=len(self.allpass_frames),
            delays=delays,
            comb_outputs=setup.memory(len(self.comb_frames), _OUTPUTS),
        )

    def longest_silence_s(self) -> float:
        return self.predelay_ms / 1000 + self.size * _RANDOM_TO[0] / REFERENCE_RATE + 0.05

    def _lengths(self, setup: Setup) -> np.ndarray:
        """In frames, for each channel: the combs, then the all-passes."""
        counts = len(self.comb_frames), len(self.allpass_frames)
        bases = np.array([self.comb_frames + self.allpass_frames] * 2)
        if self.room == "random":
            bases = setup.random().integers(np.repeat(_RANDOM_FROM, counts), np.repeat(_RANDOM_TO, counts), bases.shape)
        # The right channel's are longer. One comb and one all-pass stay alike, which gives the image a centre.
        extras = [self.right_extra_frames * (index > 0) for count in counts for index in range(count)]
        lengths = np.floor(bases * self.size + np.outer((0, 1), extras))
        return np.maximum(np.rint(lengths * (setup.sample_rate / REFERENCE_RATE)), LANES).astype(int)
