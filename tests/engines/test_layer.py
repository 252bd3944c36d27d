"""What the engines share, heard through a high sine, whose level can be read off its peaks."""

import numpy as np
import pytest
from scipy.signal import hilbert

from tests.sound import RATE, band_rms, cents, db, hz_of, off, on, pitch_hz, play, rms, synth_with

PEAK = 0.1 * 2**0.5


def sine(**settings):
    return {"engine": "add", "key_tracking": 0, "reference_hz": 4000, **settings}


def gains(audio):
    return np.abs(hilbert(audio[:, 0])) / PEAK


def at(curve, *times_s, rate=RATE):
    return [curve[round(time_s * rate)] for time_s in times_s]


def note(layer, held_s, tail_s, key=69, **settings):
    synth = synth_with(layer, **settings)
    synth.send(on(key))
    held = synth.render(held_s)
    synth.send(off(key))
    return np.concatenate([held, synth.render(tail_s)])


def length_s(audio, rate=RATE):
    return np.flatnonzero(audio[:, 0])[-1] / rate


@pytest.mark.parametrize("rate", [22050, 48000, 192000])
@pytest.mark.parametrize("control_period_s", [0.001, 256 / 44100])
def test_adsr_keeps_its_times_and_levels(rate, control_period_s):
    envelope = {"attack_s": 0.4, "decay_s": 0.4, "sustain": 0.5, "release_s": 0.4, "curve": "linear"}
    audio = note(sine(amp_envelope=envelope), 1, 0.6, rate=rate, control_period_s=control_period_s)
    assert at(gains(audio), 0.2, 0.4, 0.6, 0.9, 1.2, rate=rate) == pytest.approx([0.5, 1, 0.75, 0.5, 0.25], abs=0.015)
    assert length_s(audio, rate) == pytest.approx(1.4, abs=0.01)


def test_an_exponential_envelope_rises_straight_and_falls_in_decibels():
    audio = note(sine(amp_envelope={"attack_s": 0.2, "release_s": 1}), 0.5, 1.2)
    expected = [0.5, (10**-0.5 - 0.01) / 0.99, (0.1 - 0.01) / 0.99]
    assert at(gains(audio), 0.1, 0.75, 1.0) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize(("key", "release_s"), [(57, 0.8), (69, 0.4), (81, 0.2)])
def test_stretch_halves_times_with_each_octave(key, release_s):
    audio = note(sine(amp_envelope={"release_s": 0.4, "stretch": 1}), 0.1, 1, key=key)
    assert length_s(audio) == pytest.approx(0.1 + release_s, abs=0.005)


@pytest.mark.parametrize(("is_forced", "end_s"), [(True, 0.2), (False, 0.7)])
def test_an_unforced_release_first_finishes_attack_and_decay(is_forced, end_s):
    envelope = {"attack_s": 0.3, "decay_s": 0.3, "release_s": 0.1, "forced_release": is_forced}
    assert length_s(note(sine(amp_envelope=envelope), 0.1, 1)) == pytest.approx(end_s, abs=0.005)


def test_a_free_envelope_loops_while_the_key_is_down():
    points = [[0, 0], [0.1, 1], [0.1, 0.2], [0.1, 0]]
    audio = note(sine(amp_envelope={"points": points, "sustain_point": 2, "loop": True, "curve": "linear"}), 0.7, 0.3)
    assert at(gains(audio), 0.1, 0.2, 0.3, 0.4, 0.5) == pytest.approx([1, 0.2, 1, 0.2, 1], abs=0.05)
    assert length_s(audio) == pytest.approx(0.8, abs=0.005)


def test_a_note_that_has_decayed_to_nothing_is_freed_though_held():
    synth = synth_with(sine(amp_envelope={"decay_s": 0.1, "sustain": 0}))
    synth.send(on(60))
    synth.render(0.2)
    assert synth.is_silent


def test_a_head_start_skips_into_the_attack():
    envelope = {"attack_s": 0.1, "head_start_s": 0.02}
    assert at(gains(play(sine(amp_envelope=envelope))), 0.03) == pytest.approx([0.5], abs=0.01)


@pytest.mark.parametrize(
    ("shape", "wave"),
    [
        ("sine", [0.707, 0.707, -0.707, -0.707]),
        ("triangle", [0.5, 0.5, -0.5, -0.5]),
        ("square", [-1, -1, 1, 1]),
        ("ramp_up", [-0.75, -0.25, 0.25, 0.75]),
        ("ramp_down", [0.75, 0.25, -0.25, -0.75]),
        ("decay", [0.375, -0.350, -0.692, -0.855]),
        ("fast_decay", [-0.157, -0.850, -0.973, -0.995]),
    ],
)
def test_lfo_shapes(shape, wave):
    curve = gains(play(sine(amp_lfo={"rate_hz": 1, "depth": 0.8, "shape": shape})))
    assert at(curve, 1 / 8, 3 / 8, 5 / 8, 7 / 8) == pytest.approx([0.6 + 0.4 * each for each in wave], abs=0.01)


