"""What refers to an item of a list follows it through a move, a duplicate, a new name and a removal."""

import re

import numpy as np
import pytest

from dsp.parameter_info import parameters_of
from synth import SynthError
from synth.editor.references import REFERENCES
from synth.model.instrument import Instrument
from tests.sound import play
from tests.synth.editor.test_server import do

ROOT = "parts.0.instrument"
VOICES = f"{ROOT}.layers.0.voices"
ADD = {"engine": "add"}


def routes(synth):
    return [(route["source"], route["target"]) for route in synth.get(f"{ROOT}.modulation")]


def each(synth, path, key):
    return [item[key] for item in synth.get(path)]


def test_every_position_in_an_instrument_is_declared():
    def positions(model):
        for key, info in parameters_of(model).items():
            if not info.models and re.search("counted from 0|an earlier voice|layer before it", info.meaning, re.I):
                yield key
            for inner in info.inner_models():
                yield from positions(inner)

    own_actions = {"sustain_point"}  # the envelope's picture moves it with the points
    assert set(positions(Instrument)) - own_actions == {key for each in REFERENCES for key in each.keys} - {"sends"}


def test_a_layer_enters_the_same_effect(editor, synth):
    layers = [ADD | {"to_effect": index} for index in range(4)]
    synth.set(ROOT, {"layers": layers, "effects": [{"type": "echo", "mix": mix} for mix in (0.1, 0.2, 0.3)]})
    for command, arguments, entrances in [
        ("move_item", {"path": f"{ROOT}.effects.1", "step": 1}, [0, 2, 1, 3]),
        ("duplicate_item", {"path": f"{ROOT}.effects.0"}, [0, 3, 2, 4]),
        ("add_item", {"path": f"{ROOT}.effects", "item": {"type": "echo"}}, [0, 3, 2, 5]),
        ("remove_item", {"path": f"{ROOT}.effects.2"}, [0, 2, 2, 4]),
    ]:
        do(editor, command, **arguments)
        assert each(synth, f"{ROOT}.layers", "to_effect") == entrances


def test_voices_that_share_a_wave_sound_the_same_in_any_order(editor, synth):
    def sound():
        return play(synth.get(f"{ROOT}.layers.0"), seconds=0.1)

    owner = {"wave": "saw", "harmonics": [1, -0.3]}
    synth.set(ROOT, {"layers": [ADD | {"voices": [owner, {"waveform_of": 0, "detune_cents": 700}, {"pan": 1}]}]})
    before = sound()
    for index, borrowed in enumerate([[None, 0, None], [None, None, 0]]):
        do(editor, "move_item", path=f"{VOICES}.{index}", step=1)
        assert each(synth, VOICES, "waveform_of") == borrowed
        np.testing.assert_allclose(sound(), before, atol=1e-6)
    do(editor, "duplicate_item", path=f"{VOICES}.2")
    do(editor, "remove_item", path=f"{VOICES}.0")
    assert each(synth, VOICES, "waveform_of") == [None, None, 1]
    assert each(synth, VOICES, "harmonics")[1] == [1, -0.3]


def test_a_modulator_keeps_its_voice(editor, synth):
    synth.set(ROOT, {"layers": [ADD | {"voices": [{"pan": 1}, {"muted": True}, {"modulator": {"from_voice": 1}}]}]})
    do(editor, "duplicate_item", path=f"{VOICES}.0")
    assert synth.get(f"{VOICES}.3.modulator.from_voice") == 2
    with pytest.raises(SynthError, match="voice 3 modulates voice 4, and so it must stay before it"):
        do(editor, "move_item", path=f"{VOICES}.2", step=1)
    do(editor, "add_item_after", path=f"{VOICES}.0", item=synth.get(f"{VOICES}.3"))
    assert [each and each["from_voice"] for each in each(synth, VOICES, "modulator")] == [None, None, None, None, 3]
    do(editor, "remove_item", path=f"{VOICES}.3")
    assert synth.get(f"{VOICES}.3.modulator.from_voice") is None


