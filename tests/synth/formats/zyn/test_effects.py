import random
import warnings

import pytest

from effects import EFFECTS
from synth.errors import SynthWarning
from synth.formats.zyn.effect_laws import LAWS
from synth.formats.zyn.effects import effect, shaper, system_effect, with_code
from synth.formats.zyn.tree import parse_tree

REVERB, ECHO, CHORUS, PHASER, ALIENWAH, DISTORTION, EQ, DYNAMIC_FILTER = TYPES = range(1, 9)
MODELS = {model().type: model for model in EFFECTS}


def element(kind, codes=None, revision=6, more=""):
    listed = "".join(f'<par_no id="{n}"><par name="par" value="{code}"/></par_no>' for n, code in (codes or {}).items())
    return parse_tree(
        f'<ZynAddSubFX-data version-major="3" version-minor="0" version-revision="{revision}"><EFFECT>{more}'
        f'<par name="type" value="{kind}"/><EFFECT_PARAMETERS>{listed}</EFFECT_PARAMETERS></EFFECT></ZynAddSubFX-data>'
    ).branch("EFFECT")


def model_of(settings):
    return MODELS[settings["type"]](**settings)


def leaves(value, path=""):
    if isinstance(value, dict | list | tuple):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {name: leaf for key, item in items for name, leaf in leaves(item, f"{path}.{key}".lstrip(".")).items()}
    return {path: value}


def about(values):
    return {name: pytest.approx(x, rel=1e-3, abs=1e-4) if type(x) in (int, float) else x for name, x in values.items()}


@pytest.mark.parametrize(
    ("kind", "codes", "expected"),
    [
        (REVERB, {}, {"time_s": 6.652, "predelay_ms": 88.28, "lowpass_hz": 4003, "highpass_hz": 27, "mix": 0.2841}),
        (REVERB, {0: 127, 1: 0, 9: 127, 11: 96}, {"mix": 1, "gain_db": 0, "pan": -1, "damping_hz": 243, "size": 10}),
        (REVERB, {3: 2, 7: 127, 8: 0, 9: 20}, {"predelay_ms": 0, "lowpass_hz": None, "damping_hz": None}),
        (REVERB, {10: 2, 11: 0, 12: 127}, {"room": "tuned", "size": 1, "bandwidth_cents": 200}),
        (REVERB, {10: 0}, {"room": "random", "bandwidth_cents": None}),
        (ECHO, {0: 127, 2: 127, 3: 0, 5: 64}, {"gain_db": 3.01, "delay_s": 1.5, "offset_ms": -511, "feedback": -0.5}),
        (ECHO, {4: 127}, {"cross": 1, "right_cross": 0}),
        (CHORUS, {2: 64, 5: 0, 6: 127, 7: 127}, {"rate_hz": 0.9565, "stereo_phase": 0.496, "delay_ms": 99}),
        (CHORUS, {10: 1}, {"delay_ms": 250, "depth_ms": 0}),
        (CHORUS, {6: 0, 7: 0}, {"delay_ms": 250, "depth_ms": 0}),
        (PHASER, {6: 127, 8: 3, 11: 0}, {"low_hz": 0.07019, "high_hz": 11025, "stages": 6, "mix": 0.4161}),
        (PHASER, {6: 0, 8: 3, 9: 127, 14: 1}, {"stages": 3, "analog.bias": -0.5, "analog.mismatch": 1}),
        (ALIENWAH, {7: 60, 8: 127, 10: 0}, {"feedback": -0.4, "invert": True, "delay_ms": 2.2676, "gain_db": 2.852}),
        (DISTORTION, {3: 32, 4: 127, 5: 99}, {"input_db": 3.01, "output_db": 26.02, "shaper.type": "square"}),
        (DISTORTION, {3: 32, 9: 1}, {"input_db": -3.01, "antialias": False}),
        (EQ, {15: 7, 17: 96}, {"bands.0.enabled": False, "bands.1.gain_db": 30, "bands.1.q": 3, "gain_db": -1.742}),
        (EQ, {0: 127, 10: 5, 14: 1}, {"bands.0.type": "bandpass", "bands.0.stages": 2, "gain_db": 26.02}),
        (EQ, {10: 8, 11: 127, 13: 96}, {"bands.0.frequency_hz": 17069, "bands.0.q": 2.3403}),
        (DYNAMIC_FILTER, {6: 127, 7: 127, 8: 1}, {"depth_octaves": 5, "sensing_octaves": -10, "smoothing_ms": 132.2}),
    ],
)
def test_laws(kind, codes, expected):
    found = leaves(effect(element(kind, codes)))
    assert {name: found[name] for name in expected} == about(expected)


