"""What moves one note alone: its key's pressure, its channel under MPE, and retuning."""

from dsp.native.kernel import routine
from dsp.native.records import Record, clear, view
from engines.common.note import NOTE
from synth.realtime.midi.key_list import member_of
from synth.realtime.midi.laws import add_gesture
from synth.realtime.midi.pitch import cents_between, hz_of
from synth.realtime.midi.records import ABSENT, CC
from synth.realtime.records import VOICE
from synth.realtime.settings import CURVES
from synth.realtime.voices import find_voice, first_voice, next_voice


@routine
def velocity_response(part: Record, midi_velocity: int) -> float:
    velocity = (midi_velocity / 127) ** part.settings.velocity_sensing + part.settings.velocity_offset
    return float(min(max(velocity, 0.0), 1.0))


@routine
def _update_own_offsets(part: Record, voice: Record) -> None:
    laws, expression, offsets = part.style.controllers, voice.expression, view(voice.note, NOTE).own_offsets
    release_velocity = offsets.release_velocity
    clear(offsets)
    offsets.release_velocity, offsets.tuning_cents = release_velocity, voice.retuned_cents
    offsets.bend, offsets.bend_cents = expression.bend, expression.bend_cents
    offsets.pressure, offsets.timbre = max(expression.pressure, 0) / 127, max(expression.timbre, 0) / 127
    if laws.curves != CURVES.linear or voice.is_member:
        add_gesture(offsets, laws.key_pressure, float(expression.pressure))
    if expression.timbre != ABSENT and not laws.ignore[CC.CUTOFF]:
        offsets.cutoff_octaves += laws.cutoff_octaves * (expression.timbre / 64 - 1)


@routine
def held_voice(part: Record, index: int) -> int:
    """The address of a running note's voice while its key is down; else 0."""
    entry = part.keyboard.running.entries[index]
    return find_voice(part, entry.note_id) if entry.is_held else 0


@routine
def press_on_key(part: Record, key_id: int, pressure: int) -> None:
    laws, running = part.style.controllers, part.keyboard.running
    for index in range(running.count):
        address = held_voice(part, index) if running.entries[index].key_id == key_id else 0
        if address:
            voice = view(address, VOICE)
            voice.expression.pressure = pressure
            _update_own_offsets(part, voice)
            if laws.has_key_pressure and laws.curves == CURVES.linear and not voice.is_member and not part.is_drums:
                voice.strike.velocity = velocity_response(part, max(pressure, 1))


@routine
def follow_finger(part: Record, channel: int, finger: Record) -> None:
    """Moves the notes of a member channel. One whose key is up keeps what it had, as the channel gets reused."""
    running = part.keyboard.running
    for index in range(running.count):
        address = held_voice(part, index) if member_of(running.entries[index].key_id) == channel else 0
        if address:
            voice = view(address, VOICE)
            voice.expression.bend, voice.expression.bend_cents = finger.bend, finger.bend * finger.range_cents
            voice.expression.timbre = finger.timbre
            if finger.pressure != ABSENT:
                voice.expression.pressure = finger.pressure
            _update_own_offsets(part, voice)


@routine
def reset_key_pressure(part: Record) -> None:
    address = first_voice(part)
    while address:
        voice = view(address, VOICE)
        if voice.expression.pressure != ABSENT:
            voice.expression.pressure = ABSENT
            _update_own_offsets(part, voice)
        address = next_voice(voice)


@routine
def retune(part: Record, device: Record, first_key: int, last_key: int) -> None:
    """Moves the notes on these transposed keys to the pitches that those have now.

    Notes from before a transposition stay.
    """
    address = first_voice(part)
    while address:
        voice = view(address, VOICE)
        is_in_range = first_key <= voice.strike.key + voice.transpose <= last_key
        if voice.follows_tuning and voice.transpose == part.pitches.transpose and is_in_range:
            hz = hz_of(part, device, voice.strike.key)
            cents = cents_between(voice.strike.hz, hz) if hz else voice.retuned_cents
            if cents != voice.retuned_cents:
                voice.retuned_cents = cents
                _update_own_offsets(part, voice)
        address = next_voice(voice)


@routine
def retune_all(part: Record, device: Record) -> None:
    retune(part, device, -(1 << 16), 1 << 16)


@routine
def retune_running(part: Record, device: Record) -> None:
    """For a change of key or scale, which the tails of released notes should not jump to."""
    address = first_voice(part)
    while address:
        voice = view(address, VOICE)
        if voice.is_released:
            voice.follows_tuning = False
        address = next_voice(voice)
    retune_all(part, device)
