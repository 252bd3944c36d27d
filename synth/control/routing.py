"""Prepares an instrument's modulation, knowing no engine or effect.

A target's unit is prepared at several values across the reach of its routes. The numbers that differ between those
patches are its cells, and the audio thread interpolates between what they were. So every live parameter can be a
target, whatever its kernel's record derives from it.
"""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from dsp.envelope import Envelope, pack_envelope
from dsp.lfo import Lfo, pack_lfo
from dsp.native.overrides import OVERRIDE, OVERRIDE_KINDS
from dsp.native.records import DOUBLE, FLOAT, INT
from dsp.native.setup import Setup, aligned_zeros
from dsp.quantum import QUANTUM
from engines.common.note import SLOTS
from synth.control.workshop import Prepared
from synth.errors import SynthError
from synth.model.instrument import Instrument
from synth.model.modulation import NOTE_SOURCES, Macro, controller_number, source_named, target_at, with_value
from synth.realtime.modulation import (
    CELL_RANGE,
    FIRST_GENERATOR,
    GENERATOR,
    GENERATOR_STATE,
    ROUTE,
    ROUTING,
    ROUTING_STATE,
    TARGET,
    TERM,
)

_KNOTS = 33
_MARGIN = 1e-6  # of a reach: at its very end, such as a level of 0, a unit may be built differently


def generators(instrument: Instrument) -> dict[str, Lfo | Envelope]:
    sources = {route.source: source_named(instrument, route.source) for route in instrument.modulation}
    return {name: source for name, source in sources.items() if isinstance(source, Lfo | Envelope)}


def _source_range(instrument: Instrument, name: str) -> tuple[float, float]:
    source = source_named(instrument, name)
    if isinstance(source, Envelope):
        levels = [level for _, level in source.course()[0]]
        return min(levels), max(levels)
    return (-1, 1) if isinstance(source, Lfo) else NOTE_SOURCES.get(name, (0, 1))


def _reaches(instrument: Instrument) -> dict[str, tuple[float, float]]:
    """The lowest and highest value of each target that can move."""
    reaches = {}
    for path in dict.fromkeys(route.target for route in instrument.modulation):
        target, added, octaves = target_at(instrument, path), np.zeros(2), np.zeros(2)
        for route in instrument.modulation:
            if route.target == path:
                ends = np.array([0, *_source_range(instrument, route.source)])
                added += (route.amount * ends).min(), (route.amount * ends).max()
                octaves += (route.octaves * ends).min(), (route.octaves * ends).max()
        values = np.outer(target.value + added, 2 ** octaves.clip(-64, 64)).clip(target.low, target.high)
        low, high = float(values.min()), float(values.max())
        if high - low > 1e-9:
            margin = _MARGIN * min(high - low, max(abs(low), 1))
            reaches[path] = low + margin, high - margin
    return reaches


def at_rest(instrument: Instrument) -> Instrument:
    """The instrument to prepare patches from: each target lies just inside its reach."""
    resting = instrument
    for path, (low, high) in _reaches(instrument).items():
        resting = with_value(resting, path.split("."), min(max(target_at(instrument, path).value, low), high))
    return resting


def _leaves(dtype: np.dtype, start: int) -> Iterator[tuple[int, np.dtype]]:
    if dtype.subdtype:
        for offset in range(start, start + dtype.itemsize, dtype.base.itemsize):
            yield from _leaves(dtype.base, offset)
    elif dtype.fields:
        for field, offset, *_ in dtype.fields.values():
            yield from _leaves(field, start + offset)
    else:
        yield start, dtype


@functools.cache
def _offsets(dtype: np.dtype, kind: np.dtype) -> np.ndarray:
    return np.array(sorted({offset for offset, leaf in _leaves(dtype, 0) if leaf == kind}), int)


