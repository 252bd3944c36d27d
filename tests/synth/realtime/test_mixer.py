import numpy as np
import pytest

from tests.sound import RATE, band_rms, click, control, db, off, on, play, rms, synth_with

SINE = {"engine": "add"}
BLIP = {"engine": "add", "amp_envelope": {"attack_s": 0.002, "decay_s": 0.02, "sustain": 0}}
ECHO = {"type": "echo", "delay_s": 0.2, "feedback": 0, "damping_hz": None, "mix": 1}


def gain(level_db, **settings):
    return {"type": "eq", "bands": [], "gain_db": level_db, **settings}


def level_db(synth):
    synth.send(on(69))
    return db(rms(synth.render(0.6)[4800:]) / 0.1)


def blips(synth):
    """The level in each fifth of a second, against the dry blip's."""
    synth.send(on(69))
    return np.abs(synth.render(0.8)[:, 0]).reshape(4, -1).max(axis=1) / np.abs(play(BLIP)).max()


@pytest.mark.parametrize(
    ("to_effect", "first", "expected_db"),
    [(0, {}, -9), (1, {}, -6), (2, {}, 0), (8, {}, 0), (0, {"route": "out"}, -3), (0, {"bypass": True}, -6)],
)
def test_layers_enter_the_chain_where_they_are_sent(to_effect, first, expected_db):
    synth = synth_with(SINE | {"to_effect": to_effect}, effects=[gain(-3, **first), gain(-6)])
    assert level_db(synth) == pytest.approx(expected_db, abs=0.02)


def test_dry_out_sends_only_the_wet_signal_on():
    synth = synth_with(BLIP, effects=[ECHO | {"mix": 0.25, "route": "dry_out"}, ECHO])
    assert blips(synth) == pytest.approx([0.75, 0, 0.25, 0], abs=0.01)


@pytest.mark.parametrize(("part", "expected_db"), [(0, -12), (1, -6), ("master", -12)])
def test_insertion_effects_act_on_their_part(part, expected_db):
    synth = synth_with(SINE, volume_db=-1)
    synth.set("parts.0.volume_db", -2)
    synth.set("master.volume_db", -3)
    synth.set("insertion_effects", [{"part": part, "effect": gain(-6)}])
    assert level_db(synth) == pytest.approx(expected_db, abs=0.02)


def test_system_effects_are_fed_after_the_fader_and_by_each_other():
    synth = synth_with(BLIP)
    synth.set("system_effects", [{"effect": ECHO, "return_db": -6.0206, "sends": [0, 0.25]}, {"effect": ECHO}])
    synth.set("parts.0.sends", [0.8])
    synth.set("parts.0.volume_db", -6.0206)
    assert blips(synth) == pytest.approx([0.5, 0.2, 0.1, 0], abs=0.01)


def test_an_effect_stays_awake_through_the_silence_before_its_echo():
    synth = synth_with(BLIP, effects=[ECHO | {"delay_s": 1.5}])
    synth.send(on(69))
    assert not synth.render(1.4).any()
    assert not synth.is_silent
    assert rms(synth.render(0.2)) > 0.005
    synth.render(2)
    assert synth.is_silent


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("master.volume_db", -30),
        ("parts.0.pan", 1),
        ("parts.0.sends.0", 1),
        ("parts.0.instrument.volume_db", -30),
        ("parts.0.effects.0.gain_db", -30),
        ("parts.0.effects.0.bypass", True),
        ("parts.0.effects.0", {"type": "reverb", "mix": 1}),
        ("insertion_effects", [{"part": 0, "effect": gain(-30)}]),
        ("insertion_effects", [{"part": "master", "effect": gain(-30)}]),
        ("parts.0.layers.0.volume_db", -30),
    ],
)
def test_changes_are_heard_on_a_held_note_without_a_click(path, value):
    synth, untouched = (synth_with(SINE, effects=[gain(-6)]) for _ in range(2))
    synth.send(on(45))
    untouched.send(on(45))
    before = synth.render_frames(151 * 64)[4800:]  # ends near a crest
    synth.set(path, value)
    after = synth.render(0.5)
    assert click(np.concatenate([before, after])) < 0.002  # a jump would give 0.14
    assert rms(after - untouched.render_frames(151 * 64 + len(after))[151 * 64 :]) > 0.1 * rms(before)


