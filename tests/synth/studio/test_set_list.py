"""Set lists whose entries are whole sessions."""

import gc
import json
import threading
import weakref

import numpy as np
import pytest

from synth import Synth, SynthError
from synth.cli.learn import write_bindings
from synth.cli.status import entry_title
from synth.studio import sounds
from tests.sound import RATE, control, off, on, rms
from tests.synth.midi.listening import keys_heard, perform
from tests.synth.midi.messages import program
from tests.synth.test_live_control import heard_live, play_live, slow_loader  # noqa: F401
from tests.waiting import eventually

STOMP = control(80, 127), control(80, 0)
VOLUME = "parts.0.volume_db"


def sine(semitones=0):
    return {
        "layers": [
            {"engine": "add", "amp_envelope": {"release_s": 0.02}, "voices": [{"transpose_semitones": semitones}]}
        ]
    }


def knob(path):
    return {"controller": 21, "path": path, "low": -40, "high": 0, "curve": "linear"}


FILES = {
    "split": {
        "parts": [{"instrument": sine(), "keys": [0, 59], "volume_db": -20}, {"instrument": "up4.yaml", "channel": 1}],
        "insertion_effects": [{"effect": {"type": "echo"}}],
        "master": {"volume_db": -6},
        "midi_learn": [knob(VOLUME)],
    },
    "moved": {
        "parts": [{"enabled": False}, {"instrument": sine(), "channel": 3}, {"instrument": sine(7), "channel": 1}],
        "master": {"transpose": 2, "tempo_bpm": 70},
        "midi_learn": [knob("master.volume_db"), {"controller": 64, "path": "parts.1.muted"}],
    },
    "up4": sine(4),
    "gig": {
        "set_list": ["split.yaml", "moved.yaml", "up4.yaml", "split.yaml"],
        "master": {"transpose": 12},
        "midi_learn": [{"controller": 80, "path": "next_sound"}],
    },
}


def write(folder, name, **changes):
    data = FILES[name] | ({} if name == "up4" else {"system_effects": []}) | changes
    (folder / f"{name}.yaml").write_text(json.dumps(data))
    return folder / f"{name}.yaml"


def loaded(file):
    synth = Synth(seed=1)
    synth.load(file)
    return synth


@pytest.fixture
def gig(tmp_path):
    for name in FILES:
        write(tmp_path, name)
    synth = loaded(tmp_path / "gig.yaml")
    yield synth
    synth.close()


def heard(synth, key=60):
    synth.panic()
    audio = perform(synth, 0.05, on(key), 0.5)
    synth.send(off(key))
    return keys_heard(audio)


def test_a_part_plays_only_its_velocities_and_may_ignore_the_pedal():
    parts = [
        {"instrument": sine(), "velocities": [0, 63]},
        {"instrument": sine(4), "channel": 1, "velocities": [64, 127], "receives_pedal": False},
    ]
    synth = loaded({"parts": parts})
    assert keys_heard(perform(synth, control(64, 127), on(60, 63), on(70, 64), 0.5)) == [60, 74]
    assert keys_heard(perform(synth, control(66, 127), off(60), off(70), 0.2, 0.5)) == [60]
    synth.set("parts.0.receives_pedal", False)
    assert not perform(synth, 0.2, 0.1).any()


def test_the_next_note_has_the_entry_and_the_gigs_controls_step_on_from_any(gig):
    assert (gig.title, gig.set_list_position, heard(gig)) == ("split", 0, [64])
    for step, title, keys in (
        (STOMP, "moved", [69]),
        (STOMP, "up4", [76]),
        ([program(1)], "moved", [69]),
        ([program(3)], "split", [64]),
    ):
        perform(gig, *step)
        assert (gig.title, heard(gig), gig.get("set_list")) == (title, keys, FILES["gig"]["set_list"])
    gig.go_to(None)
    assert (gig.set_list_position, heard(gig)) == (2, [76])


@pytest.mark.parametrize("position", [1, 2, 3])
def test_what_was_held_rings_out_exactly_as_it_would_have_and_the_new_entry_sounds_as_it_does_alone(
    gig, tmp_path, position
):
    def played(synth, *timed):
        for message, frame in timed:
            synth.send(message, frame)
        return synth.render(1.5)

    held = (on(50), 0), (control(64, 127), 100), (off(50), 9000), (control(64, 0), 20000)
    step, late = (program(position), 5001), ((on(72), 5001), (off(72), 30000))
    both = played(gig, *held, step, *late)
    alone = played(loaded(tmp_path / "split.yaml"), *held) + played(loaded(tmp_path / "gig.yaml"), step, *late)
    assert rms(both[5001:20000]) > 0.01
    np.testing.assert_allclose(both, alone, atol=2e-5)


def test_controllers_carry_over_but_not_to_an_entry_that_has_learned_them(gig):
    perform(gig, control(64, 127), program(1), program(2), on(60), off(60), 0.3)
    assert gig.voices == 1
    perform(gig, program(1), on(60), off(60), 0.3)
    assert gig.voices == 1
    perform(gig, control(64, 0), 0.3)
    assert gig.voices == 0


