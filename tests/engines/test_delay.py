"""A note that starts later, in another slot or inside a quantum, is the same audio later."""

import numpy as np
import pytest

from dsp.quantum import QUANTUM
from engines import ENGINES
from tests.engines.bench import Bench
from tests.engines.test_every_engine import MOVING, NAMES


def layer_of(name, **settings):
    return ENGINES[NAMES.index(name)](engine=name, **MOVING, amp_envelope={"release_s": 0.01}, **settings)


def performed(layer, later_frames=0, slot=0, ending="is_released", period_s=0):
    bench = Bench(layer, period_s=period_s)
    before = bench.render(later_frames // QUANTUM)
    bench.start(slot, delay_frames=later_frames % QUANTUM)
    held = bench.render(30)
    bench.notes[ending][slot] = ending == "is_released"
    audio = np.concatenate([before, held, bench.render(30)])
    assert not bench.notes["layers"].any()
    return audio


@pytest.mark.parametrize("period_s", [0, 256 / 44100])
@pytest.mark.parametrize("ending", ["is_released", "fade"])
@pytest.mark.parametrize("name", NAMES)
def test_a_later_note_is_the_same_audio_later(name, ending, period_s):
    layer = layer_of(name)
    prompt = performed(layer, ending=ending, period_s=period_s)
    assert prompt.any()
    for frames, slot in ((1, 0), (63, 3), (64, 5), (1001, 14)):
        late = performed(layer, frames, slot, ending, period_s)
        assert not late[:frames].any()
        np.testing.assert_allclose(late[frames:], prompt[: len(late) - frames], atol=1e-5 * abs(prompt).max())


def test_each_note_keeps_its_own_delay():
    layer, delays = layer_of("modal"), (0, 17, 40)

    def chord(velocities):
        bench = Bench(layer)
        for slot, (delay, velocity) in enumerate(zip(delays, velocities, strict=True)):
            bench.start(slot, delay_frames=delay, velocity=velocity)
        return bench.render(10)

    alone = [chord(velocities) for velocities in np.eye(3)]
    assert [
        np.flatnonzero(abs(each[:, 0]) > 1e-8)[0] - delay < 4 for each, delay in zip(alone, delays, strict=True)
    ] == [True] * 3
    np.testing.assert_allclose(chord((1, 1, 1)), sum(alone), atol=1e-6)


def test_a_note_that_was_cut_off_leaves_nothing_for_the_next():
    bench = Bench(layer_of("add"))
    bench.start(delay_frames=40)
    bench.render(10)
    bench.start(delay_frames=30)
    assert not bench.render(1)[:30].any()
