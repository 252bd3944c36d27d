import itertools
import shutil
import struct
import subprocess
from pathlib import Path

import numpy as np
import pytest
import soundfile
from mido import Message

from dsp.analysis.periodicity import pitch_track
from dsp.analysis.pitch import note_pitch
from synth import Synth, SynthError
from tests.dsp.analysis.test_pitch import word
from tests.needs import SHARED, need
from tests.sound import (
    RATE,
    band_rms,
    cents,
    click,
    control,
    db,
    hz_of,
    off,
    on,
    pitch_hz,
    play,
    rms,
    spectrum,
    synth_with,
)

METHODS = pytest.mark.parametrize("method", ["resample", "psola"])
NOTES = SHARED / "data" / "notes"


@pytest.fixture
def saved(tmp_path):
    """Writes audio to a file, and gives the layer that plays it."""
    numbers = itertools.count()

    def save(audio, rate=RATE, **settings):
        path = tmp_path / f"{next(numbers)}.wav"
        soundfile.write(path, audio, rate, "FLOAT")
        return {"engine": "sample", "file": str(path), **settings}

    return save


def clock(seconds, rate=RATE):
    return np.arange(round(seconds * rate)) / rate


def sine(hz, seconds=0.5, rate=RATE):
    return 0.3 * np.sin(2 * np.pi * hz * clock(seconds, rate))


def noise(seconds):
    return np.random.default_rng(1).normal(0, 0.1, round(seconds * RATE))


def tract(hz):
    return np.prod([at**2 / (at**2 - hz**2 + 1j * hz * 0.25 * at) for at in (700, 2200)], axis=0)


def vowel(hz=110, seconds=0.6, vibrato_cents=0):
    cycles = np.cumsum(hz * 2 ** (vibrato_cents / 1200 * np.sin(2 * np.pi * 5 * clock(seconds)))) / RATE
    return 0.01 * sum((tract(n * hz) * np.exp(2j * np.pi * n * cycles)).real for n in range(1, int(5000 / hz)))


