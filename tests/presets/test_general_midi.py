import math

import pytest

from benchmarks.bank.levels import loudest_db
from benchmarks.bank.roles import general_midi_program
from benchmarks.bank.takes import SOFT_VELOCITY, VELOCITY
from tests.presets.each_preset import audition_of, cases

LESS_DYNAMIC = ("harpsichord", "overdriven-guitar", "distortion-guitar")


def follows_the_square_of_velocity(audition):
    """Songs are mixed for that law: with a flatter one, their soft accompaniments come too far forward."""
    soft = audition.soft.held
    fall_db = loudest_db(audition.middle.held[: len(soft)]) - loudest_db(soft)
    wanted_db = 8 if audition.player.file.stem.endswith(LESS_DYNAMIC) else 40 * math.log10(VELOCITY / SOFT_VELOCITY)
    assert fall_db == pytest.approx(wanted_db, abs=2)


@pytest.mark.parametrize(
    ("entry", "check"),
    list(cases(lambda entry: general_midi_program(entry) is not None, follows_the_square_of_velocity)),
)
def test_program(entry, check):
    check(audition_of(entry))
