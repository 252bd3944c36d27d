"""What a part's controllers do to its sound under its instrument's laws. One that never came is neutral."""

import math

from dsp.native.kernel import routine
from dsp.native.records import Record, clear
from synth.model.session import SYSTEM_EFFECTS
from synth.realtime.midi.controls import value_of
from synth.realtime.midi.message import bend_travel
from synth.realtime.midi.records import ABSENT, CC, RPN
from synth.realtime.midi.registered import bend_range_cents, fine_tuning_cents, semitones_in_cents
from synth.realtime.settings import CURVES, SCALING_CURVE

_LEAST_FACTOR = 0.01
_GLIDE_TIME_SPAN = 400.0  # from controller 5 at 0 to the same at 127
_RESTING = ((CC.VOLUME, 100), (CC.PAN, 64), (CC.EXPRESSION, 127))  # as modulation routes see them
_SENDS = (CC.REVERB, CC.CHORUS)


@routine
def add_gesture(offsets: Record, gesture: Record, value: float) -> None:
    if value != ABSENT:
        travel = (value / 127) ** gesture.curve - (gesture.neutral / 127) ** gesture.curve
        offsets.vibrato_cents += travel * gesture.vibrato_cents
        offsets.level_db += travel * gesture.level_db
        offsets.cutoff_octaves += travel * gesture.cutoff_octaves
        offsets.tuning_cents += travel * gesture.pitch_cents


@routine
def _swing(part: Record, control: int) -> float:
    """From -1, through 0 at the value 64, to just under 1."""
    value = value_of(part, control)
    return 0.0 if value == ABSENT else value / 64 - 1


@routine
def _factor(scaling: Record, swing: float) -> float:
    end = float(scaling.high if swing > 0 else scaling.low)
    if scaling.curve == SCALING_CURVE.linear:
        return max(0.0, 1 + (end - 1) * abs(swing))
    return math.pow(max(end, _LEAST_FACTOR**2), abs(swing))


@routine
def _follow_wheels(part: Record) -> None:
    laws, registered, offsets = part.style.controllers, part.controls.registered, part.offsets
    offsets.bend = travel = bend_travel(part.controls.bend)
    if registered.is_given[RPN.BEND_RANGE]:
        offsets.bend_cents = travel * bend_range_cents(registered)
    else:
        offsets.bend_cents = travel * (laws.bend_down_cents if travel < 0 and laws.has_bend_down else laws.bend_cents)

    wheel = value_of(part, CC.MOD_WHEEL)
    if laws.curves == CURVES.linear:
        offsets.vibrato_change = _factor(laws.vibrato_scaling, _swing(part, CC.MOD_WHEEL)) - 1
    elif wheel != ABSENT:
        add_gesture(offsets, laws.mod_wheel, wheel)
        if registered.is_given[RPN.VIBRATO_RANGE]:
            range_cents = semitones_in_cents(registered, RPN.VIBRATO_RANGE)
            offsets.vibrato_cents = range_cents * (wheel / 127) ** laws.mod_wheel.curve


@routine
def update_offsets(part: Record, device: Record) -> None:
    """The offsets that all of the part's notes share."""
    laws, controls, offsets = part.style.controllers, part.controls, part.offsets
    clear(offsets)
    _follow_wheels(part)
    add_gesture(offsets, laws.breath, value_of(part, CC.BREATH))
    add_gesture(offsets, laws.channel_pressure, float(controls.pressure))
    if not part.is_drums:
        offsets.tuning_cents += device.fine_cents + fine_tuning_cents(controls.registered)
    offsets.cutoff_octaves += laws.cutoff_octaves * _swing(part, CC.CUTOFF)
    offsets.q_octaves = laws.q_octaves * _swing(part, CC.Q)
    offsets.release_octaves = laws.release_octaves * _swing(part, CC.RELEASE)
    offsets.attack_octaves = laws.attack_octaves * _swing(part, CC.ATTACK)
    offsets.resonance_center_octaves = laws.resonance_center_octaves * _swing(part, CC.RESONANCE_CENTER)
    offsets.resonance_width_octaves = laws.resonance_width_octaves * _swing(part, CC.RESONANCE_WIDTH)
    offsets.bandwidth_octaves = math.log2(max(_factor(laws.bandwidth, _swing(part, CC.BANDWIDTH)), _LEAST_FACTOR))
    modulation = value_of(part, CC.MODULATION)
    if modulation != ABSENT:
        neutral = 127 if laws.curves == CURVES.linear else 64
        offsets.modulation_change = laws.modulation_depth * (modulation / neutral - 1)
    offsets.pressure, offsets.timbre = max(controls.pressure, 0) / 127, max(controls.values[CC.CUTOFF], 0) / 127


@routine
def moved_gain(volume: float, expression: float, is_linear: bool) -> float:
    """What these two controllers multiply the fader's gain by."""
    gain = 1.0 if volume == ABSENT else (volume / 100) ** 2
    if expression != ABSENT:
        gain *= expression / 127 if is_linear else (expression / 127) ** 2
    return gain


@routine
def moved_pan(pan: float, value: float, depth: float, is_linear: bool) -> float:
    swing = 0.0 if value == ABSENT else value / 64 - 1
    if not is_linear:
        swing = max(-1.0, swing * 64 / 63)  # General MIDI: 0 and 1 are hard left, 127 is hard right
    return min(max(pan + depth * swing, -1.0), 1.0)


@routine
def moved_glide_s(value: float, longest_s: float) -> float:
    return float(longest_s * _GLIDE_TIME_SPAN ** (value / 127 - 1))


@routine
def _update_gains(part: Record, device: Record) -> None:
    laws = part.style.controllers
    is_linear = laws.curves == CURVES.linear
    gain = 0.0 if part.is_muted else device.gain * 10 ** (part.settings.volume_db / 20)
    gain *= moved_gain(value_of(part, CC.VOLUME), value_of(part, CC.EXPRESSION), is_linear)
    pan = moved_pan(part.settings.pan, value_of(part, CC.PAN), laws.pan_depth, is_linear)
    for channel in range(2):
        nearness = 1 + pan if channel else 1 - pan
        share = min(nearness, 1.0) if is_linear else math.sqrt(2) * math.sin(nearness * math.pi / 4)
        part.gains[channel].target = gain * share


@routine
def update_strip(part: Record, device: Record) -> bool:
    """The part's gains and sends, and its controllers as routes read them. Returns whether it sends anything."""
    _update_gains(part, device)
    values = part.controls.values
    for control in range(128):
        part.controllers[control] = max(values[control], 0) / 127
    for control, resting in _RESTING:
        if values[control] == ABSENT:
            part.controllers[control] = resting / 127
    is_sending = False
    for index in range(SYSTEM_EFFECTS):
        value = value_of(part, _SENDS[index]) if index < len(_SENDS) else ABSENT
        part.sends[index].target = part.settings.sends[index] if value == ABSENT else value / 127
        is_sending |= part.sends[index].target != 0
    return is_sending
