"""What `Synth.parameters` calls inactive in an instrument, a part and the mixer, and what brings it into play."""

import pytest
from mido import Message

from synth import Synth
from synth.model.session import Session
from tests.sound import control, off, on, synth_with
from tests.synth.parameters.trials import RATE, Trial

SAW = {"engine": "add", "voices": [{"wave": "saw"}]}
FILTERED = SAW | {"filter": {"cutoff_hz": 900}}
LAYER = "parts.0.layers.0"

_CONTROLLERS = {1: 100, 2: 40, 10: 90, 65: 127, 67: 127, 71: 90, 72: 40, 73: 40, 74: 50, 75: 90, 76: 30, 77: 90, 78: 90}
_PERFORMANCE = [
    (0, on(45, 50)),
    (600, on(64, 127)),
    (900, off(64)),
    (1000, on(64, 100)),
    (1200, off(45)),
    (1400, off(64)),
    *((1500, control(number, value)) for number, value in _CONTROLLERS.items()),
    (1500, Message("pitchwheel", pitch=-3000)),
    (1600, on(57, 100)),
    (2000, on(52, 70)),
    (2100, Message("polytouch", note=52, value=70)),
    (2200, Message("aftertouch", value=60)),
    (2400, off(57)),
    *((2500, control(number, 20)) for number in (1, 5, 75)),
    (2500, Message("pitchwheel", pitch=3000)),
    (2600, on(72, 110)),
    (3200, off(72)),
]


def playing(session):
    synth = Synth(RATE, seed=1)
    for key in ("system_effects", "insertion_effects", "tuning", "master"):
        synth.set(key, getattr(session, key))
    synth.set("parts.0", session.parts[0].model_copy(update={"instrument": None}))
    synth.set("parts.0.instrument", session.parts[0].instrument)
    return synth


def sound(session):
    synth = playing(session)
    for frame, message in _PERFORMANCE:
        synth.send(message, frame=frame)
    return synth.render_frames(4000)


def assert_as_declared(root, only, *sessions):
    """Each of `sessions` has one part."""
    trial = Trial(lambda session: playing(session).parameters(root), sound)
    for session in sessions:
        trial.check(Session.model_validate(session), rf"{root}\.({only})")
    assert not trial.wrong, "\n".join(trial.wrong)


def with_instrument(**keys):
    return {"parts": [{"instrument": {"layers": [SAW]} | keys}]}


def reason(synth, path):
    (info,) = synth.parameters(path)
    return info.inactive_reason


def test_an_instruments_controllers():
    only = r"controllers\.(?!\w+_pressure|breath|bandwidth\.)"
    rich = FILTERED | {"resonance": {}, "voices": [{"wave": "saw", "modulator": {}}], "pitch_lfo": {"depth_cents": 20}}
    assert_as_declared("parts.0.instrument", only, with_instrument(layers=[rich], controllers={"curves": "linear"}))
    assert_as_declared("parts.0.instrument", only, with_instrument(controllers={"ignore": [10, 72]}))


def test_an_instruments_layers_effects_and_sources():
    effects = [{"type": "echo", "delay_s": 0.02}, {"type": "tremolo", "mix": 0}, {"type": "chorus", "bypass": True}]
    routes = [{"source": "used", "target": "layers.0.pan", "amount": 1}]
    routes += [{"source": "velocity", "target": "effects.1.depth", "amount": 0.3}]
    busy = with_instrument(effects=effects, macros=[{"name": "used", "value": 0.5}, {}], lfos=[{}], modulation=routes)
    only = r"kit|macros|lfos.0.rate|modulation.\d.amount|layers.0.(to_effect|joins)|effects.\d.(mix|gain|depth)"
    assert_as_declared(
        "parts.0.instrument", rf"{only}|effects.2.(route|bypass)|portamento.prop", busy, with_instrument()
    )


