"""Every effect follows the numbers that are written into its patch as if it had been prepared with them."""

import random

import numpy as np
import pytest

from dsp.live_numbers import Tags, live_numbers
from dsp.native.setup import Setup
from effects import EFFECTS
from effects.effect import Effect
from effects.presets import presets_of
from tests.effects.bench import Bench, level_db, noise
from tests.effects.test_every_effect import extreme, limits

pytestmark = pytest.mark.parametrize("model", EFFECTS, ids=lambda model: model.__name__)

RATE = 16000
SOUND = noise(0.6, RATE)[:, : 64 * 150]


def starting_points(model, rng):
    """The default, the presets, and settings with other choices, groups and optional numbers."""
    effects = [model(), *(model(preset=name) for name in presets_of(model().type))]
    effects += [extreme(model, rng.choice) for _ in range(6)]
    return [*effects, model(sync="1/16")] if "sync" in model.model_fields else effects


def moved(group, steps, rng):
    """A copy with the number at a path at an end of its range, or between them, or near the low end."""
    step, *rest = steps
    if isinstance(group, tuple):
        return tuple(moved(item, rest, rng) if at == int(step) else item for at, item in enumerate(group))
    if rest:
        return group.model_copy(update={step: moved(getattr(group, step), rest, rng)})
    low, high = limits(type(group).model_fields[step])
    return group.model_copy(update={step: low + (high - low) * rng.choice([0.0, 1.0, rng.random(), rng.random() ** 6])})


def changes(model):
    """Pairs of effects that differ in one, two or three live numbers. Each of the default's also moves alone."""
    rng = random.Random(model.__name__)
    for index, effect in enumerate(starting_points(model, rng)):
        paths = [path for path in live_numbers(effect) if path not in Effect.model_fields or path == "mix"]
        groups = [rng.sample(paths, count) for count in (1, 2, 3)] + [[path] for path in paths if index == 0]
        for group in groups:
            changed = effect
            for path in group:
                changed = moved(changed, path.split("."), rng)
            yield effect, changed


def leaves(array):
    """All numbers of a record but its addresses."""
    for name in array.dtype.names:
        if array[name].dtype.names:
            yield from leaves(array[name])
        elif array[name].dtype != np.int64:
            yield name, array[name].tolist()


def test_preparing_only_copies_live_numbers(model):
    for _, effect in changes(model):
        plain, tagged, tags = Setup(RATE), Setup(RATE), Tags()
        plain.address(effect.patch(plain))
        tagged.address(tags.tagged(effect).patch(tagged))
        tags.resolve(tagged.lent)
        for ours, theirs in zip(tagged.lent, plain.lent, strict=True):
            assert list(leaves(ours)) == list(leaves(theirs)), effect


def test_numbers_written_before_the_first_quantum_give_the_same_bits(model):
    for effect, changed in changes(model):
        written, prepared = Bench(effect, RATE), Bench(changed, RATE)
        written.change(changed)
        audio = written.run(SOUND)
        assert np.isfinite(audio).all(), changed
        assert np.array_equal(audio, prepared.run(SOUND)), changed


def test_numbers_written_while_it_sounds_arrive_and_stay_stable(model):
    for effect, changed in changes(model):
        # A sweep keeps the phase that it has, so both start at the same rate.
        same_rate = {"rate_hz": effect.rate_hz} if "rate_hz" in model.model_fields else {}
        written, prepared = Bench(effect, RATE), Bench(changed.model_copy(update=same_rate), RATE)
        for bench in (written, prepared):
            bench.run(SOUND)
            bench.change(changed)
            assert abs(bench.run(SOUND)).max() < 1e13, changed  # some ranges allow 200 dB of gain
            bench.run(np.zeros(RATE))
            bench.clear()
        audio, expected = written.run(SOUND), prepared.run(SOUND)
        assert level_db(audio - expected) < max(level_db(expected) - 80, -200), (effect, changed)
        assert written.longest_silence_s == prepared.longest_silence_s


def test_numbers_that_never_settle_stay_stable(model):
    for effect, changed in changes(model):
        bench = Bench(effect, RATE)
        for turn, piece in enumerate(np.split(np.tile(SOUND, 2), 20, axis=1)):
            bench.change(changed if turn % 2 else effect)
            assert abs(bench.run(piece)).max() < 1e13, (effect, changed)
