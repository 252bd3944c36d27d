import pytest

from benchmarks.bank.roles import general_midi_program
from tests.presets.each_preset import audition_of, cases


@pytest.mark.parametrize(("entry", "check"), list(cases(lambda entry: general_midi_program(entry) is None)))
def test_sound(entry, check):
    check(audition_of(entry))
