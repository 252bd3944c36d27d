"""Formants that move: sweeps, vowels, and routes."""

from typing import get_args

import numpy as np
import pytest
from mido import Message
from scipy import signal

from engines.formant.vowels import VOWEL_NAMES, VoiceType
from engines.formant.waves import Carrier, Modulator
from synth import SynthError
from tests.engines.formant.listening import assert_same_shape, centre_hz, fixed, harmonic_levels, steady, stray_db
from tests.sound import RATE, band_rms, control, db, on, play, rms, synth_with


def stops(*centres_hz, bandwidth_hz=100):
    """A sequence of vowels with one formant each."""
    own = [{"name": f"at-{hz}", "formants": [{"hz": hz, "bandwidth_hz": bandwidth_hz}]} for hz in centres_hz]
    return {"own_vowels": own, "vowels": [each["name"] for each in own]}


def around(audio, time_s, length_s=0.04):
    return audio[round((time_s - length_s / 2) * RATE) : round((time_s + length_s / 2) * RATE)]


@pytest.mark.parametrize("modulator", get_args(Modulator))
@pytest.mark.parametrize("carrier", get_args(Carrier))
def test_a_sweep_stays_harmonic_and_steady_and_has_no_clicks(carrier, modulator):
    layer = fixed(200, **stops(500, 2500, bandwidth_hz=300), vowels_per_s=1, carrier=carrier, modulator=modulator)
    audio = steady(layer, 0.8)
    assert centre_hz(around(audio, 0.7)) - centre_hz(around(audio, 0.1)) == pytest.approx(1200, abs=30)
    assert stray_db(audio, 200, within_hz=50) < -40
    assert db(band_rms(audio, 9000, 24000) / rms(audio)) < -80  # where only a click would reach
    assert np.abs(db(np.sqrt(np.mean(audio[:, 0].reshape(-1, 960) ** 2, axis=1)) / 0.1)).max() < 0.3


@pytest.mark.parametrize(
    ("key", "value"),
    [("formants.0.hz", 400), ("formants.0.bandwidth_hz", 0), ("formants.0.gain_db", -30), ("shift_semitones", -12)],
)
def test_a_knob_that_jumps_makes_no_click(key, value):
    synth = synth_with(fixed(110, formants=[{"hz": 900, "bandwidth_hz": 150}]))
    synth.send(on(60))
    before = synth.render(0.203)
    synth.set(f"parts.0.layers.0.{key}", value)
    after = synth.render(0.2)
    treble = signal.sosfilt(signal.butter(8, 6000, "high", fs=RATE, output="sos"), np.vstack([before, after])[:, 0])
    assert db(np.abs(treble[4800:]).max() / np.abs(before).max()) < -60
    assert np.abs(harmonic_levels(after, 110, 20) - harmonic_levels(before, 110, 20)).max() > 0.02


def test_formants_stay_where_they_are_while_the_pitch_slides():
    slide = {"start_cents": -1200, "attack_s": 1}
    audio = play(fixed(200, formants=[{"hz": 2000, "bandwidth_hz": 600}], pitch_envelope=slide))
    assert [centre_hz(around(audio, at, 0.1)) for at in (0.1, 0.4, 0.8)] == pytest.approx([2000] * 3, abs=15)


@pytest.mark.parametrize(
    ("course", "centres_hz"),
    [
        ({"position": 0.25}, [1500, 1500, 1500]),
        ({"vowels_per_s": 2}, [1500, 3000, 4000]),
        ({"vowels_per_s": 2, "loop": True}, [1500, 3000, 2500]),
        ({"vowels_per_s": -2, "position": 1}, [3000, 1500, 1000]),
        ({"vowels_per_s": -2, "loop": True}, [2500, 3000, 1500]),
    ],
)
def test_a_note_travels_along_the_sequence(course, centres_hz):
    audio = play(fixed(100, **stops(1000, 2000, 4000, bandwidth_hz=500), glide_s=0, **course), seconds=1.3)
    assert [centre_hz(around(audio, at)) for at in (0.25, 0.75, 1.25)] == pytest.approx(centres_hz, abs=50)


