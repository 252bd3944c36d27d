"""Live numbers that move without Python: by a learned controller, or by a `set` that has a frame.

Python hears of each move by a report, and then makes the model follow.
"""

from dsp.native.kernel import routine
from dsp.native.overrides import NUMBER
from dsp.native.records import ADDRESS, Record, items, view
from synth.realtime.event import CAN_BE_LEARNED, Report, report
from synth.realtime.midi.bindings import BINDING, TARGET, TARGETS, answers, picks_up
from synth.realtime.midi.message import unpacked
from synth.realtime.midi.mpe import is_member
from synth.realtime.midi.records import CC
from synth.realtime.midi.registered import is_data_entry
from synth.realtime.midi.router import route_message
from synth.realtime.records import SCENE

# The mixer's `learning` is one of these, or the status and controller of the message that it has caught.
NOT_LEARNING, LEARNING = 0, 1

_SOURCE_BITS = 0xFFFF


@routine
def _move_target(mixer: Record, target: Record, value: float) -> None:
    for address in items(target.addresses, ADDRESS):
        view(address, NUMBER).value = min(max(value, target.low), target.high)
        mixer.is_edited = True


@routine
def move_scheduled(mixer: Record, index: int, value: float) -> None:
    """A scene that has only just been entered may lack the target. Python then sets the number."""
    address = view(mixer.scene, SCENE).targets
    if address and index < view(address, TARGETS).targets.count:
        _move_target(mixer, items(view(address, TARGETS).targets, TARGET)[index], value)


@routine
def _turn_knob(mixer: Record, scene: Record, word: int) -> tuple[bool, bool]:
    """Returns whether the scene has a binding for the controller, and whether that has acted."""
    _, channel, control, position = unpacked(word)
    knobs, has_binding = mixer.knobs, False
    before, knobs.positions[channel, control] = int(knobs.positions[channel, control]) - 1, position + 1
    if not scene.targets:
        return False, False
    bindings = items(view(scene.targets, TARGETS).bindings, BINDING)
    for binding in bindings:
        if answers(binding, channel, control):
            has_binding = True
            if picks_up(binding, before, position):
                knobs.is_loose[channel, control] = False
    if not has_binding or knobs.is_loose[channel, control]:
        return has_binding, False
    for binding in bindings:
        if answers(binding, channel, control):
            _move_target(mixer, binding.target, float(binding.values[position]))
    return True, True


@routine
def _can_be_learned(control: int) -> bool:
    return not (control == CC.BANK or control == CC.BANK_FINE or is_data_entry(control) or control >= CC.ALL_SOUND_OFF)


@routine
def take_control(mixer: Record, word: int, flags: int) -> bool:
    """Acts on a control change if it is a learned one, which then has no other effect."""
    _, channel, control, position = unpacked(word)
    scene, is_pedal = view(mixer.scene, SCENE), CC.SUSTAIN <= control <= CC.LEGATO
    is_offered = flags & CAN_BE_LEARNED and _can_be_learned(control) and not is_member(scene.zones, channel)
    if mixer.learning == LEARNING and is_offered:
        mixer.learning, mixer.knobs.is_loose[channel, control] = word & _SOURCE_BITS, False
        report(mixer, Report.LEARNED, channel, word)
        if is_pedal:  # the pedal's release will never reach its parts
            route_message(mixer, word & _SOURCE_BITS)
        return True
    has_binding, has_acted = _turn_knob(mixer, scene, word)
    is_just_learned = mixer.learning == word & _SOURCE_BITS
    if has_acted or is_just_learned:
        report(mixer, Report.TURNED, channel, word)
    if has_binding and is_pedal and position < 64:  # it may have gone down in a scene where it is a pedal
        route_message(mixer, word)
    return bool(has_binding or is_just_learned)
