"""Cuts a recording into the vocoder's snippets.

    three periods under a window -> power, averaged over one harmonic's spacing -> phases aligned -> snippet

The average leaves the spectral envelope and takes out the recording's own pitch.
"""

from dataclasses import dataclass

import numpy as np

from dsp.analysis.mono import mono_of
from dsp.analysis.periodicity import pitch_track
from dsp.data_file import AudioFile
from dsp.native.records import FLOAT
from dsp.native.setup import span_of
from engines.formant.vocoder import BAND, GUARD, SNIPPET, SNIPPETS_PER_S

LONGEST_S = 120

_RATE_HZ, _SIZE = 48000, 1024  # the rate and length of a snippet in the widest band, with both its halves
# Each band's top, and by how much its rate is lower. The spline's images of the strong low formants stay under -70 dB.
_BANDS = ((12000, 1), (6000, 1), (3000, 2), (1500, 4), (750, 8), (375, 16))
_BINS_HZ = np.fft.rfftfreq(_SIZE, 1 / _RATE_HZ)

_PERIODS = 3
_VOICE_HZ = 60, 1000  # the pitches that the window follows
_UNVOICED_HZ = 200
_VOICED = 0.3, 0.6  # the periodicities of pure noise and of a clean tone
_WHISTLED = 0.85, 0.95  # the same above a voice's pitches, where a narrow hiss is fairly periodic
_SILENCE = 10 ** (-80 / 20)
_FLOOR = 10 ** (-80 / 10)  # an envelope is floored at this share of its peak, so every key finds something to play
_LOUDEST_S = 0.2


@dataclass
class Snippets:
    snippets: np.ndarray  # SNIPPET records
    bands: np.ndarray  # BAND records
    samples: list[np.ndarray]  # which those point to


def snippet_count(recording: AudioFile) -> int:
    return recording.frames * SNIPPETS_PER_S // recording.sample_rate + 1


def snippet_bytes(recording: AudioFile) -> int:
    return snippet_count(recording) * sum(_SIZE // (2 * fewer) + 1 + GUARD for _, fewer in _BANDS) * FLOAT.itemsize


def _voicing(mono: np.ndarray, sample_rate: int, count: int) -> tuple[np.ndarray, np.ndarray]:
    """Returns the pitch to cut each snippet by, and its share of noise."""
    hz, periodicity = (np.pad(each, (0, count))[:count] for each in pitch_track(mono, sample_rate, 1 / SNIPPETS_PER_S))
    voiced, whistled = (np.interp(periodicity, ends, (0, 1)) for ends in (_VOICED, _WHISTLED))
    tone = np.where(hz > _VOICE_HZ[1], whistled, voiced) * (hz > 0)
    return np.where(tone > 0, hz.clip(*_VOICE_HZ), _UNVOICED_HZ), 1 - tone


def _envelope(mono: np.ndarray, sample_rate: int, time_s: float, hz: float) -> tuple[np.ndarray, float]:
    """The power at each of a snippet's bins, with a peak of 1, and the mean square."""
    reach = max(round(_PERIODS / 2 * sample_rate / hz), 2)
    frames = round(time_s * sample_rate) + np.arange(-reach, reach + 1)
    piece, window = mono.take(frames, mode="clip"), np.hanning(len(frames))
    piece = (piece - np.average(piece, weights=window)) * window
    size = 1 << (2 * len(piece)).bit_length()
    below = np.cumsum(np.abs(np.fft.rfft(piece, size)) ** 2)
    edges_hz = (np.arange(len(below)) + 0.5) * (sample_rate / size)
    centres_hz = np.maximum(_BINS_HZ, hz)  # a key below the recording's pitch needs a fundamental too
    power = np.interp(centres_hz + hz / 2, edges_hz, below) - np.interp(centres_hz - hz / 2, edges_hz, below)
    return np.maximum(power / max(power.max(), 1e-30), _FLOOR), float(piece @ piece / (window @ window))


def _aligned(levels: np.ndarray, size: int, top_hz: float) -> np.ndarray:
    """One band's samples: for each envelope, the wave whose partials are all cosines."""
    bins = np.arange(size // 2 + 1)
    low_pass = np.sin(np.pi / 2 * (5 * (1 - _BINS_HZ[bins] / top_hz)).clip(0, 1)) ** 2
    waves = np.fft.irfft(levels[:, bins] * (low_pass / np.sinc(bins / size) ** 4).astype(FLOAT))
    frames = np.arange(-1, size // 2)
    halves = waves[:, frames] / waves[:, :1] * np.cos(np.pi * (frames / size)) ** 2
    return np.pad(halves, ((0, 0), (0, GUARD))).astype(FLOAT, order="C")


def cut_snippets(recording: AudioFile, sample_rate: int) -> Snippets:
    """Cuts a recording into snippets for a synthesizer at `sample_rate`.

    The loudest fifth of a second gets a loudness of 1.
    """
    mono, count = mono_of(recording.read().T), snippet_count(recording)
    pitches_hz, noise = _voicing(mono, recording.sample_rate, count)
    levels, squares = np.zeros((count, len(_BINS_HZ)), FLOAT), np.zeros(count)
    for at, hz in enumerate(pitches_hz):
        power, squares[at] = _envelope(mono, recording.sample_rate, at / SNIPPETS_PER_S, hz)
        levels[at] = np.sqrt(power)

    span = min(round(_LOUDEST_S * SNIPPETS_PER_S), count)
    loudest = np.sqrt(np.convolve(squares, np.ones(span) / span).max())
    if loudest < _SILENCE:
        raise ValueError(f"{recording} holds only silence")

    samples, bands = [], []
    for top_hz, fewer in _BANDS:
        kept_hz = min(top_hz, 0.45 * sample_rate)
        samples.append(band := _aligned(levels, _SIZE // fewer, kept_hz))
        bands.append((span_of(band), band.shape[1], _RATE_HZ / fewer, kept_hz))
    snippets = np.array(list(zip(np.sqrt(squares) / loudest, noise, strict=True)), SNIPPET)
    return Snippets(snippets, np.array(bands, BAND), samples)
