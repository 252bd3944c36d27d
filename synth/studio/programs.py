"""Choosing sounds by message: program changes, drum parts and resets."""

from synth.control.settings import channel_of
from synth.midi.controls import DRUM_CHANNEL
from synth.model.banks import DRUM_BANK, GENERAL_MIDI_BANK, MELODIC_BANK, XG_DRUM_BANK, XG_EFFECT_KIT_BANK
from synth.studio.studio import ProgramRequest, Studio


def program_request(bank: int, bank_fine: int, program: int, is_drum_part: bool, is_xg: bool) -> ProgramRequest:
    is_xg_kit = is_xg and bank in (XG_DRUM_BANK, XG_EFFECT_KIT_BANK)
    is_drums = is_xg_kit or bank == DRUM_BANK or (is_drum_part and bank != MELODIC_BANK)
    if bank in (DRUM_BANK, MELODIC_BANK) or (is_drums and bank == XG_DRUM_BANK):
        bank = GENERAL_MIDI_BANK
    return bank, bank_fine, program, is_drums


class ProgramChanger:
    """Its callers are `answering`, so it leaves all that reads a file or prepares a sound to `Studio.soon`."""

    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self.is_xg = False  # since the last reset

    def change_program(self, part: int, bank: int, bank_fine: int, program: int) -> None:
        if self._studio.follows_programs:
            is_drum_part = self._studio.scene.is_drum_part[part]
            self._load_soon(part, *program_request(bank, bank_fine, program, is_drum_part, self.is_xg))

    def reset(self, is_xg: bool) -> None:
        self.is_xg = is_xg
        self._studio.scene.reset_drum_parts()
        heard = self._studio.programs_heard
        heard |= {channel: (0, 0, 0, channel == DRUM_CHANNEL) for channel in heard}
        for index, part in enumerate(self._studio.session.parts):
            if part.enabled:
                self._reset_program(index)

    def set_drum_channel(self, channel: int, is_drums: bool) -> None:
        studio = self._studio
        for index, part in enumerate(studio.session.parts):
            if part.enabled and channel_of(part, index) == channel and studio.scene.is_drum_part[index] != is_drums:
                studio.scene.is_drum_part[index] = is_drums
                self._reset_program(index)

    def _reset_program(self, part: int) -> None:
        """Goes back to the first program or kit, unless the user chose the part's instrument."""
        studio = self._studio
        if studio.follows_programs and (sound := studio.sounds[part]) and not sound.is_chosen:
            self._load_soon(part, 0, 0, 0, studio.scene.is_drum_part[part])

    def _load_soon(self, part: int, bank: int, bank_fine: int, program: int, is_drums: bool) -> None:
        studio, scene, request = self._studio, self._studio.scene, (bank, bank_fine, program, is_drums)
        studio.programs_heard[channel_of(scene.session.parts[part], part)] = request
        studio.soon(("program", part, scene), lambda: studio.load_program(part, *request, scene=scene))
