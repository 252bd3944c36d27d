"""The state of one synthesizer: its session and instruments, and the one way in which they change."""

import itertools
import threading
import weakref
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from synth import library, paths
from synth.core.core import Core
from synth.core.desk import Commit, Desk
from synth.core.part_port import PartPort
from synth.errors import SynthError
from synth.formats.zyn.effects import with_code
from synth.midi.host import EffectPlace
from synth.midi.router import Router
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Part, Session
from synth.sounds import Programs, Sound, read_sound

_DRUM_CHANNEL = 10


class Studio:
    """Is the MIDI router's `Host`.

    `lock` guards the router and the ring, and is held only briefly. `editing` is held while a change is prepared.
    Offline they are one lock; live, the MIDI thread leaves whatever needs `editing` to the loader.
    """

    def __init__(self, sample_rate: int, seed: int) -> None:
        self.core = Core(sample_rate)
        self.desk = Desk(self.core, seed)
        self.lock = self.editing = threading.RLock()
        self.follows_programs = True
        self.session = Session.model_construct()  # but for its instruments, which are in `sounds`
        self.sounds: list[Sound | None] = [None] * PARTS
        self.title = "General MIDI"
        self._programs = Programs()
        self._wanted: dict[int, tuple[int, int, int, bool]] = {}  # program changes that the loader has yet to make
        self._drum_parts: dict[int, bool] = {}  # where sysex has overruled the channel
        self._loader: ThreadPoolExecutor | None = None
        self._has_system_effects = False

        # Without a cycle of references, dropping a synthesizer frees its memory at once.
        host, names = weakref.proxy(self), itertools.count(1)
        ports = [
            PartPort(self.core, self.desk, part, names, lambda: host.need_system_effects()) for part in range(PARTS)
        ]
        self.router = Router(ports, host)
        self.apply(self.session, {})

    # Changes

    def apply(self, session: Session | None, sounds: dict[int, Sound | None], is_edit: bool = False) -> None:
        """All of it or, if preparing fails, nothing. A part whose sound is None goes back to General MIDI."""
        with self.editing:
            commits: list[Commit] = [
                self.desk.prepare_instrument(part, sound.instrument, is_edit) for part, sound in sounds.items() if sound
            ]
            if session:
                has_system_effects = self._has_system_effects or any(any(part.sends) for part in session.parts)
                commits.append(self.desk.prepare_mixer(session, has_system_effects))
            with self.lock:
                for commit in commits:
                    commit()
                for part, sound in sounds.items():
                    self.sounds[part] = sound
                if session:
                    self.session, self._has_system_effects = session, has_system_effects
                    self.router.configure(session)
                for part in sounds:
                    self.router.instrument_changed(part, is_new=not is_edit)
                self.core.tidy()
            if self._loader:
                self._load_defaults(part for part, sound in sounds.items() if not sound)

    def apply_session(self, session: Session, file: Path | None, is_edit: bool = False) -> None:
        """Takes the instruments out of the session. In an edit, parts that have none there keep theirs."""
        sounds: dict[int, Sound | None] = {}
        for index, part in enumerate(session.parts):
            if isinstance(part.instrument, str):
                sounds[index] = read_sound(library.resolve(part.instrument, beside=file), is_chosen=True)
            elif part.instrument or not is_edit:
                sounds[index] = part.instrument and Sound(part.instrument, None, is_chosen=True)
        parts = tuple(part.model_copy(update={"instrument": None}) for part in session.parts)
        self.apply(session.model_copy(update={"parts": parts}), sounds)

    def _instrument_steps(self, steps: list[str], path: str) -> tuple[int, list[str]] | None:
        """The part and the rest of a path that leads into an instrument: all keys that its part does not settle."""
        if steps[0] != "parts" or len(steps) < 3:
            return None
        part, key = paths.list_index(steps[1], PARTS, path), steps[2]
        if key == "instrument":
            return (part, steps[3:]) if steps[3:] else None
        is_parts_own = key in Part.model_fields and not (
            key in Instrument.model_fields and getattr(self.session.parts[part], key) is None
        )
        return None if is_parts_own else (part, steps[2:])

    def sound(self, part: int) -> Sound:
        self._load_defaults([part])
        if not (sound := self.sounds[part]):
            raise SynthError(f"part {part} has no instrument")
        return sound

    def get(self, path: str) -> Any:
        steps = path.split(".")
        with self.editing:
            if inside := self._instrument_steps(steps, path):
                return paths.value_at(self.sound(inside[0]).instrument, inside[1], path)
            if steps[0] == "parts" and steps[2:] == ["instrument"]:
                return paths.value_at(self.sound(int(steps[1])).instrument, [], path)
            return paths.value_at(self.session, steps, path)

    def set(self, path: str, value: Any) -> None:
        steps = path.split(".")
        with self.editing:
            if inside := self._instrument_steps(steps, path):
                instrument = paths.changed(self.sound(inside[0]).instrument, inside[1], value, path)
                self.apply(None, {inside[0]: Sound(instrument, None, is_chosen=True)}, is_edit=True)
            else:
                self.apply_session(paths.changed(self.session, steps, value, path), None, is_edit=True)

    # Playing live

    def go_live(self) -> None:
        with self.lock:
            self.need_system_effects()
            self._load_defaults(range(PARTS))
            self.editing = threading.RLock()
            self._loader = ThreadPoolExecutor(1, "halosynth-loader")
            self.core.is_live = True

    def close(self) -> None:
        if self._loader:
            self._loader.shutdown(wait=False, cancel_futures=True)
        self._loader, self.editing, self.core.is_live = None, self.lock, False

    def _soon(self, job: Callable[[], None]) -> None:
        """Work that a MIDI message asks for. A message cannot fail, so a fault is a warning."""

        def guarded() -> None:
            try:
                with self.editing:
                    job()
            except SynthError as error:
                self._programs.warn_once(str(error))

        if self._loader:
            self._loader.submit(guarded)
        else:
            guarded()

    # What the router and the ports ask for

    @property
    def now_s(self) -> float:
        return max(self.core.frame, self.core.due_frame) / self.core.sample_rate

    def instrument(self, part: int) -> Instrument | None:
        sound = self.sounds[part]
        return sound.instrument if sound else None

    def require_instrument(self, part: int) -> Instrument | None:
        if not self.sounds[part] and not self._loader:
            self._load_defaults([part])
        return self.instrument(part)

    def need_system_effects(self) -> None:
        if not self._has_system_effects:
            self.desk.prepare_mixer(self.session, with_system_effects=True)()
            self._has_system_effects = True

    def _load_defaults(self, parts: Iterable[int]) -> None:
        for part in parts:
            settings = self.session.parts[part]
            is_drums = self._drum_parts.get(part, (settings.channel or part + 1) == _DRUM_CHANNEL)
            if not self.sounds[part]:
                self._load_program(part, 0, 0, 0, is_drums)

    def _load_program(self, part: int, bank_msb: int, bank_lsb: int, program: int, is_drums: bool) -> None:
        file, old = self._programs.file(bank_msb, bank_lsb, program, is_drums), self.sounds[part]
        if file and not (old and old.file == file):
            sound = read_sound(file, is_chosen=False)
            self.apply(None, {part: sound})
            if old:
                self.title = sound.title

    def change_program(self, part: int, bank_msb: int, bank_lsb: int, program: int, is_drums: bool) -> None:
        def load_latest() -> None:
            if wanted := self._wanted.pop(part, None):
                self._load_program(part, *wanted)

        if self.follows_programs:
            self._wanted[part] = bank_msb, bank_lsb, program, is_drums
            self._soon(load_latest)

    def reset_program(self, part: int, is_drums: bool) -> None:
        self._drum_parts[part] = is_drums
        if (sound := self.sounds[part]) and not sound.is_chosen:
            self.change_program(part, 0, 0, 0, is_drums)

    def change_effect(self, place: EffectPlace, part: int, slot: int, number: int, code: int) -> None:
        self._soon(lambda: self._change_effect(place, part, slot, number, code))

    def _change_effect(self, place: EffectPlace, part: int, slot: int, number: int, code: int) -> None:
        if place == "part":
            effects = instrument.effects if (instrument := self.instrument(part)) else ()
            found = {
                index if effect.nrpn_slot is None else effect.nrpn_slot: (f"parts.{part}.effects.{index}", effect)
                for index, effect in enumerate(effects)
            }
        else:
            slots = self.session.system_effects if place == "system" else self.session.insertion_effects
            found = {n: (f"{place}_effects.{n}.effect", each.effect) for n, each in enumerate(slots) if each.effect}
        if slot in found:
            path, effect = found[slot]
            changes = with_code(effect, number, code, place == "system")
            if "return_db" in changes:
                self.set(f"system_effects.{slot}.return_db", changes.pop("return_db"))
            if changes:
                self.set(path, dict(effect) | changes)
