"""The vocoder, on speech that is made here by filtering pulses and noise."""

import numpy as np
import pytest
import soundfile
from mido import Message
from scipy import signal

from synth import SynthError
from tests.engines.formant.listening import assert_same_shape, centre_hz, fixed, harmonic_levels, steady, stray_db
from tests.sound import RATE, band_rms, control, db, hz_of, on, play, rms, synth_with

AH, EE = (700, 1200, 2600), (300, 2300, 3000)


def throat(formants_hz, rate):
    poles = np.exp((2j * np.array(formants_hz) - 150) * np.pi / rate)
    return signal.zpk2sos([], [*poles, *poles.conj()], 1)


def phrase(rate):
    """Half a second each of "ah", "ee" 6 dB softer, a hiss, and silence. The pitch is 125 Hz."""
    count = rate // 2
    pulses = np.cos(2 * np.pi * np.outer(np.arange(count) / rate, 125 * np.arange(1, 60))).sum(axis=1)
    hiss = signal.butter(4, (4000, 7000), "bandpass", fs=rate, output="sos")
    sounds = [signal.sosfilt(throat(each, rate), pulses) for each in (AH, EE)]
    sounds.append(signal.sosfilt(hiss, np.random.default_rng(1).normal(size=count)))
    return np.concatenate(
        [each * level / rms(each) for each, level in zip(sounds, (0.1, 0.05, 0.03), strict=True)] + [np.zeros(count)]
    )


@pytest.fixture(scope="module")
def speech(tmp_path_factory):
    path = tmp_path_factory.mktemp("speech") / "phrase.wav"
    soundfile.write(path, phrase(44100), 44100)
    return str(path)


def frozen(speech, hz, time_s, **layer):
    return fixed(hz, recording=speech, speed=0, position=time_s / 2, **layer)


def levels_db(audio, times_s):
    return [max(db(rms(audio[round((at - 0.05) * RATE) : round((at + 0.05) * RATE)]) / 0.1), -60) for at in times_s]


@pytest.mark.parametrize("hz", [70, 110, 160])
@pytest.mark.parametrize(("time_s", "formants_hz"), [(0.25, AH), (0.75, EE)])
def test_another_pitch_keeps_the_recordings_envelope(speech, time_s, formants_hz, hz):
    harmonics_hz = np.arange(hz, 3500, hz)
    audio = steady(frozen(speech, hz, time_s))
    _, response = signal.freqz_sos(throat(formants_hz, 44100), harmonics_hz, fs=44100)
    assert_same_shape(harmonic_levels(audio, hz, len(harmonics_hz)), response, within_db=3)
    assert stray_db(audio, hz) < -70


def test_one_period_is_the_papers_window_which_blends_each_harmonic_with_its_neighbours(speech):
    sharp, blended = (
        harmonic_levels(steady(frozen(speech, 100, 0.25, snippet_periods=periods)), 100, 40) for periods in (2, 1)
    )
    assert_same_shape(blended[1:-1], np.convolve(sharp, [0.2, 0.6, 0.2], "valid"), within_db=0.7)


@pytest.mark.parametrize(
    ("course", "expected_db"),
    [
        ({}, [0, -6, -10.5, -60, -60]),
        ({"loop": True}, [0, -6, -10.5, -60, 0]),
        ({"speed": 0.4}, [0, 0, 0, -6, -6]),
        ({"speed": -1, "position": 1}, [-60, -10.5, -6, 0]),
        ({"position": 0.25}, [-6, -10.5, -60, -60, -60]),
    ],
)
def test_it_follows_the_recordings_loudness_at_any_speed(speech, course, expected_db):
    audio = play(fixed(200, recording=speech, consonants=0, **course), seconds=2.3)
    times_s = 0.22 + 0.5 * np.arange(len(expected_db))
    assert levels_db(audio, times_s) == pytest.approx(expected_db, abs=1)


