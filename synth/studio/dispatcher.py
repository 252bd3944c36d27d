"""Python's side of MIDI: it posts the messages that are sent, and acts on what the audio thread reports back."""

import functools
import weakref
from collections.abc import Callable
from typing import TYPE_CHECKING

from synth.control.messages import events_of
from synth.control.ring import Reported
from synth.midi.clock import Clock
from synth.midi.nrpn import EffectParameters
from synth.realtime.event import CAN_BE_LEARNED, Event, Kind, Report
from synth.realtime.midi.message import CONTROL_CHANGE, SYSTEM
from synth.studio.automation import Automation
from synth.studio.effect_codes import change_effect
from synth.studio.learning import Learner
from synth.studio.programs import ProgramChanger
from synth.studio.snapshot import Snapshot
from synth.studio.stepping import Stepper
from synth.studio.studio import Studio
from synth.studio.watchers import Watchers

if TYPE_CHECKING:
    import mido

_SONG_POSITION, _TICK, _START, _CONTINUE, _STOP = 0xF2, 0xF8, 0xFA, 0xFB, 0xFC


def _message_of(word: int) -> "mido.Message":
    import mido

    length = mido.messages.SPEC_BY_STATUS[word & 0xFF]["length"]
    return mido.Message.from_bytes(word.to_bytes(3, "little")[:length])


class Dispatcher:
    def __init__(self, studio: Studio) -> None:
        self._studio, self._core = studio, studio.core
        self.programs, self.stepper, self.automation = ProgramChanger(studio), Stepper(studio), Automation(studio)
        self.learner = Learner(studio, self.stepper, self.automation)
        self._watchers = Watchers()
        self.played = Watchers()  # told each message that is no song's, with its frame
        # A device that takes MIDI itself leaves sysex to Python, as a message of status SYSTEM with a ticket above it.
        # This gives the messages for a ticket, each with the events that the audio thread has not made of it.
        self.redeem: Callable[[int], list[tuple[mido.Message, list[Event]]]] | None = None
        self._late_events: list[Event] = []
        self._clock, self._effects = Clock(), EffectParameters()
        # Without a cycle of references, dropping a synthesizer frees its memory at once.
        me = weakref.ref(self)
        self._core.answer = lambda: dispatcher.answer() if (dispatcher := me()) else None

    def watch(self, callback: Callable[["mido.Message"], object]) -> Callable[[], None]:
        stop = self._watchers.add(callback)
        self._core.mixer["timeline"]["tells_of_tracks"] = True
        return stop

    def send(self, message: "mido.Message", frame: int, can_be_learned: bool) -> None:
        with self._core.lock:
            for event in events_of(message, CAN_BE_LEARNED * can_be_learned):
                self._core.post(event, frame)
            self._core.flush()
        self._tell(message, max(frame, self._core.frame), can_be_learned)
        if self._core.needs_answer and not self._core.is_live:
            self.answer()

    def _tell(self, message: "mido.Message", frame: int, is_played: bool) -> None:
        self._watchers.tell(message)
        if is_played:
            self.played.tell(message, frame)

    def reset(self, snapshot: Snapshot) -> None:
        with self._studio.editing:
            self._studio.reset(snapshot)
            with self._core.lock:
                while self._core.reports.take():
                    pass
                self._clock, self._effects = Clock(), EffectParameters()
                self.automation.scheduled.clear()
                self.programs, self.stepper = ProgramChanger(self._studio), Stepper(self._studio)
                self.learner = Learner(self._studio, self.stepper, self.automation)
            self.learner.learn(None, None, None)

    def answer(self) -> None:
        """Deals with all reports, lets the timeline go on, and frees what the audio thread is done with."""
        core = self._core
        if core.needs_answer or self.automation.unsettled:
            with self._studio.answering():
                while True:
                    while reported := core.reports.take():
                        self._act_on(reported)
                    for event in self._late_events:
                        core.post(event)
                    self._late_events.clear()
                    self.automation.settle()
                    core.resume()
                    if not core.needs_answer:
                        break
        elif core.needs_flush:
            with core.lock:
                core.flush()

    def _act_on(self, reported: Reported) -> None:
        studio, (frame, kind, index, word) = self._studio, reported
        match kind:
            case Report.HEARD if self._watchers or self.played:
                self._tell(_message_of(word), frame, bool(index & CAN_BE_LEARNED))
            case Report.MESSAGE if word & 0xFF == SYSTEM:
                for message, events in self.redeem(word >> 8) if self.redeem else ():
                    self._late_events += events
                    self._tell(message, frame, is_played=True)
            case Report.MESSAGE if word & 0xF0 == CONTROL_CHANGE:
                if change := self._effects.receive(index, word >> 8 & 0x7F, word >> 16):
                    studio.soon(change[:-1], functools.partial(change_effect, studio, change))
            case Report.MESSAGE:
                self._follow_clock(word, frame)
            case Report.PROGRAM:
                program, bank, bank_fine = word.to_bytes(3, "little")
                self.programs.change_program(index, bank, bank_fine, program)
            case Report.STEP:
                self.stepper.follow_program(index, word)
            case Report.RESET:
                self._late_events.clear()  # they came before it
                self._effects = EffectParameters()
                self.programs.reset(is_xg=bool(word))
            case Report.DRUM_PART:
                self.programs.set_drum_channel(index, bool(word))
            case Report.SET:
                self.automation.follow_set(word)
            case Report.LEARNED:
                self.learner.bind(index, word >> 8 & 0x7F, word >> 16)
            case Report.TURNED:
                self.learner.turn(index, word >> 8 & 0x7F, word >> 16)
            case Report.NO_INSTRUMENT:
                studio.soon(("default", index), functools.partial(studio.load_defaults, [index]))
            case Report.NO_SYSTEM_EFFECTS:
                studio.soon("system effects", studio.load_system_effects)

    def _follow_clock(self, word: int, frame: int) -> None:
        clock, status, beat = self._clock, word & 0xFF, None
        if status == _TICK:
            beat = clock.tick(frame / self._core.sample_rate)
            if clock.bpm:
                self._core.post(Event(Kind.TEMPO, value=clock.bpm))
        elif status in (_SONG_POSITION, _START):
            beat = clock.locate((word >> 8 & 0x7F) + 128 * (word >> 16))
        if status in (_START, _CONTINUE, _STOP):
            clock.run(status != _STOP)
        if beat is not None:
            self._core.post(Event(Kind.BEAT, word=frame, value=beat))
