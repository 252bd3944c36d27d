"""Banks, resets, drum parts and tuning messages."""

import mido
import pytest
from pytest import approx

from tests.synth.midi.bench import Bench
from tests.synth.midi.messages import GM_RESET, GS_RESET, PEDAL_DOWN, XG_RESET, bend, cc, off, on, program, rpn, sysex

NAME = "20" * 16
MOVING_KEY_60 = {
    "master fine": ("7f7f04030060", 50),
    "master coarse": ("7f7f0404003e", -200),
    "GS master tune": ("4110421240000000040f0a23", 25),
    "GS key shift": ("411042124000054378", 300),
    "GS scale": ("411042124011407f70", 63),
    "XG master tune": ("43104c00000000030006", -25),
    "XG transpose": ("43104c0000064c", 1200),
    "XG scale": ("43104c08004100", -64),
    "single note": ("7f7f080200013c3d4000", 150),
    "single note in a bank": ("7f7f08070000023c3b20003e7f7f7f", -75),
    "octave": ("7f7f08080000014a" + "40" * 11, 10),
    "fine octave": ("7f7f08090000012000" + "4000" * 11, -50),
    "octave dump": ("7f7f08050000" + NAME + "54" + "40" * 11 + "00", 20),
}
MOVING_THE_NEXT_KEY_60 = {
    "bulk dump": ("7e7f080100" + NAME + "7f7f7f" * 60 + "454000" + "7f7f7f" * 67 + "00", 950),
    "bulk dump in a bank": ("7e7f08040000" + NAME + "300000" * 128 + "00", -1200),
    "single note": ("7e7f08070000013c3d0000", 100),
    "octave": ("7e7f0808037f7f00" + "40" * 11, -64),
    "fine octave dump": ("7e7f08060000" + NAME + "6000" * 12 + "00", 50),
}


@pytest.mark.parametrize(
    ("before", "channel", "bank", "expected"),
    [
        ([], 0, 3, (3, False)),
        ([], 9, 0, (0, True)),
        ([], 0, 120, (0, True)),
        ([], 0, 121, (0, False)),
        ([], 9, 121, (0, False)),
        ([], 0, 127, (127, False)),
        ([XG_RESET], 0, 127, (0, True)),
        ([XG_RESET, GS_RESET], 0, 127, (127, False)),
        ([sysex("411042124011150218")], 0, 0, (0, True)),
        ([sysex("41104212401015001b")], 9, 0, (0, False)),
        ([sysex("41104212401a150110")], 10, 0, (0, True)),
        ([sysex("43104c08020701")], 2, 0, (0, True)),
        ([sysex("411042124011150218"), GM_RESET], 0, 0, (0, False)),
    ],
)
def test_what_is_drums(before, channel, bank, expected):
    bench = Bench()
    bench.play(*before, cc(0, bank, channel), cc(32, 2, channel), program(7, channel))
    assert bench.requests[-1] == (channel, expected[0], 2, 7, expected[1])


@pytest.mark.parametrize("reset", [GM_RESET, sysex("7e000903"), GS_RESET, XG_RESET, mido.Message("reset")])
def test_a_reset_undoes_every_message_and_keeps_the_session(reset):
    bench = Bench({"parts": [{"volume_db": -20, "sends": [0.3]}], "tuning": {"detune_cents": 7}})
    bench.play(*(sysex(digits) for digits, _ in MOVING_KEY_60.values()), sysex("7f7f04010020"), *rpn(0, 9), *rpn(2, 9))
    bench.play(cc(126), PEDAL_DOWN, on(50), *(cc(control, 9) for control in (0, 1, 7, 10, 11, 74, 91)), reset)
    assert bench.requests == [(part, 0, 0, 0, part == 9) for part in range(16)]
    port = bench.play(on(55), off(55), on(64), on(60))
    assert (port.keys, port.gains, port.sends[0], port.cents()) == ([64, 60], (0.1, 0.1), 0.3, approx(6007))
    assert not any(port.offsets.values())
    assert bench.play(bend(8191)).offsets["bend_cents"] == 200


@pytest.mark.parametrize(("digits", "cents"), MOVING_KEY_60.values(), ids=MOVING_KEY_60)
def test_real_time_tuning_moves_held_and_new_notes_but_not_drums(digits, cents):
    port = Bench().play(on(60), sysex(digits), on(60))
    assert (port.cents(0), port.cents(1)) == approx((6000 + cents,) * 2)
    assert Bench(drums=True).play(sysex(digits), on(60)).cents() == approx(6000)


@pytest.mark.parametrize(("digits", "cents"), MOVING_THE_NEXT_KEY_60.values(), ids=MOVING_THE_NEXT_KEY_60)
def test_other_tuning_leaves_sounding_notes_alone(digits, cents):
    port = Bench().play(on(60), sysex(digits), sysex("7f7f0802000140410000"), on(60))
    assert (port.cents(0), port.cents(1)) == approx((6000, 6000 + cents))


def test_real_time_tuning_reaches_a_tail_and_a_slur_leaves_it_behind():
    retune = sysex(MOVING_KEY_60["single note"][0])
    assert Bench().play(on(60), off(60), retune).cents() == approx(6150)
    assert Bench(mode="legato").play(on(60), retune, on(62)).cents() == approx(6200)


def test_a_tuning_program_plays_where_it_is_selected():
    bench = Bench()
    assert bench.play(sysex("7f7f08070205013c3d0000"), on(60)).cents() == approx(6000)
    assert bench.play(*rpn(4, 2), *rpn(3, 5), on(60), on(60, channel=1)).cents() == approx(6100)
    assert bench.ports[1].cents() == approx(6000)


def test_octave_tuning_keeps_to_its_channels():
    bench = Bench()
    bench.play(sysex("7f7f0808020100" + "4a" * 12), *(on(60, channel=channel) for channel in range(16)))
    assert [channel for channel, port in enumerate(bench.ports) if port.cents() > 6001] == [7, 15]


@pytest.mark.parametrize("digits", ["7f7f04010040", "41104212400004407c", "43104c00000440"])
def test_master_volume_turns_every_part_down(digits):
    bench = Bench()
    bench.play(sysex(digits))
    assert [port.gains for port in bench.ports] == [approx((0.254, 0.254), abs=0.001)] * 16


def test_a_message_that_is_cut_short_changes_nothing():
    bench = Bench()
    for digits, _ in (*MOVING_KEY_60.values(), *MOVING_THE_NEXT_KEY_60.values()):
        # The last bytes may be a checksum, or a second change.
        bench.play(*(sysex(digits[:end]) for end in range(0, len(digits) - 8, 2)))
    assert bench.play(on(60)).cents() == approx(6000)
