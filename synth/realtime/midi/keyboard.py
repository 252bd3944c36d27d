"""Keys become notes: poly, mono and legato, portamento and velocity."""

from dsp.native.kernel import routine
from dsp.native.records import Record, clear, view
from engines.common.note import NOTE
from synth.midi.controls import KEYS
from synth.realtime.allocator import choke, start_voice
from synth.realtime.midi.controls import is_on, value_of
from synth.realtime.midi.expression import follow_finger, held_voice, velocity_response
from synth.realtime.midi.glide import move_glider, place_glider
from synth.realtime.midi.key_list import append_entry, last_on_key, member_of, remove_entry
from synth.realtime.midi.laws import moved_glide_s
from synth.realtime.midi.notes import add_note, lift_notes, limit_keys, release_note
from synth.realtime.midi.pitch import hz_of
from synth.realtime.midi.records import ABSENT, CC, MOST_LISTED_KEYS
from synth.realtime.records import SCENE, VOICE
from synth.realtime.settings import BETWEEN, MODE
from synth.realtime.voices import find_voice


@routine
def _mode_now(part: Record) -> int:
    mode = int(part.style.mode)
    if is_on(part, CC.LEGATO):
        mode = MODE.legato
    elif part.controls.is_mono == (mode == MODE.poly):  # a mode message says otherwise
        mode = MODE.mono if part.controls.is_mono else MODE.poly
    return int(MODE.poly if part.is_drums and mode == MODE.legato else mode)


@routine
def _glide(mixer: Record, part: Record, hz: float, source_key: int) -> None:
    """`source_key` is controller 84's, or ABSENT."""
    keyboard, portamento = part.keyboard, part.style.portamento
    time_s = float(portamento.time_s)
    value = value_of(part, CC.GLIDE_TIME)
    if value != ABSENT:
        time_s = moved_glide_s(value, part.style.controllers.longest_glide_s)
    if source_key != ABSENT:
        place_glider(keyboard.glider, hz_of(part, mixer.device, source_key))
    else:
        switch = value_of(part, CC.PORTAMENTO)
        is_enabled = portamento.enabled != 0 if switch == ABSENT else switch >= 64
        needs_overlap = portamento.between == BETWEEN.overlapping or (
            portamento.between != BETWEEN.all and _mode_now(part) != MODE.poly
        )
        if not is_enabled or (needs_overlap and not keyboard.running.count):
            time_s = 0.0
    now_s = mixer.timeline.frame / mixer.sample_rate
    move_glider(keyboard.glider, hz, now_s, portamento, time_s, source_key != ABSENT)


@routine
def _take_note_to_slur(part: Record, source_key: int) -> int:
    """Takes it from the running notes and returns its id, or 0. Controller 84 takes its key's note in any mode."""
    running = part.keyboard.running
    index = last_on_key(running, source_key)
    if index == ABSENT and running.count and _mode_now(part) == MODE.legato:
        index = running.count - 1
    if index == ABSENT or not running.entries[index].can_slur:
        return 0
    note_id = int(running.entries[index].note_id)
    remove_entry(running, index)
    return note_id


@routine
def _sound(mixer: Record, part: Record, key_id: int, note_id: int) -> None:
    """Moves that note's voice to the latest strike with no new attack. If there is none, it starts one."""
    address = find_voice(part, note_id) or start_voice(mixer, part, note_id)
    if address:
        voice = view(address, VOICE)
        voice.strike, voice.is_struck, voice.is_member = part.keyboard.strike, True, member_of(key_id) != ABSENT
        voice.transpose, voice.follows_tuning, voice.retuned_cents = part.pitches.transpose, not part.is_drums, 0.0
        clear(voice.expression)
        voice.expression.pressure = voice.expression.timbre = ABSENT
        clear(view(voice.note, NOTE).own_offsets)


@routine
def _play(mixer: Record, part: Record, key_id: int, midi_velocity: int) -> bool:
    """False if the tuning has no pitch for the key."""
    keyboard, strike, key = part.keyboard, part.keyboard.strike, key_id % KEYS
    hz = hz_of(part, mixer.device, key)
    if not hz:
        return False
    source_key, keyboard.glide_from_key = ABSENT if part.is_drums else keyboard.glide_from_key, ABSENT
    _glide(mixer, part, hz, source_key)
    strike.key, strike.midi_velocity, strike.hz = key, midi_velocity, hz
    strike.glide_cents, strike.glide_s = keyboard.glider.cents, keyboard.glider.time_s
    strike.velocity = velocity_response(part, midi_velocity)
    if is_on(part, CC.SOFT):
        strike.velocity *= part.style.controllers.soft_pedal

    note_id = _take_note_to_slur(part, source_key)
    while keyboard.running.count and _mode_now(part) != MODE.poly:
        release_note(part, keyboard.running.count - 1)
    if not note_id:
        note_id = mixer.last_note_id = mixer.last_note_id + 1
        choke(part, key, mixer.work.fade_step)
    _sound(mixer, part, key_id, note_id)
    add_note(part, key_id, note_id)
    member = member_of(key_id)
    if member != ABSENT:
        follow_finger(part, member, view(part.scene, SCENE).zones.fingers[member])
    limit_keys(part, mixer.work.fade_step)
    return True


@routine
def press_key(mixer: Record, part: Record, key_id: int, midi_velocity: int) -> None:
    down = part.keyboard.down
    if _play(mixer, part, key_id, midi_velocity):
        index = last_on_key(down, key_id)
        if index != ABSENT or down.count == MOST_LISTED_KEYS:
            remove_entry(down, max(index, 0))
        append_entry(down, key_id).midi_velocity = midi_velocity


@routine
def lift_key(mixer: Record, part: Record, key_id: int, release_velocity: int) -> None:
    """In mono and legato, the line goes back to the latest key that is still down."""
    down, running = part.keyboard.down, part.keyboard.running
    for index in range(running.count):
        address = held_voice(part, index) if running.entries[index].key_id == key_id else 0
        if address:
            view(view(address, VOICE).note, NOTE).own_offsets.release_velocity = release_velocity / 127
    index = last_on_key(down, key_id)
    if index != ABSENT:
        remove_entry(down, index)
        if down.count and _mode_now(part) != MODE.poly and last_on_key(running, key_id) != ABSENT:
            latest = down.entries[down.count - 1]
            if last_on_key(running, latest.key_id) == ABSENT:
                _play(mixer, part, latest.key_id, latest.midi_velocity)
    lift_notes(part, key_id)
