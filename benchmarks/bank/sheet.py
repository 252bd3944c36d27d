"""A picture of takes: a row for each key, with spectrograms, envelopes and spectra."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from benchmarks.bank.levels import envelope_db, power_db
from benchmarks.bank.spectra import Spectrum
from benchmarks.bank.takes import RATE, Take

Row = dict[str, Sequence[Take]]  # for "ours" and perhaps "font": the loud take, then the soft

_COLOURS = {"ours": "tab:blue", "font": "tab:orange"}
_OCTAVES = np.linspace(-5, 4.3, 260)  # from 1 kHz
_TICKS = {np.log2(hz / 1000): label for hz, label in {100: "100", 300: "300", 1e3: "1k", 3e3: "3k", 1e4: "10k"}.items()}
_COLUMNS = 200
_FLOOR_DB = -95


def draw(title: str, rows: Sequence[Row], file: Path) -> None:
    figure = Figure(figsize=(17, 2.4 * len(rows) + 0.3), dpi=90)
    margin = 0.3 / figure.get_figheight()
    spacing = {"left": 0.03, "right": 0.995, "bottom": margin, "top": 1 - margin, "wspace": 0.12, "hspace": 0.28}
    for row, axes in zip(rows, figure.subplots(len(rows), 4, squeeze=False, gridspec_kw=spacing), strict=True):
        *pictures, levels, spectra = axes
        seconds = max(_audible_s(takes[0]) for takes in row.values())
        for picture, (side, takes) in zip(pictures, row.items(), strict=False):
            _spectrogram(picture, takes[0], seconds)
            picture.set_title(f"{title if side == 'ours' else side}, key {takes[0].key}", fontsize=10)
            for take, alpha in zip(takes, (0.9, 0.35), strict=True):
                envelope = envelope_db(take.audio[: round(seconds * RATE)], round(np.clip(seconds * 400, 240, 960)))
                levels.plot(np.arange(len(envelope)) / 1000, envelope, _COLOURS[side], alpha=alpha, lw=1)
            edges_hz = 1000 * 2**_OCTAVES
            power = Spectrum(takes[0].audio[:RATE]).between(edges_hz[:-1], edges_hz[1:])
            spectra.plot(_OCTAVES[1:], power_db(power), _COLOURS[side], alpha=0.8, lw=1)
        pictures[1].set_visible(len(row) > 1)
        levels.set_title("level, loud and soft (ours is blue)", fontsize=10)
        levels.set(xlim=(0, seconds), ylim=(-80, -5))
        spectra.set_title("spectrum of the first second", fontsize=10)
        spectra.set(xticks=list(_TICKS), xticklabels=_TICKS.values(), xlim=_OCTAVES[[0, -1]], ylim=(-100, -20))
    figure.savefig(file)


def _audible_s(take: Take) -> float:
    levels = envelope_db(take.audio, RATE // 100)
    return max(np.flatnonzero(levels > levels.max() - 55)[-1] / 1000, 0.1)


def _spectrogram(axes: Axes, take: Take, seconds: float) -> None:
    size = 512 if seconds < 0.4 else 1024 if seconds < 1.5 else 4096
    mono = np.pad(take.audio.mean(axis=1), (size // 2, round(seconds * RATE) + size))
    starts = np.linspace(0, seconds * RATE, _COLUMNS).astype(int)
    frames = mono[starts[:, np.newaxis] + np.arange(size)] * np.hanning(size) * 4 / size
    bins = (1000 * 2**_OCTAVES * 4096 / RATE).round().astype(int)
    power = np.maximum.reduceat(np.square(np.abs(np.fft.rfft(frames, 4096))), bins, axis=1)
    extent = (0, seconds, _OCTAVES[0], _OCTAVES[-1])
    axes.imshow(power_db(power).T, "magma", origin="lower", aspect="auto", extent=extent, vmin=_FLOOR_DB, vmax=-20)
    axes.set(yticks=list(_TICKS), yticklabels=_TICKS.values())
