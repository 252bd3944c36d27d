import numpy as np
import pytest
from scipy.linalg import solve_toeplitz
from scipy.signal import freqz, lfilter

from dsp.analysis.envelopes import Cepstrum, Formants, Reflection, Table
from tests.sound import db

PLACES = np.linspace(0, 1, 200)
VOWEL = Formants(np.array([0.1, 0.35, 0.7]), np.array([0.03, 0.04, 0.06]), np.array([0.0, -6, -12]))


@pytest.fixture(params=[1, 2, 8, 24])
def tubes(request):
    """Five at once, of this order."""
    random = np.random.default_rng(request.param)
    return Reflection(random.uniform(-0.6, 0.6, (5, request.param)), random.uniform(-20, 20, (5, 1)))


@pytest.mark.parametrize(
    "there_and_back",
    [
        lambda tubes: tubes.all_pole().reflection(),
        lambda tubes: tubes.autocorrelation().reflection(),
        lambda tubes: tubes.all_pole().cepstrum(36).all_pole(tubes.coefficients.shape[-1]).reflection(),
    ],
    ids=["all-pole", "autocorrelation", "cepstrum"],
)
def test_exact_conversions_round_trip(tubes, there_and_back):
    back = there_and_back(tubes)
    assert back.coefficients == pytest.approx(tubes.coefficients, abs=1e-8)
    assert back.gain_db == pytest.approx(tubes.gain_db, abs=1e-8)


def test_the_exact_models_are_those_of_a_real_filter():
    tube = Reflection(np.array([-0.7, 0.5, 0.2, -0.4]), np.array([6.0]))
    gain, poles = 10 ** (6 / 20), [1, *tube.all_pole().coefficients]
    response = lfilter([gain], poles, np.eye(1, 2000)[0])
    lags = np.correlate(response, response, "full")[1999:2004]
    assert tube.autocorrelation().lags == pytest.approx(lags)
    assert -solve_toeplitz(lags[:-1], lags[1:]) == pytest.approx(poles[1:])
    for model in (tube, tube.all_pole(), tube.autocorrelation(), tube.all_pole().cepstrum(400)):
        assert model.levels_db(PLACES) == pytest.approx(db(np.abs(freqz(gain, poles, np.pi * PLACES)[1])), abs=1e-6)


@pytest.mark.parametrize(
    "approximate",
    [
        lambda table: table,
        lambda table: table.autocorrelation(40),
        lambda table: table.cepstrum(80),
        lambda table: Cepstrum.discrete(np.arange(1, 100) / 100, table.levels_db(np.arange(1, 100) / 100), 80),
    ],
    ids=["table", "autocorrelation", "cepstrum", "discrete cepstrum"],
)
def test_approximate_conversions_follow_a_vowel(approximate):
    assert approximate(VOWEL.table()).levels_db(PLACES) == pytest.approx(VOWEL.levels_db(PLACES), abs=0.6)


def test_a_formant_is_3_db_down_at_its_edges():
    formant = Formants(np.array([0.3]), np.array([0.1]), np.array([5.0]))
    assert formant.levels_db(np.array([0.25, 0.3, 0.35])) == pytest.approx([1.99, 5, 1.99], abs=0.01)


def test_formants_are_found_again_in_the_poles():
    found = VOWEL.table().autocorrelation(16).reflection().all_pole().formants(3)
    assert found.centres == pytest.approx(VOWEL.centres, abs=0.005)
    assert found.widths == pytest.approx(VOWEL.widths, rel=0.25)
    assert found.gains_db == pytest.approx(VOWEL.gains_db, abs=1)


def test_a_table_joins_its_points():
    table = Table.through(np.array([0.25, 0.75]), np.array([0.0, -20]))
    assert table.levels_db(np.array([0, 0.25, 0.5, 1])) == pytest.approx([0, 0, -10, -20])


def test_every_blend_of_reflections_is_a_stable_filter(tubes):
    others = Reflection(0.99 * np.sign(tubes.coefficients[::-1]), tubes.gain_db)
    for predictor in tubes.towards(others, 0.5).all_pole().coefficients:
        assert np.abs(np.roots([1, *predictor])).max() < 1
