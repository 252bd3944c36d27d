"""`instant_onset`: a note has its full strength from its first frame, in every engine."""

import numpy as np
import pytest
import soundfile

from engines import ENGINES
from tests.engines.bench import RATE, Bench
from tests.engines.test_every_engine import NAMES
from tests.sound import db, rms

CONSTANT = 0.1 * 2**0.5  # the level of ADsynth's `constant` wave
STEADY = {"morph": {"speed": 0}}  # its recordings have attacks of their own


def onset(name, delay_frames=0, hz=220, quanta=8, **settings):
    layer = ENGINES[NAMES.index(name)](
        engine=name, **{"amp_envelope": {"attack_s": 0}, **STEADY.get(name, {}), **settings}
    )
    bench = Bench(layer)
    bench.start(hz=hz, velocity=1, delay_frames=delay_frames)
    return bench.render(quanta)[:, 0]


@pytest.mark.parametrize("delay_frames", [0, 1, 37, 63])
@pytest.mark.parametrize("name", NAMES)
def test_the_first_frames_are_as_strong_as_the_later_ones(name, delay_frames):
    """On a key so high that a few frames hold a whole period. The fade-in that is asked for is skipped."""
    audio = onset(name, delay_frames, hz=3000, fade_in_s=0.01, instant_onset=True)
    assert not audio[:delay_frames].any()
    assert db(rms(audio[delay_frames:][:30]) / rms(audio[256:])) > -2.5


@pytest.mark.parametrize("name", NAMES)
def test_it_changes_nothing_after_the_start(name):
    soft, instant = (onset(name, fade_in_s=0.001, instant_onset=each) for each in (False, True))
    assert rms(soft[:20]) < rms(instant[:20])
    np.testing.assert_allclose(instant[256:], soft[256:], atol=1e-5)


@pytest.mark.parametrize("delay_frames", [0, 37])
@pytest.mark.parametrize("voice", [{}, {"fade_in_s": 0.01}, {"delay_s": 128 / RATE}], ids=str)
def test_a_constant_is_an_exact_step(voice, delay_frames):
    audio = onset("add", delay_frames, voices=[{"wave": "constant", **voice}], instant_onset=True)
    start = delay_frames + round(voice.get("delay_s", 0) * RATE)
    np.testing.assert_allclose(audio, CONSTANT * (np.arange(len(audio)) >= start), atol=1e-6)


def test_without_it_the_ramps_stay():
    delayed = onset("add", voices=[{"wave": "constant", "delay_s": 128 / RATE}], fade_in_s=0)
    np.testing.assert_allclose(delayed[128:192], CONSTANT * np.arange(64) / 64, atol=1e-6)
    assert onset("add", voices=[{"wave": "constant"}])[22] == pytest.approx(CONSTANT / 2, rel=0.01)
    morphed = onset("morph", hz=3000, fade_in_s=0)
    assert db(rms(morphed[:30]) / rms(morphed[256:])) < -12


def test_an_envelopes_attack_still_counts():
    envelope = {"attack_s": 0.1}
    assert onset("add", voices=[{"wave": "constant"}], amp_envelope=envelope, instant_onset=True).max() < CONSTANT / 5


@pytest.mark.parametrize(("is_instant", "expected_frame"), [(False, 88), (True, 0)])
def test_the_sampler_starts_on_the_recordings_onset(is_instant, expected_frame, tmp_path):
    burst = np.concatenate([np.zeros(1000), 0.5 * np.cos(np.arange(4000) / 3) * np.linspace(1, 0, 4000)])
    soundfile.write(tmp_path / "burst.wav", burst, RATE, "FLOAT")
    audio = onset("sample", file=str(tmp_path / "burst.wav"), pitched=False, instant_onset=is_instant)
    assert np.argmax(abs(audio) > 0.4 * abs(audio).max()) == expected_frame
