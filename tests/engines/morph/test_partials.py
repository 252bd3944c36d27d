"""One recording: its sines, their gains, its noise and its course in time."""

import numpy as np
import pytest
from mido import Message
from scipy.signal import hilbert

from tests.engines.morph.made_up import RANKS, SAW_DB, colour_db, harmonics_db, note
from tests.sound import RATE, band_rms, cents, click, db, hz_of, on, pitch_hz, play, rms, synth_with


@pytest.mark.parametrize("rate", [22050, 48000, 192000])
def test_partials_have_their_levels_and_nothing_lies_between_them(layer, rate):
    audio = play(layer(note()), key=57, rate=rate)[rate // 10 :]
    levels_db = harmonics_db(audio, 220, 32, rate)
    assert levels_db - levels_db[0] == pytest.approx(SAW_DB, abs=0.2)
    assert abs(cents(pitch_hz(audio, rate), 220)) < 0.05
    between = [band_rms(audio, 220 * rank + 20, 220 * rank + 200, rate) for rank in range(32)]
    assert db(rms(between) / rms(audio)) < -100


def test_the_phase_is_the_integral_of_a_moving_pitch(layer):
    """That is what McAulay and Quatieri's cubic gives, when it meets the phases of such a glide."""
    sine = layer(note([0], key=81, seconds=1.2, cents=lambda time_s: 100 * np.sin(2 * np.pi * 6 * time_s)))
    audio = play(sine | {"partials": 1}, key=81, seconds=0.9)[:, 0]
    heard = hilbert(audio * (window := np.kaiser(len(audio), 12)))[RATE // 4 : -RATE // 4]
    ideal = 2 * np.pi * np.cumsum(880 * 2 ** (np.sin(2 * np.pi * 6 * np.arange(len(audio)) / RATE) / 12)) / RATE
    # Straight lines between frames 10 ms apart take 1.2 % off this vibrato, whose phase swings by 8.5 radians.
    assert np.std(np.unwrap(np.angle(heard)) - ideal[RATE // 4 : -RATE // 4]) < 0.1
    assert np.ptp(db(np.abs(heard) / window[RATE // 4 : -RATE // 4])) < 0.02
    assert db(band_rms(audio, 1400, 24000) / rms(audio)) < -75


def test_a_bend_makes_no_click(layer):
    synth = synth_with(layer(note([0]), partials=1))
    synth.send(on(57))
    parts = [synth.render(0.1)[RATE // 20 :]]
    for pitch in (8191, -8192, 4000):
        synth.send(Message("pitchwheel", pitch=pitch))
        parts.append(synth.render(0.05))
    assert click(np.concatenate(parts)) < 2e-4 * np.abs(parts[0]).max()  # a jump of -80 dB would show


def test_partials_stop_below_half_the_rate(layer):
    audio = play(layer(note(0 * RANKS), keep_formants=0), key=100, rate=22050)[2205:]
    harmonics = [band_rms(audio, rank * hz_of(100) - 20, rank * hz_of(100) + 20, 22050) for rank in range(1, 5)]
    assert np.linalg.norm(harmonics) == pytest.approx(band_rms(audio, 0, 11025, 22050), rel=1e-6)


def test_each_harmonic_has_a_gain_which_moves_while_the_note_sounds(layer):
    synth = synth_with(layer(note()))
    synth.send(on(57))
    before = synth.render(0.4)[RATE // 10 :]
    synth.set("parts.0.layers.0.harmonics", [1, 0.5, 0, 2])
    after = synth.render(0.4)
    gains = 10 ** ((harmonics_db(after[RATE // 10 :], 220, 6) - harmonics_db(before, 220, 6)) / 20)
    assert gains == pytest.approx([1, 0.5, 0, 2, 1, 1], abs=0.01)


def test_partials_limits_their_number(layer):
    levels_db = colour_db(layer(note(), partials=5), count=8)
    assert levels_db[:5] == pytest.approx(SAW_DB[:5], abs=0.2) and levels_db[5:].max() < -100


@pytest.mark.parametrize("amount", [0, 1, 2])
def test_inharmonicity_scales_a_strings_stretch(layer, amount):
    tenth = layer(note(stiffness=4e-4), inharmonicity=amount, harmonics=[0] * 9 + [1], partials=10)
    assert cents(pitch_hz(play(tenth, key=57)), 2200) == pytest.approx(amount * 33.6, abs=0.2)


@pytest.mark.parametrize("amount", [0, 1, 2])
def test_pitch_movement_scales_the_recordings_own(layer, amount):
    sharp = layer(note(cents=lambda time_s: 20 + 0 * time_s), pitch_movement=amount)
    assert cents(pitch_hz(play(sharp, key=57)), 220) == pytest.approx(amount * 20, abs=0.1)


@pytest.mark.parametrize("gain", [1, 4])
def test_noise_has_its_recorded_level(layer, gain):
    audio = play(layer(note([0], noise_db=-50), noise=gain, partials=1), key=57, seconds=2)
    assert db(band_rms(audio, 300, 24000) / band_rms(audio, 200, 240)) == pytest.approx(-36.5 + db(gain), abs=0.5)


def levels_db(audio, span_s=0.05):
    return db(audio[:, 0].reshape(-1, round(span_s * RATE)).std(axis=1))


@pytest.mark.parametrize(
    ("settings", "key", "db_per_s"), [({}, 57, 20), ({"speed": 2}, 57, 40), ({"stretch": 1}, 69, 40), ({}, 69, 20)]
)
def test_a_note_without_a_loop_dies_at_its_own_pace_also_past_its_end(layer, settings, key, db_per_s):
    audio = play(layer(note(course_db=lambda time_s: -20 * time_s, loop_s=None), **settings), key=key, seconds=1.5)
    assert -np.diff(levels_db(audio, 0.1)[1:]) * 10 == pytest.approx(db_per_s, abs=2)


def test_a_loop_holds_for_ever_without_a_click_though_its_ends_differ(layer):
    swelling = note([0], seconds=1, course_db=lambda time_s: 10 * time_s, cents=lambda time_s: 60 * time_s)
    swelling[1]["loop_s"] = [0.5, 1]
    audio = play(layer(swelling, partials=1), key=57, seconds=20)[RATE // 2 :]
    laps_db = levels_db(audio).reshape(-1, 10)
    assert np.ptp(laps_db[0]) > 1.5 and np.abs(laps_db - laps_db[0]).max() < 0.2
    assert click(audio) < 2e-4 * np.abs(audio).max()
