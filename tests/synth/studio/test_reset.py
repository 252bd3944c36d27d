"""After `reset`, nothing that was played before can be heard."""

import numpy as np
import pytest

from synth import Synth, SynthError
from tests.sound import RATE, control, on, synth_with
from tests.synth.midi.messages import GM_RESET, GS_RESET, PEDAL_DOWN, XG_RESET, bend, cc, program, rpn, sysex
from tests.synth.studio.playing import bits, gig, improvise, phrase
from tests.waiting import eventually

pytestmark = pytest.mark.filterwarnings("ignore::synth.errors.SynthWarning")  # of random banks and programs

TRACES = {
    "pedal and wheels": [PEDAL_DOWN, bend(4000), cc(1, 127), cc(7, 20), cc(10, 0), cc(74, 0), cc(91, 127)],
    "bend range and tuning": [*rpn(0, 24), *rpn(1, 90), *rpn(2, 70)],
    "half a parameter number": [cc(101, 0), cc(100, 2), cc(99, 4), cc(98, 0)],
    "mono with glide": [cc(126, 1), cc(65, 127), cc(5, 100), cc(84, 30)],
    "mpe": [*rpn(6, 7)],
    "bank": [cc(0, 120, 5), cc(32, 3, 5)],
    "master volume and key tuning": [sysex("7f7f04010020"), sysex("7f7f080200013e400000")],
    "xg": [XG_RESET],
    "gs": [GS_RESET, sysex("4110421240000450" + "6c")],
}


def loaded(file, seed=7):
    synth = Synth(RATE, seed)
    synth.load(file)
    return synth


@pytest.mark.parametrize("trace", TRACES)
def test_controllers_and_system_messages_leave_no_trace(trace):
    synth = Synth(RATE, seed=7)
    for message in (*TRACES[trace], on(50), on(40, channel=9)):
        synth.send(message)
    synth.send(on(70), frame=3000)
    synth.set("master.volume_db", -20, frame=3000)
    synth.learn("master.volume_db")
    assert synth.render_frames(1001).any()
    synth.reset()
    assert (synth.frame, synth.voices, synth.is_silent, synth.learning) == (0, 0, True, None)
    assert bits(synth) == bits(Synth(RATE, seed=7))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("has_session", [False, True])
def test_whatever_was_played_it_goes_on_as_a_new_one_with_its_session(has_session, seed, tmp_path):
    synth = gig(tmp_path / "gig") if has_session else Synth(RATE, seed=7)
    synth.send(program(seed * 20, channel=1))
    improvise(synth, seed)
    synth.save(tmp_path / "now.yaml")
    synth.reset()
    new = loaded(tmp_path / "now.yaml")
    assert bits(synth) == bits(new)
    assert np.array_equal(improvise(synth, seed + 100), improvise(new, seed + 100))


def test_it_keeps_the_seed_unless_it_is_given_one():
    def noise(seed):
        return synth_with({"engine": "sub"}, {"engine": "pad"}, seed=seed)

    synth = noise(None)
    first = bits(synth)
    synth.reset()
    synth.load("grand-piano", part=5)
    assert bits(synth) == first
    synth = noise(1)
    synth.reset(seed=2)
    with pytest.raises(SynthError, match="seed must be"):
        synth.reset(seed="3")
    assert bits(synth) == bits(noise(2)) != bits(noise(1))


def test_a_part_keeps_the_program_that_it_was_sent_and_goes_on_following():
    synth = Synth(RATE, seed=1)
    piano = synth.file_of(0)
    synth.send(program(12))
    synth.reset()
    assert synth.file_of(0).stem.endswith("marimba")
    synth.send(GM_RESET)
    assert synth.file_of(0) == piano


def test_it_needs_none_of_the_files_that_were_loaded(tmp_path):
    synth, twin = gig(tmp_path / "gig"), gig(tmp_path / "twin")
    for file in (tmp_path / "gig").iterdir():
        file.unlink()
    for each in synth, twin:
        each.reset()
    assert bits(synth) == bits(twin)


def test_saving_and_loading_an_untouched_session_changes_no_render(tmp_path):
    synth = Synth(RATE, seed=7)
    synth.save(tmp_path / "untouched.yaml")
    expected = phrase(Synth(RATE, seed=7))
    assert np.array_equal(phrase(loaded(tmp_path / "untouched.yaml")), expected)
    synth.load(tmp_path / "untouched.yaml")
    assert np.array_equal(phrase(synth), expected)


def test_live_it_fades_all_and_drops_the_work_that_messages_asked_for():
    synth, block = synth_with({"engine": "add"}, effects=[{"type": "hall"}]), np.empty((4800, 2), np.float32)
    synth.go_live()
    try:
        for message in PEDAL_DOWN, on(60), control(7, 0, channel=1):
            synth.send(message)
        synth.send(on(72), frame=12000)
        with synth.studio.editing:  # holds the loader up
            synth.send(program(12))
            synth.core.render(block)
            synth.poll()
            synth.reset()
        assert block.any()
        for _ in range(3):
            synth.core.render(block)
            synth.poll()
        assert (block.any(), synth.voices, synth.frame) == (False, 0, 4 * len(block))
        synth.send(on(60, channel=1))
        synth.send(program(12, channel=2))
        synth.core.render(block)
        synth.poll()
        assert abs(block).max() > 0.01
        eventually(lambda: synth.file_of(2).stem.endswith("marimba"))
        assert synth.file_of(0) is None
    finally:
        synth.close()
