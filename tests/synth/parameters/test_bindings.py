import gzip
import json

import mido
import pytest

from synth import Synth
from synth.model.instrument import Instrument
from synth.model.session import Binding, Session
from synth.parameters.bindings import binding_values, new_binding
from synth.validation.problems import validated
from tests.synth.parameters import subjects
from tests.synth.parameters.write_released_bindings import FILE, POSITIONS

LAYER = {"engine": "modal", "filter": {}, "modes": [[1, 0, 1]]}
INSTRUMENT = Instrument(layers=[LAYER], macros=[{"name": "attack_s"}])


def values(path, **stored):
    return binding_values(INSTRUMENT, path.split("."), Binding(path=path, **stored))


@pytest.mark.parametrize(
    ("path", "ends", "expected"),
    [
        ("volume_db", {}, [-60, -26.74, 6]),
        ("layers.0.filter.gain_db", {}, [-24, 0.189, 24]),
        ("layers.0.filter.cutoff_hz", {}, [20, 649.9, 20000]),
        ("layers.0.filter.q", {}, [0.3, 3.055, 30]),
        ("layers.0.pitch_lfo.rate_hz", {"high": 5}, [0.02, 0.3232, 5]),
        ("layers.0.amp_envelope.attack_s", {}, [0.001, 0.147, 20]),
        ("layers.0.amp_envelope.attack_s", {"low": 1, "high": 0}, [1, 0.03077, 0]),
        ("layers.0.velocity_sensing", {"low": 0, "high": 4}, [0, 2.016, 4]),
        ("layers.0.pan", {"low": -5, "high": 5}, [-1, 0.03937, 1]),
        ("layers.0.modes.0.1", {}, [0.01, 40, 40]),
        ("macros.attack_s", {}, [0.001, 0.0325, 1]),
    ],
)
def test_a_binding_without_a_curve_goes_by_its_path(path, ends, expected):
    assert [values(path, **ends)[at] for at in (0, 64, 127)] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("curve", "low", "middle"),
    [("linear", 0, 0.504), ("square", 0, 0.254), ("cube", 0, 0.128), ("log", 0.01, 0.1018), ("log", -1, 0.00787)],
)
def test_a_stated_curve_is_followed(curve, low, middle):
    found = values("layers.0.pan", low=low, high=1, curve=curve)
    assert (found[0], found[64], found[127]) == (low, pytest.approx(middle, rel=1e-3), 1)


def test_a_new_binding_rises_over_the_useful_range_of_any_number():
    for model in subjects.instruments():
        for info in subjects.leaves(model, "effects" if model.effects else "layers"):
            if info.is_number:
                binding = new_binding(model, info.path.split("."), info.path, None, None)
                found = binding_values(model, info.path.split("."), binding)
                assert (binding.curve, found[0], found[-1]) == (info.curve, info.useful_low, info.useful_high), info
                assert found == sorted(found), info
                assert {type(value) for value in found} == {int if info.is_whole else float}, info


def test_every_binding_of_release_0_1_0_sets_the_values_that_it_set_there():
    count, wrong = 0, []
    for case in json.loads(gzip.decompress(FILE.read_bytes())):
        model = validated(Instrument if "layers" in case["data"] else Session, case["data"], "")
        for path, bindings in case["values"].items():
            for ends, expected in bindings:
                found = binding_values(model, path.split("."), Binding(path=path, **ends))
                for at, value in zip(POSITIONS, expected, strict=True):
                    if value is not None and found[at] != (pytest.approx(value) if type(value) is float else value):
                        wrong.append((path, ends, at, found[at], value))
                count += 1
    assert wrong == []
    assert count > 5000


def test_a_stored_binding_without_a_curve_stays_so_when_it_is_saved_again(tmp_path):
    path, file = "parts.0.layers.0.amp_envelope.attack_s", tmp_path / "session.yaml"
    synth = Synth()
    synth.load({"parts": [{"instrument": "saw-lead"}], "midi_learn": [{"path": path, "low": 0.001, "high": 20}]})
    synth.save(file)
    synth = Synth()
    synth.load(file)
    synth.send(mido.Message("control_change", control=16, value=64))
    synth.render(0.01)
    assert synth.get(path) == pytest.approx(0.147, rel=1e-3)  # logarithmic, whatever the curve in the parameter's row
