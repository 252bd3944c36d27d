"""Any two or three routes sound as their values set directly would, on every engine and effect."""

import random

import numpy as np
import pytest

from dsp.live_numbers import live_numbers
from effects import EFFECTS
from synth import Synth
from synth.model.instrument import Instrument
from synth.model.modulation import Route, target_at, with_value
from tests.effects.test_live_numbers import starting_points
from tests.engines.test_every_engine import NAMES
from tests.engines.test_live_numbers import layers_of
from tests.sound import control, off, on

RATE = 16000
HEARD_DRAWS = 16  # that change the sound; some numbers play no part with the choices beside them
SOURCES = ("wheel", "velocity", "knob")  # all stand at 1


def drawn_route(instrument, path, rng):
    """Anywhere in the target's range or, sometimes, beyond it."""
    value, low, high = target_at(instrument, path)
    if rng.random() < 0.3:
        return Route(source=rng.choice(SOURCES), target=path, octaves=rng.randrange(-4, 5))
    amount = (rng.choice([low, high]) - value) * rng.choice([1.2, rng.random(), rng.random() ** 6])
    return Route(source=rng.choice(SOURCES), target=path, amount=float(np.float32(np.clip(amount, -1e6, 1e6))))


def set_directly(instrument, routes):
    for path in {route.target for route in routes}:
        value, low, high = target_at(instrument, path)
        own = [route for route in routes if route.target == path]
        moved = (float(np.float32(value)) + sum(each.amount for each in own)) * 2 ** sum(each.octaves for each in own)
        instrument = with_value(instrument, path.split("."), min(max(moved, low), high))
    return instrument


def played(synth, instrument):
    synth.set("parts.0.instrument", instrument)
    synth.reset()
    for frame, message in ((0, control(1, 127)), (0, on(57)), (500, on(64)), (3000, off(57)), (3000, off(64))):
        synth.send(message, frame)
    return synth.render_frames(6000)


def check_groups(instruments, key, rng):
    synth, heard = Synth(RATE, seed=1), 0
    for draw in range(10 * HEARD_DRAWS):
        instrument = instruments[draw % len(instruments)]
        paths = [path for path in live_numbers(instrument) if path.startswith(key)]
        routes = tuple(drawn_route(instrument, path, rng) for path in rng.choices(paths, k=2 + draw % 2))
        direct = played(synth, set_directly(instrument, routes))
        routed = played(synth, instrument.model_copy(update={"modulation": routes}))
        assert np.abs(routed - direct).max() <= 1e-3 * np.abs(direct).max(), routes
        heard += not np.array_equal(direct, played(synth, instrument))
        if heard == HEARD_DRAWS:
            return
    pytest.fail("too few routes were heard")


@pytest.mark.parametrize("name", NAMES)
def test_on_an_engine(name):
    instruments = [Instrument(layers=[layer], macros=[{"name": "knob", "value": 1}]) for layer in layers_of(name)]
    check_groups(instruments, "layers", random.Random(name))


@pytest.mark.parametrize("model", EFFECTS, ids=lambda model: model.__name__)
def test_on_an_effect(model):
    rng, saw = random.Random(model.__name__), {"engine": "add", "voices": [{"wave": "saw"}]}
    effects = [effect for effect in starting_points(model, rng) if not effect.bypass]
    instruments = [Instrument(layers=[saw], effects=[each], macros=[{"name": "knob", "value": 1}]) for each in effects]
    check_groups(instruments, "effects", rng)
