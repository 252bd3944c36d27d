"""The pitch of a recording from moment to moment.

Each frame is correlated with itself, as in de Cheveigné and Kawahara's YIN. Every multiple of the period fits about
as well as the period, so the best few lags stay candidates, and the smoothest path through them is taken.
"""

import numpy as np

LOWEST_HZ, HIGHEST_HZ = 25.0, 4500.0

_RATE = 24000  # the sample rate of the analysis
_DULLED_FROM_HZ = 2500  # upper partials stray first, through stiffness, vibrato or breath
_WINDOWS = ((200.0, 0.02), (65.0, 0.042), (LOWEST_HZ, 0.11))  # down to this pitch, a frame lasts so many seconds
_CANDIDATES = 6
_FRAMES_AT_ONCE = 256
_QUIETEST = 10 ** (-55 / 10)  # a share of the loudest frame's power

# What a path gains in 10 ms, in units of periodicity.
_UNVOICED_SCORE = 0.5
_OCTAVE_DOWN_COST = 0.02
_OCTAVE_JUMP_COST = 0.5
_VOICING_COST = 0.25


def pitch_track(mono: np.ndarray, sample_rate: float, hop_s: float) -> tuple[np.ndarray, np.ndarray]:
    """The pitch in Hz, 0 where there is none, and the periodicity from 0 to 1. Frame n is centred on n * hop_s."""
    count = int(np.ceil(len(mono) / sample_rate / hop_s))
    if not count:
        return np.zeros(0), np.zeros(0)
    signal, rate = _prepared(mono, sample_rate)
    margin = round(_WINDOWS[-1][1] * rate)
    signal, centres = np.pad(signal, margin), margin + np.round(np.arange(count) * hop_s * rate).astype(int)
    batches = [_candidates(signal, centres[at : at + _FRAMES_AT_ONCE]) for at in range(0, count, _FRAMES_AT_ONCE)]
    lags, fits, powers = (np.concatenate(each) for each in zip(*batches, strict=True))
    fits[powers <= _QUIETEST * powers.max()] = 0
    path = _best_path(lags, fits, hop_s)
    chosen = np.arange(count), np.minimum(path, _CANDIDATES - 1)
    is_voiced = path < _CANDIDATES
    return np.where(is_voiced, rate / lags[chosen], 0.0), np.where(is_voiced, fits[chosen], fits.max(axis=1))


