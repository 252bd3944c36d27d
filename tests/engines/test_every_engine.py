"""What holds for every engine in the registry. The settings to try are derived from the models."""

import random
from typing import Literal, get_args, get_origin

import numpy as np
import pytest
from mido import Message
from pydantic import ValidationError

from dsp.params import Params
from effects import EFFECTS
from engines import ENGINES
from synth import Synth
from synth.formats import documents
from synth.model.instrument import Instrument
from tests.sound import RATE, cents, db, hz_of, off, on, pitch_hz, play, rms, synth_with

NAMES = [get_args(engine.model_fields["engine"].annotation)[0] for engine in ENGINES]
NARROW = {"sub": {"bandwidth_cents": 1}, "pad": {"bandwidth_cents": 1}}
MOVING = {
    "amp_lfo": {"depth": 0.3, "start": "random"},
    "pitch_lfo": {"depth_cents": 20},
    "filter": {"cutoff_hz": 900, "q": 3},
    "filter_envelope": {"start_octaves": 2, "attack_s": 0.1},
}
# These would only keep the note from being played, or spend the time on tables.
LEFT_ALONE = ("muted", "keys", "velocities", "tables", "formant", "delay_s")


@pytest.mark.parametrize("rate", [16000, 44100, 48000, 96000])
@pytest.mark.parametrize("name", NAMES)
def test_key_69_is_440_hz(name, rate):
    audio = play({"engine": name, **NARROW.get(name, {})}, rate=rate, seconds=4)
    assert abs(cents(pitch_hz(audio, rate), 440)) < 1


@pytest.mark.parametrize("name", NAMES)
def test_all_engines_are_equally_loud_on_every_key(name):
    """One that dies away under a held key is measured in its first 100 ms."""
    for key in (45, 69, 100):
        audio = play({"engine": name}, key=key, seconds=20)
        has_died = rms(audio[-RATE:]) < 0.01 * rms(audio)
        assert db(rms(audio[: RATE // 10] if has_died else audio) / 0.1) == pytest.approx(0, abs=1.5)


@pytest.mark.parametrize("name", NAMES)
def test_the_wheel_bends_two_semitones(name):
    synth = synth_with({"engine": name, **NARROW.get(name, {})})
    synth.send(on(69))
    synth.send(Message("pitchwheel", pitch=-8192))
    assert abs(cents(pitch_hz(synth.render(3)), hz_of(67))) < 1.5


@pytest.mark.parametrize("name", NAMES)
def test_a_released_note_ends(name):
    synth = synth_with({"engine": name, **MOVING})
    synth.send(on(60))
    assert rms(synth.render(0.3)) > 0.01
    synth.send(off(60))
    assert not synth.render(0.3)[5000:].any()
    assert synth.is_silent


def performed(layer, effects, sizes):
    synth, pieces = synth_with(layer, effects=effects), []
    for message, frames in ((on(50), 1001), (on(66, 80), 3333), (off(50), 70), (on(50), 7000)):
        synth.send(message)
        while frames:
            pieces.append(synth.render_frames(min(frames, next(sizes))))
            frames -= len(pieces[-1])
    return np.concatenate(pieces)


@pytest.mark.parametrize(
    ("name", "effects"),
    [(name, []) for name in NAMES] + [("add", [{"type": each.model_fields["type"].default}]) for each in EFFECTS],
    ids=str,
)
def test_any_slicing_gives_the_same_audio(name, effects):
    layer, chance = {"engine": name, **MOVING}, random.Random(1)
    whole = performed(layer, effects, iter(lambda: 10**6, 0))
    sliced = performed(layer, effects, iter(lambda: chance.choice((1, 7, 63, 64, 65, 300)), 0))
    assert whole.any()
    np.testing.assert_array_equal(whole, sliced)


def extreme(model, chance):
    """Some numbers at an end of their range; any choice, switch and group. What the model refuses is drawn again."""
    while True:
        settings = {}
        for name, field in model.model_fields.items():
            limits = [getattr(limit, end) for limit in field.metadata for end in ("ge", "le") if hasattr(limit, end)]
            kinds = (field.annotation, *get_args(field.annotation))
            group = next((kind for kind in kinds if type(kind) is type(Params)), None)
            if name in LEFT_ALONE or chance.random() < 0.6:
                continue
            if limits:
                settings[name] = chance.choice(limits)
            elif field.annotation is bool:
                settings[name] = not field.default
            elif get_origin(field.annotation) is Literal:
                settings[name] = chance.choice(get_args(field.annotation))
            elif group:
                is_list = get_origin(field.annotation) is tuple
                settings[name] = [extreme(group, chance) for _ in range(2)] if is_list else extreme(group, chance)
        try:
            return model(**settings)
        except ValidationError:
            continue


@pytest.mark.parametrize("rate", [16000, 22050, 192000])
@pytest.mark.parametrize("engine", ENGINES, ids=NAMES)
def test_extreme_settings_stay_finite_and_can_be_saved(engine, rate, tmp_path):
    chance, synth = random.Random(rate), Synth(rate, seed=1)
    for _ in range(25):
        instrument = Instrument(layers=[extreme(engine, chance)])
        documents.write(instrument, tmp_path / "extreme.yaml")
        assert documents.read(tmp_path / "extreme.yaml") == instrument
        synth.send(Message("control_change", control=120))
        synth.load(tmp_path / "extreme.yaml")
        for key, velocity in ((0, 127), (64, 1), (127, 127)):
            synth.send(on(key, velocity))
        synth.send(Message("pitchwheel", pitch=chance.choice((-8192, 8191))))
        synth.render(0.1)
        assert synth.core.faults == 0, documents.as_yaml(instrument)
