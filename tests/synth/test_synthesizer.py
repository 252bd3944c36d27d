import gc
import threading
import weakref

import numpy as np
import pytest
from mido import Message

from synth import Synth, SynthError, SynthWarning
from tests.sound import band_rms, control, off, on, pitch_hz, rms, synth_with

SAW = {"engine": "add", "voices": [{"wave": "saw"}], "filter": {"cutoff_hz": 8000}}


def chord(synth):
    for key in (48, 60, 67):
        synth.send(on(key, 90))
    return synth.render(0.3)


def loaded(source, seed=1):
    synth = Synth(seed=seed)
    synth.load(source)
    return synth


def test_render_gives_stereo_floats_of_the_length_asked():
    audio = Synth(44100).render(0.01234)
    assert (audio.dtype, audio.shape) == (np.float32, (544, 2))
    assert Synth().render(0).shape == (0, 2)


@pytest.mark.parametrize("layer", [{"engine": "add", "voices": [{"unison": 3}]}, {"engine": "sub"}, {"engine": "pad"}])
def test_the_same_seed_gives_the_same_audio(layer):
    np.testing.assert_array_equal(chord(synth_with(layer)), chord(synth_with(layer)))
    assert not np.array_equal(chord(synth_with(layer)), chord(synth_with(layer, seed=2)))


def test_a_fresh_synthesizer_is_a_general_midi_module():
    synth = Synth(seed=1)
    synth.send(Message("program_change", channel=3, program=73))
    for channel in (0, 3, 9):
        synth.send(on(38, channel=channel))
    assert rms(synth.render(0.2)) > 0.01
    assert [synth.get(f"parts.{part}.name") for part in (0, 3, 9)] == ["Grand piano", "Flute", "Drum kit"]


def test_a_missing_bank_falls_back_and_warns_once():
    synth = Synth()
    with pytest.warns(SynthWarning, match="bank 33:0 has no program 52") as caught:
        for channel in range(2):
            synth.send(control(0, 33, channel))
            synth.send(Message("program_change", channel=channel, program=52))
    assert len(caught) == 1
    assert synth.get("parts.1.name") == "Choir aahs"


def test_a_held_note_follows_a_live_parameter():
    synth = synth_with(SAW)
    synth.send(on(57))
    bright = band_rms(synth.render(0.3), 3000, 8000)
    synth.set("parts.0.layers.0.filter.cutoff_hz", 800)
    assert band_rms(synth.render(0.3), 3000, 8000) < bright / 10
    assert synth.get("parts.0.layers.0.filter.cutoff_hz") == 800


def test_set_makes_absent_groups_and_extends_lists():
    synth = synth_with({"engine": "add"})
    assert synth.get("parts.0.layers.0.filter.q") is None
    synth.set("parts.0.layers.0.filter.q", 2)
    synth.set("parts.0.layers.0.voices.0.harmonics.2", 4)
    synth.set("parts.0.effects.0", {"type": "echo", "mix": 0})
    synth.set("parts.0.effects.0.type", "reverb")
    assert synth.get("parts.0.layers.0.voices.0.harmonics") == [1, 0, 4]
    assert synth.get("parts.0.effects.0.mix") == 0
    synth.send(on(69))
    assert pitch_hz(synth.render(0.5)) == pytest.approx(1320, abs=0.5)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("parts.0.layers.0.filter.cutof_hz", 1, "did you mean `cutoff_hz`"),
        ("parts.0.layers.0.filter.q", -1, "from 0.001 to"),
        ("parts.0.layers.0.filter.q", float("nan"), "must be a number"),
        ("parts.0.layers.0.filter.q.deeper", 1, "no parameter `deeper`"),
        ("parts.0.layers.5.pan", 0, "from 0 to"),
        ("parts.16.pan", 0, "from 0 to 15"),
        ("parts.-1.pan", 0, "from 0 to 15"),
        ("parts.0.instrument", "warm-chior", "did you mean `warm-choir`"),
        ("", 0, "no parameter"),
    ],
)
def test_a_bad_setting_is_refused_and_changes_nothing(path, value, message):
    synth = synth_with(SAW)
    with pytest.raises(SynthError, match=message):
        synth.set(path, value)
    np.testing.assert_array_equal(chord(synth), chord(synth_with(SAW)))


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: Synth(8000),
        lambda: Synth("48000"),
        lambda: Synth(44100.5),
        lambda: Synth(seed="one"),
        lambda: Synth().load("warm-choir", part=16),
        lambda: Synth().load(None),
        lambda: Synth().load("no/such/file.yaml"),
        lambda: Synth().render(-1),
        lambda: Synth().render(float("inf")),
        lambda: Synth().render("1"),
        lambda: Synth().send([0x90, 60, 100]),
        lambda: Synth().get("master.volume"),
        lambda: Synth().save("/no/such/folder/session.yaml"),
    ],
)
def test_every_mistake_is_a_synth_error(mistake):
    with pytest.raises(SynthError):
        mistake()


