"""Keys become notes: poly, mono and legato, portamento, velocity and each note's own expression."""

from collections.abc import Container, Mapping

from synth.control.port import Port, Strike
from synth.midi.controls import GESTURE_OFFSETS, Control, Controls, gesture_offsets
from synth.midi.glide import Glider, cents_between
from synth.midi.mpe import Finger
from synth.midi.notes import Key, Note, Notes
from synth.midi.pitch import Pitches
from synth.model.playing import PlayMode, Portamento
from synth.model.tuning import equal_tempered_hz

_GLIDE_TIME_SPAN = 400  # from controller 5 at 0 to the same at 127


class Keyboard:
    """Remembers the keys that are down, so that mono and legato can go back to them."""

    def __init__(self, port: Port, controls: Controls, pitches: Pitches, fingers: Mapping[int, Finger]) -> None:
        self._fingers = fingers
        self._port = port
        self._controls = controls
        self._pitches = pitches
        self._notes = Notes(port)
        self._glider = Glider()
        self._down: dict[Key, int] = {}  # velocity by key, the latest last
        self.mode: PlayMode = "poly"
        self.portamento = Portamento.model_construct()
        self.is_drums = False
        self.glide_from_key: int | None = None  # for the next note alone

    def press(self, key: Key, velocity: int, now_s: float) -> None:
        if self._play(key, velocity, now_s):
            self._down.pop(key, None)
            self._down[key] = velocity

    def lift(self, key: Key, now_s: float, release_velocity: int = 0) -> None:
        for note in self._notes.on_key(key):
            if note.is_held:
                self._notes.set_offset(note, "release_velocity", release_velocity / 127)
        was_down = self._down.pop(key, None) is not None
        if was_down and self._down and self._notes.on_key(key) and self._mode_now() != "poly":
            latest, velocity = next(reversed(self._down.items()))
            if not self._notes.on_key(latest):
                self._play(latest, velocity, now_s)
        self._notes.lift(key)

    def lift_member(self, channel: int, now_s: float) -> None:
        for key in [key for key in self._down if key.member == channel]:
            self.lift(key, now_s)

    def lift_all(self) -> None:
        self._down.clear()
        self._notes.lift_all()

    def silence(self) -> None:
        self._down.clear()
        self._glider.place(None)
        self._notes.silence()

    def follow_pedals(self) -> None:
        self._notes.set_pedals(self._controls.is_on(Control.SUSTAIN), self._controls.is_on(Control.SOSTENUTO))

    def leave_instrument(self) -> None:
        """The running notes belong to an instrument that is no longer the part's."""
        for note in self._notes.running():
            note.can_slur = False

    def set_pressure(self, key: Key, pressure: int) -> None:
        laws = self._controls.laws
        for note in self._notes.on_key(key):
            if note.is_held:
                note.pressure = pressure
                self._update_offsets(note)
                if laws.key_pressure and laws.curves == "linear" and key.member is None and not self.is_drums:
                    self._port.set_velocity(note.name, self._response(max(1, pressure)))

    def follow(self, finger: Finger) -> None:
        """Moves the notes of a member channel. One whose key is up keeps what it had, as the channel gets reused."""
        for note in self._notes.running():
            if note.is_held and note.key.member == finger.channel:
                note.bend, note.bend_cents, note.timbre = finger.bend, finger.bend * finger.range_cents, finger.timbre
                note.pressure = note.pressure if finger.pressure is None else finger.pressure
                self._update_offsets(note)

    def reset_pressure(self) -> None:
        for note in self._notes.sounding():
            if note.pressure is not None:
                note.pressure = None
                self._update_offsets(note)

    def retune(self, keys: Container[int] | None = None) -> None:
        """Moves notes to the pitches that their keys have now. Those from before a transposition stay."""
        transpose = self._pitches.transpose
        for note in self._notes.sounding():
            if note.transpose != transpose or (keys is not None and note.key.number + transpose not in keys):
                continue
            hz = self._pitches.hz(note.key.number)
            if hz and (cents := cents_between(note.hz, hz)) != note.retuned_cents:
                note.retuned_cents = cents
                self._update_offsets(note)

    def retune_running(self) -> None:
        """For a change of key or scale, which the tails of released notes should not jump to."""
        self._notes.forget_tails()
        self.retune()

    def _mode_now(self) -> PlayMode:
        mode = "legato" if self._controls.is_on(Control.LEGATO) else self.mode
        return "poly" if self.is_drums and mode == "legato" else mode

    def _hz(self, key: int) -> float | None:
        return equal_tempered_hz(key) if self.is_drums else self._pitches.hz(key)

    def _response(self, velocity: int) -> float:
        part = self._controls.part
        return min(1, max(0, (velocity / 127) ** part.velocity_sensing + part.velocity_offset))

    def _play(self, key: Key, midi_velocity: int, now_s: float) -> bool:
        """False if the tuning has no pitch for the key."""
        hz = self._hz(key.number)
        if hz is None:
            return False
        source_key, self.glide_from_key = None if self.is_drums else self.glide_from_key, None
        velocity = self._response(midi_velocity)
        if self._controls.is_on(Control.SOFT):
            velocity *= self._controls.laws.soft_pedal
        mode = self._mode_now()
        strike = Strike(key.number, midi_velocity, hz, velocity, *self._glide(hz, now_s, mode, source_key))
        slurred = self._note_to_slur(mode, source_key)
        transpose = None if self.is_drums else self._pitches.transpose
        if mode != "poly":
            self._notes.release_all(but=slurred)
        if slurred:
            self._notes.slur(slurred, key, strike, transpose)
        else:
            self._notes.start(key, strike, transpose)
        if key.member is not None:
            self.follow(self._fingers[key.member])
        self._notes.limit_keys(self._controls.part.key_limit)
        return True

    def _note_to_slur(self, mode: PlayMode, source_key: int | None) -> Note | None:
        """Controller 84 takes over the note that it glides from, in any mode."""
        if source_key is not None and (notes := self._notes.on_key(Key(source_key))):
            note: Note | None = notes[-1]
        else:
            note = self._notes.latest() if mode == "legato" else None
        return note if note and note.can_slur else None

    def _glide(self, hz: float, now_s: float, mode: PlayMode, source_key: int | None) -> tuple[float, float]:
        portamento = self.portamento
        time_s = portamento.time_s
        if (value := self._controls.value(Control.GLIDE_TIME)) is not None:
            time_s = self._controls.laws.longest_glide_s * _GLIDE_TIME_SPAN ** (value / 127 - 1)
        if source_key is not None:
            self._glider.place(self._hz(source_key))
            return self._glider.move(hz, now_s, portamento, time_s, any_interval=True)
        needs_overlap = portamento.between == "overlapping" or (portamento.between != "all" and mode != "poly")
        glides = self._controls.is_on(Control.PORTAMENTO, portamento.enabled) and (self._notes or not needs_overlap)
        return self._glider.move(hz, now_s, portamento, time_s if glides else 0)

    def _update_offsets(self, note: Note) -> None:
        laws = self._controls.laws
        gesture = None if laws.curves == "linear" and note.key.member is None else laws.key_pressure
        offsets = dict(zip(GESTURE_OFFSETS, gesture_offsets(gesture, note.pressure), strict=True))
        offsets["tuning_cents"] += note.retuned_cents
        if note.timbre is not None and Control.CUTOFF not in laws.ignore:
            offsets["cutoff_octaves"] += laws.cutoff_octaves * (note.timbre / 64 - 1)
        offsets.update(bend_cents=note.bend_cents, bend=note.bend)
        offsets.update(pressure=(note.pressure or 0) / 127, timbre=(note.timbre or 0) / 127)
        for offset, value in offsets.items():
            self._notes.set_offset(note, offset, value)
