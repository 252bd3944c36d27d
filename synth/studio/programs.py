"""Choosing sounds by message: program changes, drum parts, and steps through the set list or the factory's presets."""

from synth.control.settings import channel_of
from synth.library import catalog
from synth.model.banks import DRUM_BANK, GENERAL_MIDI_BANK, MELODIC_BANK, XG_DRUM_BANK, XG_EFFECT_KIT_BANK
from synth.studio.set_list import stepped
from synth.studio.sounds import Sound, read_sound
from synth.studio.studio import Studio


class ProgramChanger:
    """Its callers are `answering`, so it leaves all that reads a file or prepares a sound to `Studio.soon`."""

    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self.is_xg = False  # since the last reset
        self._steps_asked = self._steps_made = 0  # through the factory's presets

    def change_program(self, part: int, bank: int, bank_fine: int, program: int) -> None:
        studio, set_list = self._studio, self._studio.set_list
        if not studio.follows_programs:
            return
        is_xg_kit = self.is_xg and bank in (XG_DRUM_BANK, XG_EFFECT_KIT_BANK)
        is_drums = is_xg_kit or bank == DRUM_BANK or (studio.is_drum_part[part] and bank != MELODIC_BANK)
        if bank in (DRUM_BANK, MELODIC_BANK) or (is_drums and bank == XG_DRUM_BANK):
            bank = GENERAL_MIDI_BANK
        if not set_list.sounds or part not in set_list.parts or bank != GENERAL_MIDI_BANK:
            self._load_soon(part, bank, bank_fine, program, is_drums)
        elif program >= len(set_list.sounds):
            studio.programs.warn_once(f"the set list has no program {program}; keeping the sound")
        elif set_list.position != program or any(
            studio.sounds[at] != set_list.sounds[program] for at in set_list.parts
        ):
            self._choose_listed(program)

    def reset(self, is_xg: bool) -> None:
        self.is_xg = is_xg
        self._studio.reset_drum_parts()
        for index, part in enumerate(self._studio.session.parts):
            if part.enabled:
                self._reset_program(index)

    def set_drum_channel(self, channel: int, is_drums: bool) -> None:
        studio = self._studio
        for index, part in enumerate(studio.session.parts):
            if part.enabled and channel_of(part, index) == channel and studio.is_drum_part[index] != is_drums:
                studio.is_drum_part[index] = is_drums
                self._reset_program(index)

    def _reset_program(self, part: int) -> None:
        """Goes back to the first program or kit, unless the user chose the part's instrument."""
        studio = self._studio
        if studio.follows_programs and (sound := studio.sounds[part]) and not sound.is_chosen:
            self._load_soon(part, 0, 0, 0, studio.is_drum_part[part])

    def _load_soon(self, part: int, bank: int, bank_fine: int, program: int, is_drums: bool) -> None:
        self._studio.soon(
            ("program", part), lambda: self._studio.load_program(part, bank, bank_fine, program, is_drums)
        )

    def next_sound(self, step: int) -> None:
        set_list = self._studio.set_list
        if set_list.sounds:
            self._choose_listed(stepped(set_list.position, step, len(set_list.sounds)))
        else:
            self._steps_asked += step
            self._studio.soon("next sound", self._step_through_factory)

    def _choose_listed(self, position: int) -> None:
        """The next note has this sound of the set list."""
        studio, set_list = self._studio, self._studio.set_list
        set_list.position, sound, racks = position, set_list.sounds[position], set_list.take(position)
        for part, rack in racks.items():
            studio.installer.install(part, rack)
            studio.sounds[part], studio.title = Sound(*sound), sound.title  # a copy, which no edit is based on
        studio.offer_set_list()
        studio.hand_over()

        def follow_up() -> None:
            studio.set_list.prepare(studio.installer)
            with studio.lock:
                if not racks and studio.set_list.position == position:
                    self._choose_listed(position)
                studio.offer_set_list()
                studio.core.flush()

        studio.soon("set list", follow_up)
        if racks:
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
