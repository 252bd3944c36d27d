import random

import numpy as np

from dsp.native.kernel import kernel
from dsp.native.records import BYTE, SPAN, items
from synth.live.packets import (
    PACKET_RING,
    RING_BYTES,
    Packet,
    PacketRing,
    drop_first_packet,
    first_header,
    point_at_first_data,
    write_packet,
)


@kernel(PACKET_RING, PACKET_RING, SPAN)
def move_all_that_fit(source, target, data):
    while source.read < source.written:
        header = first_header(source)
        point_at_first_data(source, data)
        if not write_packet(target, header.frame, header.port, items(data, BYTE), header.is_obeyed != 0):
            return
        drop_first_packet(source)


def test_packets_of_any_length_pass_both_ways_round_full_rings():
    dice, rings = random.Random(1), [np.zeros((), PACKET_RING) for _ in range(2)]
    there, back = map(PacketRing, rings)
    sent, received = [], {}
    for turn in range(30):
        while there.write(packet := Packet(len(sent), turn, dice.randbytes(dice.choice([0, 3, 8, 30_001])), turn < 9)):
            sent.append(packet)
        move_all_that_fit(*rings, np.zeros((), SPAN))
        if turn % 2:
            received |= back.read()
    assert max(received) > 10 * RING_BYTES
    assert [*received.values(), *there.read().values()] == sent
