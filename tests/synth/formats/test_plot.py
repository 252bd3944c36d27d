import tracemalloc

import numpy as np
import pytest

from synth.pictures.plot import Plot

RATE = 22050


def tone(hz, time_s, level=0.5):
    return np.outer(level * np.sin(2 * np.pi * hz * np.arange(round(time_s * RATE)) / RATE), [1, 1]).astype(np.float32)


def plotted(audio, block_frames):
    plot = Plot(RATE)
    for start in range(0, len(audio), block_frames):
        plot.add(audio[start : start + block_frames])
    return plot


def test_levels_are_in_dbfs():
    hz, levels_db = plotted(tone(100 * RATE / 2048, 4), 5000).spectrum()
    assert (hz[levels_db.argmax()], levels_db.max()) == pytest.approx((100 * RATE / 2048, -6.02), abs=0.15)


@pytest.mark.parametrize("block_frames", [777, 10**7])
def test_events_keep_their_time_and_pitch_as_columns_merge(block_frames):
    audio = np.concatenate((tone(300, 20), tone(3000, 10, level=0.1)))
    audio[25 * RATE, 1] = -0.9
    plot = plotted(audio, block_frames)
    (times_s, lows, highs), (hz, levels_db) = plot.outline(), plot.spectrogram()
    assert times_s[lows[:, 1].argmin()] == pytest.approx(25, abs=0.03)
    assert (lows[:, 0].min(), lows[:, 1].min(), highs.max()) == pytest.approx((-0.5, -0.9, 0.5), abs=1e-3)
    for when, pitch_hz, level_db in ((1, 19), 300, -6), ((21, 24), 3000, -20):
        columns = levels_db[(times_s > when[0]) & (times_s < when[1])]
        assert hz[columns.argmax(axis=1)] == pytest.approx(pitch_hz, rel=0.03)
        assert columns.max(axis=1) == pytest.approx(level_db, abs=1.5)


def test_memory_does_not_grow_with_the_length():
    plot, second = Plot(RATE), tone(440, 1)
    tracemalloc.start()
    try:
        for _ in range(200):  # 35 MB of audio
            plot.add(second)
        assert tracemalloc.get_traced_memory()[1] < 8e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("frames", [0, 10])
def test_next_to_nothing_can_be_drawn_under_any_title(tmp_path, frames):
    plotted(np.zeros((frames, 2), np.float32), 64).save(tmp_path / "x.svg", r"$\nosuch$ <script> 琴")
    assert "<script>" not in (tmp_path / "x.svg").read_text(encoding="utf-8")
