"""A song as a synthesizer plays it: each event on time, every note ended, and the tail rung out."""

from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait

import mido
import numpy as np

from dsp.quantum import QUANTUM
from synth.control.core import STEM_CHANNELS
from synth.formats.midi_file import DEFAULT_BEAT_US, Song
from synth.midi.controls import Control
from synth.songs.overlaps import untangled
from synth.synthesizer import Synth

LONGEST_TAIL_S = 30

_BLOCK_FRAMES = 512 * QUANTUM
_BLOCKS_AHEAD = 3  # enough to load an instrument meanwhile
_TAIL_BLOCK_FRAMES = 32 * QUANTUM
_TAIL_FADE_S = 2  # of a tail that would outlast the limit


def timed_messages(song: Song, sample_rate: int) -> Iterator[tuple[int, mido.Message]]:
    """Each at the start of the nearest quantum. When the song ends, whatever it left down is let go."""

    def frame(time_s: float) -> int:
        return round(time_s * sample_rate / QUANTUM) * QUANTUM

    yield 0, mido.MetaMessage("set_tempo", tempo=DEFAULT_BEAT_US)
    channels = {0}  # never none, so that the last message marks the song's end
    for time_s, message in untangled(song.events):
        channels.add(getattr(message, "channel", 0))
        yield frame(time_s), message
    for channel in sorted(channels):
        for control in (Control.SUSTAIN, Control.SOSTENUTO, Control.ALL_NOTES_OFF):
            yield frame(song.length_s), mido.Message("control_change", channel=channel, control=int(control))


def render_song(synth: Synth, song: Song, with_stems: bool = False) -> Iterator[np.ndarray]:
    """The song and its tail through the limiter, in blocks of shape (frames, 2). Stems are further channels."""
    synth.core.limit()
    if with_stems:
        synth.core.enable_stems()
    channels = 2 + STEM_CHANNELS * with_stems
    # The limiter's look-ahead makes the mix late, but not the stems.
    late_frames, held = synth.core.latency_frames, np.empty((0, channels), np.float32)
    for piece in _joined(_pieces(synth, song, channels)):
        block = np.concatenate([held, piece])
        block, held, mix = block[:-late_frames], block[-late_frames:], block[late_frames:, :2]
        yield np.hstack([mix, block[:, 2:]]) if with_stems else mix


def _pieces(synth: Synth, song: Song, channels: int) -> Iterator[np.ndarray]:
    """As in live playing, one thread renders a block while this one sends the next ones' messages."""
    start, position, frame = synth.frame, 0, 0
    rendering: deque[Future[np.ndarray]] = deque()
    with ThreadPoolExecutor(1, "halosynth-render") as renderer:

        def render_up_to(end: int) -> Iterator[np.ndarray]:
            nonlocal position
            while position < end:
                frames = min(end - position, _BLOCK_FRAMES)
                rendering.append(renderer.submit(synth.render_frames, frames, channels))
                position += frames
                if len(rendering) > _BLOCKS_AHEAD:
                    yield rendering.popleft().result()

        for frame, message in timed_messages(song, synth.sample_rate):
            yield from render_up_to(frame - frame % _BLOCK_FRAMES)
            if synth.core.is_crowded:
                yield from render_up_to(frame)
                wait(rendering)
            synth.send(message, start + frame)
        yield from render_up_to(frame)
        yield from (piece.result() for piece in rendering)
    yield from _tail(synth, channels)


def _tail(synth: Synth, channels: int) -> Iterator[np.ndarray]:
    longest_frames, fade_frames = LONGEST_TAIL_S * synth.sample_rate, _TAIL_FADE_S * synth.sample_rate
    for left in range(longest_frames, 0, -_TAIL_BLOCK_FRAMES):
        block = synth.render_frames(min(left, _TAIL_BLOCK_FRAMES), channels)
        fade = np.minimum((left - 1 - np.arange(len(block), dtype=np.float32)) / fade_frames, 1)
        yield block * np.square(fade)[:, np.newaxis]
        if synth.is_silent:
            yield synth.render_frames(synth.core.latency_frames, channels)
            return


def _joined(pieces: Iterable[np.ndarray]) -> Iterator[np.ndarray]:
    """The tail comes in pieces that are too small to be worth a write."""
    held, frames = [], 0
    for piece in pieces:
        held.append(piece)
        frames += len(piece)
        if frames >= _BLOCK_FRAMES:
            yield np.concatenate(held) if len(held) > 1 else piece
            held, frames = [], 0
    if held:
        yield np.concatenate(held)
