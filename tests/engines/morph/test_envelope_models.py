"""The paper's models of a spectral envelope, as they shape a sound and carry one into another."""

import numpy as np
import pytest
from scipy.signal import freqz

from tests.engines.morph.made_up import RANKS, SAW_DB, colour_db, note, peak_db
from tests.sound import db, play, rms

HZ = 220 * RANKS[:20]
TURNS = 2 * np.pi * HZ / 44100
SHAPES = {
    "formants": (
        [[880, 400, 0], [3080, 600, -6]],
        db(np.hypot(1 / abs(1 + 1j * (HZ - 880) / 200), 0.501 / abs(1 + 1j * (HZ - 3080) / 300))),
    ),
    "points": ([[220, 0], [880, 12], [7040, -24]], 12 - np.maximum(-6 * np.log2(HZ / 880), 12 * np.log2(HZ / 880))),
    "reflection": ([-0.9, 0.8], db(np.abs(freqz(1, [1, -0.9 * 1.8, 0.8], TURNS)[1]))),
    "cepstrum": ([1, 0, 0, -0.7], db(np.exp(np.cos(TURNS) - 0.7 * np.cos(4 * TURNS)))),
}


@pytest.mark.parametrize("amount", [1, -0.5])
@pytest.mark.parametrize("model", SHAPES)
def test_a_shape_gives_the_partials_its_models_response_and_keeps_the_level(layer, model, amount):
    values, response_db = SHAPES[model]
    shaped = layer(note(), shape={model: values, "amount": amount})
    assert colour_db(shaped) == pytest.approx(SAW_DB[:20] + amount * (response_db - response_db[0]), abs=0.3)
    assert db(rms(play(shaped, key=57)) / rms(play(layer(note()), key=57))) == pytest.approx(0, abs=0.1)


def test_a_shape_stays_in_place_on_every_key_until_it_is_shifted(layer):
    def strongest(key, **shape):
        return colour_db(layer(note(0 * RANKS), shape={"formants": [[1760, 100, 0]], **shape}), key).argmax() + 1

    assert [strongest(57), strongest(69), strongest(57, shift_semitones=7)] == [8, 4, 12]


def test_brightness_tilts_the_partials(layer):
    assert colour_db(layer(note(), brightness_db=3)) == pytest.approx((SAW_DB + 3 * np.log2(RANKS))[:20], abs=0.3)


@pytest.mark.parametrize("model", ["discrete_cepstrum", "cepstrum", "all_pole"])
def test_a_smooth_model_parts_the_envelope_from_the_detail(layer, model):
    smooth_db = peak_db(220 * RANKS, 2500, 1500, 15)
    rough_db = smooth_db + 1.4 * (-1) ** RANKS
    rough = layer(note(rough_db), envelope_model=model)
    assert colour_db(rough) == pytest.approx((rough_db - rough_db[0])[:20], abs=0.3)
    assert np.std((colour_db(rough | {"detail": 0}) - smooth_db[:20])[2:]) < 0.3
    assert np.std((colour_db(rough | {"detail": 2}) - smooth_db[:20])[2:]) == pytest.approx(2.8, abs=0.3)


def halfway(layer, model, share=0.5):
    """From a resonance at harmonic 8 to one at harmonic 20."""
    ranks = np.arange(1, 65)
    low, high = (-db(np.abs(1 + 1j * (ranks - centre) / 1.5)) for centre in (8, 20))
    pair = layer(note(low, key=45), note(high, key=45, instrument=1), morph_model=model, instrument=share)
    levels_db = colour_db(pair, 45, 40)
    return levels_db - levels_db.max()


def test_formants_glide_from_one_instrument_to_the_other_where_partials_only_fade(layer):
    assert halfway(layer, "partials")[11:15].max() < -2
    peaks = [halfway(layer, "formants", share).argmax() + 1 for share in (0, 0.25, 0.5, 0.75, 1)]
    assert peaks == pytest.approx([8, 10.5, 13, 16.5, 20], abs=1.5)


def test_autocorrelations_add_both_resonances_and_reflections_put_one_between(layer):
    both_db = halfway(layer, "autocorrelation")
    assert min(both_db[7], both_db[19]) > both_db[11:15].max() + 5
    assert 9 < halfway(layer, "reflection").argmax() + 1 < 19


@pytest.mark.parametrize("model", ["formants", "reflection", "autocorrelation"])
@pytest.mark.parametrize("share", [0.01, 0.99])
def test_every_way_begins_and_ends_at_the_recordings(layer, model, share):
    assert halfway(layer, model, share) == pytest.approx(halfway(layer, "partials", round(share)), abs=1.5)
