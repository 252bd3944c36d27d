"""`state` and `restore`, and the pickling and copying that rest on them."""

import copy
import hashlib
import json
import os
import pickle
import random
import shutil
import struct
import subprocess
import sys

import numpy as np
import pytest
import soundfile

from synth import Synth, SynthError
from synth.formats import state_bytes
from synth.formats.carried_files import CarriedFiles
from synth.library import catalog
from synth.studio.snapshot import Snapshot
from synth.studio.sounds import read_sound
from tests.needs import ROOT
from tests.sound import RATE, on, synth_with
from tests.synth.midi.messages import GM_RESET, program
from tests.synth.studio.playing import bits, gig, improvise, live
from tests.waiting import eventually

HEAD = struct.Struct("<16sIQ32s")
RESTORE = """
import sys
from synth import Synth
from tests.synth.studio.playing import bits
synth = Synth(48000)
synth.restore(sys.stdin.buffer.read())
print(bits(synth))
"""


def restored(state, rate=RATE):
    synth = Synth(rate)
    synth.restore(state)
    return synth


def after_reset(synth):
    synth.reset()
    return bits(synth)


@pytest.fixture
def orphan(tmp_path):
    """A state whose files are all gone, and what its synthesizer played after a reset."""
    synth = gig(tmp_path / "gig")
    state, expected = synth.state(), after_reset(synth)
    shutil.rmtree(tmp_path / "gig")
    return state, expected


def test_a_new_process_renders_the_same_bits_without_the_presets_and_recordings(orphan):
    state, expected = orphan
    options = {"cwd": ROOT, "env": os.environ | {"PYTHONHASHSEED": "random"}, "stdout": subprocess.PIPE, "check": True}
    assert subprocess.run([sys.executable, "-c", RESTORE], input=state, **options).stdout.decode().strip() == expected


@pytest.mark.filterwarnings("ignore::synth.errors.SynthWarning")
def test_it_replaces_all_that_was_there_each_time(orphan):
    state, expected = orphan
    synth = Synth(RATE, seed=1)
    synth.load("saw-lead", part=None)
    synth.follows_programs = False
    for seed in range(2):
        improvise(synth, seed)
        synth.restore(state)
        assert (synth.frame, synth.is_silent) == (0, True)
        assert bits(synth) == expected


def test_a_restored_state_gives_the_same_state(orphan):
    state, _ = orphan
    assert restored(restored(state).state()).state() == state


def test_making_a_state_changes_nothing_and_playing_notes_does_not_change_the_state():
    synth, twin = Synth(RATE, seed=1), Synth(RATE, seed=1)
    state = synth.state()
    for each in synth, twin:
        each.send(on(60))
        each.render(0.05)
    assert synth.state() == state
    assert np.array_equal(synth.render(0.05), twin.render(0.05))


def test_it_holds_the_session_and_who_chose_each_sound(tmp_path):
    synth = gig(tmp_path / "gig")
    other = restored(synth.state())
    for path in "parts", "tuning", "midi_learn", "set_list", "master", "parts.0.instrument", "parts.3.instrument":
        assert other.get(path) == synth.get(path)
    assert (other.title, other.files) == (synth.title, synth.files - {tmp_path.resolve() / "gig/session.yaml"})
    other.next_sound()
    other.send(GM_RESET)
    assert [other.file_of(part).name for part in (0, 3)] == ["marimba.yaml", "saw.xiz"]
    assert other.file_of(5) == other.file_of(6) != synth.file_of(5)


def test_it_holds_that_programs_are_not_followed():
    synth = Synth(RATE)
    synth.follows_programs = False
    other = restored(synth.state())
    other.send(program(12))
    assert other.file_of(0) == synth.file_of(0)


def test_every_factory_preset_comes_back_equal():
    synth = Synth(RATE)
    for entry in catalog.factory_entries():
        snapshot = synth.studio.snapshot()
        sounds = (read_sound(entry.path, is_chosen=True), *snapshot.sounds[1:])
        stored = state_bytes.encoded(snapshot._replace(sounds=sounds).as_data(), CarriedFiles())
        assert Snapshot.from_data(state_bytes.decoded(stored, CarriedFiles())).sounds[0] == sounds[0]