def test_a_part_and_the_mixer():
    echo, part = {"type": "echo", "delay_s": 0.02}, {"instrument": {"layers": [SAW]}, "sends": [0.5, 0.5, 0]}
    session = {"parts": [part], "system_effects": [{"effect": echo}, {}, {"effect": echo}]}
    session["insertion_effects"] = [{"effect": echo}, {}]
    assert_as_declared("system_effects", r"\d.(return_db|effect.(mix|route|gain_db|delay_s))", session)
    assert_as_declared("insertion_effects", r"\d.(part|effect.(mix|route))", session)
    assert_as_declared("parts.0", r"sends.[01]|volume_db|pan|transpose", session)
    assert_as_declared("master", "mpe_|volume", session)
    scaled = session | {"tuning": {"scale": [150.0, 700.0, "2/1"]}}
    assert_as_declared("tuning", "root_key|scale_shift", session, scaled)


def test_the_reasons_name_what_is_missing():
    synth = synth_with(SAW | {"filter_lfo": {"depth_octaves": 1}}, effects=[{"type": "echo", "sync": "1/8"}])
    assert reason(synth, f"{LAYER}.filter_lfo.rate_hz") == "Needs a filter"
    assert reason(synth, "parts.0.effects.0.delay_s") == "Not with Sync"
    assert reason(synth, "system_effects.0.effect.mix") == "A system effect is all wet"
    assert reason(synth, f"{LAYER}.volume_db") == ""
    synth.set(f"{LAYER}.filter", {})
    assert reason(synth, f"{LAYER}.filter_lfo.rate_hz") == ""
    synth.set("system_effects.0.effect.mix", 0)
    assert reason(synth, "system_effects.0.effect.time_s") == ""


@pytest.mark.parametrize(
    ("path", "value", "why"),
    [("parts.0.muted", True, "The part is muted"), ("parts.1.solo", True, "Another part is solo")],
)
def test_a_part_that_is_not_heard(path, value, why):
    synth = synth_with(SAW)
    synth.set(path, value)
    assert {reason(synth, each) for each in ("parts.0.pan", f"{LAYER}.pan")} == {why}
    assert reason(synth, "parts.0.muted") == ""


def test_a_parts_own_settings_take_the_place_of_the_instruments():
    synth = synth_with(SAW)
    synth.set("parts.0", {"controllers": {}})
    synth.set("parts.0.instrument", {"layers": [SAW]})
    assert reason(synth, "parts.0.instrument.controllers.bend_cents") == "The part has its own"
    assert reason(synth, "parts.0.controllers.bend_cents") == ""
    assert reason(synth, "parts.0.controllers.q_octaves") == "Needs a filter"


def test_a_route_brings_into_play_what_its_target_holds_back():
    synth, rate = synth_with(SAW | {"amp_lfo": {}}, macros=[{"name": "shake"}]), f"{LAYER}.amp_lfo.rate_hz"
    for depths, expected in (({}, "Needs some depth"), ({"octaves": 1}, "Needs some depth"), ({"amount": 0.5}, "")):
        synth.set("parts.0.modulation", [{"source": "shake", "target": "layers.0.amp_lfo.depth", **depths}])
        assert reason(synth, rate) == expected
    assert reason(synth, "parts.0.macros.shake") == ""


def test_a_learned_controller_does_too():
    synth = synth_with(SAW | {"name": "lead", "amp_lfo": {}})
    synth.set("midi_learn", [{"path": "parts.0.layers.lead.amp_lfo.depth"}, {"path": "parts.5.layers.9.pan"}])
    assert reason(synth, f"{LAYER}.amp_lfo.rate_hz") == ""


def test_the_mod_wheel_keeps_a_layers_vibrato_in_play():
    synth = synth_with(SAW)
    assert reason(synth, f"{LAYER}.pitch_lfo.rate_hz") == ""
    synth.set("parts.0.controllers", {"ignore": [1], "channel_pressure": None, "key_pressure": None})
    assert reason(synth, f"{LAYER}.pitch_lfo.rate_hz") == "Needs some depth"


@pytest.mark.parametrize("muted", [False, True])
def test_a_layers_lfo_that_a_route_follows_needs_no_filter_and_no_depth(muted):
    route = {"source": "layers.1.filter_lfo", "target": "layers.0.pan", "amount": 1}
    session = with_instrument(layers=[SAW, SAW | {"filter_lfo": {}, "muted": muted}], modulation=[route])
    assert_as_declared("parts.0.instrument", r"layers.1.(filter_lfo.(rate_hz|depth_octaves)|pan$)", session)