def harmonics_db(audio, hz, top_hz=4000):
    places = hz * np.arange(1, top_hz // hz)
    return places, db(np.array([band_rms(audio, at - 0.3 * hz, at + 0.3 * hz) for at in places]))


def levels_db(audio, size=2400):
    return db(np.sqrt(np.square(audio[: len(audio) // size * size, 0]).reshape(-1, size).mean(axis=1)))


def length_s(audio):
    return np.flatnonzero(np.abs(audio[:, 0]) > 0.01)[-1] / RATE


def zone(layer, **settings):
    return {"file": layer["file"], **settings}


# Pitch


@METHODS
@pytest.mark.parametrize(("file_rate", "rate"), [(8000, 48000), (44100, 22050), (192000, 44100), (44100, 192000)])
def test_the_root_is_detected_at_any_rates(saved, method, file_rate, rate):
    layer = saved(sine(301.7, rate=file_rate), file_rate, method=method)
    audio = play(layer, key=66, rate=rate, seconds=0.8)[:, 0]
    assert abs(cents(note_pitch(audio, rate), hz_of(66))) < 0.5
    assert db(rms(audio) / 0.1) == pytest.approx(0, abs=0.3)


def test_a_given_root_is_believed(saved):
    assert pitch_hz(play(saved(sine(500), root_key=60.5), key=72)) == pytest.approx(500 * 2 ** (11.5 / 12), rel=1e-4)


def test_a_word_has_its_median_pitch_for_a_root_and_is_said_once(saved):
    audio = play(saved(word(RATE)), key=55)
    hz, _ = pitch_track(audio[:, 0], RATE, 0.01)
    assert abs(cents(np.median(hz[hz > 0]), hz_of(55))) < 15
    assert length_s(audio) == pytest.approx(0.35, abs=0.02)


def test_a_wide_vibrato_is_still_a_held_note(saved):
    audio = play(saved(vowel(220, 0.9, vibrato_cents=100)), key=57, seconds=2)
    assert db(rms(audio[RATE:]) / 0.1) == pytest.approx(0, abs=2)


def test_at_its_root_a_file_comes_out_as_it_is(saved):
    stereo = np.column_stack([vowel(), sine(12000, 0.6)])
    audio = play(saved(stereo, root_key=69, normalize=False, loop=False, start_s=0), seconds=0.5)
    assert db(rms(audio[1000:] - stereo[1000:24000]) / rms(stereo)) < -70


@pytest.mark.parametrize("rate", [32000, 44100, 48000])
def test_psola_at_the_root_keeps_the_treble_and_adds_no_images(saved, rate):
    top_hz = 440 * (0.39 * rate // 440)
    layer = saved(sine(440, rate=rate) + 0.2 * sine(top_hz, rate=rate), rate, root_key=69, method="psola")
    audio = play(layer, seconds=0.4)[4800:]
    low, top = (band_rms(audio, hz - 100, hz + 100) for hz in (440, top_hz))
    assert db(top / low) == pytest.approx(db(0.2), abs=0.1)
    assert db(band_rms(audio, top_hz + 200, RATE / 2) / top) < -60


@pytest.mark.parametrize("semitones", [-17, 1, 7, 11, 12, 19, 31, 50, 64])
def test_resampling_does_not_alias(saved, semitones):
    saw = sum(sine(200 * n) / n for n in range(1, 115))
    audio = play(saved(saw, root_key=55), key=55 + semitones, seconds=0.7)[2400:]
    hz, power = spectrum(audio)
    spacing_hz = 200 * 2 ** (semitones / 12)
    is_stray = np.abs(hz - spacing_hz * np.round(hz / spacing_hz)) > 12
    assert 10 * np.log10(power[is_stray].sum() / power.sum()) < -80


@METHODS
def test_a_sweep_through_all_octaves_has_no_click(saved, method):
    layer = saved(sine(30, 1), method=method, pitch_envelope={"start_cents": -4000, "attack_s": 1})
    assert click(play(layer, key=62, seconds=1.2)[2400:]) < 5e-4


# TD-PSOLA


@pytest.mark.parametrize("semitones", [7, -7, 12])
def test_psola_moves_the_pitch_and_keeps_the_envelope(saved, semitones):
    hz = hz_of(45 + semitones)
    misses_db = {}
    for method in ("psola", "resample"):
        audio = play(saved(vowel(), method=method), key=45 + semitones, seconds=0.6)[2400:]
        assert abs(cents(note_pitch(audio[:, 0], RATE), hz)) < 1
        places, found_db = harmonics_db(audio, hz, 3000)
        misses_db[method] = np.std(found_db - db(np.abs(tract(places))))
    assert misses_db["psola"] < 1.5 and misses_db["resample"] > 5


def test_a_saxophone_a_fifth_up_keeps_its_envelope():
    need(NOTES.is_dir(), "the recorded notes are not there")
    layer = {"engine": "sample", "file": str(NOTES / "sax-C4-f.wav"), "end_s": 1.5}
    envelope = harmonics_db(play(layer, key=60)[12000:], hz_of(60), 8000)
    misses_db = {}
    for method in ("psola", "resample"):
        audio = play(layer | {"method": method}, key=67)[12000:]
        assert abs(cents(note_pitch(audio[:, 0], RATE), hz_of(67))) < 2
        places, found_db = harmonics_db(audio, hz_of(67), 7500)
        misses_db[method] = np.std(found_db - np.interp(places, *envelope))
    assert misses_db["psola"] < min(3, 0.6 * misses_db["resample"])


@pytest.mark.parametrize("audio", [vowel(), sine(110)], ids=["vowel", "sine"])
def test_psola_keeps_the_level_and_adds_no_offset(saved, audio):
    synth = synth_with(saved(audio, method="psola"))
    for key in (21, 33, 44, 52, 57, 64, 69, 81, 100):
        synth.send(control(120, 0))
        synth.send(on(key))
        note = synth.render(0.5)[4800:, 0]
        assert db(rms(note) / 0.1) == pytest.approx(0, abs=0.5)
        assert abs(np.average(note, weights=np.hanning(len(note)))) < 1e-3


@pytest.mark.parametrize(("key", "speed"), [(45, 1), (64, 1), (33, 2), (52, 0.5)])
def test_duration_follows_the_speed_and_not_the_key(saved, key, speed):
    audio = play(saved(vowel(), method="psola", loop=False, speed=speed), key=key, seconds=1.5)
    assert length_s(audio) == pytest.approx(0.6 / speed, abs=0.03)


def test_speed_0_freezes_a_sounding_note_and_position_scrubs_it(saved):
    synth = synth_with(saved(vowel(seconds=1) * 10 ** -clock(1), method="psola"))  # 20 dB a second
    synth.send(on(57))
    synth.render(0.3)
    synth.set("parts.0.layers.0.speed", 0)
    frozen_db = levels_db(synth.render(1.5))
    assert np.ptp(frozen_db[1:]) < 0.1
    synth.set("parts.0.layers.0.position_s", 0.5)
    assert levels_db(synth.render(0.2))[-1] - frozen_db[-1] == pytest.approx(-10, abs=0.5)


def test_each_note_has_its_own_speed(saved):
    route = {"source": "velocity", "target": "layers.0.speed", "amount": 2}
    synth = synth_with(saved(vowel(), method="psola", loop=False, speed=0, velocity_sensing=0), modulation=[route])
    synth.send(on(57, 32))
    synth.send(on(64, 127))
    audio = synth.render(1.5)
    assert length_s(audio) == pytest.approx(0.6 * 127 / 64, abs=0.03)
    assert abs(cents(note_pitch(audio[RATE // 2 : RATE, 0], RATE), 220)) < 2


def test_formants_move_apart_from_the_pitch(saved):
    audio = play(saved(vowel(), method="psola", formant_semitones=5), key=45, seconds=0.5)[2400:]
    places, found_db = harmonics_db(audio, 110)
    assert np.std(found_db - db(np.abs(tract(places / 2 ** (5 / 12))))) < 1.5


@pytest.mark.parametrize("intonation", [0, 0.5, 1])
def test_intonation_scales_the_recordings_vibrato(saved, intonation):
    layer = saved(vowel(220, 1, vibrato_cents=60), method="psola", intonation=intonation)
    hz, _ = pitch_track(play(layer, key=62, seconds=0.7)[:, 0], RATE, 0.01)
    assert np.abs(cents(hz[5:-5], hz_of(62))).max() == pytest.approx(60 * intonation, abs=5)


def test_slowed_noise_neither_hums_nor_changes_level(saved):
    layer = saved(np.append(noise(0.3), vowel()), method="psola", root_key=45, position_s=0.1)
    plain, frozen = (play(layer | {"speed": speed}, key=57, seconds=s) for speed, s in ((1, 0.15), (0, 0.6)))
    assert db(rms(frozen) / rms(plain)) == pytest.approx(0, abs=1)
    assert not pitch_track(frozen[:, 0], RATE, 0.01)[0].any()


def test_speech_sings_the_key_and_keeps_its_rhythm(tmp_path):
    need(shutil.which("espeak-ng"), "espeak-ng is not installed")
    subprocess.run(["espeak-ng", "-w", tmp_path / "words.wav", "She sells sea shells"], check=True)
    layer = {"engine": "sample", "file": str(tmp_path / "words.wav")}
    spoken = play(layer | {"pitched": False}, seconds=1.5)
    sung = play(layer | {"method": "psola", "intonation": 0}, key=50, seconds=1.5)
    hz, _ = pitch_track(sung[:, 0], RATE, 0.01)
    assert np.mean(hz > 0) > 0.3 and np.percentile(np.abs(cents(hz[hz > 0], hz_of(50))), 80) < 12
    is_heard = levels_db(spoken) > -40
    assert not is_heard[-1]
    assert np.abs(levels_db(sung) - levels_db(spoken))[is_heard].mean() < 1


# Loops


@METHODS
@pytest.mark.parametrize("points", [{}, {"loop_start_s": 0.2, "loop_end_s": 0.6023}, {"loop_start_s": 0}], ids=str)
def test_a_held_note_loops_without_a_click_or_a_dip(saved, method, points):
    audio = sine(219.3, 0.9) + 0.5 * sine(2 * 219.3, 0.9)
    held = play(saved(audio, method=method, **points), key=60, seconds=3)[2400:]
    assert np.ptp(levels_db(held, 4800)) < 0.4
    assert click(held) < 3 * click(held[:4800])


def test_a_found_loop_leaves_out_the_attack_and_the_release(saved):
    shape = np.interp(clock(1.2), [0, 0.15, 1, 1.2], [0, 1, 0.8, 0])
    assert np.ptp(levels_db(play(saved(vowel(220, 1.2, 20) * shape), key=57, seconds=4))[12:]) < 1.2


def test_a_dying_note_loops_only_when_told(saved):
    layer = saved(sine(440, 1) * 100 ** -clock(1))
    assert not play(layer, seconds=1.5)[-RATE // 3 :].any()
    held_db = levels_db(play(layer | {"loop": True}, seconds=2))[12:]
    assert held_db.min() > -40 and np.ptp(held_db) < 1


def test_unlike_ends_fade_at_a_steady_level(saved):
    layer = saved(noise(1), pitched=False, loop_start_s=0.5, loop_end_s=0.9, crossfade_s=0.2)
    assert np.ptp(levels_db(play(layer, seconds=2))[1:]) < 1


def test_a_rhythm_loops_whole_with_its_rests(saved):
    bar = np.pad(noise(0.05) * np.hanning(2400), (4800, 16800))
    audio = play(saved(bar, pitched=False, loop=True), seconds=2)
    np.testing.assert_allclose(audio[3 * len(bar) :], audio[: len(bar)], atol=1e-4)


@METHODS
def test_a_single_cycle_is_an_oscillator(saved, method):
    audio = play(saved(sine(80, 1 / 80) + sine(160, 1 / 80) / 2, loop=True, method=method), key=45)
    assert abs(cents(note_pitch(audio[:, 0], RATE), 110)) < 0.5 and click(audio[2400:]) < 1e-3


@pytest.mark.parametrize("seconds", [0.047, 0.06, 0.093])
def test_a_scrap_of_a_note_loops_in_whole_periods(saved, seconds):
    audio = play(saved(sine(261, seconds) + sine(522, seconds) / 2, loop=True), key=57)
    assert abs(cents(note_pitch(audio[:, 0], RATE), 220)) < 3 and click(audio[2400:]) < 1e-3


def with_own_loop(layer, start, end):
    path = Path(layer["file"])
    body = path.read_bytes()[8:] + struct.pack("<4sI28xI12xII8x", b"smpl", 60, 1, start, end - 1)
    path.write_bytes(b"RIFF" + struct.pack("<I", len(body)) + body)
    return layer


def test_a_wav_files_own_loop_is_used(saved):
    layer = saved(np.concatenate([sine(400, 0.3), sine(600, 0.3), sine(800, 0.3)]), pitched=False, crossfade_s=0)
    audio = play(with_own_loop(layer, 14400, 28800), seconds=2)[RATE // 2 :]
    assert band_rms(audio, 590, 610) > 0.999 * rms(audio)


@METHODS
@pytest.mark.parametrize(
    ("period", "frames", "loop"),
    [(600, 600, (0, 600)), (50, 79, (21, 71)), (200, 402, (101, 301)), (60.45, 4000, (3900, 3960))],
)
def test_a_tiny_file_is_in_tune_by_its_own_loop(saved, method, period, frames, loop):
    wave = sine(RATE / period, frames / RATE) + sine(2 * RATE / period, frames / RATE) / 2
    audio = play(with_own_loop(saved(wave, method=method), *loop), key=69)[RATE // 2 :, 0]
    assert abs(cents(note_pitch(audio, RATE), 440)) < 1


# Zones


def struck(synth, key, velocity=127):
    synth.send(control(120, 0))
    synth.render(0.02)
    synth.send(on(key, velocity))
    return synth.render(0.2)


def test_each_key_takes_the_nearest_root(saved):
    plain, bright = saved(sine(220)), saved(sine(880) + sine(1760) / 2)
    synth = synth_with({"engine": "sample", "zones": [zone(bright), zone(plain)]})
    for key, is_bright in ((30, False), (68, False), (70, True), (100, True)):
        audio = struck(synth, key)
        assert abs(cents(pitch_hz(audio), hz_of(key))) < 1
        assert (band_rms(audio, 1.8 * hz_of(key), 2.2 * hz_of(key)) > 0.02) == is_bright


def test_zones_split_keys_and_velocities_and_equals_take_turns(saved):
    layer = saved(np.concatenate([sine(hz) for hz in (300, 500, 700, 900)]), pitched=False)
    ranges = [([36, 36], [0, 63]), ([36, 36], [64, 127]), ([38, 40], [0, 127]), ([38, 40], [0, 127])]
    layer["zones"] = [
        {"start_s": at / 2, "end_s": at / 2 + 0.5, "keys": keys, "velocities": velocities}
        for at, (keys, velocities) in enumerate(ranges)
    ]
    synth = synth_with(layer)
    hits = [(36, 63), (38, 9), (36, 64), (40, 127), (36, 1), (39, 80)]
    assert [round(pitch_hz(struck(synth, *hit))) for hit in hits] == [300, 700, 500, 900, 300, 700]
    assert not struck(synth, 37).any()


def test_a_zone_overrules_its_layer_even_with_a_default(saved):
    layer = saved(sine(500), pitched=False, zones=[{"keys": [0, 59]}, {"keys": [60, 127], "pitched": True}])
    synth = synth_with(layer)
    assert [round(pitch_hz(struck(synth, key))) for key in (57, 69)] == [500, 440]
    layer = saved(noise(0.5), pitched=False, loop_start_s=0.2)
    np.testing.assert_array_equal(play(layer | {"crossfade_s": 0, "zones": [{"crossfade_s": 0.1}]}), play(layer))


def test_zones_are_equally_loud_but_for_their_volume(saved):
    zones = [zone(saved(sine(220) / 100)), zone(saved(sine(880)), volume_db=-6)]
    synth = synth_with({"engine": "sample", "zones": zones})
    assert [db(rms(struck(synth, key)[2400:]) / 0.1) for key in (57, 81)] == pytest.approx([0, -6], abs=0.1)


@pytest.mark.parametrize(
    ("settings", "expected_s"),
    [
        ({"pitched": False}, 0.5),
        ({}, 1),
        ({"method": "psola", "speed": 0.4}, 1.25),
        ({"transpose_semitones": -5}, 1.335),
    ],
)
def test_a_one_shot_outlasts_its_key_and_then_ends(saved, settings, expected_s):
    synth = synth_with(saved(sine(440), one_shot=True, **settings))
    synth.send(on(57))
    synth.render(0.01)
    synth.send(off(57))
    assert length_s(synth.render(2)) == pytest.approx(expected_s - 0.01, abs=0.02)
    assert synth.is_silent


def test_a_pitched_one_shot_in_a_kit_is_not_cut_short_below_its_root(saved):
    tom, snare = zone(saved(sine(440)), keys=[57, 69]), zone(saved(noise(0.1)), keys=[38, 38], pitched=False)
    audio = play({"engine": "sample", "one_shot": True, "zones": [tom, snare]}, key=57, seconds=1.5)
    assert length_s(audio) == pytest.approx(1, abs=0.02)


def test_an_unpitched_sound_follows_the_wheel_and_the_transposition(saved):
    synth = synth_with(saved(sine(500), pitched=False, transpose_semitones=14))
    synth.send(Message("pitchwheel", pitch=-8192))
    assert pitch_hz(struck(synth, 20)) == pytest.approx(1000, rel=1e-3)


# Files


@METHODS
def test_channels_stay_apart_even_in_opposite_phase(saved, method):
    audio = play(saved(np.outer(vowel(), [1, -0.5]), method=method), key=52, seconds=0.3)
    assert rms(audio) > 0.09
    np.testing.assert_allclose(audio[:, 1], -0.5 * audio[:, 0], atol=1e-5)


def test_silence_before_the_sound_and_an_offset_are_dropped(saved):
    audio = play(saved(np.pad(sine(440), RATE // 2) + 0.1), seconds=0.4)
    assert rms(audio[240:480]) > 0.08 and abs(audio.mean()) < 1e-3


def test_a_rooms_noise_before_the_sound_is_dropped_but_a_swell_is_not(saved):
    audio = play(saved(np.pad(sine(440), (RATE // 2, 0)) + noise(1) / 50), seconds=0.1)
    assert rms(audio[240:480]) > 0.08
    swell = saved(sine(440, 1) * 50 ** (clock(1) - 1), loop=False)
    assert length_s(play(swell, seconds=1.2)) == pytest.approx(1, abs=0.01)


@METHODS
@pytest.mark.parametrize("loop", [None, True])
@pytest.mark.parametrize(
    ("frames", "channels", "rate"), [(2, 1, 48000), (70, 6, 1000), (500, 1, 100), (5000, 2, 384000)]
)
def test_odd_files_play_on_any_key(saved, method, loop, frames, channels, rate):
    audio = noise(1)[: frames * channels].reshape(frames, channels)
    synth = synth_with(saved(audio, rate, method=method, loop=loop, root_key=30), rate=22050)
    for key in (0, 30, 90, 127):
        synth.send(on(key))
    audio = synth.render(0.3)
    assert 0 < np.abs(audio).max() < 3 and synth.core.faults == 0


@pytest.mark.parametrize(
    ("audio", "settings", "message"),
    [
        (np.zeros(RATE), {"root_key": 60}, r"0\.wav holds only silence"),
        (noise(0.5), {}, r"0\.wav: it is noise.*`pitched: false`"),
        (vowel(220) + vowel(277.2) + vowel(329.6), {}, "chord.*`root_key`"),
        (vowel(220) + vowel(329.6), {}, "chord"),
        (sine(440, 0.01), {}, "too short"),
        (sine(440), {"start_s": 2}, r"start_s is 2, but .* lasts 0\.500 s"),
        (sine(440), {"loop_start_s": 0.3, "loop_end_s": 0.2}, "loop_start_s must come before loop_end_s"),
        (sine(440), {"loop_start_s": 0.3, "loop_end_s": 0.300001}, "shorter than two samples"),
        (sine(440), {"end_s": 0}, "end_s"),
        (sine(440), {"end_s": 0.2, "zones": [{}, {"start_s": 0.3}]}, "zone 1: start_s must come before end_s"),
        (sine(440), {"file": None, "zones": [{"root_key": 60}]}, "zone 0.*`file`"),
        (sine(440), {"file": "absent.wav"}, "there is no file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_played_is_explained(saved, audio, settings, message):
    with pytest.raises(SynthError, match=message):
        play(saved(audio, **settings), seconds=0.01)


def test_a_preset_finds_its_file_beside_it(tmp_path):
    soundfile.write(tmp_path / "tone.flac", sine(330), RATE)
    (tmp_path / "mine.yaml").write_text("layers: [{engine: sample, file: tone.flac}]")
    synth = Synth(RATE)
    synth.load(tmp_path / "mine.yaml")
    assert pitch_hz(struck(synth, 69)) == pytest.approx(440, rel=1e-3)