def test_joined_layers_stay_joined_and_a_sequence_keeps_its_vowels(editor, synth):
    vowels = {"type": "formant", "formant": {"vowels": ["a", "e", "i"], "sequence": [2, 0, 1, 2]}}
    layers = [ADD | {"filter": vowels}, ADD | {"pan": 1}, ADD | {"joins_previous": True}]
    synth.set(ROOT, {"kit": "single", "layers": layers})
    do(editor, "move_item", path=f"{ROOT}.layers.2", step=-1)
    assert each(synth, f"{ROOT}.layers", "joins_previous") == [False, False, True]
    do(editor, "remove_item", path=f"{ROOT}.layers.1")
    assert each(synth, f"{ROOT}.layers", "joins_previous") == [False, False]
    do(editor, "remove_item", path=f"{ROOT}.layers.0.filter.formant.vowels.0")
    assert synth.get(f"{ROOT}.layers.0.filter.formant.sequence") == [1, 0, 1]
    do(editor, "duplicate_item", path=f"{ROOT}.layers.0.filter.formant.vowels.0.1")
    assert each(synth, f"{ROOT}.layers.0.filter.formant.vowels.0", "hz") == [500, 1840, 1840, 2480, 3400]


def test_a_duplicated_layer_gets_its_own_routes_and_name(editor, synth):
    own, outward = ("layers.0.pitch_lfo", "layers.0.pan"), ("layers.0.amp_envelope", "layers.1.pan")
    modulation = [{"source": source, "target": target} for source, target in (own, outward)]
    synth.set(ROOT, {"layers": [ADD | {"name": "top"}, ADD], "modulation": modulation})
    synth.set("midi_learn", [{"path": "parts.0.layers.top.pan"}, {"path": "parts.0.layers.1.pan"}])
    do(editor, "duplicate_item", path=f"{ROOT}.layers.0")
    assert routes(synth) == [own, (outward[0], "layers.2.pan"), ("layers.1.pitch_lfo", "layers.1.pan")]
    assert each(synth, f"{ROOT}.layers", "name") == ["top", "top 2", ""]
    do(editor, "remove_item", path=f"{ROOT}.layers.0")
    assert routes(synth) == [("layers.0.pitch_lfo", "layers.0.pan")]
    assert each(synth, "midi_learn", "path") == ["parts.0.layers.1.pan"]
    do(editor, "undo")
    assert (len(routes(synth)), len(synth.get("midi_learn"))) == (3, 2)


def test_a_band_that_its_picture_removes_takes_only_its_own_routes(editor, synth):
    bands = [{"type": "peak", "frequency_hz": hz} for hz in (100, 200, 300)]
    modulation = [{"target": f"effects.0.bands.{index}.{key}"} for index, key in enumerate(("q", "gain_db"))]
    synth.set(ROOT, {"layers": [ADD], "effects": [{"type": "eq", "bands": bands}], "modulation": modulation})
    do(editor, "act", path=f"{ROOT}.effects.0", name="remove.0")
    assert routes(synth) == [("wheel", "effects.0.bands.0.gain_db")]


def test_a_source_may_have_any_name_but_none(editor, synth):
    modulation = [{"source": "effects", "target": "effects.0.mix"}, {"source": "", "target": "effects.0.mix"}]
    macros = [{"name": "effects"}, {"name": ""}]  # as a stored preset may have it
    synth.set(ROOT, {"layers": [ADD], "effects": [{"type": "echo"}], "macros": macros, "modulation": modulation})
    synth.set("midi_learn", [{"path": "parts.0.macros.effects"}])
    do(editor, "set", changes={f"{ROOT}.macros.0.name": "1.5", f"{ROOT}.macros.1.name": " wet "})
    assert routes(synth) == [("1.5", "effects.0.mix"), ("wet", "effects.0.mix")]
    assert synth.get("midi_learn.0.path") == "parts.0.macros.0.value"
    for name in ("", "  "):
        with pytest.raises(SynthError, match="needs a name"):
            do(editor, "set", changes={f"{ROOT}.macros.0.name": name})


@pytest.mark.parametrize("key", ["macros", "lfos", "envelopes"])
def test_sources_are_duplicated_and_pasted(editor, synth, key):
    synth.set(ROOT, {"layers": [ADD], key: [{"name": "air"}], "modulation": [{"source": "air"}]})
    do(editor, "duplicate_item", path=f"{ROOT}.{key}.0")
    do(editor, "add_item_after", path=f"{ROOT}.{key}.0", item=synth.get(f"{ROOT}.{key}.1"))
    do(editor, "add_item", path=f"{ROOT}.{key}", item={"name": ""})
    assert each(synth, f"{ROOT}.{key}", "name") == ["air", "air 3", "air 2", key[:-1]]
    assert routes(synth) == [("air", "volume_db")]
