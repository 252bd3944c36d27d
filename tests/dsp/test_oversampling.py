import numpy as np
import pytest

from dsp.native.kernel import kernel
from dsp.native.records import FLOAT, record
from dsp.oversampling import DOWNSAMPLER, LATENCY_FRAMES, OVERSAMPLING, UPSAMPLER, downsample, upsample
from dsp.quantum import QUANTUM

QUANTA = 8
SLOW, FAST = (FLOAT, (QUANTA, QUANTUM)), (FLOAT, (QUANTA, OVERSAMPLING * QUANTUM))
SIGNALS = record(slow=SLOW, fast=FAST)
STATE = record(up=UPSAMPLER, down=DOWNSAMPLER)
FRAMES = {"slow": np.arange(QUANTA * QUANTUM), "fast": np.arange(QUANTA * QUANTUM * OVERSAMPLING) / OVERSAMPLING}


@kernel(SIGNALS, STATE, SIGNALS)
def resample(given, state, results):
    for index in range(QUANTA):
        upsample(state.up, given.slow[index], results.fast[index])
        downsample(state.down, given.fast[index], results.slow[index])


def resampled(cycles, result):
    """Of a cosine with that many cycles in a frame, after the filters have filled."""
    given, results = np.zeros((), SIGNALS), np.zeros((), SIGNALS)
    for name, frames in FRAMES.items():
        given[name] = np.cos(2 * np.pi * cycles * frames).reshape(QUANTA, -1)
    resample(given, np.zeros((), STATE), results)
    return results[result][1:].ravel()


@pytest.mark.parametrize("result", ["slow", "fast"])
@pytest.mark.parametrize("cycles", [0, 0.01, 0.2, 0.33, 0.4])
def test_the_audible_band_is_only_delayed(cycles, result):
    frames = FRAMES[result][FRAMES[result] >= QUANTUM]
    expected = np.cos(2 * np.pi * cycles * (frames - LATENCY_FRAMES))
    np.testing.assert_allclose(resampled(cycles, result), expected, atol=5e-4)


def test_what_would_fold_into_it_is_70_db_down():
    assert max(abs(resampled(cycles, "slow")).max() for cycles in np.r_[0.6:1.4:0.01, 1.6:2:0.01]) < 10 ** (-70 / 20)
