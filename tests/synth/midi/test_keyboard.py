"""Which notes the keys and pedals start, move and release."""

import random

import mido
import pytest
from pytest import approx

from tests.synth.midi.bench import Bench
from tests.synth.midi.messages import (
    PEDAL_DOWN,
    PEDAL_UP,
    SOSTENUTO_DOWN,
    SOSTENUTO_UP,
    cc,
    everything_up,
    key_pressure,
    off,
    on,
    random_message,
)

MODES = ("poly", "mono", "legato")
SINGLE_MODES = ("mono", "legato")
PEDALS = [(PEDAL_DOWN, PEDAL_UP), (SOSTENUTO_DOWN, SOSTENUTO_UP)]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(("down", "up"), PEDALS)
def test_a_pedal_keeps_a_note_but_never_takes_one_whose_key_is_down(mode, down, up):
    bench = Bench(mode=mode)
    assert bench.play(on(60), down, off(60)).keys == [60]
    assert bench.play(on(60), up).keys == [60]
    assert bench.play(off(60)).keys == []


@pytest.mark.parametrize("control", [123, 124, 125, 126, 127])
@pytest.mark.parametrize(("down", "up"), PEDALS)
@pytest.mark.parametrize("mode", MODES)
def test_all_notes_off_waits_for_the_pedal(control, down, up, mode):
    bench = Bench(mode=mode)
    assert bench.play(on(60), down, cc(control)).keys == [60]
    assert bench.play(up).keys == []


def test_repeating_a_key_under_the_pedal_does_not_pile_up_notes():
    assert Bench().play(PEDAL_DOWN, *[on(60), off(60)] * 50).keys == [60]


def test_one_note_off_ends_every_note_of_its_key():
    bench = Bench()
    assert bench.play(on(60), on(60)).keys == [60, 60]
    assert len(bench.play(*[on(60)] * 500).keys) <= 16
    assert bench.play(on(60, velocity=0)).keys == []


def test_sostenuto_keeps_only_the_keys_that_were_down():
    bench = Bench()
    assert bench.play(on(48), SOSTENUTO_DOWN, on(60), cc(66, 100), off(48), off(60)).keys == [48]
    assert bench.play(PEDAL_DOWN, on(64), off(64), PEDAL_UP).keys == [48]
    assert bench.play(PEDAL_DOWN, SOSTENUTO_UP).keys == [48]
    assert bench.play(PEDAL_UP).keys == []


@pytest.mark.parametrize("mode", SINGLE_MODES)
@pytest.mark.parametrize("pedal", [PEDAL_DOWN, PEDAL_UP])
def test_one_voice_goes_back_through_the_held_keys(mode, pedal):
    bench = Bench(mode=mode)
    assert bench.play(pedal, on(60, 30), on(62), on(64), on(65), off(62)).keys == [65]
    assert bench.play(off(65)).keys == [64]
    assert bench.play(off(64)).keys == [60]
    assert bench.port.strike.midi_velocity == 30
    assert len(bench.port.notes) == (1 if mode == "legato" else 6)


@pytest.mark.parametrize(
    "ending", [[off(60)], [cc(123)], [cc(120)], [PEDAL_DOWN, off(60), PEDAL_UP], [off(60), cc(121)]]
)
def test_legato_attacks_afresh_once_the_note_is_let_go(ending):
    port = Bench(mode="legato").play(on(60), *ending, on(62))
    assert (port.keys, len(port.notes)) == ([62], 2)


def test_legato_does_not_slur_into_a_replaced_instrument_but_does_into_an_edited_one():
    bench = Bench(mode="legato")
    bench.play(on(60))
    bench.load(is_new=False, mode="legato")
    assert len(bench.play(on(62)).notes) == 1
    bench.load(mode="legato")
    assert (bench.play(on(64)).keys, len(bench.port.notes)) == ([64], 2)


def test_drums_overlap_in_legato_and_ignore_transposition():
    port = Bench({"master": {"transpose": 5}}, mode="legato", drums=True).play(on(36), on(69))
    assert (port.keys, port.strike.hz) == ([36, 69], 440)


def test_messages_switch_the_mode_until_the_user_does():
    bench = Bench()
    assert bench.play(cc(126, 1), on(60), on(62)).keys == [62]
    assert bench.play(cc(127), on(60), on(62)).keys == [60, 62]
    bench.configure(parts=[{"mode": "mono"}])
    assert bench.play(on(64)).keys == [64]


def test_the_legato_pedal_slurs_a_poly_instrument():
    port = Bench().play(cc(68, 127), on(60), on(62), cc(68, 0), on(64))
    assert (port.keys, len(port.notes)) == ([62, 64], 2)


def test_the_key_limit_fades_the_oldest():
    port = Bench({"parts": [{"key_limit": 2}]}).play(on(60), on(62), on(64))
    assert [note.state for note in port.notes] == ["faded", "running", "running"]


def test_parts_split_and_layer_a_channel():
    lower, upper = {"channel": 3, "keys": [0, 59], "transpose": -12}, {"channel": 3, "keys": [55, 127]}
    bench = Bench({"parts": [lower, upper, {"receives_notes": False}]})
    bench.play(*(on(key, channel=2) for key in (50, 57, 70)), on(40))
    assert [port.keys for port in bench.ports[:3]] == [[50, 57], [57, 70], []]
    assert bench.port.strike.hz == approx(110)


