import pytest

from dsp.live_numbers import live_numbers
from synth import ParameterInfo, Synth, SynthError
from synth.parameters import paths
from tests.sound import synth_with
from tests.synth.parameters import subjects


@pytest.fixture
def synth():
    layer = {"engine": "sub", "name": "body", "harmonics": [1, 0.5], "filter": {"cutoff_hz": 900}}
    return synth_with(layer, macros=[{"name": "air"}, {"name": "a.b"}], effects=[{"type": "echo"}])


def by_path(synth, path="parts.0"):
    return {each.path: each for each in synth.parameters(path)}


def test_a_parameter_has_its_row(synth):
    (fader,) = synth.parameters("parts.0.volume_db")
    assert isinstance(fader, ParameterInfo)
    assert (fader.path, fader.label, fader.unit, fader.default) == ("parts.0.volume_db", "Volume", "dB", 0)
    assert (fader.low, fader.high, fader.useful_low, fader.useful_high) == (-120, 40, -60, 12)
    assert (fader.curve, fader.is_live, fader.choices) == ("linear", True, ())
    found = by_path(synth)
    assert found["parts.0.mode"].choices == ("poly", "mono", "legato")
    assert (found["parts.0.muted"].choices, found["parts.0.muted"].low) == ((False, True), None)
    assert found["parts.0.controllers.mod_wheel.vibrato_cents"].default == 50  # the group's own, not a Gesture's
    assert found["parts.0.keys.1"].default == 127


def test_every_listed_path_is_read_and_set(synth):
    listed = synth.parameters("parts.0")
    assert len({each.path for each in listed}) == len(listed) > 100
    before = synth.get("parts.0.instrument")
    for each in listed:
        value = synth.get(each.path)
        assert not isinstance(value, list | dict)
        assert paths.changed(*synth.studio.locate(each.path), value, each.path) == synth.studio.locate(each.path)[0]
        assert synth.parameters(each.path)[0].default == each.default
    assert synth.get("parts.0.instrument") == before


def test_the_list_follows_the_sound(synth):
    found = by_path(synth)
    assert {"parts.0.layers.0.harmonics.1", "parts.0.instrument.volume_db", "parts.0.effects.0.mix"} < set(found)
    assert found["parts.0.macros.air"].label == "air"
    assert found["parts.0.macros.1.value"].is_live
    assert not any(".amp_lfo" in path or ".harmonics.2" in path or ".instrument.mode" in path for path in found)
    synth.set("parts.0.layers.0.amp_lfo.rate_hz", 3)
    synth.set("parts.0.mode", "mono")
    assert "parts.0.layers.0.amp_lfo.rate_hz" in by_path(synth)
    assert "parts.0.layers.body.filter.q" in by_path(synth, "parts.0.layers.body")
    assert synth.parameters("parts.0.macros.air") == [found["parts.0.macros.air"]]


def test_without_a_path_it_is_the_whole_session():
    synth = Synth()
    synth.load("saw-lead", None)
    found = by_path(synth, "")
    for path in ("master.volume_db", "parts.15.pan", "parts.15.layers.0.pan", "system_effects.0.return_db"):
        assert found[path].is_live
    assert not found["master.transpose"].is_live


@pytest.mark.parametrize(
    "path", ["nope", "parts.16", "parts.0.layers.3", "parts.0.layers.0.amp_lfo.rate_hz", "parts.0.sends.1", "."]
)
def test_a_wrong_path_is_refused(synth, path):
    with pytest.raises(SynthError):
        synth.parameters(path)


def test_live_means_what_the_prepared_records_take_for_live():
    for instrument in subjects.instruments():
        live = [each.path for each in subjects.leaves(instrument) if each.is_live]
        assert {".".join(paths.numbered(instrument, path.split("."), path)) for path in live} == set(
            live_numbers(instrument)
        )


def full_session():
    """One with every kind of setting, and an instrument in its first part alone."""
    synth = Synth(seed=1)
    synth.load(subjects.session().model_dump(mode="json"))
    layer = {"engine": "sub", "filter": {}, "amp_lfo": {}}
    sources = {"macros": [{"name": "air"}], "lfos": [{}], "envelopes": [{}]}
    routes = [{"source": "air", "target": "layers.0.pan", "amount": 0.5}]
    synth.load({"layers": [layer], "effects": [{"type": "echo"}], "modulation": routes, **sources})
    synth.set("midi_learn", [{"path": "parts.0.pan"}])
    return synth


SESSION_KEYS = ("name", "insertion_effects", "system_effects", "tuning", "master", "midi_learn", "set_list_parts")


def test_every_path_of_a_session_is_set_to_the_value_that_it_has():
    synth = full_session()
    listed = [each for key in (*SESSION_KEYS, "parts.0") for each in synth.parameters(key)]
    assert {"insertion_effects.0.effect.delay_s", "system_effects.0.effect.time_s", "parts.0.sends.1"} < {
        each.path for each in listed
    }
    for each in listed:
        value = synth.get(each.path)
        synth.set(each.path, value)
        assert synth.get(each.path) == value
        assert synth.parameters(each.path) == [each]


def test_a_part_with_no_instrument_yet_lists_its_general_midi_one():
    synth = Synth()
    drums = by_path(synth, "parts.9")
    assert "parts.9.layers.1.volume_db" in drums
    assert synth.get("parts.9.drums")
    assert (synth.title, synth.studio.sound(9).is_chosen) == ("General MIDI", False)


def test_a_live_number_builds_no_new_instrument_or_effect_and_a_baked_one_does():
    def prepared():
        installer = synth.studio.installer
        return [installer.racks[0], *installer.racks[0].units, *installer.mixer.units.values()]

    synth = full_session()
    before = prepared()
    live = [each for key in (*SESSION_KEYS, "parts.0") for each in synth.parameters(key) if each.is_live]
    assert len(live) > 100
    for each in live:
        synth.set(each.path, each.useful_low + 0.3 * (each.useful_high - each.useful_low))
        assert prepared() == before, each.path
    assert not synth.parameters("parts.0.control_period_s")[0].is_live
    synth.set("parts.0.control_period_s", 0.01)
    assert prepared() != before
