"""Live numbers that move without Python: by a learned controller, or by a `set` that has a frame.

Python hears of each move by a report, and then makes the model follow.
"""

from dsp.native.kernel import routine
from dsp.native.overrides import NUMBER
from dsp.native.records import ADDRESS, FLOAT, LONG, SPAN, Record, items, record, view
from synth.realtime.event import CAN_BE_LEARNED, Report, report
from synth.realtime.midi.message import unpacked
from synth.realtime.midi.mpe import is_member
from synth.realtime.midi.records import ABSENT, CC
from synth.realtime.midi.registered import is_data_entry
from synth.realtime.midi.router import route_message

TARGET = record(addresses=SPAN, low=FLOAT, high=FLOAT)  # one that is no live number has no addresses
BINDING = record(controller=LONG, channel=LONG, target=LONG, values=(FLOAT, 128))  # on an ABSENT channel: on any
TARGETS = record(targets=SPAN, bindings=SPAN)

# The mixer's `learning` is one of these, or the status and controller of the message that it has caught.
NOT_LEARNING, LEARNING = 0, 1

_SOURCE_BITS = 0xFFFF


@routine
def move_target(mixer: Record, index: int, value: float) -> None:
    target = items(view(mixer.targets, TARGETS).targets, TARGET)[index]
    for address in items(target.addresses, ADDRESS):
        view(address, NUMBER).value = min(max(value, target.low), target.high)
        mixer.is_edited = True


@routine
def _can_be_learned(control: int) -> bool:
    return not (control == CC.BANK or control == CC.BANK_FINE or is_data_entry(control) or control >= CC.ALL_SOUND_OFF)


@routine
def take_control(mixer: Record, word: int, flags: int) -> bool:
    """Acts on a control change if it is a learned one, which then has no other effect."""
    _, channel, control, position = unpacked(word)
    is_offered = flags & CAN_BE_LEARNED and _can_be_learned(control) and not is_member(mixer.zones, channel)
    if mixer.learning == LEARNING and is_offered:
        mixer.learning = word & _SOURCE_BITS
        report(mixer, Report.LEARNED, channel, word)
        if CC.SUSTAIN <= control <= CC.LEGATO:  # the pedal's release will never reach its parts
            route_message(mixer, word & _SOURCE_BITS)
        return True
    is_bound = mixer.learning == word & _SOURCE_BITS
    for binding in items(view(mixer.targets, TARGETS).bindings, BINDING):
        if binding.controller == control and (binding.channel == ABSENT or binding.channel == channel):
            move_target(mixer, binding.target, float(binding.values[position]))
            is_bound = True
    if is_bound:
        report(mixer, Report.TURNED, channel, word)
    return bool(is_bound)
