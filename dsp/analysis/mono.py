"""One channel to analyse, from a recording that may have several."""

import numpy as np

_LEAST_SHARE = 0.1  # the share of the channels' power that their mean must keep


def mono_of(audio: np.ndarray) -> np.ndarray:
    """Mixes (channels, frames) down to their mean, or to the loudest channel if they mostly cancel."""
    middle, powers = audio.mean(axis=0, dtype=float), audio.var(axis=1, dtype=float)
    return middle if middle.var() >= _LEAST_SHARE * powers.mean() else audio[powers.argmax()].astype(float)
