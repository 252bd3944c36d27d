"""The plucked string: its pitch, decay, level and spectrum, measured."""

import itertools
from typing import get_args

import numpy as np
import pytest
from mido import Message

from engines.common.note import SLOTS
from engines.pluck.excitation import Excitation
from engines.pluck.kernel import STRING
from tests.sound import RATE, band_rms, cents, click, control, db, hz_of, off, on, play, rms, spectrum, synth_with

EXCITATIONS = get_args(Excitation)
RATES = (22050, 44100, 48000, 96000, 192000)
RINGING = {"brightness": 1, "decay_s": 60, "hardness_hz": 40000}


def string(**settings):
    return {"engine": "pluck", **settings}


def notes(layer, keys, seconds, rate=RATE, velocity=127):
    """Each key in turn, on one synthesizer."""
    synth = synth_with(layer, rate=rate)
    for key in keys:
        synth.send(on(key, velocity))
        yield key, synth.render(seconds)[:, 0].astype(float)
        synth.send(control(120, 0))
        synth.render(0.05)


def phasor(audio, hz, start_s, length_s, rate=RATE):
    """Amplitude and phase of what lies near a frequency."""
    frames = np.arange(round(start_s * rate), round(start_s * rate) + round(length_s * rate))
    window = np.blackman(len(frames))
    return 2 * np.sum(audio[frames] * window * np.exp(-2j * np.pi * hz / rate * frames)) / window.sum()


def partial(audio, hz, rate=RATE, periods=8):
    """The true frequency of the partial near `hz`, and its time to fall by 60 dB."""
    gap_s = round(max(periods / hz, 0.015) * rate) / rate
    change = phasor(audio, hz, 0.04 + gap_s, gap_s, rate) / phasor(audio, hz, 0.04, gap_s, rate)
    return hz + np.angle(change) / (2 * np.pi * gap_s), -60 * gap_s / db(abs(change))


def harmonics_db(audio, hz, count, start_s=0.02, rate=RATE):
    return db(np.array([abs(phasor(audio, hz * k, start_s, 10 / hz, rate)) for k in range(1, count + 1)]))


def centroid_hz(audio):
    hz, power = spectrum(audio)
    return np.average(hz, weights=power)


@pytest.mark.parametrize("rate", RATES)
def test_every_key_is_in_tune_and_decays_in_the_time_given(rate):
    for key, audio in notes(string(decay_s=2), range(28, 101), 0.45, rate):
        hz, decay_s = partial(audio, hz_of(key), rate)
        assert abs(cents(hz, hz_of(key))) < 0.2, key
        assert decay_s == pytest.approx(2, rel=0.02), key


@pytest.mark.parametrize(("brightness", "decay_s"), list(itertools.product((0, 0.5, 1), (0.3, 3, 30))))
def test_no_setting_moves_the_pitch_or_the_decay(brightness, decay_s):
    for excitation, stiffness in zip(EXCITATIONS, (0.002, 0, 0.0001, 0), strict=True):
        layer = string(brightness=brightness, decay_s=decay_s, excitation=excitation, stiffness=stiffness)
        for key, audio in notes(layer, range(28, 101, 12), 0.45):
            hz, measured_s = partial(audio, hz_of(key))
            assert abs(cents(hz, hz_of(key))) < 2, (key, excitation)
            assert measured_s == pytest.approx(decay_s, rel=0.05), (key, excitation)


def test_decay_stretch_shortens_high_notes():
    for key, audio in notes(string(decay_s=2, decay_stretch=1), (45, 69, 93), 0.3):
        assert partial(audio, hz_of(key))[1] == pytest.approx(2 * 440 / hz_of(key), rel=0.02)


@pytest.mark.parametrize("brightness", [0.5, 0.75, 1])
def test_brightness_sets_how_long_4_khz_rings(brightness):
    audio = play(string(brightness=brightness, hardness_hz=40000, pick_position=0), key=45)[:, 0]
    early, late = (db(band_rms(audio[start : start + 4800], 3900, 4150)) for start in (0, 4800))
    treble_db_per_s = (early - late) / 0.1 - 60 / 4
    assert 60 / treble_db_per_s == pytest.approx(0.01 * 1000**brightness, rel=0.2)


@pytest.mark.parametrize("excitation", EXCITATIONS)
def test_notes_are_equally_loud_and_free_of_dc(excitation):
    for settings in ({}, {"brightness": 0.2, "pick_position": 0.02, "pickup_position": 0.1, "variation": 1}):
        layer = string(excitation=excitation, decay_s=8, **settings)
        for key, audio in notes(layer, [*range(28, 101, 6), 60, 60, 60], 0.5):
            assert db(rms(audio[:4800]) / 0.1) == pytest.approx(-0.4, abs=1.3), key
            assert abs(phasor(audio, 0, 0.2, 0.3)) < 1e-4, key


