"""How time and memory grow with the notes and with the song."""

import tempfile
from pathlib import Path

import mido

from benchmarks.common import in_new_process

_TICKS = 480  # a beat, which is half a second


def _write_song(path, notes, seconds):
    track = mido.MidiTrack()
    for bar in range(seconds // 2):
        keys = [(note % 4, 36 + (note * 7 + bar) % 60) for note in range(notes)]
        track += [mido.Message("note_on", channel=channel, note=key, velocity=50) for channel, key in keys]
        track.append(mido.MetaMessage("marker", time=4 * _TICKS))
        track += [mido.Message("note_off", channel=channel, note=key) for channel, key in keys]
    mido.MidiFile(tracks=[track], ticks_per_beat=_TICKS).save(path)


def run():
    """`halosynth render` with the preset saw-lead, start-up included"""
    with tempfile.TemporaryDirectory() as folder:
        song, audio = Path(folder, "song.mid"), Path(folder, "song.wav")
        for index, (notes, seconds) in enumerate(((12, 2), (12, 120), (120, 120), (12, 1200))):
            _write_song(song, notes, seconds)
            _, cpu_s, memory_mb = in_new_process("-m", "synth", "render", song, "-o", audio, "--preset", "saw-lead")
            if index:  # the first only fills the kernel cache
                print(
                    f"  {notes:3d} notes, {seconds:4d} s of song: {cpu_s:5.1f} s of CPU, {memory_mb:.0f} MB", flush=True
                )
