import mido
import numpy as np
import pytest

from synth import EffectChain, Synth, SynthError, SynthWarning, apply_effects
from synth.fx.description import TYPES
from tests.effects.bench import RATE, impulse, level_db, noise, sine

ECHO = "echo delay_s=0.1 feedback=0.5 mix=0.5 damping_hz=none"


def test_a_chain_sounds_as_it_does_in_an_instrument():
    effects = [
        {"type": "eq", "mix": 0.6},
        {"type": "chorus", "route": "dry_out", "randomness": 0.5},
        {"type": "echo", "sync": "1/16", "gain_db": -3},
        {"type": "reverb", "room": "random", "route": "out"},
        {"type": "phaser"},
    ]

    def played(effects):
        synth = Synth(RATE, seed=5)
        synth.set("parts.0.instrument", {"layers": [{"engine": "add", "pan": 0.4}], "effects": effects})
        synth.set("parts.0.sends", [])
        synth.send(mido.Message("note_on", note=60, velocity=100))
        return synth.render(0.5)

    dry, wet = played([]), played(effects)
    assert level_db(wet - dry) > level_db(dry) - 10
    assert level_db(apply_effects(dry, effects, RATE, tail_s=0, seed=5) - wet) < level_db(wet) - 80


@pytest.mark.parametrize("rate", [8000, 384000])
@pytest.mark.parametrize("kind", TYPES)
def test_every_effect_is_about_as_loud_at_the_ends_of_the_range_of_rates(kind, rate):
    def level_at(rate):
        chord = sum(sine(hz, 0.5, rate, 0.05) for hz in (110, 277, 415, 660, 1244))
        return level_db(apply_effects(np.stack([chord, chord], axis=1), kind, rate, tail_s=0))

    assert level_at(rate) == pytest.approx(level_at(RATE), abs=2)


@pytest.mark.parametrize("shape", [(), (1,), (2,), (3,), (6,)])
def test_blocks_of_any_size_give_exactly_what_one_call_does(shape):
    audio = np.random.default_rng(1).normal(0, 0.1, (5001, *shape)).astype(np.float32)
    before, effects = audio.copy(), "chorus reverb time_s=0.2"
    whole, chain = apply_effects(audio, effects, RATE), EffectChain(effects, RATE)
    assert (whole.dtype, whole.shape[1:]) == (np.float32, shape)
    for _ in range(2):  # it is as new after `finish`
        blocks = [chain.process(block) for block in np.split(audio, [128, 128, 129, 200, 4000])]
        assert len(blocks[0]) == 128
        assert np.array_equal(np.concatenate([*blocks, chain.finish()]), whole)
    assert np.array_equal(audio, before)


def test_echoes_ring_out_across_their_silences_and_end_with_the_last():
    wet = apply_effects(impulse(0.001), ECHO, RATE)
    assert wet[::4800] == pytest.approx([0.5, *0.5 ** np.arange(1, 19)])
    assert len(wet) == 18 * 4800 + 1


@pytest.mark.parametrize(
    ("effects", "tail_s", "frames"),
    [("eq distortion chorus", None, 1000), ("reverb bypass=on", None, 1000), (ECHO, 0, 1000), ("eq", 0.5, 25000)],
)
def test_the_length_stays_without_a_tail_or_is_as_asked(effects, tail_s, frames):
    assert len(apply_effects(noise(1)[0, :1000], effects, RATE, tail_s=tail_s)) == frames


def test_a_tail_that_is_cut_off_fades_and_an_endless_one_is_told_of():
    wet = apply_effects(noise(0.1).T, "reverb time_s=20", RATE, tail_s=0.5)
    assert level_db(wet[-20:]) < level_db(wet[-5000:-3000]) - 60
    with pytest.warns(SynthWarning, match="still sounds after 120 s"):
        assert 120.9 < len(apply_effects(sine(100, 1, 8000), "echo feedback=0.995", 8000)) / 8000 <= 121


@pytest.mark.parametrize(
    ("channels", "partners"),
    [(2, [0, 0]), (3, [0, 0, 2]), (5, [0, 0, 2, 3, 3]), (6, [0, 0, 2, 3, 4, 4]), (9, range(9))],
)
def test_left_and_right_share_a_room_and_other_channels_keep_to_themselves(channels, partners):
    for channel in range(channels):
        audio = np.outer(impulse(0.1), np.eye(channels)[channel])
        wet = apply_effects(audio, "reverb mix=1", RATE, tail_s=0)
        assert list(wet.any(axis=0)) == [partner == partners[channel] for partner in partners]


def test_synced_effects_follow_the_tempo():
    assert apply_effects(impulse(0.01), "echo sync=1/4 mix=1 damping_hz=none", RATE, tempo_bpm=90).argmax() == 32000


def test_integers_are_scaled_and_nothing_gives_nothing():
    for kind in (np.int16, np.int32):
        assert list(apply_effects(np.array([np.iinfo(kind).min, 0], kind), [], RATE)) == [-1, 0]
    assert apply_effects(np.empty((0, 2)), "reverb", RATE).shape == (0, 2)


def test_a_sound_that_overflows_is_silenced_with_a_warning():
    with pytest.warns(SynthWarning, match="beyond all bounds"):
        assert np.isfinite(apply_effects(np.full(200, 1e37), "eq gain_db=60", RATE)).all()


@pytest.mark.parametrize(
    ("audio", "options", "reason"),
    [
        (np.zeros((2, 1000)), {}, "audio.T"),
        (np.zeros((2, 2, 2)), {}, "shape"),
        (np.zeros((9, 0)), {}, "1 to 64 channels"),
        ([[0.0], [0.0, 1.0]], {}, "shape"),
        ("voice.wav", {}, "array of floats"),
        ([0, 0, np.nan], {}, "frame 2 .* NaN"),
        ([1e300], {}, "frame 0 .* infinite"),
        ([0.0], {"sample_rate": 44.1}, "sample_rate: must be a whole number from 8000 to 384000"),
        ([0.0], {"tail_s": -1}, "tail_s"),
        ([0.0], {"tempo_bpm": np.nan}, "tempo_bpm"),
    ],
)
def test_bad_input_is_explained(audio, options, reason):
    with pytest.raises(SynthError, match=reason):
        apply_effects(audio, "echo", **{"sample_rate": RATE} | options)


def test_a_chain_keeps_its_channels_until_it_is_reset():
    chain = EffectChain("echo", RATE)
    chain.process(np.ones((64, 2)))
    with pytest.raises(SynthError, match="other channels"):
        chain.process(np.zeros((64, 3)))
    chain.reset()
    assert not chain.process(np.zeros((RATE, 3))).any()