def _prepared(mono: np.ndarray, sample_rate: float) -> tuple[np.ndarray, float]:
    """Without rumble, dulled, and at very nearly the rate of the analysis, which comes with it."""
    size, new_size = (fast_size(round((len(mono) / sample_rate + 0.1) * rate)) for rate in (sample_rate, _RATE))
    spectrum = np.fft.rfft(mono - np.mean(mono, dtype=float), size)[: new_size // 2]
    hz = np.arange(len(spectrum)) * (sample_rate / size)
    spectrum *= hz**2 / (hz**2 + LOWEST_HZ**2) / (1 + (hz / _DULLED_FROM_HZ) ** 2)
    return np.fft.irfft(spectrum, new_size)[: len(mono) * new_size // size + 1], sample_rate * new_size / size


def fast_size(least: int) -> int:
    """A size of at least so many samples that the FFT is quick at."""
    return min(odd << max(-(-least // odd) - 1, 1).bit_length() for odd in (1, 3, 5, 9, 15, 25, 27, 45, 75, 81, 125))


def _likeness(signal: np.ndarray, centres: np.ndarray, size: int, lags: int) -> tuple[np.ndarray, np.ndarray]:
    """Returns each frame's correlation at each lag, which a decay does not lower, and its power."""
    frames = np.lib.stride_tricks.sliding_window_view(signal, size)[centres - size // 2]
    spectra = np.fft.rfft(frames, padded := fast_size(size + lags))
    products = np.fft.irfft(spectra.real**2 + spectra.imag**2, padded)[:, :lags]
    energies = np.cumsum(frames**2, axis=1)
    whole = energies[:, -1:]
    early, late = energies[:, : -lags - 1 : -1], whole - energies[:, :lags] + frames[:, :lags] ** 2
    return products / (np.sqrt(np.abs(early * late)) + 1e-6 * whole + 1e-30), whole[:, 0] / size


def _candidates(signal: np.ndarray, centres: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Returns each frame's best lags, how well they fit, and its power."""
    all_lags, all_fits, powers, first = [], [], [], int(_RATE / HIGHEST_HZ)
    for lowest_hz, window_s in _WINDOWS:
        last = round(_RATE / lowest_hz)
        likeness, power = _likeness(signal, centres, round(window_s * _RATE), last + 3)
        # The windows differ in where they see a peak, so their ranges overlap.
        before, at, after = (likeness[:, first + shift : last + 2 + shift] for shift in (-1, 0, 1))
        frame, column = np.nonzero((at > before) & (at >= after) & (at > 0.1))
        offset, height = _crest(before[frame, column], at[frame, column], after[frame, column])
        # Rumble is like itself at all short lags. A pitch is unlike itself in between.
        usual = np.cumsum(1 - likeness, axis=1)[frame, first + column] / (first + column)
        lags, fits = np.full(at.shape, float(last)), np.zeros(at.shape)
        lags[frame, column] = first + column + offset
        fits[frame, column] = np.clip(1 - (1 - height) / np.clip(usual, 1e-9, 1), 0, 1)
        if lowest_hz == _WINDOWS[0][0]:
            # Hiss through a resonance is like itself for a few periods. A high note still is after many.
            lasting = np.maximum(likeness[:, last // 2 :].max(axis=1, keepdims=True) + 0.05, 0)
            fits = np.where(lags < last // 2, np.minimum(fits, lasting), fits)
        all_lags.append(lags)
        all_fits.append(fits)
        powers.append(power)
        first = last - 1
    lags, fits = np.hstack(all_lags), np.hstack(all_fits)
    best = np.argpartition(-_scores(lags, fits), _CANDIDATES, axis=1)[:, :_CANDIDATES]
    return np.take_along_axis(lags, best, 1), np.take_along_axis(fits, best, 1), powers[0]


def _crest(before: np.ndarray, at: np.ndarray, after: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The place and height of the cosine through three points. A parabola would misjudge short periods."""
    step = np.arccos(np.clip((before + after) / (2 * at), -0.9, 1 - 1e-12))
    phase = np.arctan((after - before) / (2 * at * np.sin(step)))
    return np.clip(phase / step, -0.5, 0.5), at / np.cos(np.clip(phase, -0.7, 0.7))


def _scores(lags: np.ndarray, fits: np.ndarray) -> np.ndarray:
    return fits - _OCTAVE_DOWN_COST * np.log2(lags * (440 / _RATE))


def _best_path(lags: np.ndarray, fits: np.ndarray, hop_s: float) -> np.ndarray:
    """Chooses a candidate for each frame, by Viterbi's algorithm. One past the last means none."""
    scores = np.column_stack([_scores(lags, fits), np.full(len(lags), _UNVOICED_SCORE)]) * (hop_s / 0.01)
    octaves = np.log2(lags) * _OCTAVE_JUMP_COST
    costs = np.full((_CANDIDATES + 1, _CANDIDATES + 1), _VOICING_COST)
    costs[-1, -1] = 0
    totals, origins = scores[0], np.zeros(scores.shape, int)
    for frame in range(1, len(scores)):
        costs[:-1, :-1] = np.abs(octaves[frame, :, None] - octaves[frame - 1])
        reached = totals - costs
        origins[frame], totals = reached.argmax(axis=1), reached.max(axis=1) + scores[frame]
    path = np.full(len(scores), totals.argmax())
    for frame in range(len(scores) - 1, 0, -1):
        path[frame - 1] = origins[frame, path[frame]]
    return path
