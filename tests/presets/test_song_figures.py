"""What `python -m benchmarks songs` reports, on sounds whose figures are known."""

import numpy as np
import pytest

from benchmarks import songs
from benchmarks.bank.font import midi_file
from benchmarks.bank.levels import integrated_lufs
from tests.sound import RATE, control, off, on


def test_loudness_is_the_standards_and_leaves_out_pauses():
    tone = 10 ** (-23 / 20) * np.sin(2 * np.pi * 997 * np.arange(12 * RATE) / RATE)[:, np.newaxis] * [1, 1]
    assert integrated_lufs(np.concatenate([tone, tone / 30])) == pytest.approx(-23, abs=0.15)


def test_limiting_is_reported_only_where_there_is_some(tmp_path):
    def measured(keys, velocity):
        events = [(0, control(7, 127)), *((0, on(key, velocity)) for key in keys), *((1, off(key)) for key in keys)]
        (file := tmp_path / "chord.mid").write_bytes(midi_file(events))
        return songs.measure(file)

    quiet, loud = measured([60], 60), measured(range(40, 90), 127)
    assert quiet.peak_db < -6
    assert quiet.limited_share == quiet.deepest_db == 0
    assert loud.limited_share > 0.05
    assert loud.deepest_db == pytest.approx(loud.peak_db + 1, abs=0.2)  # the ceiling is at -1 dB
