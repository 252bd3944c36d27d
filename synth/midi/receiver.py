"""One part's end of a MIDI channel."""

from collections.abc import Mapping

from synth.control.port import Port
from synth.midi.controls import SENDS, Control, Controls
from synth.midi.host import Host
from synth.midi.keyboard import Keyboard
from synth.midi.mpe import Finger
from synth.midi.notes import Key
from synth.midi.parameters import DATA_ENTRY, RegisteredParameters, Rpn
from synth.midi.pitch import Device, Pitches
from synth.model.banks import DRUM_BANK, MELODIC_BANK, XG_DRUM_BANK, XG_EFFECT_KIT_BANK
from synth.model.instrument import Instrument
from synth.model.playing import Controllers, PlayMode, Portamento
from synth.model.session import Part, Session

DRUM_CHANNEL = 9  # counted from 0
_PEDALS = (Control.SUSTAIN, Control.SOSTENUTO)
_NO_INSTRUMENT = Instrument.model_construct(layers=())


class Receiver:
    """Joins the part's settings, its instrument's, and what messages have put in their place.

    A message overrides a setting until a reset, or until the user changes that setting: the latest word holds.
    """

    def __init__(self, index: int, port: Port, host: Host, device: Device, fingers: Mapping[int, Finger]) -> None:
        self.index = index
        self.channel: int | None = index  # None while the part is off
        self.controls = Controls(port)
        self.pitches = Pitches(device)
        self.keyboard = Keyboard(port, self.controls, self.pitches, fingers)
        self._host = host
        self._registered = RegisteredParameters()
        self._instrument = _NO_INSTRUMENT
        self.is_drum_part = index == DRUM_CHANNEL
        self._is_mono: bool | None = None

    def configure(self, session: Session) -> None:
        part = session.parts[self.index]
        channel = self._own_channel(part) if part.enabled else None
        if channel != self.channel or not part.enabled:
            self.is_drum_part = self._own_channel(part) == DRUM_CHANNEL
        if channel != self.channel:
            # Its note-offs and its pedal's release will go elsewhere.
            self.channel = channel
            self.let_go()
        self.controls.is_muted = part.muted or (not part.solo and any(each.solo for each in session.parts))
        self._adopt(part, self._host.instrument(self.index), is_edit=True)
        transpose = part.transpose + session.master.transpose
        if (session.tuning, transpose) != (self.pitches.tuning, self.pitches.transpose):
            self.pitches.tune(session.tuning, transpose)
            self.keyboard.retune_running()

    def _own_channel(self, part: Part) -> int:
        return self.index if part.channel is None else part.channel - 1

    def let_go(self) -> None:
        """Lifts the keys and pedals, and centres the wheels."""
        self.keyboard.lift_all()
        self._reset_controllers()

    def forget_bend_range(self) -> None:
        self._registered.forget(Rpn.BEND_RANGE)
        self.refresh()

    def instrument_changed(self, is_new: bool) -> None:
        if is_new:
            self.keyboard.leave_instrument()
        self._adopt(self.controls.part, self._host.instrument(self.index), is_edit=not is_new)

    def note_on(self, key: Key, velocity: int) -> None:
        part = self.controls.part
        if not part.receives_notes or not part.keys[0] <= key.number <= part.keys[1]:
            return
        instrument = self._host.require_instrument(self.index)
        if instrument is None:
            return
        if instrument is not self._instrument:
            self._adopt(part, instrument, is_edit=False)
        self.keyboard.press(key, velocity, self._host.now_s)

    def note_off(self, key: Key, velocity: int) -> None:
        # Only modulation routes read the release velocity.
        self.keyboard.lift(key, self._host.now_s, velocity if self._instrument.modulation else 0)

    def control(self, control: int, value: int) -> None:
        if control >= Control.ALL_SOUND_OFF:
            self._change_mode(control)
        elif control in DATA_ENTRY:
            if control not in self.controls.laws.ignore:
                self._enter_data(control, value)
        else:
            self.controls.move(control, value)
            if control in _PEDALS:
                self.keyboard.follow_pedals()
            elif control == Control.GLIDE_FROM and control not in self.controls.laws.ignore:
                self.keyboard.glide_from_key = value

    def change_program(self, program: int) -> None:
        bank, bank_fine = (int(self.controls.value(control) or 0) for control in (Control.BANK, Control.BANK_FINE))
        is_xg_kit = self.pitches.device.is_xg and bank in (XG_DRUM_BANK, XG_EFFECT_KIT_BANK)
        is_drums = is_xg_kit or bank == DRUM_BANK or (self.is_drum_part and bank != MELODIC_BANK)
        if bank in (DRUM_BANK, MELODIC_BANK) or (is_drums and bank == XG_DRUM_BANK):
            bank = 0
        self._host.change_program(self.index, bank, bank_fine, program, is_drums)

    def set_drum_part(self, is_drums: bool) -> None:
        if is_drums != self.is_drum_part:
            self.is_drum_part = is_drums
            self._host.reset_program(self.index, is_drums)

    def reset(self, device: Device) -> None:
        """As at power-on."""
        self.keyboard.silence()
        self.pitches.reset(device)
        self.controls.reset(everything=True)
        self._registered = RegisteredParameters()
        self._is_mono = None
        self.is_drum_part = self._own_channel(self.controls.part) == DRUM_CHANNEL
        self._reset_controllers()
        if self.channel is not None:
            self._host.reset_program(self.index, self.is_drum_part)

    def refresh(self) -> None:
        """Hands the settings that now hold to the keyboard and the controls."""
        keyboard, controls, device = self.keyboard, self.controls, self.pitches.device
        mode, keyboard.portamento, controls.laws = self._settings()
        if self._is_mono is not None and self._is_mono == (mode == "poly"):
            mode = "mono" if self._is_mono else "poly"
        keyboard.mode = mode
        keyboard.is_drums = self._instrument.drums
        controls.master_gain = device.gain
        controls.tuning_cents = 0 if keyboard.is_drums else device.fine_cents + self._registered.fine_tuning_cents
        controls.bend_range_cents = self._registered.bend_range_cents
        controls.vibrato_range_cents = self._registered.vibrato_range_cents
        controls.refresh()
        keyboard.follow_pedals()

    def _settings(self) -> tuple[PlayMode, Portamento, Controllers]:
        part, instrument = self.controls.part, self._instrument
        return (
            part.mode or instrument.mode,
            part.portamento or instrument.portamento,
            part.controllers or instrument.controllers,
        )

    def _adopt(self, part: Part, instrument: Instrument | None, *, is_edit: bool) -> None:
        old_sends, (old_mode, old_portamento, old_laws) = self.controls.part.sends, self._settings()
        self.controls.part, self._instrument = part, instrument or _NO_INSTRUMENT
        mode, portamento, laws = self._settings()
        if is_edit:
            for index, control in enumerate(SENDS):
                if part.sends[index : index + 1] != old_sends[index : index + 1]:
                    self.controls.forget(control)
            if mode != old_mode:
                self._is_mono = None
            if portamento.enabled != old_portamento.enabled:
                self.controls.forget(Control.PORTAMENTO)
            if portamento.time_s != old_portamento.time_s:
                self.controls.forget(Control.GLIDE_TIME)
            if laws.bend_cents != old_laws.bend_cents:
                self._registered.forget(Rpn.BEND_RANGE)
        self.refresh()

    def _enter_data(self, control: int, value: int) -> None:
        registered = self._registered
        number = registered.receive(control, value)
        if number == Rpn.COARSE_TUNING:
            self.pitches.coarse_semitones = registered.coarse(number) - 64
            self.keyboard.retune_running()
        elif number == Rpn.TUNING_PROGRAM:
            self.pitches.program = registered.coarse(Rpn.TUNING_BANK), registered.coarse(number)
            self.keyboard.retune_running()
        elif number is not None:
            self.refresh()

    def _change_mode(self, control: int) -> None:
        if control == Control.ALL_SOUND_OFF:
            self.keyboard.silence()
        elif control == Control.RESET:
            self._reset_controllers()
        elif control >= Control.ALL_NOTES_OFF:
            self.keyboard.lift_all()
            if control >= Control.MONO:
                self._is_mono = control == Control.MONO
                self.refresh()

    def _reset_controllers(self) -> None:
        self.controls.reset(everything=False)
        self._registered.deselect()
        self.keyboard.glide_from_key = None
        self.keyboard.reset_pressure()
        self.refresh()
