"""Lends the audio thread the set list's entries, for the head start that `realtime/set_list.py` takes."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from dsp.native.setup import Setup
from synth.control.core import Core
from synth.control.installer import Installer
from synth.control.rack import Rack
from synth.realtime.set_list import ENTRY, SET_LIST


class Ready(NamedTuple):
    """A scene to switch to, and racks to put into its parts."""

    installer: Installer
    racks: Mapping[int, Rack]


class Offer:
    def __init__(self, core: Core) -> None:
        self._core = core
        self._racks: dict[Rack, Installer] = {}
        self._lent: object = None

    def replace(self, entries: Sequence[Ready | None], channels: Iterable[int]) -> None:
        """Program changes on `channels`, counted from 0, then name the entries."""
        core, setup, rows = self._core, Setup(self._core.sample_rate), np.zeros(len(entries), ENTRY)
        racks: dict[Rack, Installer] = {}
        for index, entry in enumerate(entries):
            if entry:
                rows["scene"][index] = entry.installer.record.ctypes.data
                rows["racks"][index, list(entry.racks)] = [rack.record.ctypes.data for rack in entry.racks.values()]
                racks |= dict.fromkeys(entry.racks.values(), entry.installer)
        bits = sum(1 << channel for channel in set(channels))
        core.store(core.mixer["set_list"], setup.address(np.array((setup.span(rows), bits), SET_LIST)))
        for rack in self._racks.keys() - racks.keys():
            self._racks[rack].discard(rack)
        core.keeper.keep(self._lent)
        self._racks, self._lent = racks, (setup, entries, racks)
