"""Silences a part within a few milliseconds: its notes, and the effects that it feeds."""

from dsp.native.kernel import routine
from dsp.native.records import Record, view
from synth.model.session import SYSTEM_EFFECTS
from synth.realtime.rack import silence_rack
from synth.realtime.records import MASTER, RACK, SCENE
from synth.realtime.slot import hush_slot


@routine
def silence_notes(mixer: Record, part: Record) -> None:
    """And the instrument's own effects."""
    address = part.rack
    while address:
        silence_rack(view(address, RACK), mixer.work.fade_step)
        address = view(address, RACK).previous


@routine
def silence_part(mixer: Record, part: Record) -> None:
    silence_notes(mixer, part)
    scene = view(part.scene, SCENE)
    for insertion in scene.insertions:
        if insertion.place == part.index or (insertion.place == MASTER and part.rack):
            hush_slot(insertion.slot, insertion.place == MASTER)
    fed = 0  # a bit for each system effect that the part reaches, also through another
    for number in range(SYSTEM_EFFECTS):
        if part.sends[number].target or fed >> number & 1:
            hush_slot(scene.systems[number].slot, True)
            for later in range(number + 1, SYSTEM_EFFECTS):
                if scene.systems[number].sends[later].target:
                    fed |= 1 << later
