"""Effects as the audio thread holds them: their live numbers, their sleep, and when they are freed."""

import ctypes
import gc

import numpy as np
import pytest

from dsp.live_numbers import live_numbers
from effects import EFFECTS
from effects.echo import Echo
from synth.control.unit import Unit
from synth.control.workshop import Workshop
from synth.fx.stream import ChainStream, Conditions
from tests.sound import RATE, control, on, rms, synth_with

SINE = {"engine": "add"}


def through(effect, audio, **written):
    """The effect's output, after these numbers were written to its addresses."""
    stream = ChainStream([effect], 2, Conditions(), pytest.fail)
    (unit,) = stream._pairs[0]._units
    for path, value in written.items():
        for address in unit.addresses[path]:
            ctypes.c_float.from_address(address).value = value
    return stream.process(audio)


@pytest.mark.parametrize("model", EFFECTS, ids=lambda model: model.__name__)
def test_a_written_mix_and_gain_sound_like_prepared_ones(model):
    audio = np.random.default_rng(0).normal(0, 0.1, (RATE // 2, 2)).astype(np.float32)
    expected = through(model(mix=0.3, gain_db=-7), audio)
    assert np.array_equal(through(model(), audio, mix=0.3, gain_db=-7), expected)
    assert not np.array_equal(through(model(), audio), expected)


def test_it_stays_awake_for_a_delay_that_was_written():
    click = np.zeros((2 * RATE, 2), np.float32)
    click[0] = 1
    audio = through(Echo(delay_s=0.01, mix=1, feedback=0, damping_hz=None), click, delay_s=1.9)
    assert np.flatnonzero(abs(audio[:, 0]) > 0.5).tolist() == [91200]


def test_numbers_that_play_no_part_have_no_address():
    def addresses(effect, is_system):
        return Unit(effect, Workshop(RATE, 0), (0,), is_system).addresses

    assert addresses(Echo(bypass=True), False) == {path: [] for path in live_numbers(Echo())}
    assert [path for path, found in addresses(Echo(), True).items() if not found] == ["mix"]
    assert all(addresses(Echo(), False).values())
    assert addresses(None, False) == {}


def test_two_routes_on_one_hall_sound_like_those_values_set_directly():
    def played(hall, routes):
        synth = synth_with(SINE, effects=[{"type": "hall", **hall}], modulation=routes)
        synth.send(control(1, 127))
        synth.send(on(60))
        return synth.render(2)

    routes = [{"source": "wheel", "target": f"effects.0.{name}", "octaves": -2} for name in ("time_s", "treble_ratio")]
    direct = played({"time_s": 0.6, "treble_ratio": 0.2}, [])
    assert rms(played({"time_s": 2.4, "treble_ratio": 0.8}, routes) - direct) < 1e-4 * rms(direct)


def echoes_in_memory():
    gc.collect()
    return sum(type(each) is Unit and isinstance(each.built_from, Echo) for each in gc.get_objects())


@pytest.mark.parametrize(
    "path", ["parts.0.instrument.effects.0", "insertion_effects.0.effect", "system_effects.1.effect"]
)
def test_an_effect_that_is_replaced_where_no_sound_passes_is_freed(path, tmp_path):
    """Part 0's instrument is silent, while the one that it replaced rings on, as do part 1 and its send."""
    synth = synth_with(SINE)
    synth.set("parts.1.instrument", {"layers": [SINE]})
    synth.set("system_effects", [{"effect": {"type": "eq"}}] * 2)
    synth.set("parts.0.sends", [0, 0])
    synth.set("parts.1.sends", [0.5, 0])
    synth.set("insertion_effects", [{"part": 2, "effect": {"type": "eq"}}])
    synth.send(on(60))
    synth.send(on(60, channel=1))
    synth.render(0.05)
    (file := tmp_path / "next.yaml").write_text("{layers: [{engine: add}], effects: [{type: eq}]}")
    synth.load(file)
    before = echoes_in_memory()
    synth.set(path, {"type": "echo"})
    synth.render(0.05)
    assert echoes_in_memory() == before + 1
    synth.set(path, {"type": "eq"})
    assert synth.render(0.05).any()
    assert echoes_in_memory() == before
