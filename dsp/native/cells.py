"""Cells: numbers inside a patch that modulation overwrites, so that each note can have its own."""

import numpy as np

from dsp.native.kernel import inlined, routine
from dsp.native.records import ADDRESS, DOUBLE, FLOAT, INT, LONG, Record, items, record, view

CELL = record(address=ADDRESS, value=DOUBLE, kind=LONG)  # `kind` is a position in CELL_KINDS
CELL_KINDS: tuple[np.dtype, ...] = (FLOAT, DOUBLE, INT, LONG)

_FLOAT, _DOUBLE, _INT, _LONG = (record(value=kind) for kind in CELL_KINDS)


@routine
def _write(cells: Record) -> None:
    for cell in items(cells, CELL):
        if cell.kind == 0:
            view(cell.address, _FLOAT).value = cell.value
        elif cell.kind == 1:
            view(cell.address, _DOUBLE).value = cell.value
        elif cell.kind == 2:
            view(cell.address, _INT).value = round(cell.value)
        else:
            view(cell.address, _LONG).value = round(cell.value)


@inlined
def wear(cells: Record) -> None:
    """Makes the patches show these cells, a span that is empty unless the instrument has modulation."""
    if cells.count:
        _write(cells)
