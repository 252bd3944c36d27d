"""Loudness, and its course in time."""

import math
from functools import lru_cache

import numpy as np

from benchmarks.bank.takes import RATE, Take

TARGET_DB = -33  # leaves a song of sixteen loud parts room below the limiter
SILENCE_DB = -140

_WINDOW_FRAMES = RATE // 5
_PIECE_FRAMES = 8192
# ITU-R BS.1770 at 48 kHz: the head's shelf and the high-pass, as numerator and denominator. It adds 0.691 dB at 1 kHz.
_K_WEIGHTING = (
    ((1.53512485958697, -2.69169618940638, 1.19839281085285), (1, -1.69065929318241, 0.73248077421585)),
    ((1, -2, 1), (1, -1.99004745483398, 0.99007225036621)),
)
_K_GAIN = 10 ** (-0.691 / 20)


def power_db(power: np.ndarray | float) -> np.ndarray:
    return 10 * np.log10(np.maximum(power, 10 ** (SILENCE_DB / 10)))


def frame_power(audio: np.ndarray) -> np.ndarray:
    return (np.square(audio[:, 0], dtype=float) + np.square(audio[:, 1], dtype=float)) / 2


def rms_db(audio: np.ndarray) -> float:
    return float(power_db(frame_power(audio).mean()))


def peak_db(audio: np.ndarray) -> float:
    return float(power_db(float(np.abs(audio).max()) ** 2))


def envelope_db(audio: np.ndarray, window_frames: int, step_frames: int = RATE // 1000) -> np.ndarray:
    """The level of the window that starts at each step."""
    energy = np.concatenate([[0], np.cumsum(frame_power(audio))])
    starts = np.arange(0, len(audio), step_frames)
    return power_db((energy[np.minimum(starts + window_frames, len(audio))] - energy[starts]) / window_frames)


def loudest_db(audio: np.ndarray) -> float:
    """The RMS of the loudest 200 ms."""
    return float(envelope_db(audio, _WINDOW_FRAMES).max())


def k_weighted(audio: np.ndarray) -> np.ndarray:
    """As the ear weighs it: less bass, 3 dB more treble, and 1 kHz as it was."""
    size = (len(audio) // _PIECE_FRAMES + 2) * _PIECE_FRAMES  # with room for the filter to ring out
    return np.fft.irfft(np.fft.rfft(audio.T, size) * k_response(size), size).T[: len(audio)]


@lru_cache(4)
def k_response(size: int) -> np.ndarray:
    z = np.exp(2j * np.pi * np.fft.rfftfreq(size))
    stages = (np.polyval(top, z) / np.polyval(bottom, z) for top, bottom in _K_WEIGHTING)
    return (_K_GAIN * math.prod(stages)).astype(np.complex64)


def integrated_lufs(audio: np.ndarray) -> float:
    """ITU-R BS.1770's loudness of a piece: blocks of 400 ms, less the silent ones and those 10 dB below the rest."""
    step = 30 * _PIECE_FRAMES  # with its padding a power of two, which is quick
    pieces = np.split(audio, range(step, len(audio), step))
    weighted = np.concatenate([k_weighted(piece) for piece in pieces])
    powers = 2 * 10 ** (envelope_db(weighted, 2 * _WINDOW_FRAMES, RATE // 10) / 10)  # the channels add up
    powers = powers[powers > 1e-7]
    return float(power_db(powers[powers > powers.mean() / 10].mean())) if len(powers) else -math.inf


def attack_s(take: Take) -> float:
    """Until the level is within 3 dB of its highest. A slow attack takes a window that evens out beats."""

    def reached_s(window_s: float) -> float:
        levels = envelope_db(take.held, round(window_s * RATE))
        return int(np.argmax(levels > levels.max() - 3)) / 1000 + window_s / 2

    quick_s = reached_s(max(1 / take.hz, 0.002))
    return quick_s if quick_s < 0.1 else min(quick_s, reached_s(0.1))


def decay_db_per_s(take: Take) -> float:
    """The slope from the highest level until 40 dB below it, or the key's release."""
    levels = envelope_db(take.held, RATE // 50)[:-20]
    falling = levels[levels.argmax() :]
    falling = falling[: np.flatnonzero(falling > falling[0] - 40)[-1] + 2]
    return float(-1000 * np.polyfit(np.arange(len(falling)), falling, 1)[0]) if len(falling) > 2 else 0.0


def fall_db(take: Take) -> float:
    """From the loudest 200 ms to the loudest of the last held second, so that a trough of beats is not a decay."""
    return loudest_db(take.held) - loudest_db(take.held[-RATE:])


def release_s(take: Take) -> float:
    """From the key's release until the level is 40 dB lower. NaN if the note has died by then."""
    before_db = rms_db(take.held[-RATE // 10 :])
    if before_db < loudest_db(take.held) - 50 or len(take.audio) == take.held_frames:
        return math.nan
    above = np.flatnonzero(envelope_db(take.audio[take.held_frames :], RATE // 100) > before_db - 40)
    return float(above.max(initial=0)) / 1000