def test_a_replaced_effect_rings_out():
    synth = synth_with(BLIP, effects=[ECHO])
    synth.send(on(69))
    synth.render(0.1)
    synth.set("parts.0.effects.0", gain(0))
    assert rms(synth.render(0.2)) > 0.005


def test_a_replaced_instrument_keeps_its_held_notes_and_gets_their_release():
    synth = synth_with(SINE)
    synth.send(on(69))
    synth.render(0.1)
    synth.set("parts.0.instrument", {"layers": [SINE | {"transpose_semitones": 12}]})
    synth.send(on(81))
    audio = synth.render(0.5)
    assert [band_rms(audio, hz - 20, hz + 20) for hz in (440, 1760)] == pytest.approx([0.1, 0.1], rel=0.01)
    synth.send(off(69))
    synth.send(off(81))
    synth.render(0.3)
    assert synth.is_silent


def test_all_sound_off_clears_the_system_effects_that_the_part_feeds():
    synth = synth_with(SINE)
    synth.send(control(91, 127))
    synth.send(on(60))
    synth.render(0.5)
    synth.send(control(120, 0, channel=5))
    synth.send(off(60))
    assert rms(synth.render(0.4)[-4800:]) > 1e-3
    synth.send(control(120, 0))
    assert not synth.render(0.2)[480:].any()


@pytest.mark.parametrize("rate", [22050, 48000, 192000])
def test_the_limiter_is_a_short_delay_until_the_ceiling(rate):
    plain, limited = (synth_with(SINE | {"amp_envelope": {"attack_s": 0}}, rate=rate) for _ in range(2))
    limited.core.limit()
    delay = limited.core.latency_frames
    assert 0 < delay <= 0.0015 * rate

    def both(seconds, volume_db):
        for synth in (plain, limited):
            synth.set("parts.0.layers.0.volume_db", volume_db)
        return plain.render(seconds)[:-delay], limited.render(seconds)[delay:]

    for synth in (plain, limited):
        synth.send(on(33))
    np.testing.assert_array_equal(*both(0.3, 15))
    loud, held = both(1, 40)
    assert np.abs(loud).max() > 10
    assert np.abs(held).max() == pytest.approx(0.891, abs=0.001)
    assert db(band_rms(held[rate // 4 :], 80, 10000, rate) / rms(held)) < -60  # it turns down; it does not clip
    both(2, 0)
    np.testing.assert_array_equal(*both(0.3, 0))


@pytest.mark.provokes_faults
def test_gains_that_overflow_never_reach_the_output():
    synth = synth_with(SINE | {"volume_db": 60}, volume_db=60, effects=[gain(60)] * 8)
    synth.set("insertion_effects", [{"effect": gain(60)}] * 8)
    synth.send(on(69))
    assert np.isfinite(synth.render(0.1)).all()
    assert synth.core.faults


def test_messages_wait_for_their_frame():
    synth = synth_with(SINE)
    synth.send(on(69), frame=RATE // 2 + 1)
    assert 0 <= np.flatnonzero(synth.render(1)[:, 0])[0] - (RATE // 2 + 1) <= 64


def test_stems_add_up_to_the_mix_and_the_tape_holds_it():
    synth = synth_with(SINE)
    synth.set("parts.2.instrument", {"layers": [SINE]})
    synth.set("master.volume_db", -6)
    synth.core.enable_stems()
    tape = synth.core.tape()
    for message in (control(91, 100), on(69), on(81, channel=2)):
        synth.send(message)
    audio = np.empty((64 * 300, 36), np.float32)
    synth.core.render(audio)
    mix, *stems = np.split(audio, 18, axis=1)
    assert [index for index, stem in enumerate(stems) if stem.any()] == [0, 2, 16]
    np.testing.assert_allclose(sum(stems), mix, atol=1e-6)
    first_frame, taped = tape.read()
    assert first_frame == 0
    np.testing.assert_array_equal(taped, mix)
    assert synth.core.take_part_peaks()[1:3] == pytest.approx([0, 0.1414], abs=1e-3)
