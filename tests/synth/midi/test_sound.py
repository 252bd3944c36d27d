"""Controllers and tunings, on the sound itself."""

import numpy as np
import pytest
from pytest import approx

from tests.sound import band_rms, click, db, pitch_hz, rms, synth_with
from tests.synth.midi.listening import PURE, SINE, between, key_of, key_track, keys_heard, perform
from tests.synth.midi.messages import SOSTENUTO_DOWN, cc, key_pressure, off, on, pressure, sysex

SAW = {"engine": "add", "voices": [{"wave": "saw"}], "filter": {"cutoff_hz": 880}}


@pytest.mark.parametrize(
    ("message", "change_db"), [(cc(7, 50), -12.04), (cc(11, 64), -11.9), (cc(2, 127), 6), (cc(10, 0), 3.01)]
)
def test_levels_change_by_their_laws_without_a_click(message, change_db):
    synth = synth_with(SINE)
    before = perform(synth, on(45), 0.1, 0.2)
    after = perform(synth, message, 0.4)
    assert db(rms(between(after, 0.2, 0.4)[:, 0]) / rms(before[:, 0])) == approx(change_db, abs=0.1)
    assert click(np.concatenate([before, after])) < 0.04 * np.abs(before).max()


def test_hard_left_is_silent_on_the_right():
    audio = perform(synth_with(SINE), cc(10, 0), on(60), 0.1)
    assert audio[:, 0].any() and not audio[:, 1].any()


@pytest.mark.parametrize("layer", PURE.values(), ids=PURE)
@pytest.mark.parametrize(("message", "depth"), [(cc(1, 127), 0.5), (pressure(127), 0.3), (key_pressure(81, 127), 0.3)])
def test_wheel_and_pressure_add_vibrato(layer, message, depth):
    track = key_track(perform(synth_with(layer), on(81), message, 0.1, 2 / 5.5))
    assert track.std() * np.sqrt(2) == approx(depth, rel=0.1)


def test_the_sound_controllers_are_neutral_at_64():
    untouched = perform(synth_with(SAW), on(57), 0.2)
    assert np.array_equal(perform(synth_with(SAW), *(cc(n, 64) for n in range(71, 79)), on(57), 0.2), untouched)


@pytest.mark.parametrize(("message", "hz", "change_db"), [(cc(71, 96), 880, 6), (cc(74, 0), 3520, -36)])
def test_resonance_and_cutoff(message, hz, change_db):
    plain, changed = (perform(synth_with(SAW), *messages, on(57), 0.1, 0.3) for messages in ([], [message]))
    assert db(band_rms(changed, hz - 50, hz + 50) / band_rms(plain, hz - 50, hz + 50)) == approx(change_db, abs=0.5)


def test_attack_and_release_times():
    layer = {"engine": "add", "amp_envelope": {"attack_s": 0.1, "release_s": 0.1}}

    def times_s(*messages):
        synth = synth_with(layer)
        rise, fall = (np.abs(perform(synth, *messages, step, 1)[:, 0]) for step in (on(93), off(93)))
        return np.array([np.argmax(rise > 0.9 * rise.max()), np.flatnonzero(fall > 0.01 * rise.max())[-1]])

    assert times_s(cc(73, 96), cc(72, 80)) / times_s() == approx([4, 2], rel=0.05)


def test_sostenuto_holds_the_bass_under_a_detached_line():
    audio = perform(synth_with(SINE), on(48), SOSTENUTO_DOWN, off(48), on(60), 0.1, off(60), 0.1, 0.5)
    assert keys_heard(audio) == [48]


@pytest.mark.parametrize("control", [91, 93])
def test_a_send_feeds_its_effect(control):
    dry, wet = (perform(synth_with(SINE), cc(control, value), on(60), 0.3) for value in (0, 127))
    assert rms(wet - dry) > 0.05 * rms(dry)


def test_nrpn_turns_a_system_effect_down():
    def tail(*messages):
        return rms(perform(synth_with(SINE), cc(91, 127), *messages, on(60), 0.2, off(60), 0.1, 0.2))

    assert tail(cc(99, 4), cc(98, 0), cc(6, 0), cc(38, 0)) < 0.02 * tail()


@pytest.mark.parametrize("layer", PURE.values(), ids=PURE)
def test_a_real_time_tuning_change_moves_a_sounding_note(layer):
    audio = perform(synth_with(layer), on(69), 0.1, sysex("7f7f0802000145464000"), 0.05, 0.5)
    assert key_of(audio) == approx(70.5, abs=0.01)


def test_a_saved_session_keeps_its_tuning(tmp_path):
    (tmp_path / "just.scl").write_text("just\n3\n5/4\n701.955\n2\n")
    (tmp_path / "gaps.kbm").write_text("4\n0\n127\n60\n60\n400\n3\n0\nx\n1\n2\n")
    first, second = synth_with(SINE), synth_with(SINE)
    first.load_tuning(tmp_path / "just.scl", tmp_path / "gaps.kbm")
    first.save(tmp_path / "session.yaml")
    second.load(tmp_path / "session.yaml")
    assert not perform(second, on(61), 0.1).any()
    heard = [pitch_hz(perform(second, cc(120), on(key), 0.05, 0.3)) for key in (60, 62, 63, 64)]
    assert heard == approx([400, 500, 600, 800], rel=3e-4)
