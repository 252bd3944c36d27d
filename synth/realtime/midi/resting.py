"""The end of a performance: all that messages have moved goes back to rest, and tails ring out as they were.

A part's controllers rest at once, but its gains and offsets stay until it is silent or needed again. Otherwise a song
that has faded out would come back for the length of its tails, and a bent note would jump.
"""

from dsp.native.kernel import routine
from dsp.native.records import Record, view
from synth.realtime.midi.laws import update_offsets, update_strip
from synth.realtime.midi.mpe import reset_zones
from synth.realtime.midi.notes import lift_all
from synth.realtime.midi.receiver import follow_zones, forget_messages
from synth.realtime.midi.scenes import next_listener
from synth.realtime.records import SCENE


@routine
def _rest_part(part: Record, device: Record) -> None:
    if part.rack and part.is_moved and not part.is_ringing_out:
        update_offsets(part, device)
        update_strip(part, device)
    part.is_ringing_out = True
    lift_all(part)
    forget_messages(part)


@routine
def rest_device(device: Record) -> None:
    device.gain, device.fine_cents, device.coarse_semitones, device.tuning_program_count = 1.0, 0.0, 0, 0


@routine
def rest(mixer: Record, channels: int) -> None:
    """`channels` has a bit for each. What applies to the whole device rests in any case; programs stay."""
    address = next_listener(mixer, 0)
    while address:
        scene = view(address, SCENE)
        for part in scene.parts:
            if part.channel < 0 or channels >> part.channel & 1:
                _rest_part(part, mixer.device)
            part.is_moved = True
        reset_zones(scene.zones, scene.master)
        follow_zones(scene)
        address = next_listener(mixer, address)
    rest_device(mixer.device)
    mixer.is_tempo_ringing_out = True
