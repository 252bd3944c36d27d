"""Where a part's controllers stand, and what that does to its sound under an instrument's laws."""

import math
from enum import IntEnum

from synth.control.port import Port
from synth.model.playing import Controllers, Gesture, Scaling
from synth.model.session import SYSTEM_EFFECTS, Part


class Control(IntEnum):
    """The controllers that mean something, by their MIDI numbers."""

    BANK = 0
    MOD_WHEEL = 1
    BREATH = 2
    GLIDE_TIME = 5
    DATA = 6
    VOLUME = 7
    PAN = 10
    EXPRESSION = 11
    BANK_FINE = 32
    DATA_FINE = 38
    SUSTAIN = 64
    PORTAMENTO = 65
    SOSTENUTO = 66
    SOFT = 67
    LEGATO = 68
    Q = 71
    RELEASE = 72
    ATTACK = 73
    CUTOFF = 74
    BANDWIDTH = 75
    MODULATION = 76
    RESONANCE_CENTER = 77
    RESONANCE_WIDTH = 78
    GLIDE_FROM = 84
    REVERB = 91
    CHORUS = 93
    INCREMENT = 96
    DECREMENT = 97
    NRPN_FINE = 98
    NRPN = 99
    RPN_FINE = 100
    RPN = 101
    ALL_SOUND_OFF = 120
    RESET = 121
    ALL_NOTES_OFF = 123
    OMNI_OFF = 124
    OMNI_ON = 125
    MONO = 126
    POLY = 127


SENDS = (Control.REVERB, Control.CHORUS)
_FINE = 32  # from a controller to the one that carries its low seven bits
_GESTURES = (Control.MOD_WHEEL, Control.BREATH)
_MIXER = (Control.VOLUME, Control.PAN, Control.EXPRESSION)
_RESTING: dict[int, int] = {Control.VOLUME: 100, Control.PAN: 64, Control.EXPRESSION: 127}  # as routes see them
_HAVE_FINE = frozenset((*_GESTURES, *_MIXER, Control.GLIDE_TIME))
_SOUND = range(Control.Q, Control.RESONANCE_WIDTH + 1)
# MIDI's recommended practice RP-015: a reset leaves the mix and the sound controllers as they are.
_RESETTABLE = (*_GESTURES, Control.EXPRESSION, *range(Control.SUSTAIN, Control.LEGATO + 1))
# The offsets that have the name of their depth in `Controllers`.
_PLAIN_OFFSETS: dict[int, str] = {
    Control.Q: "q_octaves",
    Control.RELEASE: "release_octaves",
    Control.ATTACK: "attack_octaves",
    Control.RESONANCE_CENTER: "resonance_center_octaves",
    Control.RESONANCE_WIDTH: "resonance_width_octaves",
}
GESTURE_OFFSETS = ("vibrato_cents", "level_db", "cutoff_octaves", "tuning_cents")
_LEAST_FACTOR = 0.01


def gesture_offsets(gesture: Gesture | None, value: float | None) -> tuple[float, float, float, float]:
    """What a gesture adds to each of `GESTURE_OFFSETS`."""
    if gesture is None or value is None:
        return 0, 0, 0, 0
    travel = (value / 127) ** gesture.curve - (gesture.neutral / 127) ** gesture.curve
    return (
        travel * gesture.vibrato_cents,
        travel * gesture.level_db,
        travel * gesture.cutoff_octaves,
        travel * gesture.pitch_cents,
    )


def bend_travel(position: int) -> float:
    """From -1 to 1."""
    return position / (8191 if position > 0 else 8192)


def _factor(scaling: Scaling, swing: float) -> float:
    end = scaling.high if swing > 0 else scaling.low
    if scaling.curve == "linear":
        return max(0, 1 + (end - 1) * abs(swing))
    return math.pow(max(end, _LEAST_FACTOR**2), abs(swing))


def _constant_power(pan: float) -> float:
    return math.sin((1 + pan) * math.pi / 4) / math.sin(math.pi / 4)


