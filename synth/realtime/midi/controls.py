"""Where a part's controllers stand. `laws.py` says what that does to its sound."""

from dsp.native.kernel import routine
from dsp.native.records import Record
from synth.realtime.midi.records import ABSENT, CC

_FINE = 32  # from a controller to the one that carries its low seven bits
_HAVE_FINE = (CC.MOD_WHEEL, CC.BREATH, CC.GLIDE_TIME, CC.VOLUME, CC.PAN, CC.EXPRESSION)
# MIDI's recommended practice RP-015: a reset leaves the mix and the sound controllers as they are.
_RESETTABLE = (CC.MOD_WHEEL, CC.BREATH, CC.EXPRESSION, *range(CC.SUSTAIN, CC.LEGATO + 1))


@routine
def value_of(part: Record, control: int) -> float:
    """From 0 to 127, or ABSENT if it never came or the part ignores it."""
    return float(ABSENT if part.style.controllers.ignore[control] else part.controls.values[control])


@routine
def is_on(part: Record, control: int) -> bool:
    return value_of(part, control) >= 64


@routine
def move_control(controls: Record, control: int, value: int) -> None:
    controls.values[control] = value
    for coarse in _HAVE_FINE:
        if control == coarse + _FINE and controls.values[coarse] != ABSENT:
            controls.values[coarse] = min(int(controls.values[coarse]) + value / 128, 127)


@routine
def rest_controls(controls: Record) -> None:
    """What "reset all controllers" does to them."""
    for control in _RESETTABLE:
        controls.values[control] = ABSENT
    controls.bend, controls.pressure = 0, ABSENT
