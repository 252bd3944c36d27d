"""The state of one synthesizer: its session and instruments, and the one way in which they change."""

import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from synth.control.changes import Commit, together
from synth.control.core import Core
from synth.control.installer import Installer
from synth.control.offer import Offer
from synth.control.settings import channel_of
from synth.errors import SynthError
from synth.forks import delaying_forks
from synth.library import catalog
from synth.model.session import PARTS, Session
from synth.parameters import lineage, paths
from synth.studio import entries
from synth.studio.editing import EditingLock
from synth.studio.entries import Entry, LoadedSession
from synth.studio.forks import guard_across_forks
from synth.studio.jobs import JobQueue
from synth.studio.parameter_paths import split
from synth.studio.scene import Scene, built_scene
from synth.studio.set_list import SetList
from synth.studio.snapshot import Snapshot
from synth.studio.sounds import Programs, Sound, check_table_memory, sounds_of
from synth.studio.watchers import Watchers

ProgramRequest = tuple[int, int, int, bool]  # bank, fine bank, program, and whether it is for drums


class Studio:
    """`editing` is held while a change is prepared, and `lock` only while it is posted. They are taken in that order.

    A live number needs `lock` alone. So does the MIDI thread, live: it leaves whatever needs `editing` to the loader.

    `scene` is what plays: the `gig`, or a session of its set list. A step of the set list changes it under `lock`
    alone, so a change that takes time holds on to the scene that it began with.
    """

    def __init__(self, sample_rate: int, seed: int) -> None:
        self.seed = seed
        self.core = Core(sample_rate)
        self.editing = EditingLock(self.core.lock)
        self.scene = self.gig = Scene(self.core, seed)
        self.set_list, self._offer = SetList(), Offer(self.core)
        self.title = self.gig_title = "General MIDI"
        self.programs, self.watchers = Programs(), Watchers()
        self.programs_heard: dict[int, ProgramRequest] = {}  # by channel, for the next scene's parts that follow them
        self.scheduled_paths: dict[str, int] = {}  # each keeps its index, by which a waiting `set` finds its number
        self._follows_programs = True
        self._loader = JobQueue(self.programs.warn_once)
        self.gig.installer.start()
        self.apply(self.session, {})
        guard_across_forks(self)

    @property
    def lock(self) -> AbstractContextManager[object]:
        return self.core.lock

    @property
    def session(self) -> Session:
        """The one that plays, but for its instruments. It has the gig's set list and footswitches in any case."""
        return self.scene.session

    @property
    def sounds(self) -> list[Sound | None]:
        return self.scene.sounds

    @property
    def installer(self) -> Installer:
        return self.scene.installer

    @property
    def files(self) -> frozenset[Path]:
        listed = self.set_list.entries
        sounds = entries.sounds_in((*self.sounds, *self.gig.sounds, *listed))
        return frozenset(each.file for each in (*sounds, *listed) if each.file)

    def _scenes(self) -> set[Scene]:
        return {self.gig, self.scene, *self.set_list.scenes.values()}

    # Changes

    def apply(
        self,
        session: Session | None,
        sounds: Mapping[int, Sound | None],
        edited: Mapping[int, Sound | None] = {},
        listed: Sequence[Entry] | None = None,
        title: str | None = None,
        scene: Scene | None = None,
    ) -> None:
        """All of it or, if preparing fails, nothing. A part whose sound is None goes back to General MIDI.

        `edited` has the old sound of each part whose held notes should follow. `listed` is a new set list.
        """
        with self.editing:
            scene = scene or self.scene
            if scene.is_retired:
                return
            playing = [sounds.get(part, sound) for part, sound in enumerate(scene.sounds)]
            others = entries.sounds_in(self.set_list.entries if listed is None else listed)
            check_table_memory([*playing, *others, *(() if scene is self.gig else self.gig.sounds)])
            gig_session = (session if scene is self.gig else None) or self.gig.session
            if session and scene is not self.gig:
                gig_session = entries.gig_after_edit(gig_session, scene.session, session)
                session = entries.within_gig(session, gig_session)
            commit, commit_gig = scene.prepare(session, sounds, edited), self._prepare_gig(gig_session, listed, scene)
            with self.lock:
                commit()
                commit_gig()
                self.name_scene(scene, title)
                for part in (part for part, sound in sounds.items() if not sound):
                    self.programs_heard.pop(channel_of(scene.session.parts[part], part), None)
                if session or listed is not None:
                    self.offer_set_list()
                self.hand_over(scene)
            if self.core.is_live:
                self.load_defaults((part for part, sound in sounds.items() if not sound), scene)
        self.watchers.tell()

    def edit(
        self,
        session: Session | None,
        sounds: Mapping[int, Sound | None],
        listed: Sequence[Entry] | None,
        scene: Scene | None = None,
    ) -> None:
        """Held notes follow, and a part that already has its sound is left alone."""
        with self.editing:
            scene = scene or self.scene
            self.apply(session, *scene.edits(sounds), listed, scene=scene)

    def _prepare_gig(self, session: Session, listed: Sequence[Entry] | None, changing: Scene) -> Commit:
        """All that the gig's new session and list mean for the scenes other than the one that is `changing`."""
        old_session, old_list = self.gig.session, self.set_list
        set_list = old_list.changed(listed, session.set_list_parts)
        if set_list is old_list and entries.share_the_same(session, old_session):
            return together([])
        if set_list is not old_list:
            set_list.prepare(self.gig, lambda source: self.build_scene(source, session))
        old_scenes = {*old_list.scenes.values(), self.scene}
        sources = {scene: set_list.entries[position] for position, scene in set_list.scenes.items()}
        kept = {scene for scene in {*sources, self.scene} & old_scenes if scene not in (self.gig, changing)}
        commits = [scene.prepare_to_follow(sources.get(scene), old_session, session) for scene in kept]

        def commit() -> None:
            together(commits)()
            self.gig.session = self.gig.session if changing is self.gig else session
            if set_list is not old_list:
                set_list.carry_on_from(old_list)
                self.set_list = set_list
            for scene in {self.gig, *sources, *kept, changing}:
                scene.finish_change(self.scheduled_paths)
            if set_list.position in set_list.scenes and set_list.scenes[set_list.position] is not self.scene:
                self.enter(set_list.scenes[set_list.position])  # a step has come while its entry was built again
            for scene in old_scenes - self._scenes():
                if not scene.is_retired:
                    scene.retire()

        return commit

    def build_scene(self, source: LoadedSession, gig: Session | None = None) -> Scene:
        """For a session of the set list. Nothing plays it yet."""
        return built_scene(self.core, self.seed, source, gig or self.gig.session)

    def name_scene(self, scene: Scene, title: str | None) -> None:
        if title and scene is self.gig:
            self.gig_title = title
        if title and scene is self.scene:
            self.title = title

    def hand_over(self, scene: Scene | None = None) -> None:
        """Ends a change, under `lock`: the audio thread gets it whole."""
        (scene or self.scene).finish_change(self.scheduled_paths)
        self.core.flush()

    def enter(self, scene: Scene, step: int | None = 0) -> None:
        """Makes a scene play, under `lock`. `step` is as for `Installer.switch_to`; with None, no knob picks up."""
        old, self.scene = self.scene, scene
        if scene is not old:
            self.title = scene.source.title if scene.source else self.gig_title
        scene.finish_change(self.scheduled_paths)
        scene.installer.start() if step is None else scene.installer.switch_to(step)
        self.offer_set_list()
        if old not in self._scenes():  # its entry has left the list
            old.retire()
        self.core.flush()

    def snapshot(self) -> Snapshot:
        with self.lock:
            playing = self.session, tuple(self.sounds), self.set_list.entries, self.set_list.position
            gig = None if self.scene is self.gig else self.gig.loaded
            return Snapshot(self.seed, self.title, self._follows_programs, *playing, gig)

    def return_to(self, snapshot: Snapshot) -> None:
        """Takes on a snapshot's sessions, sounds and place in the set list as an edit, which held notes follow."""
        with self.editing:
            gig, position = snapshot.gig or snapshot.playing, snapshot.set_list_position
            self.edit(gig.session, dict(enumerate(gig.sounds)), snapshot.listed, self.gig)
            scene = self.gig
            if snapshot.gig:
                is_unlisted = self.scene not in (self.gig, *self.set_list.scenes.values())
                scene = self.set_list.scenes.get(-1 if position is None else position) or (
                    self.scene if is_unlisted else self.build_scene(snapshot.playing)
                )
            with self.lock:
                self.set_list.position = position
                self.enter(scene)
            if snapshot.gig:
                self.edit(snapshot.session, dict(enumerate(snapshot.sounds)), None, scene)
            if self.core.is_live:
                self.load_defaults(range(PARTS))
        self.watchers.tell()

    def reset(self, snapshot: Snapshot) -> None:
        """Builds all that sounds anew or, if preparing fails, changes nothing. Live, the frame count goes on."""
        with self.editing:
            core, seed, position = self.core, snapshot.seed, snapshot.set_list_position
            own, playing = snapshot.starting_sessions(core.is_live)
            check_table_memory(entries.sounds_in((own, playing, *snapshot.listed)))
            scene = gig = built_scene(core, seed, own, None)
            set_list = SetList(snapshot.listed, own.session.set_list_parts)
            if snapshot.gig:
                scene = built_scene(core, seed, playing, own.session)
                if position is not None and isinstance(source := snapshot.listed[position], LoadedSession):
                    scene.source, set_list.scenes[position] = source, scene
            set_list.prepare(gig, lambda source: built_scene(core, seed, source, own.session))
            set_list.position = position
            core.silence()
            with self.lock:
                self._offer.replace([], [])
                for old in self._scenes():
                    old.retire()
                core.clear()
                self.seed, self.gig, self.scene, self.set_list = seed, gig, scene, set_list
                self.title, self.gig_title = snapshot.title, own.title if snapshot.gig else snapshot.title
                self._follows_programs = snapshot.follows_programs
                self.programs_heard.clear()
                for each in self._scenes():
                    each.finish_change(self.scheduled_paths)
                self.enter(scene, None)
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
        chosen = {channel_of(part, index) for index, part in parts if part.enabled and self.is_chosen(index)}
        return sorted(chosen | self.set_list_channels)

    @property
    def set_list_channels(self) -> set[int]:
        """Those whose program changes step the set list, counted from 0. The gig's parts decide, whatever plays."""
        parts, listed = self.gig.session.parts, self.set_list.parts if self.set_list.entries else ()
        return {channel_of(parts[index], index) for index in listed if parts[index].enabled}

    @property
    def silent_parts(self) -> frozenset[int]:
        """Those that the session leaves out, on a channel that one of its listed parts uses."""
        return self.scene.silent_parts

    def offer_set_list(self) -> None:
        """Call it under `lock`, when the set list's racks, scenes or position have changed."""
        self._offer.replace(self.set_list.ready(self.gig), self.set_list_channels if self._follows_programs else ())

    def load_program(
        self, part: int, bank_msb: int, bank_lsb: int, program: int, is_drums: bool, *, scene: Scene
    ) -> None:
        file, old = self.programs.file(bank_msb, bank_lsb, program, is_drums), scene.sounds[part]
        if file and not (old and old.file == file and not old.is_edited):
            sound = self.programs.sound(file)
            self.apply(None, {part: sound}, title=sound.title if old else None, scene=scene)

    def load_defaults(self, parts: Iterable[int], scene: Scene | None = None) -> None:
        with self.editing:
            scene = scene or self.scene
            for part in parts:
                if not scene.sounds[part]:
                    self.load_program(part, 0, 0, 0, scene.is_drum_part[part], scene=scene)

    def load_system_effects(self, scene: Scene | None = None) -> None:
        with self.editing:
            scene = scene or self.scene
            if not scene.installer.mixer.has_system_effects and not scene.is_retired:
                commit = scene.prepare_system_effects()
                with self.lock:
                    commit()
                    self.hand_over(scene)

    def sound(self, part: int, scene: Scene | None = None) -> Sound:
        scene = scene or self.scene
        if not scene.sounds[part]:
            self.load_defaults([part], scene)
        if not (sound := scene.sounds[part]):
            raise SynthError(f"part {part} has no instrument")
        return sound

    # Parameters

    def locate(self, path: str, scene: Scene | None = None) -> tuple[BaseModel, list[str]]:
        """The instrument or session that a path leads into, and the steps from there. It waits for no change."""
        scene = scene or self.scene
        part, steps = split(scene.session, path)
        return scene.session if part is None else self.sound(part, scene).instrument, steps

    def get(self, path: str) -> Any:
        return paths.value_at(*self.locate(path), path)

    def changed(self, path: str, value: Any, scene: Scene | None = None) -> tuple[int | None, Any]:
        """What `set` would install: a part and its instrument, or None and the session."""
        scene = scene or self.scene
        part, steps = split(scene.session, path)
        if part is None or not steps:
            return None, paths.changed(scene.session, path.split("."), value, path)
        return part, paths.changed(self.sound(part, scene).instrument, steps, value, path)

    def set(self, path: str, value: Any, *, is_heard: bool = False, scene: Scene | None = None) -> None:
        """If it `is_heard`, the audio thread has set the live number itself, and may have moved it on since."""
        if self.turn(path, value, is_heard=is_heard, scene=scene):
            return
        with self.editing:
            scene = scene or self.scene
            if not scene.is_retired:
                part, steps = split(scene.session, path)
                if part is not None and steps:
                    self.sound(part, scene)  # it may have none yet
                if not self.turn(path, value, is_heard=is_heard, scene=scene):
                    self._set_anything(scene, path, value)

    def turn(self, path: str, value: Any, *, is_heard: bool = False, scene: Scene | None = None) -> bool:
        """Sets a live number at once, whatever is being prepared. Returns False for anything else."""
        with self.lock:
            scene = scene or self.scene
            if scene.is_retired or not scene.turn(path, value, self.editing, is_heard=is_heard):
                return False
            if self.set_list.scenes and not is_heard:  # a knob may still have to pick this number up
                scene.finish_change(self.scheduled_paths)
            scene.installer.mixer.switch_off(scene.silent_parts)
            self.core.flush()
        self.watchers.tell()
        return True

    def _set_anything(self, scene: Scene, path: str, value: Any) -> None:
        olds = list(scene.sounds)
        part, new = self.changed(path, value, scene)
        if part is not None:
            old = olds[part] or self.sound(part, scene)
            lineage.link(old.instrument, new)
            self.apply(None, {part: Sound(new, old.file, is_chosen=True, is_edited=True)}, {part: old}, scene=scene)
        elif value is None and (part := split(scene.session, path)[0]) is not None:
            self.apply(None, {part: None}, scene=scene)
        else:
            known = dict(zip(scene.session.set_list, self.set_list.entries, strict=True))
            listed = [known.get(name) or entries.read_entry(catalog.resolve(name)) for name in new.set_list]
            given = sounds_of(new, None).items()  # a whole new instrument is no edit: held notes ring out
            sounds = {part: sound for part, sound in given if sound and sound != olds[part]}
            self.apply(new, sounds, listed=None if new.set_list == scene.session.set_list else listed, scene=scene)

    # Threads

    def go_live(self) -> bool:
        """Returns False if it is live already. A render on another thread ends with an error."""
        with self.editing:
            if self.core.is_live:
                return False
            for scene in self._scenes():
                self.load_system_effects(scene)
            for scene in {self.gig, self.scene}:
                self.load_defaults(range(PARTS), scene)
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
            for scene in self._scenes():
                scene.heard.clear()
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
        gig = self.gig

        def while_editing() -> None:
            with delaying_forks(), self.editing:
                if self.gig is gig:  # or else a reset has come between
                    job()

        self._loader.add(topic, while_editing)
