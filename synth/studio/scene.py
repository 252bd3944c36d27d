"""A session and its instruments, together with what the audio thread has of them."""

from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from typing import Any

from dsp.parameter_info import live_number_at
from synth.control.changes import Commit, together
from synth.control.core import Core
from synth.control.installer import Installer
from synth.control.settings import channel_of
from synth.errors import SynthError
from synth.midi.controls import DRUM_CHANNEL
from synth.model.session import PARTS, Session
from synth.parameters import lineage, paths
from synth.studio import parameter_paths
from synth.studio.editing import EditingLock, Turns, TurnsByPart
from synth.studio.entries import Entry, LoadedSession, apart_from_gig, merged, within_gig
from synth.studio.left_out import listed_parts, silent_parts
from synth.studio.snapshot import default_sound
from synth.studio.sounds import Sound, session_holding


class Scene:
    """The gig has one, and so has each session in its set list. Only a commit changes it, under the studio's `lock`."""

    def __init__(self, core: Core, seed: int, source: LoadedSession | None = None) -> None:
        self._core = core
        self.installer = Installer(core, seed)
        self.source = source  # the entry of the set list that it was made from
        self.session = Session.model_construct()  # but for its instruments, which are in `sounds`
        self.sounds: list[Sound | None] = [None] * PARTS
        self.is_drum_part: list[bool] = []  # by its channel, unless a message has said otherwise since that was set
        self.is_retired = False
        self._turns: TurnsByPart = {}
        self.first_parts: Collection[int] = range(PARTS)  # those that it was built with an instrument for
        self.heard: dict[str, Callable[[Scene], Any]] = {}  # what the audio thread has set, and the model not yet
        self.first_change: Commit | None = None  # of a scene that was built on the side, until it is first needed
        self.reset_drum_parts()

    @property
    def loaded(self) -> LoadedSession:
        return LoadedSession(self.session, tuple(self.sounds), self.source and self.source.file)

    @property
    def silent_parts(self) -> frozenset[int]:
        return silent_parts(self.session, self.sounds)

    @property
    def has_grown(self) -> bool:
        return any(sound and part not in self.first_parts for part, sound in enumerate(self.sounds))

    def is_edited(self, gig: Session) -> bool:
        """Whether it has changed from its entry."""
        return bool(self.source and self.loaded.differs_from(self.source, gig))

    def reset_drum_parts(self) -> None:
        self.is_drum_part = [channel_of(part, index) == DRUM_CHANNEL for index, part in enumerate(self.session.parts)]

    def prepare(
        self, session: Session | None, sounds: Mapping[int, Sound | None], edited: Mapping[int, Sound | None] = {}
    ) -> Commit:
        """`edited` has the old sound of each part whose held notes should follow."""
        installer = self.installer
        commits = {
            part: installer.prepare_instrument(part, sound.instrument, part in edited)
            for part, sound in sounds.items()
            if sound
        }
        commit_session = session and self._prepare_session(session_holding(session, [None] * PARTS))

        def commit() -> None:
            if commit_session:
                commit_session()
            for part, sound in sounds.items():
                old, turns = self.sounds[part], self._turns.pop(part, None)
                turns = turns if turns and turns.versions[-1] is old else None
                # The set list may have moved on while the edit was being prepared.
                if part not in edited or edited[part] is old or (turns and turns.has_been(edited[part])):
                    self.sounds[part] = sound
                    commits[part]() if sound else installer.empty(part)
                    if turns and sound and part in edited:
                        first = turns.versions[0]
                        self._turn_again(part, turns, goes_on=sound.shares_file(first) or sound.continues(first))
            self._store_heard(sounds.keys() & edited.keys())

        return commit

    def _prepare_session(self, session: Session, with_system_effects: bool = False) -> Commit:
        commit_mixer = self.installer.mixer.prepare(session, with_system_effects or self._core.is_live)

        def commit() -> None:
            commit_mixer()
            for index, (old, new) in enumerate(zip(self.session.parts, session.parts, strict=True)):
                if channel_of(old, index) != channel_of(new, index) or not (old.enabled and new.enabled):
                    self.is_drum_part[index] = channel_of(new, index) == DRUM_CHANNEL
            self.session = session
            if turns := self._turns.pop(None, None):
                self._turn_again(None, turns)

        return commit

    def prepare_system_effects(self) -> Commit:
        return self._prepare_session(self.session, with_system_effects=True)

    def turn(self, path: str, value: Any, editing: EditingLock, *, is_heard: bool) -> bool:
        """Prepares nothing: it only stores a live number. Returns False for anything else."""
        try:
            part, steps = parameter_paths.split(self.session, path)
            old = self.session if part is None else self.sounds[part]
            steps = paths.numbered(self._model(part), steps, path)
        except SynthError:
            return False
        if not (old and steps and self._store_number(part, steps, value, is_heard)):
            return False
        new = self.session if part is None else self.sounds[part]
        editing.note(self._turns, part, old, new, ".".join(steps), float(value))
        return True

    def _model(self, part: int | None) -> Any:
        return self.session if part is None else (sound := self.sounds[part]) and sound.instrument

    def _store_number(self, part: int | None, steps: list[str], value: Any, is_heard: bool = False) -> bool:
        installer = self.installer
        addresses = installer.addresses(part, ".".join(steps))
        if addresses is None or not (new := paths.with_live_number(self._model(part), steps, value)):
            return False
        if part is None:
            self.session = installer.mixer.session = new
        elif (old := self.sounds[part]) and (rack := installer.racks[part]):
            self.sounds[part], rack.instrument = Sound(new, old.file, is_chosen=True, is_edited=True), new
            lineage.link(old.instrument, new)
        self._core.store_number([] if is_heard else addresses, float(value))
        return True

    def _store_heard(self, parts: Collection[int | None]) -> None:
        """The new records of an edited part have the model's numbers, which a learned controller may have left."""
        for path, value_in in self.heard.items():
            with suppress(SynthError):
                part, addresses = (
                    parameter_paths.split(self.session, path)[0],
                    parameter_paths.target_at(self, path).addresses,
                )
                if addresses and part in parts and isinstance(value := value_in(self), int | float):
                    self._core.store_number(list(addresses), value)

    def _turn_again(self, part: int | None, turns: Turns, goes_on: bool = True) -> None:
        """After a commit. If the model `goes_on`, each number holds, wherever the change has moved its owner."""
        first, committed = turns.versions[0] if part is None else turns.versions[0].instrument, self._model(part)
        for path in turns.numbers:  # records that were kept still have the number, and may serve another effect now
            if found := live_number_at(committed, path.split(".")):
                self._core.store_number(self.installer.addresses(part, path) or [], found[1])
        if goes_on:
            lineage.follow(first, committed)
            for path, value in turns.numbers.items():
                with suppress(lineage.GoneError):
                    self._store_number(part, lineage.carried(path, first, committed).split("."), value)
            lineage.follow(committed, self._model(part))

    def prepare_to_follow(self, source: Entry | None, old_gig: Session, gig: Session) -> Commit:
        """For an entry's scene, when the gig's list or footswitches change, or its own file has."""
        if not (old := self.source):
            return together([])
        source = source if isinstance(source, LoadedSession) else old
        own = merged(old.session, source.session, apart_from_gig(self.session, old_gig, old.session))
        if not self.is_edited(old_gig):
            own = source.session
        session = within_gig(own, gig)
        sounds = {part: sound for part, sound in enumerate(source.sounds) if sound != old.sounds[part]}
        commit_change = self.prepare(session, *self.edits(sounds)) if source != old else None

        def commit() -> None:
            if commit_change:
                commit_change()
            shared = {key: getattr(session, key) for key in ("set_list", "set_list_parts", "midi_learn")}
            self.source, self.session = source, self.session.model_copy(update=shared)

        return commit

    def edits(self, sounds: Mapping[int, Sound | None]) -> tuple[dict[int, Sound | None], dict[int, Sound | None]]:
        """Those of these sounds that it does not have yet, and the old sounds that they are edits of."""
        olds = list(self.sounds)
        news = {part: sound for part, sound in sounds.items() if sound != olds[part]}
        return news, {part: olds[part] for part in news if news[part] and olds[part]}

    def finish_change(self, scheduled: Iterable[str]) -> None:
        """Posts what follows from any change: which parts are silent, and where the numbers lie that it moves."""
        installer = self.installer
        if commit := self.first_change:
            self.first_change = None
            commit()
        knobs = [parameter_paths.knob_for(self, binding) for binding in self.session.midi_learn]
        installer.targets.lend([parameter_paths.target_at(self, path) for path in scheduled], knobs)
        installer.mixer.switch_off(self.silent_parts)
        if self.is_retired:  # while this change was being prepared: its memory must outlast what has been posted
            installer.retire()

    def retire(self) -> None:
        self.is_retired = True
        self.installer.retire()


def built_scene(core: Core, seed: int, loaded: LoadedSession, gig: Session | None) -> Scene:
    """For an entry of `gig`, or with None for the gig itself. It posts nothing until `finish_change`.

    Of an entry's General MIDI parts, those that it lists and those of the set list get their first sound now.
    """
    scene = Scene(core, seed, loaded if gig else None)
    session = within_gig(loaded.session, gig) if gig else loaded.session
    needed = {*listed_parts(session), *gig.set_list_parts} - silent_parts(session, loaded.sounds) if gig else set()
    sounds = {part: default_sound(session, part) for part in needed if session.parts[part].enabled}
    sounds |= {part: sound for part, sound in enumerate(loaded.sounds) if sound}
    scene.first_change, scene.first_parts = scene.prepare(session, sounds), frozenset(sounds)
    return scene
