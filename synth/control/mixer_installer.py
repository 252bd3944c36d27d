"""Makes the audio thread match a session: the parts' settings, the tuning, and the mixer's effects."""

import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from dsp.native.records import INT
from dsp.params import pack
from effects.effect import Effect
from synth.control.changes import Commit, replace_unit, store_moved, together
from synth.control.core import Core
from synth.control.settings import SETTING_OFFSETS, key_table, pack_part, pack_system
from synth.control.unit import Unit
from synth.control.workshop import Workshop
from synth.model.session import INSERTION_EFFECTS, PARTS, SYSTEM_EFFECTS, InsertionEffect, Session, SystemEffect
from synth.realtime.event import Event, Kind
from synth.realtime.records import MASTER
from synth.realtime.settings import MASTER_SETTINGS

_SEED_PLACES = {"insertion_effects": PARTS, "system_effects": PARTS + 1}
_IN_EFFECT = re.compile(r"(\w+)\.([0-9]{1,3})\.effect\.(.+)")
_NO_INSERTION, _NO_SYSTEM = InsertionEffect.model_construct(), SystemEffect.model_construct()


def _systems(session: Session) -> tuple[SystemEffect, ...]:
    return (*session.system_effects, *[_NO_SYSTEM] * SYSTEM_EFFECTS)[:SYSTEM_EFFECTS]


def _changed_words(field: np.ndarray, old: np.ndarray | None, new: np.ndarray) -> Iterator[Event]:
    """Only what differs is stored: a controller may have moved a neighbour that Python has not heard of yet."""
    words = np.frombuffer(new.tobytes(), INT)
    for at in np.flatnonzero(words != (0 if old is None else np.frombuffer(old.tobytes(), INT))).tolist():
        yield Event(Kind.STORE_INT, target=field.ctypes.data + at * INT.itemsize, word=int(words[at]))


class MixerInstaller:
    """The system effects stay unloaded until something is sent to them, which spares their compilation."""

    def __init__(self, core: Core, workshop: Workshop, scene: np.ndarray, retire: Callable[[Unit], None]) -> None:
        self._core, self._workshop, self._scene, self._retire = core, workshop, scene, retire
        self._settings_address = scene["settings"].ctypes.data
        self.session: Session | None = None  # as installed
        self.has_system_effects = False
        self.units: dict[tuple[str, int], Unit] = {}  # by the session's key and the slot
        self._places = [MASTER] * INSERTION_EFFECTS
        self._key_tables: list[np.ndarray | None] = [None] * PARTS
        self._switched_off: frozenset[int] = frozenset()

    def addresses(self, path: str) -> list[int] | None:
        """Of one of the session's live numbers."""
        if (offset := SETTING_OFFSETS.get(path)) is not None:
            return [self._settings_address + offset]
        found = _IN_EFFECT.fullmatch(path)
        if found and found[1] == "system_effects" and not self.has_system_effects:
            return []
        unit = found and self.units.get((found[1], int(found[2])))
        return unit.addresses.get(found[3]) if found and unit else None

    def switch_off(self, parts: frozenset[int]) -> None:
        """These parts are off whatever the session says, and no others. Call it after each change of the session."""
        enabled = self._scene["settings"]["parts"]["enabled"]
        for part in parts | self._switched_off if self.session else ():
            self._core.store(
                enabled[part:], part not in parts and bool(self.session and self.session.parts[part].enabled)
            )
        self._switched_off = parts

    def prepare(self, session: Session, with_system_effects: bool) -> Commit:
        core, has_sends = self._core, any(any(part.sends) for part in session.parts)
        with_system_effects = with_system_effects or self.has_system_effects or has_sends
        commits, places = [], []
        for index in range(INSERTION_EFFECTS):
            slot = (*session.insertion_effects, *[_NO_INSERTION] * INSERTION_EFFECTS)[index]
            # An empty slot stays where its last effect rings out.
            places.append(self._places[index] if not slot.effect else MASTER if slot.part == "master" else slot.part)
            commits.append(self._prepare_effect("insertion_effects", index, slot.effect, places[index]))
        for index, system in enumerate(_systems(session)):
            effect = system.effect if with_system_effects else None
            commits.append(self._prepare_effect("system_effects", index, effect, MASTER))
        stores = list(self._changed_settings(session))
        transpositions = [part.transpose + session.master.transpose for part in session.parts]
        tables = {transpose: key_table(session.tuning, transpose) for transpose in transpositions}

        def commit() -> None:
            for index, place in enumerate(places):
                core.store(self._scene["insertions"]["place"][index : index + 1], place)
            if with_system_effects:
                core.store(self._scene["has_system_effects"], True)
            for event in stores:
                core.post(event)
            for part, transpose in enumerate(transpositions):
                self._tune(part, tables[transpose], transpose)
            self.session, self._places, self.has_system_effects = session, places, with_system_effects

        return together([*commits, commit])

    def _changed_settings(self, session: Session) -> Iterator[Event]:
        old, settings = self.session, self._scene["settings"]
        for index, part in enumerate(session.parts):
            if not old or part != old.parts[index]:
                before = pack_part(old.parts[index], index) if old else None
                yield from _changed_words(settings["parts"][index:], before, pack_part(part, index))
        for index, system in enumerate(_systems(session)):
            before = pack_system(_systems(old)[index]) if old else None
            yield from _changed_words(settings["system_effects"][index:], before, pack_system(system))
        before = pack(old.master, MASTER_SETTINGS) if old else None
        yield from _changed_words(settings["master"], before, pack(session.master, MASTER_SETTINGS))

    def _tune(self, part: int, table: np.ndarray, transpose: int) -> None:
        if table is not self._key_tables[part]:
            self._core.post(
                Event(Kind.TUNE_PART, self._scene["parts"][part:].ctypes.data, table.ctypes.data, transpose)
            )
            self._core.keeper.keep(self._key_tables[part])
            self._key_tables[part] = table

    def _installed_effect(self, key: str, index: int) -> Effect | None:
        slots = getattr(self.session, key, ()) if key == "insertion_effects" or self.has_system_effects else ()
        return slots[index].effect if index < len(slots) else None

    def _prepare_effect(self, key: str, index: int, effect: Effect | None, part: int) -> Commit:
        old, is_system = self.units.get((key, index)), key == "system_effects"
        if not old and not effect:
            return together([])
        if old and old.fits(effect):
            return partial(store_moved, self._core, self._installed_effect(key, index), effect, old.addresses.get)
        slot = self._scene["systems" if is_system else "insertions"]["slot"][index:]
        unit = Unit(effect, self._workshop, (_SEED_PLACES[key], index), is_system)

        def commit() -> None:
            owner = self._scene if part == MASTER else self._scene["parts"][part:]
            replace_unit(self._core, slot, owner["is_sounding"], unit)
            if old:
                self._retire(old)
            self.units[key, index] = unit

        return commit
