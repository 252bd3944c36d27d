"""At the lowest sample rates, every engine and every preset keeps about its level."""

import numpy as np
import pytest

from benchmarks.bank.roles import role_of
from synth import Synth
from synth.library import catalog
from tests.engines.test_every_engine import NAMES
from tests.sound import RATE, db, on, rms

LOW_RATES = 16000, 22050
SHAKERS = 69, 70  # band-passed near 8 kHz, so 16,000 Hz has room for only the lower edge of their sound


def levels_db(source, chords, rate, seconds):
    synth, levels = Synth(rate, seed=1), []
    synth.load(source)
    for chord in chords:
        synth.panic()
        synth.render(0.02)
        for key in chord:
            synth.send(on(key, 100))
        levels.append(db(rms(synth.render(seconds))))
    return np.array(levels)


def changes_db(source, chords, seconds=0.6):
    """For each low rate and each chord."""
    usual_db = levels_db(source, chords, RATE, seconds)
    assert usual_db.min() > -70
    return np.array([levels_db(source, chords, rate, seconds) - usual_db for rate in LOW_RATES])


@pytest.mark.parametrize("name", NAMES)
def test_engine(name):
    assert abs(changes_db({"layers": [{"engine": name}]}, [range(40, 90, 5)], seconds=2)).max() < 1


@pytest.mark.parametrize("entry", list(catalog.factory_entries()), ids=lambda entry: entry.name)
def test_preset(entry):
    """Many keys at once, since a single note of narrow noise has another level each time."""
    low, _, high = role_of(entry).keys
    assert abs(changes_db(entry.path, [range(low, high + 1, 3)])).max() < 3


def test_each_drum():
    keys = range(35, 82)
    worst_db = abs(changes_db("drum-kit", [[key] for key in keys], seconds=0.3)).max(axis=0)
    assert [key for key, each in zip(keys, worst_db, strict=True) if each > (12 if key in SHAKERS else 3)] == []
