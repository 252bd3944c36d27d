"""MIDI learn: controllers that move parameters, or step through sounds."""

import math
from typing import TYPE_CHECKING, Any

from synth.errors import SynthError
from synth.midi.controls import Control
from synth.midi.parameters import DATA_ENTRY
from synth.model.session import MOST_BINDINGS, Binding
from synth.parameters import paths
from synth.studio.studio import Studio

if TYPE_CHECKING:
    import mido

STEPS = {"next_sound": 1, "previous_sound": -1}
_NEVER_LEARNED = frozenset((Control.BANK, Control.BANK_FINE, *DATA_ENTRY, *range(Control.ALL_SOUND_OFF, 128)))
_PEDALS = range(Control.SUSTAIN, Control.LEGATO + 1)
_LOGARITHMIC = ("_hz", "_s", "_ms", ".q")
_SPAN_FROM_ZERO = 1000  # the ratio that a logarithmic knob covers if one of its ends is 0
# A parameter's limits are far wider than a knob should be: by the end of the path, where a knob stops unless told.
_USEFUL = {
    "volume_db": (-60, 6),
    "return_db": (-60, 6),
    "_db": (-24, 24),
    "cutoff_hz": (20, 20000),
    "rate_hz": (0.02, 20),
    ".q": (0.3, 30),
    "_s": (0.001, 20),
}


def _ends(path: str, knob: paths.Knob, low: float | None, high: float | None) -> tuple[float, float]:
    least, most = next((ends for unit, ends in _USEFUL.items() if path.endswith(unit)), (knob.low, knob.high))
    least, most = (min(max(end, knob.low), knob.high) for end in (least, most))
    return least if low is None else low, most if high is None else high


def value_for(binding: Binding, knob: paths.Knob, position: int) -> Any:
    """What a controller's `position`, from 0 to 127, sets."""
    low, high = _ends(binding.path, knob, binding.low, binding.high)
    value = low + (high - low) * position / 127
    if binding.path.endswith(_LOGARITHMIC) and min(low, high) >= 0 and low != high and 0 < position < 127:
        low, high = low or high / _SPAN_FROM_ZERO, high or low / _SPAN_FROM_ZERO
        value = low * math.pow(high / low, position / 127)
    value = min(max(value, knob.low), knob.high)
    if knob.choices:
        return knob.choices[round(value)]
    return round(value) if knob.is_whole else value


class Learner:
    """Sees each control change before the router does. The bindings themselves are in the session."""

    def __init__(self, studio: Studio) -> None:
        self._studio = studio
        self._wanted: Binding | None = None
        self._unsaved: tuple[Binding, ...] = ()  # learned, but not yet in the session
        self._positions: dict[tuple[int, int], int] = {}

    @property
    def path(self) -> str | None:
        return self._wanted.path if self._wanted else None

    def learn(self, path: str | None, low: float | None, high: float | None) -> None:
        if path is not None and path not in STEPS:
            knob = paths.knob_at(*self._studio.locate(path), path)
            low, high = _ends(path, knob, low, high)
            if not knob.low <= min(low, high) <= max(low, high) <= knob.high:
                raise SynthError(f"{path}: a controller's range must lie within {knob.low:g} to {knob.high:g}")
        if path is not None and len(self._studio.session.midi_learn) >= MOST_BINDINGS:
            raise SynthError(f"a session can learn {MOST_BINDINGS} controllers, and this one has")
        self._wanted = None if path is None else Binding(controller=0, path=path, low=low, high=high)
        self._studio.watchers.tell()

    def takes(self, message: "mido.Message", can_be_learned: bool) -> bool:
        """Acts on a control change if it is a learned one, which then has no other effect."""
        source = channel, controller = message.channel + 1, message.control
        can_be_learned &= controller not in _NEVER_LEARNED
        if self._wanted and can_be_learned and not self._studio.router.is_member(message.channel):
            self._bind(self._wanted.model_copy(update={"controller": controller, "channel": channel}), message)
        bindings = [
            each
            for each in _joined(self._studio.session.midi_learn, self._unsaved)
            if each.controller == controller and each.channel in (None, channel)
        ]
        before, self._positions[source] = self._positions.get(source, 0), message.value
        for binding in bindings:
            if binding.path not in STEPS:
                self._turn(binding, message.value)
            elif before < 64 <= message.value or before == message.value == 127:  # some switches send only 127
                self._studio.host.next_sound(STEPS[binding.path])
        return bool(bindings)

    def _bind(self, binding: Binding, message: "mido.Message") -> None:
        studio = self._studio
        self._wanted, self._unsaved = None, (*self._unsaved, binding)
        self._positions[message.channel + 1, message.control] = 64  # the press that teaches a switch does not step
        if message.control in _PEDALS:  # its release will never reach the router
            studio.router.send(message.copy(value=0))

        def save() -> None:
            try:
                studio.set("midi_learn", _joined(studio.session.midi_learn, (binding,)))
            finally:
                with studio.lock:
                    self._unsaved = tuple(each for each in self._unsaved if each is not binding)

        studio.soon(("learn", id(binding)), save)

    def _turn(self, binding: Binding, position: int) -> None:
        studio, path = self._studio, binding.path
        studio.soon(
            path, lambda: studio.set(path, value_for(binding, paths.knob_at(*studio.locate(path), path), position))
        )


def _joined(bindings: tuple[Binding, ...], learned: tuple[Binding, ...]) -> tuple[Binding, ...]:
    """What is learned replaces the bindings that its controller, or its parameter, had before."""
    for new in learned:
        others = (old for old in bindings if old.controller != new.controller or old.channel not in (None, new.channel))
        bindings = (*(old for old in others if old.path != new.path), new)
    return bindings