@pytest.mark.parametrize("rate", [22050, 48000])
@pytest.mark.parametrize("shift", [-12, 0, 24])
def test_every_key_is_as_loud_with_no_aliases_and_no_dc(speech, shift, rate):
    layer = {"engine": "formant", "recording": speech, "speed": 0, "position": 0.125, "shift_semitones": shift}
    synth = synth_with(layer, rate=rate)
    for key in (33, 58, 77, 89, 100):
        synth.send(control(120, 0))
        synth.send(on(key))
        audio = synth.render(0.45)[rate // 20 :]
        assert db(rms(audio) / 0.1) == pytest.approx(0, abs=0.3)
        assert stray_db(audio, hz_of(key), rate) < -60


def test_shift_moves_the_formants_and_not_the_pitch(speech):
    plain, shifted = (steady(frozen(speech, 80, 0.25, shift_semitones=shift)) for shift in (0, 7))
    assert centre_hz(shifted) / centre_hz(plain) == pytest.approx(2 ** (7 / 12), rel=0.02)
    assert stray_db(shifted, 80) < -70


def test_a_hiss_becomes_noise_unless_it_is_to_be_sung(speech):
    hissed, sung = (steady(frozen(speech, 200, 1.25, consonants=share), 1) for share in (1, 0))
    assert stray_db(hissed, 200) > -1
    assert stray_db(sung, 200) < -55
    assert band_rms(hissed, 3500, 7500) > 0.95 * rms(hissed[:, 0])


def test_a_jump_through_the_recording_neither_clicks_nor_cancels(speech):
    synth = synth_with(frozen(speech, 200, 0.25))
    synth.send(on(60))
    before = synth.render(0.3)[4800:]
    synth.set("parts.0.layers.0.position", 0.375)
    audio = np.vstack([before, synth.render(0.2)])
    periods_db = db(np.sqrt(np.mean(audio[:, 0].reshape(-1, 240) ** 2, axis=1)) / 0.1)
    assert periods_db[[0, -1]] == pytest.approx([0, -6], abs=0.3)
    assert periods_db.min() > -8
    assert db(band_rms(audio, 14000, 24000) / rms(audio)) < -80


@pytest.mark.parametrize("first_key", [36, 48, 72])
def test_a_legato_leap_leaves_the_formants_where_they_are(speech, first_key):
    synth = synth_with({"engine": "formant", "recording": speech, "speed": 0, "position": 0.125}, mode="legato")
    synth.send(on(first_key))
    before = synth.render(0.2)[-960:]
    synth.send(on(60))
    after = synth.render(0.3)
    for band_hz in ((400, 1500), (2200, 3000)):
        soon, settled = (band_rms(part, *band_hz) for part in (after[480:2400], after[-1920:]))
        assert db(soon / settled) == pytest.approx(0, abs=0.5)
    assert db(band_rms(np.vstack([before, after[:960]]), 6000, 24000) / 0.1) < -30


@pytest.mark.parametrize(("target", "amount"), [("position", 0.25), ("speed", 0.8)])
def test_each_note_has_its_own_place(speech, target, amount):
    layer = {"engine": "formant", "recording": speech, "speed": 0, "position": 0.125, "pan_randomness": 0}
    synth = synth_with(layer, modulation=[{"source": "pressure", "target": f"layers.0.{target}", "amount": amount}])
    for message in (on(50), on(56), Message("polytouch", note=56, value=127)):
        synth.send(message)
    audio = synth.render(0.8)[RATE // 2 :]

    def near(hz, key):
        harmonic_hz = round(hz / hz_of(key)) * hz_of(key)
        return band_rms(audio, harmonic_hz - 10, harmonic_hz + 10)

    assert near(AH[0], 50) > 5 * near(EE[1], 50)
    assert near(200, 56) > 3 * near(AH[1], 56)


@pytest.mark.parametrize(
    ("rate", "gains", "name"), [(16000, [1], "a.flac"), (96000, [1, 1], "b.aiff"), (44100, [1, -1], "opposite.wav")]
)
def test_the_recordings_format_does_not_matter(speech, tmp_path, rate, gains, name):
    audio = signal.resample_poly(phrase(44100), rate, 44100)
    soundfile.write(tmp_path / name, np.outer(0.3 * audio, gains) + 0.01, rate, "PCM_24")
    levels, expected = (harmonic_levels(steady(frozen(each, 100, 0.25)), 100, 35) for each in (tmp_path / name, speech))
    np.testing.assert_allclose(db(levels), db(expected), atol=0.5)


@pytest.mark.parametrize(("frames", "rate"), [(3, 48000), (400, 48000), (500, 100)])
def test_the_oddest_recordings_still_play(tmp_path, frames, rate):
    soundfile.write(tmp_path / "odd.wav", np.random.default_rng(1).uniform(-1, 1, frames), rate)
    for speed in (-16, 16):
        assert 0 < rms(play(fixed(100, recording=tmp_path / "odd.wav", speed=speed, loop=True), seconds=0.2)) < 0.3


@pytest.mark.parametrize(
    ("audio", "message"), [(np.zeros(1000), "holds only silence"), (np.zeros(121000), "lasts 121.0 s.* up to 120 s")]
)
def test_a_useless_recording_is_refused(tmp_path, audio, message):
    soundfile.write(tmp_path / "bad.wav", audio, 1000)
    with pytest.raises(SynthError, match=rf"bad\.wav {message}"):
        synth_with({"engine": "formant", "recording": tmp_path / "bad.wav"})
