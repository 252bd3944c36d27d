"""Distortion: a waveshaper, at four times the sample rate so that its harmonics do not fold back.

input -> gain, pan -> mono sum -> (tone) -> upsample -> shaper -> downsample -> (tone) -> cross -> gain
"""

from typing import Literal

import numpy as np

from dsp.delay_line import DELAY_LINE, Tape, advance, delay_line, read, write
from dsp.lanes import LANES, lane_numbers, load, store
from dsp.native.kernel import inlined, kernel, routine
from dsp.native.records import FLOAT, INT, SPAN, Array, Record, items, record
from dsp.native.setup import Setup
from dsp.oversampling import DOWNSAMPLER, LATENCY_FRAMES, OVERSAMPLING, UPSAMPLER, downsample, upsample
from dsp.params import Inactive, Reasons, inherited, layout, number, pack, setting
from dsp.quantum import QUANTUM, ramp, scale_ramped
from dsp.scales import FADER_DB, GAIN_DB, SHARE
from dsp.waveshapers import CURVE, Shaper, design_curve, shape
from effects.common.bands import BANDS, TonedEffect, band_states, pack_bands, run_bands
from effects.common.controls import controls, crossfade, follower, following, glide, has_changed, last_seen
from effects.common.stereo import aim_pan, apply_cross, apply_pan, mix_to_left
from effects.effect import EFFECT_BLOCK, Effect

_OVERSAMPLED = (FLOAT, OVERSAMPLING * QUANTUM)

_NUMBERS = controls("pan", "cross", "input_db", "output_db", "inner_mix", invert=INT, shaper=layout(Shaper))
_CONTROLS = controls("left", "right", "cross", "output", "dry")
_SHAPER = controls(curve=CURVE)  # crossfaded: halfway between two curves' constants can be far louder than either
_PATCH = record(numbers=_NUMBERS, tone=BANDS, stereo=INT, antialias=INT, tone_first=INT)
_RESAMPLER = record(up=UPSAMPLER, down=DOWNSAMPLER)
_STATE = record(
    seen=last_seen(_NUMBERS),
    goal=_CONTROLS,
    controls=follower(_CONTROLS),
    shaper_goal=_SHAPER,
    shaper=follower(_SHAPER),
    tone=SPAN,
    resamplers=SPAN,
    dry_lines=(DELAY_LINE, 2),
    oversampled=_OVERSAMPLED,
    fading=_OVERSAMPLED,
)


@routine
def _shape(state: Record, row: Array, fade: tuple[float, float]) -> None:
    start, end = fade
    if start < 1:
        shape(state.shaper.before.curve, row, state.fading, len(row))
    shape(state.shaper.now.curve, row, row, len(row))
    if start < 1:
        for at in range(0, len(row), LANES):
            old, share = load(state.fading, at), start + (lane_numbers() + at) * ((end - start) / len(row))
            store(row, at, old + (load(row, at) - old) * share)


@inlined
def _mix_in_dry(state: Record, tape: Tape, row: Array) -> None:
    """Delayed like the resampled signal; their mix would be a comb filter otherwise."""
    start, end = state.controls.before.dry, state.controls.now.dry
    for frame in range(0, QUANTUM, LANES):
        store(row, frame, load(row, frame) + read(tape, frame, 2 * LATENCY_FRAMES) * ramp(start, end, frame))


