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
from dsp.params import inherited, number, pack, setting
from dsp.quantum import QUANTUM, ramp, scale_ramped
from dsp.waveshapers import CURVE, Shaper, shape
from effects.common.bands import BANDS, TonedEffect, band_states, pack_bands, run_bands
from effects.common.controls import controls, crossfade, follower, following, glide
from effects.common.stereo import apply_cross, apply_pan, mix_to_left
from effects.effect import EFFECT_BLOCK, Effect

_OVERSAMPLED = (FLOAT, OVERSAMPLING * QUANTUM)

_CONTROLS = controls("left", "right", "cross", "output", "dry")
_SHAPER = controls(curve=CURVE)  # crossfaded: halfway between two curves' constants can be far louder than either
_PATCH = record(controls=_CONTROLS, shaper=_SHAPER, tone=BANDS, stereo=INT, antialias=INT, tone_first=INT)
_RESAMPLER = record(up=UPSAMPLER, down=DOWNSAMPLER)
_STATE = record(
    controls=follower(_CONTROLS),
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


@kernel(_PATCH, _STATE, EFFECT_BLOCK)
def process(patch: Record, state: Record, block: Record) -> None:
    glide(patch.controls, state.controls)
    fade = crossfade(patch.shaper, state.shaper)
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
    shaper: Shaper = setting(Shaper.model_construct(), "The curve, and how hard it is driven.")
    input_db: float = number(0, -60, 60, "Gain before the curve.")
    output_db: float = number(-14, -60, 60, "Gain of the distorted signal, which can otherwise reach full scale.")
    antialias: bool = setting(True, "Keeps harmonics from folding back out of tune, for a delay of 32 frames.")
    stereo: bool = setting(True, "If false, the channels are summed first, and `pan` only weights them.")
    cross: float = number(0, 0, 1, "Share that each side takes from the other's output.")
    invert: bool = setting(False, "Turns the wave upside down before the curve.")
    tone_first: bool = setting(False, "Puts the low-pass and high-pass before the curve instead of after it.")
    lowpass_hz: float | None = inherited(TonedEffect, "lowpass_hz", None)
    highpass_hz: float | None = inherited(TonedEffect, "highpass_hz", 10)

    def outer_mix(self) -> float:
        return 1 if self.antialias and self.route != "dry_out" else self.mix

    def patch(self, setup: Setup) -> np.ndarray:
        input_gain = 10 ** (self.input_db / 20) * (-1 if self.invert else 1)
        dry = self.outer_mix() - self.mix
        output = (1 - dry) * 10 ** (self.output_db / 20)
        return pack(
            self,
            _PATCH,
            controls=pack(self, _CONTROLS, **self.pan_gains(input_gain), output=output, dry=dry),
            shaper=pack(self, _SHAPER, curve=self.shaper.curve()),
            tone=pack_bands(setup, self.tone()),
        )

    def state(self, setup: Setup) -> np.ndarray:
        patch = self.patch(setup)
        return pack(
            self,
            _STATE,
            controls=following(setup, patch["controls"]),
            shaper=following(setup, patch["shaper"], time_s=0.02),
            tone=band_states(setup, self.tone()),
            resamplers=setup.memory(2, _RESAMPLER),
            dry_lines=np.array([delay_line(setup, 2 * LATENCY_FRAMES + QUANTUM) for _ in "LR"]),
        )
