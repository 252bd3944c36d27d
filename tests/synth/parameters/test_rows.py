"""Every row of every model, so that registering an engine or an effect is enough to be checked."""

import math

import pytest

from dsp.parameter_info import parameters_of, reachable_models, tags_of
from synth.model.instrument import Instrument
from synth.model.session import Session
from tests.synth.parameters import subjects

UNITS = {"hz": "Hz", "s": "s", "ms": "ms", "db": "dB", "cents": "ct", "semitones": "st", "octaves": "oct"}
UNITS |= {"rad": "rad", "bpm": "bpm", "pan": "pan", "key": "key", "keys": "key", "transpose": "st"}

every_model = pytest.mark.parametrize("model", reachable_models(Instrument, Session), ids=lambda model: model.__name__)


def rows(model):
    return [info for key, info in parameters_of(model).items() if key not in {"format", *tags_of(model)}]


def numbers(model):
    return [each for info in rows(model) for each in info.with_items() if each.low is not None]


@every_model
def test_every_key_has_a_label_of_its_own(model):
    """A row that gives none is labelled with its key."""
    labels = [info.label for info in rows(model)]
    assert [info.path for info in rows(model) if info.label == info.path or labels.count(info.label) > 1] == []


@every_model
def test_a_unit_is_the_one_that_ends_the_name(model):
    for info in rows(model):
        *stem, ending = info.path.split("_")
        is_rate = stem[-1:] == ["per"]  # as in `vowels_per_s`, where the ending is no unit of the value
        if ending in UNITS and not is_rate:
            assert {each.unit for each in info.with_items() if each.is_number} <= {UNITS[ending]}, info
        elif info.is_number and not is_rate:
            assert info.unit in ("", "%"), info


@every_model
def test_a_useful_range_is_finite_and_legal_and_suits_its_curve(model):
    assert [info.path for info in rows(model) if info.is_number and None in (info.low, info.high)] == []
    for info in numbers(model):
        assert -math.inf < info.low <= info.useful_low < info.useful_high <= info.high < math.inf, info
        assert info.curve != "log" or info.useful_low > 0, info


def is_within_reach(info):
    return info.default in (None, *info.choices) or info.useful_low <= info.default <= info.useful_high


@every_model
def test_a_default_lies_within_the_useful_range(model):
    assert [info for info in numbers(model) if not is_within_reach(info)] == []


def test_so_does_the_default_that_a_list_or_a_group_gives_it():
    leaves = [leaf for model in (*subjects.instruments(), Session()) for leaf in subjects.leaves(model)]
    assert [info for info in leaves if info.low is not None and not is_within_reach(info)] == []
