"""A song's channels and spectrum, beside the font's."""

import tempfile
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.bank import font
from benchmarks.bank.cache import cached_arrays
from benchmarks.bank.levels import k_response, power_db
from benchmarks.bank.takes import RATE
from synth import Synth
from synth.formats.midi_file import Song
from synth.library import catalog
from synth.midi.controls import DRUM_CHANNEL
from synth.songs.rendering import render_song

OCTAVES_HZ = 1000 * 2.0 ** np.arange(-4, 5)

_SIZE = 4096


class Balance(NamedTuple):
    """Ours less the font's, in dB."""

    channels: list[tuple[int, str, float]]  # each with the preset that plays most of its notes; K-weighted
    octaves: np.ndarray


def _energy(audio: np.ndarray) -> np.ndarray:
    """For each bin, over all time and both sides."""
    frames = np.pad(audio.T, ((0, 0), (0, -len(audio) % _SIZE))).reshape(-1, _SIZE)
    frames = frames[frames.any(axis=1)] * np.hanning(_SIZE).astype(np.float32)
    return np.square(np.abs(np.fft.rfft(frames))).sum(axis=0, dtype=float)


def _presets(song: Song) -> dict[int, str]:
    programs, notes = defaultdict(int), defaultdict(Counter)
    for _, message in song.events:
        if message.type == "program_change":
            programs[message.channel] = message.program
        elif message.type == "note_on" and message.velocity:
            notes[message.channel][programs[message.channel]] += 1
    return {
        channel: catalog.program(0, 0, counts.most_common(1)[0][0], channel == DRUM_CHANNEL)[0].stem
        for channel, counts in sorted(notes.items())
    }


def _font_energy(song: Song, channel: int) -> np.ndarray:
    alone = font.midi_file(event for event in song.events if getattr(event.message, "channel", None) == channel)

    def measured() -> tuple[np.ndarray]:
        with tempfile.TemporaryDirectory() as folder:
            font.render(alone, file := Path(folder) / "channel.wav")
            return (_energy(font.read(file)),)

    return cached_arrays(alone + Path(font.__file__).read_bytes(), measured)[0]


def balance(song: Song) -> Balance:
    """Without the system effects, on both sides."""
    presets, ours = _presets(song), 0.0
    if not presets:
        return Balance([], np.zeros(len(OCTAVES_HZ)))
    for block in render_song(Synth(RATE, seed=0), song, with_stems=True):
        stems = block[:, 2:].reshape(len(block), -1, 2)
        ours += np.array([_energy(stems[:, channel]) for channel in presets])
    both = np.array([ours, [_font_energy(song, channel) for channel in presets]])
    channels_db = np.subtract(*power_db(both @ np.square(np.abs(k_response(_SIZE)))))
    edges = np.searchsorted(np.fft.rfftfreq(_SIZE, 1 / RATE), OCTAVES_HZ / np.sqrt(2))
    octaves_db = np.subtract(*power_db(np.add.reduceat(both.sum(axis=1), edges, axis=1)))
    return Balance(list(zip(presets, presets.values(), channels_db, strict=True)), octaves_db)
