import threading

import numpy as np
import pytest

from synth import Synth, SynthError
from synth.control import installer
from synth.errors import SynthWarning
from synth.studio import sounds
from tests.sound import RATE, control, off, on, rms, synth_with
from tests.synth.midi.listening import SINE, keys_heard, perform
from tests.synth.midi.messages import PEDAL_DOWN, program
from tests.waiting import eventually

CUTOFF = "parts.0.layers.0.filter.cutoff_hz"


def play_live(synth, *messages, frames=128):
    """Stands in for the device, and then for the thread that polls."""
    perform(synth, *messages)
    audio = np.empty((frames, 2), np.float32)
    synth.core.render(audio)
    synth.poll()
    return audio


def heard_live(synth):
    return keys_heard(play_live(synth, frames=RATE // 2))


@pytest.fixture
def gig(tmp_path):
    """A set list of sines that are 0, 4 and 7 semitones up, and a plain one in all other parts."""
    for semitones in (0, 4, 7):
        layer = f"{{engine: add, amp_envelope: {{release_s: 9}}, voices: [{{transpose_semitones: {semitones}}}]}}"
        (tmp_path / f"up{semitones}.yaml").write_text(f"layers: [{layer}]")
    parts = ", ".join(["{}"] + ["{instrument: up0.yaml}"] * 15)
    (tmp_path / "gig.yaml").write_text(f"set_list: [up0.yaml, up4, up7]\nsystem_effects: []\nparts: [{parts}]")
    synth = Synth(seed=1)
    synth.load(tmp_path / "gig.yaml")
    yield synth
    synth.close()


@pytest.fixture
def slow_loader(monkeypatch):
    """Call it to make racks take until `finish` is set, as if a kernel were compiling."""
    has_begun, finish, build = threading.Event(), threading.Event(), installer.Rack

    def slowly(*arguments):
        has_begun.set()
        assert finish.wait(30)
        return build(*arguments)

    def begin():
        monkeypatch.setattr(installer, "Rack", slowly)
        return has_begun, finish

    yield begin
    finish.set()


def test_watchers_hear_of_changes_from_every_source_until_they_stop(gig):
    changes, messages = [], []
    stop = gig.watch(lambda: changes.append(1))
    gig.watch_midi(messages.append)
    for change in (lambda: gig.set("master.volume_db", -3), gig.next_sound, lambda: gig.send(program(33, 1))):
        changes.clear()
        change()
        assert changes
    stop()
    changes.clear()
    gig.watch(lambda: 1 / 0)
    with pytest.warns(SynthWarning, match="watcher failed"):
        gig.set("master.volume_db", -4)
    assert (changes, messages) == ([], [program(33, 1)])


def test_mute_solo_and_panic(gig):
    perform(gig, PEDAL_DOWN, on(60), on(64, channel=1), on(67, channel=2))
    gig.set("parts.0.muted", True)
    assert keys_heard(perform(gig, 0.2, 0.5)) == [64, 67]
    gig.set("parts.2.solo", True)
    assert keys_heard(perform(gig, 0.2, 0.5)) == [67]
    gig.panic()
    gig.render(0.05)
    assert gig.is_silent


def test_a_path_can_name_a_lists_item():
    synth = synth_with(SINE | {"name": "body"}, macros=[{"name": "air"}, {"name": "brightness"}])
    synth.set("parts.0.macros.brightness", 0.25)
    synth.set("parts.0.layers.body.pan", -1)
    assert synth.get("parts.0.macros.brightness") == synth.get("parts.0.macros.brightness.value") == 0.25
    assert (synth.get("parts.0.macros.1.value"), synth.get("parts.0.layers.0.pan")) == (0.25, -1)
    with pytest.raises(SynthError, match="did you mean `brightness`"):
        synth.set("parts.0.macros.brightnes", 1)


@pytest.mark.parametrize(
    ("path", "ends", "values"),
    [
        (CUTOFF, (100, 10000), [100, 1018.0, 10000]),
        (CUTOFF, (), [20, 650.0, 20000]),
        ("parts.0.layers.0.amp_envelope.attack_s", (0, 1), [0, 0.128, 1]),
        ("master.volume_db", (), [-60, -23.72, 12]),
        ("parts.0.transpose", (12, -12), [12, 0, -12]),
        ("parts.0.sends.1", (0, 1), [0, 0.254, 1]),
        ("parts.0.macros.air", (), [0, 0.504, 1]),
        ("parts.0.muted", (), [False, True, True]),
        ("parts.0.mode", (), ["poly", "mono", "legato"]),
    ],
)
def test_a_learned_knob_covers_its_range(path, ends, values):
    synth = synth_with(SINE | {"filter": {}}, macros=[{"name": "air"}])
    synth.set("system_effects", [])
    synth.learn(path, *ends)
    for position, value in zip((0, 64, 127), values, strict=True):
        synth.send(control(21, position, 4))
        assert synth.get(path) == (pytest.approx(value, rel=0.01) if isinstance(value, float) else value)


def test_a_learned_controller_loses_its_ordinary_effect_and_is_saved(tmp_path):
    synth = synth_with(SINE)
    before = rms(perform(synth, on(69), 0.1, 0.2))
    synth.learn("master.tempo_bpm", 60, 187)
    assert rms(perform(synth, control(101, 0), control(7, 0), 0.1, 0.2)) == pytest.approx(before, rel=0.01)
    synth.learn("master.volume_db")
    synth.learn(None)
    perform(synth, control(22, 0))
    synth.save(tmp_path / "gig.yaml")
    other = Synth()
    other.load(tmp_path / "gig.yaml")
    perform(other, control(7, 40), control(7, 90, 1), control(22, 0))
    assert (other.get("master.tempo_bpm"), other.get("master.volume_db")) == (100, 0)


@pytest.mark.parametrize("arguments", [["parts.0.name"], ["parts.0.keys"], [CUTOFF], ["parts.0.pan", 0, 2], ["nope"]])
def test_what_cannot_be_learned_is_refused(arguments):
    with pytest.raises(SynthError):
        synth_with(SINE).learn(*arguments)


def test_a_set_list_is_stepped_by_call_program_and_footswitch(gig):
    titles = [gig.file_of(0).stem]
    gig.learn("next_sound")
    stomp = control(64, 127), control(64, 0)
    for step in (lambda: gig.next_sound(-1), lambda: gig.send(program(1)), *[lambda: perform(gig, *stomp)] * 3):
        step()
        titles.append(gig.title)
    assert titles == ["up0", "up7", "up4", "up4", "up7", "up0"]
    with pytest.warns(SynthWarning, match="no program 9"):
        gig.send(program(9))


def test_a_reordered_set_list_carries_on_from_the_sound_that_is_playing(gig):
    gig.next_sound()
    gig.set("set_list", ["up4", "up0.yaml", "up7"])
    gig.next_sound()
    assert keys_heard(perform(gig, on(60), 0.5)) == [60]


def test_without_a_set_list_the_factory_presets_are_stepped():
    synth = Synth(seed=1)
    synth.load("grand-piano", None)
    synth.load("round-bass", 2)
    synth.next_sound()
    assert [synth.get(f"parts.{part}.name") for part in range(3)] == ["Bright piano", "Bright piano", "Round bass"]


def test_live_a_set_list_changes_at_once_and_notes_play_while_the_loader_is_busy(gig, slow_loader):
    gig.go_live()
    has_begun, finish = slow_loader()
    play_live(gig, program(33, 1))
    assert has_begun.wait(30)
    perform(gig, on(60), on(50, channel=2))
    assert heard_live(gig) == [50, 60]
    perform(gig, off(60), program(1), on(60))
    assert heard_live(gig) == [50, 60, 64]  # the old sound rings out

    gig.next_sound()
    gig.next_sound(-1)  # its next rack is not built yet
    finish.set()
    eventually(lambda: gig.title == "up4" and gig.file_of(1).stem == "034-fingered-bass")


def test_an_edit_that_the_set_list_overtakes_is_not_put_on_the_next_sound(gig, slow_loader):
    gig.go_live()
    has_begun, finish = slow_loader()
    editor = threading.Thread(target=gig.set, args=("parts.0.layers.1", {"engine": "add"}))
    editor.start()
    assert has_begun.wait(30)
    gig.next_sound()
    finish.set()
    editor.join()
    gig.send(on(60))
    assert (heard_live(gig), len(gig.get("parts.0.layers"))) == ([64], 1)


def test_live_a_fast_knob_does_not_queue_up(gig, slow_loader):
    gig.set("midi_learn", [{"controller": 20, "path": "master.tempo_bpm", "low": 100, "high": 227}])
    gig.go_live()
    has_begun, finish = slow_loader()
    play_live(gig, program(33, 1))
    assert has_begun.wait(30)
    tempi = []
    gig.watch(lambda: tempi.append(gig.get("master.tempo_bpm")))
    play_live(gig, *(control(20, value) for value in range(128)))
    assert 60 * gig.core.mixer["tempo"]["beats_per_s"] == pytest.approx(227)  # it has not waited for the loader
    finish.set()
    eventually(lambda: 227 in tempi)
    assert tempi == [120, 227]


def test_live_a_rebuild_does_not_take_a_learned_knob_back(slow_loader):
    synth, level = synth_with(SINE), "parts.0.layers.0.volume_db"
    synth.set("midi_learn", [{"controller": 20, "path": level, "low": -120, "high": 0}])
    synth.go_live()
    has_begun, finish = slow_loader()

    def turn_down():
        has_begun.wait(30)
        play_live(synth, control(20, 0))
        finish.set()

    with synth.studio.editing:  # so that the model cannot follow the knob yet
        threading.Thread(target=turn_down).start()
        synth.set("parts.0.layers.0.voices.0.wave", "saw")
        assert rms(play_live(synth, on(60), frames=RATE // 10)) < 1e-5
    eventually(lambda: synth.get(level) == -120)
    synth.close()


def test_going_live_twice_does_no_harm(gig):
    assert [gig.go_live(), gig.go_live()] == [True, False]
    gig.send(on(60))
    assert heard_live(gig) == [60]


def test_the_loader_survives_the_unexpected(gig, monkeypatch):
    gig.go_live()
    with pytest.warns(SynthWarning, match="unexpected MemoryError") as caught, monkeypatch.context() as patch:
        patch.setattr(installer, "Rack", _fail)
        play_live(gig, program(33, 1))
        eventually(lambda: len(caught))
    play_live(gig, program(34, 1))
    eventually(lambda: gig.title == "Picked bass")


def _fail(*_):
    raise MemoryError


def test_a_session_with_too_many_tables_is_refused_before_any_is_built(monkeypatch):
    synth = Synth(seed=1)
    monkeypatch.setattr(installer, "Rack", _fail)
    monkeypatch.setattr(sounds, "MOST_SESSION_TABLE_MB", 20)
    parts = [{"instrument": {"layers": [{"engine": "pad", "bandwidth_cents": 10 + n}]}} for n in range(16)]
    with pytest.raises(SynthError, match="limit is 20 MB"):
        synth.set("parts", parts)


def test_a_saved_session_holds_what_was_playing_wherever_it_goes(gig, tmp_path):
    gig.load(tmp_path / "up7.yaml", 2)
    gig.set("parts.1.volume_db", -5)
    gig.set("parts.1.layers.0.pan", 0.5)
    (tmp_path / "up7.yaml").write_text("layers: [{engine: add}]")  # no longer what is playing
    (tmp_path / "elsewhere").mkdir()
    gig.save(tmp_path / "elsewhere" / "copy.yaml")
    copy = Synth()
    copy.load(tmp_path / "elsewhere" / "copy.yaml")
    for path in ("parts", *(f"parts.{part}.instrument" for part in range(4))):
        assert copy.get(path) == gig.get(path)
    assert copy.get("set_list") == ["../up0.yaml", "../up4.yaml", "../up7.yaml"]
    with pytest.raises(SynthError, match="in the set list"):
        gig.save(tmp_path / "up4.yaml")


def test_a_session_that_is_saved_through_a_link_loads_through_it(gig, tmp_path):
    (tmp_path / "desktop").mkdir()
    (link := tmp_path / "desktop" / "tonight.yaml").symlink_to(tmp_path / "gig.yaml")
    gig.save(link)
    copy = Synth()
    copy.load(link)
    assert copy.files == gig.files
