"""fluidsynth with a General MIDI font of recordings, dry: a yardstick for balance and envelopes."""

import io
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

import mido
import numpy as np
import soundfile

from benchmarks.bank.cache import cached_file
from benchmarks.bank.takes import HOLD_S, RATE, Take
from synth.midi.controls import DRUM_CHANNEL

FONT = Path("/usr/share/sounds/sf2/FluidR3_GM.sf2")
NEEDS = "needs: apt-get install fluidsynth fluid-soundfont-gm"
TAIL_S = 2.0

_GAIN = 1.17  # puts the font's median program at the bank's common loudness
_OPTIONS = f"-niq -R0 -C0 -g0.2 -r{RATE} -Os24 -o synth.dynamic-sample-loading=1".split()
_TICKS_PER_S = 960  # at mido's default resolution and tempo
_GAP_S = 0.5
_ALL_SOUND_OFF = 120


def is_installed() -> bool:
    return FONT.exists() and shutil.which("fluidsynth") is not None


def midi_file(messages: Iterable[tuple[float, mido.Message]]) -> bytes:
    """Of messages with their times in seconds."""
    track, last_tick = mido.MidiTrack(), 0
    for time_s, message in messages:
        tick = round(time_s * _TICKS_PER_S)
        track.append(message.copy(time=tick - last_tick))
        last_tick = tick
    mido.MidiFile(tracks=[track]).save(file=(content := io.BytesIO()))
    return content.getvalue()


def render(song: bytes, output: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (source := Path(folder) / "song.mid").write_bytes(song)
        subprocess.run(["fluidsynth", *_OPTIONS, "-F", output, FONT, source], check=True, capture_output=True)


def read(file: Path) -> np.ndarray:
    return soundfile.read(file, dtype="float32")[0] * _GAIN


def takes(program: int, is_drums: bool, key: int, velocities: Iterable[int]) -> list[Take]:
    channel, step_s = DRUM_CHANNEL * is_drums, HOLD_S + TAIL_S + _GAP_S
    starts_s = {_GAP_S + index * step_s: velocity for index, velocity in enumerate(velocities)}
    messages = [(0.0, mido.Message("program_change", channel=channel, program=program))]
    for start_s, velocity in starts_s.items():
        messages += [
            (start_s, mido.Message("note_on", channel=channel, note=key, velocity=velocity)),
            (start_s + HOLD_S, mido.Message("note_off", channel=channel, note=key)),
            (start_s + HOLD_S + TAIL_S, mido.Message("control_change", channel=channel, control=_ALL_SOUND_OFF)),
        ]
    song = midi_file(messages)
    audio = read(cached_file(song, ".flac", lambda file: render(song, file)))
    pieces = (audio[round(start_s * RATE) :][: round((HOLD_S + TAIL_S) * RATE)] for start_s in starts_s)
    return [Take(key, piece, round(HOLD_S * RATE), not piece[-1].any()) for piece in pieces]
