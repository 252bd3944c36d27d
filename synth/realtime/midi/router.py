"""The door for MIDI messages: each goes to the parts on its channel, or back to Python."""

from dsp.native.kernel import routine
from dsp.native.records import Record, view
from synth.realtime.event import Report, report
from synth.realtime.midi.bindings import is_bound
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
from synth.realtime.midi.receiver import follow_zones, receive_control, stop_ringing_out, takes_note
from synth.realtime.midi.records import ABSENT, CC, RPN
from synth.realtime.midi.registered import forget_parameter, is_data_entry
from synth.realtime.midi.scenes import next_listener
from synth.realtime.records import SCENE

_PLAIN_RELEASE = 64  # the velocity of a note-off that comes as a note-on


@routine
def _change_program(mixer: Record, part: Record, program: int) -> None:
    bank, bank_fine = max(int(value_of(part, CC.BANK)), 0), max(int(value_of(part, CC.BANK_FINE)), 0)
    report(mixer, Report.PROGRAM, part.index, program | bank << 8 | bank_fine << 16)


@routine
def _touch(mixer: Record, part: Record, word: int) -> None:
    kind, channel, key, value = unpacked(word)
    key_id = key_id_of(key, channel if is_member(view(part.scene, SCENE).zones, channel) else ABSENT)
    if kind == KEY_PRESSURE:
        press_on_key(part, key_id, value)
    elif not is_press(word):
        lift_key(mixer, part, key_id, value if kind == NOTE_OFF else _PLAIN_RELEASE)
    elif part.has_instrument and takes_note(part, key, value):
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
    follow_finger(part, channel, view(part.scene, SCENE).zones.fingers[channel])


@routine
def _enter_zone_data(scene: Record, word: int) -> None:
    _, channel, control, value = unpacked(word)
    if enter_zone_data(scene.zones, channel, control, value):
        follow_zones(scene)
        for part in scene.parts:
            if part.channel == channel:
                forget_parameter(part.controls.registered, RPN.BEND_RANGE)
                part.is_moved = True


@routine
def _route_to(mixer: Record, scene: Record, word: int) -> None:
    kind, channel, _, _ = unpacked(word)
    finger = scene.zones.fingers[channel]
    if finger.master != channel:
        _move_finger(finger, word)
    for part in scene.parts:
        if part.channel != finger.master:
            continue
        if kind != PROGRAM_CHANGE and (kind > KEY_PRESSURE or is_press(word)):
            stop_ringing_out(mixer, part)
        if kind <= KEY_PRESSURE:
            _touch(mixer, part, word)
        elif finger.master != channel:
            _follow_member(mixer, part, word)
        else:
            _move_part(mixer, part, word)
    if kind == CONTROL_CHANGE:
        _enter_zone_data(scene, word)


@routine
def route_message(mixer: Record, word: int) -> None:
    """New notes and programs are for the playing scene alone. No scene gets a controller that it has learned."""
    kind, channel, control, value = unpacked(word)
    if kind == SYSTEM:
        report(mixer, Report.MESSAGE, channel, word)
        return
    is_for_all = not is_press(word) and kind != PROGRAM_CHANGE
    is_pedals_release = CC.SUSTAIN <= control <= CC.LEGATO and value < 64
    address = mixer.scene
    while address:
        scene = view(address, SCENE)
        if kind != CONTROL_CHANGE or is_pedals_release or not is_bound(scene, channel, control):
            _route_to(mixer, scene, word)
        address = next_listener(mixer, address) if is_for_all else 0
    is_nrpn = kind == CONTROL_CHANGE and (is_data_entry(control) or control == CC.RESET)
    if is_nrpn and view(mixer.scene, SCENE).master.receives_nrpn:
        report(mixer, Report.MESSAGE, channel, word)
