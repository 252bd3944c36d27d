"""Runs one recording through a chain of effects: its channels in pairs, its frames in quanta, and then the tail."""

import warnings
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from dsp.gain import JUMP
from dsp.native.kernel import load_all
from dsp.native.setup import aligned_zeros, span_of
from dsp.params import Params, number
from dsp.quantum import QUANTUM
from effects.effect import Effect
from synth.control.unit import Unit
from synth.control.workshop import Workshop
from synth.errors import SynthWarning
from synth.formats.speakers import stereo_pairs
from synth.realtime.chain import CHAIN, PAIR, TAKE, run_chain
from synth.realtime.slot import SILENCE
from synth.realtime.unit import SLOT

LOWEST_RATE, HIGHEST_RATE = 8000, 384000
MOST_CHANNELS = 64
LONGEST_TAIL_S = 120  # the longest reverb falls by 120 dB in this time

_TAIL_BLOCK_FRAMES = 128 * QUANTUM
_FADED_SHARE, _LONGEST_FADE_S = 0.1, 2  # how much of a tail that is cut off is faded


class Conditions(Params):
    """What a chain runs under."""

    sample_rate: int = number(48000, LOWEST_RATE, HIGHEST_RATE, "Frames a second.")
    tail_s: float | None = number(None, 0, 3600, "How much longer the output is. If absent, until it is silent.")
    tempo_bpm: float = number(120, 1, 1000, "What effects with `sync` follow.")
    seed: int = number(0, -(2**64), 2**64, "The same seed gives the same audio.")


def warn_user(text: str) -> None:
    warnings.warn(text, SynthWarning, stacklevel=2)


def compile_kernels(effects: Sequence[Effect]) -> None:
    load_all([run_chain, *(kernel for effect in effects if not effect.bypass for kernel in effect.kernels())])


class _Pair:
    """The effects of one or two channels, and the memory that they own."""

    def __init__(self, effects: Sequence[Effect], channels: tuple[int, int], conditions: Conditions) -> None:
        workshop = Workshop(conditions.sample_rate, conditions.seed)
        # The front pair draws the random numbers of a synthesizer's first instrument.
        self._units = [Unit(each, workshop, (channels[0], 0, at), is_system=False) for at, each in enumerate(effects)]
        self._slots = np.zeros(len(effects), SLOT)
        self._slots["unit"] = [unit.record.ctypes.data for unit in self._units]
        self._channels = np.array(channels, PAIR)
        self.record = aligned_zeros(1, CHAIN)
        self.record["slots"] = span_of(self._slots)
        work = self.record["work"]
        work["quantum_s"], work["glide_share"] = QUANTUM / conditions.sample_rate, JUMP
        work["effect"]["tempo"]["beats_per_s"] = conditions.tempo_bpm / 60

    def run(self, audio: np.ndarray) -> None:
        run_chain(self._channels, self.record, np.array((span_of(audio), audio.shape[1]), TAKE))


class ChainStream:
    """Blocks are finite float32 of shape (frames, channels). Those that it is given stay as they are."""

    def __init__(
        self, effects: Sequence[Effect], channels: int, conditions: Conditions, warn: Callable[[str], None]
    ) -> None:
        self._pairs = [_Pair(effects, pair, conditions) for pair in stereo_pairs(channels)]
        self._channels, self._conditions, self._warn = channels, conditions, warn
        self._has_tail = any(effect.has_tail and not effect.bypass for effect in effects)
        self._held = self._silence(0)

    def process(self, block: np.ndarray) -> np.ndarray:
        """Returns all whole quanta, processed. The frames that are left over wait for the next block."""
        audio = self._silence(len(self._held) + len(block))
        np.concatenate([self._held, block], out=audio)
        whole = len(audio) - len(audio) % QUANTUM
        audio, self._held = audio[:whole], audio[whole:].copy()
        for pair in self._pairs:
            pair.run(audio)
        return audio

    def ending(self) -> Iterator[np.ndarray]:
        """Yields the frames that wait, then the tail. Effects without one keep the length: a loop stays a loop."""
        held_frames, tail_s = len(self._held), self._conditions.tail_s
        last = self.process(self._silence(-held_frames % QUANTUM))
        yield last[:held_frames]
        if tail_s is not None:
            yield from self._tail(last[held_frames:], tail_s)
        elif self._has_tail:
            yield from self._until_silent(self._tail(last[held_frames:], LONGEST_TAIL_S))
        if any(pair.record["work"]["faults"] for pair in self._pairs):
            self._warn("the sound grew beyond all bounds, and was silenced there; lower the gains or the feedback")

    def _silence(self, frames: int) -> np.ndarray:
        return np.zeros((frames, self._channels), np.float32)

    def _tail(self, block: np.ndarray, length_s: float) -> Iterator[np.ndarray]:
        """Yields a tail of this length that begins with `block`, and fades out at its end."""
        rate = self._conditions.sample_rate
        left_frames, fade_frames = round(length_s * rate), min(_FADED_SHARE * length_s, _LONGEST_FADE_S) * rate
        while left_frames > 0:
            block = block[:left_frames]
            if left_frames - len(block) < fade_frames:
                fade = np.minimum((left_frames - 1 - np.arange(len(block))) / fade_frames, 1)
                block *= np.square(fade)[:, np.newaxis]
            yield block
            left_frames -= len(block)
            block = self.process(self._silence(_TAIL_BLOCK_FRAMES))

    def _until_silent(self, blocks: Iterator[np.ndarray]) -> Iterator[np.ndarray]:
        """Ends the blocks at the last audible frame. Silence is held back until sound follows, as between echoes."""
        silent_frames = 0
        for block in blocks:
            heard = np.flatnonzero(np.abs(block) > SILENCE)
            end = heard[-1] // self._channels + 1 if len(heard) else 0
            if end:
                for left_frames in range(silent_frames, 0, -_TAIL_BLOCK_FRAMES):
                    yield self._silence(min(left_frames, _TAIL_BLOCK_FRAMES))
                yield block[:end]
                silent_frames = 0
            silent_frames += len(block) - end
            if not any(pair.record["is_sounding"] for pair in self._pairs):
                return
        if silent_frames < _LONGEST_FADE_S * self._conditions.sample_rate:
            self._warn(f"the tail still sounds after {LONGEST_TAIL_S} s, and is faded out there unless given a length")
