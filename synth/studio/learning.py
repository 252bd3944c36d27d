"""MIDI learn: controllers that move parameters, or step through sounds."""

from typing import TYPE_CHECKING

from synth.errors import SynthError
from synth.midi.controls import Control
from synth.midi.parameters import DATA_ENTRY
from synth.model.session import MOST_BINDINGS, Binding
from synth.parameters.bindings import binding_values, new_binding
from synth.studio.studio import Studio

if TYPE_CHECKING:
    import mido

STEPS = {"next_sound": 1, "previous_sound": -1}
_NEVER_LEARNED = frozenset((Control.BANK, Control.BANK_FINE, *DATA_ENTRY, *range(Control.ALL_SOUND_OFF, 128)))
_PEDALS = range(Control.SUSTAIN, Control.LEGATO + 1)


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
        if path is None:
            wanted = None
        elif path in STEPS:
            wanted = Binding(controller=0, path=path, low=low, high=high)
        else:
            wanted = new_binding(*self._studio.locate(path), path, low, high)
        if wanted and len(self._studio.session.midi_learn) >= MOST_BINDINGS:
            raise SynthError(f"a session can learn {MOST_BINDINGS} controllers, and this one has")
        self._wanted = wanted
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
        studio.soon(path, lambda: studio.set(path, binding_values(*studio.locate(path), binding)[position]))


def _joined(bindings: tuple[Binding, ...], learned: tuple[Binding, ...]) -> tuple[Binding, ...]:
    """What is learned replaces the bindings that its controller, or its parameter, had before."""
    for new in learned:
        others = (old for old in bindings if old.controller != new.controller or old.channel not in (None, new.channel))
        bindings = (*(old for old in others if old.path != new.path), new)
    return bindings