def _differences(base: Prepared, other: Prepared, path: str) -> dict[tuple[int, int], tuple[float, float]]:
    """By address and kind of cell: its value in `base` and in `other`. A patch's LONG fields are addresses."""
    if [array.shape for array in base.setup.lent] != [array.shape for array in other.setup.lent]:
        raise SynthError(f"modulation: `{path}` cannot move that far while notes sound; give it a smaller amount")
    found = {}
    for mine, theirs in zip(base.setup.lent, other.setup.lent, strict=True):
        for kind in (FLOAT, DOUBLE, INT) if mine.ctypes.data != theirs.ctypes.data else ():
            offsets = np.add.outer(np.arange(mine.size) * mine.itemsize, _offsets(mine.dtype, kind)).ravel()
            if offsets.size:
                old, new = (np.frombuffer(each.tobytes(), kind)[offsets // kind.itemsize] for each in (mine, theirs))
                for at in np.flatnonzero(old != new):
                    found[mine.ctypes.data + int(offsets[at]), OVERRIDE_KINDS.index(kind)] = (
                        float(old[at]),
                        float(new[at]),
                    )
    patches = {array.ctypes.data for array in base.setup.lent}
    for (field, old_value), (_, new_value) in zip(base.fields, other.fields, strict=True):
        if old_value != new_value and old_value not in patches:
            found[field.ctypes.data, OVERRIDE_KINDS.index(field.dtype)] = old_value, new_value
    return found


def _sampled(
    resting: Instrument,
    path: str,
    reach: tuple[float, float],
    base: Prepared,
    prepare: Callable[[Instrument], Prepared],
) -> tuple[np.ndarray, dict[tuple[int, int], tuple[float, np.ndarray]]]:
    """A target's knots, and for each of its cells the resting value and the values at the knots."""

    @functools.cache
    def differences_at(knot: float) -> dict[tuple[int, int], tuple[float, float]]:
        return _differences(base, prepare(with_value(resting, path.split("."), knot)), path)

    def cells_at(knots: np.ndarray) -> dict[tuple[int, int], tuple[float, np.ndarray]]:
        samples = [differences_at(float(knot)) for knot in knots]
        rests = {cell: rest for sample in samples for cell, (rest, _) in sample.items()}
        return {
            cell: (rest, np.array([each.get(cell, (0, rest))[1] for each in samples])) for cell, rest in rests.items()
        }

    low, high = reach
    knots = np.array([low, 0.6 * low + 0.4 * high, high])
    cells = cells_at(knots)
    if any(abs(0.6 * at[0] + 0.4 * at[2] - at[1]) > 1e-5 * np.abs(at).max() for _, at in cells.values()):
        spaced = np.geomspace if low > high * 1e-4 > 0 else np.linspace
        knots = np.unique([*spaced(low, high, _KNOTS), target_at(resting, path).value])
        cells = cells_at(knots)
    return knots, cells


class RoutingState:
    """The running LFOs and envelopes. It serves any routing with as many of them."""

    def __init__(self, instrument: Instrument, setup: Setup) -> None:
        count = len(generators(instrument))
        self._setup = setup
        self.values = aligned_zeros(FIRST_GENERATOR + count, FLOAT)
        self.record = aligned_zeros(1, ROUTING_STATE)
        self.record["generators"] = setup.note_zeros((SLOTS + 1) * count, GENERATOR_STATE)
        self.record["values"], self.record["newest_values"] = setup.span(self.values), setup.zeros(len(self.values))
        self.record["random"], self.record["next_clock_s"] = (setup.random().integers(2**63),), -1


class Routing:
    """The routes of one edit of an instrument."""

    def __init__(
        self,
        instrument: Instrument,
        unit_of: Callable[[Sequence[str]], tuple[Prepared, Callable[[Instrument], Prepared]]],
        controllers: np.ndarray,
        state: RoutingState,
        setup: Setup,
    ) -> None:
        """`unit_of` gives, for a target's path, its unit as prepared from `at_rest`, and how to prepare it anew."""
        self._setup = setup
        self.macros = np.array([macro.value for macro in instrument.macros], FLOAT)
        resting, reaches, sources = at_rest(instrument), _reaches(instrument), generators(instrument)

        targets: list[tuple[Any, ...]] = []
        terms = []
        ranges: dict[tuple[int, int], list[Any]] = {}
        for path, reach in reaches.items():
            knots, cells = _sampled(resting, path, reach, *unit_of(path.split(".")))
            for cell, (rest, values) in cells.items():
                entry = ranges.setdefault(cell, [len(ranges), rest, np.zeros(2)])
                entry[2] += min(values.min() - rest, 0), max(values.max() - rest, 0)
                terms.append((entry[0], len(targets), setup.span(values - rest)))
            targets.append((target_at(instrument, path).value, setup.span(knots), 0, 0, 0, 0))

        def value_of(name: str) -> np.ndarray:
            if (number := controller_number(name)) is not None:
                return controllers[number:]
            if isinstance(macro := source_named(instrument, name), Macro):
                return self.macros[instrument.macros.index(macro) :]
            return state.values[[*NOTE_SOURCES, *sources].index(name) :]

        routes = [
            (setup.span(value_of(route.source)[:1]), list(reaches).index(route.target), route.amount, route.octaves)
            for route in instrument.modulation
            if route.target in reaches
        ]
        packed = [
            (True, pack_lfo(each), pack_envelope(None, setup))
            if isinstance(each, Lfo)
            else (False, pack_lfo(None), pack_envelope(each, setup))
            for each in sources.values()
        ]
        cell_ranges = [((at, rest, kind), *(rest + ends)) for (at, kind), (_, rest, ends) in ranges.items()]
        lists = ((packed, GENERATOR), (routes, ROUTE), (targets, TARGET), (terms, TERM), (cell_ranges, CELL_RANGE))
        spans = [setup.span(np.array(rows, dtype)) for rows, dtype in lists]
        cells_span = setup.note_zeros((SLOTS + 1) * len(ranges), OVERRIDE)
        self.address = setup.address(np.array((*spans, cells_span, QUANTUM / setup.sample_rate), ROUTING))