def test_a_random_lfo_holds_two_values_a_cycle():
    curve = gains(play(sine(amp_lfo={"rate_hz": 2, "depth": 1, "shape": "random"})))
    early, late = at(curve, 0.05, 0.3, 0.55, 0.8), at(curve, 0.2, 0.45, 0.7, 0.95)
    assert early == pytest.approx(late, abs=0.01)
    assert np.ptp(early) > 0.1


def test_an_lfo_waits_then_swells():
    lfo = {"rate_hz": 5, "depth": 1, "delay_s": 0.2, "fade_in_s": 0.5}
    assert at(gains(play(sine(amp_lfo=lfo))), 0.15, 0.45, 0.85) == pytest.approx([0.5, 0.625, 1], abs=0.01)


def test_a_free_lfo_keeps_time_between_notes():
    synth = synth_with(sine(amp_lfo={"rate_hz": 1, "depth": 1, "start": "free"}))
    synth.render(0.5)
    synth.send(on(60))
    assert at(gains(synth.render(1)), 0.25, 0.75) == pytest.approx([0, 1], abs=0.01)


def test_vibrato_and_the_pitch_envelope_move_the_pitch():
    audio = play({"engine": "add", "pitch_lfo": {"rate_hz": 1, "depth_cents": 100, "shape": "square"}})
    assert cents(pitch_hz(audio[2400:21600]), 440) == pytest.approx(-100, abs=0.5)
    assert cents(pitch_hz(audio[26400:45600]), 440) == pytest.approx(100, abs=0.5)
    audio = play({"engine": "add", "pitch_envelope": {"start_cents": -1200, "attack_s": 1}}, key=93)
    assert cents(pitch_hz(audio[23000:25000]), hz_of(93)) == pytest.approx(-600, abs=5)


@pytest.mark.parametrize(
    ("settings", "key", "velocity"),
    [
        ({"filter": {"cutoff_hz": 4000}}, 69, 127),
        ({"filter": {"cutoff_hz": 1000}, "filter_envelope": {"sustain_octaves": 2}}, 69, 127),
        ({"filter": {"cutoff_hz": 2000, "key_tracking": 0.5}}, 93, 127),
        ({"filter": {"cutoff_hz": 16000, "velocity_octaves": 4 * 127 / 126}}, 69, 64),
        ({"filter": {"cutoff_hz": 8000}, "filter_lfo": {"shape": "square", "rate_hz": 0, "depth_octaves": 1}}, 69, 127),
    ],
)
def test_all_that_moves_the_cutoff(settings, key, velocity):
    audio = play(sine(velocity_sensing=0, **settings), key=key, velocity=velocity)[4800:]
    assert db(rms(audio) / 0.1) == pytest.approx(-3.01, abs=0.05)


def test_velocity_volume_and_pan():
    audio = play(sine(velocity_sensing=2, volume_db=6, pan=0.5), velocity=64)[4800:]
    expected = 0.1 * (64 / 127) ** 2 * 10**0.3
    assert [rms(audio[:, 0]), rms(audio[:, 1])] == pytest.approx([0.5 * expected, 1.5 * expected], rel=0.005)


def test_punch_falls_straight_to_the_plain_level():
    curve = gains(play(sine(amp_envelope={"attack_s": 0}, punch={"gain_db": 20, "time_s": 0.1})))
    assert at(curve, 0.05, 0.2) == pytest.approx([5.5, 1], rel=0.01)


@pytest.mark.parametrize(
    ("kit", "key", "velocity", "heard"),
    [
        ("multi", 40, 100, [1000, 2000, 3000]),
        ("multi", 70, 100, [3000]),
        ("multi", 70, 30, [3000, 4000]),
        ("single", 40, 100, [1000, 2000]),
        ("single", 70, 30, [3000]),
    ],
)
def test_kits_choose_layers_by_key_and_velocity(kit, key, velocity, heard):
    layers = [
        sine(reference_hz=1000, keys=[0, 59]),
        sine(reference_hz=2000, keys=[0, 59], joins_previous=True),
        sine(reference_hz=3000),
        sine(reference_hz=4000, velocities=[0, 50]),
        sine(reference_hz=5000, muted=True),
    ]
    audio = play(*layers, kit=kit, key=key, velocity=velocity)
    assert [hz for hz in range(1000, 6000, 1000) if band_rms(audio, hz - 50, hz + 50) > 1e-3] == heard


@pytest.mark.parametrize("rate", [48000, 96000, 192000])
def test_a_damped_open_low_pass_is_as_dull_at_every_rate(rate):
    layer = sine(filter={"cutoff_hz": 20000, "q": 0.1, "stages": 3})
    levels = [db(rms(play(layer, rate=each, seconds=0.3)[each // 10 :])) for each in (44100, rate)]
    assert levels[1] == pytest.approx(levels[0], abs=0.4)
