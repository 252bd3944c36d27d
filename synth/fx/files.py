"""Effects over an audio file, a block at a time: read -> resample -> chain -> downmix -> write."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soxr

from dsp.limiter import CEILING
from effects.effect import Effect
from synth.errors import SynthError
from synth.formats.audio_file import holds_overs, writing_audio
from synth.formats.audio_reader import AudioReader, reading_audio
from synth.formats.speakers import downmix
from synth.fx.stream import (
    HIGHEST_RATE,
    LONGEST_TAIL_S,
    LOWEST_RATE,
    MOST_CHANNELS,
    ChainStream,
    Conditions,
    compile_kernels,
)
from synth.validation.problems import validated

_BLOCK_SAMPLES = 1 << 16  # over all channels, so that a block stays in the processor's cache


class Outcome(NamedTuple):
    length_s: float
    peak_db: float  # of the audio that was written
    warnings: list[str]


class _TooLoudError(Exception):
    """Abandons the file that is being written."""

    def __init__(self, peak: float) -> None:
        self.peak = peak


@dataclass(frozen=True)
class FileJob:
    """One file to process. A rate, bit depth or count of channels that is None stays as the source has it."""

    source: Path
    output: Path
    effects: tuple[Effect, ...]
    sample_rate: int | None = None
    bits: int | None = None
    channels: int | None = None
    tail_s: float | None = None
    tempo_bpm: float = 120
    seed: int = 0
    may_clip: bool = False

    def run(self, show_share: Callable[[float], None] = lambda _: None) -> Outcome:
        """Tells `show_share` how much is done, from 0 to 1. If anything fails, the output stays as it was.

        A result that the format would clip is made a second time, turned down as a whole.
        """
        try:
            return self._write(1, show_share)
        except _TooLoudError as error:
            gain = CEILING / error.peak
        outcome = self._write(gain, show_share)
        over = f"the result would clip, at {_db(CEILING / gain):+.1f} dBFS"
        outcome.warnings.append(f"{self.output}: {over}, so all of it is turned down by {-_db(gain):.1f} dB")
        return outcome

    def _write(self, gain: float, show_share: Callable[[float], None]) -> Outcome:
        warnings: list[str] = []
        with reading_audio(self.source, warnings.append) as reader:
            conditions, channels = self._conditions(reader), self.channels or reader.channels
            rate, keeps_overs = conditions.sample_rate, holds_overs(self.output, self.bits, reader.subtype)
            most_s = (reader.length_s or 0) + (LONGEST_TAIL_S if self.tail_s is None else self.tail_s)
            frames, overs, peak = 0, 0, 0.0
            with writing_audio(self.output, rate, self.bits, most_s, channels, reader.subtype, reader.tags) as write:
                compile_kernels(self.effects)
                for block in self._blocks(reader, conditions, warnings.append):
                    block *= gain
                    levels = np.abs(block)
                    frames, peak = frames + len(block), max(peak, float(levels.max(initial=0)))
                    overs += int(np.count_nonzero(levels > 1)) if peak > 1 else 0
                    is_refused = overs and not keeps_overs and not self.may_clip
                    if not is_refused:
                        write(block if keeps_overs or not overs else block.clip(-1, 1))
                    show_share(min(reader.read_s / (reader.length_s or math.inf), 1))
                if is_refused:
                    raise _TooLoudError(peak)
        if overs:
            fate = "this float file keeps them, but a player will clip them" if keeps_overs else "they are clipped"
            warnings.append(f"{self.output}: {overs} samples pass full scale, by up to {_db(peak):.1f} dB; {fate}")
        return Outcome(frames / rate, _db(peak if keeps_overs else min(peak, 1)), warnings)

    def _conditions(self, reader: AudioReader) -> Conditions:
        """Refuses what cannot be done before any work starts."""
        rate = reader.sample_rate if self.sample_rate is None else self.sample_rate
        if self.sample_rate is None and not LOWEST_RATE <= rate <= HIGHEST_RATE:
            limits = f"effects run at {LOWEST_RATE} to {HIGHEST_RATE} Hz"
            raise SynthError(f"{self.source}: its rate is {rate} Hz, and {limits}; --rate converts it")
        if reader.channels > MOST_CHANNELS:
            raise SynthError(f"{self.source}: it has {reader.channels} channels, and the limit is {MOST_CHANNELS}")
        if self.channels not in (None, 1, 2, reader.channels):
            raise SynthError(f"the output can be mono, stereo or as the input is, but not {self.channels} channels")
        given = {"sample_rate": rate, "tail_s": self.tail_s, "tempo_bpm": self.tempo_bpm, "seed": self.seed}
        return validated(Conditions, given)

    def _blocks(self, reader: AudioReader, conditions: Conditions, warn: Callable[[str], None]) -> Iterator[np.ndarray]:
        """Mono becomes stereo before the effects, so that they can widen it. Fewer channels are mixed after them."""
        rate, channels = conditions.sample_rate, self.channels or reader.channels
        blocks = reader.blocks(max(int(_BLOCK_SAMPLES / reader.channels * min(reader.sample_rate / rate, 1)), 1))
        if rate != reader.sample_rate:
            blocks = _resampled(blocks, reader, rate)
        stream = ChainStream(self.effects, max(channels, reader.channels), conditions, warn)
        mix = downmix(reader.channels, channels) if channels < reader.channels else None

        def processed() -> Iterator[np.ndarray]:
            for block in blocks:
                yield stream.process(block.repeat(2, axis=1) if channels > reader.channels else block)
            yield from stream.ending()

        return processed() if mix is None else (block @ mix for block in processed())


def _resampled(blocks: Iterable[np.ndarray], reader: AudioReader, rate: int) -> Iterator[np.ndarray]:
    stream = soxr.ResampleStream(reader.sample_rate, rate, reader.channels, quality="VHQ")
    for block in blocks:
        yield stream.resample_chunk(np.ascontiguousarray(block))
    yield stream.resample_chunk(np.empty((0, reader.channels), np.float32), last=True)


def _db(level: float) -> float:
    return 20 * math.log10(level) if level else -math.inf
