"""The door for MIDI messages: each goes to the parts on its channel, or to the whole device."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from synth.control.port import Port
from synth.midi import sysex
from synth.midi.clock import Clock
from synth.midi.controls import Control
from synth.midi.host import Host
from synth.midi.mpe import CHANNELS, Finger, Zones
from synth.midi.notes import Key
from synth.midi.parameters import EffectParameters
from synth.midi.pitch import Device
from synth.midi.receiver import Receiver
from synth.model.session import Session

if TYPE_CHECKING:
    import mido

_PLAIN_RELEASE = 64  # the velocity of a note-off that comes as a note-on


class Router:
    """Turns messages into calls on the parts' ports. Its caller keeps it to one thread at a time."""

    def __init__(self, ports: Sequence[Port], host: Host) -> None:
        self._host = host
        self._device = Device()
        self._clock = Clock(host)
        self._zones = Zones()
        self._layout = self._zones.layout()
        self._receivers = [
            Receiver(index, port, host, self._device, self._zones.fingers) for index, port in enumerate(ports)
        ]
        self._effects = EffectParameters(host)
        self._receives_nrpn = True
        self._assign_channels()

    def configure(self, session: Session) -> None:
        """Follows a new or edited session. Controllers stay where they are."""
        self._receives_nrpn = session.master.receives_nrpn
        for receiver in self._receivers:
            receiver.configure(session)
        self._clock.configure(session.master.tempo_bpm)
        self._zones.configure(session.master)
        self._assign_channels()

    def instrument_changed(self, part: int, is_new: bool = True) -> None:
        """Follows a part's instrument, after it was swapped (`is_new`) or edited."""
        self._receivers[part].instrument_changed(is_new)

    def is_member(self, channel: int) -> bool:
        """Whether the channel carries single notes of an MPE zone."""
        return channel in self._zones.fingers

    def is_drum_part(self, part: int) -> bool:
        """By its channel, unless a system exclusive message has said otherwise since that was set."""
        return self._receivers[part].is_drum_part

    def panic(self) -> None:
        for finger in self._zones.fingers.values():
            finger.rest()
        for receiver in self._receivers:
            receiver.keyboard.silence()
            receiver.let_go()

    def send(self, message: "mido.Message") -> None:
        """Acts on a message. Those that mean nothing here are ignored."""
        match message.type:
            case "note_on" | "note_off" | "polytouch":
                self._touch(message)
            case "control_change" | "pitchwheel" | "aftertouch" | "program_change":
                if finger := self._zones.fingers.get(message.channel):
                    self._move_finger(finger, message)
                else:
                    self._move_parts(message)
                if message.type == "control_change":
                    self._enter_data(message.channel, message.control, message.value)
            case "sysex":
                for command in sysex.commands(message.data):
                    self._obey(command)
            case "reset":
                self._obey(sysex.Reset())
            case "clock":
                self._clock.tick()
            case "start" | "continue" | "stop":
                if message.type == "start":
                    self._clock.locate(0)
                self._clock.run(message.type != "stop")
            case "songpos":
                self._clock.locate(message.pos)
            case "set_tempo" if message.tempo:
                self._clock.set_tempo(60e6 / message.tempo)

    def _touch(self, message: "mido.Message") -> None:
        key = Key(message.note, message.channel if message.channel in self._zones.fingers else None)
        for receiver in self._listeners[self._layout[message.channel]]:
            if message.type == "polytouch":
                receiver.keyboard.set_pressure(key, message.value)
            elif message.type == "note_on" and message.velocity:
                receiver.note_on(key, message.velocity)
            else:
                receiver.note_off(key, message.velocity if message.type == "note_off" else _PLAIN_RELEASE)

    def _move_parts(self, message: "mido.Message") -> None:
        for receiver in self._listeners[message.channel]:
            match message.type:
                case "control_change":
                    receiver.control(message.control, message.value)
                case "pitchwheel":
                    receiver.controls.bend(message.pitch)
                case "aftertouch":
                    receiver.controls.press(message.value)
                case "program_change":
                    receiver.change_program(message.program)

    def _move_finger(self, finger: Finger, message: "mido.Message") -> None:
        """Pedals, programs and the other controllers belong on the zone's master channel."""
        match message.type, getattr(message, "control", None):
            case "pitchwheel", _:
                finger.slide(message.pitch)
            case "aftertouch", _:
                finger.pressure = message.value
            case _, Control.CUTOFF:
                finger.timbre = message.value
            case _, Control.RESET:
                finger.rest()
            case _, Control.ALL_SOUND_OFF | Control.ALL_NOTES_OFF:
                for receiver in self._listeners[finger.master]:
                    receiver.keyboard.lift_member(finger.channel, self._host.now_s)
        for receiver in self._listeners[finger.master]:
            receiver.keyboard.follow(finger)

    def _enter_data(self, channel: int, control: int, value: int) -> None:
        if self._receives_nrpn:
            self._effects.receive(channel, control, value)
        if self._zones.enter_data(channel, control, value):
            self._assign_channels()
            for receiver in self._listeners[channel]:
                receiver.forget_bend_range()

    def _assign_channels(self) -> None:
        self._listeners = [
            [receiver for receiver in self._receivers if receiver.channel == channel] for channel in range(CHANNELS)
        ]
        # The note-offs of a channel that joins or leaves a zone will go elsewhere.
        before, self._layout = self._layout, self._zones.layout()
        for channel in {old for old, new in zip(before, self._layout, strict=True) if old != new}:
            for receiver in self._listeners[channel]:
                receiver.let_go()

    def _obey(self, command: sysex.Command) -> None:
        match command:
            case sysex.Reset(is_xg):
                self._device = Device(is_xg=is_xg)
                self._effects = EffectParameters(self._host)
                for receiver in self._receivers:
                    receiver.reset(self._device)
                self._zones.reset()
                self._assign_channels()
            case sysex.MasterVolume(travel):
                self._device.gain = travel**2
                self._refresh()
            case sysex.FineTuning(cents):
                self._device.fine_cents = cents
                self._refresh()
            case sysex.CoarseTuning(semitones):
                self._device.coarse_semitones = semitones
                for receiver in self._receivers:
                    receiver.keyboard.retune_running()
            case sysex.DrumPart(channel, is_drums):
                for receiver in self._listeners[channel]:
                    receiver.set_drum_part(is_drums)
            case sysex.OctaveTuning():
                self._tune_octaves(command)
            case sysex.KeyTuning():
                self._tune_keys(command)

    def _refresh(self) -> None:
        for receiver in self._receivers:
            receiver.refresh()

    def _tune_octaves(self, change: sysex.OctaveTuning) -> None:
        for channel in change.channels:
            for receiver in self._listeners[channel]:
                for step, cents in change.cents.items():
                    receiver.pitches.octave_cents[step] = cents
                if change.is_real_time:
                    receiver.keyboard.retune()

    def _tune_keys(self, change: sysex.KeyTuning) -> None:
        self._device.tuning_programs.setdefault(change.program, {}).update(change.hz)
        for receiver in self._receivers:
            if change.is_real_time and receiver.pitches.program == change.program:
                receiver.keyboard.retune(change.hz)