def test_after_a_switch_a_knob_moves_nothing_until_it_meets_its_value(gig):
    perform(gig, control(21, 0))
    assert gig.get(VOLUME) == -40
    perform(gig, program(1), control(21, 5), control(21, 100))
    assert gig.get("master.volume_db") == 0
    perform(gig, control(21, 127), control(21, 100))
    assert gig.get("master.volume_db") == pytest.approx(-8.5, abs=0.01)
    perform(gig, program(0), control(21, 90))
    assert gig.get(VOLUME) == -20  # as in its file
    perform(gig, control(21, 50))  # it has passed 63.5
    assert gig.get(VOLUME) == pytest.approx(-24.25, abs=0.01)


def test_an_edit_rings_out_with_its_entry_which_comes_back_as_in_its_file(gig):
    gig.set("parts.1.transpose", 3)
    assert keys_heard(perform(gig, on(60), program(1), program(0), on(70), 0.5)) == [67, 74]
    gig.set("parts.1.transpose", 3)
    gig.send(program(0))
    assert heard(gig) == [64]


def test_parts_that_follow_programs_keep_them_through_a_switch(gig):
    perform(gig, program(33, 4), program(1))
    assert (gig.title, gig.get("parts.4.name")) == ("moved", "Fingered bass")


def test_live_a_note_right_after_the_program_change_has_the_entry_though_python_stalls(gig):
    gig.go_live()
    with gig.studio.editing:
        perform(gig, on(60), program(1), on(60), program(2), on(60), program(3), on(66))
        assert heard_live(gig) == [64, 69, 70, 76]
        assert gig.set_list_position == 3
        play_live(gig, *STOMP, off(60), off(66))
        gig.panic()
        play_live(gig, frames=2000)
        gig.send(on(60))
        assert (gig.set_list_position, heard_live(gig)) == (0, [64])
    eventually(lambda: all(gig.studio.sounds))


def test_quick_switching_leaves_no_note_stuck_and_no_scene_in_memory(gig):
    scenes = weakref.WeakSet()
    for count in range(40):
        perform(gig, program(count % 4), on(40 + count), 0.003)
        gig.set("master.volume_db", -count)
        scenes.add(gig.studio.installer)
    perform(gig, *(off(40 + count) for count in range(40)), 0.3)
    assert gig.voices == 0
    gig.panic()
    perform(gig, 0.1, 0.1)
    gc.collect()
    assert (gig.is_silent, len(scenes) <= 4, bool(gig.core.keeper)) == (True, True, False)


def test_live_only_the_last_two_entries_keep_the_racks_of_parts_that_they_leave_out(gig):
    gig.go_live()
    for position in 1, 3:
        play_live(gig, program(position))
        eventually(lambda: all(gig.studio.sounds))
    eventually(lambda: [all(scene.sounds) for scene in gig.studio.set_list.scenes.values()] == [False, True, True])


def test_live_a_step_that_overtakes_a_reload_gets_the_new_file(gig, tmp_path, slow_loader):  # noqa: F811
    gig.go_live()
    file = write(tmp_path, "moved", master={})
    has_begun, finish = slow_loader()
    reloader = threading.Thread(target=gig.reload, args=[file])
    reloader.start()
    assert has_begun.wait(30)
    gig.next_sound()
    finish.set()
    reloader.join()
    gig.send(on(60))
    assert (gig.set_list_position, heard_live(gig)) == (1, [67])


def test_live_a_scene_that_is_dropped_during_an_edit_outlasts_the_edits_events(gig, slow_loader):  # noqa: F811
    gig.set("set_list", ["moved.yaml"])
    gig.go_live()
    installer = weakref.ref(gig.studio.installer)
    has_begun, finish = slow_loader()
    editor = threading.Thread(target=gig.load, args=[sine(1)])
    editor.start()
    assert has_begun.wait(30)
    gig.next_sound()
    play_live(gig)
    finish.set()
    editor.join()
    eventually(lambda: all(gig.studio.sounds))
    gc.collect()
    assert installer()
    eventually(lambda: (play_live(gig), gc.collect(), not installer())[-1])


def test_a_footswitch_is_learned_for_the_gig_and_a_knob_for_the_entry(gig):
    for path, number in ("previous_sound", 81), ("parts.1.pan", 22):
        gig.learn(path)
        perform(gig, control(number, 127), control(number, 0))
    perform(gig, program(1), program(2))
    assert [each["controller"] for each in gig.get("midi_learn")] == [80, 81]
    perform(gig, control(81, 127))
    assert gig.title == "moved"


def test_play_writes_each_learned_controller_into_the_file_that_it_belongs_to(gig, tmp_path):
    (tmp_path / "gig.yaml").write_text("set_list: [split.yaml]\n")
    (tmp_path / "split.yaml").write_text("parts: [{instrument: up4.yaml}]\n")
    gig.load(tmp_path / "gig.yaml")
    for path, number in ("next_sound", 81), ("parts.0.pan", 22):
        gig.learn(path)
        perform(gig, control(number, 127))
        write_bindings(gig, tmp_path / "gig.yaml")
    again = loaded(tmp_path / "gig.yaml")
    assert [each["controller"] for each in again.get("midi_learn")] == [22, 81]
    assert [each.controller for each in again.studio.gig.session.midi_learn] == [81]


