"""The state of one synthesizer: its session and instruments, and the one way in which they change."""

import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from dsp.parameter_info import live_number_at
from synth.control.changes import Commit
from synth.control.core import Core
from synth.control.installer import Installer
from synth.control.settings import channel_of
from synth.control.targets import Target, Targets
from synth.errors import SynthError
from synth.forks import delaying_forks
from synth.library import catalog
from synth.midi.controls import DRUM_CHANNEL
from synth.model.instrument import Instrument
from synth.model.session import PARTS, Binding, Part, Session
from synth.parameters import paths
from synth.parameters.bindings import binding_values
from synth.studio.forks import guard_across_forks
from synth.studio.jobs import JobQueue
from synth.studio.left_out import silent_parts
from synth.studio.set_list import SetList
from synth.studio.snapshot import Snapshot
from synth.studio.sounds import Programs, Sound, check_table_memory, read_sound, sounds_of
from synth.studio.watchers import Watchers


class Studio:
    """`editing` is held while a change is prepared, and `lock` only while it is posted. They are taken in that order.

    Live, the MIDI thread takes `lock` alone, and leaves whatever needs `editing` to the loader.
    """

    def __init__(self, sample_rate: int, seed: int) -> None:
        self.seed = seed
        self.core = Core(sample_rate)
        self.installer, self.targets = Installer(self.core, seed), Targets(self.core)
        self.editing: AbstractContextManager[object] = threading.RLock()
        self.session = Session.model_construct()  # but for its instruments, which are in `sounds`
        self.sounds: list[Sound | None] = [None] * PARTS
        self.set_list = SetList()
        self.title = "General MIDI"
        self.programs, self.watchers = Programs(), Watchers()
        self.is_drum_part: list[bool] = []  # by its channel, unless a message has said otherwise since that was set
        self._follows_programs = True
        self._loader = JobQueue(self.programs.warn_once)
        self.reset_drum_parts()
        self.apply(self.session, {})
        guard_across_forks(self)

    @property
    def lock(self) -> AbstractContextManager[object]:
        return self.core.lock

    @property
    def files(self) -> frozenset[Path]:
        return frozenset(sound.file for sound in (*self.sounds, *self.set_list.sounds) if sound and sound.file)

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
            set_list = self.set_list.changed(listed, (session or self.session).set_list_parts, self.installer)
            with self.lock:
                if commit_session:
                    commit_session()
                if set_list is not self.set_list:
                    set_list.carry_on_from(self.set_list)
                    self.set_list = set_list
                    self.offer_set_list()
                self.title = title or self.title
                for part, sound in sounds.items():
                    # The set list may have moved on while the edit was being prepared.
                    if part not in edited or edited[part] is self.sounds[part]:
                        self.sounds[part] = sound
                        commits[part]() if sound else self.installer.empty(part)
                self.hand_over()
            if self.core.is_live:
                self.load_defaults(part for part, sound in sounds.items() if not sound)
        self.watchers.tell()

    def edit(self, session: Session | None, sounds: Mapping[int, Sound | None], listed: Sequence[Sound] | None) -> None:
        """Held notes follow, and a part that already has its sound is left alone."""
        with self.editing:
            olds = list(self.sounds)
            sounds = {part: sound for part, sound in sounds.items() if sound != olds[part]}
            self.apply(session, sounds, {part: olds[part] for part in sounds if sounds[part] and olds[part]}, listed)

    def _prepare_session(self, session: Session) -> Commit:
        parts = tuple(part.model_copy(update={"instrument": None}) for part in session.parts)
        session = session.model_copy(update={"parts": parts})
        commit_mixer = self.installer.mixer.prepare(session, with_system_effects=self.core.is_live)

        def commit() -> None:
            commit_mixer()
            for index, (old, new) in enumerate(zip(self.session.parts, parts, strict=True)):
                if channel_of(old, index) != channel_of(new, index) or not (old.enabled and new.enabled):
                    self.is_drum_part[index] = channel_of(new, index) == DRUM_CHANNEL
            self.session = session

        return commit

    def hand_over(self) -> None:
        """Ends a change, under `lock`: the audio thread gets it whole, with the places of the numbers that it moves."""
        self.targets.lend([(each, self._values_of(each)) for each in self.session.midi_learn], self.target_at)
        self.installer.mixer.switch_off(self.silent_parts)
        self.core.flush()

    def snapshot(self) -> Snapshot:
        with self.lock:
            playing = self.session, tuple(self.sounds), self.set_list.sounds, self.set_list.position
            return Snapshot(self.seed, self.title, self._follows_programs, *playing)

    def reset(self, snapshot: Snapshot) -> None:
        """Builds all that sounds anew or, if preparing fails, changes nothing. Live, the frame count goes on."""
        with self.editing:
            session, sounds = snapshot.session, snapshot.starting_sounds(self.core.is_live)
            check_table_memory([*sounds, *snapshot.listed])
            installer, set_list = Installer(self.core, snapshot.seed), SetList(snapshot.listed, session.set_list_parts)
            racks = {part: installer.build(part, sound.instrument) for part, sound in enumerate(sounds) if sound}
            if self.core.is_live:  # offline, `clear` empties the mixer
                installer.mixer.take_over_from(self.installer.mixer)
            commit_mixer = installer.mixer.prepare(session, with_system_effects=self.core.is_live)
            set_list.prepare(installer)
            set_list.position = snapshot.set_list_position
            self.core.silence()
            with self.lock:
                self.installer.retire_all()
                self.core.clear()
                self.seed, self.installer, self.set_list = snapshot.seed, installer, set_list
                self.session, self.sounds, self.title = session, sounds, snapshot.title
                self._follows_programs = snapshot.follows_programs
                commit_mixer()
                for part, rack in racks.items():
                    installer.install(part, rack)
                self.reset_drum_parts()
                self.offer_set_list()
                self.hand_over()
        self.watchers.tell()

    # Programs

    @property
    def follows_programs(self) -> bool:
        return self._follows_programs

    @follows_programs.setter
    def follows_programs(self, follows: bool) -> None:
        with self.lock:
            self._follows_programs = follows
            self.offer_set_list()
            self.core.flush()

    def is_chosen(self, part: int) -> bool:
        """Whether a part's instrument is the user's choice, which a song's programs and a General MIDI reset leave."""
        return bool((sound := self.sounds[part]) and sound.is_chosen)

    def follow_programs(self, part: int) -> None:
        """Takes back the user's choice. The part has General MIDI's first sound until a program change comes."""
        self.apply(None, {part: None})

    @property
    def chosen_channels(self) -> list[int]:
        """Those on which a song's program changes are to be skipped, counted from 0."""
        parts = enumerate(self.session.parts)
        return sorted({channel_of(part, index) for index, part in parts if part.enabled and self.is_chosen(index)})

    @property
    def silent_parts(self) -> frozenset[int]:
        """Those that the session leaves out, on a channel that one of its listed parts uses."""
        return silent_parts(self.session, self.sounds)

    def offer_set_list(self) -> None:
        """Call it under `lock`, when the set list's racks or its position have changed."""
        self.installer.offer(self.set_list.ready() if self._follows_programs else [])

    def reset_drum_parts(self) -> None:
        self.is_drum_part = [channel_of(part, index) == DRUM_CHANNEL for index, part in enumerate(self.session.parts)]

    def load_program(self, part: int, bank_msb: int, bank_lsb: int, program: int, is_drums: bool) -> None:
        file, old = self.programs.file(bank_msb, bank_lsb, program, is_drums), self.sounds[part]
        if file and not (old and old.file == file and not old.is_edited):
            sound = self.programs.sound(file)
            self.apply(None, {part: sound}, title=sound.title if old else None)

    def load_defaults(self, parts: Iterable[int]) -> None:
        with self.editing:
            for part in parts:
                if not self.sounds[part]:
                    self.load_program(part, 0, 0, 0, self.is_drum_part[part])

    def load_system_effects(self) -> None:
        with self.editing:
            if not self.installer.mixer.has_system_effects:
                commit = self.installer.mixer.prepare(self.session, with_system_effects=True)
                with self.lock:
                    commit()
                    self.hand_over()

    def sound(self, part: int) -> Sound:
        if not self.sounds[part]:
            self.load_defaults([part])
        if not (sound := self.sounds[part]):
            raise SynthError(f"part {part} has no instrument")
        return sound

    # Parameter paths

    def _split(self, path: str) -> tuple[int | None, list[str]]:
        """The part whose instrument a path leads into, or None for the session, and the steps from there.

        All keys that a part does not settle are its instrument's.
        """
        steps = path.split(".")
        if steps[0] != "parts" or len(steps) < 3:
            return None, steps
        part, key = paths.list_index(steps[1], PARTS, path), steps[2]
        if key == "instrument":
            return part, steps[3:]
        is_parts_own = key in Part.model_fields and not (
            key in Instrument.model_fields and getattr(self.session.parts[part], key) is None
        )
        return (None, steps) if is_parts_own else (part, steps[2:])

    def locate(self, path: str) -> tuple[BaseModel, list[str]]:
        """The instrument or session that a path leads into, and the steps from there. It waits for no change."""
        part, steps = self._split(path)
        return self.session if part is None else self.sound(part).instrument, steps

    def get(self, path: str) -> Any:
        return paths.value_at(*self.locate(path), path)

    def target_at(self, path: str) -> Target:
        """It loads nothing, and finds no addresses where a path leads nowhere for now."""
        with suppress(SynthError):
            part, steps = self._split(path)
            sound = None if part is None else self.sounds[part]
            if part is None or sound:
                model = sound.instrument if sound else self.session
                steps = paths.numbered(model, steps, path)
                addresses = self.installer.addresses(part, ".".join(steps))
                if addresses and (found := live_number_at(model, steps)):
                    return Target(addresses, *found[0].limits)
        return Target()

    def _values_of(self, binding: Binding) -> Sequence[float]:
        is_live = self.target_at(binding.path).addresses
        return binding_values(*self.locate(binding.path), binding) if is_live else [0] * 128

    def changed(self, path: str, value: Any) -> tuple[int | None, Any]:
        """What `set` would install: a part and its instrument, or None and the session."""
        part, steps = self._split(path)
        if part is None or not steps:
            return None, paths.changed(self.session, path.split("."), value, path)
        return part, paths.changed(self.sound(part).instrument, steps, value, path)

    def set(self, path: str, value: Any, *, is_heard: bool = False) -> None:
        """If it `is_heard`, the audio thread has set the live number itself, and may have moved it on since."""
        with self.editing:
            if not self._set_live_number(path, value, is_heard):
                self._set_anything(path, value)

    def _set_live_number(self, path: str, value: Any, is_heard: bool) -> bool:
        """Prepares nothing: it only stores the number. Returns False for anything else."""
        part, steps = self._split(path)
        old = None if part is None else self.sound(part) if steps else None
        model = old.instrument if old else self.session
        steps = paths.numbered(model, steps, path)
        addresses = self.installer.addresses(part, ".".join(steps))
        new: Any = addresses is not None and paths.with_live_number(model, steps, value)
        if not new or addresses is None:
            return False
        with self.lock:
            if part is None:
                self.session = self.installer.mixer.session = new
            elif old and old is self.sounds[part] and (rack := self.installer.racks[part]):
                self.sounds[part], rack.instrument = Sound(new, old.file, is_chosen=True, is_edited=True), new
            else:  # the set list has moved on
                return True
            self.core.store_number([] if is_heard else addresses, float(value))
            self.installer.mixer.switch_off(self.silent_parts)
            self.core.flush()
        self.watchers.tell()
        return True

    def _set_anything(self, path: str, value: Any) -> None:
        olds = list(self.sounds)
        part, new = self.changed(path, value)
        if part is not None:
            old = olds[part] or self.sound(part)
            self.apply(None, {part: Sound(new, old.file, is_chosen=True, is_edited=True)}, {part: old})
            return
        if value is None and path.split(".")[::2] == ["parts", "instrument"]:
            self.follow_programs(paths.list_index(path.split(".")[1], PARTS, path))
            return
        known = dict(zip(self.session.set_list, self.set_list.sounds, strict=True))
        listed = [known.get(name) or read_sound(catalog.resolve(name), is_chosen=True) for name in new.set_list]
        given = sounds_of(new, None).items()  # a whole new instrument is no edit: held notes ring out
        self.apply(new, {part: sound for part, sound in given if sound and sound != olds[part]}, listed=listed)

    # Threads

    def go_live(self) -> bool:
        """Returns False if it is live already. A render on another thread ends with an error."""
        with self.editing:
            if self.core.is_live:
                return False
            self.load_system_effects()
            self.load_defaults(range(PARTS))
            with self.lock:
                self._loader.start("halosynth-loader")
                self.core.set_live(True)
        return True

    def close(self) -> None:
        """Waits for the loader's job in hand, and drops the others."""
        with self.lock:
            self._loader.drop_waiting()
        with self.editing, self.lock:
            loader = self._loader.stop()
            self.core.set_live(False)
        if loader and loader is not threading.current_thread():
            loader.join()

    @contextmanager
    def answering(self) -> Iterator[None]:
        """Holds what it takes to act on a message. Offline, that includes `editing`, as `soon` is then at once."""
        while True:
            was_live = self.core.is_live
            with nullcontext() if was_live else self.editing, self.lock:
                if self.core.is_live == was_live:
                    yield
                    return

    def soon(self, topic: Hashable, job: Callable[[], object]) -> None:
        """Work that a MIDI message asks for. A message cannot fail, so a fault is a warning."""
        installer = self.installer

        def while_editing() -> None:
            with delaying_forks(), self.editing:
                if self.installer is installer:  # or else a reset has come between
                    job()

        self._loader.add(topic, while_editing)
