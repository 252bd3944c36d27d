from collections import Counter

import numpy as np
import pytest
from mido import Message

from synth import Synth, library
from synth.formats import documents
from tests.sound import RATE, cents, control, db, off, on, rms, spectrum

FILES = sorted(set(library.factory_folder().glob("*.yaml")) - {library.factory_folder() / "programs.yaml"})
UNPITCHED = ("drum-kit", "sea-wind")


def struck(name, key=69, velocity=100, before=()):
    synth = Synth(seed=1)
    synth.load(name)
    for message in (*before, on(key, velocity)):
        synth.send(message)
    return synth


def loudest_db(audio):
    return db(max(rms(audio[start : start + RATE // 5]) for start in range(0, len(audio), RATE // 10)))


def test_each_engine_leads_at_least_three_presets_and_programs_reach_them_all():
    instruments = [documents.read(file) for file in FILES]
    assert all(each.name and each.category and each.description for each in instruments)
    leads = Counter(each.layers[0].engine for each in instruments)
    assert min(leads[engine] for engine in ("add", "sub", "pad")) >= 3
    reached = {library.program(0, 0, number, is_drums)[0] for number in range(128) for is_drums in (False, True)}
    assert reached == set(FILES)


@pytest.mark.parametrize("name", [file.stem for file in FILES])
def test_a_preset_is_level_answers_velocity_and_ends(name):
    key = 38 if name == "drum-kit" else 60
    synth = struck(name, key)
    audio = synth.render(1.5)
    assert loudest_db(audio) == pytest.approx(-24, abs=4)
    assert abs(audio.mean()) < 1e-3
    assert loudest_db(struck(name, key, 40).render(1.5)) < loudest_db(audio) - 3
    synth.send(off(key))
    synth.render(12)
    assert synth.is_silent


@pytest.mark.parametrize("name", [file.stem for file in FILES if file.stem not in UNPITCHED])
def test_a_preset_is_in_tune_and_answers_the_mod_wheel(name):
    audio = struck(name).render(3)
    hz, power = spectrum(audio[: RATE if name == "marimba" else None])
    near = np.abs(hz - 440) < 25
    assert abs(cents(np.average(hz[near], weights=power[near]), 440)) < 6
    assert rms(struck(name, before=[control(1, 127)]).render(3) - audio) > 0.1 * rms(audio)


@pytest.mark.parametrize("name", [file.stem for file in FILES])
def test_a_preset_answers_each_dimension_of_mpe(name):
    def played(*expression):
        synth = Synth(seed=1)
        synth.load(name)
        synth.set("master.mpe", True)
        for message in (*expression, on(38 if name == "drum-kit" else 60, 100, channel=1)):
            synth.send(message)
        return synth.render(0.7)

    def brightness(audio):
        return rms(np.diff(audio, 2, axis=0)) / rms(audio)

    plain = played()
    for move in (Message("pitchwheel", channel=1, pitch=340), Message("aftertouch", channel=1, value=127)):
        assert rms(played(move) - plain) > 0.2 * rms(plain), move
    assert brightness(played(control(74, 127, 1))) > 1.5 * brightness(played(control(74, 0, 1)))


def test_every_general_midi_drum_sounds_to_its_end_however_short_the_note():
    synth = Synth(seed=1)
    for key in range(35, 82):
        synth.send(Message("note_on", channel=9, note=key, velocity=100))
        synth.send(off(key, channel=9))
        assert 0.03 < np.abs(synth.render(0.3)).max() < 0.8, key
        synth.send(control(120, 0, channel=9))
