"""Steps through the set list or, without one, the factory's presets."""

import weakref

from synth.control.settings import channel_of
from synth.library import catalog
from synth.studio.scene import Scene
from synth.studio.set_list import stepped
from synth.studio.sounds import Sound, read_sound
from synth.studio.studio import Studio


class Stepper:
    """Its callers are `answering`, so it leaves all that reads a file or prepares a sound to `Studio.soon`."""

    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self._steps_asked = self._steps_made = 0  # through the factory's presets
        self._chosen_with_edits: Scene | None = None  # it plays as it is until its entry is built again

    def next_sound(self, step: int) -> None:
        set_list = self._studio.set_list
        if set_list.entries:
            self.go_to(stepped(set_list.position, step, len(set_list.entries)))
        else:
            self._steps_asked += step
            self._studio.soon("next sound", self._step_through_factory)

    def follow_program(self, position: int, step: int) -> None:
        """Confirms or undoes the head start that the audio thread has taken. `step` is its count of steps."""
        studio, set_list = self._studio, self._studio.set_list
        if position >= len(set_list.entries):
            studio.programs.warn_once(f"the set list has no program {position}; keeping the sound")
        elif studio.follows_programs and not self._is_playing_unchanged(position):
            self.go_to(position, step)
        studio.gig.installer.install_again()
        studio.installer.switch_to(step)
        studio.offer_set_list()

    def _is_playing_unchanged(self, position: int) -> bool:
        set_list, sounds = self._studio.set_list, self._studio.gig.sounds
        return set_list.position == position and all(sounds[at] == set_list.entries[position] for at in set_list.parts)

    def go_to(self, position: int | None, step: int = 0) -> None:
        """The next note has this entry, or with None the gig as it stands."""
        studio, set_list, gig = self._studio, self._studio.set_list, self._studio.gig
        set_list.position, scene, left, is_ready = position, gig, weakref.ref(studio.scene), True
        if position is None:
            set_list.start_at(gig.sounds[set_list.parts[0]] if set_list.parts else None)
        elif isinstance(entry := set_list.entries[position], Sound):
            racks = set_list.take(position)
            for part, rack in racks.items():
                gig.installer.install(part, rack)
                gig.sounds[part] = Sound(*entry)  # a copy, which no edit is based on
            is_ready = bool(racks)
            studio.name_scene(gig, entry.title if is_ready else None)
        else:
            scene = set_list.scenes[position]
        self._chosen_with_edits = scene if scene.is_edited(gig.session) else None
        studio.enter(scene, step)

        def follow_up() -> None:
            self._load_programs(studio.scene)
            self._renew_scenes(left())
            studio.set_list.prepare(gig, studio.build_scene)
            with studio.lock:
                if not is_ready and studio.set_list.position == position:
                    self.go_to(position)
                studio.offer_set_list()
                studio.core.flush()

        studio.soon("set list", follow_up)
        studio.watchers.tell()

    def _load_programs(self, scene: Scene) -> None:
        """The parts that follow programs catch up with those that came while another scene was playing."""
        studio, title = self._studio, self._studio.title
        for index, part in enumerate(scene.session.parts):
            request, sound = studio.programs_heard.get(channel_of(part, index)), scene.sounds[index]
            if request and part.enabled and not (sound and sound.is_chosen) and index not in scene.silent_parts:
                studio.load_program(index, *request, scene=scene)
                studio.name_scene(scene, title)
        if studio.core.is_live:
            studio.load_defaults(range(len(scene.sounds)), scene)

    def _renew_scenes(self, just_left: Scene | None) -> None:
        """An entry comes back as it is in its file. The edited scene rings out as it was.

        Live, a scene that has played holds a rack for every part, which would add up over a long list.
        """
        studio, set_list = self._studio, self._studio.set_list
        for position, old in list(set_list.scenes.items()):
            is_due = old is not studio.scene or old is self._chosen_with_edits
            has_spare_racks = studio.core.is_live and old not in (studio.scene, just_left) and old.has_grown
            if old.source and (has_spare_racks or (is_due and old.is_edited(studio.gig.session))):
                new = studio.build_scene(old.source)
                with studio.lock:
                    set_list.scenes[position] = new
                    studio.hand_over(new)
                    if old is studio.scene:
                        studio.enter(new)
                    else:
                        studio.offer_set_list()
                        old.retire()
                if new is studio.scene:
                    self._load_programs(new)
                    studio.watchers.tell()

    def _step_through_factory(self) -> None:
        """Changes the first part, and the parts that have the same sound."""
        studio, step = self._studio, self._steps_asked - self._steps_made
        self._steps_made += step
        files = [entry.path.resolve() for entry in catalog.factory_entries()]
        old = studio.sound(0)
        position = stepped(files.index(old.file) if old.file in files else None, step, len(files))
        sound = read_sound(files[position], is_chosen=True)
        parts = [part for part, each in enumerate(studio.sounds) if each is old or (each and each.shares_file(old))]
        if step:
            studio.apply(None, dict.fromkeys(parts, sound), title=sound.title)
