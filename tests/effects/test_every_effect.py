"""What holds for every effect in the registry. The settings to try are derived from the models."""

import random
from typing import Literal, get_args, get_origin

import numpy as np
import pytest

from dsp.live_numbers import structure
from dsp.params import Params
from effects import EFFECTS
from effects.effect import Effect
from tests.effects.bench import RATE, Bench, level_db, noise, sine, wet

pytestmark = pytest.mark.parametrize("model", EFFECTS, ids=lambda model: model.__name__)


def own_fields(model):
    """Without those that the mixer applies."""
    mixers = Effect.model_fields if issubclass(model, Effect) else ()
    return {name: field for name, field in model.model_fields.items() if name not in mixers}


def limits(field):
    return [getattr(limit, name) for limit in field.metadata for name in ("ge", "le") if hasattr(limit, name)]


def group_of(field):
    kinds = (field.annotation, *get_args(field.annotation))
    return next((kind for kind in kinds if type(kind) is type(Params)), None)


def extreme(model, choose):
    """Each number at one end of its range or at its default; any choice, switch and group."""
    settings = {}
    for name, field in own_fields(model).items():
        options = [field.default, *limits(field)]
        if field.annotation is bool:
            options = [False, True]
        elif get_origin(field.annotation) is Literal:
            options = get_args(field.annotation)
        elif (group := group_of(field)) and name != "formant":
            is_list = get_origin(field.annotation) is tuple
            options = [(extreme(group, choose),) if is_list else extreme(group, choose), field.default]
        settings[name] = choose(options)
    return model(**settings)


def live_changes(params):
    """Copies with one live number, at any depth, moved by a good step."""
    for name, field in own_fields(type(params)).items():
        value = getattr(params, name)
        if isinstance(value, Params):
            others = live_changes(value)
        elif isinstance(value, tuple):
            others = ((first, *value[1:]) for first in live_changes(value[0])) if name == "bands" else ()
        elif value is not None and limits(field):
            low, high = limits(field)
            step = value / 2 if low > 0 else min(high / 2, 6)
            others = [value + step if value + step <= high else value - step]
        else:
            others = ()
        for other in others:
            changed = params.model_copy(update={name: other})
            if structure(changed) == structure(params):
                yield changed


def chord(time_s, rate=RATE):
    return sum(sine(hz, time_s, rate, level=0.08) for hz in (220, 331, 587, 1480))


def test_the_default_is_audible_and_keeps_the_level(model):
    effect, dry = model(), chord(2)
    mixed = (1 - effect.mix) * dry + effect.mix * wet(effect, dry)
    assert level_db(mixed - dry) > level_db(dry) - 20
    assert level_db(mixed) == pytest.approx(level_db(dry), abs=4.5)


@pytest.mark.parametrize("rate", [16000, 22050, 192000])
def test_extremes_stay_finite_and_silence_stays_silent(model, rate):
    choose = random.Random(rate).choice
    loud = np.concatenate([noise(0.1, rate, level=1), np.ones((2, rate // 10)), np.zeros((2, rate // 10))], axis=1)
    for _ in range(40):
        effect = extreme(model, choose)
        bench = Bench(effect, rate)
        assert not bench.run(np.zeros(1024)).any(), effect
        assert abs(bench.run(loud)).max() < 1e13, effect  # some ranges allow 200 dB of gain


def test_the_tail_ends_and_has_no_longer_gap_than_it_says(model):
    bench = Bench(model())
    bench.run(noise(0.004))
    sounding = np.flatnonzero(abs(bench.run(np.zeros(8 * RATE))).max(axis=0) > 3e-6)
    assert sounding.size or not model.has_tail
    assert sounding.max(initial=0) < (7 if model.has_tail else 0.3) * RATE
    assert np.diff(sounding, prepend=0).max(initial=0) <= bench.longest_silence_s * RATE


def test_clearing_its_memory_silences_it(model):
    choose = random.Random(1).choice
    for effect in [model(), *(extreme(model, choose) for _ in range(10))]:
        bench = Bench(effect)
        bench.run(noise(0.5))
        bench.clear()
        assert not bench.run(np.zeros(RATE // 2)).any(), effect


def test_sleeping_through_silence_changes_nothing(model):
    effect = model(randomness=0.5) if "randomness" in model.model_fields else model()
    awake, asleep = Bench(effect), Bench(effect)
    awake.run(np.zeros(64 * 3000))
    asleep.sleep(64 * 3000)
    assert level_db(asleep.run(chord(0.5)) - awake.run(chord(0.5))) < -60


@pytest.mark.parametrize("rate", [22050, 48000, 96000, 192000])
def test_it_sounds_the_same_at_every_rate(model, rate):
    def levels_db(rate):
        """Of each channel and each fifth of a second."""
        audio = wet(model(), chord(1, rate), rate)
        return np.array([level_db(part) for channel in audio for part in np.split(channel, 5)]).clip(-60)

    assert levels_db(rate) == pytest.approx(levels_db(44100), abs=1)


def test_it_keeps_its_level_at_the_lowest_rate(model):
    """Of many tones, since delays that are rounded to so few frames move a comb's peaks on and off any single one."""

    def cluster_db(rate):
        return level_db(wet(model(), sum(sine(hz, 1, rate, level=0.015) for hz in np.geomspace(100, 3000, 120)), rate))

    assert cluster_db(16000) == pytest.approx(cluster_db(44100), abs=1)


def test_live_changes_do_not_click(model):
    """The fourth difference is blind to a low sine, but triples any step in it."""
    tone = sine(110, 0.8)[: 64 * 560]
    changes = list(live_changes(model()))
    assert changes
    for changed in changes:
        bench = Bench(model())
        before = bench.run(tone[: 64 * 400])
        bench.change(changed)
        audio = np.concatenate([before[:, -2000:], bench.run(tone[64 * 400 :])], axis=1)
        assert abs(np.diff(audio, 4)).max() < 2e-3, changed.model_dump(exclude_defaults=True)
