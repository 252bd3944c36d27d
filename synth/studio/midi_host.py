"""What the MIDI router asks of the studio: the time, the tempo, programs and effects by NRPN."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from synth.formats.zyn.effects import with_code
from synth.library import catalog
from synth.midi.host import EffectPlace
from synth.model.banks import GENERAL_MIDI_BANK
from synth.model.instrument import Instrument
from synth.studio.set_list import stepped
from synth.studio.sounds import Programs, read_sound

if TYPE_CHECKING:
    from synth.studio.studio import Studio


class MidiHost:
    """Is called on the MIDI thread, so it leaves all that reads a file or prepares a sound to `Studio.soon`."""

    def __init__(self, studio: "Studio", programs: Programs) -> None:
        self._studio, self._programs = studio, programs
        self.follows_programs = True
        self._steps_asked = self._steps_made = 0  # through the factory's presets

    @property
    def now_s(self) -> float:
        core = self._studio.core
        return max(core.frame, core.due_frame) / core.sample_rate

    def set_tempo(self, bpm: float, beat: float | None) -> None:
        self._studio.core.set_tempo(bpm, beat)

    def instrument(self, part: int) -> Instrument | None:
        sound = self._studio.sounds[part]
        return sound.instrument if sound else None

    def require_instrument(self, part: int) -> Instrument | None:
        if not self._studio.sounds[part] and not self._studio.core.is_live:
            self.load_defaults([part])
        return self.instrument(part)

    # Programs

    def load_defaults(self, parts: Iterable[int]) -> None:
        for part in parts:
            if not self._studio.sounds[part]:
                self._load_program(part, 0, 0, 0, self._studio.router.is_drum_part(part))

    def _load_program(self, part: int, bank_msb: int, bank_lsb: int, program: int, is_drums: bool) -> None:
        studio = self._studio
        file, old = self._programs.file(bank_msb, bank_lsb, program, is_drums), studio.sounds[part]
        if file and not (old and old.file == file and not old.is_edited):
            sound = self._programs.sound(file)
            studio.apply(None, {part: sound}, title=sound.title if old else None)

    def _load_soon(self, part: int, bank_msb: int, bank_lsb: int, program: int, *, is_drums: bool) -> None:
        self._studio.soon(("program", part), lambda: self._load_program(part, bank_msb, bank_lsb, program, is_drums))

    def change_program(self, part: int, bank_msb: int, bank_lsb: int, program: int, is_drums: bool) -> None:
        if not self.follows_programs:
            return
        set_list = self._studio.set_list
        if not set_list.sounds or part not in set_list.parts or bank_msb != GENERAL_MIDI_BANK:
            self._load_soon(part, bank_msb, bank_lsb, program, is_drums=is_drums)
        elif program >= len(set_list.sounds):
            self._programs.warn_once(f"the set list has no program {program}; keeping the sound")
        elif set_list.position != program or any(self._differs(each, program) for each in set_list.parts):
            self._studio.choose_listed(program)

    def _differs(self, part: int, position: int) -> bool:
        return self._studio.sounds[part] != self._studio.set_list.sounds[position]

    def reset_program(self, part: int, is_drums: bool) -> None:
        if self.follows_programs and (sound := self._studio.sounds[part]) and not sound.is_chosen:
            self._load_soon(part, 0, 0, 0, is_drums=is_drums)

    def next_sound(self, step: int) -> None:
        studio = self._studio
        if count := len(studio.set_list.sounds):
            studio.choose_listed(stepped(studio.set_list.position, step, count))
        else:
            self._steps_asked += step
            studio.soon("next sound", self._step_through_factory)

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

    # Effects

    def change_effect(self, place: EffectPlace, part: int, slot: int, number: int, code: int) -> None:
        self._studio.soon((place, part, slot, number), lambda: self._change_effect(place, part, slot, number, code))

    def _change_effect(self, place: EffectPlace, part: int, slot: int, number: int, code: int) -> None:
        studio = self._studio
        if place == "part":
            effects = instrument.effects if (instrument := self.instrument(part)) else ()
            found = {
                index if effect.nrpn_slot is None else effect.nrpn_slot: (f"parts.{part}.effects.{index}", effect)
                for index, effect in enumerate(effects)
            }
        else:
            slots = getattr(studio.session, f"{place}_effects")
            found = {n: (f"{place}_effects.{n}.effect", each.effect) for n, each in enumerate(slots) if each.effect}
        if slot in found:
            path, effect = found[slot]
            changes = with_code(effect, number, code, place == "system")
            if "return_db" in changes:
                studio.set(f"system_effects.{slot}.return_db", changes.pop("return_db"))
            if changes:
                studio.set(path, dict(effect) | changes)
