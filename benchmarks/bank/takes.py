"""Single notes of a preset, each from a fresh synthesizer with the same seed, so that two can be subtracted."""

import time
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from mido import Message

from synth import Synth

RATE = 48000
HOLD_S = 3.0
VELOCITY, SOFT_VELOCITY = 100, 40

_TAIL_STEP_S = 0.25
_CHORD_NOTES = 8  # one batch of lanes


class Take(NamedTuple):
    key: int
    audio: np.ndarray  # (frames, 2)
    held_frames: int
    has_ended: bool

    @property
    def hz(self) -> float:
        return 440 * 2 ** ((self.key - 69) / 12)

    @property
    def held(self) -> np.ndarray:
        return self.audio[: self.held_frames]


class Cost(NamedTuple):
    alone: float  # shares of one core, for each note
    in_chord: float
    load_s: float


class Player:
    """Plays one preset file."""

    def __init__(self, file: Path) -> None:
        self.file = file

    def _loaded(self) -> Synth:
        synth = Synth(RATE, seed=1)
        synth.load(self.file)
        return synth

    def take(
        self,
        key: int,
        velocity: int = VELOCITY,
        hold_s: float = HOLD_S,
        tail_s: float = 0,
        before: Iterable[Message] = (),
        is_mpe: bool = False,
    ) -> Take:
        """The tail stops early once all is silent. Under MPE the note is on the first member channel."""
        synth, channel = self._loaded(), int(is_mpe)
        if is_mpe:
            synth.set("master.mpe", True)
        for message in (*before, Message("note_on", channel=channel, note=key, velocity=velocity)):
            synth.send(message)
        pieces = [synth.render(hold_s)]
        synth.send(Message("note_off", channel=channel, note=key))
        while len(pieces) <= tail_s / _TAIL_STEP_S and not synth.is_silent:
            pieces.append(synth.render(_TAIL_STEP_S))
        return Take(key, np.concatenate(pieces), len(pieces[0]), synth.is_silent)

    def cost(self, key: int, seconds: float = 0.5) -> Cost:
        """Of a note's first half second, with the instrument's effects."""

        def share(notes: int) -> float:
            synth = self._loaded()
            for note in range(notes):
                synth.send(Message("note_on", note=(key + note) % 128, velocity=VELOCITY))
            began = time.thread_time()
            synth.render(seconds)
            return (time.thread_time() - began) / seconds / notes

        began = time.process_time()
        self._loaded()
        load_s = time.process_time() - began
        return Cost(share(1), share(_CHORD_NOTES), load_s)
