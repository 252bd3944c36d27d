"""The door for MIDI messages: each goes to the parts on its channel, or back to Python."""

from dsp.native.kernel import routine
from dsp.native.records import ADDRESS, SPAN, Record, items, view
from synth.midi.controls import CHANNELS
from synth.model.banks import GENERAL_MIDI_BANK
from synth.model.session import PARTS
from synth.realtime.event import Report, report
from synth.realtime.midi.controls import value_of
from synth.realtime.midi.expression import follow_finger, press_on_key
from synth.realtime.midi.key_list import key_id_of, member_of
from synth.realtime.midi.keyboard import lift_key, press_key
from synth.realtime.midi.message import (
    BEND,
    CONTROL_CHANGE,
    KEY_PRESSURE,
    NOTE_OFF,
    PRESSURE,
    PROGRAM_CHANGE,
    SYSTEM,
    bend_position,
    bend_travel,
    is_press,
    unpacked,
)
from synth.realtime.midi.mpe import enter_zone_data, is_member, rest_finger
from synth.realtime.midi.receiver import change_instrument, let_go, receive_control, takes_key
from synth.realtime.midi.records import ABSENT, CC, RPN
from synth.realtime.midi.registered import forget_parameter, is_data_entry

_PLAIN_RELEASE = 64  # the velocity of a note-off that comes as a note-on


@routine
def follow_zones(mixer: Record) -> None:
    """The note-offs of a channel that joins or leaves a zone will go elsewhere, so its parts let go."""
    zones = mixer.zones
    for channel in range(CHANNELS):
        if zones.last_masters[channel] != zones.fingers[channel].master:
            for part in mixer.parts:
                if part.channel == zones.last_masters[channel]:
                    let_go(part)
            zones.last_masters[channel] = zones.fingers[channel].master


@routine
def _step_set_list(mixer: Record, part: Record, position: int) -> bool:
    """Gives the very next note a sound of the set list, if its racks stand ready. Returns whether they did."""
    racks = items(view(mixer.set_list, SPAN), ADDRESS)[position * PARTS :]
    if not len(racks) or not racks[part.index]:
        return False
    for index in range(PARTS):
        if racks[index]:
            change_instrument(mixer.parts[index], racks[index], mixer.work.fade_step)
            racks[index] = 0
    return True


@routine
def _change_program(mixer: Record, part: Record, program: int) -> None:
    bank, bank_fine = max(int(value_of(part, CC.BANK)), 0), max(int(value_of(part, CC.BANK_FINE)), 0)
    has_stepped = bank == GENERAL_MIDI_BANK and _step_set_list(mixer, part, program)
    report(mixer, Report.PROGRAM, part.index, program | bank << 8 | bank_fine << 16 | has_stepped << 24)


@routine
def _touch(mixer: Record, part: Record, word: int) -> None:
    kind, channel, key, value = unpacked(word)
    key_id = key_id_of(key, channel if is_member(mixer.zones, channel) else ABSENT)
    if kind == KEY_PRESSURE:
        press_on_key(part, key_id, value)
    elif not is_press(word):
        lift_key(mixer, part, key_id, value if kind == NOTE_OFF else _PLAIN_RELEASE)
    elif part.has_instrument and takes_key(part, key):
        press_key(mixer, part, key_id, value)


@routine
def _move_part(mixer: Record, part: Record, word: int) -> None:
    kind, _, first, second = unpacked(word)
    part.is_moved = True
    if kind == CONTROL_CHANGE:
        receive_control(mixer, part, first, second)
    elif kind == BEND:
        part.controls.bend = bend_position(first, second)
    elif kind == PRESSURE:
        part.controls.pressure = first
    elif kind == PROGRAM_CHANGE:
        _change_program(mixer, part, first)


@routine
def _move_finger(finger: Record, word: int) -> None:
    """Pedals, programs and the other controllers belong on the zone's master channel."""
    kind, _, first, second = unpacked(word)
    if kind == BEND:
        finger.bend = bend_travel(bend_position(first, second))
    elif kind == PRESSURE:
        finger.pressure = first
    elif kind == CONTROL_CHANGE and first == CC.CUTOFF:
        finger.timbre = second
    elif kind == CONTROL_CHANGE and first == CC.RESET:
        rest_finger(finger)


@routine
def _follow_member(mixer: Record, part: Record, word: int) -> None:
    kind, channel, control, _ = unpacked(word)
    down, index = part.keyboard.down, 0
    if kind == CONTROL_CHANGE and (control == CC.ALL_SOUND_OFF or control == CC.ALL_NOTES_OFF):
        while index < down.count:
            if member_of(down.entries[index].key_id) == channel:
                lift_key(mixer, part, down.entries[index].key_id, 0)
            else:
                index += 1
    follow_finger(part, channel, mixer.zones.fingers[channel])


@routine
def _enter_data(mixer: Record, word: int) -> None:
    """What data entry means beyond a part: effects by NRPN, and MPE's zones."""
    _, channel, control, value = unpacked(word)
    if mixer.master.receives_nrpn and (is_data_entry(control) or control == CC.RESET):
        report(mixer, Report.MESSAGE, channel, word)
    if enter_zone_data(mixer.zones, channel, control, value):
        follow_zones(mixer)
        for part in mixer.parts:
            if part.channel == channel:
                forget_parameter(part.controls.registered, RPN.BEND_RANGE)
                part.is_moved = True


@routine
def route_message(mixer: Record, word: int) -> None:
    kind, channel, _, _ = unpacked(word)
    if kind == SYSTEM:
        report(mixer, Report.MESSAGE, channel, word)
        return
    finger = mixer.zones.fingers[channel]
    if finger.master != channel:
        _move_finger(finger, word)
    for part in mixer.parts:
        if part.channel != finger.master:
            continue
        if kind <= KEY_PRESSURE:
            _touch(mixer, part, word)
        elif finger.master != channel:
            _follow_member(mixer, part, word)
        else:
            _move_part(mixer, part, word)
    if kind == CONTROL_CHANGE:
        _enter_data(mixer, word)
