"""Overrides: numbers inside a patch that modulation overwrites, so that each note can have its own."""

import numpy as np

from dsp.native.kernel import inlined, routine
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, INT, LONG, Record, items, record, view

OVERRIDE = record(address=ADDRESS, value=DOUBLE, kind=LONG)  # `kind` is a position in OVERRIDE_KINDS
OVERRIDE_KINDS: tuple[np.dtype, ...] = (FLOAT, DOUBLE, INT, LONG)

_FLOAT, _DOUBLE, _INT, _LONG = (record(value=kind) for kind in OVERRIDE_KINDS)


@routine
def _write(overrides: Record) -> None:
    for override in items(overrides, OVERRIDE):
        if override.kind == 0:
            view(override.address, _FLOAT).value = override.value
        elif override.kind == 1:
            view(override.address, _DOUBLE).value = override.value
        elif override.kind == 2:
            view(override.address, _INT).value = round(override.value)
        else:
            view(override.address, _LONG).value = round(override.value)


@inlined
def apply_modulation(overrides: Record) -> None:
    """Writes a note's modulated values into the patches, before a kernel reads them. Without routes there are none."""
    if overrides.count:
        _write(overrides)
