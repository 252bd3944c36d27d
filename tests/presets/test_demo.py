"""The demo's mix rests on the presets' levels."""

import numpy as np
import pytest

from benchmarks.bank.levels import integrated_lufs
from benchmarks.bank.takes import RATE
from dsp.limiter import CEILING
from synth.songs import demo
from synth.songs.rendering import render_song


def test_the_demo_is_loud_enough_and_leaves_the_limiter_idle():
    synth = demo.demo_synth(RATE)
    audio = np.concatenate(list(render_song(synth, demo.demo_song())))
    assert integrated_lufs(audio) == pytest.approx(-16, abs=1)
    assert synth.core.take_peak() < CEILING
