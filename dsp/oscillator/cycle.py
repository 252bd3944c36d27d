"""One cycle in its two forms: 1,024 samples, and a spectrum whose bin k is harmonic k.

Both are in single precision. Its rounding leaves a faint floor under the harmonics, which a spectrum adjustment can
lift into a sheen.
"""

import numpy as np

SAMPLES = 1024
BINS = SAMPLES // 2
TOP_HARMONIC = BINS - 1

TIMES = np.arange(SAMPLES) / SAMPLES  # the samples' times, in cycles
HARMONICS = np.arange(BINS)

# Fades out the top quarter of the harmonics, so that edges ring less when they are shaped or warped.
_TAPER = np.minimum((BINS - HARMONICS) / (BINS / 4), HARMONICS > 0).astype(np.float32)


def analysed(samples: np.ndarray) -> np.ndarray:
    # numpy works in single precision only where it also scales.
    return np.fft.rfft(samples.astype(np.float32), norm="forward")[:BINS] * SAMPLES


def sampled(spectrum: np.ndarray) -> np.ndarray:
    """The cycle without its DC, at a peak of 1."""
    return normalised(np.fft.irfft(spectrum * _TAPER, SAMPLES) * SAMPLES, 1e-5)


def normalised(values: np.ndarray, floor: float = 1e-8) -> np.ndarray:
    """Scaled to a largest magnitude of 1, unless all are under `floor`."""
    peak = np.abs(values).max()
    return values / peak if peak >= floor else values
