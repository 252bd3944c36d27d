"""The state of one synthesizer: its session and instruments, and the one way in which they change."""

import itertools
import threading
import weakref
from collections.abc import Callable, Hashable, Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from synth.control.core import Core
from synth.control.installer import Commit, Installer
from synth.control.part_port import PartPort
from synth.errors import SynthError
from synth.library import catalog
from synth.midi.router import Router
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Part, Session
from synth.parameters import paths
from synth.studio.jobs import JobQueue
from synth.studio.midi_host import MidiHost
from synth.studio.set_list import SetList
from synth.studio.sounds import Programs, Sound, check_table_memory, read_sound, sounds_of
from synth.studio.watchers import Watchers


class Studio:
    """`lock` guards the router and the ring, and is held only briefly. `editing` is held while a change is prepared.

    Offline they are one lock; live, the MIDI thread leaves whatever needs `editing` to the loader.
    """

    def __init__(self, sample_rate: int, seed: int) -> None:
        self.core = Core(sample_rate)
        self.installer = Installer(self.core, seed)
        self.lock = self.editing = threading.RLock()
        self.session = Session.model_construct()  # but for its instruments, which are in `sounds`
        self.sounds: list[Sound | None] = [None] * PARTS
        self.set_list = SetList(self.installer)
        self.title = "General MIDI"
        self.watchers = Watchers()
        programs = Programs()
        self._loader = JobQueue(programs.warn_once)
        self._has_system_effects = False

        # Without a cycle of references, dropping a synthesizer frees its memory at once.
        studio, names = weakref.proxy(self), itertools.count(1)
        ports = [
            PartPort(self.core, self.installer, part, names, lambda: studio.need_system_effects())
            for part in range(PARTS)
        ]
        self.host = MidiHost(studio, programs)
        self.router = Router(ports, self.host)
        self.apply(self.session, {})

    # Changes

    def apply(
        self,
        session: Session | None,
        sounds: Mapping[int, Sound | None],
        edited: Mapping[int, Sound | None] = {},
        listed: Sequence[Sound] | None = None,
        title: str | None = None,
    ) -> None:
        """All of it or, if preparing fails, nothing. A part whose sound is None goes back to General MIDI.

        `edited` has the old sound of each part whose held notes should follow. `listed` is a new set list.
        """
        with self.editing:
            playing = [sounds.get(part, sound) for part, sound in enumerate(self.sounds)]
            check_table_memory([*playing, *(self.set_list.sounds if listed is None else listed)])
            commits = {
                part: self.installer.prepare_instrument(part, sound.instrument, part in edited)
                for part, sound in sounds.items()
                if sound
            }
            commit_session = session and self._prepare_session(session)
            set_list = self._prepare_set_list(listed, (session or self.session).set_list_parts)
            with self.lock:
                if commit_session:
                    commit_session()
                set_list.carry_on_from(self.set_list)
                self.set_list, self.title = set_list, title or self.title
                for part, sound in sounds.items():
                    # The set list may have moved on while the edit was being prepared.
                    if part not in edited or edited[part] is self.sounds[part]:
                        self._install(part, sound, commits.get(part), is_edit=part in edited)
                self.core.tidy()
            if self.core.is_live:
                self.host.load_defaults(part for part, sound in sounds.items() if not sound)
        self.watchers.tell()

    def _install(self, part: int, sound: Sound | None, commit: Commit | None, *, is_edit: bool) -> None:
        if commit:
            commit()
        self.sounds[part] = sound
        self.router.instrument_changed(part, is_new=not is_edit)

    def _prepare_session(self, session: Session) -> Commit:
        has_system_effects = self._has_system_effects or any(any(part.sends) for part in session.parts)
        commit_mixer = self.installer.prepare_mixer(session, has_system_effects)
        parts = tuple(part.model_copy(update={"instrument": None}) for part in session.parts)

        def commit() -> None:
            commit_mixer()
            self.session, self._has_system_effects = session.model_copy(update={"parts": parts}), has_system_effects
            self.router.configure(self.session)

        return commit

    def _prepare_set_list(self, listed: Sequence[Sound] | None, parts: Sequence[int]) -> SetList:
        old = self.set_list
        new = SetList(self.installer, old.sounds if listed is None else listed, parts)
        if (new.sounds, new.parts) == (old.sounds, old.parts):
            return old
        new.inherit(old)
        new.prepare()
        return new

    def edit(self, session: Session | None, sounds: Mapping[int, Sound | None], listed: Sequence[Sound] | None) -> None:
        """Held notes follow, and a part that already has its sound is left alone."""
        with self.editing:
            olds = list(self.sounds)
            sounds = {part: sound for part, sound in sounds.items() if sound != olds[part]}
            self.apply(session, sounds, {part: olds[part] for part in sounds if sounds[part] and olds[part]}, listed)

    def choose_listed(self, position: int) -> None:
        """For the MIDI thread: the next note has this sound of the set list."""
        with self.lock:
            set_list = self.set_list
            set_list.position, sound = position, set_list.sounds[position]
            if commits := set_list.take(position):
                for part, commit in zip(set_list.parts, commits, strict=True):
                    self._install(part, Sound(*sound), commit, is_edit=False)  # a copy, which no edit is based on
                self.title = sound.title

        def follow_up() -> None:
            self.set_list.prepare()
            with self.lock:
                if not commits and self.set_list.position == position:
                    self.choose_listed(position)

        self.soon("set list", follow_up)
        if commits:
            self.watchers.tell()

    # Parameter paths

    def sound(self, part: int) -> Sound:
        if not self.sounds[part]:
            with self.editing:
                self.host.load_defaults([part])
        if not (sound := self.sounds[part]):
            raise SynthError(f"part {part} has no instrument")
        return sound

    def _instrument_steps(self, path: str) -> tuple[int, list[str]] | None:
        """The part and the rest of a path that leads to an instrument: all keys that its part does not settle."""
        steps = path.split(".")
        if steps[0] != "parts" or len(steps) < 3:
            return None
        part, key = paths.list_index(steps[1], PARTS, path), steps[2]
        if key == "instrument":
            return part, steps[3:]
        is_parts_own = key in Part.model_fields and not (
            key in Instrument.model_fields and getattr(self.session.parts[part], key) is None
        )
        return None if is_parts_own else (part, steps[2:])

    def locate(self, path: str) -> tuple[BaseModel, list[str]]:
        """The instrument or session that a path leads into, and the steps from there. It waits for no change."""
        if inside := self._instrument_steps(path):
            return self.sound(inside[0]).instrument, inside[1]
        return self.session, path.split(".")

    def get(self, path: str) -> Any:
        return paths.value_at(*self.locate(path), path)

    def set(self, path: str, value: Any) -> None:
        with self.editing:
            part, steps = self._instrument_steps(path) or (0, [])
            if steps:
                old = self.sound(part)
                instrument = paths.changed(old.instrument, steps, value, path)
                self.apply(None, {part: Sound(instrument, old.file, is_chosen=True, is_edited=True)}, {part: old})
                return
            session = paths.changed(self.session, path.split("."), value, path)
            known = dict(zip(self.session.set_list, self.set_list.sounds, strict=True))
            listed = [known.get(name) or read_sound(catalog.resolve(name), is_chosen=True) for name in session.set_list]
            given = sounds_of(session, None).items()  # a whole new instrument is no edit: held notes ring out
            sounds = {part: sound for part, sound in given if sound and sound != self.sounds[part]}
            self.apply(session, sounds, listed=listed)

    @property
    def files(self) -> frozenset[Path]:
        return frozenset(sound.file for sound in (*self.sounds, *self.set_list.sounds) if sound and sound.file)

    # Playing live

    def go_live(self) -> None:
        with self.lock:
            if not self.core.is_live:
                self.need_system_effects()
                self.host.load_defaults(range(PARTS))
                self.editing = threading.RLock()
                self._loader.start("halosynth-loader")
                self.core.is_live = True

    def close(self) -> None:
        self._loader.stop()
        self.editing, self.core.is_live = self.lock, False

    def soon(self, topic: Hashable, job: Callable[[], object]) -> None:
        """Work that a MIDI message asks for. A message cannot fail, so a fault is a warning."""

        def while_editing() -> None:
            with self.editing:
                job()

        self._loader.add(topic, while_editing)

    def need_system_effects(self) -> None:
        if not self._has_system_effects:
            self.installer.prepare_mixer(self.session, with_system_effects=True)()
            self._has_system_effects = True