def test_the_status_line_has_the_place_in_the_list_and_what_plays_there(gig):
    titles = [entry_title(gig)]
    for change in lambda: gig.go_to(2), lambda: gig.load(sine() | {"name": "Other"}), lambda: gig.set("set_list", []):
        change()
        titles.append(entry_title(gig))
    assert titles == ["1/4 split", "3/4 up4", "3/4 Other", None]


def test_editing_the_list_changes_no_sound_and_builds_nothing_again(gig):
    gig.next_sound()
    scene = gig.studio.scene
    gig.set("set_list", ["up4.yaml", "split.yaml", "moved.yaml"])
    assert (gig.studio.scene, gig.set_list_position) == (scene, 2)
    gig.set("set_list", ["split.yaml", "up4.yaml"])
    assert (gig.set_list_position, heard(gig)) == (None, [69])
    other = Synth()
    other.restore(gig.state())
    assert heard(other) == [69]
    perform(gig, *STOMP)
    assert heard(gig) == [64]


def test_a_state_and_a_reset_keep_the_entry_its_edits_and_the_gig_behind_it(gig, tmp_path):
    gig.next_sound()
    gig.set("parts.2.transpose", 1)
    other, state = Synth(), gig.state()
    for file in tmp_path.glob("*.yaml"):
        file.unlink()
    other.restore(state)
    gig.reset()
    assert other.state() == gig.state() == state
    other.save(tmp_path / "again.yaml")
    again = loaded(tmp_path / "again.yaml")
    again.next_sound()
    for synth in gig, other, again:
        assert heard(synth) == [70]
        perform(synth, *STOMP)
        assert heard(synth) == [76]


def test_saving_writes_the_gig_or_into_the_entrys_own_file_the_entry(gig, tmp_path):
    gig.save(tmp_path / "copy.yaml")
    copy = loaded(tmp_path / "copy.yaml")
    assert (copy.get("set_list"), copy.studio.gig.session) == (FILES["gig"]["set_list"], gig.studio.gig.session)
    gig.set("parts.1.transpose", 3)
    gig.save(tmp_path / "split.yaml")
    entry = loaded(tmp_path / "split.yaml")
    assert (entry.get("set_list"), len(entry.get("midi_learn")), heard(entry)) == ([], 1, [67])
    gig.send(program(3))
    assert heard(gig) == [67]
    with pytest.raises(SynthError, match="in the set list"):
        gig.save(tmp_path / "moved.yaml")


def test_saved_files_reach_the_entry_that_plays_and_those_that_wait(gig, tmp_path):
    assert {file.stem for file in gig.files} == set(FILES)
    gig.set(VOLUME, -3)
    perform(gig, on(60), 0.1)
    gig.reload(write(tmp_path, "split", insertion_effects=[]))
    gig.reload(write(tmp_path, "up4", **sine(5)))
    assert (keys_heard(perform(gig, 3, 0.5)), gig.get(VOLUME), gig.get("insertion_effects")) == ([65], -3, [])
    gig.reload(write(tmp_path, "moved", master={}))
    gig.reload(write(tmp_path, "gig", set_list=["moved.yaml", "split.yaml"]))
    with pytest.raises(SynthError, match="transpose"):
        gig.reload(write(tmp_path, "moved", master={"transpose": 999}))
    assert (gig.set_list_position, gig.get(VOLUME)) == (1, -3)
    gig.next_sound()
    assert heard(gig) == [67]


def test_a_session_may_list_itself_and_an_entrys_own_list_is_not_followed(gig, tmp_path):
    write(tmp_path, "moved", parts=[], set_list=["up4.yaml", "gig.yaml"])
    file = write(tmp_path, "gig", parts=[{"instrument": sine()}], set_list=["gig.yaml", "moved.yaml"])
    gig.load(file)
    gig.save(file)
    gig.reload(file)
    for keys in [72], [66], [72]:
        gig.next_sound()
        assert heard(gig) == keys


def test_the_entries_tables_count_towards_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(sounds, "MOST_SESSION_TABLE_MB", 20)
    parts = [{"instrument": {"layers": [{"engine": "pad", "bandwidth_cents": 10 + n}]}} for n in range(16)]
    with pytest.raises(SynthError, match="limit is 20 MB"):
        loaded({"set_list": [str(write(tmp_path, "split", parts=parts))]})


def test_an_entry_is_entered_on_the_frame_of_its_program_change_however_the_audio_is_sliced(gig, tmp_path):
    takes = []
    for synth, frames in (gig, RATE // 4), (loaded(tmp_path / "gig.yaml"), 100):
        for count in range(8):
            synth.send(program(count % 4), 999 * count)
            synth.send(on(60 + count), 999 * count)
        takes.append(np.concatenate([synth.render_frames(frames) for _ in range(RATE // 4 // frames)]))
    np.testing.assert_array_equal(*takes)