class Controls:
    """Keeps the values as they came, so that a new instrument's laws apply to them. One that never came is neutral."""

    def __init__(self, port: Port) -> None:
        self._port = port
        self._values: dict[int, float] = {}
        self._bend = 0
        self._pressure: int | None = None
        # Whoever changes these calls `refresh`.
        self.part = Part.model_construct()
        self.laws = Controllers.model_construct()
        self.master_gain = 1.0
        self.is_muted = False
        self.tuning_cents = 0.0
        self.bend_range_cents: float | None = None
        self.vibrato_range_cents: float | None = None

    def value(self, control: int) -> float | None:
        return None if control in self.laws.ignore else self._values.get(control)

    def is_on(self, control: int, otherwise: bool = False) -> bool:
        value = self.value(control)
        return otherwise if value is None else value >= 64

    def move(self, control: int, value: float) -> None:
        if control - _FINE in _HAVE_FINE:
            self._port.set_controller(control, value / 127)
            control -= _FINE
            if control not in self._values:
                return
            value = min(127, int(self._values[control]) + value / 128)
        self._values[control] = value
        self._port.set_controller(control, value / 127)
        if control in _MIXER:
            self._update_gains()
        elif control in _GESTURES or control == Control.CUTOFF:
            self._update_gestures()
        elif control in _SOUND:
            self._update_sound()
        elif control in SENDS:
            self._update_sends()

    def bend(self, position: int) -> None:
        self._bend = position
        range_cents = self.bend_range_cents
        if range_cents is None:
            down_cents = self.laws.bend_down_cents
            range_cents = down_cents if position < 0 and down_cents is not None else self.laws.bend_cents
        self._port.set_offset("bend_cents", range_cents * bend_travel(position))
        self._port.set_offset("bend", bend_travel(position))

    def press(self, pressure: int) -> None:
        self._pressure = pressure
        self._update_gestures()

    def forget(self, control: int) -> None:
        if self._values.pop(control, None) is not None:
            self._port.set_controller(control, _RESTING.get(control, 0) / 127)

    def reset(self, *, everything: bool) -> None:
        for control in tuple(self._values) if everything else _RESETTABLE:
            self.forget(control)
        self._bend = 0
        self._pressure = None

    def refresh(self) -> None:
        """Tells the port everything. It drops the values that it has already."""
        for control, resting in _RESTING.items():
            self._port.set_controller(control, self._values.get(control, resting) / 127)
        self.bend(self._bend)
        self._update_gestures()
        self._update_sound()
        self._update_gains()
        self._update_sends()

    def _swing(self, control: int) -> float:
        """From -1, through 0 at the value 64, to just under 1."""
        value = self.value(control)
        return 0 if value is None else value / 64 - 1

    def _update_gestures(self) -> None:
        laws = self.laws
        wheel, vibrato_factor = laws.mod_wheel, 1.0
        wheel_value = self.value(Control.MOD_WHEEL)
        if laws.curves == "linear":
            wheel_value, vibrato_factor = None, _factor(laws.vibrato_scaling, self._swing(Control.MOD_WHEEL))
        by_wheel = gesture_offsets(wheel, wheel_value)
        if wheel_value is not None and self.vibrato_range_cents is not None:
            by_wheel = (self.vibrato_range_cents * (wheel_value / 127) ** wheel.curve, *by_wheel[1:])
        by_breath = gesture_offsets(laws.breath, self.value(Control.BREATH))
        by_pressure = gesture_offsets(laws.channel_pressure, self._pressure)
        by_others = (0, 0, laws.cutoff_octaves * self._swing(Control.CUTOFF), self.tuning_cents)
        for index, offset in enumerate(GESTURE_OFFSETS):
            self._port.set_offset(offset, by_wheel[index] + by_breath[index] + by_pressure[index] + by_others[index])
        self._port.set_offset("vibrato_change", vibrato_factor - 1)
        self._port.set_offset("pressure", (self._pressure or 0) / 127)
        self._port.set_offset("timbre", self._values.get(Control.CUTOFF, 0) / 127)

    def _update_sound(self) -> None:
        laws = self.laws
        for control, offset in _PLAIN_OFFSETS.items():
            self._port.set_offset(offset, getattr(laws, offset) * self._swing(control))
        bandwidth = _factor(laws.bandwidth, self._swing(Control.BANDWIDTH))
        self._port.set_offset("bandwidth_octaves", math.log2(max(bandwidth, _LEAST_FACTOR)))
        value = self.value(Control.MODULATION)
        change = 0 if value is None else value / (127 if laws.curves == "linear" else 64) - 1
        self._port.set_offset("modulation_change", laws.modulation_depth * change)

    def _update_gains(self) -> None:
        is_linear = self.laws.curves == "linear"
        gain = 0.0 if self.is_muted else self.master_gain * 10 ** (self.part.volume_db / 20)
        if (volume := self.value(Control.VOLUME)) is not None:
            gain *= (volume / 100) ** 2
        if (expression := self.value(Control.EXPRESSION)) is not None:
            gain *= (expression / 127) ** (1 if is_linear else 2)
        swing = self._swing(Control.PAN)
        if not is_linear:
            swing = max(-1, swing * 64 / 63)  # General MIDI: 0 and 1 are hard left, 127 is hard right
        pan = min(1, max(-1, self.part.pan + self.laws.pan_depth * swing))
        if is_linear:
            gains = gain * min(1, 1 - pan), gain * min(1, 1 + pan)
        else:
            gains = gain * _constant_power(-pan), gain * _constant_power(pan)
        self._port.set_gains(*gains)

    def _update_sends(self) -> None:
        for index in range(SYSTEM_EFFECTS):
            gain = self.part.sends[index] if index < len(self.part.sends) else 0
            if index < len(SENDS) and (value := self.value(SENDS[index])) is not None:
                gain = value / 127
            self._port.set_send(index, gain)
