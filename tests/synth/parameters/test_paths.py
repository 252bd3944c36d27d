import math
import random

import numpy as np
import pytest

from synth import SynthError
from synth.parameters import paths
from tests.synth.parameters import subjects


def outcome(model, path, value):
    try:
        return paths.changed(model, path.split("."), value, path)
    except SynthError as error:
        return str(error)


def assert_as_with_full_validation(trials, monkeypatch):
    quick = [outcome(*trial) for trial in trials]
    monkeypatch.setattr(paths, "with_live_number", lambda *_: None)
    for trial, result in zip(trials, quick, strict=True):
        assert result == outcome(*trial), trial[1:]


def test_every_live_number_is_legal_at_both_of_its_limits(monkeypatch):
    """So no validator reads one, and a route or a controller can move it unchecked."""
    trials = [
        (model, each.path, value)
        for model in subjects.instruments()
        for each in subjects.leaves(model, "effects" if model.effects else "layers")
        if each.is_live
        for value in each.limits
    ]
    assert len(trials) > 1000
    assert all(paths.with_live_number(model, path.split("."), value) for model, path, value in trials)
    assert_as_with_full_validation(trials, monkeypatch)


def test_random_values_are_taken_and_refused_as_by_full_validation(monkeypatch):
    chance, trials = random.Random(1), []
    for model in [*chance.sample(subjects.factory_instruments(), 60), *[subjects.session()] * 10]:
        numbers = [each for each in subjects.leaves(model) if each.low is not None]
        for each in chance.sample(numbers, 15):
            inside = chance.uniform(*each.limits)
            near = each.low, each.high, math.nextafter(each.low, -math.inf), math.nextafter(each.high, math.inf)
            odd = round(inside), np.float32(inside), str(inside), math.nan, math.inf, 10**400, True, np.True_, None
            trials.append((model, each.path, chance.choice((inside, chance.choice(near), chance.choice(odd)))))
    assert_as_with_full_validation(trials, monkeypatch)


def test_a_sessions_own_rules_still_hold():
    with pytest.raises(SynthError, match="only send to the system effects after it"):
        paths.changed(subjects.session(), ["system_effects", "0", "sends", "0"], 0.5, "")


def test_only_the_groups_on_the_way_are_copied(monkeypatch):
    old = subjects.instruments()[0]
    monkeypatch.delattr(paths, "validated")
    new = paths.changed(old, ["layers", "0", "filter", "cutoff_hz"], 800, "")
    assert (repr(new.layers[0].filter.cutoff_hz), old.layers[0].filter.cutoff_hz) == ("800.0", 20000)
    assert new.layers[0].voices is old.layers[0].voices
