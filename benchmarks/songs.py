"""Real songs on the General MIDI bank, through the same path as `halosynth render`."""

import tempfile
import time
import warnings
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from benchmarks.bank import font
from benchmarks.bank.balance import OCTAVES_HZ, balance
from benchmarks.bank.levels import integrated_lufs
from benchmarks.bank.takes import RATE
from dsp.limiter import CEILING
from synth import Synth, SynthWarning
from synth.cli.render_jobs import write_song
from synth.formats.midi_file import Song, read_song
from synth.songs.rendering import render_song

FOLDER = Path("/usr/share/games/openttd/baseset/openmsx")

_AUDIBLE_DB = 0.1  # of limiting


class Figures(NamedTuple):
    speed: float  # times real time, by the clock
    speed_on_one_core: float  # by CPU time over all threads
    peak_db: float  # before the limiter
    limited_share: float
    deepest_db: float
    loudness_lufs: float

    def __str__(self) -> str:
        return "{:8.1f}{:13.1f}{:9.1f}{:9.2%}{:12.1f}{:7.1f}".format(*self)


def _limiting_db(song: Song) -> np.ndarray:
    """For each frame that sounds. The stems add up to the mix before the limiter."""
    reductions = []
    for block in render_song(Synth(RATE, seed=0), song, with_stems=True):
        before = np.abs(block[:, 2::2].sum(axis=1)) + np.abs(block[:, 3::2].sum(axis=1))
        after, sounds = np.abs(block[:, :2]).sum(axis=1), before > 1e-4
        reductions.append(20 * np.log10(before[sounds] / after[sounds]))
    return np.concatenate(reductions)


def measure(file: Path) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        began, began_cpu, output = time.perf_counter(), time.process_time(), Path(folder) / "song.wav"
        song, synth = read_song(file), Synth(RATE, seed=0)
        write_song(synth, song, output, None, lambda _: None)
        took_s, cpu_s = time.perf_counter() - began, time.process_time() - began_cpu
        audio, _ = soundfile.read(output, dtype="float32")
    length_s, peak = len(audio) / RATE, synth.core.take_peak()
    limiting_db = _limiting_db(song) if peak > CEILING else np.zeros(1)
    return Figures(
        length_s / took_s,
        length_s / cpu_s,
        20 * np.log10(max(peak, 1e-9)),
        np.count_nonzero(limiting_db > _AUDIBLE_DB) / len(audio),
        limiting_db.max(),
        integrated_lufs(audio),
    )


def _octaves(differences_db: np.ndarray) -> str:
    return "  ".join(f"{hz:.0f} Hz {each:+.0f}" for hz, each in zip(OCTAVES_HZ, differences_db, strict=True))


def _compare(files: Sequence[Path]) -> None:
    print("\n  Ours less the font's, in dB: each channel, K-weighted, then the song's octaves")
    by_preset, spectra = defaultdict(list), []
    for file in files:
        channels, octaves = balance(read_song(file))
        listed = ", ".join(f"{channel + 1}: {preset} {each:+.0f}" for channel, preset, each in channels)
        print(f"  {file.stem}\n    {listed}\n    {_octaves(octaves)}", flush=True)
        spectra.append(octaves)
        for _, preset, each in channels:
            by_preset[preset].append(each)
    print(f"\n  Medians over the songs\n    {_octaves(np.median(spectra, axis=0))}")
    for preset, found in sorted(by_preset.items(), key=lambda item: np.median(item[1])):
        print(f"    {preset:30}{np.median(found):+6.1f} dB on {len(found)} channels")


def run(words: Sequence[str] = (), beside_font: bool = False) -> None:
    """each song of openttd-openmsx, from its MIDI file to a WAV file"""
    files = [file for file in sorted(FOLDER.glob("*.mid")) if not words or any(word in file.stem for word in words)]
    if not files:
        print("  no song has such a name" if FOLDER.exists() else "  needs: apt-get install openttd-openmsx")
        return
    warnings.simplefilter("ignore", SynthWarning)
    print(f"  {'':26}  x real time  on one core  peak dB  limited  deepest dB   LUFS")
    results = []
    for file in files:
        results.append(measure(file))
        print(f"  {file.stem:31}{results[-1]}", flush=True)
    for name, summary in (("lowest", np.min), ("median", np.median), ("highest", np.max)):
        print(f"  {name:31}{Figures(*summary(results, axis=0))}")
    if beside_font and font.is_installed():
        _compare(files)
    elif beside_font:
        print(f"  the comparison {font.NEEDS}")