@pytest.mark.parametrize("rate", [16000, 96000])
def test_at_another_rate_it_sounds_as_if_it_had_been_made_there(orphan, rate, tmp_path):
    synth = restored(orphan[0], rate)
    assert synth.sample_rate == rate
    assert bits(synth) == after_reset(gig(tmp_path / "there", rate))


def test_a_file_that_was_replaced_is_neither_used_nor_touched(orphan, tmp_path):
    (tmp_path / "gig").mkdir()
    soundfile.write(tmp_path / "gig/reed-A3.flac", np.zeros(9000), RATE)
    assert bits(restored(orphan[0])) == orphan[1]
    assert not soundfile.read(tmp_path / "gig/reed-A3.flac")[0].any()


def test_a_session_that_is_saved_after_a_restore_stands_alone(orphan, tmp_path):
    (tmp_path / "saved").mkdir()
    synth = restored(orphan[0])
    for _ in range(2):
        synth.save(tmp_path / "saved/gig.yaml")
    moved = (tmp_path / "saved").rename(tmp_path / "moved")
    names = ["analysed.partials.npz", "gig-analysed.yaml", "gig-marimba.yaml", "gig-recorded.yaml", "gig.yaml"]
    assert sorted(file.name for file in moved.iterdir()) == [*names, "reed-A3.flac"]
    assert not any("unpacked" in file.read_text() for file in moved.glob("*.yaml"))
    other = Synth(RATE, seed=7)
    other.load(moved / "gig.yaml")
    assert bits(other) == orphan[1]


def recorded(file, size_bytes):
    """Only its start is played, which keeps the test quick."""
    frames = (size_bytes - 44) // 2
    soundfile.write(file, np.random.default_rng(frames).integers(-9000, 9000, frames, np.int16), RATE)
    assert file.stat().st_size == size_bytes
    return {"engine": "sample", "file": str(file), "root_key": 60, "end_s": 0.5}


def test_it_carries_32_mb_of_recordings(tmp_path):
    layer = recorded(tmp_path / "long.wav", 32 * 2**20)
    synth = synth_with(layer, layer | {"pan": 1})
    state, expected = synth.state(), bits(synth)
    (tmp_path / "long.wav").unlink()
    assert len(state) < 33 * 2**20
    assert bits(restored(state)) == expected


def test_a_recording_beyond_that_must_be_found_as_it_was(tmp_path):
    long, short = tmp_path / "long.wav", tmp_path / "short.wav"
    synth = synth_with(recorded(long, 32 * 2**20), recorded(short, 100_000))
    state, expected = synth.state(), bits(synth)
    short.unlink()
    assert len(state) < 2**20
    assert bits(restored(state)) == expected
    with long.open("r+b") as stream:
        stream.seek(1000)
        stream.write(b"edit")
    with pytest.raises(SynthError, match=r"long\.wav: this file has changed, and the state has no copy"):
        restored(state)
    long.unlink()
    with pytest.raises(SynthError, match=r"long\.wav: this file is missing"):
        restored(state)


def test_a_recording_that_is_gone_is_named_unless_a_state_has_read_it(tmp_path):
    layer = recorded(tmp_path / "short.wav", 100_000)
    early, late = synth_with(layer), synth_with(layer)
    state = early.state()
    (tmp_path / "short.wav").unlink()
    assert early.state() == state
    with pytest.raises(SynthError, match=r"cannot make a state: there is no file .*short\.wav"):
        late.state()


def rewritten(state, change):
    """With other data under a checksum that fits it."""
    mark, version, length, _ = HEAD.unpack_from(state)
    content = json.loads(state[HEAD.size : HEAD.size + length])
    change(content["data"])
    text = json.dumps(content).encode()
    return HEAD.pack(mark, version, len(text), hashlib.sha256(text).digest()) + text + state[HEAD.size + length :]