def test_a_session_splits_and_layers_the_keyboard(tmp_path):
    (tmp_path / "high.yaml").write_text("layers: [{engine: add, transpose_semitones: 12}]")
    (tmp_path / "split.yaml").write_text(
        "parts:\n"
        "  - {instrument: {layers: [{engine: add}]}, keys: [0, 59]}\n"
        "  - {instrument: high.yaml, channel: 1, keys: [57, 127]}\n"
    )
    synth = loaded(tmp_path / "split.yaml")
    for key in (45, 57, 69):
        synth.send(on(key))
    audio = synth.render(1)
    assert [band_rms(audio, hz - 10, hz + 10) for hz in (110, 220, 440, 880)] == pytest.approx([0.1] * 4, rel=0.01)


def test_a_session_that_fails_to_load_changes_nothing(tmp_path):
    (tmp_path / "broken.yaml").write_text("layers: [{engine: nope}]")
    (tmp_path / "session.yaml").write_text("parts: [{instrument: marimba}, {instrument: broken.yaml}]")
    synth = synth_with(SAW)
    with pytest.raises(SynthError, match=r"broken\.yaml"):
        synth.load(tmp_path / "session.yaml")
    np.testing.assert_array_equal(chord(synth), chord(synth_with(SAW)))


def test_a_saved_session_holds_names_paths_and_edits(tmp_path):
    (tmp_path / "mine.yaml").write_text("name: Mine\nlayers: [{engine: sub}]")
    (tmp_path / "sessions").mkdir()
    synth = loaded("marimba")
    synth.load(tmp_path / "mine.yaml", part=1)
    synth.load("round-bass", part=2)
    edits = {
        "parts.2.layers.0.filter.cutoff_hz": 333,
        "parts.1.channel": 1,
        "parts.1.sends": [0.3],
        "master.transpose": 2,
        "insertion_effects": [{"part": 1, "effect": {"type": "phaser"}}],
    }
    for path, value in edits.items():
        synth.set(path, value)
    file = tmp_path / "sessions" / "gig.yaml"
    synth.save(file)
    assert "marimba" in file.read_text()
    assert "../mine.yaml" in file.read_text()
    again = loaded(file)
    for path in (*edits, "parts.0.instrument", "parts.1.instrument", "parts.2.instrument"):
        assert again.get(path) == synth.get(path)


def test_a_dropped_synthesizer_is_freed_at_once():
    gc.disable()
    try:
        synth = loaded("warm-choir")
        chord(synth)
        rack = weakref.ref(synth._studio.installer.racks[0])
        del synth
        assert rack() is None
    finally:
        gc.enable()


def test_a_replaced_instrument_is_freed_once_it_is_silent():
    synth = synth_with(SAW)
    synth.send(on(60))
    rack = weakref.ref(synth._studio.installer.racks[0])
    synth.load("marimba")
    synth.render(0.1)
    assert rack() is not None
    synth.send(off(60))
    synth.render(0.5)
    assert rack() is None


def test_other_threads_can_play_and_edit_while_one_renders():
    synth, done = synth_with(SAW), threading.Event()

    def meddle():
        for count in range(150):
            synth.send(on(40 + count % 30))
            synth.set("parts.0.layers.0.filter.stages", 1 + count % 3)
            synth.set("parts.0.layers.0.filter.cutoff_hz", 300 + count)
        synth.send(control(123, 0))
        done.set()

    threading.Thread(target=meddle).start()
    while not done.wait(0.001):
        synth.render(0.005)
    synth.render(0.5)
    assert synth.is_silent


@pytest.mark.parametrize("channels", [-1, 1, 2.5])
def test_it_renders_no_fewer_than_two_whole_channels(channels):
    with pytest.raises(SynthError, match="channels must be"):
        Synth().render_frames(64, channels)


def test_a_reset_does_not_decide_where_a_later_session_has_its_drums():
    synth = Synth(seed=1)
    synth.send(Message("reset"))
    synth.set("parts.0.channel", 10)
    synth.set("parts.9.channel", 1)
    assert (synth.get("parts.0.drums"), synth.get("parts.9.drums")) == (True, False)


@pytest.mark.parametrize("whole_notes", [2, 2.0, "2"])
def test_a_note_value_may_be_given_as_a_number(whole_notes):
    synth = Synth()
    synth.set("parts.0.instrument", {"layers": [{"engine": "add"}], "effects": [{"type": "tremolo"}]})
    synth.set("parts.0.effects.0.sync", whole_notes)
    assert synth.get("parts.0.effects.0.sync") == "2"
