"""Rate conversion, for a device that comes back at another rate: the synthesizer carries on with all that it holds.

A Kaiser-windowed sinc, tabulated at many fractions of a frame and interpolated between them.
"""

import math

import numpy as np

from dsp.native.kernel import routine
from dsp.native.records import DOUBLE, FLOAT, LONG, SPAN, Array, Record, call, items, record
from dsp.native.setup import Setup

_TAPS = 64  # at the lower of the two rates
_PHASES = 256
_KAISER_BETA = 9.0
_CUTOFF = 0.95  # of the lower Nyquist frequency, at -6 dB

RESAMPLER = record(
    step=DOUBLE,  # frames in for each frame out
    phase=DOUBLE,
    table=SPAN,  # empty if the rates are the same
    weights=SPAN,  # one for each tap
    history=SPAN,  # a loop of interleaved frames, held twice so that the taps never wrap
    oldest=LONG,
)


def prepare_resampler(resampler: np.ndarray, setup: Setup, device_rate: int, channels: int) -> None:
    resampler["step"] = step = setup.sample_rate / device_rate
    if step == 1:
        return
    half = math.ceil(_TAPS / 2 * max(step, 1))
    offsets = np.arange(1 - half, half + 1) - np.arange(_PHASES + 1)[:, np.newaxis] / _PHASES
    table = np.sinc(offsets * _CUTOFF / max(step, 1)) * np.i0(_KAISER_BETA * np.sqrt(1 - (offsets / half) ** 2))
    resampler["table"] = setup.span((table / table.sum(axis=1, keepdims=True)).astype(FLOAT).ravel())
    resampler["weights"] = setup.zeros(2 * half, FLOAT)
    resampler["history"] = setup.zeros(4 * half * channels, FLOAT)


@routine
def resample(resampler: Record, render_kernel: int, mixer: int, request: Record, audio: Array) -> None:
    """Fills interleaved `audio`, and has the renderer make each frame as it is needed."""
    table, weights = items(resampler.table, FLOAT), items(resampler.weights, FLOAT)
    history, taps, channels = items(resampler.history, FLOAT), len(weights), request.channels
    request.audio.count = channels
    for frame in range(len(audio) // channels):
        resampler.phase += resampler.step
        while resampler.phase >= 1:
            newest = resampler.oldest * channels
            request.audio.address = resampler.history.address + 4 * newest
            call(render_kernel, mixer, 0, request)
            for channel in range(channels):
                history[newest + taps * channels + channel] = history[newest + channel]
            resampler.oldest = (resampler.oldest + 1) % taps
            resampler.phase -= 1
        row, oldest = int(resampler.phase * _PHASES), resampler.oldest
        between = resampler.phase * _PHASES - row
        for tap in range(taps):
            weight = table[row * taps + tap]
            weights[tap] = weight + between * (table[(row + 1) * taps + tap] - weight)
        for channel in range(channels):
            total = 0.0
            for tap in range(taps):
                total += weights[tap] * history[(oldest + tap) * channels + channel]
            audio[frame * channels + channel] = total
