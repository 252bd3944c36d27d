"""Overrides: live numbers inside a patch that modulation overwrites, so that each note can have its own."""

from dsp.native.kernel import inlined, routine
from dsp.native.records import ADDRESS, FLOAT, Record, items, record, view

OVERRIDE = record(address=ADDRESS, value=FLOAT)
NUMBER = record(value=FLOAT)  # what lies at a live number's address


@routine
def _write(overrides: Record) -> None:
    for override in items(overrides, OVERRIDE):
        view(override.address, NUMBER).value = override.value


@inlined
def apply_modulation(overrides: Record) -> None:
    """Writes a note's modulated values into the patches, before a kernel reads them. Without routes there are none."""
    if overrides.count:
        _write(overrides)
