"""MIDI learn: controllers that move parameters, or step through sounds."""

from synth.errors import SynthError
from synth.model.session import MOST_BINDINGS, Binding
from synth.parameters.bindings import binding_values, new_binding
from synth.realtime.targets import LEARNING, NOT_LEARNING
from synth.studio.automation import Automation
from synth.studio.entries import STEPS
from synth.studio.stepping import Stepper
from synth.studio.studio import Studio


class Learner:
    """The audio thread catches the controllers, and reports them here. The bindings themselves are in the session."""

    def __init__(self, studio: Studio, stepper: Stepper, automation: Automation) -> None:
        self._studio, self._stepper, self._automation = studio, stepper, automation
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
        with self._studio.lock:
            self._wanted = wanted
            self._tell_audio_thread()
        self._studio.watchers.tell()

    def _tell_audio_thread(self) -> None:
        core = self._studio.core
        core.store(core.mixer["learning"], LEARNING if self._wanted else NOT_LEARNING)
        core.flush()

    def bind(self, channel: int, controller: int, position: int) -> None:
        """Takes the controller that `learn` has waited for. The channel is counted from 0."""
        if not self._wanted:
            return
        studio, binding = (
            self._studio,
            self._wanted.model_copy(update={"controller": controller, "channel": channel + 1}),
        )
        self._wanted, self._unsaved = None, (*self._unsaved, binding)
        self._positions[channel, controller] = 64  # the press that teaches a switch does not step

        def save() -> None:
            try:
                scene = studio.scene
                studio.set("midi_learn", _joined(scene.session.midi_learn, (binding,)), scene=scene)
            finally:
                with studio.lock:
                    self._unsaved = tuple(each for each in self._unsaved if each is not binding)
                    self._tell_audio_thread()

        studio.soon(("learn", id(binding)), save)
        self.turn(channel, controller, position)

    def turn(self, channel: int, controller: int, position: int) -> None:
        before, self._positions[channel, controller] = self._positions.get((channel, controller), 0), position
        for binding in _joined(self._studio.session.midi_learn, self._unsaved):
            if binding.controller != controller or binding.channel not in (None, channel + 1):
                continue
            if binding.path not in STEPS:
                self._follow(binding, position)
            elif before < 64 <= position or before == position == 127:  # some switches send only 127
                self._stepper.next_sound(STEPS[binding.path])

    def _follow(self, binding: Binding, position: int) -> None:
        locate = self._studio.locate
        self._automation.follow(binding.path, lambda at: binding_values(*locate(binding.path, at), binding)[position])


def _joined(bindings: tuple[Binding, ...], learned: tuple[Binding, ...]) -> tuple[Binding, ...]:
    """What is learned replaces the bindings that its controller, or its parameter, had before."""
    for new in learned:
        others = (old for old in bindings if old.controller != new.controller or old.channel not in (None, new.channel))
        bindings = (*(old for old in others if old.path != new.path), new)
    return bindings
