import pytest
from mido import Message
from mido.messages.specs import SPEC_BY_TYPE

from synth.remote.monitor import describe
from tests.sound import control, on


@pytest.mark.parametrize(
    ("message", "words"),
    [
        (on(61, 100, 9), "ch 10 note on C#4 (61) velocity 100"),
        (on(0, 0), "ch 1 note off C-1 (0) velocity 0"),
        (control(64, 127), "ch 1 controller 64 (sustain) 127"),
        (control(20, 3), "ch 1 controller 20 3"),
        (Message("sysex", data=[0x7E] * 500), "sysex " + "7E " * 16 + "... (500 bytes)"),
    ],
)
def test_a_message_reads_as_a_musician_would_say_it(message, words):
    assert describe(message).split() == words.split()


def test_every_type_has_a_line():
    assert all(describe(Message(kind)).strip() for kind in SPEC_BY_TYPE)
