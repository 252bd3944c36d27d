import queue

import numpy as np
import pytest

from synth import Synth, SynthError
from synth.remote.reload import Reloader
from tests.sound import click, on, rms
from tests.synth.midi.listening import keys_heard, perform


def sine(volume_db=0, semitones=0):
    return f"layers: [{{engine: add, volume_db: {volume_db}, voices: [{{transpose_semitones: {semitones}}}]}}]"


@pytest.fixture
def file(tmp_path):
    (tmp_path / "lead.yaml").write_text(sine())
    return tmp_path / "lead.yaml"


def test_saving_changes_the_held_note_smoothly_and_a_broken_save_changes_nothing(file):
    synth, reports = Synth(seed=1), queue.Queue()
    with Reloader(synth, reports.put):
        synth.load(file, None)
        before = perform(synth, on(48, channel=3), 0.1, 0.5)
        file.write_text("layers: [{engine: ad}]")
        assert "lead.yaml" in (report := reports.get(timeout=30)) and "keeping the old sound" in report
        during = synth.render(0.5)
        assert rms(during) == pytest.approx(rms(before), rel=0.02)

        file.with_suffix(".tmp").write_text(sine(-12))
        file.unlink()
        file.with_suffix(".tmp").rename(file)
        assert reports.get(timeout=30) == "reloaded lead.yaml"
        after = synth.render(0.5)
    assert rms(after[12000:]) == pytest.approx(rms(before) / 4, rel=0.03)
    assert click(np.concatenate([before, during, after])) < 0.01 * np.abs(before).max()  # a jump would be up to 1.5
    assert reports.empty()


def test_a_saved_session_changes_only_what_changed_in_it(file):
    session = file.with_name("gig.yaml")
    session.write_text("parts: [{instrument: lead.yaml}, {instrument: lead.yaml}]")
    synth = Synth(seed=1)
    synth.load(session)
    synth.set("parts.0.layers.0.voices.0.transpose_semitones", 4)
    synth.set("master.tempo_bpm", 90)
    perform(synth, on(60), on(72, channel=1), 0.1)
    session.write_text(f"parts: [{{instrument: lead.yaml}}, {{pan: -0.5, instrument: {{{sine(0, 2)}}}}}]")
    synth.reload(session)
    assert keys_heard(perform(synth, 0.1, 0.5)) == [64, 74]
    assert (synth.get("master.tempo_bpm"), synth.get("parts.1.pan")) == (90, -0.5)
    assert (synth.files, synth.file_of(0), synth.file_of(1)) == ({session, file}, file, None)

    file.write_text(sine(0, 7))
    synth.reload(file)
    assert keys_heard(perform(synth, 0.1, 0.5)) == [67, 74]


def test_a_file_that_changes_its_kind_or_is_not_playing_is_refused(file):
    synth = Synth(seed=1)
    with pytest.raises(SynthError, match="not playing"):
        synth.reload(file)
    synth.load(file)
    file.write_text("parts: []")
    with pytest.raises(SynthError, match="needs an instrument"):
        synth.reload(file)
