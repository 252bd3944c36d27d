"""How alike two presets are in spectrum and envelope, whatever their levels."""

import itertools

import numpy as np

from benchmarks.bank.levels import frame_power, power_db
from benchmarks.bank.spectra import Spectrum
from benchmarks.bank.takes import RATE, Player

NEARLY_THE_SAME_DB = 3.0

_KEY = 60  # the same for all, or one template would pass as a violin and a cello
_HOLD_S, _TAIL_S = 1.5, 1.0
_ATTACK_FRAMES = RATE // 4
_SLICES_S = (0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.6, 1, 1.5, 1.6, 1.8, 2.1, 2.5)
_RANGE_DB = 45  # what lies further below the strongest is masked

Fingerprint = tuple[np.ndarray, np.ndarray]  # spectrum and envelope, in dB above what is masked


def fingerprint(player: Player) -> Fingerprint:
    return fingerprint_of(player.take(_KEY, hold_s=_HOLD_S, tail_s=_TAIL_S).audio)


def fingerprint_of(audio: np.ndarray) -> Fingerprint:
    """Thirds of an octave in the attack and after it, and the level in slices of time that reach into the release."""
    frames = round(_SLICES_S[-1] * RATE)
    audio = np.pad(audio[:frames], ((0, max(frames - len(audio), 0)), (0, 0)))
    bands = np.concatenate([Spectrum(piece).bands() for piece in np.split(audio, [_ATTACK_FRAMES])])
    power = frame_power(audio)
    slices = [power[round(start * RATE) : round(end * RATE)].mean() for start, end in itertools.pairwise(_SLICES_S)]
    return _unmasked(bands), _unmasked(np.array(slices))


def _unmasked(power: np.ndarray) -> np.ndarray:
    levels = power_db(power)
    return np.maximum(levels - levels.max() + _RANGE_DB, 0)


def distance_db(one: Fingerprint, other: Fingerprint) -> float:
    """The RMS differences of spectrum and of envelope, where either sounds, added as powers."""
    return float(np.sqrt(sum(np.var((a - b)[a + b > 0]) for a, b in zip(one, other, strict=True))))
