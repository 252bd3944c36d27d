import random

from synth.live.echoes import EchoFilter

ON, OFF = b"\x90\x3c\x64", b"\x80\x3c\x00"
KEYS, PADS, VIRTUAL, DIRECT, THROUGH = 0, 7, 8, 128, 255


def passed(echoes, *arrivals, now_s=1.0):
    return [message for port, message in arrivals if echoes.is_new(port, message, now_s)]


def test_a_message_repeated_on_one_port_is_never_lost():
    assert passed(EchoFilter(), *[(KEYS, ON)] * 3) == [ON] * 3


def test_one_stream_on_three_routes_comes_out_once_and_in_order_however_they_interleave():
    dice = random.Random(1)
    for _ in range(200):
        stream = dice.choices([ON, OFF], k=12)
        routes = {port: iter(stream) for port in (VIRTUAL, DIRECT, THROUGH)}
        turns = dice.sample([*routes] * len(stream), len(routes) * len(stream))
        assert passed(EchoFilter(), *((port, next(routes[port])) for port in turns)) == stream


def test_the_same_message_from_another_port_later_on_is_new():
    echoes = EchoFilter()
    assert passed(echoes, (KEYS, ON), now_s=1.0) == [ON]
    assert passed(echoes, (KEYS, ON), now_s=1.5) == [ON]
    echoes.note_read(1.2, buffer_s=0)
    assert passed(echoes, (PADS, ON), (PADS, ON), now_s=1.5) == [ON]  # the first is the echo of 1.5 s
    echoes.note_read(2.0, buffer_s=0)
    assert passed(echoes, (KEYS, ON), now_s=2.1) == [ON]


def test_an_echo_that_waited_for_a_stalled_reader_is_still_known():
    echoes = EchoFilter()
    assert passed(echoes, (VIRTUAL, ON), now_s=1.0) == [ON]
    assert passed(echoes, (DIRECT, ON), now_s=9.0) == []


def test_a_flood_that_outruns_the_table_loses_nothing_and_long_messages_are_told_apart():
    echoes, dice = EchoFilter(), random.Random(1)
    for _ in range(20):
        stream = [b"\xf0" + bytes(20) + dice.randbytes(1) + bytes(20) for _ in range(1000)]
        assert passed(echoes, *((port, each) for port in (VIRTUAL, DIRECT) for each in stream)) == stream
    assert len(passed(echoes, (KEYS, b"\xf0" + bytes(42)), (PADS, b"\xf0" + bytes(43)))) == 2
