"""How much of a very dense song's time goes to all but the renderer: reading, loading, Python and writing."""

import struct
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.common import RATE
from synth import Synth
from synth.cli.render_jobs import write_song
from synth.formats.midi_file import read_song

NOTES = 1_000_000
MOST_OUTSIDE = 0.2

_CHANNELS = 16
_TICKS_PER_NOTE = 100
_HELD_NOTES = 4  # on each channel
_BEAT_TICKS = 30000
_SINE = {"layers": [{"engine": "add", "voices": [{"wave": "sine"}]}]}
# The cheaper the sound and the shorter the song, the less the renderer has to do for the same notes.
_CASES = (("General MIDI", None, 600), ("a sine", _SINE, 600), ("a sine", _SINE, 60))


def _chunk(name, content):
    return name + struct.pack(">I", len(content)) + content


def song_file(notes, length_s):
    """Each channel has a track and a program of its own, and strikes random keys at an even pace."""
    dice, count = np.random.default_rng(0), notes // _CHANNELS
    beat_us = round(1e6 * length_s * _BEAT_TICKS / (count * _TICKS_PER_NOTE))
    chunks = [_chunk(b"MThd", struct.pack(">HHH", 1, _CHANNELS, _BEAT_TICKS))]
    for channel in range(_CHANNELS):
        keys, velocities = dice.integers(36, 84, count), dice.integers(30, 100, count)
        columns = _TICKS_PER_NOTE, 0x80 | channel, np.roll(keys, _HELD_NOTES), 64, 0, 0x90 | channel, keys, velocities
        events = np.column_stack(np.broadcast_arrays(*columns)).astype(np.uint8).tobytes()
        tempo = b"\0\xff\x51\3" + beat_us.to_bytes(3)
        program = bytes([channel * _TICKS_PER_NOTE // _CHANNELS, 0xC0 | channel, 8 * channel * (channel != 9)])
        chunks.append(_chunk(b"MTrk", tempo + program + events + b"\0\xff\x2f\0"))
    return b"".join(chunks)


def _measure(file, preset):
    """CPU seconds over all threads: in all, in the renderer, and for reading the file."""
    began_s, rendering_s = time.process_time(), 0.0
    song = read_song(file)
    reading_s = time.process_time() - began_s
    synth = Synth(RATE, seed=0)
    if preset:
        synth.load(preset, part=None)
        synth.follows_programs = False
    kernel = synth.core._render

    def timed_kernel(*arguments):
        nonlocal rendering_s
        rendering_s -= time.thread_time()
        kernel(*arguments)
        rendering_s += time.thread_time()

    synth.core._render = timed_kernel
    write_song(synth, song, file.with_suffix(".wav"), None, lambda _: None)
    return time.process_time() - began_s, rendering_s, reading_s


def run():
    """a million notes from a MIDI file to a WAV file, and the share of the CPU time that is not the renderer's"""
    print(f"  {'':28}   all  renderer  reading  outside the renderer")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "song.mid")
        for title, preset, length_s in _CASES:
            file.write_bytes(song_file(NOTES // 20, 1))
            _measure(file, preset)  # fills the kernel cache
            file.write_bytes(song_file(NOTES, length_s))
            all_s, rendering_s, reading_s = _measure(file, preset)
            outside = 1 - rendering_s / all_s
            verdict = "" if outside < MOST_OUTSIDE else f"  over the limit of {MOST_OUTSIDE:.0%}"
            times = f"{all_s:6.1f} s{rendering_s:8.1f} s{reading_s:7.2f} s"
            print(f"  {f'{title}, {length_s} s':26}{times}{outside:9.1%}{verdict}", flush=True)
