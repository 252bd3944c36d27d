import random

from mido import Message

from synth.midi.thinning import thinned
from tests.sound import off, on
from tests.synth.midi.bench import Bench
from tests.synth.midi.messages import PEDAL_DOWN, PEDAL_UP, bend, cc, random_message, rpn


def test_only_the_last_move_before_each_note_stays():
    sweep = [move for value in range(128) for move in (cc(1, value), bend(value), bend(value, 1))]
    assert thinned([*sweep, on(60), *sweep, off(60)]) == [*sweep[-3:], on(60), *sweep[-3:], off(60)]


def test_pedals_parameters_banks_clock_and_footswitches_all_stay():
    messages = [PEDAL_DOWN, PEDAL_UP, *rpn(0, 12), *rpn(2, 60), cc(0, 1), cc(0, 2), cc(20, 127), cc(20, 0)]
    messages += [Message("clock")] * 2
    assert thinned(messages) == messages


def test_a_thinned_flood_plays_the_same_notes_and_ends_in_the_same_state():
    rng = random.Random(1)
    flood = [message for _ in range(1500) for message in [random_message(rng)] * rng.choice((1, 3))]
    whole, thin = Bench().play(*flood), Bench().play(*thinned(flood))
    assert len(thinned(flood)) < 0.95 * len(flood)
    assert whole.notes and thin.notes == whole.notes
    assert (thin.offsets, thin.gains, thin.sends) == (whole.offsets, whole.gains, whole.sends)