@pytest.mark.parametrize("change", [{"enabled": False}, {"channel": 5}])
def test_a_part_that_leaves_its_channel_lets_go_of_its_notes(change):
    bench = Bench()
    bench.play(PEDAL_DOWN, on(60), on(62), off(62))
    bench.configure(parts=[change])
    assert bench.play(on(64)).keys == []


@pytest.mark.parametrize("change", [{"keys": [70, 80]}, {"transpose": 7}, {"receives_notes": False}, {"mode": "mono"}])
def test_a_note_outlives_an_edit_and_still_gets_its_release(change):
    bench = Bench()
    bench.play(on(60))
    bench.configure(parts=[change])
    assert (bench.port.keys, bench.port.cents()) == ([60], approx(6000))
    assert bench.play(off(60)).keys == []


def test_a_silent_key_does_not_disturb_a_mono_line():
    tuning = {"root_key": 60, "reference_key": 60, "keymap": {"degrees": [0, "x"]}}
    port = Bench({"tuning": tuning}, mode="mono").play(on(60), on(61), off(61))
    assert (port.keys, len(port.notes)) == ([60], 1)


def test_velocity_follows_the_part_and_the_soft_pedal():
    bench = Bench({"parts": [{"velocity_sensing": 2, "velocity_offset": 0.1}]})
    assert bench.play(on(60, 127)).strike.velocity == 1
    assert bench.play(on(60, 64)).strike.velocity == approx(0.354, abs=0.001)
    assert bench.play(cc(67, 127), on(60, 127)).strike.velocity == approx(0.7)


def test_key_pressure_reaches_one_note_and_does_not_outlast_a_slur():
    pressed, other = Bench().play(on(60), on(62), key_pressure(60, 127)).notes
    assert (pressed.offsets["vibrato_cents"], other.offsets["vibrato_cents"]) == (30, 0)
    (slurred,) = Bench(mode="legato").play(on(60), key_pressure(60, 127), on(62)).notes
    assert not any(slurred.offsets.values())


def glide(port):
    return approx((port.strike.glide_cents, port.strike.glide_s))


@pytest.mark.parametrize("mode", MODES)
def test_a_glide_starts_where_the_last_one_has_got_to(mode):
    bench = Bench(mode=mode, portamento={"enabled": True, "time_s": 1})
    assert glide(bench.play(on(60))) == (0, 0)
    assert glide(bench.play(5, on(72))) == (-1200, 1)
    assert glide(bench.play(0.25, on(48))) == (1500, 1)


@pytest.mark.parametrize(
    ("settings", "key", "time_s"),
    [
        ({"min_semitones": 3}, 62, 0),
        ({"min_semitones": 3}, 57, 1),
        ({"max_semitones": 3}, 63, 1),
        ({"max_semitones": 3}, 64, 0),
        ({"up_stretch": 0.5, "down_stretch": 0}, 72, 0.5),
        ({"up_stretch": 0.5, "down_stretch": 0}, 48, 0),
        ({"timing": "per_octave"}, 54, 0.5),
        ({"timing": "proportional", "proportional_power": 2}, 84, 4),
        ({"between": "overlapping"}, 72, 0),
        ({"between": "overlapping_unless_poly"}, 72, 1),
        ({}, 60, 0),
    ],
)
def test_portamento_settings_choose_the_time(settings, key, time_s):
    bench = Bench(portamento={"enabled": True, "time_s": 1, **settings})
    assert bench.play(on(60), off(60), on(key)).strike.glide_s == approx(time_s)


def test_controllers_switch_and_time_the_glide():
    bench = Bench()
    assert glide(bench.play(on(60), on(62))) == (0, 0)
    assert glide(bench.play(cc(65, 127), cc(5, 127), on(64))) == (-200, 4)


def test_portamento_control_takes_over_a_sounding_note_once():
    bench = Bench()
    assert glide(bench.play(on(60), cc(84, 60), on(64), off(60))) == (-400, 0.15)
    assert (bench.port.keys, len(bench.port.notes)) == ([64], 1)
    assert glide(bench.play(on(67))) == (0, 0)


def test_messages_for_sequencers_are_ignored():
    assert Bench().play(mido.MetaMessage("set_tempo"), mido.Message("clock"), mido.Message("songpos")).notes == []


@pytest.mark.parametrize("seed", range(12))
def test_no_run_of_messages_and_edits_leaves_a_note_stuck(seed):
    rng = random.Random(seed)
    bench = Bench()
    for _ in range(12):
        part = {"channel": rng.choice((1, 1, 2)), "enabled": rng.random() < 0.9, "key_limit": rng.choice((2, 128))}
        bench.configure(parts=[part | {"transpose": rng.choice((0, -127, 127, 3)), "keys": [rng.randrange(64), 127]}])
        laws = {"curves": rng.choice(("linear", "general_midi")), "ignore": rng.sample(range(63, 69), 1)}
        bench.load(mode=rng.choice(MODES), drums=rng.random() < 0.2, controllers=laws)
        for _ in range(50):
            bench.play(random_message(rng), rng.random() / 10)
    bench.play(*everything_up())
    assert any(port.notes for port in bench.ports)
    assert not any(port.keys for port in bench.ports)


@pytest.mark.parametrize(("mode", "heard"), [("poly", [0, 1]), ("mono", [0, 1, 0]), ("legato", [0])])
def test_a_note_that_ends_has_its_release_velocity_though_another_key_is_down(mode, heard):
    bench = Bench(mode=mode, modulation=[{"source": "release_velocity"}])
    port = bench.play(on(60, 30), on(64), mido.Message("note_off", note=64, velocity=127))
    assert [note.offsets["release_velocity"] for note in port.notes] == heard
