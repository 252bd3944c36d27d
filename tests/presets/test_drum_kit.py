"""The kit key by key. As a preset it is also in `test_other_banks.py`."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from benchmarks.bank.levels import k_weighted, loudest_db
from benchmarks.bank.likeness import NEARLY_THE_SAME_DB, distance_db, fingerprint_of
from benchmarks.bank.takes import Take
from synth import Synth
from tests.presets import checks
from tests.sound import RATE, control, off, on, rms

KEYS = range(27, 88)  # General MIDI's 35 to 81, and GS's around them
DRUMS = 9


@pytest.fixture(scope="module")
def synth():
    return Synth(seed=1)


def struck(synth, key, seconds, velocity=100):
    """With the shortest note that there is."""
    synth.send(on(key, velocity, DRUMS))
    synth.send(off(key, DRUMS))
    return synth.render(seconds)


def hush(synth):
    synth.send(control(120, 0, DRUMS))
    synth.render(0.1)


@pytest.fixture(scope="module")
def takes(synth):
    def take(key):
        hush(synth)
        pieces = [struck(synth, key, 1.5)]
        while not synth.is_silent and len(pieces) < 5:
            pieces.append(synth.render(1.5))
        return Take(key, np.concatenate(pieces), len(pieces[0]), synth.is_silent)

    return {key: take(key) for key in KEYS}


def test_every_drum_sounds_to_its_end_however_short_the_note(synth, takes):
    for key, take in takes.items():
        assert 0.011 < np.abs(take.audio[: round(0.3 * RATE)]).max() < 0.28, key
        hush(synth)
        synth.send(on(key, 100, DRUMS))
        assert loudest_db(take.audio) == pytest.approx(loudest_db(synth.render(0.5)), abs=3), key


@pytest.mark.parametrize(
    "check", [checks.has_no_offset, checks.starts_without_a_click, checks.ends_without_a_click, checks.falls_silent]
)
def test_every_drum_is_clean(takes, check):
    check(SimpleNamespace(whole_notes=takes.values()))


@pytest.mark.parametrize("name", ["drum-kit", "taiko", "melodic-tom", "synth-drum"])
def test_drums_have_an_instant_onset(name):
    synth = Synth()
    synth.load(name)
    layers = [info.path for info in synth.parameters("parts.0") if info.path.endswith(".instant_onset")]
    assert layers and all(synth.get(path) for path in layers)


def test_every_drum_answers_velocity_and_has_headroom(synth, takes):
    for key, take in takes.items():
        hush(synth)
        assert loudest_db(struck(synth, key, 0.5, 40)) < loudest_db(take.audio) - 9, key
        hush(synth)
        assert np.abs(struck(synth, key, 0.3, 127)).max() < 0.28, key


def test_no_two_keys_are_nearly_the_same(takes):
    prints = {key: fingerprint_of(take.audio) for key, take in takes.items()}
    distances = {(a, b): distance_db(prints[a], prints[b]) for a, b in itertools.combinations(prints, 2)}
    assert {pair: round(each, 1) for pair, each in distances.items() if each < NEARLY_THE_SAME_DB} == {}


def test_hi_hats_and_rides_lie_well_under_kick_and_snare(takes):
    def level_db(key):
        return loudest_db(k_weighted(takes[key].held))

    for cymbal, drum in itertools.product((42, 44, 46, 51, 59), (35, 36, 38, 40)):
        assert 3 < level_db(drum) - level_db(cymbal) < 14, (cymbal, drum)


@pytest.mark.parametrize(
    ("ringing", "stopping"), [(46, 42), (46, 44), (72, 71), (74, 73), (79, 78), (81, 80), (87, 86)]
)
def test_a_closed_sound_chokes_its_open_one_and_another_drum_does_not(synth, ringing, stopping):
    def left_after(key):
        hush(synth)
        struck(synth, ringing, 0.02)
        struck(synth, key, 0.25, velocity=1)
        return rms(synth.render(0.05))

    assert left_after(stopping) < 0.1 * left_after(37)
