"""MIDI Polyphonic Expression: zones, in which each note has a channel of its own to be bent, pressed and coloured.

The lower zone has the channels after 1 as members, the upper zone those before 16.
"""

from dsp.native.kernel import routine
from dsp.native.records import Record
from synth.midi.controls import CHANNELS
from synth.realtime.midi.records import ABSENT, CC, RPN
from synth.realtime.midi.registered import bend_range_cents, deselect, enter_data, is_data_entry, reset_parameters

_UPPER = CHANNELS - 1  # the master channel of the upper zone; that of the lower is 0
_DEFAULT_RANGE_CENTS = 4800.0


@routine
def is_member(zones: Record, channel: int) -> bool:
    return bool(zones.fingers[channel].master != channel)


@routine
def rest_finger(finger: Record) -> None:
    finger.bend, finger.pressure, finger.timbre = 0.0, ABSENT, ABSENT


@routine
def _resize(zones: Record, master: int, count: int, range_cents: float) -> None:
    """The other zone gives way."""
    other, counts = _UPPER - master, zones.member_counts
    counts[master] = count
    if count:
        counts[other] = max(min(counts[other], CHANNELS - 2 - count), 0)
    for channel in range(CHANNELS):
        finger = zones.fingers[channel]
        if 0 < abs(channel - master) <= count:
            finger.master, finger.range_cents = master, range_cents
            rest_finger(finger)
        elif not 0 < abs(channel - other) <= counts[other]:
            finger.master = channel


@routine
def reset_zones(zones: Record, master: Record) -> None:
    """As the session's `master` has them."""
    for channel in range(CHANNELS):
        reset_parameters(zones.registered[channel])
    for channel in (0, _UPPER):
        count = master.mpe_upper_channels if channel else _UPPER
        _resize(zones, channel, count if master.mpe else 0, 100.0 * master.mpe_bend_semitones)


@routine
def enter_zone_data(zones: Record, channel: int, control: int, value: int) -> bool:
    """Follows every channel's RPNs. Returns whether this one set up a zone."""
    registered = zones.registered[channel]
    if control == CC.RESET:
        deselect(registered)
    number = enter_data(registered, control, value) if is_data_entry(control) else ABSENT
    if number == RPN.MPE_ZONE and control == CC.DATA and (channel == 0 or channel == _UPPER):
        _resize(zones, channel, min(value, _UPPER), _DEFAULT_RANGE_CENTS)
        return True
    if number == RPN.BEND_RANGE and is_member(zones, channel):
        for finger in zones.fingers:
            if finger.master == zones.fingers[channel].master:
                finger.range_cents = bend_range_cents(registered)
    return False
