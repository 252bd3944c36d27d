"""A scene's learned controllers, and how a knob picks up its parameter after a switch of scenes."""

from dsp.native.kernel import routine
from dsp.native.records import FLOAT, LONG, SPAN, Record, items, record, view
from synth.midi.controls import CHANNELS
from synth.realtime.midi.records import ABSENT

TARGET = record(addresses=SPAN, low=FLOAT, high=FLOAT)  # one that is no live number has no addresses
BINDING = record(
    controller=LONG,
    channel=LONG,  # ABSENT for any
    target=TARGET,
    values=(FLOAT, 128),  # by position
    pick_up=(LONG, 2),  # the lowest and highest position at which the knob agrees with its parameter
)
TARGETS = record(targets=SPAN, bindings=SPAN)  # the first for each `set` with a frame


@routine
def answers(binding: Record, channel: int, control: int) -> bool:
    return bool(binding.controller == control and (binding.channel == ABSENT or binding.channel == channel))


@routine
def is_bound(scene: Record, channel: int, control: int) -> bool:
    if scene.targets:
        for binding in items(view(scene.targets, TARGETS).bindings, BINDING):
            if answers(binding, channel, control):
                return True
    return False


@routine
def loosen_knobs(knobs: Record, is_loose: bool) -> None:
    for channel in range(CHANNELS):
        for control in range(128):
            knobs.is_loose[channel, control] = is_loose


@routine
def picks_up(binding: Record, before: int, position: int) -> bool:
    """Whether a knob has met or passed its parameter's value on its way from `before`, which may be ABSENT."""
    start = position if before == ABSENT else before
    return bool(min(start, position) <= binding.pick_up[1] and max(start, position) >= binding.pick_up[0])
