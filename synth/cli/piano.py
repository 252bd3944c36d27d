"""The computer's keyboard as a piano."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

import mido

from synth.cli.terminal import FOCUS_LOST, LEFT, RIGHT, Key, KeyAction
from synth.synthesizer import Synth

HELP = "Keys: A-; play, W-P sharps, Z X octave, C V velocity, ← → sound, Space panic"

_NOTE_KEYS = "awsedftgyhujkolp;'"
_VELOCITIES = (16, 32, 48, 64, 80, 100, 114, 127)
_USUAL_REPEAT_DELAY_S = 0.5
_REPEAT_DELAYS_S = (0.15, 1.1)  # that systems offer
_REPEAT_GAP_S = 0.1  # no finger strikes one key as fast, and hardly a system repeats more slowly
_DELAY_JITTER_S = 0.025
_CHORD_S = 0.04  # keys that go down within this are held together
_LOOK_EVERY_S = 0.02  # for notes whose time is up


@dataclass
class _Held:
    note: int
    struck_s: float
    until_s: float


class Piano:
    """Where the terminal tells of no key-up, a note lasts until the key would have repeated, and then while it does.

    A key's first repeat looks like a second stroke, but for its delay, which is learned from each key that is held.
    """

    def __init__(self, synth: Synth, play: Callable[[mido.Message], None]) -> None:
        self.octave = 4
        self._velocity_index = _VELOCITIES.index(100)
        self._synth, self._play = synth, play
        self._held: dict[str, _Held] = {}
        self._repeat_delay_s = _USUAL_REPEAT_DELAY_S
        self._last_typed = "", 0.0, 0.0  # the key, when, and how long after its time before

    @property
    def velocity(self) -> int:
        return _VELOCITIES[self._velocity_index]

    def play_for(self, seconds: float, read_keys: Callable[[float], list[Key]]) -> None:
        end_s = time.monotonic() + seconds
        while time.monotonic() < end_s:
            for key in read_keys(_LOOK_EVERY_S):
                self.take(key, time.monotonic())
            self.end_notes(time.monotonic())

    def take(self, key: Key, now_s: float) -> None:
        if key.action is KeyAction.UP:
            self._release(key.name)
        elif len(key.name) == 1 and key.name in _NOTE_KEYS:
            if key.action is KeyAction.TYPED:
                self._type(key.name, now_s)
            elif key.action is KeyAction.DOWN:
                self._strike(key.name, now_s, math.inf)
        elif key.action is not KeyAction.REPEAT:
            self._command(key.name)

    def end_notes(self, now_s: float) -> None:
        """Releases the notes whose time is up."""
        for name in [name for name, held in self._held.items() if held.until_s <= now_s]:
            self._release(name)

    def _command(self, name: str) -> None:
        if name in ("z", "x"):
            self.octave = min(max(self.octave + (1 if name == "x" else -1), 0), 8)
        elif name in ("c", "v"):
            step = 1 if name == "v" else -1
            self._velocity_index = min(max(self._velocity_index + step, 0), len(_VELOCITIES) - 1)
        elif name in (LEFT, RIGHT):
            self._synth.next_sound(1 if name == RIGHT else -1)
        elif name in (" ", FOCUS_LOST):  # keys come up unseen in another window
            self.end_notes(math.inf)
            if name != FOCUS_LOST:
                self._synth.panic()

    def _type(self, name: str, now_s: float) -> None:
        last_name, last_s, last_gap_s = self._last_typed
        gap_s = now_s - last_s if name == last_name else math.inf
        self._last_typed = name, now_s, gap_s
        if gap_s < _REPEAT_GAP_S and _REPEAT_DELAYS_S[0] < last_gap_s < _REPEAT_DELAYS_S[1]:
            self._repeat_delay_s = last_gap_s
        is_repeat = gap_s < _REPEAT_GAP_S or abs(gap_s - self._repeat_delay_s) < _DELAY_JITTER_S
        if is_repeat and name in self._held:
            for held in self._held.values():  # only the last key of a chord repeats
                if self._held[name].struck_s - held.struck_s < _CHORD_S:
                    held.until_s = now_s + _REPEAT_GAP_S + _DELAY_JITTER_S
        else:
            self._strike(name, now_s, now_s + self._repeat_delay_s + _CHORD_S + _DELAY_JITTER_S)

    def _strike(self, name: str, now_s: float, until_s: float) -> None:
        self._release(name)
        self._held[name] = held = _Held(12 * (self.octave + 1) + _NOTE_KEYS.index(name), now_s, until_s)
        self._play(mido.Message("note_on", note=held.note, velocity=self.velocity))

    def _release(self, name: str) -> None:
        if held := self._held.pop(name, None):
            self._play(mido.Message("note_off", note=held.note))
