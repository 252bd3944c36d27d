"""Data entry: a part's registered parameters (RPN), and the effects' unregistered ones (NRPN)."""

from enum import IntEnum

from synth.midi.controls import Control
from synth.midi.host import Host
from synth.midi.pitch import fine_tuning_cents
from synth.model.instrument import MOST_EFFECTS
from synth.model.session import INSERTION_EFFECTS, SYSTEM_EFFECTS

DATA_ENTRY = frozenset((Control.DATA, Control.DATA_FINE, *range(Control.INCREMENT, Control.RPN + 1)))


class Rpn(IntEnum):
    BEND_RANGE = 0
    FINE_TUNING = 1
    COARSE_TUNING = 2
    TUNING_PROGRAM = 3
    TUNING_BANK = 4
    VIBRATO_RANGE = 5
    MPE_ZONE = 6


_NULL = 127
# Coarse and fine, as General MIDI has them at power-on.
_DEFAULTS: dict[int, tuple[int, int]] = {
    Rpn.BEND_RANGE: (2, 0),
    Rpn.FINE_TUNING: (64, 0),
    Rpn.COARSE_TUNING: (64, 0),
    Rpn.TUNING_PROGRAM: (0, 0),
    Rpn.TUNING_BANK: (0, 0),
    Rpn.VIBRATO_RANGE: (0, 64),
    Rpn.MPE_ZONE: (0, 0),
}
_COARSE_ONLY = (Rpn.COARSE_TUNING, Rpn.TUNING_PROGRAM, Rpn.TUNING_BANK)


class RegisteredParameters:
    """The values that data entry has given to one part."""

    def __init__(self) -> None:
        self._values: dict[int, tuple[int, int]] = {}
        self.deselect()

    def deselect(self) -> None:
        self._group = self._number = _NULL
        self._has_coarse = False
        self._early_fine = 0

    def forget(self, number: Rpn) -> None:
        self._values.pop(number, None)

    def receive(self, control: int, value: int) -> int | None:
        """Takes one of `DATA_ENTRY`. Returns the parameter that it set, if any."""
        if control in (Control.NRPN, Control.NRPN_FINE):
            self.deselect()
        elif control in (Control.RPN, Control.RPN_FINE):
            selection = (value, self._number) if control == Control.RPN else (self._group, value)
            self.deselect()
            self._group, self._number = selection
        elif self._group == 0 and self._number in _DEFAULTS:
            self._values[self._number] = self._entered(control, value)
            return self._number
        return None

    def coarse(self, number: int) -> int:
        return self._value(number)[0]

    @property
    def fine_tuning_cents(self) -> float:
        return fine_tuning_cents(*self._value(Rpn.FINE_TUNING))

    @property
    def bend_range_cents(self) -> float | None:
        given = self._values.get(Rpn.BEND_RANGE)
        return None if given is None else 100 * given[0] + given[1]

    @property
    def vibrato_range_cents(self) -> float | None:
        given = self._values.get(Rpn.VIBRATO_RANGE)
        return None if given is None else 100 * (given[0] + given[1] / 128)

    def _value(self, number: int) -> tuple[int, int]:
        return self._values.get(number, _DEFAULTS[number])

    def _entered(self, control: int, value: int) -> tuple[int, int]:
        coarse, fine = self._value(self._number)
        if control == Control.DATA:
            # A coarse value clears the fine one, unless the sender has just put the fine one first.
            fine, self._early_fine, self._has_coarse = self._early_fine, 0, True
            return value, fine
        if control == Control.DATA_FINE:
            self._early_fine = 0 if self._has_coarse else value
            return coarse, value
        base = 100 if self._number == Rpn.BEND_RANGE else 128
        step = (base if self._number in _COARSE_ONLY else 1) * (1 if control == Control.INCREMENT else -1)
        return divmod(min(128 * base - 1, max(0, base * coarse + fine + step)), base)


_SYSTEM_GROUP = 4
_INSERTION_GROUP = 8


class EffectParameters:
    """Controllers 99 and 98 choose an effect, 6 one of its parameters and 38 the value. All channels share them."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._entered: dict[int, int] = {}
        self._channels_on_rpn: set[int] = set()

    def receive(self, channel: int, control: int, value: int) -> None:
        entered = self._entered
        if control in (Control.RPN, Control.RPN_FINE, Control.RESET):
            self._channels_on_rpn.add(channel)
        elif control in (Control.NRPN, Control.NRPN_FINE):
            self._channels_on_rpn.discard(channel)
            entered[control] = value
            entered.pop(Control.DATA, None)
            entered.pop(Control.DATA_FINE, None)
        elif control in (Control.DATA, Control.DATA_FINE) and channel not in self._channels_on_rpn:
            entered[control] = value
            if len(entered) == 4:
                self._change(channel)

    def _change(self, channel: int) -> None:
        group, slot = self._entered[Control.NRPN], self._entered[Control.NRPN_FINE]
        change = slot, self._entered[Control.DATA], self._entered[Control.DATA_FINE]
        if group == _SYSTEM_GROUP and slot < SYSTEM_EFFECTS:
            self._host.change_effect("system", 0, *change)
        elif group == _INSERTION_GROUP and channel == 0 and slot < INSERTION_EFFECTS:
            self._host.change_effect("insertion", 0, *change)
        elif group == _INSERTION_GROUP and channel > 0 and slot < MOST_EFFECTS:
            self._host.change_effect("part", channel - 1, *change)
