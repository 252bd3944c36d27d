"""An image of a sound: waveform, spectrogram and spectrum. It takes the same memory however long the sound is."""

import math
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from synth.errors import SynthError
from synth.formats.text import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SUFFIXES = (".png", ".svg", ".pdf", ".jpg")

_COLUMNS = 2048  # once they are full, neighbours merge, and each new one covers twice the time
_ROWS = 400
_WINDOW_S = 0.085  # tells the harmonics of a bass apart
_BATCH = 32  # windows in one transform
_CLOSE_UP_S = 0.02
_LOWEST_HZ, _HIGHEST_HZ = 20, 20000
_RANGE_DB = 90
_COLOURS = ("#1f77b4", "#e8833a")  # left and right


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        raise SynthError(f"{path}: a plot's name must end in one of {', '.join(SUFFIXES)}")
    if not path.parent.is_dir():
        raise SynthError(f"{path}: cannot write it: there is no folder {path.parent}")


def _decibels(power: np.ndarray) -> np.ndarray:
    return 10 * np.log10(np.maximum(power, 1e-20))


class Plot:
    """Give it stereo blocks of any length with `add`, then `save`. A full-scale sine in both channels is 0 dB."""

    def __init__(self, sample_rate: int) -> None:
        self.sample_rate = sample_rate
        self.frames = 0
        self._size = 1 << round(math.log2(_WINDOW_S * sample_rate))
        window = np.kaiser(self._size, 11)  # its skirts are about as far down as the colours reach
        self._window = (window * (2 / window.sum())).astype(np.float32)
        self._bins_hz = np.fft.rfftfreq(self._size, 1 / sample_rate)
        self._edges_hz = np.geomspace(_LOWEST_HZ, min(_HIGHEST_HZ, sample_rate / 2), _ROWS + 1)  # of the rows
        self._row_starts = np.round(self._edges_hz / self._bins_hz[1]).astype(int)

        self._pending = np.zeros((2, self._size // 2), np.float32)  # the next window is centred on `_position`
        self._position = 0
        self._column_frames = self._size // 64
        self._extremes = np.zeros((_COLUMNS, 2, 2), np.float32)  # of each channel: highest, and lowest negated
        self._rows = np.zeros((_COLUMNS, _ROWS), np.float32)  # each one's strongest bin: power times frames
        self._energies = np.zeros(len(self._bins_hz))
        self._loudest = (-1.0, 0, np.zeros((2, 1), np.float32))  # energy, first frame, samples

    def add(self, block: np.ndarray) -> None:
        self.frames += len(block)
        self._consume(block.T)

    def spectrum(self) -> tuple[np.ndarray, np.ndarray]:
        """Frequencies, and the level at each over the whole sound."""
        self._finish()
        return self._bins_hz, _decibels(self._energies / max(self.frames, 1))

    def outline(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Times, and each channel's lowest and highest sample around them."""
        self._finish()
        extremes = self._extremes[: math.ceil(self.frames / self._column_frames) or 1]
        times_s = (np.arange(len(extremes)) + 0.5) * (self._column_frames / self.sample_rate)
        return times_s, -extremes[..., 1], extremes[..., 0]

    def spectrogram(self) -> tuple[np.ndarray, np.ndarray]:
        """Frequencies in even ratios, and the levels at them for each time of the outline."""
        rows = self._rows[: len(self.outline()[0])] / self._column_frames
        hz = np.sqrt(self._edges_hz[:-1] * self._edges_hz[1:])
        # In the bass, several rows lie in one bin: they are joined smoothly.
        _, firsts, counts = np.unique(self._row_starts[:-1], return_index=True, return_counts=True)
        levels_db = [np.interp(np.arange(_ROWS), firsts + (counts - 1) / 2, row[firsts]) for row in _decibels(rows)]
        return hz, np.array(levels_db, np.float32)

    def _finish(self) -> None:
        if self._position < self.frames:
            self._consume(np.zeros((2, self._size), np.float32))

    def _consume(self, channels: np.ndarray) -> None:
        self._pending = np.concatenate((self._pending, channels), axis=1, dtype=np.float32)
        while self._pending.shape[1] >= self._size:
            if self._position == _COLUMNS * self._column_frames:
                self._merge_columns()
            hop = min(self._column_frames, self._size // 4)
            count = min(_BATCH, (_COLUMNS * self._column_frames - self._position) // hop)
            windows = sliding_window_view(self._pending, self._size, axis=1)[:, ::hop][:, :count]
            self._measure(windows, hop)
            self._position += windows.shape[1] * hop
            self._pending = self._pending[:, windows.shape[1] * hop :]

    def _merge_columns(self) -> None:
        for columns, merged in (self._extremes, np.maximum), (self._rows, np.add):
            columns[: _COLUMNS // 2] = merged(columns[::2], columns[1::2])
            columns[_COLUMNS // 2 :] = 0
        self._column_frames *= 2

    def _measure(self, windows: np.ndarray, hop: int) -> None:
        """The axes of `windows` are channel, window and frame."""
        starts = self._position + hop * np.arange(windows.shape[1])
        columns, ahead = starts // self._column_frames, windows[..., self._size // 2 :]
        np.maximum.at(self._extremes, columns, np.array([ahead[..., :hop].max(2), -ahead[..., :hop].min(2)]).T)

        energies = np.mean(abs(np.fft.rfft(windows * self._window)) ** 2, axis=0) * hop
        self._energies += energies.sum(axis=0)
        np.add.at(self._rows, columns, np.maximum.reduceat(energies, self._row_starts, axis=1)[:, :_ROWS])

        close_ups = ahead[..., : round(_CLOSE_UP_S * self.sample_rate)]
        loudness = np.square(close_ups).sum(axis=(0, 2))
        if loudness[best := loudness.argmax()] > self._loudest[0]:
            self._loudest = loudness[best], starts[best], close_ups[:, best].copy()

    def save(self, path: Path, title: str, key_up_s: float | None = None) -> None:
        from matplotlib.figure import Figure  # without pyplot, no window system is looked for

        check_suffix(path)
        figure = Figure(figsize=(13, 7), dpi=110, layout="constrained")
        (whole, close_up), (spectrogram, spectrum) = figure.subplots(2, 2, width_ratios=(5, 3), height_ratios=(2, 3))
        figure.suptitle(title, parse_math=False, fontweight="bold")
        self._draw_waveforms(whole, close_up)
        self._draw_spectrogram(spectrogram)
        self._draw_spectrum(spectrum)
        for axes, colour in (whole, "0.3"), (spectrogram, "white"):
            axes.set(xlim=(0, max(self.frames, 1) / self.sample_rate), xlabel="Time (s)")
            if key_up_s is not None:
                axes.axvline(key_up_s, color=colour, linestyle="--", linewidth=0.8, label="key up")
        whole.legend(loc="upper right", frameon=False, ncols=3)
        for axes in whole, close_up, spectrum:
            axes.grid(alpha=0.25)
            axes.spines[["top", "right"]].set_visible(False)
        with replacing(path) as temporary, warnings.catch_warnings():
            warnings.filterwarnings(
                "ignore", "Glyph|Matplotlib currently does not support"
            )  # a title in another script
            figure.savefig(temporary)

    def _draw_waveforms(self, whole: "Axes", close_up: "Axes") -> None:
        times_s, lows, highs = self.outline()
        _, start, samples = self._loudest
        for channel, (name, colour) in enumerate(zip(("left", "right"), _COLOURS, strict=True)):
            whole.fill_between(times_s, lows[:, channel], highs[:, channel], color=colour, alpha=0.6, lw=0, label=name)
            close_up.plot(np.arange(samples.shape[1]) * 1000 / self.sample_rate, samples[channel], color=colour, lw=1)
        peak = float(max(highs.max(), -lows.min()))
        level = f"peak {20 * math.log10(peak):.1f} dBFS" if peak else "silent"
        heights = (-1.25 * (peak or 1), 1.25 * (peak or 1))
        whole.set(title=f"Waveform ({level})", ylabel="Level", ylim=heights)
        close_up.set(title=f"Close-up at its loudest, {start / self.sample_rate:.2f} s", xlabel="Time (ms)")
        close_up.set(xlim=(0, 1000 * _CLOSE_UP_S), ylim=heights)

    def _draw_spectrogram(self, axes: "Axes") -> None:
        levels_db = self.spectrogram()[1]
        top_db = _top_db(levels_db)
        extent = (0, len(levels_db) * self._column_frames / self.sample_rate, *np.log(self._edges_hz[[0, -1]]))
        colours = {"cmap": "magma", "vmin": top_db - _RANGE_DB, "vmax": top_db}
        image = axes.imshow(levels_db.T, origin="lower", aspect="auto", extent=extent, **colours)  # type: ignore[arg-type]
        marks_hz, labels = _frequency_marks(self._edges_hz[-1])
        axes.set_yticks(np.log(marks_hz), labels)
        axes.set(title="Spectrogram", ylabel="Frequency (Hz)")
        axes.figure.colorbar(image, label="dBFS", pad=0.01)

    def _draw_spectrum(self, axes: "Axes") -> None:
        hz, levels_db = (values[1:] for values in self.spectrum())
        top_db, top_hz = _top_db(levels_db + 1), self._edges_hz[-1]
        axes.semilogx(hz, levels_db, color=_COLOURS[0], lw=1)
        axes.fill_between(hz, levels_db, -300, color=_COLOURS[0], alpha=0.15, lw=0)
        axes.set_xticks(*_frequency_marks(top_hz))
        axes.set(title="Average spectrum", xlabel="Frequency (Hz)", ylabel="dBFS")
        axes.set(xlim=(_LOWEST_HZ, top_hz), ylim=(top_db - _RANGE_DB, top_db))


def _top_db(levels_db: np.ndarray) -> int:
    return 5 * math.ceil(max(levels_db.max(), -80) / 5)


def _frequency_marks(top_hz: float) -> tuple[list[int], list[str]]:
    marks_hz = [hz for hz in (20, 50, 100, 200, 500, 1000, 2000, 5000, 10000, 20000) if hz <= round(top_hz)]
    return marks_hz, [f"{hz // 1000}k" if hz >= 1000 else str(hz) for hz in marks_hz]
