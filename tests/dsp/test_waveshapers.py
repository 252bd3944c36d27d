from typing import get_args

import numpy as np
import pytest

from dsp.waveshapers import Shaper, ShaperType, shape_samples

X = np.linspace(-1.5, 1.5, 1001) + 1e-4

# At a drive of 0.5, in plain formulas.
CURVES = {
    "arctangent": np.arctan(4.62441 * X) / np.arctan(4.62441),
    "asymmetric": np.sin(X * (8.1001 - 8.0001 * X)) / 1.1,
    "power": np.where(abs(2.5001 * X) < 1, 3 * (2.5001 * X - (2.5001 * X) ** 3), 0),
    "sine": np.sin(4.0001 * X),
    "quantise": np.round(X / 0.250001) * 0.250001,
    "zigzag": np.arcsin(np.sin(4.0001 * X)),
    "limiter": 4 * X.clip(-0.25, 0.25),
    "upper_limiter": 2 * X.clip(None, 0.25),
    "lower_limiter": 2 * X.clip(-0.25, None),
    "inverse_limiter": X - X.clip(-7 / 64, 7 / 64),
    "wrap": (0.995249 * X + 0.5) % 1 - 0.5,
    "asymmetric_2": np.polyval([-1, -1, 2, 0], (3.751 * X).clip(-2, 1)),
    "power_2": np.polyval([-1, 1, 0], (4.0001 * X).clip(-1, 1.618034)),
    "sigmoid": np.tanh(1.25005 * X) / np.tanh(1.25005),
    "soft_limiter": 9.75 * X / (1 + abs(9.75 * X)),
    "cubic": np.polyval([-0.5, 0, 1.5, 0], (2.668 * X).clip(-1, 1)),
    "square": np.sign(X) * np.polyval([-1, 2, 0], abs(2.668 * X).clip(0, 1)),
}


@pytest.mark.parametrize("name", get_args(ShaperType))
def test_each_curve_is_its_formula(name):
    np.testing.assert_allclose(shape_samples(Shaper(type=name, drive=0.5), X), CURVES[name], atol=2e-5)


@pytest.mark.parametrize("name", get_args(ShaperType))
@pytest.mark.parametrize("drive", [0, 1])
def test_any_input_gives_a_finite_output_and_zero_gives_zero(name, drive):
    shaped = shape_samples(Shaper(type=name, drive=drive, offset=0.7, softness=1), np.array([0, -1e6, 1e-30, 1, 1e6]))
    assert shaped[0] == 0
    assert np.isfinite(shaped).all()


@pytest.mark.parametrize("name", ["arctangent", "sine", "zigzag", "sigmoid", "quantise"])
def test_no_drive_is_a_straight_line(name):
    np.testing.assert_allclose(shape_samples(Shaper(type=name, drive=0), X), X, atol=1e-5)


def test_softness_rounds_the_limiters_corner():
    hard, soft = (shape_samples(Shaper(type="limiter", drive=0.5, softness=amount), X) for amount in (0, 0.5))
    assert abs(np.diff(soft, 2)).max() < abs(np.diff(hard, 2)).max() / 10
    np.testing.assert_allclose(soft[abs(abs(X) - 0.25) > 0.125], hard[abs(abs(X) - 0.25) > 0.125], atol=1e-6)


def test_an_offset_makes_a_curve_lopsided():
    low, high = shape_samples(Shaper(type="limiter", drive=0.5, offset=0.1), np.array([-1.0, 1.0]))
    assert (low, high) == pytest.approx((-1.4, 0.6))
