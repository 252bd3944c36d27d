"""The laws of controllers and data entry, in the numbers that reach a port."""

import math

import pytest
from pytest import approx

from synth.formats.zyn.controllers import playing
from synth.formats.zyn.tree import Branch
from synth.model.modulation import NOTE_SOURCES
from tests.synth.midi.bench import Bench
from tests.synth.midi.messages import PEDAL_DOWN, bend, cc, key_pressure, off, on, pressure, program, rpn

IMPORTED = playing(Branch())


def changed(port):
    """But for the sources of modulation, which change nothing by themselves."""
    return {offset: value for offset, value in port.offsets.items() if value and offset not in NOTE_SOURCES}


@pytest.mark.parametrize("laws", [{}, IMPORTED])
def test_all_is_neutral_before_any_message(laws):
    port = Bench(**laws).play(on(60))
    assert (changed(port), port.gains, port.sends) == ({}, (1, 1), [0, 0, 0, 0])


def test_power_on_values_change_nothing():
    port = Bench().play(cc(1, 0), cc(2, 0), cc(7, 100), cc(10, 64), cc(11, 127), *(cc(n, 64) for n in range(71, 79)))
    assert (changed(port), port.gains) == ({}, (1, 1))


@pytest.mark.parametrize(
    ("message", "own", "imported"),
    [
        (bend(8191), {"bend_cents": 200}, {"bend_cents": 200}),
        (cc(1, 127), {"vibrato_cents": 50}, {"vibrato_change": 0.984}),
        (cc(1, 0), {}, {"vibrato_change": -1}),
        (cc(2, 127), {"level_db": 6, "cutoff_octaves": 2}, {}),
        (cc(71, 0), {"q_octaves": -2}, {"q_octaves": -math.log2(30)}),
        (cc(72, 96), {"release_octaves": 2}, {}),
        (cc(73, 32), {"attack_octaves": -2}, {}),
        (cc(74, 0), {"cutoff_octaves": -3}, {"cutoff_octaves": -3.322}),
        (cc(75, 96), {"bandwidth_octaves": 1}, {"bandwidth_octaves": math.log2(1 + 2.163 / 2)}),
        (cc(75, 0), {"bandwidth_octaves": -2}, {"bandwidth_octaves": math.log2(0.01)}),
        (cc(76, 127), {"modulation_change": 0.984}, {}),
        (cc(76, 0), {"modulation_change": -1}, {"modulation_change": -1}),
        (cc(77, 0), {"resonance_center_octaves": -1.5}, {"resonance_center_octaves": -math.log2(3)}),
        (cc(78, 0), {"resonance_width_octaves": -0.5}, {"resonance_width_octaves": -0.2948}),
        (pressure(127), {"vibrato_cents": 30, "cutoff_octaves": 1}, {}),
    ],
)
def test_a_controller_follows_the_laws_of_the_instrument_in_the_part(message, own, imported):
    bench = Bench()
    assert changed(bench.play(message)) == approx(own, abs=0.001)
    bench.load(**IMPORTED)
    assert changed(bench.port) == approx(imported, abs=0.001)


@pytest.mark.parametrize(
    ("message", "own", "imported"),
    [
        (cc(7, 50), (0.25, 0.25), (0.25, 0.25)),
        (cc(7, 0), (0, 0), (0, 0)),
        (cc(11, 64), (0.254, 0.254), (0.504, 0.504)),
        (cc(10, 0), (1.414, 0), (1, 0)),
        (cc(10, 1), (1.414, 0), (1, 0.016)),
        (cc(10, 127), (0, 1.414), (0.016, 1)),
    ],
)
def test_volume_expression_and_pan(message, own, imported):
    assert Bench().play(message).gains == approx(own, abs=0.001)
    assert Bench(**IMPORTED).play(message).gains == approx(imported, abs=0.001)


def test_pan_keeps_the_power_and_volume_keeps_the_fader():
    bench = Bench({"parts": [{"volume_db": -20, "pan": 0.3}]})
    for value in range(128):
        assert math.hypot(*bench.play(cc(7, 100), cc(10, value)).gains) == approx(0.1 * math.sqrt(2))


def test_gestures_add_up_and_take_fine_values():
    port = Bench().play(cc(1, 63), cc(33, 64), pressure(127), cc(74, 0))
    assert changed(port) == approx({"vibrato_cents": 55, "cutoff_octaves": -2})


def test_a_wind_controller_is_loud_until_it_speaks():
    bench = Bench(controllers={"breath": {"level_db": 40, "neutral": 127}})
    assert [bench.play(*steps).offsets["level_db"] for steps in ([], [cc(2, 0)], [cc(2, 127)])] == [0, -40, 0]


