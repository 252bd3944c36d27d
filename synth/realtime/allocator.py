"""The voice allocator: gives each note a slot in its part's rack, and steals when there are too many."""

from dsp.lanes import LANES
from dsp.native.kernel import routine
from dsp.native.records import Record, address_of, clear, items, view
from engines.common.note import NOTE
from synth.realtime.records import RACK, SCENE, VOICE
from synth.realtime.settings import LAYER_RANGE, PLAYING
from synth.realtime.voices import first_voice, next_voice

ANY_HZ, ANY_PART = 0.0, 0

_HAND_OVER_S = 0.03


@routine
def fade_voice(voice: Record, step: float) -> None:
    note = view(voice.note, NOTE)
    note.is_fading, note.fade_step = True, -step
    if not voice.is_heard:
        note.layers = 0


@routine
def _is_missed_less(voice: Record, other_voice: Record) -> bool:
    """Released before held, then quiet before loud, then old before new."""
    if voice.is_released != other_voice.is_released:
        return bool(voice.is_released)
    note, other = view(voice.note, NOTE), view(other_voice.note, NOTE)
    return bool(note.level < other.level if note.level != other.level else note.note_id < other.note_id)


@routine
def _find_victim(part: Record, hz: float, victim: int) -> tuple[int, int]:
    """How many notes it has at this pitch, and which of those and `victim` would be missed least."""
    count, address = 0, first_voice(part)
    while address:
        voice = view(address, VOICE)
        if not view(voice.note, NOTE).is_fading and (hz == ANY_HZ or voice.strike.hz == hz):
            count += 1
            if not victim or _is_missed_less(voice, view(victim, VOICE)):
                victim = address
        address = next_voice(voice)
    return count, victim


@routine
def make_room(mixer: Record, only_part: int, limit: int, hz: float) -> None:
    """Steals from the part at this address, or `ANY_PART`, until fewer than `limit` notes have this pitch or any."""
    while mixer.voices >= limit:
        count, victim, scene = 0, 0, mixer.scene
        while scene:
            for part in view(scene, SCENE).parts:
                if only_part == ANY_PART or only_part == address_of(part):
                    found, victim = _find_victim(part, hz, victim)
                    count += found
            scene = view(scene, SCENE).previous
        if count >= limit:
            fade_voice(view(victim, VOICE), mixer.work.fade_step)
        if count <= limit:
            return


@routine
def choke(part: Record, key: int, fade_step: float) -> None:
    """Fades the notes that share a choke group with the key, its own too: one cymbal cannot ring twice."""
    groups = view(view(part.rack, RACK).playing, PLAYING).choke_groups
    address = first_voice(part) if groups[key] else 0
    while address:
        voice = view(address, VOICE)
        if groups[voice.strike.key] & groups[key]:
            fade_voice(voice, fade_step)
        address = next_voice(voice)


@routine
def _layers_for(rack: Record, strike: Record) -> int:
    """A bit for each layer that plays it."""
    playing, chosen = view(rack.playing, PLAYING), 0
    for index, layer in enumerate(items(playing.layers, LAYER_RANGE)):
        if chosen and playing.is_single_kit and not layer.joins_previous:
            break
        holds_key = layer.keys[0] <= strike.key <= layer.keys[1]
        if holds_key and layer.velocities[0] <= strike.midi_velocity <= layer.velocities[1] and not layer.muted:
            chosen |= 1 << index
    return chosen


@routine
def _free_slot(rack: Record) -> int:
    """The lowest, which keeps the lanes full. If stolen notes fill all the spare ones, the faintest of those."""
    notes = items(rack.notes, NOTE)
    faintest, faintest_level = 0, 1e30
    for slot in range(len(notes)):
        note = notes[slot]
        if not note.layers:
            return slot
        if note.is_fading and note.level < faintest_level:
            faintest, faintest_level = slot, note.level
    return faintest


@routine
def _occupy(mixer: Record, rack: Record, slot: int, layers: int) -> None:
    voice, note = items(rack.voices, VOICE)[slot], items(rack.notes, NOTE)[slot]
    voice.rack, voice.slot, voice.note, voice.is_heard = address_of(rack), slot, address_of(note), False
    note.layers, note.is_new = layers, True
    rack.slots_in_use = max(rack.slots_in_use, (slot // LANES + 1) * LANES)
    mixer.voices += 1


@routine
def start_voice(mixer: Record, part: Record, note_id: int) -> int:
    """For the keyboard's latest strike, on the timeline's frame. Returns its address, or 0 if no layer plays it."""
    rack, strike = view(part.rack, RACK), part.keyboard.strike
    layers = _layers_for(rack, strike)
    if not layers:
        return 0
    notes_per_key = int(view(rack.playing, PLAYING).notes_per_key)
    if notes_per_key:
        make_room(mixer, address_of(part), notes_per_key, strike.hz)
    make_room(mixer, address_of(part), int(part.settings.voice_limit), ANY_HZ)
    make_room(mixer, ANY_PART, max(mixer.polyphony, 1), ANY_HZ)
    slot = _free_slot(rack)
    voice, note = items(rack.voices, VOICE)[slot], items(rack.notes, NOTE)[slot]
    clear(voice)
    clear(note)
    _occupy(mixer, rack, slot, layers)
    voice.next_frame, note.delay_frames = mixer.timeline.frame, mixer.timeline.frame - mixer.frames_mixed
    note.note_id, note.fade, note.level = note_id, 1.0, 1e9
    part.has_new_note = True
    return int(address_of(voice))


@routine
def hand_over(mixer: Record, old: Record, rack: Record) -> None:
    """Cross-fades the unreleased notes to an edit's new rack, where they carry on in their envelopes."""
    step = mixer.work.quantum_s / _HAND_OVER_S
    voices, notes = items(rack.voices, VOICE), items(rack.notes, NOTE)
    for old_slot in range(old.slots_in_use):
        voice, note = items(old.voices, VOICE)[old_slot], items(old.notes, NOTE)[old_slot]
        if note.layers and not note.is_fading and not voice.is_released:
            slot = _free_slot(rack)
            voices[slot], notes[slot] = voice, note
            _occupy(mixer, rack, slot, _layers_for(rack, voice.strike))
            notes[slot].fade, notes[slot].fade_step = 0.0 if voice.is_heard else 1.0, step
            fade_voice(voice, step)