@routine
def _derive(numbers: Record, state: Record) -> None:
    goal, input_gain = state.goal, 10 ** (numbers.input_db / 20)
    aim_pan(goal, numbers.pan, -input_gain if numbers.invert else input_gain)
    goal.cross, goal.dry = numbers.cross, 1 - numbers.inner_mix
    goal.output = numbers.inner_mix * 10 ** (numbers.output_db / 20)
    design_curve(numbers.shaper, state.shaper_goal.curve)


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    if has_changed(patch.numbers, state.seen):
        _derive(patch.numbers, state)
    glide(state.goal, state.controls)
    fade = crossfade(state.shaper_goal, state.shaper)
    audio, channels = block.audio, 2 if patch.stereo else 1
    dry_tapes = advance(state.dry_lines[0]), advance(state.dry_lines[1])
    for channel in range(2):
        for frame in range(0, QUANTUM, LANES):
            write(dry_tapes[channel], frame, load(audio, (channel, frame)))
    apply_pan(audio, state.controls)
    if not patch.stereo:
        mix_to_left(audio)
    if patch.tone_first:
        run_bands(patch.tone, state.tone, audio, channels)
    for channel in range(channels):
        if patch.antialias:
            resampler = items(state.resamplers, _RESAMPLER)[channel]
            upsample(resampler.up, audio[channel], state.oversampled)
            _shape(state, state.oversampled, fade)
            downsample(resampler.down, state.oversampled, audio[channel])
        else:
            _shape(state, audio[channel], fade)
    if not patch.tone_first:
        run_bands(patch.tone, state.tone, audio, channels)
    start, end = state.controls.before.output, state.controls.now.output
    scale_ramped(audio[1], audio[channels - 1], start, end)
    scale_ramped(audio[0], audio[0], start, end)
    apply_cross(audio, state.controls)
    if state.controls.before.dry or state.controls.now.dry:
        for channel in range(2):
            _mix_in_dry(state, dry_tapes[channel], audio[channel])


class Distortion(TonedEffect):
    """Anything from warmth to fuzz. The louder its input, the harder it distorts."""

    kernel = process

    type: Literal["distortion"] = "distortion"
    mix: float = inherited(Effect, "mix", 1)
    shaper: Shaper = setting(Shaper.model_construct(), "The curve, and how hard it is driven.", "Shaper", front=True)
    input_db: float = number(0, -60, 60, "Gain before the curve.", "Input", GAIN_DB, front=True)
    output_db: float = number(
        -14,
        -60,
        60,
        "Gain of the distorted signal, which can otherwise reach full scale.",
        "Output",
        FADER_DB,
        front=True,
    )
    antialias: bool = setting(
        True, "Keeps harmonics from folding back out of tune, for a delay of 32 frames.", "Anti-alias"
    )
    stereo: bool = setting(True, "If false, the channels are summed first, and `pan` only weights them.", "Stereo")
    cross: float = number(0, 0, 1, "Share that each side takes from the other's output.", "Cross", SHARE)
    invert: bool = setting(False, "Turns the wave upside down before the curve.", "Invert")
    tone_first: bool = setting(
        False, "Puts the low-pass and high-pass before the curve instead of after it.", "Tone first"
    )
    lowpass_hz: float | None = inherited(TonedEffect, "lowpass_hz", None)
    highpass_hz: float | None = inherited(TonedEffect, "highpass_hz", 10)

    def inactive(self) -> Reasons:
        yield from super().inactive()
        if not self.tone():
            yield Inactive("tone_first", "Needs a low-pass or a high-pass")
        if not self.stereo:
            yield Inactive("cross", "Needs Stereo")

    def _mixes_itself(self) -> bool:
        return self.antialias and self.route != "dry_out"

    def outer_mix(self) -> float:
        return 1 if self._mixes_itself() else self.mix

    def patch(self, setup: Setup) -> np.ndarray:
        shaper, inner_mix = pack(self.shaper, _NUMBERS["shaper"]), self.mix if self._mixes_itself() else 1
        numbers = pack(self, _NUMBERS, shaper=shaper, inner_mix=inner_mix)
        return pack(self, _PATCH, numbers=numbers, tone=pack_bands(self.tone()))

    def state(self, setup: Setup) -> np.ndarray:
        return pack(
            self,
            _STATE,
            controls=following(setup, _CONTROLS),
            shaper=following(setup, _SHAPER, time_s=0.02),
            tone=band_states(setup, self.tone()),
            resamplers=setup.memory(2, _RESAMPLER),
            dry_lines=np.array([delay_line(setup, 2 * LATENCY_FRAMES + QUANTUM) for _ in "LR"]),
        )