def test_an_import_takes_key_pressure_as_velocity():
    (note,) = Bench(**IMPORTED).play(on(60), key_pressure(60, 0)).notes
    assert (note.strike.velocity, any(note.offsets.values())) == (approx(1 / 127), False)


def test_a_part_can_replace_the_laws_and_ignore_controllers():
    bench = Bench({"parts": [{"controllers": {"ignore": [7, 64], "bend_down_cents": 1200}}]})
    port = bench.play(cc(7, 0), PEDAL_DOWN, on(60), off(60), bend(-8192))
    assert (port.gains, port.keys, changed(port)) == ((1, 1), [], {"bend_cents": -1200})


def test_a_send_follows_the_latest_word():
    bench = Bench({"parts": [{"sends": [0.5, 0.5, 0.5]}]})
    assert bench.play(cc(91, 127), cc(93, 0)).sends == [1, 0, 0.5, 0]
    bench.configure(parts=[{"sends": [0.5, 0.2], "pan": 1}])
    assert bench.port.sends == [1, 0.2, 0, 0]


@pytest.mark.parametrize("laws", [{}, IMPORTED])
def test_reset_all_controllers_keeps_the_mix_and_the_bend_range(laws):
    bench = Bench(**laws)
    bench.play(cc(7, 50), cc(91, 127), cc(74, 0), *rpn(0, 12), cc(1, 127), cc(11, 0), bend(99), pressure(9))
    port = bench.play(PEDAL_DOWN, on(60), on(62), off(62), key_pressure(60, 90), cc(121))
    assert (port.keys, port.gains, port.sends[0], list(changed(port))) == ([60], (0.25, 0.25), 1, ["cutoff_octaves"])
    assert not any(port.notes[0].offsets.values())
    assert bench.play(cc(6, 1), bend(8191)).offsets["bend_cents"] == 1200


@pytest.mark.parametrize(
    ("messages", "cents"),
    [
        (rpn(0, 0, 50), 50),
        (rpn(0, 0, 0), 0),
        (rpn(0, 24), 2400),
        ([cc(100, 0), cc(101, 0), cc(38, 50), cc(6, 1)], 150),
        ([cc(101, 0), cc(100, 0), cc(38, 50)], 250),
        ([*rpn(0, 0, 50), cc(6, 12)], 1200),
        ([*rpn(0, 1, 99), cc(96), cc(96)], 201),
        ([*rpn(0, 0, 0), cc(97)], 0),
        ([*rpn(0, 1), cc(101, 127), cc(100, 127), cc(6, 9)], 100),
        ([*rpn(0, 1), cc(99, 1), cc(98, 8), cc(6, 9)], 100),
        ([*rpn(0, 1), program(5)], 100),
        ([cc(6, 9)], 200),
    ],
)
def test_the_bend_range_applies_to_a_wheel_that_is_already_bent(messages, cents):
    assert Bench().play(bend(-8192), *messages).offsets["bend_cents"] == -cents


def test_fine_and_coarse_tuning_move_held_and_new_notes():
    port = Bench().play(on(60), *rpn(1, 96, 0), *rpn(2, 52), on(72))
    assert (port.cents(0), port.cents(1)) == approx((4850, 6050))


@pytest.mark.parametrize(
    ("channel", "group", "slot", "target"),
    [(5, 4, 3, ("system", 0)), (0, 8, 7, ("insertion", 0)), (3, 8, 2, ("part", 2)), (0, 4, 4, None), (0, 1, 0, None)],
)
def test_nrpn_reaches_an_effect_once_all_four_values_are_known(monkeypatch, channel, group, slot, target):
    bench = Bench({"parts": [{"enabled": False}] * 16})
    changes = bench.effect_changes(monkeypatch)
    bench.play(*(cc(control, value, channel) for control, value in [(99, group), (98, slot), (6, 2), (38, 9), (38, 7)]))
    assert changes == ([(*target, slot, 2, 9), (*target, slot, 2, 7)] if target else [])


def test_nrpn_keeps_out_of_rpn_and_can_be_turned_off(monkeypatch):
    bench = Bench()
    changes = bench.effect_changes(monkeypatch)
    bench.play(cc(99, 4), cc(98, 0), *rpn(0, 2, 0), cc(98, 0), cc(38, 1))
    bench.configure(master={"receives_nrpn": False})
    bench.play(cc(99, 4), cc(98, 0), cc(6, 0), cc(38, 1))
    assert changes == []
