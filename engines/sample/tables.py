"""What the kernels read: a clip's copies and marks, and the sincs."""

import functools
import math

import numpy as np

from dsp.analysis.mono import mono_of
from dsp.analysis.periodicity import fast_size
from dsp.lanes import LANES
from dsp.native.records import FLOAT
from dsp.native.setup import Setup, aligned_zeros
from dsp.quantum import QUANTUM
from engines.common.source import LAYER_RMS, SOURCE_RMS
from engines.sample.clip import Clip
from engines.sample.marks import close_loop, pitch_marks
from engines.sample.psola import REACH_S
from engines.sample.reading import COPY, OCTAVES, PADDING, PHASES, SINC, SINCS_PER_OCTAVE
from engines.sample.records import MARK, ZONE

# Flat up to 0.4 of the rate, and 80 dB down from half of it.
_TAPS, _KAISER_BETA, _CUTOFF, _FLAT_UP_TO = 48, 7.9, 0.45, 0.4
_DENSE_DESIGN = 16, 0.5, 11.0  # taps, cutoff and beta: the images of a dense copy lie far above its sound
_LOUDNESS_S = 0.1
_HIGHEST_PEAK = 6 * SOURCE_RMS  # a click has little power, and must not clip for that
_AFTER = 2 * PADDING + 2 * QUANTUM  # samples of a copy past the end: a reader's margin, its sinc and its quantum


def _weights(taps: int, cutoff: float, beta: float) -> np.ndarray:
    distances = np.arange(taps) - (taps // 2 - 1) - np.linspace(0, 1, PHASES + 1)[:, None]
    sinc = np.sinc(2 * cutoff * distances) * (np.i0(beta * np.sqrt(1 - (2 * distances / taps) ** 2)) - 1)
    weights = aligned_zeros(sinc.size, FLOAT)
    weights[:] = (sinc / sinc.sum(axis=1, keepdims=True)).ravel()
    return weights


@functools.cache
def _sincs() -> tuple[np.ndarray, Setup]:
    owner, stretches = Setup(0), 2 ** np.linspace(0, 1, SINCS_PER_OCTAVE + 1)
    designs = [(LANES * math.ceil(_TAPS * each / LANES), _CUTOFF / each, _KAISER_BETA) for each in stretches]
    return np.array([(owner.span(_weights(*each)), each[0]) for each in (*designs, _DENSE_DESIGN)], SINC), owner


def sincs() -> np.ndarray:
    """SINC records for speeds from 1 to 2, and then for a dense copy. They last as long as the process."""
    return _sincs()[0]


def copy_bytes(frames: int, channels: int, *, is_psola: bool) -> int:
    return (4 if is_psola else 2) * (frames + 2**15) * min(channels, 2) * FLOAT.itemsize


class Sample:
    """One clip, ready to play. It owns all that its `record`, a ZONE, points to."""

    def __init__(self, clip: Clip, *, is_psola: bool) -> None:
        self._owner = owner = Setup(clip.rate)
        length, reach = clip.audio.shape[1], round(2 * REACH_S * clip.rate)
        self.length_s, self.root_hz = length / clip.rate, clip.root_hz
        self.normal_gain = _normal_gain(clip)
        copies = [(owner.span(copy[0]), owner.span(copy[-1])) for copy in _copies(clip, length + reach, is_psola)]
        marks = _marks(clip) if is_psola else np.zeros(0, MARK)
        periods = marks["period"][marks["period"] > 0]
        self.record = np.zeros((), ZONE)
        for name, value in {
            "copies": owner.span(np.array(copies, COPY)),
            "marks": owner.span(marks),
            "rate": clip.rate,
            "root_hz": clip.root_hz,
            "usual_period": _usual_period(clip, periods),
            "end": length,
            "loop_length": clip.loop_length,
        }.items():
            self.record[name] = value

    def gain(self, *, is_normalized: bool) -> float:
        return self.normal_gain if is_normalized else SOURCE_RMS / LAYER_RMS


def _marks(clip: Clip) -> np.ndarray:
    """A clip's pitch marks. They go on past where the playhead turns back, as the last ones are less exact."""
    marks = pitch_marks(mono_of(clip.continued(round(3 * REACH_S * clip.rate) * bool(clip.loop_length))), clip.rate)
    if clip.loop_length:
        close_loop(marks, clip.audio.shape[1] + REACH_S * clip.rate, clip.loop_length)
    return marks


def _usual_period(clip: Clip, periods: np.ndarray) -> float:
    """The root's, so that a flattened pitch is the key's, in the octave that the marks are in."""
    median = float(np.quantile(periods, 0.5, weights=periods, method="inverted_cdf")) if len(periods) else 1.0
    if not clip.root_hz:
        return median
    root_period = clip.rate / clip.root_hz
    return root_period * 2.0 ** round(math.log2(median / root_period))


def _normal_gain(clip: Clip) -> float:
    size = round(_LOUDNESS_S * clip.rate)
    energies = np.cumsum(np.append(0, np.square(clip.continued(size), dtype=float).mean(axis=0)))
    power = (energies[size:] - energies[:-size]).max() / size
    return min(SOURCE_RMS / math.sqrt(power + 1e-20), _HIGHEST_PEAK / (float(np.abs(clip.audio).max()) + 1e-10))


def _copies(clip: Clip, frames: int, has_dense: bool) -> list[np.ndarray]:
    """The clip at each octave's rate, and perhaps at twice its own, with PADDING samples before frame 0."""
    coarsest = 2 ** (OCTAVES - 1)
    audio = clip.continued(frames - clip.audio.shape[1] + (_AFTER + PADDING) * coarsest)
    size = coarsest * fast_size(audio.shape[1] // coarsest + 2 * PADDING)
    spectrum = np.fft.rfft(audio, size)
    copies = [np.pad(audio[:, : frames + _AFTER], ((0, 0), (PADDING, 0)))]
    for scale in [0.5**octave for octave in range(1, OCTAVES)] + [2] * has_dense:
        count = int(size * scale)
        edge = np.clip((np.fft.rfftfreq(min(count, size)) - _FLAT_UP_TO) / (0.5 - _FLAT_UP_TO), 0, 1)
        gains = (np.cos(np.pi / 2 * edge) ** 2 * scale).astype(FLOAT)
        copy = np.fft.irfft(spectrum[:, : len(gains)] * gains, count)
        copies.append(np.hstack([copy[:, -PADDING:], copy[:, : int(frames * scale) + _AFTER]], dtype=FLOAT))
    return [np.ascontiguousarray(copy) for copy in copies]
