"""The door for MIDI messages: each goes to the parts on its channel, or to the whole device."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from synth.core.port import Port
from synth.midi import sysex
from synth.midi.host import Host
from synth.midi.parameters import EffectParameters
from synth.midi.pitch import Device
from synth.midi.receiver import Receiver
from synth.model.session import Session

if TYPE_CHECKING:
    import mido

_CHANNELS = 16


class Router:
    """Turns messages into calls on the parts' ports. Its caller keeps it to one thread at a time."""

    def __init__(self, ports: Sequence[Port], host: Host) -> None:
        self._host = host
        self._device = Device()
        self._receivers = [Receiver(index, port, host, self._device) for index, port in enumerate(ports)]
        self._effects = EffectParameters(host)
        self._receives_nrpn = True
        self._assign_channels()

    def configure(self, session: Session) -> None:
        """Follows a new or edited session. Controllers stay where they are."""
        self._receives_nrpn = session.master.receives_nrpn
        for receiver in self._receivers:
            receiver.configure(session)
        self._assign_channels()

    def instrument_changed(self, part: int, is_new: bool = True) -> None:
        """Follows a part's instrument, after it was swapped (`is_new`) or edited."""
        self._receivers[part].instrument_changed(is_new)

    def send(self, message: "mido.Message") -> None:
        """Acts on a message. Those that mean nothing here are ignored."""
        match message.type:
            case "note_on" if message.velocity:
                for receiver in self._listeners[message.channel]:
                    receiver.note_on(message.note, message.velocity)
            case "note_on" | "note_off":
                for receiver in self._listeners[message.channel]:
                    receiver.note_off(message.note)
            case "control_change":
                for receiver in self._listeners[message.channel]:
                    receiver.control(message.control, message.value)
                if self._receives_nrpn:
                    self._effects.receive(message.channel, message.control, message.value)
            case "pitchwheel":
                for receiver in self._listeners[message.channel]:
                    receiver.controls.bend(message.pitch)
            case "aftertouch":
                for receiver in self._listeners[message.channel]:
                    receiver.controls.press(message.value)
            case "polytouch":
                for receiver in self._listeners[message.channel]:
                    receiver.keyboard.set_pressure(message.note, message.value)
            case "program_change":
                for receiver in self._listeners[message.channel]:
                    receiver.change_program(message.program)
            case "sysex":
                for command in sysex.commands(message.data):
                    self._obey(command)
            case "reset":
                self._obey(sysex.Reset())

    def _assign_channels(self) -> None:
        self._listeners = [
            [receiver for receiver in self._receivers if receiver.channel == channel] for channel in range(_CHANNELS)
        ]

    def _obey(self, command: sysex.Command) -> None:
        match command:
            case sysex.Reset(is_xg):
                self._device = Device(is_xg=is_xg)
                self._effects = EffectParameters(self._host)
                for receiver in self._receivers:
                    receiver.reset(self._device)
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
