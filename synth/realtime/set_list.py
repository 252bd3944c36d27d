"""A program change that steps the set list takes effect here, so that the very next note has the new entry.

That is only a head start: Python hears of it, and then puts in place what it holds to be right.
"""

from dsp.native.kernel import routine
from dsp.native.records import ADDRESS, LONG, SPAN, Record, items, record, view
from synth.model.banks import DRUM_BANK, GENERAL_MIDI_BANK, MELODIC_BANK
from synth.model.session import PARTS
from synth.realtime.event import Report, report
from synth.realtime.midi.bindings import loosen_knobs
from synth.realtime.midi.receiver import change_instrument
from synth.realtime.midi.records import CC
from synth.realtime.midi.scenes import switch_scene
from synth.realtime.records import SCENE

ENTRY = record(scene=ADDRESS, racks=(ADDRESS, PARTS))  # the scene is 0 if it is not ready; racks go into its parts
SET_LIST = record(entries=SPAN, channels=LONG)  # a bit for each channel whose program changes step it


@routine
def enter_scene(mixer: Record, address: int) -> None:
    if address != mixer.scene:
        loosen_knobs(mixer.knobs, True)
        switch_scene(mixer, address)


@routine
def take_program(mixer: Record, channel: int, program: int) -> bool:
    """Acts on a program change if it is meant for the set list. It then has no other effect."""
    set_list, bank = view(mixer.set_list, SET_LIST), int(mixer.channels.parts[channel].controls.values[CC.BANK])
    is_first_bank = bank <= GENERAL_MIDI_BANK or bank == MELODIC_BANK or bank == DRUM_BANK  # or ABSENT
    if not set_list.channels >> channel & 1 or not is_first_bank:
        return False
    entries = items(set_list.entries, ENTRY)
    if program < len(entries) and entries[program].scene:
        entry = entries[program]
        enter_scene(mixer, entry.scene)
        for part in view(entry.scene, SCENE).parts:
            if entry.racks[part.index]:
                change_instrument(part, entry.racks[part.index], mixer.work.fade_step)
                entry.racks[part.index] = 0
    mixer.steps += program < len(entries)
    report(mixer, Report.STEP, program, mixer.steps)
    return True