def damaged(state):
    chance = random.Random(1)
    yield from (None, "state", 7, b"", b"RIFF", state + b"\0", pickle.dumps(state))
    for at in (*range(HEAD.size + 1), *chance.sample(range(len(state)), 50), len(state) - 1):
        yield state[:at]
        yield state[:at] + bytes([state[at] ^ 1 << chance.randrange(8)]) + state[at + 1 :]
    for key in "seed", "title", "follows_programs", "session", "instruments", "parts", "set_list", "set_list_position":
        yield rewritten(state, lambda data, key=key: data.pop(key))
        yield rewritten(state, lambda data, key=key: data.update({key: [[]]}))
    yield rewritten(state, lambda data: data.update(set_list_position=3))
    yield rewritten(state, lambda data: data["parts"][0].update(instrument=99))
    yield rewritten(state, lambda data: data["session"]["parts"][0].update(instrument="flute"))
    yield rewritten(state, lambda data: data["instruments"][0].update(volume_db=float("nan")))
    yield rewritten(state, lambda data: data["instruments"][0]["layers"][0].update(analysis={"$file": 9}))


def test_damaged_bytes_are_refused_and_change_nothing(orphan):
    synth, twin = synth_with({"engine": "add"}), synth_with({"engine": "add"})
    for each in synth, twin:
        each.send(on(60))
        each.send(on(64), frame=2000)
        each.render(0.01)
    for state in damaged(orphan[0]):
        with pytest.raises(SynthError):
            synth.restore(state)
    assert synth.state() == twin.state()
    assert np.array_equal(synth.render(0.1), twin.render(0.1))
    assert bits(restored(bytearray(rewritten(orphan[0], lambda data: None)))) == orphan[1]


def test_a_state_that_fails_only_while_its_sounds_are_prepared_changes_nothing(tmp_path):
    def without_pitch(data):
        data["instruments"][0]["layers"][0].update(root_key=None, method="psola")

    state = rewritten(synth_with(recorded(tmp_path / "noise.wav", 100_000), seed=5).state(), without_pitch)
    synth = synth_with({"engine": "sub"})
    with pytest.raises(SynthError, match="pitch"):
        synth.restore(state)
    assert bits(synth) == bits(synth_with({"engine": "sub"}))


def test_restored_while_live_it_falls_silent_and_frees_what_it_had(orphan):
    synth = synth_with({"engine": "add"})
    with live(synth):
        for _ in range(3):
            for channel in 0, 6:  # a part of the state's, and a default
                synth.send(on(60, channel=channel))
            eventually(lambda: synth.voices >= 2)
            synth.restore(orphan[0])
            assert synth.voices == 0
            synth.core.take_peak()
            end_frame = synth.frame + RATE // 2
            eventually(lambda end_frame=end_frame: synth.frame > end_frame and not synth.core.keeper)
            assert synth.core.take_peak() == 0
        assert synth.state() == orphan[0]
    assert after_reset(synth) == orphan[1]


def test_restored_while_live_it_keeps_none_of_the_settings_and_effects_that_it_had():
    def note(synth):
        synth.render_frames(-synth.frame % 64)
        synth.send(on(60))
        return synth.render(0.2)

    plain, synth = (synth_with({"engine": "modal"}, seed=seed) for seed in (1, 2))
    effects = [{"part": 0, "effect": {"type": "distortion"}}, {"effect": {"type": "echo", "mix": 1}}]
    part = {"pan": 1, "volume_db": -20, "muted": True, "transpose": 5, "sends": [1, 1, 1]}
    synth.load({"parts": [part], "insertion_effects": effects, "system_effects": effects[1:] * 3})
    synth.set("master", {"volume_db": -10, "transpose": 2})
    with live(synth):
        synth.restore(plain.state())
        eventually(lambda: not synth.core.keeper)
    assert np.array_equal(note(synth), note(plain))


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda synth: pickle.loads(pickle.dumps(synth))])
def test_a_copy_is_the_original_after_a_reset_and_is_its_own(clone, tmp_path):
    synth = gig(tmp_path / "gig", rate=22050, seed=None)
    synth.watch(lambda: None)
    synth.send(on(60))
    other = clone(synth)
    assert (other.sample_rate, other.frame, other.voices) == (22050, 0, 0)
    assert bits(other) == after_reset(synth)
    other.set("master.volume_db", -30)
    assert synth.get("master.volume_db") == -3
