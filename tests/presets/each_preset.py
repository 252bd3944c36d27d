"""A test for each preset and check. The bank is split over two files, as xdist hands whole files to its workers."""

from functools import lru_cache

import pytest

from benchmarks.bank.roles import role_of
from synth import SynthError
from synth.library import catalog
from tests.presets.audition import Audition
from tests.presets.checks import checks_for


@lru_cache(1)
def audition_of(entry):
    return Audition(entry.path, role_of(entry))


def cases(is_wanted, *further_checks):
    for entry in filter(is_wanted, catalog.factory_entries()):
        try:
            checks = [*checks_for(role_of(entry)), *further_checks]
        except SynthError:
            checks = [role_of]  # `audition_of` raises it again, in this preset's test alone
        yield from (pytest.param(entry, check, id=f"{entry.name}-{check.__name__}") for check in checks)
