"""Named presets of the effects, from the file that names one to the sound."""

from typing import Literal

import numpy as np
import pytest
from pydantic import ValidationError

from effects import EFFECTS
from effects.eq import Eq
from effects.hall import Hall
from effects.presets import _every_preset, presets_of
from synth import SynthError, apply_effects
from synth.formats import documents
from synth.formats.yaml_writer import differences, yaml_text
from synth.manual import reference
from synth.model.instrument import Instrument
from synth.validation.problems import validated
from tests.effects.bench import RATE, gains_db, impulse, level_db, wet
from tests.sound import click, on, rms, synth_with

MODELS = {model().type: model for model in EFFECTS if presets_of(model().type)}
FLAT = ("three_band", "eight_band")
PATH = "parts.0.effects.0"


def instrument(effect):
    return validated(Instrument, {"layers": [{"engine": "add"}], "effects": [effect]})


def effect_of(**settings):
    return instrument(settings).effects[0]


def plucked_saws():
    """Two chords at the level of the factory's instruments."""
    times_s = np.arange(2 * RATE) / RATE
    saws = sum((times_s * hz) % 1 - 0.5 for hz in (131, 196.3, 329.6, 494)) * np.exp(-2 * (times_s % 1))
    return np.outer(saws * 10 ** ((-24 - level_db(saws)) / 20), (1, 1))


def test_every_preset_belongs_to_an_effect():
    assert set(_every_preset()) == set(MODELS)


def test_an_effect_needs_no_presets():
    class Bare(Hall):
        type: Literal["bare"] = "bare"

    assert Bare().preset is None
    with pytest.raises(ValidationError, match="preset"):
        Bare(preset="cathedral")


@pytest.mark.parametrize("kind", MODELS)
def test_each_preset_has_a_sound_of_its_own_at_about_the_level_of_its_input(kind):
    dry = plucked_saws()
    heard = [dry, apply_effects(dry, [{"type": kind}], RATE)[: len(dry)]]
    for name in (name for name in presets_of(kind) if name not in FLAT):
        source = 4 * dry if name == "limiter" else dry
        audio = apply_effects(source, [{"type": kind, "preset": name}], RATE)[: len(dry)]
        assert level_db(audio) == pytest.approx(level_db(source), abs=6), name
        assert all(level_db(audio - other) > level_db(dry) - 30 for other in (source, *heard)), name
        heard.append(audio)


@pytest.mark.parametrize("kind", MODELS)
def test_a_file_keeps_the_name_and_only_what_differs_from_it(kind, tmp_path):
    model, file = MODELS[kind], tmp_path / "saved.yaml"
    for name in presets_of(kind):
        assert differences(model(preset=name)) == {"type": kind, "preset": name}
        undone = model(**dict(model()) | {"preset": name})  # every key is given, and is the effect's default
        for effect in (model(preset=name, mix=0.123), undone):
            file.write_text(yaml_text(differences(instrument(effect))))
            assert documents.read(file).effects == (effect,)


def test_other_keys_override_the_presets():
    hall = effect_of(type="hall", preset="cathedral", mix=0.2, size=1)
    assert (hall.time_s, hall.mix, hall.size) == (7, 0.2, 1)


def test_groups_and_the_items_of_lists_are_overridden_key_by_key():
    shaper = effect_of(type="distortion", preset="overdrive", shaper={"drive": 0.2}).shaper
    assert (shaper.type, shaper.drive) == ("sigmoid", 0.2)
    eq = effect_of(type="eq", preset="three_band", bands=[{"gain_db": 3}, {}, {}, {"q": 2}])
    assert [(band.frequency_hz, band.gain_db) for band in eq.bands] == [(300, 3), (700, 0), (1500, 0), (1000, 0)]
    assert effect_of(**differences(eq)) == eq
    assert effect_of(type="eq", preset="three_band", bands=[]).bands == ()


