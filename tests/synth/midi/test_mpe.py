import random

import pytest
from mido import Message

from tests.sound import off, on, rms, synth_with
from tests.synth.midi.bench import Bench
from tests.synth.midi.listening import SINE, keys_heard, perform
from tests.synth.midi.messages import GM_RESET, PEDAL_DOWN, PEDAL_UP, bend, cc, everything_up, random_message, rpn

SEMITONE = 8192 / 48


def zone(members=15, channel=0):
    return rpn(6, members, channel=channel)


def slide(semitones, channel):
    return bend(round(semitones * SEMITONE), channel)


def press(value, channel):
    return Message("aftertouch", value=value, channel=channel)


@pytest.mark.parametrize("by_setting", [False, True])
def test_each_note_bends_alone_and_the_master_channel_bends_all(by_setting):
    synth = synth_with(SINE)
    if by_setting:
        synth.set("master.mpe", True)
    setup = () if by_setting else zone()
    assert keys_heard(perform(synth, *setup, slide(7, 9), on(60, 99, 1), on(60, 99, 9), 0.5)) == [60, 67]
    assert keys_heard(perform(synth, slide(-4, 1), 0.1, 0.5)) == [56, 67]
    assert keys_heard(perform(synth, bend(8191), 0.1, 0.5)) == [58, 69]
    assert keys_heard(perform(synth, off(60, 1), 0.1, 0.5)) == [69]


def test_a_note_whose_key_is_up_keeps_its_bend_while_its_channel_is_reused():
    steps = PEDAL_DOWN, on(60, 99, 1), slide(4, 1), off(60, 1), bend(0, 1), on(72, 99, 1), slide(2, 1), 0.1, 0.5
    synth = synth_with(SINE)
    assert keys_heard(perform(synth, *zone(), *steps)) == [64, 74]
    assert keys_heard(perform(synth, PEDAL_UP, 0.1, 0.5)) == [74]


def test_the_zones_play_their_masters_parts_and_the_later_one_takes_what_it_needs():
    bench = Bench()
    bench.play(*zone(15), *zone(3, 15), *(on(40 + channel, 99, channel) for channel in range(16)))
    assert (bench.ports[0].keys, bench.ports[15].keys) == (list(range(40, 52)), [52, 53, 54, 55])
    bench.play(*zone(2), on(70, 99, 5))
    assert (bench.ports[0].keys, bench.ports[5].keys, len(bench.ports[15].keys)) == ([], [70], 4)
    bench.play(GM_RESET, on(71, 99, 1))
    assert bench.ports[1].keys == [71]


def test_one_members_bend_range_is_the_whole_zones_until_the_zone_is_set_up_again():
    bench = Bench()
    port = bench.play(*rpn(0, 12), *zone(), *rpn(0, 24, channel=3), bend(8191, 1), on(60, 99, 1), bend(8191))
    assert (port.notes[0].offsets["bend_cents"], port.offsets["bend_cents"]) == (2400, 200)
    assert bench.play(*zone(), bend(-8192, 1)).notes[0].offsets["bend_cents"] == -4800


def test_legato_takes_the_expression_of_the_new_finger():
    port = Bench({"master": {"mpe": True}}, mode="legato").play(
        bend(8191, 1), on(60, 99, 1), press(127, 2), on(62, 9, 2)
    )
    (note,) = port.notes
    assert (note.offsets["bend_cents"], note.offsets["pressure"]) == (0, 1)


@pytest.mark.parametrize(
    ("source", "steps"),
    [
        ("pressure", [press(127, 0)]),
        ("pressure", [Message("polytouch", note=60, value=127)]),
        ("timbre", [cc(74, 127)]),
        ("bend", [bend(8191)]),
        ("cc20", [cc(20, 127)]),
        ("release_velocity", [Message("note_off", note=60, velocity=127)]),
        ("pressure", [press(127, 1)]),
        ("timbre", [cc(74, 127, 1)]),
        ("bend", [*rpn(0, 1, channel=1), bend(8191, 1)]),
    ],
)
def test_messages_feed_the_modulation_sources(source, steps):
    def level(amount):
        route = {"source": source, "target": "layers.0.volume_db", "amount": amount}
        synth = synth_with({"engine": "add", "amp_envelope": {"release_s": 5}}, modulation=[route])
        return rms(perform(synth, *zone(), on(60, 99, steps[0].channel), 0.05, *steps, 0.1, 0.2))

    assert level(-20) / level(0) == pytest.approx(0.1, rel=0.05)


@pytest.mark.parametrize("seed", range(4))
def test_no_note_hangs_however_the_zones_change(seed):
    rng, bench = random.Random(seed), Bench()
    for _ in range(40):
        bench.play(*zone(rng.choice((0, 1, 2, 14, 15)), rng.choice((0, 15))))
        bench.play(*(random_message(rng, 4) for _ in range(40)))
    bench.play(*everything_up(16))
    assert any(port.notes for port in bench.ports) and not any(port.keys for port in bench.ports)
