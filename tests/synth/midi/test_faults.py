"""Faults that other synthesizers have shipped, on the sound itself."""

import random

import numpy as np
import pytest
from pytest import approx

from synth import Synth
from synth.errors import SynthError, SynthWarning
from tests.sound import click, db, pitch_hz, rms, synth_with
from tests.synth.midi.listening import PURE, SINE, between, key_of, key_track, keys_heard, perform
from tests.synth.midi.messages import (
    PEDAL_DOWN,
    PEDAL_UP,
    bend,
    cc,
    everything_up,
    off,
    on,
    program,
    random_message,
    rpn,
)

MODES = ("poly", "mono", "legato")
every_engine = pytest.mark.parametrize("layer", PURE.values(), ids=PURE)


@pytest.mark.parametrize("mode", MODES)
def test_a_key_struck_again_under_the_pedal_outlasts_it(mode):
    synth = synth_with(SINE, mode=mode)
    assert keys_heard(perform(synth, PEDAL_DOWN, on(60), 0.1, off(60), 0.1, on(60), 0.1, PEDAL_UP, 0.2, 0.5)) == [60]
    assert not perform(synth, off(60), 0.2, 0.1).any()


@pytest.mark.parametrize("mode", MODES)
def test_all_notes_off_sounds_until_the_pedal_lifts(mode):
    synth = synth_with(SINE, mode=mode)
    assert keys_heard(perform(synth, on(60), 0.1, PEDAL_DOWN, cc(123), 0.2, 0.5)) == [60]
    assert not perform(synth, PEDAL_UP, 0.2, 0.1).any()


@every_engine
@pytest.mark.parametrize("place", ["dry", "part", "insertion", "system"])
def test_all_sound_off_is_silent_at_once_without_a_click(layer, place):
    echo = {"type": "echo"}
    synth = synth_with(layer | {"amp_envelope": {"release_s": 5}}, effects=[echo] * (place == "part"))
    synth.set("insertion_effects", [{"part": 0, "effect": echo}] * (place == "insertion"))
    before = perform(synth, cc(91, 127 * (place == "system")), PEDAL_DOWN, on(48), on(55), 0.3, off(55), 0.5)
    after = perform(synth, cc(120), 1)
    assert np.abs(between(after, 0.02, 1)).max() < 1e-6
    assert click(np.concatenate([before[-100:], after])) < 0.02 * np.abs(before).max()
    assert rms(perform(synth, on(60), 0.2)) > 0.05 * rms(before)


def test_legato_attacks_afresh_after_the_pedal_has_let_go():
    synth = synth_with(
        {"engine": "add", "amp_envelope": {"decay_s": 0.3, "sustain": 0.1, "release_s": 5}}, mode="legato"
    )
    attack = perform(synth, on(60), 0.05)
    perform(synth, 0.5, PEDAL_DOWN, off(60), 0.1, PEDAL_UP, 0.1)
    assert db(rms(perform(synth, on(62), 0.05)) / rms(attack)) == approx(0, abs=2)


@pytest.mark.parametrize("mode", ["mono", "legato"])
def test_one_voice_goes_back_to_the_held_key_under_the_pedal(mode):
    synth = synth_with(SINE, mode=mode)
    assert keys_heard(perform(synth, PEDAL_DOWN, on(60), 0.1, on(62), 0.1, 0.5)) == [62]
    assert keys_heard(perform(synth, off(62), 0.1, 0.5)) == [60]


@pytest.mark.parametrize("mode", ["mono", "legato"])
def test_portamento_glides_every_time(mode):
    synth = synth_with(SINE, mode=mode, portamento={"enabled": True, "time_s": 0.4})
    perform(synth, on(60), 0.1)
    for message, keys in [(on(72), (63, 69, 72)), (off(72), (69, 63, 60))] * 2:
        audio = perform(synth, message, 0.5)
        heard = [key_track(between(audio, at_s - 0.02, at_s + 0.02)).mean() for at_s in (0.1, 0.3, 0.45)]
        assert heard == approx(keys, abs=0.15)


