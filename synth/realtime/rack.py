"""A loaded instrument on the audio thread: notes -> layers -> buses -> effects -> volume."""

import math

from dsp.gain import JUMP, add_gliding
from dsp.lanes import LANES
from dsp.native.kernel import routine
from dsp.native.overrides import apply_modulation
from dsp.native.records import Array, Record, address_of, call, clear, items, publish, view
from dsp.params import codes
from dsp.quantum import add_stereo, gain_of
from effects.effect import Route
from engines.common.note import NOTE
from synth.realtime.allocator import fade_voice
from synth.realtime.records import MOST_RINGING_OUT, RACK, VOICE
from synth.realtime.slot import hush_slot, run_slot
from synth.realtime.unit import UNIT

_ROUTE = codes(Route)


@routine
def _layers_in_use(rack: Record) -> int:
    """Returns a bit for each layer that has a note, and clears what this quantum will fill in."""
    notes, layers = items(rack.notes, NOTE), 0
    for slot in range(rack.slots_in_use):
        layers |= notes[slot].layers
        notes[slot].level, notes[slot].overrides.count = 0.0, 0
    return layers


@routine
def _age_notes(rack: Record, quantum_s: float) -> int:
    """Returns how many notes are left."""
    notes, count, highest = items(rack.notes, NOTE), 0, -1
    for slot in range(rack.slots_in_use):
        note = notes[slot]
        if note.layers:
            count, highest, note.is_new = count + 1, slot, False
            note.age_s += quantum_s
            if note.glide_cents:
                left = max(0.0, abs(note.glide_cents) - note.glide_step_cents)
                note.glide_cents = math.copysign(left, note.glide_cents)
    rack.slots_in_use = (highest // LANES + 1) * LANES
    return count


@routine
def _play_layers(rack: Record, work: Record) -> int:
    layers, block = _layers_in_use(rack), work.layer
    block.notes.address, block.notes.count, block.overrides.count = rack.notes.address, rack.slots_in_use, 0
    if rack.routing:
        call(rack.routing_kernel, rack.routing, rack.routing_state, block)
    for index in range(rack.layer_count):
        if layers >> index & 1:
            layer = rack.layers[index]
            block.layer_bit, block.bus = 1 << index, address_of(work.buses[layer.bus])
            call(rack.layer_kernel, layer.patch, layer.state, block)
    apply_modulation(block.overrides)  # for the effects and the volume
    return _age_notes(rack, work.quantum_s)


@routine
def _play_rack(rack: Record, work: Record, audio: Array) -> int:
    out = work.buses[rack.effect_count]
    for bus in range(rack.effect_count + 1):
        clear(work.buses[bus])
    voices = _play_layers(rack, work)
    is_sounding = voices > 0
    for index in range(rack.effect_count):
        slot, signal, following = rack.effects[index], work.buses[index], work.buses[index + 1]
        is_sounding |= run_slot(slot, signal, work)
        route = view(slot.unit, UNIT).route
        add_stereo(following if route == _ROUTE.next else out, signal)
        add_stereo(out if route == _ROUTE.out else following, work.wet)
    rack.volume.target = gain_of(rack.volume_db)
    add_gliding(audio, out, rack.volume, work.glide_share if rack.is_sounding else JUMP)
    rack.is_sounding = is_sounding
    return voices


@routine
def play_racks(part: Record, work: Record) -> tuple[bool, int]:
    """Renders the part's instrument, and those that ring out, into `work.part`. Returns (is any sounding, notes)."""
    is_sounding, voices, address = False, 0, part.rack
    while address:
        rack = view(address, RACK)
        if rack.slots_in_use or rack.is_sounding:
            if not is_sounding:
                clear(work.part)
            is_sounding = True
            voices += _play_rack(rack, work, work.part)
        address = rack.previous
    return is_sounding, voices


@routine
def drop_silent_racks(part: Record) -> None:
    if not part.rack:
        return
    rack = view(part.rack, RACK)
    while rack.previous:
        old = view(rack.previous, RACK)
        if old.slots_in_use or old.is_sounding:
            rack = old
        else:
            rack.previous = old.previous
            publish(old, "is_finished", 1)


@routine
def silence_rack(rack: Record, fade_step: float) -> None:
    for slot in range(rack.slots_in_use):
        if items(rack.notes, NOTE)[slot].layers:
            fade_voice(items(rack.voices, VOICE)[slot], fade_step)
    for index in range(rack.effect_count):
        hush_slot(rack.effects[index], False)


@routine
def install_rack(part: Record, address: int, fade_step: float) -> None:
    """The rack that was there rings out. One that is ringing out itself comes back."""
    rack, later = view(address, RACK), part.rack
    while later:
        if view(later, RACK).previous == address:
            view(later, RACK).previous = rack.previous
        later = view(later, RACK).previous
    rack.previous, rack.is_finished, part.rack = part.rack, 0, address
    drop_silent_racks(part)
    count = 0
    while rack.previous:
        rack, count = view(rack.previous, RACK), count + 1
        if count > MOST_RINGING_OUT:
            silence_rack(rack, fade_step)
