"""Finds a recording's loop, and hides its seam. Audio is (channels, frames), and a loop is (start, end) in frames."""

import struct
from pathlib import Path

import numpy as np

from dsp.analysis.periodicity import fast_size

Loop = tuple[int, int]

SINGLE_CYCLE_S = 0.1  # a sound this short is a waveform, which loops whole
_LEVEL_S = 0.04  # a level is measured over this long: one period of the lowest notes
_SHORTEST_STEADY_S = 0.2
_LONGEST_FOUND_S = 8
_ENDS_TRIED = 6


def embedded_loop(path: Path) -> Loop | None:
    """The first loop in a WAV file's `smpl` chunk, where sample editors save it."""
    with path.open("rb") as stream:
        if stream.read(12)[::8] != b"RW":  # RIFF, a size, WAVE
            return None
        while len(header := stream.read(8)) == 8:
            name, size = struct.unpack("<4sI", header)
            if name == b"smpl" and size >= 60 and len(chunk := stream.read(60)) == 60:
                count, first, last = struct.unpack("<28xI12xII8x", chunk)
                return (first, last + 1) if count and first < last else None
            stream.seek(size + size % 2, 1)
    return None


def _levels_db(audio: np.ndarray, rate: int) -> tuple[np.ndarray, int]:
    """Below the highest, for each stretch of so many frames."""
    size = min(round(_LEVEL_S * rate), audio.shape[1])
    powers = np.square(audio[:, : audio.shape[1] // size * size]).reshape(len(audio), -1, size).mean(axis=(0, 2))
    return 10 * np.log10(powers / (powers.max() + 1e-30) + 1e-12), size


def holds_steady(audio: np.ndarray, rate: int) -> bool:
    """True of a blown or bowed note. A struck one dies away, and speech or a rhythm has gaps."""
    levels_db, size = _levels_db(audio, rate)
    first, last = np.flatnonzero(levels_db >= min(np.percentile(levels_db, 75) - 6, -6))[[0, -1]]
    body_db = levels_db[first : last + 1]
    if len(body_db) * size < _SHORTEST_STEADY_S * rate or len(body_db) < 0.4 * np.count_nonzero(levels_db > -40):
        return False
    early_db, _, late_db = (np.median(third) for third in np.array_split(body_db, 3))
    return bool(early_db - late_db < 3 and np.percentile(body_db, 3) > np.median(body_db) - 9)


def _likeness(audio: np.ndarray, end: int, size: int, lowest: int, highest: int) -> np.ndarray:
    """How like the `size` frames before `end` are those before each frame from `lowest` to `highest`."""
    pattern, field = audio[:, end - size : end].astype(float), audio[:, lowest - size : highest].astype(float)
    padded = fast_size(field.shape[1])
    spectrum = (np.fft.rfft(field, padded) * np.fft.rfft(pattern, padded).conj()).sum(axis=0)
    energies = np.cumsum(np.append(0, np.square(field).sum(axis=0)))
    scale = np.sqrt(np.abs(energies[size:] - energies[:-size]) * np.square(pattern).sum()) + 1e-20
    return np.fft.irfft(spectrum, padded)[: highest - lowest + 1] / scale


def find_loop(audio: np.ndarray, rate: int, crossfade: int) -> Loop:
    """A long stretch after the attack and before the release, whose ends are most alike, in vibrato too."""
    levels_db, size = _levels_db(audio, rate)
    lowest_db = np.percentile(levels_db, 75) - 4 if holds_steady(audio, rate) else -20
    first, last = np.flatnonzero(levels_db >= lowest_db)[[0, -1]] * size + (0, size)
    last = min(last, first + _LONGEST_FOUND_S * rate)
    length = last - first
    compared = min(max(crossfade, size), length // 5)
    lowest, highest = first + length // 4, first + length // 2
    found = []
    for end in np.linspace(last - 0.25 * length, last - 0.08 * length, _ENDS_TRIED).astype(int):
        likeness = _likeness(audio, end, compared, lowest, highest)
        found.append((likeness.max(), lowest + int(likeness.argmax()), int(end)))
    return max(found)[1:]


def in_phase(audio: np.ndarray, loop: Loop, period: float) -> Loop:
    """Moves a loop's end by up to half a period, if its fade would otherwise cancel partials."""
    (start, end), reach = loop, int(period / 2) + 1
    size = min(4 * reach, end - start)
    # What follows the points is compared where nothing comes before them.
    shift = max(size - start, 0)
    highest = min(end + shift + reach, audio.shape[1])
    if end - start < 4 * reach or highest < end + shift:
        return loop
    likeness = _likeness(audio, start + shift, size, end + shift - reach, highest)
    return (start, end - reach + int(likeness.argmax())) if likeness.max() > likeness[reach] + 0.05 else loop


def levelled(audio: np.ndarray, loop: Loop, rate: int) -> np.ndarray:
    """Returns the audio with a gain that moves through the loop so that it ends as loud as it starts, and does not
    pump.
    """
    start, end = loop
    size = min(round(2 * _LEVEL_S * rate), start)
    if not size:
        return audio
    before, after = (np.square(audio[:, at - size : at] * np.hanning(size)).sum() + 1e-20 for at in loop)
    shares = np.clip((np.arange(audio.shape[1]) - start) / max(end - size / 2 - start, 1), 0, 1)
    return audio * (np.clip(before / after, 0.01, 100) ** (shares / 2)).astype(audio.dtype)


def joined(audio: np.ndarray, loop: Loop, crossfade: int, rate: int) -> tuple[np.ndarray, int]:
    """The audio up to the loop's end, which fades into what comes before its start, and the loop's length."""
    start, end = loop
    size = min(crossfade, (end - start) // 2)
    delay = min(max(size - start, 0), audio.shape[1] - end)  # the same loop, later, has something to fade from
    start, end = start + delay, end + delay
    if start < min(size, _LEVEL_S * rate / 8) and end - start >= SINGLE_CYCLE_S * rate and _jumps(audio, start, end):
        start = size  # nothing lies outside the loop, so it gives up some of its length
    size = min(size, start)
    leaving, coming = audio[:, end - size : end], audio[:, start - size : start]
    likeness = np.vdot(leaving, coming) / (np.linalg.norm(leaving) * np.linalg.norm(coming) + 1e-20)
    rise = np.sin(np.pi / 2 * (np.arange(size) + 0.5) / max(size, 1)) ** 2
    # Like sounds add in level and unlike ones in power. Either way the sum stays as loud.
    loudness = np.sqrt(1 - 2 * rise * (1 - rise) * (1 - max(likeness, -0.5)))
    seam = (leaving * (1 - rise) + coming * rise) / loudness
    return np.hstack([audio[:, : end - size], seam], dtype=audio.dtype), end - start


def _jumps(audio: np.ndarray, start: int, end: int) -> bool:
    """Whether the seam is a sharper corner than any near it."""
    near = 256
    corners = np.abs(np.diff(np.hstack([audio[:, end - near : end], audio[:, start : start + near]]), 2)).max(axis=0)
    return bool(corners[near - 2 : near].max() > 1.5 * np.delete(corners, [near - 2, near - 1]).max())