@every_engine
@pytest.mark.parametrize("glides", [False, True])
def test_legato_and_glide_keep_their_phase_and_level(layer, glides):
    synth = synth_with(layer, mode="legato", portamento={"enabled": glides, "time_s": 0.1})
    audio = [perform(synth, on(48), 0.1, 0.05)]
    for message in (on(55), on(43), on(60), off(60), off(43), off(55)):
        audio.append(perform(synth, message, 0.1537))
        assert db(rms(audio[-1][:2400]) / rms(audio[-2][-2400:])) == approx(0, abs=3)
    assert click(np.concatenate(audio)) < 0.04 * np.abs(np.concatenate(audio)).max()
    assert key_of(synth.render(0.5)) == approx(48, abs=0.03)


@every_engine
@pytest.mark.parametrize(("position", "key"), [(8191, 69.5), (-8192, 68.5)])
def test_a_bend_range_of_fifty_cents(layer, position, key):
    audio = perform(synth_with(layer), *rpn(0, 0, 50), bend(position), on(69), 0.5)
    assert key_of(audio) == approx(key, abs=0.01)


def general_midi(*steps):
    return perform(Synth(seed=1), *steps)


@pytest.mark.filterwarnings("error::synth.errors.SynthWarning")
@pytest.mark.parametrize("channel", [0, 9])
def test_bank_121_is_melodic(channel):
    synth = Synth(seed=1)
    assert perform(synth, cc(0, 121, channel), program(0, channel), on(60, channel=channel), 0.3).any()
    assert not synth.get(f"parts.{channel}.drums")
    assert synth.get(f"parts.{channel}.instrument") == synth.get("parts.1.instrument")


@pytest.mark.parametrize("bank", [[cc(0, 99)], [cc(0, 127)], [cc(32, 99)], [cc(0, 121), cc(32, 99)]])
def test_a_missing_bank_falls_back_to_bank_0_and_warns_once(bank):
    with pytest.warns(SynthWarning) as said:
        audio = general_midi(*bank, program(81), program(81), on(60), 0.3)
    assert len(said) == 1
    assert audio.any() and np.array_equal(audio, general_midi(program(81), on(60), 0.3))


def test_a_map_whose_reference_key_is_unmapped_is_refused_and_the_tuning_stays(tmp_path):
    path = tmp_path / "gaps.kbm"
    path.write_text("2\n0\n127\n60\n69\n415\n1\n0\nx\n")
    synth = synth_with(SINE)
    with pytest.raises(SynthError, match="reference key, 69, is unmapped"):
        synth.load_tuning(None, path)
    assert key_of(perform(synth, on(69), 0.3)) == approx(69, abs=0.01)


@pytest.mark.parametrize("kind", ["lowpass", "svf_lowpass"])
@pytest.mark.parametrize(("cutoff_hz", "messages"), [(100, []), (800, [cc(74, 0)])])
def test_a_low_resonant_filter_is_in_place_from_the_first_sample(kind, cutoff_hz, messages):
    layer = {"engine": "add", "fade_in_s": 0, "filter": {"type": kind, "cutoff_hz": cutoff_hz, "q": 8}}
    audio = perform(synth_with(layer), *messages, on(93), 0.1)
    unfiltered = perform(synth_with({"engine": "add"}), on(93), 0.1)
    # The onset of a note at 1760 Hz rings the filter by 100/1760 at most. One that swept down would pass it whole.
    assert db(np.abs(audio).max() / np.abs(unfiltered).max()) < -24
    assert pitch_hz(audio) == approx(100, rel=0.02)


@pytest.mark.filterwarnings("ignore::synth.errors.SynthWarning")
@pytest.mark.parametrize("seed", range(6))
def test_any_run_of_messages_stays_finite_and_falls_silent(seed):
    rng = random.Random(seed)
    layers = [layer | {"filter": {"q": 4}} for layer in PURE.values()]
    synth = synth_with(*layers, mode=MODES[seed % 3], controllers={"curves": "linear" if seed % 2 else "general_midi"})
    synth.set("parts.1.instrument", {"layers": [SINE], "mode": "legato"})
    synth.follows_programs = False
    audio = np.concatenate([perform(synth, random_message(rng), rng.choice((0, 0.001, 0.01))) for _ in range(800)])
    assert audio.any()
    perform(synth, *everything_up(), 2.5)
    assert synth.voices == 0
    for _ in range(30):
        if not synth.is_silent:
            synth.render(1)
    assert not synth.render(0.1).any()