def test_a_name_is_taken_as_people_type_it():
    assert effect_of(type="Auto-Wah", Preset="Funk").q == 6
    assert effect_of(type="echo", preset="Ping Pong").cross == 1


@pytest.mark.parametrize(
    ("name", "message"),
    [("catedral", "did you mean `cathedral`"), ("jet", "one of ambience, room"), (["room"], "not a list"), (3, "`3`")],
)
def test_a_wrong_name_is_explained(name, message):
    with pytest.raises(SynthError, match=rf"effects\.0\.preset: .*{message}"):
        effect_of(type="hall", preset=name)


def test_setting_a_preset_replaces_the_sound_and_keeps_the_place_in_the_mix():
    synth = synth_with({"engine": "add"}, effects=[{"type": "hall", "preset": "plate", "width": 0.5, "mix": 0.1}])
    synth.set(f"{PATH}.preset", "cathedral")
    assert synth.get(PATH) == effect_of(type="hall", preset="cathedral", mix=0.1).model_dump()
    synth.set(f"{PATH}.time_s", 3)
    with pytest.raises(SynthError, match="did you mean `plate`"):
        synth.set(f"{PATH}.preset", "plat")
    assert synth.get(PATH) == effect_of(type="hall", preset="cathedral", mix=0.1, time_s=3).model_dump()
    synth.set(f"{PATH}.preset", None)
    assert synth.get(PATH) == effect_of(type="hall", mix=0.1).model_dump()


def test_another_type_leaves_the_preset_behind():
    synth = synth_with({"engine": "add"}, effects=[{"type": "hall", "preset": "cloud", "mix": 0.1}])
    synth.set(f"{PATH}.type", "echo")
    assert synth.get(PATH) == effect_of(type="echo", mix=0.1).model_dump()


def test_a_held_note_passes_to_the_new_preset_without_a_click():
    synth = synth_with({"engine": "add"}, effects=[{"type": "eq", "preset": "three_band"}])
    synth.send(on(45))
    before = synth.render(0.5)
    synth.set(f"{PATH}.preset", "telephone")
    after = synth.render(0.5)
    assert rms(after[-4800:]) < 0.03 * rms(before[-4800:])
    assert click(np.concatenate([before[-100:], after])) < 1e-3


def test_the_schema_and_the_reference_list_them():
    definitions, page = reference.json_schema()["$defs"], reference.page()
    for kind, model in MODELS.items():
        names = list(presets_of(kind))
        assert definitions[model.__name__]["properties"]["preset"]["anyOf"][0]["enum"] == names
        assert f"| `preset` | {', '.join(f'`{name}`' for name in names)}, `null` |" in page


@pytest.mark.parametrize("name", FLAT)
def test_the_band_presets_are_flat(name):
    np.testing.assert_allclose(wet(Eq(preset=name), impulse(0.1))[0], impulse(0.1), atol=1e-5)


def test_the_three_bands_are_bass_middle_and_treble():
    for place, expected_db in enumerate(({20: 12, 300: 6, 9000: 0}, {20: 0, 700: 12}, {20: 0, 1500: 6, 18000: 12})):
        eq = Eq(preset="three_band", bands=[{"gain_db": 12 * (band == place)} for band in range(3)])
        measured_db = gains_db(wet(eq, impulse(0.2))[0], list(expected_db))
        assert measured_db == pytest.approx(list(expected_db.values()), abs=0.1)


@pytest.mark.parametrize("place", range(8))
def test_each_of_the_eight_bands_moves_its_own_frequency(place):
    eq = Eq(preset="eight_band", bands=[{"gain_db": -12 * (band == place)} for band in range(8)])
    measured_db = gains_db(wet(eq, impulse(0.3))[0], 100 * 200 ** (np.arange(8) / 8))
    assert measured_db[place] == pytest.approx(-12, abs=0.05)
    assert np.delete(measured_db, place) == pytest.approx(0, abs=1)