@pytest.mark.parametrize(
    ("kind", "volume", "gain_db", "return_db"),
    [(REVERB, 127, 0, 12.04), (ECHO, 0, 9.03, -120), (CHORUS, 127, 3.01, 0), (DISTORTION, 0, 6.02, -27.96)],
)
def test_a_system_effects_volume_is_its_return(kind, volume, gain_db, return_db):
    slot = system_effect(element(kind, {0: volume}))
    assert (slot["effect"]["gain_db"], slot["return_db"]) == pytest.approx((gain_db, return_db), abs=0.01)


def test_empty_slots():
    assert effect(element(0)) is None
    assert system_effect(element(0))["effect"] is None


@pytest.mark.parametrize(("kind", "codes"), [(9, {}), (CHORUS, {7: 0}), (PHASER, {4: 2, 14: 1})])
def test_what_is_not_reproduced_warns(kind, codes):
    with pytest.warns(SynthWarning):
        effect(element(kind, codes))


def test_old_files_leave_out_zeros():
    assert effect(element(REVERB, revision=5))["time_s"] == 0.03
    assert effect(element(DISTORTION, revision=5))["shaper"] == shaper(1, 0, 32, 64)


def test_tempo_sync():
    quarter = '<par name="numerator" value="1"/>'
    assert effect(element(ECHO, more=quarter))["delay_s"] == pytest.approx(0.5, rel=0.01)
    assert effect(element(PHASER, more=quarter))["rate_hz"] == pytest.approx(2, rel=0.03)


@pytest.mark.parametrize("kind", TYPES)
def test_any_codes_give_valid_settings(kind):
    choose = random.Random(kind).choice
    for _ in range(100):
        with warnings.catch_warnings(action="ignore", category=SynthWarning):
            branch = element(kind, {number: choose([0, 1, 5, 64, 65, 126, 127]) for number in range(50)})
            assert model_of(effect(branch)).type == model_of(system_effect(branch)["effect"]).type


@pytest.mark.parametrize("is_system", [False, True])
@pytest.mark.parametrize(
    ("kind", "start"),
    [*((kind, {}) for kind in TYPES if kind != EQ), (REVERB, {10: 2}), (PHASER, {14: 1}), (EQ, {10: 5, 13: 80, 15: 7})],
)
def test_nrpn_gives_what_a_file_with_that_code_would(kind, start, is_system):
    def slot_of(codes):
        return system_effect(element(kind, codes)) if is_system else {"effect": effect(element(kind, codes))}

    for number in range(20):
        for code in (3, 100) if kind != EQ or number % 5 else (3, 8):
            slot, expected = slot_of(start), slot_of(start | {number: code})
            changes = with_code(model_of(slot["effect"]), number, code, is_system)
            assert changes.pop("return_db", slot.get("return_db")) == pytest.approx(expected.get("return_db"), abs=1e-3)
            found, wanted = (model_of(each).model_dump() for each in (slot["effect"] | changes, expected["effect"]))
            if found.get("analog"):  # these are not in use
                wanted |= {name: found[name] for name in ("low_hz", "high_hz", "cross")}
            assert leaves(found) == about(leaves(wanted)), (number, code)


@pytest.mark.parametrize("model", EFFECTS)
def test_nrpn_keeps_any_effect_valid(model):
    choose, current = random.Random(1).choice, model()
    for _ in range(400):
        changes = with_code(current, choose([*range(15), 49, 127]), choose([0, 1, 5, 64, 127]), is_system=False)
        current = model(**current.model_dump() | changes)
    assert (current != model()) == (current.type in LAWS)  # the original's own effects, and no others
