"""What a layer plays without a file."""

import numpy as np

RATE, PERIOD = 44100, 200
_PERIODS = 160


def built_in_tone() -> np.ndarray:
    """Like an electric piano's tine that never dies away: a bright start that settles into a few harmonics.

    It has one channel, and its last period loops.
    """
    cycles, numbers = np.arange(PERIOD * _PERIODS) / PERIOD, np.arange(1, 25)[:, None]
    brightness = np.maximum(1 - cycles / (_PERIODS - 1), 0) ** 3
    levels = np.exp((1 - numbers) * (0.45 - 0.35 * brightness)) / numbers
    audio = (levels * np.sin(2 * np.pi * numbers * cycles)).sum(axis=0) / np.linalg.norm(levels, axis=0)
    return 0.1 * audio[None].astype(np.float32)
