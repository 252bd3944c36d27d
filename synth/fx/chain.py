"""`EffectChain` and `apply_effects`: effects over numpy arrays."""

import threading
from typing import Any

import numpy as np

from synth.errors import SynthError
from synth.forks import delaying_forks
from synth.fx.description import Description, effects_of
from synth.fx.stream import MOST_CHANNELS, ChainStream, Conditions, compile_kernels, warn_user
from synth.validation.problems import validated


class EffectChain:
    """Effects that carry on from one block of audio to the next.

    What `process` and then `finish` return is, joined, exactly what `apply_effects` gives for the whole.
    """

    @delaying_forks()
    def __init__(
        self,
        effects: Description,
        sample_rate: int,
        *,
        tail_s: float | None = None,
        tempo_bpm: float = 120,
        seed: int = 0,
    ) -> None:
        given = {"sample_rate": sample_rate, "tail_s": tail_s, "tempo_bpm": tempo_bpm, "seed": seed}
        self._conditions = validated(Conditions, given)
        self.effects = effects_of(effects)
        compile_kernels(self.effects)
        self._running = threading.Lock()
        self.reset()

    def reset(self) -> None:
        """Forgets all that it was given."""
        self._stream: ChainStream | None = None  # the first block says how many channels it has
        self._frame_shape: tuple[int, ...] = ()

    @delaying_forks()
    def process(self, block: Any) -> np.ndarray:
        """Takes (frames,) or (frames, channels), and gives float32 of that shape, neither limited nor clipped.

        Effects work on 64 frames at a time. What is left over of a block waits for the next, or for `finish`.
        """
        samples = _as_samples(block)
        channels = samples.shape[1] if samples.ndim == 2 else 1
        with self._running:
            if not self._stream:
                self._stream = ChainStream(self.effects, channels, self._conditions, warn_user)
                self._frame_shape = samples.shape[1:]
            if samples.shape[1:] != self._frame_shape:
                raise SynthError(f"a block of shape {samples.shape} has other channels than the blocks before it")
            return self._stream.process(samples.reshape(-1, channels)).reshape(-1, *self._frame_shape)

    def finish(self) -> np.ndarray:
        """Returns the frames that wait, followed by the tail, and resets the chain."""
        with self._running:
            stream, frame_shape = self._stream, self._frame_shape
            self.reset()
        blocks = list(stream.ending()) if stream else [np.empty(0, np.float32)]
        return np.concatenate(blocks).reshape(-1, *frame_shape)


def apply_effects(
    audio: Any,
    effects: Description,
    sample_rate: int,
    *,
    tail_s: float | None = None,
    tempo_bpm: float = 120,
    seed: int = 0,
) -> np.ndarray:
    """A float32 copy of `audio`, of shape (frames,) or (frames, channels), through the effects and with their tail."""
    chain = EffectChain(effects, sample_rate, tail_s=tail_s, tempo_bpm=tempo_bpm, seed=seed)
    return np.concatenate([chain.process(audio), chain.finish()])


def _as_samples(block: Any) -> np.ndarray:
    try:
        given = np.asarray(block)
    except ValueError:
        raise SynthError("audio must be an array of shape (frames,) or (frames, channels)") from None
    is_pcm = given.dtype.kind == "i" and given.itemsize in (2, 4)
    if given.dtype.kind != "f" and not is_pcm:
        raise SynthError(f"audio must be an array of floats, int16 or int32, not of {given.dtype.name}")
    if given.ndim not in (1, 2):
        raise SynthError(f"audio must have the shape (frames,) or (frames, channels), not {given.shape}")
    if given.ndim == 2 and not 1 <= given.shape[1] <= MOST_CHANNELS:
        hint = "; if the channels come first, pass `audio.T`" * (given.shape[1] > given.shape[0])
        raise SynthError(f"audio of shape {given.shape} must have 1 to {MOST_CHANNELS} channels{hint}")
    with np.errstate(over="ignore"):
        samples = given.astype(np.float32, copy=False)
    if not (is_finite := np.isfinite(samples)).all():
        frame = np.argwhere(~is_finite)[0, 0]
        raise SynthError(f"frame {frame} of the audio is NaN or infinite; `numpy.nan_to_num` replaces such samples")
    return samples / -float(np.iinfo(given.dtype).min) if is_pcm else samples
