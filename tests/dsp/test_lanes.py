import numpy as np
import pytest

from dsp.native.setup import Setup
from tests.dsp import probes

VALUES = np.random.default_rng(1).uniform(-20, 20, probes.COUNT).astype(np.float32)
TABLE = np.random.default_rng(2).uniform(-1, 1, 24).astype(np.float32)
X, AT = VALUES.astype(float), np.abs(VALUES).astype(int)
EXPECTED = {
    "exp2": 2**X,
    "log2": np.log2(abs(X)),
    "sin_cycles": np.sin(2 * np.pi * X),
    "cos_cycles": np.cos(2 * np.pi * X),
    "atan": np.arctan(X),
    "running_total": X.reshape(-1, 8).cumsum(axis=1).ravel(),
    "pair": TABLE[AT] - 2 * TABLE[AT + 1],
    "four": sum((n + 1) * TABLE[AT + n] for n in range(4)),
}
NOTHING = np.zeros((), probes.NOTHING)


@pytest.mark.parametrize("name", probes.FUNCTIONS)
def test_lane_functions_agree_with_numpy(name):
    setup = Setup(48000)
    results = np.zeros((), probes.OUTPUT)
    probes.evaluate(np.array((VALUES, setup.span(TABLE)), probes.INPUT), NOTHING, results)
    np.testing.assert_allclose(results[name], EXPECTED[name], rtol=1e-6, atol=1e-5 if "total" in name else 1e-6)


def test_transpose_swaps_rows_and_columns():
    squares = np.zeros((), probes.SQUARES)
    squares["source"] = np.arange(128).reshape(8, 16)
    probes.swap_axes(NOTHING, NOTHING, squares)
    np.testing.assert_array_equal(squares["target"], squares["source"].T)
