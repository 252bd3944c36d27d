"""Measures of harmonic sounds."""

import numpy as np

from tests.sound import RATE, db, play, spectrum


def fixed(hz, **layer):
    """A formant layer that plays one frequency on every key."""
    return {"engine": "formant", "key_tracking": 0, "reference_hz": hz, **layer}


def steady(layer, seconds=0.5, rate=RATE, **settings):
    """A held note after its attack."""
    return play(layer, seconds=0.1 + seconds, rate=rate, **settings)[rate // 10 :]


def harmonic_levels(audio, hz, count, rate=RATE):
    """The RMS of all that lies nearest to each harmonic, from the first up."""
    bins_hz, power = spectrum(audio, rate)
    return np.sqrt(np.bincount(np.rint(bins_hz / hz).astype(int), power)[1 : count + 1])


def stray_db(audio, hz, rate=RATE, within_hz=0):
    """The share of the power that is not on a harmonic: aliases, clicks, noise and DC."""
    bins_hz, power = spectrum(audio, rate)
    harmonics_hz = np.maximum(np.rint(bins_hz / hz), 1) * hz
    is_stray = np.abs(bins_hz - harmonics_hz) > max(6 * bins_hz[1], within_hz)
    return db(power[is_stray].sum() / power.sum()) / 2


def centre_hz(audio, rate=RATE):
    bins_hz, power = spectrum(audio, rate)
    return np.average(bins_hz, weights=power)


def assert_same_shape(levels, expected, within_db=0.1, down_to_db=-60):
    """Whatever their overall level. Below `down_to_db` both need only be low."""
    levels, expected = (
        np.maximum(db(np.abs(each) / np.linalg.norm(each)), down_to_db) for each in (levels, np.asarray(expected))
    )
    np.testing.assert_allclose(levels, expected, atol=within_db)