def test_each_burst_of_noise_is_new_but_has_the_same_harmonics():
    (_, first), (_, second) = notes(string(excitation="noise", **RINGING), (50, 50), 0.2)
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.5
    np.testing.assert_allclose(harmonics_db(first, hz_of(50), 10), harmonics_db(second, hz_of(50), 10), atol=0.5)


@pytest.mark.parametrize(("excitation", "slope"), [("pick", -1), ("hammer", 0), ("noise", 0), ("scrape", -1)])
def test_the_spectrum_is_that_of_an_ideal_string(excitation, slope):
    layer = string(excitation=excitation, pick_position=0.2, pickup_position=1 / 7, **RINGING)
    levels, k = harmonics_db(play(layer, key=45)[:, 0], 110, 16), np.arange(1, 17)
    ideal = db(np.abs(np.sin(np.pi * k / 5) * np.sin(np.pi * k / 7)) * k ** float(slope))
    is_node = (k % 5 == 0) | (k % 7 == 0)
    assert np.ptp((levels - ideal)[~is_node]) < 0.5
    assert levels[is_node].max() < levels.max() - 45


def test_soft_notes_are_duller_unless_that_is_turned_off():
    def centroids(**settings):
        return [centroid_hz(play(string(**settings), key=50, velocity=each, seconds=0.1)) for each in (20, 70, 127)]

    soft, middle, hard = centroids(excitation="hammer")
    assert 1.2 * soft < middle < hard / 1.2
    assert np.ptp(centroids(velocity_octaves=0)) < 1


def test_variation_makes_repeated_notes_differ():
    def difference(variation):
        (_, first), (_, second) = notes(string(variation=variation), (50, 50), 0.15)  # a whole number of quanta apart
        return rms(first - second) / rms(first)

    assert difference(0) < 1e-4
    assert difference(0.5) > 0.03


@pytest.mark.parametrize("key", [28, 45, 64])
def test_stiffness_stretches_the_partials(key):
    hz, power = spectrum(play(string(stiffness=0.0001, pick_position=0, **RINGING), key=key, seconds=4))
    for k in (6, 10):
        near = np.abs(hz / hz_of(key) - k) < 0.4
        stretch = cents(np.average(hz[near], weights=power[near]), k * hz_of(key))
        assert stretch == pytest.approx(600 * np.log2(1 + 0.0001 * (k * k - 1)), rel=0.2)


@pytest.mark.parametrize("key", [28, 48, 72, 100])
def test_a_buzzing_bridge_makes_treble_and_keeps_the_pitch(key):
    plain, buzzing = (play(string(buzz=buzz, hardness_hz=100, brightness=0.9), key=key)[:, 0] for buzz in (0, 1))
    assert band_rms(buzzing, 5.5 * hz_of(key), 20000) > 2 * band_rms(plain, 5.5 * hz_of(key), 20000)
    assert rms(buzzing) <= rms(plain)
    assert abs(cents(partial(buzzing, hz_of(key))[0], hz_of(key))) < 2


@pytest.mark.parametrize("key", [36, 60, 96])
def test_the_drum_is_noise_that_dies_in_the_time_given(key):
    audio = play(string(drum=1, decay_s=0.5), key=key)[:, 0]
    period = round(RATE / hz_of(key))
    assert abs(np.corrcoef(audio[2400:7200], audio[2400 + period : 7200 + period])[0, 1]) < 0.15
    assert db(rms(audio[:4800]) / rms(audio[12000:16800])) == pytest.approx(30, abs=1.5)
    assert db(rms(play(string(drum=1, decay_s=60), key=key, seconds=0.1)) / 0.1) == pytest.approx(0, abs=1.5)


def test_brightness_colours_the_drum():
    dull, bright = (centroid_hz(play(string(drum=1, brightness=each), seconds=0.2)) for each in (0.2, 0.9))
    assert bright > 3 * dull


def test_it_sounds_the_same_at_every_rate():
    layer = string(stiffness=0.00002, buzz=0.3, brightness=0.8)
    levels = [harmonics_db(play(layer, key=57, rate=rate)[:, 0], 220, 24, 0.3, rate) for rate in RATES]
    assert np.ptp(levels, axis=0).max() < 0.2


