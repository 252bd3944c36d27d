"""Effects by NRPN: controllers 99 and 98 choose an effect, 6 one of its parameters and 38 the value."""

from typing import Literal, NamedTuple

from synth.midi.controls import Control
from synth.model.instrument import MOST_EFFECTS
from synth.model.session import INSERTION_EFFECTS, SYSTEM_EFFECTS

_SYSTEM_GROUP = 4
_INSERTION_GROUP = 8


class EffectChange(NamedTuple):
    place: Literal["system", "insertion", "part"]
    part: int
    slot: int
    number: int  # of the effect's parameter
    code: int  # its value, from 0 to 127


class EffectParameters:
    """What has been entered so far. All channels share it."""

    def __init__(self) -> None:
        self._entered: dict[int, int] = {}
        self._channels_on_rpn: set[int] = set()

    def receive(self, channel: int, control: int, value: int) -> EffectChange | None:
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
                return self._change(channel)
        return None

    def _change(self, channel: int) -> EffectChange | None:
        group, slot = self._entered[Control.NRPN], self._entered[Control.NRPN_FINE]
        change = slot, self._entered[Control.DATA], self._entered[Control.DATA_FINE]
        if group == _SYSTEM_GROUP and slot < SYSTEM_EFFECTS:
            return EffectChange("system", 0, *change)
        if group == _INSERTION_GROUP and channel == 0 and slot < INSERTION_EFFECTS:
            return EffectChange("insertion", 0, *change)
        if group == _INSERTION_GROUP and channel > 0 and slot < MOST_EFFECTS:
            return EffectChange("part", channel - 1, *change)
        return None