def test_glide_is_a_time_constant():
    synth = synth_with(fixed(100, **stops(1000, 2000, bandwidth_hz=400), glide_s=0.3))
    synth.send(on(60))
    synth.render(0.1)
    synth.set("parts.0.layers.0.position", 1.0)
    assert centre_hz(around(synth.render(0.4), 0.3)) == pytest.approx(2000 - 1000 / np.e, abs=15)


@pytest.mark.parametrize(
    ("target", "amount"),
    [
        ("own_vowels.0.formants.0.hz", 500),
        ("own_vowels.0.formants.0.bandwidth_hz", 600),
        ("own_vowels.0.formants.0.gain_db", -10),
        ("position", 1),
        ("shift_semitones", 7),
        ("noise", 0.5),
    ],
)
def test_each_note_has_its_own(target, amount):
    """Two notes together are the sum of the two alone, although a route sets them apart."""

    def played(*messages, amount=amount):
        route = {"source": "pressure", "target": f"layers.0.{target}", "amount": amount}
        synth = synth_with({"engine": "formant", **stops(1000, 2000)}, modulation=[route])
        for message in messages:
            synth.send(message)
        return synth.render(0.2)

    pressed = on(50), Message("polytouch", note=50, value=127)
    assert rms(played(*pressed) - played(*pressed, amount=0)) > 0.03
    assert rms(played(*pressed, on(57)) - played(*pressed) - played(on(57))) < 0.001


def test_the_bandwidth_controller_widens_the_formants():
    def skirt_db(value):
        synth = synth_with(fixed(100, formants=[{"hz": 2000, "bandwidth_hz": 300}]))
        synth.send(control(75, value))
        synth.send(on(60))
        levels = harmonic_levels(synth.render(0.3), 100, 30)
        return db(levels[22] / levels[19])

    assert skirt_db(32) + 1 < skirt_db(64) < skirt_db(96) - 1


@pytest.mark.parametrize(("vowel", "first_hz", "second_hz"), [("a", 730, 1090), ("e", 500, 1840), ("i", 280, 2250)])
def test_named_vowels_have_their_two_lowest_peaks(vowel, first_hz, second_hz):
    levels = harmonic_levels(steady(fixed(25, vowels=[vowel]), 1), 25, 200)
    peaks_hz = 25 * (2 + np.flatnonzero((levels[1:-1] > levels[:-2]) & (levels[1:-1] > levels[2:])))
    assert peaks_hz[peaks_hz > 150][:2] == pytest.approx([first_hz, second_hz], abs=25)


def test_smaller_voices_have_higher_formants_and_all_vowels_differ():
    def levels_db(vowel, voice="tenor"):
        return db(harmonic_levels(steady(fixed(50, vowels=[vowel], voice=voice), 0.3), 50, 70))

    assert (np.diff([levels_db("a", voice).argmax() for voice in get_args(VoiceType)]) > 0).all()
    shapes = [levels_db(vowel) for vowel in VOWEL_NAMES]
    assert min(rms(one - other) for at, one in enumerate(shapes) for other in shapes[:at]) > 3


def test_formants_that_a_vowel_lacks_fade_out():
    own = [{"name": "A", "formants": [{"hz": 500}, {"hz": 3000}]}, {"name": "hum", "formants": [{"hz": 500}]}]
    audio = steady(fixed(100, own_vowels=own, vowels=["a", "Hum"], position=0.75))
    assert_same_shape(harmonic_levels(audio, 100, 40)[[4, 29]], [1, 0.25])


def test_an_unknown_vowel_is_refused_with_the_names_that_exist():
    with pytest.raises(SynthError, match=r"vowels\.1 must be one of a, e, i, o, u, .*, hum, not 'ah'"):
        synth_with({"engine": "formant", "vowels": ["a", "ah"], "own_vowels": [{"name": "hum"}]})