@pytest.mark.parametrize(
    ("key", "cents_up", "rate"),
    [(*each, rate) for each in ((60, 0), (100, 0), (84, 200), (60, 2400)) for rate in RATES[:3]] + [(40, 4800, 48000)],
)
def test_nothing_lies_between_the_harmonics(key, cents_up, rate):
    layer = string(pitch_envelope={"decay_s": 0.02, "sustain_cents": cents_up}, **RINGING)
    hz, power = spectrum(play(layer, key=key, rate=rate, seconds=0.6)[rate // 10 :], rate)
    pitch = hz_of(key + cents_up / 100)
    is_between = np.abs(hz - pitch * np.round(hz / pitch)) > 30
    assert db(np.sqrt(power[is_between & (hz < min(20000, 0.4 * rate))].sum() / power.sum())) < -65


@pytest.mark.parametrize("stiffness", [0, 0.0001])
@pytest.mark.parametrize(("key", "target"), [(40, 52), (64, 45), (28, 88)])
def test_a_glide_arrives_in_tune_at_the_same_level_without_a_click(key, target, stiffness):
    dull = string(hardness_hz=20, pick_position=0.5, decay_s=60, stiffness=stiffness)
    synth = synth_with(dull | {"pitch_envelope": {"decay_s": 0.2, "sustain_cents": 100 * (target - key)}})
    synth.send(on(key))
    audio = synth.render(0.7)[:, 0]
    assert abs(cents(partial(audio[12000:], hz_of(target))[0], hz_of(target))) < 0.5
    assert db(rms(audio[12000:]) / 0.1) == pytest.approx(-0.5, abs=0.5)
    assert click(audio[4800:]) < 2 * click(play(dull, key=max(key, target))[4800:]) + 2e-4


def test_the_wheel_and_vibrato_leave_no_clicks_in_the_loop():
    synth = synth_with(string(hardness_hz=200, pitch_lfo={"depth_cents": 100}))
    synth.send(on(45))
    pieces = []
    for pitch in (0, 8191, -8192, 3000, 0):
        synth.send(Message("pitchwheel", pitch=pitch))
        pieces.append(synth.render(0.11))
    assert db(band_rms(np.concatenate(pieces), 6000, 20000) / 0.1) < -75


def test_a_route_damps_one_string_while_another_rings():
    synth = synth_with(string(), modulation=[{"source": "pressure", "target": "layers.0.decay_s", "octaves": -4}])
    synth.send(on(57))
    synth.send(on(64))
    synth.render(0.1)
    synth.send(Message("polytouch", note=64, value=127))
    audio = synth.render(0.4)[:, 0]
    assert partial(audio, hz_of(57), periods=30)[1] == pytest.approx(4, rel=0.05)
    assert partial(audio, hz_of(64), periods=20)[1] == pytest.approx(0.25, rel=0.05)


def test_a_held_string_falls_silent_and_its_slot_starts_afresh():
    synth = synth_with(string(decay_s=0.1))
    synth.send(on(60))
    first = synth.render(0.4)
    assert not first[-4800:].any()
    synth.send(off(60))
    synth.render(0.2)
    synth.send(on(60))
    np.testing.assert_array_equal(synth.render(0.4), first)


def test_an_edit_does_not_pluck_a_fading_note_again():
    synth = synth_with(string(decay_s=2))
    synth.send(on(60))
    before = synth.render(1)[-2400:]
    synth.set("parts.0.layers.0.excitation", "scrape")
    assert db(rms(synth.render(0.15)[-2400:]) / rms(before)) == pytest.approx(-4.5, abs=3)


def test_all_slots_take_under_four_megabytes():
    assert SLOTS * STRING.itemsize < 4e6


def test_legato_moves_the_ringing_string_without_plucking_it():
    synth = synth_with(string(decay_s=2, hardness_hz=300), mode="legato")
    synth.send(on(45))
    before = synth.render(0.5)[:, 0]
    synth.send(on(57))
    after = synth.render(0.3)[:, 0]
    assert abs(cents(partial(after, 220)[0], 220)) < 0.5
    assert db(rms(after[:4800]) / rms(before[-4800:])) == pytest.approx(-3, abs=0.7)


@pytest.mark.parametrize("rate", [22050, 192000])
@pytest.mark.parametrize("settings", [{"buzz": 1, "stiffness": 0.002}, {"buzz": 1}, {"drum": 0.3}, {"brightness": 0}])
def test_wild_sweeps_cannot_pump_a_string_up(settings, rate):
    sweep = {"depth_cents": 4800, "rate_hz": 40, "shape": "square"}
    for _, audio in notes(string(decay_s=120, pitch_lfo=sweep, **settings), (0, 40, 90, 127), 0.5, rate):
        assert np.abs(audio).max() < 1
