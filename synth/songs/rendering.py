"""Renders a song offline, in blocks: through the limiter, and on until its tail has rung out."""

from collections.abc import Iterable, Iterator

import numpy as np

from dsp.quantum import QUANTUM
from synth.control.core import STEM_CHANNELS
from synth.control.track import Track
from synth.formats.midi_file import Song
from synth.songs.timing import track_of
from synth.synthesizer import Synth

LONGEST_TAIL_S = 30

_BLOCK_FRAMES = 512 * QUANTUM
_TAIL_BLOCK_FRAMES = 32 * QUANTUM
_TAIL_FADE_S = 2  # a tail that would outlast the limit is faded for this long


def render_song(synth: Synth, song: Song, with_stems: bool = False) -> Iterator[np.ndarray]:
    """The song and its tail through the limiter, in blocks of shape (frames, 2). Stems are further channels."""
    return render_track(synth, track_of(song, synth.sample_rate), with_stems)


def render_track(synth: Synth, track: Track, with_stems: bool = False) -> Iterator[np.ndarray]:
    synth.core.limit()
    if with_stems:
        synth.core.enable_stems()
    channels = 2 + STEM_CHANNELS * with_stems
    # The limiter's look-ahead makes the mix late, but not the stems.
    late_frames, held = synth.core.latency_frames, np.empty((0, channels), np.float32)
    for piece in _joined(_track_and_tail(synth, track, channels)):
        block = np.concatenate([held, piece])
        block, held, mix = block[:-late_frames], block[-late_frames:], block[late_frames:, :2]
        yield np.hstack([mix, block[:, 2:]]) if with_stems else mix


def _track_and_tail(synth: Synth, track: Track, channels: int) -> Iterator[np.ndarray]:
    playback = synth.play(track, ignored_programs=synth.studio.chosen_channels)
    try:
        synth.render_frames(playback.start_frame - synth.frame)  # skips what was mixed ahead, before the song
        for left in range(int(track.frames[-1]), 0, -_BLOCK_FRAMES):
            yield synth.render_frames(min(left, _BLOCK_FRAMES), channels)
        yield from _tail(synth, channels)
    finally:
        playback.stop()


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
    """Gathers pieces into blocks, since those of the tail are too small to be worth a write."""
    held, frames = [], 0
    for piece in pieces:
        held.append(piece)
        frames += len(piece)
        if frames >= _BLOCK_FRAMES:
            yield np.concatenate(held) if len(held) > 1 else piece
            held, frames = [], 0
    if held:
        yield np.concatenate(held)
