import random

from synth.live.echoes import EchoFilter

ON, OFF = b"\x90\x3c\x64", b"\x80\x3c\x00"


def passed(echoes, *arrivals, now_s=1.0):
    return [message for port, message in arrivals if echoes.is_new(port, message, now_s)]


def test_a_message_repeated_on_one_port_is_never_lost():
    assert passed(EchoFilter(), *[("keys", ON)] * 3) == [ON] * 3


def test_one_stream_on_three_routes_comes_out_once_and_in_order_however_they_interleave():
    dice = random.Random(1)
    for _ in range(200):
        stream = dice.choices([ON, OFF], k=12)
        routes = {port: iter(stream) for port in ("virtual", "direct", "through")}
        turns = dice.sample([*routes] * len(stream), len(routes) * len(stream))
        assert passed(EchoFilter(), *((port, next(routes[port])) for port in turns)) == stream


def test_the_same_message_from_another_port_later_on_is_new():
    echoes = EchoFilter()
    assert passed(echoes, ("keys", ON), now_s=1.0) == [ON]
    assert passed(echoes, ("keys", ON), now_s=1.5) == [ON]
    echoes.forget_before(1.2)
    assert passed(echoes, ("pads", ON), ("pads", ON), now_s=1.5) == [ON]  # the first is the echo of 1.5 s
    echoes.forget_before(2.0)
    assert passed(echoes, ("keys", ON), now_s=2.1) == [ON]


def test_an_echo_that_waited_for_a_stalled_reader_is_still_known():
    echoes = EchoFilter()
    assert passed(echoes, ("virtual", ON), now_s=1.0) == [ON]
    assert passed(echoes, ("direct", ON), now_s=9.0) == []
