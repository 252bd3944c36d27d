"""Between and beyond the recordings: over instrument, dynamics and pitch."""

import numpy as np
import pytest

from tests.engines.morph.made_up import RANKS, SAW_DB, colour_db, harmonics_db, note, peak_db
from tests.sound import RATE, cents, db, hz_of, pitch_hz, play, rms

OCTAVES = np.log2(RANKS)
DARK_DB, BRIGHT_DB = -9 * OCTAVES, -6 * OCTAVES


def between(share):
    return pytest.approx((DARK_DB + share * (BRIGHT_DB - DARK_DB))[:20], abs=0.4)


@pytest.mark.parametrize("share", [-1, 0, 0.25, 0.5, 0.9, 1, 1.5])
def test_instruments_are_weighted_geometrically_and_extrapolated(layer, share):
    pair = layer(note(DARK_DB), note(BRIGHT_DB, instrument=1), instrument=share)
    assert colour_db(pair) == between(share)
    assert db(rms(play(pair, key=57)) / rms(play(pair | {"instrument": 0}, key=57))) == pytest.approx(0, abs=0.1)


def test_frequencies_are_weighted_geometrically_too(layer):
    pair = layer(note(), note(stiffness=4e-4, instrument=1), instrument=0.5, harmonics=[0] * 9 + [1], partials=10)
    assert cents(pitch_hz(play(pair, key=57)), 2200) == pytest.approx(33.6 / 2, abs=0.2)


def test_a_third_instrument_is_reached_through_the_second(layer):
    three = layer(note(0 * RANKS), note(DARK_DB, instrument=0.5), note(BRIGHT_DB, instrument=1), instrument=0.75)
    assert colour_db(three) == between(0.5)


@pytest.mark.parametrize(
    ("velocity", "dynamics", "share"),
    [(40, 0, 0), (60, 0, 0.5), (80, 0, 1), (127, 0, 1), (1, 0, 0), (40, 20, 0.5), (80, 20, 1.5), (40, -40, -1)],
)
def test_velocity_chooses_among_the_dynamics_and_dynamics_leads_beyond(layer, velocity, dynamics, share):
    pair = layer(note(DARK_DB, dynamics=40 / 127), note(BRIGHT_DB, dynamics=80 / 127), dynamics=dynamics / 127)
    assert colour_db(pair, velocity=velocity) == between(share)


def test_a_lone_recording_still_brightens_with_dynamics(layer):
    assert colour_db(layer(note(DARK_DB), dynamics=3 / 8)) == between(1)


@pytest.mark.parametrize(
    ("key", "trend", "share"), [(48, 1, 0), (51, 1, 0.25), (60, 1, 1), (66, 1, 1.5), (36, 1, -1), (66, 0, 1)]
)
def test_keys_are_blended_and_their_trend_goes_on(layer, key, trend, share):
    pair = layer(note(DARK_DB, key=48), note(BRIGHT_DB, key=60), keep_formants=0, key_trend=trend)
    assert colour_db(pair, key) == between(share)


def test_eight_neighbours_are_blended_at_once(layer):
    corners = [(instrument, key, loud) for instrument in (0, 1) for key in (0, 1) for loud in (0, 1)]
    notes = [
        note(DARK_DB + (3 * instrument + 2 * key + loud) * OCTAVES / 2, key=48 + 12 * key, **place)
        for instrument, key, loud in corners
        for place in [{"instrument": instrument, "dynamics": loud}]
    ]
    heard_db = colour_db(layer(*notes, instrument=0.4, keep_formants=0), 57, velocity=32)
    assert heard_db == between((3 * 0.4 + 2 * 0.75 + 32 / 127) / 6)


def test_a_partial_that_one_side_lacks_fades_and_silences_nothing(layer):
    hollow = note(np.where(RANKS % 2, SAW_DB, -180), instrument=1)
    heard_db = np.array([colour_db(layer(note(), hollow, instrument=share)) for share in (0, 0.1, 0.25, 0.5, 0.75, 1)])
    assert np.abs(heard_db[:, ::2] - SAW_DB[:20:2]).max() < 0.3
    second_db = heard_db[:, 1] - SAW_DB[1]
    assert (np.diff(second_db) < 0).all() and second_db[1] > -6 and second_db[3] > -37 and second_db[-1] < -100


def test_harmonics_beyond_a_recordings_last_are_created_so_none_is_born_suddenly(layer):
    short_and_long = note(SAW_DB[:8]), note(instrument=1)
    heard_db = np.array([colour_db(layer(*short_and_long, instrument=share)) for share in (0.02, 0.25, 0.5, 0.75, 1)])
    assert (heard_db[0, 8:12] > SAW_DB[8:12] - 15).all()
    steps_db = np.diff(heard_db[:, 9:16], axis=0)
    assert steps_db.min() > 0 and steps_db.max() < 8


def vowel(layer, **settings):
    return layer(note(peak_db(110 * np.arange(1, 65), 2000), key=45), **settings)


@pytest.mark.parametrize("key", [33, 40, 52, 57])
def test_a_shift_in_pitch_keeps_the_spectral_envelope(layer, key):
    hz = hz_of(key) * np.arange(1, 4000 // hz_of(key))
    audio = play(vowel(layer), key=key)[RATE // 10 :]
    heard_db = harmonics_db(audio, hz[0], len(hz))
    assert heard_db - heard_db[0] == pytest.approx(peak_db(hz, 2000), abs=0.6)


@pytest.mark.parametrize(
    ("settings", "centre_hz"),
    [({"keep_formants": 0}, 4000), ({"keep_formants": 0.5}, 2828), ({"formant_shift_semitones": -7}, 1335)],
)
def test_the_envelope_moves_when_asked(layer, settings, centre_hz):
    expected_db = peak_db(220 * RANKS[:20], centre_hz, centre_hz / 4)
    assert colour_db(vowel(layer, **settings)) == pytest.approx(expected_db, abs=0.6)


def test_a_clarinets_weak_even_harmonics_stay_even_at_any_pitch(layer):
    heard_db = colour_db(layer(note(np.where(RANKS % 2, 0, -30))), 62)
    assert heard_db[::2].min() > -4 and heard_db[1::2].max() < -26


def test_attacks_are_warped_into_one_of_the_mean_length(layer):
    def rising(length_s, **place):
        return note(
            [0], key=81, seconds=1, course_db=lambda time_s: np.minimum(30 * (time_s / length_s - 1), 0), **place
        )

    pair = layer(rising(0.04), rising(0.36, instrument=1), instrument=0.5, partials=1)
    audio = play(pair, key=81, seconds=0.3)[:, 0]
    levels_db = db(np.abs(audio.reshape(-1, RATE // 200)).max(axis=1) / np.abs(audio).max())
    # Without the warp, it would leap to -13 dB in 40 ms, and creep on from there.
    assert levels_db[1:35] == pytest.approx(30 * (np.arange(2, 36) / 200 / 0.2 - 1), abs=1.2)
