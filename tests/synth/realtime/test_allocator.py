import numpy as np
import pytest

from synth import Synth
from tests.sound import band_rms, click, control, hz_of, off, on, rms, synth_with

ORGAN = {"engine": "add", "velocity_sensing": 1, "amp_envelope": {"release_s": 30}}


def sounding(synth, keys):
    synth.render(0.05)
    audio = synth.render(0.5)
    return [key for key in keys if band_rms(audio, hz_of(key) * 0.98, hz_of(key) * 1.02) > 1e-4]


def test_256_notes_sound_at_once_and_no_more():
    synth = Synth(seed=1)
    for part in range(3):
        synth.set(f"parts.{part}.instrument", {"layers": [ORGAN]})
        for key in range(128):
            synth.send(on(key, channel=part))
        synth.render(0.02)
        assert synth.voices == min(128 * (part + 1), 256)


def test_stealing_takes_released_notes_then_quiet_ones_then_old_ones():
    synth, keys = synth_with(ORGAN), [60, 62, 64, 66, 68, 70, 72]
    synth.set("parts.0.voice_limit", 4)
    for key, velocity in ((60, 100), (62, 100), (64, 20), (66, 127)):
        synth.send(on(key, velocity))
    synth.render(0.05)
    synth.send(off(66))
    for key, left in ((68, [60, 62, 64, 68]), (70, [60, 62, 68, 70]), (72, [62, 68, 70, 72])):
        synth.send(on(key, 100))
        assert sounding(synth, keys) == left


def test_a_note_in_its_attack_is_not_taken_for_a_quiet_one():
    synth = synth_with(ORGAN | {"amp_envelope": {"attack_s": 1}})
    synth.set("parts.0.voice_limit", 2)
    for key, wait_s in ((60, 1.2), (64, 0.01), (67, 0.2)):
        synth.send(on(key))
        synth.render(wait_s)
    assert sounding(synth, [60, 64, 67]) == [64, 67]


@pytest.mark.parametrize("frames", range(4800, 5100, 64))
def test_stealing_does_not_click(frames):
    synth = synth_with(ORGAN)
    synth.set("parts.0.voice_limit", 1)
    synth.send(on(45))
    before = synth.render_frames(frames)
    synth.send(on(47))
    assert click(np.concatenate([before, synth.render(0.05)])) < 0.002  # a cut would give 0.28


def test_a_flood_of_messages_loses_no_note_off():
    synth = synth_with({"engine": "add"})
    for count in range(20000):
        synth.send(on(count % 128), frame=640)
    for key in range(128):
        synth.send(off(key), frame=640)
    synth.render(1)
    assert synth.is_silent


def test_all_sound_off_spares_the_note_that_follows_it():
    synth = synth_with(ORGAN, effects=[{"type": "echo", "feedback": 0.9, "delay_s": 0.1, "mix": 0.5}])
    synth.send(on(60))
    synth.render(0.5)
    synth.send(control(120, 0))
    synth.send(on(72))
    assert sounding(synth, [60, 72]) == [72]
    synth.send(control(120, 0))
    synth.render(0.01)
    assert rms(synth.render(0.5)) == 0


@pytest.mark.parametrize(("second_key", "is_choked"), [(42, True), (46, True), (44, False)])
def test_a_key_silences_the_others_of_its_choke_group(second_key, is_choked):
    ringing = {"engine": "add", "keys": [46, 46], "velocities": [100, 127], "amp_envelope": {"release_s": 20}}
    synth = synth_with(ringing, chokes=[[42, 46], [44, 50]])
    synth.send(on(46))
    synth.send(off(46), frame=500)
    before = synth.render(0.1)
    synth.send(on(second_key, 50))
    after = synth.render(0.1)
    assert (not after[2000:].any()) == is_choked
    assert click(np.concatenate([before, after])[1000:]) < 2e-3


@pytest.mark.parametrize(("limit", "voices"), [(0, 5), (2, 3)])
def test_notes_per_key_steals_the_faintest_stroke_of_that_key_alone(limit, voices):
    def level_of(strokes):
        synth = synth_with(ORGAN | {"amp_envelope": {"attack_s": 0, "release_s": 300}}, notes_per_key=limit)
        for key, velocity in strokes:
            synth.send(on(key, velocity))
            synth.render(0.02)
            synth.send(off(key))
        return band_rms(synth.render(0.5), 430, 450), synth.voices

    level, count = level_of([(60, 1), (69, 127), (69, 2), (69, 2), (69, 2)])
    assert count == voices
    assert level == pytest.approx(level_of([(69, 127)])[0], rel=0.1)
